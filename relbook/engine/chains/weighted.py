"""The chain of a total weight, which remembers the weight that is still missing."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from relbook.engine import limits
from relbook.engine.chain import Chain, ChainSize, Layer, layered_chain
from relbook.engine.probabilities import Array, Parts

_CELL_BYTES = 16  # an amount, and its two successors
_SORTING_BYTES = 100  # for each state of the layer that is being built


def weighted_chain(needed: int, weights: Sequence[int], text: Callable[[int], str]) -> Chain:
    """Works if the working weight reaches `needed`. `text` writes a weight for the labels."""
    missing: list[Array] = [np.array([needed], np.int64)]
    layers = []
    for up, down, after in _shortfalls(needed, weights):
        up, down = (np.searchsorted(after, side).astype(np.int32) for side in (up, down))
        layers.append(Layer(up, down, len(after)))
        missing.append(after)

    def labels(i: int) -> list[str]:
        left = sum(weights[i:])
        return [
            "enough" if short == 0 else "failed" if short > left else f"{text(short)} missing"
            for short in missing[i].tolist()
        ]

    return layered_chain(layers, missing[-1] == 0, labels)


def weighted_size(needed: int, weights: Sequence[int]) -> ChainSize:
    """The size of that chain, from a dry run that holds one layer at a time."""
    search = limits.Search("the table of total weights", "round the weights to a coarser unit")
    width = cells = 0
    for _, _, after in _shortfalls(needed, weights):
        width, cells = max(width, len(after)), cells + len(after)
        memory = _CELL_BYTES * cells + _SORTING_BYTES * width
        search.spend(4 * limits.UPDATE * len(after), memory)
    return ChainSize(width, cells, memory)


def _shortfalls(needed: int, weights: Sequence[int]) -> Iterator[Parts]:
    """For each component: what is missing if it works, if it fails, and both in one sorted list."""
    missing, to_come = np.array([needed], np.int64), sum(weights)
    for weight in weights:
        to_come -= weight
        # Every shortfall that the rest cannot make up is one state, as is every surplus.
        up = np.clip(missing - weight, 0, to_come + 1)
        down = np.minimum(missing, to_come + 1)
        missing = np.concatenate([up, down])
        missing.sort(kind="stable")  # which merges the two sorted halves in one pass
        missing = missing[np.append(True, missing[1:] != missing[:-1])]
        yield up, down, missing
