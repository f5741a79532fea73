"""The network with its window, and the distribution over the window's states."""

from collections.abc import Sequence

from relbook.display import svg
from relbook.display.drawings.layout import Look
from relbook.display.drawings.network import draw_links, network_layout, terminal
from relbook.display.notation import fitted, named
from relbook.display.stepper.frames import secret
from relbook.display.stepper.views.pictures.pieces import read_box, result_box
from relbook.inputs.scalars import Number
from relbook.papers.network import Step
from relbook.systems.network import ConsecutiveNetwork

_TOP, _ROW, _BIT, _BAR, _GAP = 50, 22, 24, 60, 64


def bits(state: int, k: int) -> str:
    """A state as one digit for each node in the window."""
    return f"{state:0{k}b}"


def network_picture(system: ConsecutiveNetwork, t: int, reading: bool) -> str:
    """The extended network, with the window ending at node t and the links into that node."""
    n, k = system.n, system.k
    plan = network_layout(range(1 - k, n + 2), k)
    looks: dict[int, Look] = {i: "open" if i > 0 else "absent" for i in range(1 - k, n + 1) if i}
    names = {i: f"−{-i}" for i in range(1 - k, 0)}

    def style(i: int, j: int) -> dict[str, svg.Attribute]:
        if reading and j == t:
            return {"stroke": svg.BLUE, "stroke_width": 2.5}
        return {"opacity": svg.FAINT}

    window = range(t - k + 1, t + 1)
    parts = [
        plan.band(window),
        draw_links(plan, sorted(system.link_reliabilities()), style),
        plan.components(looks, names),
        terminal(plan, 0),
        terminal(plan, n + 1),
    ]
    label = f"The network, with the window on nodes {window[0]} to {t}"
    return svg.panels(svg.picture(plan.width, plan.height, parts, label))


class StateBars:
    """The distribution before a step and after it: a row of digits and a bar for each state."""

    def __init__(self, k: int) -> None:
        self.k = k
        self.side = k * _BIT + _BAR + 70
        self.right = self.side + _GAP

    def alone(self, t: int, masses: Sequence[Number], summing: bool = False) -> str:
        left = self.right / 2
        odd = range(1, len(masses), 2) if summing else ()
        boxes = [result_box(*self._box(left, s)) for s in odd]
        return self._picture([*boxes, self._column(left, t, masses)], t)

    def step(self, step: Step, sources: Sequence[int], target: int) -> str:
        size, to_one, to_zero = 2**self.k, "", ""
        for s in range(size):
            if step.before[s]:
                to_one += self._wire(s, 2 * s % size + 1) if step.reach[s] else ""
                to_zero += self._wire(s, 2 * s % size) if step.reach[s] < 1 else ""
        followed = "".join(self._wire(s, target) for s in sources if step.reach[s])
        parts = [
            svg.line(self.side - 14, 13, self.side + 4, 13),
            svg.text(self.side + 8, 13, "gains 1", size=svg.SMALL, anchor="start"),
            svg.line(self.side - 14, 28, self.side + 4, 28, stroke_dasharray="2 3"),
            svg.text(self.side + 8, 28, "gains 0", size=svg.SMALL, anchor="start"),
            svg.path(to_zero, opacity=0.45, stroke_dasharray="2 3"),
            svg.path(to_one, opacity=0.45),
            svg.path(followed, svg.GREEN, stroke_width=2.5),
            *(read_box(*self._box(0, s), mark) for mark, s in enumerate(sources, start=1)),
            result_box(*self._box(self.right, target)),
            self._column(0, step.t - 1, step.before),
            # Its twin that ends in 0 holds the rest of the same probability, so it is hidden too.
            self._column(self.right, step.t, step.after, hidden=(target - 1, target)),
        ]
        return self._picture(parts, step.t)

    def _picture(self, parts: Sequence[str], t: int) -> str:
        label = f"The probability of each of the {2**self.k} states after node {t}"
        width, height = self.right + self.side, self._y(2**self.k) - 6
        return svg.panels(svg.picture(width, height, parts, label))

    def _y(self, state: int) -> float:
        return _TOP + state * _ROW

    def _box(self, left: float, state: int) -> tuple[float, float, float, float]:
        return left + 2, self._y(state) - _ROW / 2, self.side - 4, _ROW

    def _wire(self, source: int, target: int) -> str:
        middle, start, end = self.side + _GAP / 2, self._y(source), self._y(target)
        return svg.trace(
            "M", self.side - 2, start, "C", middle, start, middle, end, self.right + 2, end
        )

    def _column(
        self, left: float, t: int, masses: Sequence[Number], hidden: Sequence[int] = ()
    ) -> str:
        places = [left + 6 + (digit + 0.5) * _BIT for digit in range(self.k)]
        nodes = [str(i).replace("-", "−") for i in range(t - self.k + 1, t + 1)]
        bar_left = left + self.k * _BIT + 10
        discs, digits, bars, values = [], [], [], []
        for s, mass in enumerate(masses):
            y = self._y(s)
            for x, digit in zip(places, bits(s, self.k), strict=True):
                digits.append(svg.text(x, y, digit, size=svg.SMALL))
                discs += [svg.circle(x, y, 7.5)] if digit == "1" else []
            bar = svg.rect(bar_left, y - 5, max(1, (_BAR - 6) * float(mass)), 10) if mass else ""
            value = fitted(mass)
            if s in hidden:
                bar, value = secret(bar, ""), secret(value)
            bars.append(bar)
            values.append(svg.text(bar_left + _BAR, y, value, size=svg.SMALL))
        heads = [svg.text(x, 28, i, size=svg.SMALL) for x, i in zip(places, nodes, strict=True)]
        return (
            svg.text(
                left + 8, 13, "node" if self.k == 1 else "nodes", size=svg.SMALL, anchor="start"
            )
            + svg.group(heads, font_weight=700)
            + svg.text(bar_left + _BAR, 26, named("π", t), size=15, anchor="start")
            + svg.group(discs, None, **svg.tinted(svg.BLUE, 0.25))
            + "".join(digits)
            + svg.group(bars, fill=svg.PURPLE)
            + svg.group(values, text_anchor="start")
        )
