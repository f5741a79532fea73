from fractions import Fraction
from math import prod

import oracle
import pytest

from relbook.papers import bounds, circular, linear

SIZES = [(n, k) for n in range(1, 9) for k in range(1, n + 1)]


def cases(n):
    p = oracle.fractions(n, seed=n)
    mixed = [(1, p_i, Fraction(0), p_i)[i % 4] for i, p_i in enumerate(p)]
    return p, mixed, mixed[::-1], [Fraction(0)] * n, [Fraction(1)] * n


def works(k, ring=False):
    return lambda state: not oracle.has_run(state, 0, k, ring)


def fails_with(j, k, p):
    return oracle.reliability(lambda x: not works(k)(x) and x.count(0) == j, p)


@pytest.mark.parametrize(("n", "k"), SIZES)
def test_line_and_ring_equal_enumeration(n, k):
    for p in cases(n):
        assert linear.reliability(p, k=k) == oracle.reliability(works(k), p)
        assert circular.reliability(p, k=k) == oracle.reliability(works(k, ring=True), p)


@pytest.mark.parametrize("n", range(1, 10))
def test_structure_and_theorems_1_and_2(n):
    for k in range(1, n + 1):
        minimal = set(oracle.minimal_sets(works(k), n, 1))
        assert linear.minimal_cut_sets(n=n, k=k) == oracle.minimal_sets(works(k), n, 0)
        for x in oracle.states(n):
            assert linear.structure(x, k=k) == linear.recursive_structure(x, k=k) == works(k)(x)
            members = tuple(i for i, x_i in enumerate(x, 1) if x_i)
            assert linear.is_minimal_path(x, k=k) == (members in minimal)


@pytest.mark.parametrize(("n", "k"), [*SIZES, (11, 5), (12, 4), (13, 2), (13, 3), (13, 5)])
def test_theorems_3_to_5(n, k):
    truth = oracle.minimal_sets(works(k), n, 1)
    assert sorted(linear.minimal_path_sets(n=n, k=k)) == truth
    assert linear.path_set_orders(n=n, k=k) == (min(map(len, truth)), max(map(len, truth)))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_growth_reports_lead_from_each_size_to_the_next(k):
    steps = []
    linear.minimal_path_sets(n=9, k=k, report=steps.append)
    sets = steps[0].sets
    for n in range(2 * k, 9):
        growths = [step for step in steps[1:] if step.n == n]
        assert tuple(step.parent for step in growths) == sets
        assert all((step.case == "3.3b") == (n - k + 1 in step.parent) for step in growths)
        sets = tuple(child for step in growths for child in step.children)
        assert sorted(sets) == oracle.minimal_sets(works(k), n + 1, 1)


@pytest.mark.parametrize(("n", "k"), [(12, 2), (13, 3), (8, 4), (7, 5), (17, 5)])
def test_the_limit_on_path_sets_is_exact(n, k, monkeypatch):
    count = len(linear.minimal_path_sets(n=n, k=k))
    monkeypatch.setattr(linear, "MAX_LISTED", count)
    assert "4.2" in bounds.applicable(n=n, k=k)
    monkeypatch.setattr(linear, "MAX_LISTED", count - 1)
    assert "4.2" not in bounds.applicable(n=n, k=k)


def test_each_step_of_the_line_is_true():
    p, steps = oracle.fractions(7), []
    linear.reliability(p, k=3, report=steps.append)
    assert [step.j for step in steps] == [3, 4, 5, 6, 7]
    for step in steps:
        assert step.value == step.previous - step.loss == oracle.reliability(works(3), p[: step.j])
        assert step.loss == step.earlier * step.p * step.window
        assert step.window == prod(1 - p_i for p_i in p[step.j - 3 : step.j])


def test_each_term_of_the_ring_is_its_first_failed_window():
    p, terms = oracle.fractions(7), []
    total = circular.unreliability(p, k=4, report=terms.append)
    assert total == terms[-1].total == sum(term.value for term in terms)
    for term in terms:
        assert term.total == oracle.reliability(
            lambda x, i=term.i: oracle.has_run(x + x[:i], 0, 4), p
        )
        assert term.fails == 1 - oracle.reliability(works(4), term.p)


def test_a_window_that_underflows_does_not_spoil_later_ones():
    assert linear.reliability([1 - 1e-15] * 40 + [0.0] * 29 + [0.25], k=30) == pytest.approx(0.25)


@pytest.mark.parametrize(("n", "k"), SIZES)
def test_bounds_hold_and_equal_their_definitions(n, k):
    for p in cases(n)[:: 1 if n < 7 else 2]:
        h = oracle.reliability(works(k), p)
        found = {name: bound(p, k=k) for name, bound in bounds.applicable(n=n, k=k).items()}
        assert found.pop("4.1") <= h <= min(found.values())
        few = fails_with(k, k, p) + fails_with(k + 1, k, p)
        assert found["4.3"] == 1 - few
        if n >= max(2 * k, k + 3):
            assert found["4.4"] == 1 - few - fails_with(n - 1, k, p) - fails_with(n, k, p)
        else:
            with pytest.raises(ValueError, match="holds only for"):
                bounds.few_and_many_upper(p, k=k)


@pytest.mark.parametrize(("n", "k"), SIZES)
def test_moments_and_failure_counts_equal_enumeration(n, k):
    p = oracle.fractions(n)
    cuts = {x: sum(not any(x[j : j + k]) for j in range(n - k + 1)) for x in oracle.states(n)}
    moments = tuple(
        sum(oracle.chance(x, p) * N**power for x, N in cuts.items()) for power in (1, 2)
    )
    assert bounds.failed_cut_moments(p, k=k) == moments
    for j in range(n + 2):
        assert bounds.failure_with(p, k=k, failed=j) == fails_with(j, k, p)


@pytest.mark.parametrize(("n", "k"), [(n, k) for n, k in SIZES if k < n < max(2 * k, k + 3)])
def test_bound_4_4_would_be_false_wherever_it_is_refused(n, k):
    def printed(x):
        return bounds.few_failures_upper(x, k=k) - (sum(x) <= 1)

    assert any(printed(x) < works(k)(x) for x in oracle.states(n))


def test_bounds_at_a_large_size():
    p = [0.9 + 0.09 * (i % 7) / 7 for i in range(20_000)]
    found = {name: bound(p, k=5) for name, bound in bounds.applicable(n=len(p), k=5).items()}
    assert list(found) == ["4.1", "4.3", "4.4", "4.5"]
    assert 0.9 < found.pop("4.1") < linear.reliability(p, k=5) < min(found.values()) < 1
