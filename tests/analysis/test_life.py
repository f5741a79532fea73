"""Constant rates, a system's own lifetime and PFDavg, against closed forms."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import relbook as rb

ONE = rb.KOutOfN(k=1, n=1, kind="G")
PAIR = rb.KOutOfN(k=1, n=2, kind="G")
BOTH = rb.KOutOfN(k=2, n=2, kind="G")
VOTER = rb.KOutOfN(k=2, n=3, kind="G")
SERVER = rb.series("psu", rb.parallel("fan 1", "fan 2"))
RATES = {"fan 2": 3.0, "psu": 0.5, "fan 1": 2.0}
LEVELS = np.array([1e-300, 1e-100, 1e-17, 1e-3, 0.1, 0.5, 0.9, 1 - 1e-12])


def close(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.mark.parametrize(
    "given",
    [
        {"rate": RATES},
        {"rate": pd.Series(RATES)},
        {"rate": [Fraction(1, 2), 2, 3.0]},
        {"lifetime": {name: stats.expon(scale=1 / rate) for name, rate in RATES.items()}},
        {"lifetime": pd.Series({name: ONE.life(rate=rate) for name, rate in RATES.items()})},
    ],
)
def test_rates_and_lifetimes_by_name(given):
    signs, sums = np.array([1, 1, -1]), np.array([2.5, 3.5, 5.5])
    terms = signs * np.exp(-sums * 0.7)
    assert SERVER.survival(0.7, **given) == close(terms.sum())
    assert SERVER.hazard([0.7, 1e4], **given) == close([terms @ sums / terms.sum(), 2.5])
    assert SERVER.mttf(**given) == close((signs / sums).sum())
    assert SERVER.pfd_avg(0.7, **given) == close(1 - ((signs - terms) / sums).sum() / 0.7)
    assert SERVER.life(**given).pdf(0.7) == close(terms @ sums)


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ({}, TypeError, "needs lifetime.* or rate="),
        ({"lifetime": stats.expon(), "rate": 1}, ValueError, "both lifetime and rate"),
        ({"lifetime": 1e-4}, TypeError, "is 0.0001.* give rate="),
        ({"lifetime": RATES}, TypeError, "component 'psu'.* rate="),
        ({"lifetime": PAIR}, TypeError, r"life\(\)"),
        ({"rate": [1, -1, 1]}, ValueError, "component 'fan 1' is -1"),
        ({"rate": {"psu": 1}}, ValueError, "fan 1"),
    ],
)
def test_bad_rates(given, error, message):
    with pytest.raises(error, match=message):
        SERVER.life(**given)


def test_times_with_the_components_names_are_a_likely_mistake():
    plant = SERVER.with_repair(rate=RATES, repair_rate=9)
    for call in (SERVER.life(rate=RATES).cdf, plant.availability):
        with pytest.warns(UserWarning):
            assert call(pd.Series(RATES)) == close(call([*RATES.values()]))


def test_a_rate_of_zero_never_fails():
    assert BOTH.mttf(rate=[0, 4]) == close(0.25)
    assert PAIR.survival([1e300, math.inf], rate=[0, 4]).tolist() == [1, 1]
    assert PAIR.hazard(1e3, rate=[0, 4]) == PAIR.pfd_avg(10, rate=0) == 0
    life = PAIR.life(rate=[0, 4])
    assert {life.mean(), life.std(), life.ppf(1e-9), life.rvs(), *life.support()} == {math.inf}


def test_many_rates_make_no_scipy_objects(monkeypatch):
    monkeypatch.setattr(stats.rv_continuous, "freeze", None)
    rates = np.linspace(1e-9, 1e-6, 30_000)
    chain = rb.KOutOfN(k=1, n=len(rates), kind="F")
    assert chain.survival(10, rate=rates) == close(math.exp(-10 * rates.sum()))


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
@pytest.mark.parametrize("shape", [0.5, 3])
def test_the_life_of_weibulls_in_series_is_a_weibull(shape, scale):
    life = BOTH.life(stats.weibull_min(shape, scale=scale))
    unit, same = scale / 2 ** (1 / shape), stats.weibull_min(shape)
    t = np.array([1e-20, 0.3, 5])
    assert life.sf(t * unit) == close(same.sf(t))
    assert life.cdf(t * unit) == close(same.cdf(t))
    assert life.pdf(t * unit) * unit == close(same.pdf(t))
    assert life.ppf(LEVELS[2:]) / unit == close(same.ppf(LEVELS[2:]))
    assert life.isf(LEVELS) / unit == close(same.isf(LEVELS))
    for name in ("median", "mean", "std"):
        assert getattr(life, name)() / unit == close(getattr(same, name)())


def test_quantiles_at_tiny_probabilities():
    life = PAIR.life(rate=1)
    assert life.ppf(LEVELS[:-1]) == close(-np.log1p(-np.sqrt(LEVELS[:-1])), 1e-13)
    assert life.isf(LEVELS[:3]) == close(-np.log(LEVELS[:3] / 2), 1e-13)


def test_scipys_conventions():
    life, same = ONE.life(stats.uniform(2, 3)), stats.uniform(2, 3)
    points = [[-math.inf, -1, 0, 0.25], [1, 3, math.inf, math.nan]]
    for name in ("sf", "cdf", "pdf", "ppf", "isf"):
        np.testing.assert_allclose(getattr(life, name)(points), getattr(same, name)(points))
        assert type(getattr(life, name)(0.5)) is float
        assert getattr(life, name)([]).shape == (0,)
    for size in (None, 3, (2, 2)):
        assert life.rvs(size, random_state=5) == close(same.rvs(size, random_state=5))
    generator = np.random.default_rng(1)
    assert life.rvs(random_state=generator) != life.rvs(random_state=generator)
    assert VOTER.life([stats.uniform(i, 10) for i in (5, 1, 3)]).support() == (3, 13)


@pytest.mark.parametrize(
    ("life", "variance"),
    [
        (VOTER.life(rate=1), 1 / 9 + 1 / 4),
        (PAIR.life(stats.norm(1e6, 1)), 1 - 1 / math.pi),
        (PAIR.life(rate=[1e-9, 1e9]), 1e18),
        (BOTH.life(stats.pareto(1.01)), 2.02 / 1.02**2 / 0.02),
        (BOTH.life(stats.pareto(1)), math.inf),
        (ONE.life(stats.lognorm(6)), math.exp(72) - math.exp(36)),
        (ONE.life(stats.gamma(0.003)), 0.003),
    ],
)
def test_variance(life, variance):
    assert life.var() == close(variance, 1e-8)


def test_a_system_that_may_be_down_from_the_start_or_never_fail():
    life = rb.ConsecutiveNetwork(k=1, n=1, links=0.5).life(rate=1)  # two links and a node
    assert life.sf([-1, 0]).tolist() == [1, 0.25]
    assert life.ppf([0, 0.5, 0.75, 0.875]) == close([0, 0, 0, math.log(2)])
    assert (life.mean(), life.var()) == close((0.25, 0.5 - 0.25**2))
    bypassed = rb.ConsecutiveNetwork(k=2, n=1, links=0.5).life(rate=1)
    assert bypassed.sf(math.inf) == 0.5
    assert bypassed.isf([0.5625, 0.4]) == close([math.log(2), math.inf])


def test_a_nested_life_is_the_same_as_one_diagram():
    wear = stats.weibull_min(0.5)
    nested = BOTH.life([PAIR.life(VOTER.life(wear)), wear])
    voters = [rb.at_least(2, *names) for names in ("abc", "def")]
    whole, t = rb.series(rb.parallel(*voters), "g"), [0, 1e-9, 1, 1e8]
    again = pickle.loads(pickle.dumps(nested))
    assert ONE.survival(t, again) == close(whole.survival(t, wear))
    assert ONE.hazard(t, again) == close(whole.hazard(t, wear))
    assert ONE.mttf(again) == close(whole.mttf(wear))


def test_lives_nest_to_any_depth():
    life, part = ONE.life(rate=2), ONE.life(rate=1)
    for _ in range(1100):
        life = BOTH.life([life, part])
    assert life.sf(0.01) == close(math.exp(-11.02))


def test_a_deep_life_can_be_pickled():
    life = ONE.life(rate=2)
    for _ in range(49):
        life = BOTH.life([life, stats.expon()])
    assert ONE.hazard(0.1, pickle.loads(pickle.dumps(life))) == close(51)


def test_lives_that_are_reused_at_every_level_are_evaluated_once():
    first, second = ONE.life(stats.weibull_min(0.5)), ONE.life(stats.weibull_min(0.5))
    for _ in range(30):
        first, second = BOTH.life([first, second]), BOTH.life([second, first])
    same, t = stats.weibull_min(0.5, scale=4.0**-30), 4.0**-30  # 2^30 parts in series
    assert first.sf(t) == close(same.sf(t), 1e-6)
    assert first.pdf([0, t]) == close([math.inf, same.pdf(t)], 1e-6)
    assert first.support() == (0, math.inf)


@pytest.mark.parametrize(
    ("counts", "q", "first"),
    [
        ([1, 0, 1], 0.5, 10),
        ([1, 0, 2], 1 / 3, 10),
        ([1, 2, 0, 0, 7], 0.3, 20),
        ([7, 0, 3], 0.7, 10),
    ],
)
def test_a_quantile_in_a_gap_is_the_first_such_time(counts, q, first):
    gap = stats.rv_histogram((counts, 10 * np.arange(len(counts) + 1)))()
    assert [ONE.life(gap).ppf(q), ONE.life(gap).isf(1 - q)] == close([first, first])
    assert PAIR.life(gap).ppf(q * q) == close(first)
    assert BOTH.life(gap).isf((1 - q) ** 2) == close(first)


@pytest.mark.parametrize("exposure", [1e-100, 1e-9, 0.01, 3, 1e4, 1e30])
def test_pfd_avg_keeps_its_digits(exposure):
    with mpmath.workdps(400):
        x = mpmath.mpf(exposure)
        exact = 1 + (3 * mpmath.expm1(-2 * x) / 2 - 2 * mpmath.expm1(-3 * x) / 3) / x
    assert VOTER.pfd_avg(8760, rate=exposure / 8760) == close(float(exact))


def test_pfd_avg_of_awkward_lifetimes():
    assert ONE.pfd_avg([1, 5 + 2**-10, 7], stats.uniform(5, 1)) == close(
        [0, 2**-21 / (5 + 2**-10), 1.5 / 7]
    )
    assert ONE.pfd_avg(1, stats.powerlaw(0.01)) == close(1 / 1.01)
    assert ONE.pfd_avg(0.5, stats.powerlaw(500)) == close(0.5**500 / 501)
    for interval in (0, -1, math.inf):
        with pytest.raises(ValueError, match="time between proof tests"):
            ONE.pfd_avg(interval, rate=1)
