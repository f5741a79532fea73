"""The method: one pass forwards along a chain, and one backwards.

This is finite Markov chain imbedding (Fu and Koutras, 1994, cited second-hand). Chang, Cui and
Hwang (1999) apply it to the (n, f, k) system, and chapter 11 to every system of the book.

The passes only multiply and add, so they serve floats, and any other numbers held as objects.
p and q are (scenarios, n), and a distribution is (scenarios, states).
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from math import isqrt
from typing import NamedTuple

import numpy as np

from relbook.engine.chain import Chain, Layer
from relbook.engine.probabilities import Array
from relbook.engine.progress import with_progress


def forward(chain: Chain, p: Array, q: Array) -> Iterator[Array]:
    """The distribution over the states after 0, 1, ..., n components.

    The last one, times `chain.accept`, is the reliability.
    """
    start = np.zeros((len(p), len(chain.layer(1).up)), p.dtype)
    start[:, chain.start] = 1
    return _onward(start, with_progress(chain, chain.n, "components"), p, q)


def _onward(mass: Array, layers: Iterable[Layer], p: Array, q: Array) -> Iterator[Array]:
    """Each state passes the share p_i of its probability up, and the share q_i down."""
    yield mass
    scenario = np.arange(len(mass))[:, None]
    for layer, p_i, q_i in zip(layers, p.T[..., None], q.T[..., None], strict=False):
        up, down = p_i * mass, q_i * mass
        if layer.reach is not None:
            up, down = up * layer.reach, down + up * layer.miss
        # The scenarios lie end to end, because add.at is quick only along one axis.
        after, first = np.zeros(len(mass) * layer.size, mass.dtype), scenario * layer.size
        np.add.at(after, (first + layer.up).ravel(), up.ravel())
        np.add.at(after, (first + layer.down).ravel(), down.ravel())
        mass = after.reshape(-1, layer.size)
        yield mass


class Visit(NamedTuple):
    """What both passes know at one component, for each scenario and each state before it.

    The last three hold R and Q from there on, as (2, scenarios, states). At the last component
    one row serves all the scenarios.
    """

    layer: Layer
    mass: Array  # the probability of being in the state
    if_up: Array
    if_down: Array
    if_working: Array  # which is `if_up`, unless a working component can be out of reach


def backward(chain: Chain, p: Array, q: Array) -> Iterator[Visit]:
    """Visits components n down to 1. R from a state is p_i R(up) + q_i R(down), and so is Q.

    Only one forward distribution in sqrt(n) is kept, and those between are computed again.
    """
    stride = isqrt(chain.n)
    starts = range(0, chain.n, stride)
    kept = list(islice(forward(chain, p, q), 0, chain.n, stride))
    ahead = np.stack([1 * chain.accept, 1 * chain.reject]).astype(p.dtype)[:, None]
    for start in with_progress(reversed(starts), len(starts), "components, backwards"):
        places = range(start, min(start + stride, chain.n))
        layers = [chain.layer(i + 1) for i in places]
        masses = list(_onward(kept.pop(), layers[:-1], p[:, start:], q[:, start:]))
        for i in reversed(places):
            layer = layers.pop()
            if_up, if_down = ahead.take(layer.up, -1), ahead.take(layer.down, -1)
            if_working = if_up
            if layer.reach is not None:
                if_working = layer.reach * if_up + layer.miss * if_down
            ahead = p[:, i, None] * if_working + q[:, i, None] * if_down
            yield Visit(layer, masses.pop(), if_up, if_down, if_working)
