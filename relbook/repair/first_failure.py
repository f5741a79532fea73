"""The time to a pool's first failure, as a distribution."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from relbook.analysis.lifetimes.distributions import Ageing
from relbook.analysis.lifetimes.life import Life
from relbook.engine.decimals import SMALLEST_TRUSTED
from relbook.engine.probabilities import Array, Outcomes
from relbook.repair import birth_death
from relbook.repair.birth_death import State
from relbook.repair.transient import ROW_POWER, ROW_SUM, Transient

_STEADY = 1e-13  # a relative change between t and 2t that is only rounding


class _Tail(NamedTuple):
    """From `start` on, the hazard is `mantissa * 2**power`, which may be too small for a float."""

    start: float
    sf: float
    cdf: float
    mantissa: float
    power: int

    @property
    def hazard(self) -> float:
        return math.ldexp(self.mantissa, self.power)

    def exponent(self, times: Array) -> Array:
        """The hazard times the time since `start`."""
        with np.errstate(over="ignore"):
            return np.ldexp(self.mantissa * (times - self.start), self.power)


class FirstFailure(Life):
    """What `Pool.life` returns."""

    def __init__(self, working: Sequence[State], described: str) -> None:
        self._working, self._described = working, described

    def __repr__(self) -> str:
        return f"<life of a {self._described}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return FirstFailure, (self._working, self._described)

    def mean(self) -> float:
        """The mean time to failure."""
        return birth_death.mean_time_to_failure(self._working)

    @cached_property
    def _rates(self) -> Array:
        return birth_death.until_failure(self._working)

    @cached_property
    def _chain(self) -> Transient:
        return Transient(self._rates, longest_path=len(self._working))

    @cached_property
    def _tail(self) -> _Tail:
        """Where the life turns exponential: a surviving pool's distribution stops changing.

        With fast repair that takes a few repair times, so later times need no more squarings.
        The distribution is held ROW_SUM times too large, since its last entry can be tiny.
        """
        before = np.zeros(len(self._working))
        for time, scaled in self._chain.at_doubling_times():
            alive = scaled[:-1].sum()
            if alive < SMALLEST_TRUSTED * ROW_SUM:
                break
            shape = scaled[:-1] / (alive / ROW_SUM)
            if np.allclose(shape, before, rtol=_STEADY, atol=SMALLEST_TRUSTED):
                to_failure = self._rates[:-1, -1]
                unit = math.frexp(to_failure.max())[1]
                mantissa, power = math.frexp(shape @ np.ldexp(to_failure, -unit))
                sf, cdf = alive / ROW_SUM, scaled[-1] / ROW_SUM
                return _Tail(time, sf, cdf, mantissa, power + unit - ROW_POWER)
            before = shape
        return _Tail(math.inf, 0, 0, 0, 0)

    def _ageing(self, times: Array) -> Ageing:
        found, tail = super()._ageing(times), self._tail
        late = times > tail.start
        if late.any() and tail.hazard:
            found.log_sf[late] = math.log(tail.sf) - tail.exponent(times[late])
            found.hazard[late] = tail.hazard
        return found

    def _probabilities(self, times: Array) -> Outcomes:
        can_fail = all(state.failure or state.trip for state in self._working)
        sf = np.full(len(times), float(not can_fail))
        cdf, tail = 1 - sf, self._tail
        early, late = times < tail.start, (times >= tail.start) & np.isfinite(times)
        sf[early], cdf[early] = self._chain.up_and_down(len(self._working), times[early])
        exponent = tail.exponent(times[late])
        sf[late] = tail.sf * np.exp(-exponent)
        cdf[late] = tail.cdf - tail.sf * np.expm1(-exponent)
        return sf.clip(max=1), cdf.clip(max=1)

    def _density(self, times: Array) -> Array:
        density, early = np.empty(len(times)), times < self._tail.start
        density[early] = self._chain.mean_of(self._rates[:, -1], times[early])
        density[~early] = self._tail.hazard * self._probabilities(times[~early])[0]
        return density
