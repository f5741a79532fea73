"""Integrals of monotone curves whose scale and tail are unknown, such as a survival function."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import legvander

from relbook.engine.decimals import SMALLEST_TRUSTED
from relbook.engine.probabilities import Array

Curve = Callable[[Array], Array]

TOLERANCE = 1e-12  # of one panel, as a share of the whole integral
MOST_PANELS = 20_000  # a smooth curve needs a few hundred
BLOCK = 64  # doublings of time that are tried at once
HORIZON = 5 * BLOCK  # doublings past the typical time; a tail that lasts so long may be a power
EARLIEST, LATEST = 1e-300, 1e300

# Two Clenshaw-Curtis rules on [0, 1], of 17 nodes and of every second one. The mean of the
# polynomial through the nodes is its first Legendre coefficient.
_COSINES = np.cos(np.linspace(np.pi, 0, 17))
_FINE, _COARSE = (np.linalg.inv(legvander(x, len(x) - 1))[0] for x in (_COSINES, _COSINES[::2]))


@np.errstate(over="ignore")
def area_under(curve: Curve, typical: float, what: str, tolerance: float = TOLERANCE) -> float:
    """The integral from 0 to inf of a probability that falls to 0; `what` names it in an error."""
    times = min(max(typical, EARLIEST), LATEST) * 2.0 ** np.arange(-BLOCK, 1)
    values = curve(times)
    # A long series system fails far sooner than its parts.
    while times[0] > tolerance * (times * values).max() and times[0] > EARLIEST:
        earlier = times[0] * 2.0 ** np.arange(-BLOCK, 0)
        times, values = np.append(earlier, times), np.append(curve(earlier), values)
    times, values, beyond = _until_settled(curve, times, values, what)
    if beyond == math.inf:
        return beyond
    least = float((times * values).max())
    return float(times[0] * values[0] + _integral(curve, times, values, tolerance * least) + beyond)


def mean_until(curve: Curve, end: float) -> float:
    """The mean from 0 to `end` of a rising curve, to the same relative accuracy however small."""
    halves = 2.0 ** np.arange(-50, 0)
    shares = np.concatenate([[0], halves[:-1], 1 - halves[::-1], [1]])
    values = curve(end * shares)
    least = max(float(((1 - shares) * values).max()), EARLIEST)
    return _integral(lambda share: curve(end * share), shares, values, TOLERANCE * least)


def _until_settled(
    curve: Curve, times: Array, values: Array, what: str
) -> tuple[Array, Array, float]:
    """The times, doubled until the rest of the integral is known; their values; and that rest."""
    doublings = 0
    while values[-1] >= SMALLEST_TRUSTED and times[-1] < LATEST:
        later = times[-1] * 2.0 ** np.arange(1, BLOCK + 1)
        later = later[later < 4 * LATEST]
        times, values = np.append(times, later), np.append(values, curve(later))
        doublings += len(later)
        if doublings >= HORIZON and values[-1] >= SMALLEST_TRUSTED:
            beyond = _power_tail(times * values)
            if beyond is not None:
                return times, values, beyond
    areas, known = times * values, np.count_nonzero(values >= SMALLEST_TRUSTED)
    if not known:
        return times, values, 0.0
    if known < len(times):
        # Past the horizon, a sudden end is more likely an underflow inside scipy than a true one.
        lost = areas[known - 1] if doublings > HORIZON else times[known] * SMALLEST_TRUSTED
        if lost < TOLERANCE * areas.max():
            return times[: known + 1], values[: known + 1], 0.0
    raise ValueError(
        f"the integral for the {what} has not settled within the range of floats, so the {what} "
        "may be infinite; use life().median() or another quantile"
    )


def _power_tail(areas: Array) -> float | None:
    """The integral after the last time, if t R(t) goes there as a steady power of t."""
    first, middle, last = areas[[-65, -33, -1]]
    before, rate = np.log([first / middle, middle / last]) / (32 * math.log(2))
    if rate < 1e-13 and rate < before + 1e-13:
        return math.inf
    if min(before, rate) > 0:
        tail = float(last / rate)
        if tail * abs(rate - before) < 1e-10 * before * (areas.max() + tail):
            return tail
    return None


def _integral(curve: Curve, times: Array, values: Array, tolerance: float) -> float:
    """Halves panels until two rules agree.

    The curve is monotone and both rules include a panel's ends, so no sudden step goes unseen.
    """
    starts, widths = times[:-1], np.diff(times)
    flat = np.abs(np.diff(values)) * widths <= tolerance
    total = float(((values[:-1] + values[1:]) / 2 * widths)[flat].sum())
    starts, widths = starts[~flat], widths[~flat]
    panels = 0
    while len(starts):
        panels += len(starts)
        if panels > MOST_PANELS:
            raise ValueError(
                f"the integral over time has not settled in {MOST_PANELS:,} panels; "
                "check that each lifetime's sf is smooth and accurate, or integrate survival()"
            )
        points = starts[:, None] + widths[:, None] * (1 + _COSINES) / 2
        heights = curve(points.ravel()).reshape(points.shape)
        areas = heights @ _FINE * widths
        # No rule can do better than the rounding of its times allows.
        rounding = 4 * np.spacing(starts) * np.abs(heights[:, -1] - heights[:, 0])
        rough = np.abs(areas - heights[:, ::2] @ _COARSE * widths) > tolerance + rounding
        total += float(areas[~rough].sum())
        halves = widths[rough] / 2
        starts, widths = np.append(starts[rough], starts[rough] + halves), np.tile(halves, 2)
    return total
