"""Random diagrams with shared parts and blocks of every family, against enumeration."""

import pickle
from fractions import Fraction
from math import prod
from random import Random

import families
import numpy as np
import oracle
import pytest
import sympy

import relbook as rb

# Some of these diagrams repeat a part within a block on purpose.
pytestmark = pytest.mark.filterwarnings("ignore:.* times in one block")

RULES = {n: list(families.of_size(n)) for n in range(1, 5)}
SEEDS = range(60)


def random_diagram(seed, letters="abcdefg"):
    """A diagram, and its definition as a function of {name: state}."""
    random, made = Random(seed), []

    def part(depth):
        if made and random.random() < 0.1:
            return random.choice(made)
        if depth == 0 or random.random() < 0.3:
            name = random.choice(letters)
            return name, lambda state: state[name]
        return block(depth - 1)

    def block(depth):
        parts, tests = zip(*(part(depth) for _ in range(random.randint(1, 4))), strict=True)
        k = random.randint(1, len(parts))
        if random.random() < 0.5:
            diagram, rule = rb.at_least(k, *parts), lambda works: sum(works) >= k
        else:
            system, rule = random.choice(RULES[len(parts)])
            diagram = system.of(*parts)
        made.append((diagram, lambda state: int(rule(tuple(test(state) for test in tests)))))
        return made[-1]

    diagram, by_name = block(3)
    return diagram, lambda state: by_name(dict(zip(diagram.names, state, strict=True)))


@pytest.mark.parametrize("seed", SEEDS)
def test_reliability_and_importance_are_exact(seed):
    diagram, works = random_diagram(seed)
    p = oracle.fractions(diagram.n, seed)
    working = {state for state in oracle.states(diagram.n) if works(state)}
    exact = oracle.reliability(working.__contains__, p)
    assert diagram.reliability(p) == exact
    assert diagram.unreliability([float(x) for x in p]) == pytest.approx(1 - exact, rel=1e-12)
    given = [
        [oracle.reliability(working.__contains__, [*p[:i], x, *p[i + 1 :]]) for x in (1, 0)]
        for i in range(diagram.n)
    ]
    assert list(diagram.importance(p)) == [up - down for up, down in given]


@pytest.mark.parametrize("seed", SEEDS)
def test_states_and_minimal_sets_follow_the_definition(seed):
    diagram, works = random_diagram(seed)
    states = list(oracle.states(diagram.n))
    assert diagram._structure_function(np.array(states, bool)).tolist() == [
        bool(works(x)) for x in states
    ]
    for value, found in ((1, diagram.minimal_path_sets()), (0, diagram.minimal_cut_sets())):
        numbers = oracle.minimal_sets(works, diagram.n, value)
        assert sorted(found) == sorted(tuple(diagram.names[i - 1] for i in x) for x in numbers)
    assert diagram.state_counts() == [
        sum(works(x) for x in states if x.count(0) == failed) for failed in range(diagram.n + 1)
    ]


@pytest.mark.parametrize("seed", SEEDS[:30])
def test_the_parts_that_explain_names_settle_the_outcome(seed):
    diagram, works = random_diagram(seed)
    state = [Random(seed + i).randint(0, 1) for i in range(diagram.n)]
    verdict = diagram.explain(state)
    places = [diagram.names.index(name) for name in verdict.components]
    alike = [x for x in oracle.states(diagram.n) if all(x[i] == state[i] for i in places)]
    assert {bool(works(x)) for x in alike} == {verdict.works}


@pytest.mark.parametrize("seed", SEEDS[:10])
def test_tiny_tails_formulas_bounds_and_pickles(seed):
    diagram, works = random_diagram(seed, letters="abcde")
    tiny = [Fraction(i, 10**40) for i in range(1, diagram.n + 1)]
    floats = [float(x) for x in tiny]
    assert diagram.reliability(floats) == pytest.approx(
        float(oracle.reliability(works, tiny)), rel=1e-12, abs=0
    )
    assert diagram.unreliability(q=floats) == pytest.approx(
        float(1 - oracle.reliability(works, [1 - x for x in tiny])), rel=1e-12, abs=0
    )
    symbols = sympy.symbols(f"p:{diagram.n}")
    assert sympy.expand(diagram.reliability(symbols) - oracle.reliability(works, symbols)) == 0
    p = oracle.fractions(diagram.n)
    bounds = diagram.bounds(p)
    assert bounds.lower <= oracle.reliability(works, p) <= bounds.upper
    copy = pickle.loads(pickle.dumps(diagram))
    assert (copy, hash(copy), copy.names) == (diagram, hash(diagram), diagram.names)


@pytest.mark.parametrize("seed", SEEDS[:20])
def test_its_own_minimal_sets_rebuild_a_diagram(seed):
    diagram, _ = random_diagram(seed)
    p = dict(zip(diagram.names, oracle.fractions(diagram.n), strict=True))
    for build, sets in (
        (rb.from_path_sets, list(diagram.minimal_path_sets())),
        (rb.from_cut_sets, list(diagram.minimal_cut_sets())),
    ):
        if sets and all(sets):  # unless it always works, or never does
            rebuilt = build(sets)
            same = rebuilt.reliability([p[name] for name in rebuilt.names])
            assert same == diagram.reliability(list(p.values()))


