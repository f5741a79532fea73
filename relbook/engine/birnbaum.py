"""The Birnbaum importance along any chain: the derivative of R by each component's reliability.

From a state s, component i raises the reliability by R(up) - R(down). Its importance is the mean of
that gain over the states, weighted by the forward pass. This is the engine's only subtraction, so
the pass also measures how many digits it has cancelled.
"""

from collections.abc import Callable
from decimal import getcontext
from typing import NamedTuple

import numpy as np

from relbook.engine.chain import Chain, Layer
from relbook.engine.passes import Visit, backward
from relbook.engine.probabilities import Array, Outcomes, Parts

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


def cancelled(terms: Array, values: Array, weights: Array | None = None) -> Array:
    """The scenarios of a `sweep` in which the subtraction has left too few digits.

    For example, 0.5000001 - 0.5 is ten million times smaller than its terms, and has lost seven.
    A caller who gives weights wants just the weighted sum of the importances, so only that counts.
    """
    # Decimals must keep 20 digits.
    allowed = 10 ** (getcontext().prec - 20) if values.dtype == object else MOST_CANCELLATION
    sizes = np.abs(values)
    if weights is not None:
        terms = (terms * weights).mean(axis=1)
        sizes = (sizes * weights).sum(axis=1)
    return np.unique(np.nonzero(terms > allowed * sizes)[0])
