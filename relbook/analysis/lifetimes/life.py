"""A lifetime with the methods of a scipy distribution, all built on its sf, cdf and hazard."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relbook.analysis.lifetimes.distributions import Ageing, Distribution, by_times
from relbook.analysis.lifetimes.mean_life import TOLERANCE, area_under, mean_until
from relbook.engine import limits
from relbook.engine.decimals import SMALLEST_TRUSTED
from relbook.engine.probabilities import Array
from relbook.inputs.lifetimes import OwnLifetime, read_points
from relbook.inputs.scalars import Number

ACCURACY = 1e-8  # a hazard whose relative error may be larger is refused

# At how many times a lifetime is usually evaluated.
_INTEGRAL = 600  # for one integral
_QUANTILE = 12  # to find one quantile, once it is bracketed

_BRACKETS = np.r_[0, 2.0 ** np.linspace(-1074, 1023, 132), np.inf]  # under 17 doublings apart
# A level counts as reached just before it is. Where the cdf is flat at that level, as in a gap
# between two bins of a histogram, the root is then the first of the times and not any of them.
_JUST_BEFORE = 1 - 1e-15


class Life(Distribution, OwnLifetime):
    """The time to the failure of a system or a pool, as its `life()` returns it.

    The methods follow scipy's distributions: a number gives a float, an array gives an array of
    its shape, and NaN gives NaN. The time is 0 if the system is down from the start, and infinite
    if it never fails. It can be the `lifetime` of components in another system, each of which is
    then an independent copy.
    """

    _labels: Any = None  # of the components, which the times should not have

    def support(self) -> tuple[float, float]:
        """The range of the time to failure.

        Returns
        -------
        tuple of float
            The earliest and the latest time; both are inf if it never fails.
        """
        admit(self._cost(1, False), "the support")
        start, end = map(float, self._support())
        return start, end

    def sf(self, t: Any) -> Number:
        """The probability of working beyond time t.

        Parameters
        ----------
        t : float or array_like

        Returns
        -------
        float or ndarray
        """
        return self._at(t, lambda times: self._probabilities(times)[0], before_start=1)

    def cdf(self, t: Any) -> Number:
        """The probability of failing by time t, which keeps its digits when it is tiny.

        Parameters
        ----------
        t : float or array_like

        Returns
        -------
        float or ndarray
        """
        return self._at(t, lambda times: self._probabilities(times)[1])

    def pdf(self, t: Any) -> Number:
        """The density of the time to failure.

        Parameters
        ----------
        t : float or array_like

        Returns
        -------
        float or ndarray
        """
        return self._at(t, self._density, hazard=True)

    def _hazard(self, times: Array) -> Array:
        found = self._ageing(times)
        alive = found.log_sf > -np.inf
        return np.where(alive, _known_hazard(times, found, alive), np.nan)

    def _mean_cdf(self, ends: Array) -> Number:
        """From time 0 to each of the ends."""
        each = self._cost(_INTEGRAL, False) + limits.Cost(100 * limits.STEP)
        admit(each.repeated(ends.size), "the mean up to {}", ends.size)
        means = [mean_until(self.cdf, end) for end in ends.flat]
        return plain(np.minimum(means, 1).reshape(ends.shape))

    def _density(self, times: Array) -> Array:
        density = self._probabilities(times)[0]
        alive = density > 0
        found = self._ageing(times[alive])
        hazard = _known_hazard(times[alive], found, found.sf > SMALLEST_TRUSTED)
        density[alive] *= np.fmax(hazard, 0)
        return density

    def _at(
        self, t: Any, curve: Callable[[Array], Array], before_start: float = 0, hazard: bool = False
    ) -> Number:
        times = read_points("t", t, self._labels)
        count = times.size
        results = limits.Cost(memory=50 * count * hazard)
        admit(self._cost(count, hazard) + results, "this life at {}", count)
        values, started = np.where(times < 0, before_start, np.nan), times >= 0
        values[started] = curve(np.abs(times[started]))
        return plain(values)

    def ppf(self, q: Any) -> Number:
        """The first time by which a share q has failed: ``ppf(0.1)`` is the B10 life.

        Parameters
        ----------
        q : float or array_like
            From 0 to 1. The ends give the `support`.

        Returns
        -------
        float or ndarray
        """
        return self._quantiles(q, of_survivors=False)

    def isf(self, q: Any) -> Number:
        """The first time at which only a share q still works.

        Parameters
        ----------
        q : float or array_like
            From 0 to 1. The ends give the `support`.

        Returns
        -------
        float or ndarray
        """
        return self._quantiles(q, of_survivors=True)

    def median(self) -> float:
        """The median time to failure.

        Returns
        -------
        float
            The first time by which half have failed.
        """
        return float(self.ppf(0.5))

    def rvs(self, size: Any = None, random_state: Any = None) -> Number:
        """Random times to failure.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the result. Without it, one time is drawn.
        random_state : int or numpy.random.Generator, optional
            A seed, or the generator to draw from.

        Returns
        -------
        float or ndarray
        """
        from scipy.stats import uniform

        self._admit_quantiles(1 if size is None else int(np.prod(size, dtype=float)))
        return self.ppf(uniform.rvs(size=size, random_state=random_state))

    def _admit_quantiles(self, count: int) -> None:
        admit(self._cost(len(_BRACKETS) + _QUANTILE * count, False), "finding or drawing {}", count)

    def _quantiles(self, q: Any, of_survivors: bool) -> Number:
        """Sought on the odds of failure, cdf / sf, which keep their digits in both tails."""
        share = read_points("q", q, self._labels)
        self._admit_quantiles(share.size)
        sf, cdf = (share, 1 - share) if of_survivors else (1 - share, share)
        times, inside = np.full(share.shape, np.nan), (sf > 0) & (cdf > 0)
        targets = _root_of_odds(sf[inside], cdf[inside]) * _JUST_BEFORE
        times[inside] = by_times(self._first_reaching, 1, targets, 32)[0]
        times[cdf == 0], times[sf == 0] = self._support()
        return plain(times)

    def _first_reaching(self, targets: Array) -> Array:
        """The first times at which the root of the odds reaches the targets."""
        from scipy.optimize.elementwise import find_root

        def miss(doublings: Array, late: Array, target: Array) -> Array:
            reached = _root_of_odds(*self._probabilities(late * 2**doublings))
            return np.log(reached / target).clip(-1e3, 1e3)

        reached = np.maximum.accumulate(_root_of_odds(*self._probabilities(_BRACKETS[:-1])))
        late = _BRACKETS[np.searchsorted(reached, targets)]
        doublings = find_root(miss, (-17, 0), args=(late, targets), tolerances={"xatol": 1e-16}).x
        # There is no root where `late` is itself the answer, as 0 and inf are.
        return late * 2 ** np.nan_to_num(doublings)

    def mean(self) -> float:
        """The mean time to failure.

        Returns
        -------
        float
            It is ``math.inf`` if its integral diverges.
        """
        admit(self._cost(_INTEGRAL, False), "the integral for the mean")
        at_start, at_end = self.sf([0, np.inf])
        if at_end > 0 or at_start == 0:
            return math.inf if at_start else 0.0
        return area_under(self.sf, self._typical_time(), "mean time to failure")

    def var(self) -> float:
        """The variance of the time to failure.

        Returns
        -------
        float
            It is ``math.inf`` if its integral diverges.
        """
        deviation = self.std()
        return deviation * deviation

    def std(self) -> float:
        """The standard deviation of the time to failure.

        Returns
        -------
        float
            It is ``math.inf`` if its integral diverges.
        """
        admit(self._cost(4 * _INTEGRAL, False), "the integral for the variance")
        mean = self.mean()
        if mean in (0, math.inf):
            return mean

        def farther_than(squares: Array) -> Array:
            """P((T / mean - 1)² > square), whose integral is a variance with no subtraction."""
            distances = mean * np.sqrt(squares)
            early = distances < mean
            chances = self.sf(mean + distances)
            chances[early] += self.cdf(mean - distances[early])
            return chances

        # Times close to the mean are rounded, which limits the accuracy of a narrow distribution.
        shares = 2.0 ** np.arange(-52, 1)
        spread = max((shares * np.sqrt(farther_than(shares**2))).max(), shares[0])
        tolerance = max(TOLERANCE, shares[0] / spread)
        typical = min(max(self._typical_time() / mean, 1), 1e50) ** 2
        return mean * math.sqrt(area_under(farther_than, typical, "variance", tolerance))


def _root_of_odds(sf: Array, cdf: Array) -> Array:
    """The square root, since the odds themselves overflow when sf is tiny."""
    return np.sqrt(cdf) / np.sqrt(sf)


def admit(cost: limits.Cost, job: str, count: int = 0) -> None:
    """The budget check of a call about time. `count` is the times that it takes or gives."""
    arguments_and_results = limits.Cost(memory=40 * count)
    times = f"{limits.amount(count)} time{'s' * (count > 1)}"
    instead = "use a smaller system" + ", or fewer times" * (count > 1)
    limits.admit(cost + arguments_and_results, job.format(times), instead)


def _known_hazard(times: Array, found: Ageing, needed: Array) -> Array:
    """The hazard; an error if it is not accurate at a time where it is `needed`."""
    unknown = np.isnan(found.hazard) | (found.error_bound > ACCURACY * found.hazard)
    for t in times[unknown & needed]:
        raise ValueError(
            f"the hazard cannot be computed at t = {t:.15g}, where a component's lifetime has lost "
            "the digits of its density or survival; keep to times that are less far out in its tail"
        )
    return found.hazard


def plain(values: Array) -> Number:
    """A float in place of an array without dimensions."""
    return values if values.ndim else values.item()
