"""The chain of a user's rule, found by trying both outcomes from each state that can occur."""

from collections.abc import Callable, Hashable

import numpy as np

from relbook.engine import limits
from relbook.engine.chain import Chain, Layer, layered_chain
from relbook.engine.progress import with_progress

# From some states and a component: each state's successor as an index, first if the component
# works and then if it fails, and the states that those indices mean.
Branches = Callable[[list[Hashable], int], tuple[list[int], list[Hashable]]]

CALL = 2_000  # nanoseconds for a call of the rule, with the hashing of its result
STATE_BYTES = 130  # for each state that is kept
BRANCHING_BYTES = 750  # more, for each state whose successors are being found


def explore(
    n: int, start: Hashable, branches: Branches, accepts: Callable[..., bool], homogeneous: bool
) -> Chain:
    """`homogeneous` says that the rule is the same at every component."""
    search = limits.Search(
        "finding the states of this rule",
        "remember less (cap each count, merge all failed states), write step without i if the "
        "rule is the same everywhere, or use simulate()",
    )
    states: list[list[Hashable]] = [[start]]
    layers: list[Layer] = []
    kept, targets_before = 0, None
    for i in with_progress(range(1, n + 1), n, "finding states"):
        before = states[-1]
        memory = STATE_BYTES * kept + BRANCHING_BYTES * len(before)
        search.spend(2 * CALL * len(before), memory, ahead=2 * CALL * (n - i))
        targets, reached = branches(before, i)
        if homogeneous and set(reached) == set(before):
            layers += [_in_the_same_order(before, reached, targets)] * (n - i + 1)
            states += [before] * (n - i + 1)
            break
        if targets == targets_before:  # most rules settle down, and one table then serves
            layers.append(layers[-1])
        else:
            up, down = np.array(targets).reshape(2, -1)
            layers.append(Layer(up, down, len(reached)))
        targets_before = targets
        if reached == before:
            states.append(before)
        else:
            states.append(reached)
            kept += len(reached)
    return layered_chain(layers, np.array([*map(accepts, states[-1])]), states.__getitem__)


def _in_the_same_order(
    states: list[Hashable], reached: list[Hashable], targets: list[int]
) -> Layer:
    """The layer that leads from these states back to themselves."""
    index = {state: place for place, state in enumerate(states)}
    up, down = np.array([index[state] for state in reached])[targets].reshape(2, -1)
    return Layer(up, down, len(states))
