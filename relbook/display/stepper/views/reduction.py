"""A block diagram reduced block by block, with a pivot wherever a part is shared."""

from collections.abc import Iterator, Mapping, Sequence
from math import comb
from typing import Any, NamedTuple

import numpy as np

from relbook.display import names, svg
from relbook.display.drawings import blocks
from relbook.display.drawings.block_layout import Outline, Painter, Shape, family
from relbook.display.drawings.blocks import Assembly, Part
from relbook.display.drawings.layout import Look
from relbook.display.names import listed_names
from relbook.display.notation import marked, number, product
from relbook.display.stepper.frames import Extent, Frame, View, revealed, secret
from relbook.display.stepper.views._reduction_steps import (
    Case,
    Combination,
    Member,
    Pivot,
    Reduction,
    Scene,
    Sum,
)
from relbook.inputs.scalars import Number
from relbook.systems.diagrams.diagram import Diagram

_MOST_BOXES = 60
_HEAD = 22
_PIVOT_RULE = f"R = p_i * {marked('R(1_i)', 1)} + q_i * {marked('R(0_i)', 2)}"
_IN_HAND = {"stroke_width": 2.5, "data_focus": "", **svg.tinted(svg.PURPLE, 0.08)}
_DONE = {"fill": "none", "stroke": svg.INK, "stroke_dasharray": svg.DASHED, "opacity": 0.55}
_ANSWER = {"fill": "none", "stroke": svg.GREEN, "stroke_width": 3}


class _Draft(NamedTuple):
    """A frame whose picture waits until the size of the largest is known."""

    shape: Shape
    assumed: Mapping[Part, bool]
    recurrence: Sequence[str]
    sentence: str
    value: Any = None
    question: str = ""


def _frames(system: Diagram, p: Sequence[Number], q: Sequence[Number]) -> Iterator[Frame]:
    tree, parts = blocks.tree(system)
    whole = _without_single_blocks(tree)
    reduction = Reduction(whole, dict(zip(parts, p, strict=True)))
    drafts = [_opening(reduction, whole)]
    drafts += [_WRITERS[type(step)](reduction, step) for step in reduction.steps]
    drafts.append(_ending(reduction, whole, system.unreliability(q=q)))

    width = max(300, *(draft.shape.width for draft in drafts))
    head = _HEAD if any(draft.assumed for draft in drafts) else 0
    height = max(draft.shape.height for draft in drafts)
    for shape, assumed, *words in drafts:
        corner = (width - shape.width) / 2, head + (height - shape.height) / 2
        markup = [_assumptions(assumed, width), svg.group([shape.markup], corner)]
        label = "The block diagram, with the reliability of each part"
        yield Frame(svg.panels(svg.picture(width, head + height, markup, label)), *words)


def _without_single_blocks(member: Member) -> Member:
    """A series or parallel block of one member is just that member."""
    if isinstance(member, Part):
        return member
    members = tuple(map(_without_single_blocks, member.members))
    return members[0] if member.needed and len(members) == 1 else Assembly(member.rule, members)


def _assumptions(assumed: Mapping[Part, bool], width: float) -> str:
    if not assumed:
        return ""
    room = max(40, (width - 50) / len(assumed) - 50)
    cases = (
        f"{names.isolated(names.wrapped(part.name, room, 1)[0])} {'works' if works else 'fails'}"
        for part, works in assumed.items()
    )
    return svg.text(width / 2, 9, f"Case: {', '.join(cases)}", size=12, bold=True)


def _shape(
    reduction: Reduction,
    diagram: Member,
    outlines: Mapping[Member, Outline],
    known: Mapping[Part, bool] = {},
    shaded: Sequence[Part] = (),
) -> Shape:
    known = {**reduction.certain, **known}
    looks: dict[Part, Look] = {part: "working" if x else "failed" for part, x in known.items()}
    p = reduction.p | {part: int(works) for part, works in known.items()}
    notes = {part: number(p[part]) for part in blocks.places(diagram)}
    painter = Painter(looks, blocks.shared(diagram), shaded, notes=notes, outlines=outlines)
    return painter.whole(diagram)


def _in_hand(reduction: Reduction, scene: Scene, label: str, *shaded: Part) -> Shape:
    return _shape(reduction, scene.diagram, {scene.block: _outline(label, _IN_HAND)}, shaded=shaded)


def _outline(label: str, style: Mapping[str, Any]) -> Outline:
    return Outline(label, svg.text_width(revealed(label), 12), style)


def _opening(reduction: Reduction, whole: Member) -> _Draft:
    sentence = (
        "Each box shows the reliability of its part. A block of independent parts can be replaced "
        "by one box with the block's reliability, until one box is left."
    )
    rules = ['"Series:" R = p_1 p_2 ... p_n', '"Parallel:" R = 1 - q_1 q_2 ... q_n']
    if blocks.shared(whole):
        sentence += " A double border marks a shared part: one component in several places."
        rules.append(f'"Shared part" i: {_PIVOT_RULE}')
    return _Draft(_shape(reduction, whole, {}), {}, rules, sentence)


def _combination(reduction: Reduction, step: Combination) -> _Draft:
    block, name, value = step.scene.block, step.result.name, reduction.p[step.result]
    members = list(blocks.places(block))
    rule, working, relation = _formula(block, [reduction.p[part] for part in members])
    answer = secret(number(value))
    sentence = (
        f"{listed_names([part.name for part in members])} {relation}. They are independent, so "
        f"they become one box: {name}."
    )
    if sum(member == block for member in blocks.walk(step.scene.diagram)) > 1:
        sentence += " It stands in several places, so it is a shared part."
    return _Draft(
        _in_hand(reduction, step.scene, f"{name}: {answer}"),
        step.scene.assumed,
        [rule, f'R("{name}") = {working}{answer}'],
        sentence,
        value,
        f"What is the reliability of {name}?",
    )


