"""A chain as a reduced binary decision diagram (BDD), and whether its structure is monotone."""

from typing import NamedTuple

import numpy as np

from relbook.engine import limits
from relbook.engine.chain import Chain
from relbook.engine.probabilities import Array
from relbook.engine.progress import with_progress


class BDD(NamedTuple):
    """Tables for each component, in which two states differ only if some ending tells them apart.

    It starts in state 0. After i components, never[i] is the state that is sure to be rejected,
    and always[i] the one that is sure to be accepted; each is -1 if there is none.
    """

    up: list[Array]
    down: list[Array]
    never: list[int]
    always: list[int]


def reduced(chain: Chain, dual: bool = False) -> BDD:
    """The BDD of a chain that starts in state 0, and in which every state can occur.

    The dual swaps working and failure.
    """
    verdicts, merged = np.unique(chain.reject if dual else chain.accept, return_inverse=True)
    size = len(verdicts)
    bdd = BDD([], [], [-1 if verdicts[0] else 0], [size - 1 if verdicts[-1] else -1])
    for i in with_progress(range(chain.n, 0, -1), chain.n, "merging states"):
        layer = chain.layer(i)
        up, down = (layer.down, layer.up) if dual else (layer.up, layer.down)
        merged = merged.astype(np.int64, copy=False)
        codes, merged = np.unique(merged[up] * size + merged[down], return_inverse=True)
        bdd.up.append(codes // size)
        bdd.down.append(codes % size)
        # The hopeless state sorts first and the safe one last, because their successors did.
        bdd.never.append(0 if bdd.never[-1] == 0 == codes[0] else -1)
        is_safe = bdd.always[-1] >= 0 and codes[-1] == size * size - 1
        bdd.always.append(len(codes) - 1 if is_safe else -1)
        size = len(codes)
    return BDD(bdd.up[::-1], bdd.down[::-1], bdd.never[::-1], bdd.always[::-1])


def harmful_component(chain: Chain) -> int | None:
    """A component whose repair can stop the system, or None if the structure is monotone.

    Follows every pair (state had one component worked, state had it failed) to the end.
    """
    bdd = reduced(chain)
    better = worse = origin = np.zeros(0, dtype=np.int64)
    instead = "remember less (cap each count, merge all failed states), or use simulate()"
    tables = enumerate(zip(bdd.up, bdd.down, strict=True), start=1)
    for i, (up, down) in with_progress(tables, chain.n, "checking monotonicity"):
        job = f"comparing {len(better):,} pairs of states, to see that the system is monotone,"
        # Where the rule has settled, as many pairs are likely to remain to the end.
        settled = chain.layer(i) is chain.layer(chain.n)
        limits.admit(limits.listing(len(better)).repeated(settled * (chain.n - i)), job, instead)
        better = np.concatenate([up[better], down[better], up])
        worse = np.concatenate([up[worse], down[worse], down])
        origin = np.concatenate([origin, origin, np.full(len(up), i, np.int64)])
        undecided = (better != worse) & (worse != bdd.never[i])
        harmed = undecided & (better == bdd.never[i])
        if harmed.any():
            return int(origin[harmed].min())
        _, firsts = np.unique((better * chain.size.width + worse)[undecided], return_index=True)
        kept = np.flatnonzero(undecided)[firsts]
        better, worse, origin = better[kept], worse[kept], origin[kept]
    return None
