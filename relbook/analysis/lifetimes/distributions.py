"""What the analyses ask of a lifetime distribution, and the lifetimes of a system's components."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from relbook.engine.probabilities import Array, Outcomes

LARGEST = np.finfo(float).max
NEGLIGIBLE = 1e-25  # a part whose chance of mattering is below this needs no known hazard


class Ageing(NamedTuple):
    """A lifetime at some times. `log_sf` and `hazard` stay right long after `sf` underflows.

    Where the hazard cannot be computed it is NaN, and `log_sf` is only an upper bound. Where
    failure is certain, `log_sf` is -inf and the hazard means nothing. `doubt` estimates the
    absolute error of a hazard that is finite.
    """

    sf: Array
    cdf: Array
    log_sf: Array
    hazard: Array
    doubt: Array


class Distribution(ABC):
    """A lifetime as the analyses see it. Times come as a flat array, from 0 to inf inclusive."""

    @abstractmethod
    def _probabilities(self, times: Array) -> Outcomes:
        """sf and cdf, each accurate however small it is."""

    @abstractmethod
    def _ageing(self, times: Array) -> Ageing: ...

    @abstractmethod
    def _support(self) -> Array:
        """The earliest and the latest time of failure."""

    @abstractmethod
    def _typical_time(self) -> float:
        """The median, or another time by which the distribution has shown its scale."""


class Exponentials(Distribution):
    """Constant failure rates, side by side: every result has a column for each."""

    def __init__(self, rates: Array) -> None:
        self._rates = rates

    def _log_sf(self, times: Array) -> Array:
        with np.errstate(all="ignore"):
            exposure = np.minimum(times[:, None] * self._rates, LARGEST)
        exposure[np.isinf(times)] = np.where(self._rates > 0, np.inf, 0)
        return np.asarray(-exposure)

    def _probabilities(self, times: Array) -> Outcomes:
        log_sf = self._log_sf(times)
        return np.exp(log_sf), -np.expm1(log_sf)

    def _ageing(self, times: Array) -> Ageing:
        log_sf = self._log_sf(times)
        hazard = np.broadcast_to(self._rates, log_sf.shape)
        return Ageing(np.exp(log_sf), -np.expm1(log_sf), log_sf, hazard, np.zeros(log_sf.shape))

    def _support(self) -> Array:
        starts = np.where(self._rates > 0, 0, np.inf)
        return np.array([starts, np.full(len(starts), np.inf)])

    def _typical_time(self) -> float:
        positive = self._rates[self._rates > 0]
        return 1 / float(positive.min()) if len(positive) else 1.0


class Lifetimes(NamedTuple):
    """The distinct distributions, and which column of theirs is each component's.

    Results are (times, components), or (times, 1) if one distribution serves for all.
    """

    distinct: list[Distribution]
    of_component: Array

    def probabilities(self, times: Array) -> Outcomes:
        sf, cdf = zip(*(life._probabilities(times) for life in self.distinct), strict=True)
        return self._by_component(sf), self._by_component(cdf)

    def ageing(self, times: Array) -> Ageing:
        fields = zip(*(life._ageing(times) for life in self.distinct), strict=True)
        return Ageing(*map(self._by_component, fields))

    def supports(self) -> Array:
        return self._by_component(life._support() for life in self.distinct)

    def _by_component(self, columns: Iterable[Array]) -> Array:
        return np.column_stack(list(columns))[:, self.of_component]
