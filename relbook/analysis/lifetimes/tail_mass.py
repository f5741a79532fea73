"""The probability in a tail, from the logarithm of the density alone."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relbook.engine.probabilities import Array

LogDensity = Callable[[Array], Array]

EPSILON = np.finfo(float).eps
STEEP = 1e5  # from this size of the log density on, its rounding begins to spoil a quadrature
BATCH = 1_000  # times at once

STEPS = (1 / 10, 1 / 60)  # of the quadrature; the second is for where the first is not fine enough
_TRIAL_SCALES = 4.0 ** np.arange(-22, 5)


class PowerLaw(NamedTuple):
    """A density that goes on as a power of time, from its value at `start` to `end`."""

    start: float
    end: float
    log_density: float
    exponent: float

    def fill(self, times: Array, logs: Array) -> None:
        """Put its values in place of the log densities that are not finite."""
        early, late = sorted([self.start, self.end])
        lost = ~np.isfinite(logs) & (times > early) & (times < late)
        logs[lost] = self.log_density + self.exponent * (np.log(times[lost]) - np.log(self.start))


def power_law(log_density: LogDensity, start: float, end: float) -> PowerLaw | None:
    """The steady power, if any, with which a density runs towards 0 or inf until floats fail it.

    A formula with t^30 in it overflows at t = 1e10, when the tail may still hold much of the mean.
    """
    with np.errstate(all="ignore"):
        times = start * np.exp(np.sign(end - start) * 2 ** np.arange(-10, 9.6, 0.25))
        logs = log_density(times)
        last = np.flatnonzero(np.isfinite(logs) & (times > 1e-300))[-3:]
        slopes = np.diff(logs[last]) / np.diff(np.log(times[last]))
        if len(last) < 3 or not abs(slopes[0] - slopes[1]) < 1e-12 * (1 + abs(slopes[1])):
            return None
    return PowerLaw(times[last[-1]], end, logs[last[-1]], slopes[1])


def least_power(times: Array, values: Array) -> float:
    """A power of time that a rising -log sf can be trusted to outgrow, or else 0.

    It is the last power, minus many times its drift. One below 1 must be very steady, because a
    lognormal's drifts slowly down to 0.
    """
    if len(times) < 3:
        return 0.0
    before, last = np.diff(np.log(values[-3:])) / np.diff(np.log(times[-3:]))
    margin = 20 * abs(last - before)
    return float(last - margin) if margin < min(0.5, max(last - 0.9, last / 200)) else 0.0


class TailMass(NamedTuple):
    """log(probability / density), which stays ordinary however far out the tail is.

    `error` is relative, and inf where the density says nothing. `roughness` is the part of it that
    comes from the density itself: from a corner, or from noise in its digits.
    """

    log_ratio: Array
    error: Array
    roughness: Array

    @classmethod
    def unknown(cls, count: int) -> "TailMass":
        return cls(np.full(count, np.nan), np.full(count, np.inf), np.zeros(count))


def tail_mass(log_density: LogDensity, times: Array, end: float, centre: float) -> TailMass:
    """For the tails from `times` to `end`, an end of the support. `centre` lies behind them."""
    best = TailMass.unknown(len(times))
    with np.errstate(all="ignore"):
        at_start = log_density(times)
        steep = np.isfinite(at_start) & (at_start < -STEEP)
        if steep.any():
            best.log_ratio[steep], best.error[steep] = _by_slope(log_density, times[steep], end)
        rows = np.flatnonzero(np.isfinite(at_start) & (best.error > EPSILON * np.abs(at_start)))
        for step in STEPS:
            for first in range(0, len(rows), BATCH):
                batch = rows[first : first + BATCH]
                found = _by_quadrature(log_density, times[batch], end, centre, step)
                better = found.error < best.error[batch]
                for kept, new in zip(best, found, strict=True):
                    kept[batch[better]] = new[better]
            rows = rows[best.roughness[rows] > 1e-10]
    return best


def _by_quadrature(
    log_density: LogDensity, times: Array, end: float, centre: float, step: float
) -> TailMass:
    """Integrates over a y in which any power of the distance falls exponentially.

    The rule is the double exponential one for such a decay, and twice its step gives the error.
    """
    grid = np.arange(-3.6, 7, step)
    nodes = np.exp(grid - np.exp(-grid))
    weights = step * (1 + np.exp(-grid)) * nodes
    start = times[:, None]
    at_start = log_density(start)
    reach = start - centre if np.isinf(end) else end - start

    def sampled(y: Array) -> tuple[Array, Array, Array]:
        """The times, the log density there over that at the start, and the integrand, or NaN."""
        if np.isinf(end):
            later, log_stretch = start + reach * np.expm1(y), y
        else:
            later = np.where(y < 1, start - reach * np.expm1(-y), end - reach * np.exp(-y))
            later, log_stretch = np.where(later == end, np.nextafter(end, centre), later), -y
        logs = log_density(later) - at_start
        logs[np.isinf(logs)] = np.nan
        return later, logs, np.exp(logs + log_stretch)

    trials = np.nan_to_num(sampled(_TRIAL_SCALES)[2] * _TRIAL_SCALES)
    scale = _TRIAL_SCALES[trials.argmax(axis=1), None]
    later, logs, heights = sampled(scale * nodes)
    known, heights = np.isfinite(heights), np.nan_to_num(heights)
    fine, coarse = heights @ weights, 2 * heights[:, ::2] @ weights[::2]
    mass = fine * np.abs(scale * reach)[:, 0]

    # Where the density gives out, by underflow for instance, it must have become negligible.
    last_known = known & ~np.pad(known[:, 1:], [(0, 0), (0, 1)])
    cut_off = (heights * last_known) @ nodes / fine
    # Each time is rounded, which matters as far as the density changes.
    changes = np.abs(np.diff(np.exp(logs), axis=1) * np.spacing(later[:, :-1]))
    rounding = EPSILON * np.abs(at_start[:, 0]) + np.nansum(changes, axis=1) / mass
    disagreement = np.abs(coarse / fine - 1)
    roughness = np.maximum(disagreement - 4 * (cut_off + rounding), 0)
    return TailMass(np.log(mass), disagreement + cut_off + rounding, roughness)


def _by_slope(log_density: LogDensity, times: Array, end: float) -> tuple[Array, Array]:
    """Laplace's expansion: if -log f has slope s and curvature c, the ratio is (1 - c / s²) / s."""
    at_start = log_density(times)
    nudge = np.minimum(np.abs(times) * 2**-30, np.abs(end - times) / 2)
    rough_slope = np.abs(log_density(times + nudge) - at_start) / nudge
    room = np.minimum(np.abs(times) / 256, np.abs(end - times) / 8)
    step = np.minimum(3e-4 * np.abs(at_start) / rough_slope, room)
    step = np.sign(end - times) * 2 ** np.floor(np.log2(step))  # so that times + step is exact
    multiples = np.array([1, 2, 4])
    ahead = at_start[:, None] - log_density(times[:, None] + step[:, None] * multiples)
    behind = at_start[:, None] - log_density(times[:, None] - step[:, None] * multiples)
    falls = (ahead - behind) / (2 * multiples)
    fall, coarse_fall = (falls[:, :2] + (falls[:, :2] - falls[:, 1:]) / 3).T
    correction = (ahead + behind)[:, 0] / fall / fall
    error = np.abs(coarse_fall / fall - 1) + 3 * correction**2 + EPSILON * np.abs(at_start / fall)
    ratio = np.log(np.abs(step) / fall) + np.log1p(-correction)
    return ratio, np.where(np.isfinite(ratio + error), error, np.inf)