def test_simulation_judges_by_the_definition(monkeypatch):
    diagram, works = random_diagram(3)
    monkeypatch.setattr(rb.Diagram, "_chain", None)
    lower, upper = diagram.simulate(0.6, runs=20_000, confidence=0.999).interval
    assert lower < oracle.reliability(works, [0.6] * diagram.n) < upper


def nested_networks():
    """A network in a network, with shared parts; and its reliability by enumeration."""
    inner = rb.ConsecutiveNetwork(k=2, n=2, links=[Fraction(4, 5), Fraction(2, 3)])
    outer = rb.ConsecutiveNetwork(k=2, n=3, links=[Fraction(6, 7), Fraction(1, 2)])
    diagram = rb.parallel("z", rb.series("c", outer.of("a", inner.of("b", "a"), "d")))

    def exact(p):
        def given(z, c, a, b, d):
            middle = oracle.network_reliability(2, [b, a], inner.link_reliabilities())
            whole = oracle.network_reliability(2, [a, middle, d], outer.link_reliabilities())
            return 1 if z else c * whole

        return sum(oracle.chance(state, p) * given(*state) for state in oracle.states(5))

    return diagram, exact


def test_a_network_with_fallible_links_can_be_a_block():
    diagram, exact = nested_networks()
    p = oracle.fractions(5)
    floats = [float(x) for x in p]
    assert diagram.reliability(p) == exact(p)
    assert diagram.reliability(floats) == pytest.approx(exact(p), rel=1e-13)
    slopes = [exact([*p[:i], 1, *p[i + 1 :]]) - exact([*p[:i], 0, *p[i + 1 :]]) for i in range(5)]
    assert list(diagram.importance(p)) == slopes
    assert diagram.importance(floats) == pytest.approx([float(x) for x in slopes], rel=1e-12)
    x = sympy.Symbol("x")
    assert diagram.reliability(x).subs(x, Fraction(1, 3)) == exact([Fraction(1, 3)] * 5)
    lower, upper = diagram.simulate(floats, runs=50_000, confidence=0.999).interval
    assert lower < exact(p) < upper
    with pytest.raises(ValueError, match="links can fail"):
        diagram.minimal_cut_sets()


def test_a_block_that_is_not_monotone_gives_a_reliability_but_no_cut_sets():
    odd = rb.CustomSystem(n=2, start=0, step=lambda s, i, up: s ^ up, verdict=bool)
    diagram = rb.series("a", odd.of("b", "c"))
    p = oracle.fractions(3)
    assert diagram.reliability(p) == oracle.reliability(lambda x: x[0] and x[1] != x[2], p)
    with pytest.raises(ValueError, match="monotone.*'[bc]'"):
        diagram.minimal_cut_sets()


def test_a_thousand_groups_in_series():
    groups = [rb.at_least(2, f"a{i}", f"b{i}", f"c{i}") for i in range(1000)]
    p = np.random.default_rng(0).uniform(0.9, 0.999, (1000, 3))
    a, b, c = p.T
    each = a * b + a * c + b * c - 2 * a * b * c
    plant = rb.series(*groups)
    assert plant.reliability(p.ravel()) == pytest.approx(prod(each), rel=1e-11)
    first_of_each = (b + c - 2 * b * c) * prod(each) / each
    assert plant.importance(p.ravel())[::3] == pytest.approx(first_of_each, rel=1e-10)


def test_nesting_a_thousand_deep():
    diagram, expected = rb.series("core"), Fraction(1, 2)
    for i in range(500):
        diagram = rb.series(rb.parallel(f"spare {i}", diagram), f"valve {i}")
        expected = (1 + expected) / 4
    assert diagram.reliability(Fraction(1, 2)) == expected
    assert diagram.works([1] * diagram.n) and diagram.explain([0] * diagram.n).components
    assert pickle.loads(pickle.dumps(diagram)) == diagram
    assert len(str(diagram)) < 1000 and len(repr(diagram)) < 5000


def test_a_block_used_again_and_again_is_built_once():
    diagram = rb.at_least(2, "a", "b", "c")
    for _ in range(100):
        diagram = rb.parallel(rb.series(diagram, diagram), diagram)
    assert diagram.reliability(Fraction(9, 10)) == Fraction(972, 1000)


def test_sharing_that_needs_too_many_states_is_refused_but_can_be_simulated(monkeypatch):
    monkeypatch.setattr("relbook.engine.limits.SEARCH_TIME", 10**8)
    pairs = [rb.series(f"a{i}", f"b{i}") for i in range(40)]
    diagram = rb.series(rb.parallel(*(f"a{i}" for i in range(40))), rb.parallel(*pairs))
    with pytest.raises(ValueError, match=r"too many states.*shared part \('a0'.*simulate"):
        diagram.reliability(0.1)
    lower, upper = diagram.simulate(0.1, runs=20_000, confidence=0.999).interval
    assert lower < 1 - 0.99**40 < upper
    # The remedy that the message gives: mention each pair's parts together.
    assert rb.series(*reversed(diagram._parts)).reliability(0.1) == pytest.approx(1 - 0.99**40)
