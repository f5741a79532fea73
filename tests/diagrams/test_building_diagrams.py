"""Names, and what the builders of diagrams accept."""

import numpy as np
import pandas as pd
import pytest

import relbook as rb

SERVER = rb.series("psu", rb.parallel("fan 1", "風扇 2"), rb.at_least(2, "d1", "d2", "d3"))
P = {"psu": 0.99, "fan 1": 0.95, "風扇 2": 0.9, "d1": 0.97, "d2": 0.96, "d3": 0.8}


def test_names_come_in_order_of_first_mention():
    assert SERVER.names == tuple(P) and SERVER.n == 6
    assert isinstance(SERVER, rb.Diagram) and isinstance(SERVER, rb.System)
    assert rb.from_cut_sets([["b", "a"], ["c", "a"]]).names == ("b", "a", "c")
    assert rb.from_path_sets({frozenset("dc"), frozenset("ba")}).names == ("a", "b", "c", "d")
    assert [type(name) for name in rb.series(*np.array(["a", "b"])).names] == [str, str]


def test_values_by_name_go_in_and_come_out():
    in_order = list(P.values())
    backwards = dict(reversed(P.items()))
    assert SERVER.reliability(backwards) == SERVER.reliability(in_order)
    assert SERVER.reliability(pd.Series(backwards)) == SERVER.reliability(in_order)
    expected = dict(zip(P, SERVER.importance(in_order), strict=True))
    assert SERVER.importance(backwards) == expected
    assert SERVER.importance(pd.Series(backwards)).to_dict() == expected
    with pytest.raises(ValueError, match="psu.*PSU|PSU.*psu"):
        SERVER.reliability({name.replace("psu", "PSU"): p for name, p in P.items()})


def test_explain_gives_the_names_that_decide():
    verdict = SERVER.explain(dict.fromkeys(P, 1) | {"fan 1": 0, "d1": 0, "d3": 0})
    assert verdict == (
        False,
        "It is enough that 'd1' and 'd3' have failed.",
        ("d1", "d3"),
    )


def test_explain_names_no_more_of_a_group_than_it_needs():
    assert SERVER.explain([1] * 6).components == ("psu", "fan 1", "d1", "d2")


def test_repr_is_the_code_that_builds_it():
    diagram = rb.parallel(SERVER, rb.Consecutive(k=2, n=3, kind="F").of("a", "it's", "psu"))
    assert eval(repr(diagram), {name: getattr(rb, name) for name in rb.__all__}) == diagram


def test_a_diagram_is_a_pattern_for_other_parts():
    pattern = rb.series("x", rb.parallel("y", "z"))
    pair = rb.at_least(2, "c", "d", "e")
    assert pattern.of("a", "b", pair) == rb.series("a", rb.parallel("b", pair))


def test_naming_a_large_system_keeps_its_quick_route():
    line = rb.Consecutive(k=3, n=200_000, kind="F")
    assert line.of(*map(str, range(line.n))).reliability(0.99) == line.reliability(0.99)


def test_a_diagram_cannot_be_changed():
    with pytest.raises(AttributeError, match="cannot be changed"):
        SERVER.n = 3


@pytest.mark.parametrize(
    "build, error, cause",
    [
        (lambda: rb.series(), ValueError, "no parts"),
        (lambda: rb.parallel(["a", "b"]), TypeError, r"put \* before"),
        (lambda: rb.at_least(2, ["a", "b", "c"]), TypeError, r"put \* before"),
        (lambda: rb.at_least(3, "a", "b"), ValueError, "above the block's 2 parts"),
        (lambda: rb.at_least("a", "b"), TypeError, "k is the text 'a'"),
        (lambda: rb.series("a", 0.9), TypeError, "part 2 is 0.9; give a name"),
        (lambda: rb.series("a", " "), ValueError, "part 2 is the blank name"),
        (lambda: rb.series(rb.KOutOfN(k=1, n=2, kind="G")), TypeError, r"\.of\("),
        (lambda: rb.KOutOfN(k=1, n=2, kind="G").of("a"), ValueError, "2 components.*1 part"),
        (lambda: rb.from_path_sets([]), ValueError, "path_sets is empty"),
        (lambda: rb.from_cut_sets([["a"], []]), ValueError, "cut set 2 is empty"),
        (lambda: rb.from_path_sets(["ab", "cd"]), TypeError, "path set 1 is 'ab'"),
        (lambda: rb.from_path_sets(pd.DataFrame({"a": ["b"]})), TypeError, "lists of names"),
        (
            lambda: rb.WeightedKOutOfN(k=3, weights=pd.Series({"a": 3, "b": 1}), kind="G").of(
                "b", "a"
            ),
            ValueError,
            "another order",
        ),
    ],
)
def test_a_mistake_is_named(build, error, cause):
    with pytest.raises(error, match=cause):
        build()
