"""The chains of a network, which remember which of the last k nodes can be reached.

Bit d - 1 of that window says that the node at distance d behind can be reached. The window is the
state, and it starts as 1: only the source is reached.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from numbers import Number

import numpy as np

from relbook.engine import limits
from relbook.engine.chain import Chain, ChainSize, Convert, Imbeddable, Layer, homogeneous_size
from relbook.engine.domains import WRITTEN_TERM
from relbook.engine.probabilities import Array, Outcomes


@dataclass(frozen=True)
class Window(Imbeddable):
    """A network whose links can fail.

    links(convert)[j - 1, d - 1] holds the probabilities that the link into j from j - d works and
    fails. If it is `homogeneous`, one row serves for all j.
    """

    n: int
    k: int
    links: Callable[[Convert | None], Array]
    homogeneous: bool = False

    def every_link(self, convert: Convert | None) -> Array:
        """The same with a row for each j."""
        return np.broadcast_to(self.links(convert), (self.n + 1, self.k, 2))

    def _size(self) -> ChainSize:
        size = homogeneous_size(self.n, 2 ** min(self.k, 64), 130)  # more are refused all the same
        return size._replace(homogeneous=self.homogeneous)

    def _chain(self, convert: Convert | None = None) -> Chain:
        k, links = self.k, self.links(convert)
        if not isinstance(links.flat[0], Number):  # a probability of reach has up to 3^k terms
            job, instead = f"a formula for a network with k = {k}", "give p and links as numbers"
            limits.admit(limits.Cost(3**k * WRITTEN_TERM // 5), job, instead, searching=True)
        windows = np.arange(2**k)
        down = 2 * windows % 2**k
        up = down + 1
        nodes = max(1, limits.WORKSPACE >> k)

        # A stretch of nodes at a time, since the tables of all of them may not fit in memory.
        @lru_cache(maxsize=1)
        def stretch(number: int) -> Outcomes:
            return _reach_and_miss(links[number * nodes : (number + 1) * nodes])

        def layer(j: int) -> Layer:
            number, place = divmod(min(j, len(links)) - 1, nodes)
            reach, miss = stretch(number)
            return Layer(up, down, 2**k, reach[place], miss[place])

        (accept,), (reject,) = _reach_and_miss(links[-1:])
        return Chain(
            self.n, layer, accept, reject, lambda i: [f"{x:0{k}b}" for x in windows], start=1
        )


def _reach_and_miss(links: Array) -> Outcomes:
    """The probabilities (nodes, states) that some link delivers, and that none does."""
    nodes, k, _ = links.shape
    reach, miss = np.zeros((nodes, 2**k), links.dtype), np.ones((nodes, 2**k), links.dtype)
    for bit in range(k):
        size, (works, fails) = 2**bit, links[:, bit].T[..., None]
        reach[:, size : 2 * size] = reach[:, :size] + miss[:, :size] * works
        miss[:, size : 2 * size] = miss[:, :size] * fails
    return reach, miss


@dataclass(frozen=True)
class LinksAsComponents(Imbeddable):
    """A network with nothing left to chance, as a decision diagram needs it.

    It reads the k links into node 1, then node 1, and so on, and last the k links into the sink.
    """

    n: int
    k: int

    def _size(self) -> ChainSize:
        return homogeneous_size(self.n, 2 ** min(self.k + 1, 64), 16 * self.k)

    def _structure_function(self, states: Array) -> Array:
        reached = np.ones((1, len(states)), bool)  # of the last k nodes, the nearest first
        for first in range(0, self.n, self.k + 1):
            links, node = states.T[first : first + self.k], states.T[first + self.k :][:1]
            delivered = (links[: len(reached)] & reached).any(axis=0)
            reached = np.vstack([node & delivered, reached[: self.k - 1]])
        return np.asarray(delivered)

    def _chain(self, convert: Convert | None = None) -> Chain:
        """Bit 0 says that a link has delivered, and the window follows it."""
        size = 2 ** (self.k + 1)
        bits = np.arange(size)
        moves = [(bits | bits >> distance & 1, bits) for distance in range(1, self.k + 1)]
        moves.append((2 * bits % size, 2 * (bits & ~1) % size))
        layers = [Layer(up, down, size) for up, down in moves]
        delivered = bits % 2 == 1
        return Chain(
            self.n, lambda i: layers[(i - 1) % len(layers)], delivered, ~delivered, start=2
        )
