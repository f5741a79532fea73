"""A block diagram drawn in a given state, and its key."""

import dataclasses
from collections.abc import Sequence

from relbook.display.drawings import blocks
from relbook.display.drawings.block_layout import Painter, family, is_framed
from relbook.display.drawings.blocks import Assembly, Part
from relbook.display.drawings.layout import Layout, Look
from relbook.display.names import listed_names
from relbook.systems.base import System
from relbook.systems.diagrams.diagram import Diagram, assembled
from relbook.systems.verdict import Verdict


def diagram_picture(
    diagram: Diagram, up: Sequence[bool], verdict: Verdict | None
) -> tuple[Layout, str, str]:
    """The layout, the markup and the key."""
    whole, parts = blocks.tree(diagram)
    works: dict[Part | Assembly, bool] = dict(zip(parts, up, strict=True))
    every_block = [member for member in blocks.walk(whole) if isinstance(member, Assembly)]
    for block in every_block if verdict else ():
        members_work = [works[member] for member in block.members]
        works[block] = with_perfect_links(block.rule).works(members_work)

    looks: dict[Part, Look] = {part: "working" if works[part] else "failed" for part in parts}
    deciding = set(verdict.components if verdict else ())
    shared = blocks.shared(whole)
    shape = Painter(
        looks,
        shared,
        shaded=[part for part in parts if part.name in deciding],
        failed=[block for block in every_block if not works.get(block, True)],
    ).whole(whole)
    numbers = {part: i for i, part in enumerate(parts, start=1)}
    boxes = tuple((numbers[part], box) for part, box in shape.boxes)

    notes = _structure_notes(every_block, shared)
    if verdict and any(block.rule._link_count() for block in every_block):
        notes.append("The verdict assumes that every link works.")
    if failed := [part.name for part in parts if not works[part]]:
        notes.append(f"A cross marks each failure: {listed_names(failed)}.")
    if deciding:
        notes.append("The shading marks the parts that decide the verdict.")
    return Layout(shape.width, shape.height, {}, {}, boxes=boxes), shape.markup, " ".join(notes)


def _structure_notes(every_block: Sequence[Assembly], shared: Sequence[Part]) -> list[str]:
    notes = []
    wired = [block for block in every_block if not is_framed(block)]
    if voters := [block for block in wired if block.needed not in (1, block.rule.n)]:
        k, n = voters[0].needed, voters[0].rule.n
        notes.append(f"A voter marked {k}/{n} needs at least {k} of its {n} branches to work.")
    framed = (block for block in every_block if block.needed is None)
    for rule in dict.fromkeys(block.rule for block in framed):
        definition = str(rule).partition(": ")[2]
        notes.append(f"A {family(rule)} {definition}.")
    if shared:
        notes.append(
            "A double border marks one component that is drawn in more than one place: "
            f"{listed_names([part.name for part in shared])}."
        )
    return list(dict.fromkeys(notes))


def with_perfect_links(system: System) -> System:
    """The system judged on its components alone: itself, unless it has links that can fail."""
    if not system._link_count():
        return system
    if not isinstance(system, Diagram):
        return dataclasses.replace(system, links=1)  # type: ignore[type-var]
    return assembled([(with_perfect_links(rule), parts) for rule, parts in system._blocks], {})
