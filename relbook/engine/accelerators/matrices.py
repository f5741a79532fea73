"""Products and powers of transition matrices, for stacks of scenarios."""

from typing import Any

import numpy as np

from relbook.engine.probabilities import Array, Outcomes
from relbook.engine.route import Job, Route, in_batches

LARGEST = 4_000  # rows of a matrix that may be squared
MULTIPLICATIONS = 80  # within a matrix product, that take as long as one update of a number


def by_squaring(job: Job, form: Any) -> Route | None:
    """Applies in floats to identical components on a homogeneous chain: O(states^3 log n).

    A network of a million equal relays needs it.
    """
    if not (job.floats and job.identical) or job.importance:
        return None
    n, size = job.system.n, job.system._size()
    if not (size.homogeneous and power_pays(size.width, n)):
        return None

    def run(p: Array, q: Array) -> Outcomes:
        chain, states = job.system._chain(), np.arange(size.width)
        layer = chain.layer(1)
        if layer.reach is not None:
            p, q = p * layer.reach, q + p * layer.miss
        matrix = np.zeros((len(p), size.width, size.width))
        matrix[:, states, layer.up] = p
        matrix[:, states, layer.down] += q
        last = through_power(np.eye(1, size.width, chain.start)[None], matrix, n)[:, 0]
        return last @ chain.accept, last @ chain.reject

    updates = power_updates(size.width, n)
    return in_batches(job, run, steps=4 * n.bit_length(), updates=updates, held=4 * size.width**2)


def power_updates(states: int, exponent: int) -> int:
    return states**2 * (1 + states // MULTIPLICATIONS) * exponent.bit_length()


def power_pays(states: int, exponent: int, rows: int = 1) -> bool:
    """Whether squaring beats `exponent` sparse steps, each of which costs far more per number."""
    return states <= LARGEST and states**2 * exponent.bit_length() < 100 * exponent * rows


def through_power(vectors: Array, matrix: Array, exponent: int) -> Array:
    """Vectors (scenarios, rows, s) times a power of a stochastic matrix (scenarios, s, s)."""
    while exponent:
        exponent, odd = divmod(exponent, 2)
        if odd:
            vectors = vectors @ matrix
        if exponent:
            matrix = matrix @ matrix
            # Each squaring would otherwise double the rounding error in the row sums.
            matrix /= np.sum(matrix, axis=-1, keepdims=True)
    return vectors


def through_product(vectors: Array, matrices: Array) -> Array:
    """Vectors (scenarios, rows, s) times matrices (scenarios, count, s, s), taken in order.

    Neighbours are multiplied in pairs, so the work is log2(count) calls of numpy.
    """
    while matrices.shape[1]:
        if matrices.shape[1] % 2:
            vectors = vectors @ matrices[:, 0]
            matrices = matrices[:, 1:]
        matrices = matrices[:, 0::2] @ matrices[:, 1::2]
    return vectors


def running_products(matrices: Array) -> Array:
    """The product of each matrix (scenarios, count, s, s) and all before it, in place."""
    shift = 1
    while shift < matrices.shape[1]:
        matrices[:, shift:] = matrices[:, :-shift] @ matrices[:, shift:]
        shift *= 2
    return matrices
