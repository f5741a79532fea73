"""Whatever scipy offers as a lifetime gives the right value, or an error that says why not."""

import math
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import precise_lifetimes as precise
import pytest
from scipy import stats

import relbook as rb

pytestmark = pytest.mark.filterwarnings("error")

ONE = rb.KOutOfN(k=1, n=1, kind="G")
PAIR = rb.KOutOfN(k=1, n=2, kind="G")
VOTER = rb.KOutOfN(k=2, n=3, kind="G")
CANNOT = "hazard cannot be computed"


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def newer(name, *shapes):
    family = getattr(stats, name)
    names = (family.shapes or "").replace(",", " ").split()
    return stats.make_distribution(family)(**dict(zip(names, shapes, strict=True)))


@pytest.mark.parametrize(
    ("lifetime", "t", "rate"),
    [
        (stats.fisk(3), 2e5, 1.5e-5),
        (stats.truncexpon(2000), 800, 1),
        (stats.truncexpon(1e9), 1e9 - 280, 1),
        (stats.truncexpon(2e5), 2e5 - 8, -1 / math.expm1(-8)),
        (stats.truncexpon(2e5), 2e5 - 16, -1 / math.expm1(-16)),
        (stats.weibull_min(5, loc=1e6), 1e6 + 20, 8e5),
        (newer("weibull_min", 5) * 2 + 1e6, 1e6 + 10, 3125 / 2),
        (stats.burr12(30, 0.05), 1e20, 1.5e-20),
        (stats.halfcauchy(), 1e200, 1e-200),
        (stats.pareto(2.5), 1e100, 2.5e-100),
        (stats.expon(scale=0.5), 1e300, 2),
        (stats.triang(0.9999), 1 - 2**-17, 2**18),
        (stats.Normal(mu=1000, sigma=100), 1e8, 9999.9),
        (stats.Mixture([newer("weibull_min", 2), newer("fisk", 3)]), 2e5, 1.5e-5),
    ],
)
def test_hazard_in_tails_that_scipy_loses(lifetime, t, rate):
    assert ONE.hazard(t, lifetime) == close(rate)


def test_both_tails_keep_their_digits():
    assert ONE.survival(1e7, stats.fisk(3)) == close(1e-21)
    assert ONE.life(stats.pareto(2)).cdf(1 + 2**-40) == close(2**-39)


def test_a_lost_tail_is_refused_only_where_it_matters():
    lost = stats.kstwobign()  # its density underflows near t = 19
    assert PAIR.hazard(100, [lost, stats.expon()]) == close(1)
    assert PAIR.hazard(1e5, [stats.gompertz(1), stats.expon()]) == close(1)
    for lifetime in (lost, PAIR.life(lost), stats.Mixture([newer("kstwobign")])):
        with pytest.raises(ValueError, match=f"{CANNOT} at t = 100,"):
            ONE.hazard([1, 100], lifetime)


def test_the_limit_at_a_shifted_infinite_density():
    assert PAIR.hazard(3, stats.weibull_min(0.5, loc=3)) == close(1)


@pytest.mark.parametrize(
    ("lifetime", "mean"),
    [
        (stats.gamma(0.003), 0.003),
        (stats.gamma(1e-12), 1e-12),
        (stats.ncx2(2, 400), 402),
        (stats.lognorm(20), math.exp(200)),
        (stats.burr12(30, 0.05), math.gamma(1 / 60) * math.gamma(31 / 30) / math.gamma(0.05)),
        (stats.burr12(32, 1 / 32), math.inf),
        (stats.truncpareto(0.5, 1e150), 1e75),
        (stats.norm(1000, 150), 1000),
        (stats.weibull_min(Fraction(1, 2), scale=Decimal(3)), 6),
        (stats.Normal(mu=1000, sigma=100), 1000),
        (stats.exp(stats.Normal()), math.exp(0.5)),
        (stats.truncate(stats.Normal(), lb=0), math.sqrt(2 / math.pi)),
        (1 / newer("gamma", 3), 0.5),
        (10 - stats.Uniform(a=1, b=3), 8),
        (stats.order_statistic(newer("expon"), r=2, n=3), 5 / 6),
        (stats.Mixture([newer("expon"), newer("chi2", 9) * 1e30], weights=[1, 1e-30]), 10),
    ],
)
def test_means(lifetime, mean):
    assert ONE.mttf(lifetime) == close(mean)


