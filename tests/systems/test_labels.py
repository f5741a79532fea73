"""Values that come with labels: mappings, and pandas' Series and tables."""

import dataclasses
import io
import pickle
import warnings
from collections import defaultdict
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import relbook as rb
from relbook.papers import linear, weighted

SERVER = rb.series("psu", rb.parallel("fan 1", "fan 2"))
BY_NAME = {"fan 2": 0.5, "psu": 0.9, "fan 1": 0.8}
BIRNBAUM = {"psu": 0.9, "fan 1": 0.45, "fan 2": 0.18}
UNITS = pd.DataFrame({"mw": [50, 30, 20], "p": [0.9, 0.8, 0.7]}, index=["A", "B", "C"])


def plant(weights):
    return rb.WeightedKOutOfN(k=70, weights=weights, kind="G")


def parts_list(text, **options):
    return pd.read_csv(io.StringIO(text), **{"index_col": 0} | options)


@pytest.mark.parametrize(
    "p",
    [
        BY_NAME,
        pd.Series(BY_NAME),
        pd.Series(BY_NAME).to_frame("p"),
        pd.DataFrame([BY_NAME]),
        [pd.Series(BY_NAME), BY_NAME, [0.9, 0.8, 0.5]],
        BY_NAME | {"psu": [0.9, 0.9]},
        {name: pd.Series([value] * 2) for name, value in BY_NAME.items()},
        [0.9, 0.8, 0.5],
    ],
)
def test_values_are_paired_by_name(p):
    with warnings.catch_warnings(action="error"):
        assert SERVER.reliability(p) == pytest.approx(0.81)


def test_states_by_name_and_for_all():
    state = {"fan 2": 0, "fan 1": 1, "psu": 1}
    for form in state, pd.Series(state), pd.DataFrame([state]), True:
        assert SERVER.works(form)
    assert not SERVER.works(0)


def test_labels_in_labels_out():
    assert SERVER.importance(BY_NAME) == pytest.approx(BIRNBAUM)
    assert type(SERVER.importance(q=dict.fromkeys(BY_NAME, Fraction(1, 2)))["psu"]) is Fraction
    assert SERVER.importance(BY_NAME | {"psu": [0.9, 0]})["fan 1"] == pytest.approx([0.45, 0])
    pd.testing.assert_series_equal(SERVER.importance(pd.Series(BY_NAME)), pd.Series(BIRNBAUM))
    pd.testing.assert_frame_equal(
        SERVER.importance(pd.DataFrame([BY_NAME], index=["winter"])),
        pd.DataFrame([BIRNBAUM], index=["winter"]),
    )
    assert type(SERVER.importance([0.9, 0.8, 0.5])) is np.ndarray


@pytest.mark.parametrize(
    ("p", "words"),
    [
        ({"psu": 1, "fan 3": 1}, "missing 'fan 1' and 'fan 2'; p has the unknown name 'fan 3'"),
        (defaultdict(float, psu=1), "missing 'fan 1' and 'fan 2'"),
        (pd.Series(1, index=[*BY_NAME, "psu"]), "duplicate labels: 'psu'"),
        (pd.Series([0.9, 0.8, 0.5]), "set_index"),
        (pd.Series(1, index=[f"x{i}" for i in range(5_000)]), "'x19' and 4,980 more"),
        (BY_NAME | {"fan 1": 80}, "component 'fan 1' is 80"),
        ([[1, 1, 1], [1, 1, None]], "component 'fan 2' in row 1 is None"),
        (BY_NAME | {"psu": [1, 1], "fan 1": [1, 1, 1]}, r"\(2,\) for component 'psu'"),
        (BY_NAME | {"psu": UNITS.p, "fan 1": UNITS.p[::-1]}, "labelled differently"),
        (parts_list("name,p,cost\npsu,1,5\nfan 1,1,5\nfan 2,1,5"), "'p' and 'cost'.*one column"),
        (parts_list("name,p\npsu,1\nfan 1,1\nfan 2,1", index_col=None), r"set_index\('name'\)"),
        (parts_list("name,p\npsu,1\nfan 1 ,1\nfan 2,1").p, "spaces"),
        (parts_list("name,p\nPSU,1\nfan 1,1\nfan 2,1").p, "'PSU' is nearly 'psu'"),
        (parts_list("name,p\npsu,1\nfan 1,1\nfan 2,1\n,").p, "name is blank"),
        (parts_list("name,p\npsu,1\nfan 1,\nfan 2,1").p, "'fan 1' is NaN"),
        (parts_list("name,p\npsu,1\nfan 1,tbd\nfan 2,1").p, "'fan 1' is the text 'tbd'"),
        (parts_list("name;p\npsu;0,9\nfan 1;1\nfan 2;1", sep=";").p, "decimal=','"),
        (parts_list("name,p\npsu,90%\nfan 1,1\nfan 2,1").p, "per cent"),
        ({"\ufeffpsu": 1, "fan 1": 1, "fan 2": 1}, "byte-order mark"),
    ],
)
def test_an_error_names_its_cause(p, words):
    with pytest.raises((ValueError, TypeError), match=words):
        SERVER.reliability(p)


