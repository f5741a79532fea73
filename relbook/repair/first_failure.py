"""The time to a pool's first failure, as a distribution."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from relbook.analysis.lifetimes.distributions import SMALLEST_NORMAL, Ageing, by_times
from relbook.analysis.lifetimes.life import Life
from relbook.engine import limits
from relbook.engine.decimals import SMALLEST_TRUSTED
from relbook.engine.probabilities import Array
from relbook.repair import birth_death
from relbook.repair.birth_death import State
from relbook.repair.transient import ROW_POWER, ROW_SUM, Transient, transient_cost

_STEADY = 1e-13  # a relative change between t and 2t that is only rounding


class FirstFailure(Life):
    """What `Pool.life` returns; its methods are those of `Life`."""

    def __init__(self, working: Sequence[State], described: str) -> None:
        self._working, self._described = working, described

    def __repr__(self) -> str:
        return f"<life of a {self._described}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return FirstFailure, (self._working, self._described)

    def mean(self) -> float:
        """The mean time to failure."""
        return birth_death.mean_time_to_failure(self._working)

    @property
    def _can_fail(self) -> bool:
        return all(state.failure or state.trip for state in self._working)

    def _support(self) -> tuple[float, float]:
        return 0 if self._can_fail else math.inf, math.inf

    def _typical_time(self) -> float:
        return self.mean() if self._can_fail else 1.0

    def _cost(self, times: int, hazard: bool) -> limits.Cost:
        return transient_cost(len(self._working), times) + limits.Cost(memory=40 * times)

    @cached_property
    def _rates(self) -> Array:
        return birth_death.until_failure(self._working)

    @cached_property
    def _steady_from(self) -> float:
        """When the life turns exponential: a surviving pool's distribution stops changing.

        With fast repair that takes a few repair times, so later times need no more squarings.
        If the survival has underflowed to 0 before then, it is that time.
        """
        before = 0.0
        for level, matrix in Transient(self._rates).doublings():
            time, sf = 2.0**level, matrix[0, :-1].sum() / ROW_SUM
            shape = matrix[0, :-1] / sf
            if not sf or np.allclose(shape, before, rtol=_STEADY, atol=SMALLEST_TRUSTED):
                break
            before = shape
        return time

    def _ageing(self, times: Array) -> Ageing:
        return Ageing(*by_times(self._batch, 5, times, 8 * len(self._working)))

    def _batch(self, times: Array) -> Ageing:
        """The chain is followed until it is steady, and from there on the hazard is constant."""
        followed = np.minimum(times, self._steady_from)
        states = Transient(self._rates).distribution(followed)
        sf, cdf = states[:, :-1].sum(axis=1) / ROW_SUM, states[:, -1] / ROW_SUM
        # The hazard is mantissa * 2**power. It may be too small for a float, and yet add up.
        unit = math.frexp(self._rates[:, -1].max())[1]
        mantissa, power = np.frexp(states @ np.ldexp(self._rates[:, -1], -unit) / sf)
        power += unit - ROW_POWER
        exposure = np.fmax(np.ldexp(mantissa * (times - followed), power), 0)
        exposure[sf == 0] = 0  # the hazard is then unknown, and log_sf stays a bound
        exposure[np.isinf(times) & self._can_fail] = np.inf
        log_sf = np.log(np.maximum(sf, SMALLEST_NORMAL)) - exposure
        hazard = np.where(sf > SMALLEST_NORMAL, np.ldexp(mantissa, power), np.nan)
        sf, cdf = sf * np.exp(-exposure), cdf - sf * np.expm1(-exposure)
        return Ageing(sf / (sf + cdf), cdf / (sf + cdf), log_sf, hazard, np.zeros(len(times)))