def test_mass_below_zero_has_failed_at_the_start():
    normal = stats.norm(20, 8)
    life = ONE.life(normal)
    assert ONE.survival([-1, 0], normal).tolist() == [1, normal.sf(0)]
    assert ONE.hazard([-1, 0], normal) == close([0, normal.pdf(0) / normal.sf(0)])
    assert life.mean() == close(20 * normal.sf(0) + 64 * normal.pdf(0))
    assert life.ppf([0.001, 0.1]) == close([0, normal.ppf(0.1)])


@pytest.mark.parametrize(
    ("lifetime", "mean", "remedy"),
    [
        (stats.expon(1e-4), 1.0001, "rate=0.0001"),
        (stats.weibull_min(0.5, 1000), 1002, r"weibull_min\(0.5, scale=1000\)"),
    ],
)
def test_a_positional_loc_warns_at_the_callers_line(lifetime, mean, remedy):
    with pytest.warns(UserWarning, match=remedy) as caught:
        assert ONE.mttf(lifetime) == close(mean)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_loc_that_is_meant_does_not_warn():
    meant = [stats.norm(50), stats.uniform(3), stats.expon(loc=3), stats.expon(3, 2)]
    meant += [stats.expon(3, scale=2), stats.gamma(2, 0), stats.pareto(2, -1)]
    assert [ONE.mttf(life) for life in meant] == close([50, 3.5, 4, 5, 5, 2, 1])


def test_another_librarys_model_is_to_be_restated():
    model = SimpleNamespace(sf=math.exp)
    with pytest.raises(TypeError, match=r"restate it in scipy.*weibull_min\(shape, scale=scale\)"):
        VOTER.mttf(model)


@pytest.mark.parametrize(
    ("lifetime", "error", "message"),
    [
        (stats.Normal, TypeError, "not frozen"),
        # The newer Binomial came with SciPy 1.16.
        (getattr(stats, "Binomial", stats.binom)(n=3, p=0.5), TypeError, "discrete"),
        (stats.Normal(mu=[5, 6, 7], sigma=1), ValueError, "arrays as parameters"),
        (stats.Normal(mu=5, sigma=-1), ValueError, "scipy does not allow"),
        (stats.expon(scale=math.inf), ValueError, "scipy does not allow"),
        (stats.Normal(), ValueError, "negative with probability 0.5"),
    ],
)
def test_distributions_that_are_no_lifetimes(lifetime, error, message):
    with pytest.raises(error, match=message):
        VOTER.survival(1, lifetime)


def test_threads_leave_the_warnings_as_they_were():
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as threads:
        means = list(threads.map(ONE.mttf, [stats.invgauss(0.5)] * 8))
    assert means == close([0.5] * 8)
    assert warnings.filters == before


def test_warnings_show_and_filters_stay_while_other_threads_are_inside_scipy():
    inside, done = threading.Barrier(9, timeout=60), threading.Event()

    class Waiting(stats.rv_continuous):
        def _cdf(self, t):
            return -np.expm1(-t)

        def _sf(self, t):
            if (t == 1.25).any():
                inside.wait()
                done.wait(60)
            return np.exp(-t)

    life = ONE.life(Waiting(a=0)())
    with warnings.catch_warnings(record=True, action="always") as shown:
        before = list(warnings.filters)
        with ThreadPoolExecutor(8) as threads:
            results = threads.map(life.sf, [1.25] * 8)
            inside.wait()
            warnings.warn("the user's own", stacklevel=1)
            rb.Pool(k=1, n=2, rate=1, crews=1)
            warnings.simplefilter("ignore", BytesWarning)
            added = warnings.filters[0]
            done.set()
        assert warnings.filters == [added, *before]
    assert list(results) == close([math.exp(-1.25)] * 8)
    assert [str(warning.message)[:10] for warning in shown] == ["the user's", "crews is 1"]


