"""Survival, hazard and mean time to failure against closed forms."""

import math
from fractions import Fraction

import families
import numpy as np
import oracle
import pytest
import sympy
from scipy import stats

import relbook as rb
from relbook.papers import mttf as note

ONE = rb.KOutOfN(k=1, n=1, kind="G")


def series(n):
    return rb.KOutOfN(k=n, n=n, kind="G")


def parallel(n):
    return rb.KOutOfN(k=1, n=n, kind="G")


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def test_survival_and_hazard_of_every_family():
    lives = [stats.expon(scale=2), stats.weibull_min(3), stats.gamma(2), stats.lognorm(1)]
    p, density = [life.sf(0.8) for life in lives], [life.pdf(0.8) for life in lives]
    for system, works in families.of_size(4):
        R = oracle.reliability(works, p)
        # R is linear in each p, so one complex step gives its rate of change without cancelling.
        moved = oracle.reliability(works, [x + 1e-30j * f for x, f in zip(p, density, strict=True)])
        assert system.survival(0.8, lives) == close(R, 1e-12), system
        assert system.hazard(0.8, lives) == pytest.approx(moved.imag * 1e30 / R, rel=1e-12), system


def test_times_keep_their_shape():
    times = np.arange(6.0).reshape(2, 3)
    assert series(2).survival(times, stats.expon()) == close(np.exp(-2 * times))
    assert series(2).hazard(times, stats.expon()) == close(np.full((2, 3), 2.0))
    assert series(2).survival([], stats.expon()).shape == (0,)
    assert type(series(2).hazard(Fraction(1, 2), stats.expon())) is float


def test_hazard_at_both_extremes():
    assert parallel(3).hazard(1e-30, stats.expon()) == close(3e-60)
    assert series(100).hazard([10, 1e4], stats.expon()) == close([100, 100])
    line = rb.Consecutive(k=2, n=6, kind="F")
    assert line.hazard(40, stats.weibull_min(2)) == close(3 * 80)  # the shortest path has 3
    assert math.isnan(line.hazard(2, stats.uniform()))


def test_hazard_of_a_reliable_pair_beside_a_part_that_no_longer_ages():
    def step(state, i, up):
        return state or up if i < 3 else state and up

    system = rb.CustomSystem(n=3, start=False, step=step, verdict=bool)
    early_or_late = stats.rv_histogram(([1, 0, 1], [0, 1, 9, 10]), density=False)()
    slow = stats.expon(scale=1e20)
    assert system.hazard(5, [slow, slow, early_or_late]) == close(1e-39)


def test_hazard_where_the_density_is_infinite():
    rates = [parallel(n).hazard(0, stats.weibull_min(0.5)) for n in (1, 2, 3)]
    assert rates == [math.inf, close(1), 0]


@pytest.mark.parametrize("shape", [0.5, 1, 2, 10])
@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_mttf_agrees_with_the_notes_formulas(shape, scale):
    life = stats.weibull_min(shape, scale=scale)
    for circular, formula in ((False, note.weibull_linear), (True, note.weibull_circular)):
        for k, n in ((2, 6), (3, 100)):
            system = rb.Consecutive(k=k, n=n, kind="F", circular=circular)
            assert system.mttf(life) == close(float(formula(n=n, k=k, scale=scale, shape=shape)))


@pytest.mark.parametrize(
    ("system", "lifetime", "mean"),
    [
        (series(2), [stats.expon(scale=1e-6), stats.expon(scale=1e9)], 1 / (1e6 + 1e-9)),
        (parallel(2), [stats.expon(scale=1e-6), stats.expon(scale=1e9)], 1e9),
        (series(10**9), stats.weibull_min(0.5), 2e-18),
        (parallel(3), stats.uniform(5, 2), 6.5),
        (series(4), stats.expon(loc=1e6), 1e6 + 0.25),
        (series(4), stats.weibull_min(0.5, loc=3), 3 + 2 / 16),
        (parallel(2), stats.norm(1000, 1), 1000 + math.pi**-0.5),
        (ONE, stats.lognorm(8), math.exp(32)),
        (ONE, stats.pareto(1.001), 1001),
        (ONE, stats.fisk(1.1), math.pi / 1.1 / math.sin(math.pi / 1.1)),
        (series(2), stats.pareto(1), 2),
        (series(3), stats.lomax(0.4), 5),
        (series(2), stats.halfcauchy(), 4 * math.log(2) / math.pi),
        (series(2), [stats.lomax(0.01), stats.lomax(2)], 1 / 1.01),
        (rb.ConsecutiveNetwork(k=1, n=2, links=0.5), stats.expon(), 1 / 16),
    ],
)
def test_mttf_of_awkward_lifetimes(system, lifetime, mean):
    assert system.mttf(lifetime) == close(mean)


