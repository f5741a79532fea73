import argparse
import json
import pickle
from collections import Counter
from dataclasses import asdict, replace
from fractions import Fraction

import numpy as np
import pytest

from relbook.papers import bounds, circular, linear, mttf, network, nfk, weighted
from relbook.published import _nfk, _table_1, command, ledger, sources


@pytest.fixture(scope="module")
def rows():
    return ledger()


def failed(paper):
    return [row for row in ledger(paper) if row.status == "failed"]


def reproduce(*arguments):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    return command.run(parser.parse_args(arguments))


def test_no_row_fails_and_each_difference_has_a_reason(rows):
    assert {row.status for row in rows} == {"reproduced", "explained"}
    assert all(row.cause and row.evidence for row in rows if row.status == "explained")
    assert len({(row.paper, row.item) for row in rows}) == len(rows)
    assert list(Counter(row.paper for row in rows)) == list(sources())


def test_no_cause_is_called_shown_where_a_digit_is_not_accounted_for(rows):
    for row in rows:
        if row.status != "explained":
            assert row.certainty == ""
        elif row.section == "Table 1" or row.item == "Example: circular, from s7":
            assert row.certainty == "consistent"
        else:
            assert row.certainty == "shown"


def test_a_row_pickled_without_its_certainty_opens_whole(rows):
    row = next(row for row in rows if row.certainty == "shown")
    old = replace(row)
    del vars(old)["certainty"]  # as version 0.1.0 stored it
    assert b"certainty" not in pickle.dumps(old)
    opened = pickle.loads(pickle.dumps(old))
    assert asdict(opened) == asdict(row) | {"certainty": ""}
    assert opened in {replace(row, certainty="")} and row.item in repr(opened)


def test_which_cells_single_precision_repeats(rows):
    def matched(column, words):
        cells = [row for row in rows if row.inputs.get("column") == column]
        return [row.inputs["p"] for row in cells if words in row.evidence]

    assert matched("h", "recursion") == []
    assert matched("h", "Matched by polynomial (a)") == [0.15, 0.05]
    assert matched("L1", "Matched") == [0.96, 0.15, 0.1, 0.05]
    steps = _table_1._h_in_single_precision(0.01)["the recursion"] * 2**24
    assert steps == pytest.approx(66.171, abs=5e-4)


def test_one_changed_index_does_not_correct_hwangs_count(rows):
    row = next(row for row in rows if row.item == "Hwang's count: N_C(3, 8, 2)")
    assert (row.published, row.computed) == ("0", "16")
    assert row.evidence.endswith(f"it is {8 * (56 - 6 * 6) // 5}.")


def test_every_equation_of_the_weighted_tables_has_its_cells(rows):
    cells = [row for row in rows if "equation" in row.inputs]
    assert {row.inputs["equation"] for row in cells} == set(range(5, 48))
    assert len(cells) == 3 * 9 + 15 + 11 + 11
    assert [row.inputs["equation"] for row in cells if row.status != "reproduced"] == [42]


def test_which_cells_of_table_1_differ(rows):
    cells = [row for row in rows if row.section == "Table 1"]
    differing = [row for row in cells if row.status != "reproduced"]
    small = {(c, p) for c in ("U3", "h", "L1") for p in (0.2, 0.15, 0.1, 0.05, 0.03, 0.01)}
    assert len(cells) == 60
    assert {tuple(row.inputs.values()) for row in differing} == small | {("L1", 0.98), ("L1", 0.96)}
    errors = [abs(float(r.published) - float(r.computed)) for r in differing if r.inputs["p"] < 0.5]
    assert 2.1e-7 < max(errors) <= 2.3e-7


def test_float32_gives_printed_digits_of_u3(rows):
    one, matched = np.float32(1), []
    for row in rows:
        if row.inputs.get("column") == "U3" and row.status == "explained":
            p = np.float32(row.inputs["p"])
            powers = [np.float32(float(x) ** m) for x, m in ((p, 4), (p, 3))]
            u3 = one - (one - powers[0]) * np.float32(float(one - powers[1]) ** 4)
            if float(f"{u3:.6e}") == float(row.published):
                matched.append(row.inputs["p"])
    assert matched == [0.2, 0.15, 0.03, 0.01]


def test_the_nfk_example_from_both_inputs(rows):
    example = [row for row in rows if (row.paper, row.section) == ("nfk", "Example")]
    as_printed = [0.9914561739, 0.9427735565, 0.0454746624, 0.00295486, 0.0002135433, 0.9914166222]
    shifted = [0.9892923345, 0.9409458257, 0.0451895503, 0.0029047922, 0.0002050435, 0.9892452117]
    assert [float(row.computed) for row in example] == pytest.approx(as_printed, abs=6e-10)
    assert [float(row.corrected) for row in example] == pytest.approx(shifted, abs=6e-10)
    assert "0.503 of a unit low" in example[2].note


def test_the_first_mttf_formula_as_transcribed(rows):
    row = next(row for row in rows if row.paper == "mttf")
    assert round(float(row.published), 3) == -1.133
    assert "cannot tell whether" in row.note


