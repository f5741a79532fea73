"""The nodes and links of a consecutive-k-n network."""

import math
from collections.abc import Callable, Iterable

from relbook.display import svg
from relbook.display.drawings import layout
from relbook.display.drawings.layout import Layout
from relbook.display.svg import Attribute

Link = tuple[int, int]
_PITCH = 42
_COLUMNS = 12


def network_layout(nodes: range, k: int, *, above: float = 0, below: float = 0) -> Layout:
    """The nodes in rows, with room for links of up to k steps and for labels beyond those."""
    rises = [layout.link_rise(distance) for distance in range(1, k + 1)]
    return layout.rows(
        nodes,
        columns=_COLUMNS,
        pitch=_PITCH,
        above=above + max(0, -min(rises) - 16),
        below=below + max(0, max(rises) - 16),
        wiring="none",
    )


def draw_links(
    plan: Layout, links: Iterable[Link], style: Callable[[int, int], dict[str, Attribute]]
) -> str:
    """Arrows for the links. One that spans rows leaves at the right and comes in at the left."""
    left = min(x for x, _ in plan.centres.values())
    right = max(x for x, _ in plan.centres.values())
    arrows: dict[tuple[tuple[str, Attribute], ...], list[tuple[str, str]]] = {}
    for i, j in links:
        (x1, y1), (x2, y2) = plan.centres[i], plan.centres[j]
        span, rise = (j - i) * _PITCH, layout.link_rise(j - i)
        alike = arrows.setdefault(tuple(style(i, j).items()), [])
        alike.append(layout.link((x1, y1), (x1 + span, y1), rise))
        if y1 != y2:
            alike.append(layout.link((x2 - span, y2), (x2, y2), rise))
    paths = ""
    for attributes, alike in arrows.items():
        pen = {"stroke": svg.INK, **dict(attributes)}
        shafts, heads = map("".join, zip(*alike, strict=True))
        # A head is solid even on a dotted link, or its direction could not be seen.
        solid = svg.element("path", d=heads, fill=pen["stroke"], stroke_dasharray="none")
        paths += svg.group([svg.element("path", d=shafts), solid], None, **pen)
    # An inner <svg> cuts off what leaves a row, and needs no id as a clip path would.
    x, width = math.floor(left - 0.6 * _PITCH), math.ceil(right - left + 1.2 * _PITCH)
    height = math.ceil(plan.height)
    view = f"{x} 0 {width} {height}"
    return svg.element("svg", paths, x=x, width=width, height=height, viewBox=view, fill="none")


def terminal(plan: Layout, node: int) -> str:
    """The source or the target, which is square because it never fails."""
    x, y = plan.centres[node]
    side = 2 * layout.RADIUS - 2
    box = svg.rect(x - side / 2, y - side / 2, side, side, rx=4, **svg.tinted(svg.INK, 0.08))
    return box + svg.text(x, y, node, size=svg.SMALL if node > 99 else None)
