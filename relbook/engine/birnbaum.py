"""The Birnbaum importance along any chain: the derivative of R by each component's reliability.

From a state s, component i raises the reliability by R(up) - R(down). Its importance is the mean of
that gain over the states, weighted by the forward pass. This is the engine's only subtraction, so
the pass also measures how many digits it has cancelled.
"""

from collections.abc import Callable
from decimal import Decimal, getcontext
from typing import Any, NamedTuple

import numpy as np

from relbook.engine.chain import Chain, Layer
from relbook.engine.decimals import DIGITS, QUICK_DIGITS, as_decimals, long_decimals
from relbook.engine.passes import Visit, backward
from relbook.engine.probabilities import Array, Outcomes, Parts
from relbook.engine.route import Run

MOST_CANCELLATION = 1_000  # a float result may be this much smaller than the terms that made it

# Sums a gain for each state of a layer into the importance of its component, or of its links.
Reader = Callable[[Layer, Array], Array]


class Birnbaum(NamedTuple):
    """The importances, and R and Q given that each component works and has failed.

    Each is (scenarios, n).
    """

    values: Array
    works_if_up: Array
    fails_if_up: Array
    works_if_down: Array
    fails_if_down: Array

    @classmethod
    def of_monotone(cls, values: Array, fails_if_up: Array, works_if_down: Array) -> "Birnbaum":
        """From the probabilities that a component decides, cannot help, and is not needed."""
        return cls(values, works_if_down + values, fails_if_up, works_if_down, fails_if_up + values)

    def given(self, p: Array, q: Array) -> Outcomes:
        """R and Q by pivotal decomposition on each component, if it has this p and q."""
        works = p * self.works_if_up + q * self.works_if_down
        return works, p * self.fails_if_up + q * self.fails_if_down


def of_component(layer: Layer, gains: Array) -> Array:
    return (gains if layer.reach is None else gains * layer.reach).sum(axis=-1)


def sweep(chain: Chain, p: Array, q: Array, read: Reader, rounded: bool) -> Parts:
    """The size of the terms that were subtracted, and then the fields of a `Birnbaum`."""
    readings, conditional = [], []
    for visit in backward(chain, p, q):
        readings.append(read(visit.layer, _terms_and_gains(visit, rounded) * visit.mass))
        ahead = np.concatenate([visit.if_working, visit.if_down])
        conditional.append((ahead * visit.mass).sum(axis=-1))
    return *np.stack(readings[::-1], axis=2), *np.stack(conditional[::-1], axis=2)


def _terms_and_gains(visit: Visit, rounded: bool) -> Array:
    """The gain in R is also the fall in Q. Whichever of the two is smaller cancels less."""
    gain, change_in_q = visit.if_up - visit.if_down
    if not rounded:
        return np.array([0 * gain, gain])
    works, fails = visit.if_up + visit.if_down
    differ = visit.layer.up != visit.layer.down  # elsewhere the gain is exactly 0
    return np.array(
        [np.minimum(works, fails) * differ, np.where(works < fails, gain, -change_in_q)]
    )


def with_enough_digits(run: Run, in_decimals: Callable[[float], Run]) -> Run:
    """A `sweep` in floats or decimals, done again in longer decimals where it has cancelled.

    `in_decimals(share)` gives the sweep for that share of the scenarios. Where the caller passes
    weights, it wants just the weighted sum of the importances, so only that must keep its digits.
    """

    def run_again(p: Array, q: Array, weights: Array | None = None) -> Parts:
        terms, values, *conditional = run(p, q)
        smallest: Any  # below this, an importance may be taken for 0
        if p.dtype == object:
            digits, smallest = getcontext().prec, Decimal(0)
            allowed = 10 ** (digits - 20)
        else:
            digits, smallest, allowed = 16, Decimal("1e-308"), MOST_CANCELLATION
        sizes = np.abs(values)
        if weights is not None:
            terms = (terms * weights).sum(axis=1)
            sizes = (sizes * weights).sum(axis=1) * values.shape[1]
        rows = np.unique(np.nonzero(terms > allowed * sizes)[0])
        for longer in (QUICK_DIGITS, DIGITS, 2 * DIGITS):
            if len(rows) and longer > digits:
                with long_decimals(longer):
                    again = in_decimals(len(rows) / len(p))
                    terms, found, *_ = again(*as_decimals(p[rows], q[rows]))
                    cancelled = terms > 10 ** (longer - 20) * np.maximum(np.abs(found), smallest)
                values[rows] = found
                rows = rows[np.unique(cancelled.nonzero()[0])]
        return values + 0, *conditional  # which turns -0.0 into 0.0

    return run_again
