"""A diagram as its pictures see it: a tree of blocks, with a part at each leaf."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from relbook.systems.base import System
from relbook.systems.diagrams.diagram import Diagram
from relbook.systems.threshold import KOutOfN

MOST_BOXES = 500
MOST_LEVELS = 40


@dataclass(frozen=True, eq=False)
class Part:
    """One component. A shared component is the same object in each of its places."""

    name: str


@dataclass(frozen=True)
class Assembly:
    """A block as it is drawn: its rule, a plain system, and what stands for each component."""

    rule: System
    members: tuple["Part | Assembly", ...]

    @property
    def needed(self) -> int | None:
        """How many members must work, or None if the rule is not a plain count."""
        return self.rule._needed if isinstance(self.rule, KOutOfN) else None


def tree(diagram: Diagram) -> tuple[Assembly, list[Part]]:
    """The diagram's outer block, and its parts in the order of its names."""
    parts = {name: Part(name) for name in diagram.names[: MOST_BOXES + 1]}
    boxes = 0

    def convert(member: Any, level: int) -> Any:
        nonlocal boxes
        if isinstance(member, str):
            boxes += 1
            if boxes > MOST_BOXES:
                raise _too_large(f"has more than {MOST_BOXES} boxes")
            return parts[member]
        if level > MOST_LEVELS:
            raise _too_large(f"is nested more than {MOST_LEVELS} blocks deep")
        return Assembly(member._rule, tuple(convert(inner, level + 1) for inner in member._parts))

    return convert(diagram, 1), list(parts.values())


def _too_large(reason: str) -> ValueError:
    return ValueError(
        f"this diagram is too large to draw: it {reason}, which is the limit. Draw one of its "
        "blocks, or call system.explain(state) for the verdict"
    )


def walk(member: Part | Assembly) -> Iterator[Part | Assembly]:
    """Everything in a block, at each of its places, with members before the block they are in."""
    if isinstance(member, Assembly):
        for inner in member.members:
            yield from walk(inner)
    yield member


def places(member: Part | Assembly) -> Counter[Part]:
    """In how many places each part stands."""
    return Counter(inner for inner in walk(member) if isinstance(inner, Part))


def shared(member: Part | Assembly) -> list[Part]:
    """The parts that stand in more than one place."""
    return [part for part, count in places(member).items() if count > 1]


def replaced(member: Part | Assembly, changes: Mapping[Any, Part | Assembly]) -> Part | Assembly:
    """A copy in which some parts or blocks are exchanged for others."""
    if member in changes or isinstance(member, Part):
        return changes.get(member, member)
    return Assembly(member.rule, tuple(replaced(inner, changes) for inner in member.members))
