"""A diagram's blocks as a circuit, which judges states and compiles to a chain."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relbook.engine.bdd import harmful_component
from relbook.engine.chain import Chain, Layer
from relbook.engine.compose import Gate, TooManyStates, compose
from relbook.engine.exact import Convert
from relbook.engine.probabilities import Array
from relbook.inputs.scalars import Number
from relbook.inputs.wording import listed
from relbook.systems.base import System
from relbook.systems.custom import CustomSystem
from relbook.systems.diagram_blocks import Block
from relbook.systems.network import ConsecutiveNetwork, has_fallible_links
from relbook.systems.threshold import KOutOfN

# The size of a decision diagram cannot be known before it is built, so the work is cut short.
MOST_STEPS = 1_500_000
MORE_STEPS_PER_PART = 100


class _Link(NamedTuple):
    """A fallible link of a network in the diagram. It is read just after a component."""

    after: int
    place: tuple[int, int, int]  # its block, and its two nodes
    reliability: Number


_Source = str | _Link | int
_Wired = tuple[System, tuple[_Source, ...]]


class Circuit:
    """Sources by number: the components and links, in the order of reading, and then the gates."""

    def __init__(self, names: Sequence[str], blocks: Sequence[Block]) -> None:
        self._names, self._blocks = names, blocks
        self.rules = list(dict.fromkeys(block.rule for block in blocks))
        self.own_numbers = [number for rule in self.rules for number in rule._own_numbers()]

    def outputs(self, states: Array, random: "np.random.Generator | None" = None) -> Array:
        """Whether each source works (sources, rows), by the definition of each block."""
        variables, gates = self._wiring
        works = np.empty((len(variables) + len(gates), len(states)), bool)
        is_link = np.array([isinstance(variable, _Link) for variable in variables])
        works[np.flatnonzero(~is_link)] = states.T
        if random is not None:
            links = np.array([float(x.reliability) for x in variables if isinstance(x, _Link)])
            draws = random.random((len(links), len(states)))
            works[np.flatnonzero(is_link)] = draws < links[:, None]
        for source, (rule, inputs) in enumerate(gates, start=len(variables)):
            works[source] = rule._judge(works[list(inputs)].T)
        return works

    def chain(self, convert: Convert | None) -> Chain:
        """The chain over the components. Each link is a step of chance after its component."""
        variables, whole = self._wiring[0], self._composed
        if len(variables) == len(self._names):
            return whole
        layers: list[Layer] = []
        ends = [0]  # the variables that have been read after each component
        for count, (variable, layer) in enumerate(zip(variables, whole, strict=True), start=1):
            if isinstance(variable, _Link):
                chance = _by_chance(layer, variable.reliability, convert)
                layers[-1] = layers[-1]._replace(then=(*layers[-1].then, chance))
                ends[-1] = count
            else:
                layers.append(layer)
                ends.append(count)
        return replace(whole, n=len(layers), layers=layers, labels=lambda i: whole.labels(ends[i]))

    @cached_property
    def harmful_name(self) -> str | None:
        """A component whose repair can stop the system. Only a custom rule can make one."""
        if not any(isinstance(x, CustomSystem) and x._harmful is not None for x in self.rules):
            return None
        harmful = harmful_component(self._composed)
        return None if harmful is None else self._name_of(harmful - 1)

    def _name_of(self, variable: int) -> str:
        found = self._wiring[0][variable]
        return "a link" if isinstance(found, _Link) else found

    @cached_property
    def _wiring(self) -> tuple[list[str | _Link], list[tuple[System, tuple[int, ...]]]]:
        """The variables in the order of reading, and each gate's rule and inputs."""
        blocks: Sequence[_Wired] = self._blocks
        links_after: dict[int, list[_Link]] = {}
        if any(map(has_fallible_links, self.rules)):
            blocks, links_after = _with_links_as_parts(self._names, self._blocks)
        variables: list[str | _Link] = []
        for place, name in enumerate(self._names):
            variables += name, *links_after.get(place, ())
        sources: dict[_Source, int] = {x: place for place, x in enumerate(variables)}
        sources.update({block: len(variables) + block for block in range(len(blocks))})
        gates = [(rule, tuple(map(sources.__getitem__, parts))) for rule, parts in blocks]
        return variables, gates

    @cached_property
    def _composed(self) -> Chain:
        variables, wired = self._wiring
        chains: dict[System, Chain] = {}
        gates = []
        for rule, inputs in wired:
            if (chain := chains.get(rule)) is None:
                chain = chains[rule] = rule._chain()
            gates.append(Gate(chain, inputs))
        parts = sum(len(gate.inputs) for gate in gates)
        try:
            return compose(
                len(variables), gates, self._name_of, MOST_STEPS + MORE_STEPS_PER_PART * parts
            )
        except TooManyStates:
            raise ValueError(self._why_too_large()) from None

    def _why_too_large(self) -> str:
        uses = Counter(part for block in self._blocks for part in block.parts)
        shared = [name for name in self._names if uses[name] > 1]
        if shared:
            reason = (
                f"each shared part ({listed(shared)}) must be remembered from its first mention "
                "to its last; mention parts that belong together next to each other"
            )
        else:
            reason = (
                "the states of nested blocks multiply; put the largest part of each block first, "
                "or evaluate a large block alone and give its reliability to one name"
            )
        return f"this diagram needs too many states, because {reason}, or estimate with simulate()"


def _by_chance(layer: Layer, reliability: Number, convert: Convert | None) -> Layer:
    if convert:
        works, fails = convert(reliability), 1 - convert(reliability)
    else:
        works, fails = float(reliability), float(1 - reliability)
    # Filled one by one: numpy would take a polynomial for a sequence.
    dtype = object if convert else float
    reach, miss = (np.fromiter([x] * len(layer.up), dtype) for x in (works, fails))
    return layer._replace(reach=reach, miss=miss)


def _with_links_as_parts(
    names: Sequence[str], blocks: Sequence[Block]
) -> tuple[list[_Wired], dict[int, list[_Link]]]:
    """The same diagram, with each network of fallible links written in series and parallel."""
    result: list[_Wired] = []
    links_after: dict[int, list[_Link]] = defaultdict(list)
    renumbered: dict[str | int, str | int] = {name: name for name in names}
    last_component: dict[str | int, int] = {name: place for place, name in enumerate(names)}

    def add(k: int, parts: Sequence[_Source]) -> int:
        result.append((KOutOfN(k=k, n=len(parts), kind="G"), tuple(parts)))
        return len(result) - 1

    for number, (rule, parts) in enumerate(blocks):
        last_component[number] = max(last_component[part] for part in parts)
        nodes = [renumbered[part] for part in parts]
        if isinstance(rule, ConsecutiveNetwork) and has_fallible_links(rule):
            reliabilities, sink = rule.link_reliabilities(), rule.n + 1
            onward: dict[int, list[str | int]] = {sink: []}  # what carries a signal on from a node
            for i in reversed(range(sink)):
                routes = []
                for j in range(i + 1, min(i + rule.k, sink) + 1):
                    after = last_component[number if j == sink else parts[j - 1]]
                    link = _Link(after, (number, i, j), reliabilities[i, j])
                    links_after[after].append(link)
                    routes.append(add(1 + len(onward[j]), [link, *onward[j]]))
                onward[i] = [nodes[i - 1], add(1, routes)]
        else:
            result.append((rule, tuple(nodes)))
        renumbered[number] = len(result) - 1
    return result, links_after
