"""The probability in a tail, from the logarithm of the density alone.

It is found as the Mills ratio, probability over density, which is one over the hazard in an upper
tail. That is a number of ordinary size, even where the probability and the density both underflow.
"""

from collections.abc import Callable

import numpy as np

from relbook.engine.probabilities import Array

LogDensity = Callable[[Array], Array]

EPSILON = np.finfo(float).eps

# The trapezoid rule in log y, for an integral over y from 0 to inf. Below y = exp(-20) its steps
# grow quickly, since a smooth function is constant there.
_STEP = 1 / 16
_GRID = np.arange(-23, 6.6, _STEP)
_NODES = np.exp(_GRID - np.exp(-20 - _GRID))
_WEIGHTS = _STEP * _NODES * (1 + np.exp(-20 - _GRID))

# A polynomial's values at these points, times the matrix, are its coefficients.
_POINTS = np.arange(-4.0, 5)
_TO_TAYLOR = np.linalg.inv(np.vander(_POINTS, increasing=True))


def mills_ratio(log_density: LogDensity, times: Array, end: float, median: float) -> Array:
    """For the tails from `times` to `end`, an end of the support. The three rows are

    - the logarithm of the Mills ratio;
    - a bound on its error, which is inf where the density says nothing;
    - the roughness: the part of that error which comes from a corner in the density, or from noise.
    """
    best = np.tile([[np.nan], [np.inf], [0]], len(times))
    at_start = log_density(times)
    # A logarithm below -1e5 has few digits after its point, and a quadrature lives on those.
    steep = at_start < -1e5
    for share in (1 / 16, 1 / 8):  # the short step follows a bend; the long one outweighs rounding
        expanded = _by_laplace(log_density, times[steep], end, share)
        best[:2, steep] = np.where(expanded[1] < best[1, steep], expanded, best[:2, steep])
    rows = np.flatnonzero(best[1] > EPSILON * np.abs(at_start))
    found = _by_quadrature(log_density, times[rows, None], end, median)
    best[:, rows] = np.where(found[1] < best[1, rows], found, best[:, rows])
    return best


def _by_quadrature(
    log_density: LogDensity, start: Array, end: float, median: float
) -> tuple[Array, Array, Array]:
    """Integrates over a y in which a power of time, or of the way to the end, falls exponentially.

    The time moves by reach * (exp(y) - 1) at first, and then slows so that it never passes the end.
    """
    room, direction = np.abs(end - start), np.sign(end - start)
    reach = np.minimum(np.abs(start - median), room)
    moved = reach * np.expm1(_NODES)
    slowing = 1 + moved / room
    # Each time is measured from the nearer of the two ends, and stops just short of the far one.
    left = np.maximum(room / slowing, np.abs(np.spacing(end)))
    times = np.where(slowing > 2, end - direction * left, start + direction * moved / slowing)
    at_start = log_density(start)
    logs = log_density(times) - at_start
    heights = np.exp(logs + _NODES - 2 * np.log(slowing))
    known = np.isfinite(logs + heights)
    heights[~known] = 0
    area, coarse_area = heights @ _WEIGHTS, 2 * heights[:, ::2] @ _WEIGHTS[::2]
    ratio = area * reach[:, 0]

    # Where the density gives out, by underflow for instance, it must have become negligible.
    last_known = np.diff(1 * known, append=0) < 0
    cut_off = (heights * last_known) @ _NODES / area
    # Each time is rounded, which matters as far as the density changes.
    changes = np.abs(np.diff(np.exp(logs)) * np.spacing(times[:, 1:]))
    rounding = EPSILON * np.abs(at_start[:, 0]) + np.nansum(changes, axis=1) / ratio
    disagreement, explained = np.abs(coarse_area / area - 1), cut_off + rounding
    return np.log(ratio), disagreement + explained, np.maximum(disagreement - 4 * explained, 0)


def _by_laplace(
    log_density: LogDensity, times: Array, end: float, share: float
) -> tuple[Array, Array]:
    """Laplace's expansion: if -log f has slope s and curvature c, the ratio is (1 - c / s²) / s.

    Both come from steps that are at most this `share` of the way to the end.
    """
    room = np.abs(end - times)
    longest = np.minimum(np.abs(times) / 8192, share * room)
    step = np.sign(end - times) * 2 ** np.floor(np.log2(longest))  # so that times + step is exact
    at_start = log_density(times)
    taylor = _TO_TAYLOR @ ((at_start - log_density(times + step * _POINTS[:, None])) / at_start)
    slope = taylor[1] * at_start
    correction = 2 * taylor[2] / taylor[1] / slope
    error = (np.abs(taylor[7]) + EPSILON) / np.abs(taylor[1]) + 3 * correction**2
    ratio = np.log(np.abs(step) / slope) + np.log1p(-correction)
    error += np.exp(-room / np.exp(ratio))  # the expansion counts a share that lies past the end
    return ratio, np.where(np.isfinite(ratio + error), error, np.inf)


def continued_as_power(log_density: LogDensity, start: float, end: float, times: Array) -> Array:
    """The log density at times where floats fail its formula, on its way from `start` to 0 or inf.

    A formula with t^30 in it overflows at t = 1e10, when the tail may still hold much of the mean.
    The result is NaN unless the density has by then become a steady power of time.
    """
    grid = start * np.exp(np.sign(end - start) * 2 ** np.arange(-10, 9.6, 0.25))
    logs = log_density(grid)
    known = np.isfinite(logs) & (grid > 1e-300)
    before, power = last_slopes(grid[known], logs[known])
    if abs(power - before) < 1e-12 * (1 + abs(power)):
        return logs[known][-1] + power * (np.log(times) - np.log(grid[known][-1]))
    return times * np.nan


def last_slopes(times: Array, values: Array) -> Array:
    """The last two slopes of the values against log time; NaN if there are too few values."""
    return np.append([np.nan, np.nan], np.diff(values) / np.diff(np.log(times)))[-2:]