def _formula(block: Assembly, p: Sequence[Number]) -> tuple[str, str, str]:
    """The block's rule in symbols, in numbers as far as the last equals sign, and in words."""
    k, n = block.needed, len(p)
    places = range(1, n + 1)
    if k is None:
        name = family(block.rule)
        return (
            f'R = "the reliability of the {name}"',
            "",
            f"{'form' if n > 1 else 'forms'} a {name}",
        )
    if k == n:
        symbols = product([f"p_{i}" for i in places], " ")
        return f"R = {symbols}", f"{product([number(x) for x in p])} = ", "are in series"
    if k == 1:
        symbols = product([f"q_{i}" for i in places], " ")
        numbers = product([number(1 - x) for x in p])
        return f"R = 1 - {symbols}", f"1 - {numbers} = ", "are in parallel"
    counts = range(k, n + 1)
    rule = product([f'P("exactly {j} work")' for j in counts], " + ")
    if len(set(p)) == 1:
        terms = [_binomial_term(n, j, p[0]) for j in counts]
    else:
        exactly = np.ones(1, object)
        for reliability in p:
            exactly = np.convolve(exactly, np.array([1 - reliability, reliability], object))
        terms = [number(x) for x in exactly[k:]]
    return f"R = {rule}", f"{product(terms, ' + ')} = ", f"form a {k}-out-of-{n} group"


def _binomial_term(n: int, j: int, p: Number) -> str:
    factors = [str(comb(n, j))] if j < n else []
    for base, power in ((number(p), j), (number(1 - p), n - j)):
        if power > 1:
            factors.append(f"({base})^{power}" if set(base) & set("/×") else f"{base}^{power}")
        elif power:
            factors.append(base)
    return " * ".join(factors)


def _pivot(reduction: Reduction, step: Pivot) -> _Draft:
    name = listed_names([step.part.name])
    return _Draft(
        _in_hand(reduction, step.scene, "needs a pivot", step.part),
        step.scene.assumed,
        [_PIVOT_RULE, f'"The pivot" i "is" {name}.'],
        f"The part {name} is shared, so the members of this block are not independent. Pivotal "
        f"decomposition takes two cases: {name} works, or it has failed.",
    )


def _case(reduction: Reduction, step: Case) -> _Draft:
    name, remainder = listed_names([step.part.name]), step.remainder
    symbol = marked("R(1_i)", 1) if step.works else marked("R(0_i)", 2)
    suppose = f"Suppose that {name} {'works' if step.works else 'has failed'}, in all its places."
    shape = _shape(reduction, step.scene.diagram, {}, {step.part: step.works})
    if isinstance(remainder, Assembly):
        sentence = f"{suppose} Remove it, and whatever can then make no difference."
        working = f'{symbol} = "the reliability of what is left"'
        return _Draft(shape, step.scene.assumed, [_PIVOT_RULE, working], sentence)
    if isinstance(remainder, Part):
        value, outcome = (
            reduction.p[remainder],
            f"depends on {listed_names([remainder.name])} alone",
        )
    else:
        value, outcome = int(remainder), f"is certain to {'work' if remainder else 'fail'}"
    return _Draft(
        shape,
        step.scene.assumed,
        [_PIVOT_RULE, f"{symbol} = {secret(number(value))}"],
        f"{suppose} Then this block {outcome}.",
        value,
        f"What is this block's reliability if {name} {'works' if step.works else 'has failed'}?",
    )


def _sum(reduction: Reduction, step: Sum) -> _Draft:
    name, p, value = step.result.name, reduction.p[step.part], reduction.p[step.result]
    if_works, if_fails = marked(number(step.if_works), 1), marked(number(step.if_fails), 2)
    answer = secret(number(value))
    working = f'R("{name}") = {number(p)} * {if_works} + {number(1 - p)} * {if_fails} = {answer}'
    return _Draft(
        _in_hand(reduction, step.scene, f"{name}: {answer}", step.part),
        step.scene.assumed,
        [_PIVOT_RULE, working],
        f"Both cases of {listed_names([step.part.name])} are known. Each is multiplied by its "
        f"probability, and their sum is the reliability of {name}.",
        value,
        f"What is the reliability of {name}?",
    )


def _ending(reduction: Reduction, whole: Member, unreliability: Number) -> _Draft:
    """The first diagram again, with the result of each block that was reduced in it."""
    originals: dict[Part, Member] = {}
    outlines = {}
    for step in reduction.steps:
        if isinstance(step, Combination | Sum) and not step.scene.assumed:
            originals[step.result] = block = blocks.replaced(step.scene.block, originals)
            label = f"{step.result.name}: {number(reduction.p[step.result])}"
            outlines[block] = _outline(label, _DONE)
    result = number(reduction.reliability)
    outlines[whole] = _outline(f"system: {result}", _ANSWER)
    return _Draft(
        _shape(reduction, whole, outlines),
        {},
        [f"R = {result}", f"Q = 1 - R = {number(unreliability)}"],
        f"One box is left, and it stands for the whole system: $R = {result}$.",
        reduction.reliability,
    )


_WRITERS: dict[type, Any] = {Combination: _combination, Pivot: _pivot, Case: _case, Sum: _sum}


def _sizes(system: Diagram) -> Iterator[Extent]:
    yield Extent("the number of components", system.n, _MOST_BOXES)
    yield Extent("the number of boxes", blocks.places(blocks.tree(system)[0]).total(), _MOST_BOXES)


VIEW = View("Reducing the diagram, block by block", _frames, _sizes)