def test_times_of_any_type():
    expected = VOTER.survival([50, 0.5], rate=0.01)
    assert VOTER.survival([Decimal(50), Fraction(1, 2)], rate=Decimal("0.01")) == close(expected)
    masked = np.ma.array([100.0, -999, math.nan], mask=[0, 1, 0])
    for call in (VOTER.survival, VOTER.hazard, VOTER.pfd_avg):
        with pytest.raises(ValueError, match="masked"):
            call(masked, stats.expon())
    with pytest.raises(ValueError, match="masked"):
        VOTER.life(rate=1).cdf(masked)


def test_the_sweep_has_every_positive_distribution():
    from scipy.stats._distr_params import distcont

    positive = {name for name, shapes in distcont if getattr(stats, name).support(*shapes)[0] >= 0}
    assert positive - {name for name, _ in precise.CASES} == {"kstwo", "studentized_range"}


def check_hazards(name, shapes, lifetime):
    classic = getattr(stats, name)(*shapes)
    with warnings.catch_warnings(action="ignore"):
        (start, end), body = classic.support(), classic.ppf([1e-4, 0.4, 0.9995, 1 - 1e-6])
    middle, open_ended = body[1], end == math.inf
    early = start + (middle - start) * np.array([1e-12, 1e-4])
    late = middle * np.array([10, 1e3, 1e10, 1e50] if name in precise.SURVIVAL else [30, 1e4])
    if not open_ended:
        late = np.append(late, end - (end - middle) * np.array([1e-3, 1e-7, 1e-11]))
    for t in [*early, *body, *late]:
        if not max(start, 1e-300) < t < end:
            continue
        try:
            found = ONE.hazard(t, lifetime)
        except ValueError as error:
            assert CANNOT in str(error)
            assert ONE.survival(t, lifetime) < 1e-100 or t > end * (1 - 1e-6)
        else:
            expected = precise.hazard(name, shapes, t, end)
            # scipy's own density of kstwobign has seven digits near its median.
            assert found == pytest.approx(expected, 1e-7 if name == "kstwobign" else 1e-8, 1e-290)
    for t in early[early > max(start, 1e-300)] if name in precise.SURVIVAL else []:
        expected = precise.unreliability(name, shapes, t)
        assert ONE.life(lifetime).cdf(t) == pytest.approx(expected, 1e-8, 1e-290)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "shapes"), precise.CASES)
def test_hazard_of_every_distribution(name, shapes):
    check_hazards(name, shapes, getattr(stats, name)(*shapes))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["beta", "burr12", "fisk", "invgauss", "mielke", "triang"])
def test_hazard_of_the_newer_forms(name):
    for shapes in precise.SURVIVAL[name][1]:
        check_hazards(name, shapes, newer(name, *shapes))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "shapes"), precise.CASES)
def test_mean_of_every_distribution(name, shapes):
    family = getattr(stats, name)
    # scipy's mean is a closed form, but for these two it is a rough integral.
    knots = {"ksone": np.linspace(1e-30, 1, 21), "powerlognorm": np.logspace(-30, 60, 46)}
    with warnings.catch_warnings(action="ignore"):
        mean = precise.mean(name, shapes, knots[name]) if name in knots else family.mean(*shapes)
    mean = math.inf if math.isnan(mean) else mean
    assert ONE.mttf(family(*shapes, loc=2, scale=1000)) == close(2 + 1000 * mean)


@pytest.mark.slow
def test_distributions_with_a_numerical_density():
    # For n = 2 the survival is 2 (1 - t)^2 from t = 1/2 on, and 1 - 2 (2 t - 1/2)^2 before.
    assert ONE.mttf(stats.kstwo(2)) == close(13 / 24)
    assert ONE.hazard(0.75, stats.kstwo(2)) == close(8)
    # The range of two normals, studentized, is the absolute value of sqrt(2) times Student's t.
    student, lifetime = stats.t(10, scale=math.sqrt(2)), stats.studentized_range(2, 10)
    assert ONE.hazard([1, 7], lifetime) == close(student.pdf([1, 7]) / student.sf([1, 7]), 1e-7)
    with pytest.raises(ValueError, match=CANNOT):
        ONE.hazard(30, lifetime)
