"""Any system, with each component repaired independently of the others."""

from decimal import Decimal
from typing import Any

import numpy as np

from relbook.analysis.importance import birnbaum
from relbook.analysis.lifetimes import system_life
from relbook.analysis.model import Model, evaluate_floats, need_numbers
from relbook.engine.decimals import (
    QUICK_DIGITS,
    SMALLEST_TRUSTED,
    as_decimals,
    each_as_decimal,
    long_decimals,
)
from relbook.engine.probabilities import Array, Outcomes
from relbook.inputs.components import Components, read_rates
from relbook.repair.availability import LongRun, Repairable


class RepairedSystem(Repairable):
    """What `System.with_repair` returns.

    The components stay independent, so the availability is the system's reliability with each
    component's availability for its p.
    """

    def __init__(self, system: Model, rate: Any, repair_rate: Any) -> None:
        components = Components.of(system)
        self._system = system
        self._rate, self._repair_rate = np.broadcast_arrays(
            read_rates("rate", rate, components), read_rates("repair_rate", repair_rate, components)
        )
        need_numbers(system, "with_repair()")

    def __repr__(self) -> str:
        return f"<{self._system}; each component is repaired independently>"

    def _components_at(self, times: Array) -> Outcomes:
        """The availability and unavailability of the components, each (times, n or 1)."""
        changes = self._rate > 0
        with np.errstate(all="ignore"):
            # Ratios, since the sum of two rates can overflow.
            down = np.where(changes, 1 / (1 + self._repair_rate / self._rate), 0)
            up = np.where(changes, 1 / (1 + self._rate / self._repair_rate), 1)
            t = times[:, None]
            repairs = np.where(self._repair_rate > 0, self._repair_rate * t, 0)
            exponent = np.where(changes, self._rate * t + repairs, 0)
        return up + down * np.exp(-exponent), down * -np.expm1(-exponent)

    def _chance(self, times: Array, *, up: bool) -> Array:
        def outcomes(batch: Array) -> Outcomes:
            return evaluate_floats(self._system, *self._components_at(batch))

        works, fails = system_life.by_times(outcomes, 2, times, 4 * len(self._rate))
        return works if up else fails

    def _cycle(self, purpose: str, *, past_underflow: bool) -> LongRun:
        """A component's failure stops the system when it is critical: its Birnbaum importance."""
        system = self._system
        system._need_monotone(purpose)  # otherwise a repair could be what stops the system
        p, q = self._components_at(np.array([np.inf]))
        (up,), (down,) = evaluate_floats(system, p, q)
        failures = self._rate * p[0]
        if not failures.any():
            return LongRun(Decimal(up), Decimal(down), Decimal(0))
        critical = birnbaum(system, p, q, failures).values
        frequency = (critical * failures).sum()
        if past_underflow and min(up, down, frequency) < SMALLEST_TRUSTED:
            return self._cycle_in_decimals(p, q)
        return LongRun(Decimal(up), Decimal(down), Decimal(frequency))

    def _cycle_in_decimals(self, p: Array, q: Array) -> LongRun:
        with long_decimals(QUICK_DIGITS):
            p, q = as_decimals(p, q)
            found = birnbaum(self._system, p, q)
            up, down = found.given(p, q)
            frequency = (found.values * p * each_as_decimal(self._rate)).sum()
            return LongRun(up[0, 0], down[0, 0], frequency)
