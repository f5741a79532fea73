"""The times at which a lifetime's cdf reaches given levels, to full accuracy in both tails."""

from collections.abc import Callable

import numpy as np

from relbook.engine.probabilities import Array, Outcomes

Probabilities = Callable[[Array], Outcomes]

SHARED_ROUNDS = 3  # each cuts the brackets in 16, for all the levels at once
CLOSE = 4 * np.finfo(float).eps


def quantiles(probabilities: Probabilities, sf: Array, cdf: Array) -> Array:
    """The first times at which the lifetime has this sf and this cdf, which lie inside (0, 1)."""
    with np.errstate(all="ignore"):
        times, odds, above = _bracketed(probabilities, np.log(cdf) - np.log(sf))
        found = np.where(above == 0, 0, np.inf)
        inside = (above > 0) & (above < len(times))
        ends = np.array([above[inside] - 1, above[inside]])
        misses = odds[ends] - (np.log(cdf) - np.log(sf))[inside]
        found[inside] = _roots(probabilities, sf[inside], cdf[inside], times[ends], misses)
    return found


def _bracketed(probabilities: Probabilities, targets: Array) -> tuple[Array, Array, Array]:
    """Ascending times, the log odds of failure at them, and the first to reach each target."""
    times, odds = np.empty(0), np.empty(0)
    fresh = np.append(0, 2.0 ** np.append(np.arange(-1074, 1023, 16), 1023))
    for _ in range(1 + SHARED_ROUNDS):
        sf, cdf = probabilities(fresh)
        times, order = np.unique(np.append(times, fresh), return_index=True)
        odds = np.maximum.accumulate(np.append(odds, np.log(cdf) - np.log(sf))[order])
        above = np.searchsorted(odds, targets)
        used = np.unique(above[(above > 1) & (above < len(times))])
        fresh = np.geomspace(times[used - 1], times[used], 17)[1:-1].ravel()
        if not len(fresh):
            break
    return times, odds, above


def _roots(
    probabilities: Probabilities, sf: Array, cdf: Array, ends: Array, misses: Array
) -> Array:
    """Regula falsi on the log odds, in its Illinois form; `ends` and `misses` are (2, levels)."""
    last_side = np.full(len(sf), -1)
    rows, step = np.arange(len(sf)), 0
    while True:
        early, late = ends[:, rows]
        rows = rows[(late - early > 2 * np.spacing(late)) & (misses[1, rows] != 0)]
        if not len(rows):
            return np.asarray(ends[1])
        (early, late), (short, over) = ends[:, rows], misses[:, rows]
        share, step = short / (short - over), step + 1
        # Bisection in between bounds the steps, even for a curve with a jump or a flat part.
        share[~np.isfinite(short - over) | (step > 6 and step % 2 == 1)] = 0.5
        inner = np.nextafter(early, np.inf), np.nextafter(late, 0)
        times = np.clip(early + share * (late - early), *inner)
        sf_there, cdf_there = probabilities(times)
        miss = np.log(cdf_there / cdf[rows]) - np.log(sf_there / sf[rows])
        miss[np.abs(miss) < CLOSE] = 0
        side = (miss >= 0).astype(int)
        ends[side, rows], misses[side, rows] = times, miss
        misses[1 - side, rows] /= np.where(side == last_side[rows], 2, 1)
        last_side[rows] = side
