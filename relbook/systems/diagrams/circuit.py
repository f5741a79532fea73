"""A diagram's blocks as a circuit: its modules, and decision diagrams where parts are shared."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from relbook.engine import limits
from relbook.engine.bdd import harmful_component
from relbook.engine.chain import Chain, ChainSize, Convert, Imbeddable
from relbook.engine.chains.composing import Gate, compose
from relbook.engine.chains.window import LinksAsComponents
from relbook.engine.modules import Group, ModuleTree
from relbook.engine.probabilities import Array
from relbook.inputs.scalars import Number
from relbook.inputs.wording import listed
from relbook.systems.base import System


class _Link(NamedTuple):
    """A fallible link of a network in the diagram. It is read just after the node at its end."""

    after: int
    block: int
    minus_start: int
    end: int
    reliability: Number


@dataclass(frozen=True)
class Joined(Imbeddable):
    """Some blocks as one system, whose chain is their binary decision diagram."""

    n: int
    gates: tuple[Gate, ...]
    names: Sequence[str] = field(compare=False)

    def _chain(self, convert: Convert | None = None) -> Chain:
        return self._composed

    @cached_property
    def _composed(self) -> Chain:
        uses = Counter(source for _, inputs in self.gates for source in inputs)
        instead = "estimate with simulate()"
        if shared := [name for source, name in enumerate(self.names) if uses[source] > 1]:
            instead = (
                f"each shared part ({listed(shared)}) must be remembered from its first mention to "
                f"its last, so mention parts that belong together next to each other, or {instead}"
            )
        search = limits.Search("this diagram has too many states: finding them", instead)
        return compose(self.names, self.gates, search)


class Circuit(System):
    """The part of `Diagram` that evaluates it.

    Sources are numbered: the components, then the blocks, and then the links of any networks.
    """

    names: Any
    _blocks: Any

    @cached_property
    def _gates(self) -> dict[int, tuple[Any, tuple[int, ...]]]:
        """Each block's rule and inputs."""
        source = dict(zip(chain(self.names, range(len(self._blocks))), count())).__getitem__
        numbered = enumerate(self._blocks, start=self.n)
        return {block: (rule, tuple(map(source, parts))) for block, (rule, parts) in numbered}

    @cached_property
    def _only_module(self) -> Any:
        """If the diagram is one module of components, that module answers for it."""
        first, *others = self._tree.groups
        return None if others or first.system.n != self.n else first.system

    @cached_property
    def _whole(self) -> Any:
        """All the blocks as one system, which minimal sets and counts of states need."""
        return self._only_module or self._joined(list(self._gates))[0]

    def _form(self) -> Any:
        return self._only_module._form() if self._only_module else self._tree

    def _chain(self, convert: Convert | None = None) -> Chain:
        return self._whole._chain(convert)

    def _size(self) -> ChainSize:
        return self._whole._size()

    def _structure_function(self, states: Array) -> Array:
        return self._outputs(states)[-1]

    def _trial(self, states: Array, random: "np.random.Generator") -> Array:
        if isinstance(self._only_module, System):
            return self._only_module._trial(states, random)
        return self._outputs(states, random)[-1]

    def _trial_time(self, runs: int) -> int:
        return sum(rule._trial_time(runs) + limits.STEP for rule, _ in self._blocks)

    def _own_numbers(self) -> Iterable[Number]:
        return [link for rule, _ in self._blocks for link in rule._own_numbers()]

    def _link_count(self) -> int:
        return sum(rule._link_count() for rule, _ in self._blocks)

    @cached_property
    def _harmful(self) -> str | None:
        """Only a custom rule can make one, and even then the rest of the diagram may undo it."""
        if not any(rule._harmful for rule, _ in self._blocks):
            return None
        joined = self._joined(list(self._gates))[0]
        harmful = harmful_component(joined._chain())
        return repr(joined.names[harmful - 1]) if harmful else None

    @cached_property
    def _tree(self) -> ModuleTree:
        """The modules, grouped by their rule and by their height above the components."""
        modules = dict(self._gates)
        for blocks in self._blocks_that_share():
            for block in blocks[:-1]:
                del modules[block]
            modules[blocks[-1]] = self._joined(blocks)
        sources = self.n + len(self._gates) + len(self._links)
        height, beneath = [0] * sources, [1] * sources
        alike = defaultdict(list)
        for block, (system, inputs) in modules.items():
            height[block] = 1 + max(map(height.__getitem__, inputs))
            beneath[block] = sum(map(beneath.__getitem__, inputs))
            alike[height[block], system].append((block, *inputs))
        groups = []
        for (_, system), rows in sorted(alike.items(), key=lambda item: item[0][0]):
            table = np.array(rows)
            groups.append(Group(system, table[:, 1:], table[:, 0], beneath[rows[0][0]]))
        return ModuleTree(groups, sources, [link.reliability for link in self._links])

    def _outputs(self, states: Array, random: "np.random.Generator | None" = None) -> Array:
        """Whether each block works (blocks, rows), by its definition. Any links are drawn."""
        works = np.vstack([states.T, np.empty((len(self._gates), len(states)), bool)])
        if random is not None:
            links = np.array([float(link.reliability) for link in self._links])
            works = np.vstack([works, random.random((len(links), len(states))) < links[:, None]])
        for block in self._gates:
            system, inputs = self._with_links(block)
            works[block] = system._structure_function(works[list(inputs)].T)
        return works[self.n : self.n + len(self._gates)]

    def _blocks_that_share(self) -> Iterable[list[int]]:
        """Each smallest module that holds a shared part, as its blocks, with its top block last.

        The owner of a source is the lowest block through which every route from the top reaches it:
        its immediate dominator. Where a source has two users, the blocks from each of them up to
        its owner are not modules, because a part of theirs is used outside them.
        """
        owner: dict[int, int] = {}
        not_modules, sharing = set(), set()
        for block, (_, inputs) in reversed(self._gates.items()):
            for source in inputs:
                one = block
                if source in owner:
                    other = owner[source]
                    while one != other:  # a block's number is below those of its users
                        lower, other = sorted((one, other))
                        not_modules.add(lower)
                        one = owner[lower]
                    sharing.add(one)
                owner[source] = one
        members = defaultdict(list)
        top: dict[int, int] = {}
        for block in sorted(not_modules | sharing, reverse=True):
            top[block] = top[owner[block]] if block in not_modules else block
            members[top[block]].append(block)
        return (blocks[::-1] for blocks in members.values())

    def _joined(self, blocks: list[int]) -> tuple[Joined, tuple[int, ...]]:
        """Those blocks as one system, and the sources that it reads, in order of first mention."""
        gates = [self._with_links(block) for block in blocks]
        read = {source for _, inputs in gates for source in inputs}.difference(blocks)
        last = self._last_component + [link.after for link in self._links]
        variables = sorted(read, key=lambda source: (last[source], source))
        number = dict(zip(variables + blocks, count())).__getitem__
        renumbered = tuple((system, tuple(map(number, inputs))) for system, inputs in gates)
        names = [self.names[x] if x < self.n else "a block or link" for x in variables]
        return Joined(len(variables), renumbered, names), tuple(variables)

    def _with_links(self, block: int) -> tuple[Any, tuple[int, ...]]:
        """A block, with the links of a network among its inputs."""
        rule, nodes = self._gates[block]
        if not rule._link_count():
            return rule, nodes
        inputs = []
        for j, node in enumerate((*nodes, 0), start=1):
            # A link from before the source cannot deliver, so any source may stand in for it.
            for distance in range(1, rule.k + 1):
                inputs.append(self._link_sources.get((block, distance - j, j), nodes[0]))
            inputs.append(node)
        return LinksAsComponents(len(inputs) - 1, rule.k), tuple(inputs[:-1])  # the sink is perfect

    @cached_property
    def _last_component(self) -> list[int]:
        """For each component and block."""
        last = list(range(self.n))
        for _, inputs in self._gates.values():
            last.append(max(last[source] for source in inputs))
        return last

    @cached_property
    def _links(self) -> list[_Link]:
        """In the order in which they are read and drawn, on which a seed's result depends."""
        links = []
        for block, (rule, nodes) in self._gates.items():
            if rule._link_count():
                after = [self._last_component[end] for end in (*nodes, block)]
                for (i, j), reliability in rule.link_reliabilities().items():
                    links.append(_Link(after[j - 1], block, -i, j, reliability))
        return sorted(links)

    @cached_property
    def _link_sources(self) -> dict[tuple[int, ...], int]:
        """By block, minus_start and end."""
        numbered = enumerate(self._links, start=self.n + len(self._gates))
        return {link[1:4]: source for source, link in numbered}