@pytest.mark.parametrize(
    ("system", "lifetime"),
    [
        (parallel(3), stats.pareto(1)),
        (parallel(3), stats.lomax(0.9, scale=1e-6)),
        (parallel(3), stats.halfcauchy(scale=1e9)),
        (rb.KOutOfN(k=2, n=3, kind="G"), stats.lomax(0.5)),
        (series(10), stats.lomax(0.1)),
        (parallel(2), [stats.expon(scale=1e9), stats.halfcauchy(scale=1e-20)]),
        (ONE, stats.fisk(1)),
        (ONE, stats.alpha(3)),
        (ONE, stats.kappa3(1)),
        (ONE, stats.levy()),
        (rb.ConsecutiveNetwork(k=3, n=2, links=0.5), stats.expon()),
    ],
)
def test_a_diverging_mean_is_infinite(system, lifetime):
    assert system.mttf(lifetime) == math.inf


def test_a_mean_that_diverges_very_slowly_is_refused():
    class Slow(stats.rv_continuous):
        def _sf(self, t):
            return 1 / ((1 + t) * np.log(np.e + t))

        def _cdf(self, t):
            return 1 - self._sf(t)

    with pytest.raises(ValueError, match="may be infinite"):
        ONE.mttf(Slow(a=0)())


@pytest.mark.parametrize(
    ("lifetime", "error", "message"),
    [
        (stats.expon, TypeError, "not frozen"),
        (stats.poisson(3), TypeError, "discrete"),
        (1000, TypeError, "lifetime is 1000; give a frozen"),
        (stats.norm(1, 1), ValueError, "negative with probability 0.159"),
        (stats.expon(scale=-1), ValueError, "scale must be positive"),
        (stats.expon(scale=[1, 2]), ValueError, "arrays as parameters"),
        ([stats.expon()], ValueError, "1 value for 2 components"),
        ([stats.expon(), None], TypeError, "lifetime of component 2 is None"),
    ],
)
def test_bad_lifetimes(lifetime, error, message):
    with pytest.raises(error, match=message):
        series(2).mttf(lifetime)


def test_other_bad_requests():
    with pytest.raises(ValueError, match="NaN"):
        ONE.survival([1, math.nan], stats.expon())
    with pytest.raises(TypeError, match="t is .* not a number"):
        ONE.hazard(stats.expon(), 1)
    with pytest.raises(TypeError, match="needs numbers"):
        rb.ConsecutiveNetwork(k=1, n=2, links=sympy.Symbol("r")).mttf(stats.expon())
    odd = rb.CustomSystem(n=2, start=False, step=lambda odd, i, up: odd != up, verdict=bool)
    with pytest.raises(ValueError, match="needs a monotone system"):
        odd.survival(1, stats.expon())


def test_hazard_where_the_logarithms_themselves_cancel():
    t = np.array([3.0, 5, 10, 20, 40, 50])
    assert ONE.hazard(t, stats.weibull_min(10)) == close(10 * t**9)
    assert series(3).hazard(1e12, stats.expon(scale=7)) == close(3 / 7)


def test_hazard_where_scipy_has_no_logarithm_of_the_tail():
    t = np.array([600, 720, 740, 1e3, 1e5, 1e9])
    assert ONE.hazard(t, stats.gamma(3)) == close(t**2 / (t**2 + 2 * t + 2))


def test_hazard_at_zero_beside_the_border_between_zero_and_infinity():
    assert parallel(2).hazard(0, stats.weibull_min(0.4999)) == math.inf
    assert parallel(2).hazard(0, stats.weibull_min(0.5001)) == 0
    ten = rb.KOutOfN(k=10, n=30, kind="F")
    assert ten.hazard(0, stats.weibull_min(0.1)) == close(math.comb(30, 10))


def test_ragged_times_are_named():
    with pytest.raises(ValueError, match="the rows of t differ in length"):
        ONE.survival([[1], [1, 2]], stats.expon())


def test_the_decimals_of_a_hazard_past_underflow_are_admitted_for_all_its_times():
    half = rb.KOutOfN(k=100, n=200, kind="G")
    assert half.hazard([0, 50], rate=1) == close([0, 100])
    with pytest.raises(ValueError, match="in .*decimals, .* needs about"):
        half.hazard(np.linspace(50, 60, 200_000), rate=1)
