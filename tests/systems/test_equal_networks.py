"""Networks are equal by the values of their links, and equal ones can share them."""

import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import pytest
import sympy

import relbook as rb


def network(links, k=2):
    return rb.ConsecutiveNetwork(k=k, n=1, links=links)


def either(first, second, names="aa"):
    """Works if one of two networks does, since x and y are given p = 1."""
    return rb.parallel(rb.series(first.of(names[0]), "x"), rb.series(second.of(names[1]), "y"))


def table(first, skipping, last):
    return {(0, 1): first, (0, 2): skipping, (1, 2): last}


SPELLINGS = [
    [0.9, [0.9, 0.9], table(0.9, 0.9, 0.9), Fraction(9, 10), [Decimal("0.90"), 0.9]],
    [[0.9, 0.5], table(0.9, 0.5, 0.9), table(Fraction(9, 10), 0.5, Decimal("0.9"))],
    [table(0.9, 0.5, 0.5), table(0.9, Fraction(1, 2), sympy.Rational(1, 2))],
    [1, 1.0, [1, 1]],
    [1 - Fraction(1, 10**30)],
    [sympy.Symbol("r"), [sympy.Symbol("r")] * 2],
]


def test_networks_are_equal_if_and_only_if_their_links_are():
    groups = [set(map(network, spellings)) for spellings in SPELLINGS]
    assert [len(group) for group in groups] == [1] * len(groups)
    assert len(set().union(*groups)) == len(groups)


@pytest.mark.parametrize("links", [0.9, [0.9], {(0, 1): 0.9, (1, 2): 0.9}, Fraction(9, 10)])
def test_equal_networks_over_the_same_parts_share_their_links(links):
    first, second = network(0.9, k=1), network(links, k=1)
    assert either(first, second).reliability(1) == pytest.approx(0.81)
    assert either(first, second, "ab").reliability(1) == pytest.approx(1 - 0.19**2)


@pytest.mark.parametrize(("names", "exact"), [("aa", 1 / 4), ("ab", 7 / 16)])
def test_a_float_link_makes_a_float_in_either_order(names, exact):
    for pair in permutations([network(0.5, k=1), network(Fraction(1, 2), k=1)]):
        diagram = either(*pair, names)
        for twin in diagram, pickle.loads(pickle.dumps(diagram)), diagram.of(*diagram.names):
            result = twin.reliability(Fraction(1))
            assert (result, type(result)) == (exact, float)
    half = network(Fraction(1, 2), k=1)
    assert type(either(half, half, names).reliability(Fraction(1))) is Fraction
