"""The distribution of a sum of independent events, each with a whole weight.

`hit` and `miss` are their probabilities, as (events, scenarios), and a distribution is (totals,
scenarios). The total `cap` stands for itself and for all above it. Convolution is direct, because
an FFT would bury a small tail in its rounding error.
"""

from collections import deque
from collections.abc import Iterator
from math import isqrt

import numpy as np

from relbook.engine import limits
from relbook.engine.probabilities import Array, Outcomes
from relbook.engine.progress import with_progress

SHORT = 64  # up to this length, many distributions are quicker found side by side
LIST_COST = 25  # of a listed total, which must be sorted, in updates and in numbers held
TABLE_HELD = 12  # numbers in memory for each cell of a table


def poisson_binomial(cap: int, hit: Array, miss: Array) -> Array:
    """Where every weight is 1. The events are split into groups of equal size.

    One table holds all the groups, as if they were scenarios. Then they are convolved in pairs.
    """
    n, scenarios = hit.shape
    # Where a low cap keeps every table short, the time goes to the two loops: balance them.
    size = min(n, isqrt(hit.size) if cap < SHORT else SHORT)
    filler = np.zeros((-n % size, scenarios))  # events that never happen
    hit, miss = np.vstack([hit, filler]), np.vstack([miss, 1 - filler])
    _, table = by_table(cap, np.ones(size, int), hit.reshape(size, -1), miss.reshape(size, -1))
    if size == n:
        return table
    by_scenario = table.reshape(len(table), -1, scenarios).T
    return np.transpose([_in_pairs(groups, cap) for groups in by_scenario])


def _in_pairs(groups: Array, cap: int) -> Array:
    """The sum of the groups. A part is its least count, and the probabilities from there on."""
    parts = deque((0, group) for group in groups)
    for _ in with_progress(range(len(parts) - 1), len(parts), "components"):
        (least, first), (more, second) = parts.popleft(), parts.popleft()
        least, both = min(least + more, cap), np.convolve(first, second)
        if len(both) > (room := cap - least + 1):
            both = np.append(both[: room - 1], both[room - 1 :].sum())
        # Dropping the ends that underflowed keeps the length near sqrt(n) rather than n.
        kept = both.nonzero()[0]
        parts.append((least + kept[0], both[kept[0] : kept[-1] + 1]))
    least, kept = parts[0]
    return np.pad(kept, (least, cap + 1 - least - len(kept)))


def by_table(cap: int, weights: Array, hit: Array, miss: Array) -> Outcomes:
    """Every multiple of the weights' common unit up to the cap, and its probability."""
    unit = int(np.gcd.reduce(weights)) or 1
    weights = weights // unit
    cap = min(-(-cap // unit), int(weights.sum()))
    # Mass that passes the cap lands in the spare cells, and is not touched again.
    shape = cap + int(weights.max(initial=0)) + 1, hit.shape[1]
    mass = np.zeros(shape, hit.dtype, "F" if cap > shape[1] else "C")  # numpy likes long rows
    mass[0], used = 1, 1
    for i, weight in with_progress(enumerate(weights.tolist()), len(weights), "components"):
        moved = mass[:used] * hit[i]
        mass[:used] *= miss[i]
        mass[weight : weight + used] += moved
        used = min(used + weight, cap)
    mass[cap] = mass[cap:].sum(axis=0)
    return unit * np.arange(cap + 1, dtype=np.int64), mass[: cap + 1]


def by_list(cap: int, weights: Array, hit: Array, miss: Array) -> Iterator[Outcomes]:
    """Just the totals that occur, and their probabilities, after 0, 1, ... events."""
    totals, mass = np.zeros(1, dtype=np.int64), np.ones((1, hit.shape[1]), hit.dtype)
    yield totals, mass
    for i, weight in with_progress(enumerate(weights), len(weights), "components"):
        both = np.concatenate([totals, np.minimum(totals + weight, cap)])
        order = np.argsort(both, kind="stable")
        firsts = np.flatnonzero(np.diff(both[order], prepend=-1))
        mass = np.add.reduceat(np.vstack([mass * miss[i], mass * hit[i]])[order], firsts)
        totals = both[order[firsts]]
        yield totals, mass


def work_by_table_and_list(cap: int, weights: Array) -> Array:
    """Bounds on the work of one step each way, after the first 0, 1, ... of the sorted weights.

    Row 0 is for `by_table` and row 1 for `by_list`. The unit is one cell of a table, and a table
    that would not fit in memory counts as infinite.
    """
    count = np.arange(1, len(weights) + 1, dtype=np.int64)
    cells = np.minimum(np.cumsum(weights) // np.gcd.accumulate(weights), cap) + 1.0
    # The r-th copy of one weight multiplies the different subsets by (r + 1) / r.
    repeats = count - np.maximum.accumulate((count - 1) * (np.diff(weights, prepend=0) != 0))
    subsets = np.exp(np.minimum(np.cumsum(np.log1p(1 / repeats)), 100)).round()
    # Weights that are close together give one cluster of totals for each count of hits.
    clustered = (count + 1) * (np.cumsum(np.abs(weights - weights[:1]), dtype=float) + 1)
    table = np.where(8 * TABLE_HELD * cells <= limits.MEMORY, cells, np.inf)
    totals = np.minimum(cells, np.minimum(subsets, clustered))
    return np.insert([table, LIST_COST * totals], 0, 1, axis=1)
