"""The state probabilities of a small Markov chain at a time t, each to full relative accuracy.

Nothing is subtracted. Over a short step the matrix exponential is a series of non-negative terms
(uniformization). Squaring gives the matrices for 2, 4, 8, ... steps, and the binary digits of t
say which of them to apply. Rounding would make a row's sum drift from 1, twice as far at each
squaring, and swamp a slow failure rate; so every row is scaled back to its proper sum.
"""

from collections.abc import Iterator
from math import frexp, ldexp
from typing import Any

import numpy as np

from relbook.engine import limits
from relbook.engine.probabilities import Array

_EXTRA_TERMS = 20  # past the longest path; the rest of the series is below 1 / 20! of each entry
ROW_POWER = 500
ROW_SUM = 2.0**ROW_POWER  # in place of 1, so that an entry of 1e-400 survives until it has grown


def transient_cost(states: int, times: int) -> limits.Cost:
    """As measured: for each time and each row of the matrices, the series and the squarings."""
    return limits.Cost(2 * (states + _EXTRA_TERMS) ** 2 * (states + times), 64 * states**2)


class Transient:
    """A chain that starts in state 0, and jumps from i to j at `rates[i, j]`."""

    def __init__(self, rates: Array) -> None:
        from scipy.sparse import csr_array

        leaving = rates.sum(axis=1)
        # The step is 2**self._level, in which the busiest state is left under half a time.
        self._level = -frexp(leaving.max())[1] - 1
        jump = np.ldexp(rates, self._level) + np.diag(1 - np.ldexp(leaving, self._level))
        self._jump_into = csr_array(jump.T)
        self._one_step = self._series(np.eye(len(rates)), 1.0)

    def distribution(self, times: Array) -> Array:
        """ROW_SUM times the states' probabilities, in a row for each finite time from 0 on."""
        step = ldexp(1, self._level)
        start = np.eye(len(self._one_step), 1).repeat(len(times), axis=1)
        states = self._series(start, np.fmod(times, step) / step)
        for level, matrix in self.doublings():
            steps = np.floor(np.ldexp(times, -level))
            due = steps % 2 == 1
            states[due] = states[due] @ matrix / ROW_SUM
            if not (steps > 1).any():
                break
        return states

    def _series(self, start: Array, fractions: Any) -> Array:
        """For each column of `start`, a row: the distribution after that fraction of a step.

        The number of jumps is Poisson, and some of them stay in their state.
        """
        total = term = ROW_SUM * start
        for jumps in range(1, len(start) + _EXTRA_TERMS):
            term = self._jump_into @ term * (fractions / jumps)
            total = total + term
            if not term.any():
                break
        return _with_proper_sums(total.T)

    def doublings(self) -> Iterator[tuple[int, Array]]:
        """The matrices for the times 2**level, as far as floats go."""
        matrix = self._one_step
        for level in range(self._level, 1024):
            yield level, matrix
            matrix = _with_proper_sums(matrix @ matrix)


def _with_proper_sums(matrix: Array) -> Array:
    return matrix / (matrix.sum(axis=1, keepdims=True) / ROW_SUM)
