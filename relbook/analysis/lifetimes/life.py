"""A lifetime with the methods of a scipy distribution, all built on its sf, cdf and pdf."""

import math
from abc import abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from relbook.analysis.lifetimes.distributions import Ageing, Distribution
from relbook.analysis.lifetimes.mean_life import TOLERANCE, area_under
from relbook.analysis.lifetimes.quantiles import quantiles
from relbook.engine.decimals import SMALLEST_TRUSTED
from relbook.engine.probabilities import Array
from relbook.inputs.lifetimes import OwnLifetime, read_points
from relbook.inputs.scalars import Number


class Life(Distribution, OwnLifetime):
    """The time to a system's failure. It can be the `lifetime` of a component in another system.

    The methods follow scipy: an array gives an array of its shape, and NaN gives NaN. The time is
    0 if the system is down from the start, and infinite if it never fails.
    """

    # A subclass writes this and `_probabilities`.
    @abstractmethod
    def _density(self, times: Array) -> Array: ...

    def _ageing(self, times: Array) -> Ageing:
        sf, cdf = self._probabilities(times)
        known = sf >= SMALLEST_TRUSTED
        floored = np.maximum(sf, SMALLEST_TRUSTED)
        log_sf = np.where(np.isinf(times) & (sf == 0), -np.inf, np.log(floored))
        hazard = np.where(known, self._density(times) / floored, np.nan)
        return Ageing(sf, cdf, log_sf, hazard, np.zeros(len(times)))

    def _support(self) -> Array:
        return np.array([0, np.inf])

    def _typical_time(self) -> float:
        at_start, at_end = self._probabilities(np.array([0, np.inf]))[0]
        return float(self.isf((at_start + at_end) / 2))

    def support(self) -> tuple[float, float]:
        """The earliest and the latest time of failure."""
        start, end = self._support().tolist()
        return start, end

    def sf(self, t: Any) -> Number:
        """The probability of working beyond time t."""
        return _at_times(t, lambda times: self._probabilities(times)[0], before_start=1)

    def cdf(self, t: Any) -> Number:
        """The probability of failing by time t, which keeps its digits when it is tiny."""
        return _at_times(t, lambda times: self._probabilities(times)[1], before_start=0)

    def pdf(self, t: Any) -> Number:
        """The density of the time to failure."""
        return _at_times(t, self._density, before_start=0)

    def ppf(self, q: Any) -> Number:
        """The time by which a share q has failed: ``ppf(0.1)`` is the B10 life."""
        failed = read_points("q", q)
        return self._quantiles(1 - failed, failed)

    def isf(self, q: Any) -> Number:
        """The time at which a share q still works."""
        working = read_points("q", q)
        return self._quantiles(working, 1 - working)

    def _quantiles(self, sf: Array, cdf: Array) -> Number:
        times, inside = np.full(np.shape(sf), np.nan), (sf > 0) & (cdf > 0)
        if inside.any():
            times[inside] = quantiles(self._probabilities, sf[inside], cdf[inside])
        if not inside.all():
            times[cdf == 0], times[sf == 0] = self._support()
        return times if times.ndim else times.item()

    def median(self) -> float:
        """The time by which half have failed."""
        return float(self.ppf(0.5))

    def mean(self) -> float:
        """The mean time to failure; ``math.inf`` if its integral diverges."""
        at_start, at_end = self._probabilities(np.array([0, np.inf]))[0]
        if at_end > 0 or at_start == 0:
            return math.inf if at_start else 0.0
        return area_under(
            lambda times: self._probabilities(times)[0],
            self._typical_time(),
            "mean time to failure",
        )

    def var(self) -> float:
        """The variance of the time to failure."""
        deviation = self.std()
        return deviation * deviation

    def std(self) -> float:
        """The standard deviation of the time to failure; ``math.inf`` if its integral diverges."""
        mean = self.mean()
        if mean in (0, math.inf):
            return mean

        def farther_than(squares: Array) -> Array:
            """P((T / mean - 1)² > square), whose integral is a variance with no subtraction."""
            distances = mean * np.sqrt(squares)
            early = distances < mean
            sf, cdf = self._probabilities(np.append(mean + distances, mean - distances[early]))
            chances = sf[: len(squares)].copy()
            chances[early] += cdf[len(squares) :]
            return chances

        # Times close to the mean are rounded, which limits the accuracy of a narrow distribution.
        shares = 2.0 ** np.arange(-52, 1)
        spread = max((shares * np.sqrt(farther_than(shares**2))).max(), shares[0])
        tolerance = max(TOLERANCE, shares[0] / spread)
        typical = min(max(self._typical_time() / mean, 1), 1e50) ** 2
        with np.errstate(over="ignore"):
            return mean * math.sqrt(area_under(farther_than, typical, "variance", tolerance))

    def rvs(self, size: Any = None, random_state: Any = None) -> Number:
        """Random times to failure; `size` and `random_state` are as in scipy."""
        from scipy.stats import uniform

        return self.ppf(uniform.rvs(size=size, random_state=random_state))


def _at_times(t: Any, curve: Callable[[Array], Array], before_start: float) -> Number:
    times = read_points("t", t)
    values, started = np.where(times < 0, before_start, np.nan), times >= 0
    if started.any():
        values[started] = curve(np.abs(times[started]))
    return values if values.ndim else values.item()
