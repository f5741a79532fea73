"""Labels in unexpected places, floats that were computed, and SymPy's polynomials."""

import warnings
from fractions import Fraction

import pandas as pd
import pytest
import sympy

import relbook as rb
from relbook import papers

UNITS = pd.DataFrame({"mw": [50, 30, 20], "p": [0.9, 0.8, 0.7]}, index=["A", "B", "C"])
PLANT = rb.WeightedKOutOfN(k=70, weights=UNITS.mw, kind="G")


@pytest.mark.parametrize("system", [PLANT, PLANT.of("A", "B", "C")])
def test_a_row_from_itertuples_is_read_by_its_fields(system):
    table = pd.DataFrame({"C": [0.7], "B": [0.8], "A": [0.9]})
    (row,) = table.itertuples(index=False)
    assert system.reliability(row) == pytest.approx(0.846)
    assert system.reliability([row, row]) == pytest.approx([0.846, 0.846])
    assert system.mttf(rate=row) == system.mttf(rate=[0.9, 0.8, 0.7])
    assert not system.works(type(row)(C=1, B=1, A=0))


def test_a_row_that_has_lost_some_labels_is_read_in_order_unless_the_rest_disagree():
    diagram = rb.series("psu", rb.parallel("fan 1", "fan 2"))
    table = pd.DataFrame({"psu": [0.9], "fan 1": [0.5], "fan 2": [0.5]})
    with pytest.warns(UserWarning, match="paired by position"):
        assert diagram.reliability(next(table.itertuples(index=False))) == pytest.approx(0.675)
    with pytest.raises(ValueError, match="missing 'fan 1' and 'fan 2'"):
        diagram.reliability(next(table.iloc[:, ::-1].itertuples(index=False)))


def test_a_name_cannot_take_the_weight_of_another_label():
    with pytest.raises(ValueError, match="would get the wrong weights"):
        PLANT.of("B", "A", rb.parallel("C", "spare"))
    assert PLANT.of("A", "B", rb.parallel("C", "spare")).reliability(0.5) == 0.4375


def test_a_named_group_has_a_capacity_table():
    table = PLANT.of(*UNITS.index).capacity_distribution(UNITS.p.sort_values())
    exact = {0: 0.006, 20: 0.014, 30: 0.024, 50: 0.11, 70: 0.126, 80: 0.216, 100: 0.504}
    assert table == pytest.approx(exact)
    table = rb.parallel("a", "b").capacity_distribution(q={"b": 0.5, "a": 0.25})
    assert table == {0: 0.125, 1: 0.5, 2: 0.375}
    with pytest.warns(UserWarning, match="2 times"):
        repeated = rb.parallel("a", "a")
    for diagram in [repeated, rb.series("a", rb.parallel("b", "c"))]:
        with pytest.raises(ValueError, match="needs one k-out-of-n group"):
            diagram.capacity_distribution(0.5)


@pytest.mark.parametrize(
    ("k", "weights", "remedy"),
    [(1, [1 / 3] * 4, "1/3"), (0.1 + 0.2, [0.3, 1], "3/10"), (29, [0.29 * 100, 1], "29")],
)
def test_a_computed_float_that_loses_a_tie_gets_a_warning(k, weights, remedy):
    with pytest.warns(UserWarning, match=rf"Fraction\('{remedy}'\)"):
        system = rb.WeightedKOutOfN(k=k, weights=weights, kind="G")
    assert not system.works([1] * (system.n - 1) + [0])


@pytest.mark.parametrize(
    ("k", "weights"),
    [
        (0.3, [0.1, 0.2]),
        (1, [Fraction(1, 3)] * 3),
        (100, [100 / 3] * 3),
        (2, [2**0.5] * 2),
        (1, [2**44 + 0.5, 2**40 + 0.1]),
    ],
)
def test_other_weights_get_none(k, weights):
    with warnings.catch_warnings(action="error"):
        assert rb.WeightedKOutOfN(k=k, weights=weights, kind="G").works(1)


def test_a_poly_serves_as_a_formula():
    x = sympy.Symbol("x")
    poly, voter = sympy.Poly(x, x), rb.KOutOfN(k=2, n=3, kind="G")
    assert voter.reliability(poly) == 3 * x**2 - 2 * x**3
    assert rb.ConsecutiveNetwork(k=1, n=1, links=poly).reliability(0.5) == x**2 / 2
    assert papers.mttf.weibull_circular(n=4, k=2, scale=poly) == sympy.Poly(3 * x / 4, x)
    with pytest.raises(TypeError, match="p is the formula x > 0"):
        voter.reliability(x > 0)