def test_part_numbers_that_were_read_as_numbers():
    with pytest.raises(ValueError, match=r"astype\(str\)"):
        rb.series("101", "102").reliability(parts_list("part,p\n101,1\n102,1").p)


@pytest.mark.parametrize("units", [UNITS, UNITS.reset_index()])
def test_weights_and_values_with_the_same_labels_are_aligned(units):
    system, p = plant(units.mw), units.p.sort_values()
    for twin in system, pickle.loads(pickle.dumps(system)), dataclasses.replace(system):
        assert twin.reliability(p) == pytest.approx(0.846)
    assert system.reliability(p.to_frame().T) == pytest.approx([0.846])
    assert system.reliability(p.to_dict()) == pytest.approx(0.846)
    assert plant(units.mw.sort_values()).reliability(units.p) == pytest.approx(0.846)
    assert plant(units.mw.to_dict()).reliability(p) == pytest.approx(0.846)
    assert weighted.reliability(p, k=70, weights=units.mw) == pytest.approx(0.846)
    assert system.works(p > 0.75)
    assert system == plant([50, 30, 20])


def test_a_plain_system_gives_an_array_unless_labels_changed_the_order():
    system = plant(UNITS.mw)
    in_order = system.importance(UNITS.p)
    assert type(in_order) is np.ndarray
    reordered = system.importance(UNITS.p.sort_values())
    assert reordered.to_dict() == dict(zip("ABC", in_order, strict=True))


def test_labels_on_one_side_only_are_ignored():
    twice = UNITS.set_axis(["gas", "gas", "coal"])
    bare = UNITS.reset_index()
    with warnings.catch_warnings(action="error"):
        for weights, p in (UNITS.mw, bare.p), (bare.mw, UNITS.p), (twice.mw, twice.p):
            assert plant(weights).reliability(p) == pytest.approx(0.846)
    assert type(linear.reliability(UNITS.p, k=2)) is float


def test_labels_that_disagree():
    with pytest.warns(UserWarning, match="paired by position"):
        assert plant(UNITS.mw).reliability(UNITS.p.set_axis([*"xyz"])) == pytest.approx(0.846)
    with pytest.raises(ValueError, match="missing 'A'"):
        plant(UNITS.mw).reliability(UNITS.p.set_axis([*"BCD"]))
    twice = UNITS.set_axis(["gas", "gas", "coal"])
    with pytest.raises(ValueError, match="duplicate labels: 'gas'"):
        plant(twice.mw).reliability(twice.p.sort_values())


def test_a_tables_labels_are_not_its_data():
    row = pd.DataFrame([[50, 30, 20]], columns=[1, 2, 3])
    assert plant(row).weights == plant(row.T).weights == (50, 30, 20)
    with pytest.raises(ValueError, match="one column"):
        plant(UNITS)


def test_links_by_label():
    links = {(1, 2): 0.7, (0, 2): 0.8, (0, 1): 0.9}
    assert rb.ConsecutiveNetwork(k=2, n=1, links=pd.Series(links)).link_reliabilities() == links
