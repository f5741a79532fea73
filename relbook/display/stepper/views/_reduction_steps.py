"""A block diagram reduced as by hand: block after block, with a pivot where a part is shared."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

from relbook.display.drawings.blocks import Assembly, Part, places, replaced, shared, walk
from relbook.inputs.scalars import Number
from relbook.systems.threshold import KOutOfN

_MOST_STEPS = 300

Member = Part | Assembly


class Scene(NamedTuple):
    """What is left of the diagram, the block in hand, and what the open pivots have assumed."""

    diagram: Member
    block: Assembly
    assumed: Mapping[Part, bool]


class Combination(NamedTuple):
    """A block of independent parts becomes one part."""

    scene: Scene
    result: Part


class Pivot(NamedTuple):
    """A block cannot be combined, and splits into two cases."""

    scene: Scene
    part: Part


class Case(NamedTuple):
    """What remains of a block if the pivot works, or if it has failed. A bool is a certainty."""

    scene: Scene
    part: Part
    works: bool
    remainder: Member | bool


class Sum(NamedTuple):
    """The two cases of a pivot are added, and the block becomes one part."""

    scene: Scene
    part: Part
    if_works: Number
    if_fails: Number
    result: Part


Step = Combination | Pivot | Case | Sum


class Reduction:
    """The steps, and the reliability of each part, those that stand for blocks included."""

    def __init__(self, diagram: Member, p: Mapping[Part, Number]) -> None:
        self.p = dict(p)
        self._number = type(next(iter(p.values())))  # float or Fraction
        self.steps: list[Step] = []
        self.certain: dict[Any, bool] = {}  # parts that only hold a place in a block's rule
        taken = {part.name for part in p}
        self._names = (f"block {i}" for i in count(1) if f"block {i}" not in taken)
        self.reliability = self._reduce(diagram, {})

    def _reduce(self, diagram: Member | bool, assumed: Mapping[Part, bool]) -> Number:
        if isinstance(diagram, bool):
            return self._number(diagram)
        while isinstance(diagram, Assembly):
            scene = Scene(diagram, _first_module(diagram), assumed)
            result = self._pivot(scene) if shared(scene.block) else self._combine(scene)
            diagram = replaced(diagram, {scene.block: result})
        return self.p[diagram]

    def _note(self, step: Step) -> None:
        self.steps.append(step)
        if len(self.steps) > _MOST_STEPS:
            raise ValueError(
                f"this diagram is too large to draw: its pivots need more than {_MOST_STEPS} "
                "steps, which is the limit. Step through one of its blocks; reliability(p) goes "
                "much further"
            )

    def _new_part(self, reliability: Number) -> Part:
        part = Part(next(self._names))
        self.p[part] = reliability
        return part

    def _combine(self, scene: Scene) -> Part:
        block = scene.block
        result = self._new_part(block.rule.reliability([self.p[part] for part in places(block)]))
        self._note(Combination(scene, result))
        return result

    def _pivot(self, scene: Scene) -> Part:
        _refuse_repeated_links(scene.block)
        part = min(shared(scene.block), key=lambda part: self._work_left(scene.block, part))
        self._note(Pivot(scene, part))
        cases = []
        for works in (True, False):
            remainder = self._given(scene.block, part, works)
            assumed = {**scene.assumed, part: works}
            self._note(Case(Scene(scene.block, scene.block, assumed), part, works, remainder))
            cases.append(self._reduce(remainder, assumed))
        if_works, if_fails = cases
        result = self._new_part(self.p[part] * if_works + (1 - self.p[part]) * if_fails)
        self._note(Sum(scene, part, if_works, if_fails, result))
        return result

    def _work_left(self, block: Assembly, part: Part) -> tuple[int, list[int]]:
        """The best pivot stands in the most places, and then leaves a case with little shared."""
        cases = (self._given(block, part, works) for works in (True, False))
        still_shared = [0 if isinstance(case, bool) else len(shared(case)) for case in cases]
        return -places(block)[part], sorted(still_shared)

    def _given(self, member: Member, part: Part, works: bool) -> Member | bool:
        """A member without the part whose state is known, and without what then cannot matter."""
        if member is part:
            return works
        if isinstance(member, Part) or part not in places(member):
            return member
        members = [self._given(inner, part, works) for inner in member.members]
        if member.needed is not None:
            return self._at_least(member.needed, members)
        placed = tuple(map(self._in_its_place, member.members, members))
        states = [self.certain[inner] for inner in placed if inner in self.certain]
        if len(states) == len(placed) and not member.rule._link_count():
            return member.rule.works(states)
        return Assembly(member.rule, placed)

    def _in_its_place(self, before: Member, after: Member | bool) -> Member:
        if not isinstance(after, bool):
            return after
        holder = Part(before.name if isinstance(before, Part) else "block")
        self.p[holder], self.certain[holder] = self._number(after), after
        return holder

    def _at_least(self, k: int, members: Sequence[Member | bool]) -> Member | bool:
        k -= sum(member is True for member in members)
        left = tuple(member for member in members if not isinstance(member, bool))
        if not 0 < k <= len(left):
            return k <= 0
        if len(left) == 1:
            return left[0]
        block, in_series = Assembly(KOutOfN(k=k, n=len(left), kind="G"), left), k == len(left)
        absorbing = [part for part in shared(block) if part in left]
        if absorbing and (in_series or k == 1):
            # Its neighbours matter only while it works (in series) or has failed (in parallel).
            part = absorbing[0]
            others = [self._given(member, part, in_series) for member in left]
            others[left.index(part)] = part
            return self._at_least(k, others)
        return block


def _first_module(diagram: Assembly) -> Assembly:
    """An innermost block whose parts occur nowhere else, except in exact copies of it."""
    everywhere = places(diagram)
    blocks = Counter(member for member in walk(diagram) if isinstance(member, Assembly))
    return next(
        block
        for block, copies in blocks.items()
        if all(everywhere[part] == copies * inside for part, inside in places(block).items())
    )


def _refuse_repeated_links(block: Assembly) -> None:
    """Copies of one network share their links, and a pivot on parts cannot separate them."""
    rules = (member.rule for member in walk(block) if isinstance(member, Assembly))
    networks = [rule for rule in rules if rule._link_count()]
    if len(set(networks)) < len(networks):
        raise ValueError(
            "this view cannot pivot in a block that holds the same network of fallible links "
            "twice; call reliability(p) for the answer"
        )
