import re
from itertools import product
from xml.etree import ElementTree

import pytest

import relbook as rb
from relbook.display import svg
from relbook.display.drawings.draw import MOST_COMPONENTS

LINE = rb.Consecutive(k=2, n=5, kind="F")
SYSTEMS = [
    LINE,
    rb.Consecutive(k=3, n=5, kind="G", circular=True),
    rb.Consecutive(k=1, n=1, kind="F", circular=True),
    rb.KOutOfN(k=2, n=5, kind="F"),
    rb.WeightedKOutOfN(k=5, weights=[2, 6, 4], kind="G"),
    rb.WeightedKOutOfN(k=10**12, weights=[10**12, 1, 3 * 10**12], kind="F"),
    rb.NFK(n=5, f=3, k=2),
    rb.NFK(n=5, f=2, k=3, circular=True),
    rb.ConsecutiveNetwork(k=2, n=4),
    rb.ConsecutiveNetwork(k=4, n=3),
    rb.CustomSystem(n=4, start=0, step=lambda s, i, up: s + i * up, verdict=lambda s: s > 5),
]


def drawn_as_failed(drawing):
    groups = ElementTree.fromstring(drawing.picture).findall(f"g[@fill='{svg.FAILED_FILL}']")
    spots = {(float(c.get("cx")), float(c.get("cy"))) for group in groups for c in group}
    centres = drawing.plan.centres.items()
    return {i for i, (x, y) in centres if (round(x, 1), round(y, 1)) in spots}


@pytest.mark.parametrize("system", SYSTEMS, ids=str)
def test_every_state_is_drawn_with_its_verdict(system):
    for state in product((0, 1), repeat=system.n):
        drawing = rb.draw(system, state)
        assert drawn_as_failed(drawing) == {i for i, up in enumerate(state, 1) if not up}
        words = re.sub(r"<svg.*</svg>", "", drawing._repr_html_())
        assert ("✓ Works." if system.works(state) else "✗ Fails.") in words


def test_without_a_state_there_is_no_verdict():
    drawing = rb.draw(LINE)
    assert drawing.verdict is None
    assert repr(drawing).lower() == f"{LINE}.".lower()


def test_the_failed_run_is_shaded_and_nothing_else():
    drawing = rb.draw(LINE, iter([1, 0, 0, 1, 0]))
    assert drawing.plan.band([2, 3]) in drawing.picture
    assert drawing.picture.count(svg.PURPLE) == 1


@pytest.mark.parametrize(
    "system",
    [
        rb.NFK(n=112, f=6, k=3),
        rb.NFK(n=112, f=6, k=3, circular=True),
        rb.Consecutive(k=2, n=32, kind="F", circular=True),
        rb.ConsecutiveNetwork(k=3, n=112),
        rb.KOutOfN(k=400, n=MOST_COMPONENTS, kind="G"),
    ],
    ids=str,
)
def test_a_large_system_wraps_and_no_two_components_touch(system):
    plan = rb.draw(system).plan
    assert plan.width <= 600
    centres = [complex(*centre) for centre in plan.centres.values()]
    assert all(15 < z.real < plan.width - 15 and 15 < z.imag < plan.height - 15 for z in centres)
    assert min(abs(a - b) for i, a in enumerate(centres) for b in centres[:i]) > 30


def test_every_link_has_a_solid_arrowhead_even_if_it_is_dotted():
    network = rb.ConsecutiveNetwork(k=3, n=5)
    picture = ElementTree.fromstring(rb.draw(network, [1, 0, 0, 1, 1]).picture)
    heads = picture.findall("svg/g/path[@fill][@stroke-dasharray='none']")
    assert sum(path.get("d").count("z") for path in heads) == 6 + 5 + 4


def test_a_network_with_fallible_links_is_judged_on_its_nodes_and_says_so():
    drawing = rb.draw(rb.ConsecutiveNetwork(k=2, n=3, links=[0.9, 0.8]), [0, 1, 0])
    assert drawing.verdict.components == (2,)
    assert "0.9, 0.8" in drawing.caption()
    assert "assumes that every link works" in drawing.caption()


@pytest.mark.parametrize(
    ("system", "state", "shaded", "words"),
    [
        (LINE, "10010", (2, 3), "longest failed run, which is long enough to make the system fail"),
        (LINE, "10111", (2,), "longest failed run, which is too short to make the system fail"),
        (SYSTEMS[1], "10001", (5, 1), "working run, which is too short to make the system work"),
        (
            SYSTEMS[3],
            "01110",
            (1, 5),
            "failed components, which are enough to make the system fail",
        ),
        (
            SYSTEMS[4],
            "100",
            (1,),
            "working components, which weigh too little to make the system work",
        ),
        (SYSTEMS[6], "01010", (1, 3, 5), "failed components, which count towards f"),
        (SYSTEMS[6], "01001", (3, 4), "run that makes the system fail"),
        (SYSTEMS[8], "0101", (2, 4), "one route of the signal"),
        (SYSTEMS[8], "1001", (2, 3), "gap that no link can cross"),
    ],
)
def test_the_key_says_what_is_shaded(system, state, shaded, words):
    drawing = rb.draw(system, map(int, state))
    assert sorted(drawing.verdict.components) == sorted(shaded)
    assert drawing.key.endswith(f"{words}.")


def test_decimal_weights_are_drawn_and_added_as_written():
    system = rb.WeightedKOutOfN(k=0.3, weights=[0.1, 0.2, 1e-7], kind="G")
    labels = set(ElementTree.fromstring(rb.draw(system, [1, 1, 0]).picture).itertext())
    assert {"w = 0.0000001", "works from k = 0.3", "working weight: 0.3 of 0.3000001"} <= labels


def test_a_custom_state_stays_text():
    system = rb.CustomSystem(n=1, start="<b>x</b>", step=lambda s, i, up: s, verdict=bool)
    html = rb.draw(system, [1])._repr_html_()
    assert "&lt;b&gt;x" in html
    assert "<b>x" not in html


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ([rb.Consecutive(k=2, n=10**9, kind="F")], ValueError, "limit is 500"),
        ([rb.ConsecutiveNetwork(k=10, n=200)], ValueError, "limit is 1,000"),
        (["line"], TypeError, "give a system"),
        ([LINE, [1, 0]], ValueError, "state"),
        ([LINE, "10101"], TypeError, "state"),
    ],
)
def test_refusals(arguments, error, words):
    with pytest.raises(error, match=words):
        rb.draw(*arguments)