def nudged(value):
    return value * Fraction(99999, 100000)


BREAKS = [
    ("weighted", weighted, "ordering", lambda order: order[::-1]),
    ("weighted", weighted, "needed_cells", lambda rows: [sorted({*row, 2}) for row in rows]),
    ("weighted", weighted, "reliability", lambda value: value + value),
    ("weighted", weighted, "pruned_reliability", lambda value: value + value),
    ("weighted", weighted, "dual_threshold", lambda k: k - 1),
    ("linear", linear, "reliability", nudged),
    ("linear", linear, "structure", lambda x: 1),
    ("linear", linear, "recursive_structure", lambda x: 1),
    ("linear", linear, "is_minimal_path", lambda x: False),
    ("linear", linear, "minimal_path_sets", lambda sets: sets[1:]),
    ("linear", linear, "minimal_cut_sets", lambda sets: sets[1:]),
    ("linear", linear, "path_set_orders", lambda orders: orders[::-1]),
    *(("linear", bounds, f.__name__, nudged) for f in bounds.applicable(n=6, k=2).values()),
    ("linear", bounds, "failure_with", nudged),
    ("circular", circular, "unreliability", nudged),
    ("nfk", nfk, "linear_reliability", nudged),
    ("nfk", nfk, "circular_terms", lambda terms: terms[::-1]),
    ("nfk", nfk, "hwang_count", lambda count: count + 1),
    ("nfk", nfk, "transition_matrix", lambda matrix: matrix[::-1]),
    ("network", network, "transition_matrix", lambda matrix: matrix[::-1]),
    ("mttf", mttf, "general", nudged),
    ("mttf", mttf, "weibull_linear", nudged),
    ("mttf", mttf, "weibull_circular", nudged),
]


@pytest.mark.parametrize(("paper", "module", "name", "spoil"), BREAKS)
def test_a_broken_algorithm_fails_the_ledger(paper, module, name, spoil, monkeypatch):
    right = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *args, **sizes: spoil(right(*args, **sizes)))
    assert [row for row in failed(paper) if row.section != "Recomputation"]


@pytest.mark.parametrize(
    ("printed", "altered"),
    [
        ("1.063943e-4", "1.063743e-4"),
        ("1.063943e-4", "1.072884e-4"),
        ("8.810969e-6", "8.810959e-6"),
        ("1.088381e-4", "1.088977e-4"),  # the next multiple of 2^-24
    ],
)
def test_single_precision_does_not_explain_just_any_near_value(printed, altered, monkeypatch):
    monkeypatch.setattr(_table_1, "TABLE_1", _table_1.TABLE_1.replace(printed, altered))
    assert [row.published for row in _table_1.rows() if row.status == "failed"] == [altered]


def test_the_shift_does_not_explain_just_any_near_value(monkeypatch):
    monkeypatch.setitem(_nfk.EXAMPLE, "linear", "0.989293")
    assert [row.item for row in failed("nfk")] == ["Example: linear"]


def test_an_unknown_paper_is_refused_with_the_names():
    with pytest.raises(ValueError, match="weighted, linear, circular, nfk, network, mttf"):
        ledger("ring")


def test_the_summary_is_ascii_and_gives_a_shared_cause_once(capsys, rows):
    assert reproduce() == 0
    text = capsys.readouterr().out
    assert text.isascii() and max(map(len, text.splitlines())) < 100
    words = " ".join(text.split())
    assert words.count("The printed inputs do not give") == 1
    assert "Cause shown. The printed inputs" in words
    assert words.count("Cause not shown. ") == 5 and "consistent with the print: 21." in words
    assert all((f"{row.item}: printed" in words) == (row.status == "explained") for row in rows)


def test_json_has_every_row_of_the_paper(capsys):
    assert reproduce("nfk", "--json") == 0
    found = json.loads(capsys.readouterr().out)
    assert [row["item"] for row in found] == [row.item for row in ledger("nfk")]
    assert list(found[0]) == [
        "paper",
        "item",
        "published",
        "computed",
        "status",
        "note",
        "certainty",
    ]
    assert [row["certainty"] for row in found] == [row.certainty for row in ledger("nfk")]


def test_an_algorithm_that_raises_fails_its_paper_alone(capsys, monkeypatch):
    def broken(*args, **sizes):
        raise ArithmeticError("\N{GREEK SMALL LETTER PI} is lost")

    monkeypatch.setattr(network, "reliability", broken)
    assert reproduce() == 1
    text = capsys.readouterr().out
    assert text.isascii() and "ArithmeticError" in text and "Weibull" in text
    assert text.splitlines()[-1].startswith("1 of ")


def test_our_own_check_is_not_passed_off_as_a_print(rows):
    (row,) = (row for row in rows if row.item.endswith("from the mended count"))
    assert row.published == f"nothing; our corrected count gives {row.computed}"
    assert (row.computed, row.status) == ("0.99025173", "reproduced")
    assert "prints no such value" in row.note
