"""Answers that students give to the book's own exercises, and what they are told."""

import contextlib
import io
import itertools
from fractions import Fraction

import pytest

import relbook as rb
from relbook.course.checker import checking
from relbook.course.checker.answers import importance


@pytest.mark.parametrize(
    ("name", "answer", "status", "words"),
    [
        ("nfk.cheapest_carousel", 11, "unreadable", "a list"),
        ("nfk.cheapest_carousel", {11, 4}, "unreadable", "order matters"),
        ("nfk.cheapest_carousel", "k = 4, f = 11", "correct", ""),
        ("systems.gas_alarm", {4, 8}, "correct", ""),
        ("systems.gas_alarm", "4 out of 8", "correct", ""),
        ("systems.gas_alarm", "n=8, k=4", "correct", ""),
        ("systems.gas_alarm", [8, 4], "wrong", "k and then n"),
        ("systems.data_sheet", "1 in 63", "correct", ""),
        ("systems.data_sheet", 0.016, "close", "more digits"),
        ("systems.data_sheet", 0.0146, "wrong", "exactly three"),
        ("systems.data_sheet", 0.02, "wrong", "If instead you rounded"),
        ("systems.data_sheet", 0.1, "wrong", "too high"),
        ("systems.data_sheet", 0.98, "wrong", "R and 1 − R"),
        ("systems.data_sheet", 0.1585, "wrong", "power of ten"),
        ("systems.two_engines_or_four", 0.33, "wrong", "That is q"),
        ("systems.dusty_summer", 0.084, "wrong", "dusty year"),
        ("systems.weak_spots", [{1}, {2, 3}, {2, 4}, {1, 2}], "wrong", "not minimal"),
        ("systems.weak_spots", [{1}, {2, 3}, {4}], "wrong", "too small"),
        ("weighted.lost_load", 0.1, "wrong", "only the 4 MW cable"),
        ("weighted.lost_load", 0.12, "close", "more digits"),
        ("weighted.twelve_megawatts", {1, 2, 3, 6}, "wrong", "short of 0.97"),
        ("line.old_and_new", [0.98, 0.89, 0.81, 0.800], "close", "entry 4. Give more digits"),
        ("line.too_many_to_list", 1.56e12, "close", "all its digits"),
        ("bounds.single_precision", "24/16777216", "correct", ""),
        ("bounds.single_precision", "25/16777216", "wrong", ""),
        ("bounds.longest_tunnel", 503, "wrong", "misses the target"),
        ("bounds.cheaper_tunnel", [3, 6, 9, ..., 111], "correct", ""),
        ("diagrams.tree_cuts", "a + bc + bd", "correct", ""),
        ("diagrams.tree_cuts", "T = a + b*c + (b·d)", "correct", ""),
        ("diagrams.tree_cuts", "a OR (b AND c) OR (b AND d)", "correct", ""),
        ("diagrams.tree_cuts", "a or b and c or b and d", "correct", ""),
        ("diagrams.tree_cuts", "a, bc, bd", "correct", ""),
        ("diagrams.tree_cuts", ["a", "bc", "bd"], "correct", ""),
        ("diagrams.tree_cuts", "a + bc", "wrong", "missing"),
        ("diagrams.tree_cuts", "a + ab + bc + bd", "wrong", "not minimal"),
        ("diagrams.tree_cuts", "a + b(c + d)", "unreadable", "not a name"),
        ("diagrams.tree_cuts", "a or b and (c or d)", "unreadable", "not a name"),
        ("diagrams.tree_cuts", "{a, bc, bd}", "unreadable", "“bc”"),
        ("systems.weak_spots", "1 + 23 + 2·4", "correct", ""),
        ("systems.weak_spots", "1 + 2(3 + 4)", "unreadable", ""),
        ("numerics.hundred_million", 0.0031, "correct", ""),
        ("numerics.hundred_million", 0.0032, "correct", ""),
        ("one_idea.no_room_for_twins", 0.0013, "correct", ""),
        ("one_idea.no_room_for_twins", 0.0014, "wrong", "safe side: down"),
    ],
)
def test_an_answer_gets_its_verdict(name, answer, status, words):
    feedback = rb.check(name, answer)
    assert feedback.status == status and words in feedback.message


@pytest.mark.parametrize("topic", checking.topics())
def test_what_is_not_understood_is_never_called_wrong(topic):
    texts = ["banana", "I do not know", "?!", "{foo}, {bar, baz}", "1, 2, apple", "x + y(z + w)"]
    for name, text in itertools.product(checking.exercises_of(topic), texts):
        assert rb.check(name, text).status == "unreadable", (name, text)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_feedback_prints_in_any_encoding(encoding):
    output = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    with contextlib.redirect_stdout(output):
        for answer in (..., 0.01585, 0.016, 0.98415, "1 + 日"):
            feedback = rb.check("systems.data_sheet", answer)
            print(feedback, [feedback])
    output.seek(0)
    assert "Not right. This is the reliability" in output.read()


def test_the_councils_powers_are_the_structural_importances():
    for large, quota in itertools.product((3, 4, 7), (8, 10, 12)):
        weights = [large] * 3 + [2, 2, 1]
        council = rb.WeightedKOutOfN(k=quota, weights=weights, kind="G")
        counted = [importance._power(weights, member, quota) for member in range(6)]
        assert counted == list(council.importance(Fraction(1, 2)))


@pytest.mark.slow
def test_no_fair_council_is_left_out_of_the_candidates():
    exercise = checking.find("importance.fairer_council")
    listed = set(map(tuple, exercise.among()))
    rules = itertools.product(range(1, 21), range(1, 21), range(1, 21), range(1, 121))
    assert {rule for rule in rules if exercise.test(rule) is True} <= listed
