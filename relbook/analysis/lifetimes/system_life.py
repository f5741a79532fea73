"""A system's own lifetime: its survival function, its hazard rate and what follows from them."""

from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from relbook.analysis.importance import birnbaum
from relbook.analysis.lifetimes.distributions import (
    LARGEST,
    NEGLIGIBLE,
    Ageing,
    Exponentials,
    Lifetimes,
)
from relbook.analysis.lifetimes.life import Life
from relbook.analysis.lifetimes.mean_life import mean_until
from relbook.analysis.lifetimes.scipy_distributions import as_distribution
from relbook.analysis.model import Model, evaluate_floats, need_numbers
from relbook.engine import limits
from relbook.engine.decimals import (
    QUICK_DIGITS,
    SMALLEST_TRUSTED,
    each_as_decimal,
    long_decimals,
)
from relbook.engine.probabilities import Array, Outcomes, Parts
from relbook.engine.progress import with_progress
from relbook.inputs.components import Components, read_rates
from relbook.inputs.lifetimes import read_lifetimes
from relbook.inputs.scalars import Number

ACCURACY = 1e-8  # a hazard whose estimated relative error is larger is refused
DEEPEST = 50  # lifetimes within lifetimes; each level takes several of Python's stack frames


def life_of(system: Model, lifetime: Any, rate: Any, purpose: str) -> "SystemLife":
    if lifetime is not None and rate is not None:
        raise ValueError("both lifetime and rate are given; give one of them")
    if lifetime is None and rate is None:
        raise TypeError(
            f"{purpose} needs lifetime, a distribution such as scipy.stats.weibull_min(2, "
            "scale=1000), or rate=, a constant failure rate"
        )
    components = Components.of(system)
    if rate is None:
        distinct, of_component = read_lifetimes(lifetime, components)
        lives = Lifetimes([as_distribution(life) for life in distinct], of_component)
    else:
        rates = read_rates("rate", rate, components)
        lives = Lifetimes([Exponentials(rates)], np.arange(len(rates)))
    need_numbers(system, purpose)
    system._need_monotone(purpose)  # otherwise working at t would not mean working until t
    return SystemLife(system, lives)


def survival(life: "SystemLife", times: Array) -> Number:
    values = life._probabilities(np.maximum(times.ravel(), 0))[0]
    if (times < 0).any():
        values[times.ravel() < 0] = life._given_working(np.array([True]))[0]
    return _shaped(values, times)


def hazard(life: "SystemLife", times: Array) -> Number:
    started = np.maximum(times.ravel(), 0)
    found = life._ageing(started)
    alive = found.log_sf > -np.inf
    _need_known(started, _is_unknown(found) & alive)
    rates = np.where(alive, found.hazard, np.nan)
    return _shaped(np.where(times.ravel() < 0, 0, rates), times)


def pfd_avg(life: "SystemLife", intervals: Array) -> Number:
    means = [mean_until(life.cdf, value) for value in intervals.flat]
    return _shaped(np.minimum(means, 1), intervals)


def _shaped(values: Array, times: Array) -> Number:
    return values.reshape(times.shape) if times.ndim else values.item()


def _is_unknown(found: Ageing) -> Array:
    return np.asarray(np.isnan(found.hazard) | (found.doubt > ACCURACY * found.hazard))


def _need_known(times: Array, unknown: Array) -> None:
    if unknown.any():
        raise ValueError(
            f"the hazard cannot be computed at t = {times[unknown][0]:.15g}, where a component's "
            "lifetime has lost the digits of its density or survival; keep to times that are "
            "less far out in its tail"
        )


class SystemLife(Life):
    """The lifetime of a system whose components age independently."""

    def __init__(self, system: Model, lives: Lifetimes) -> None:
        self._system, self._lives = system, lives
        inner = [life._depth for life in lives.distinct if isinstance(life, SystemLife)]
        self._depth: int = 1 + max(inner, default=0)
        if self._depth > DEEPEST:
            raise ValueError(
                f"these lifetimes are nested more than {DEEPEST} deep; "
                "build one diagram instead, with rb.series, rb.parallel and system.of"
            )

    def __repr__(self) -> str:
        return f"<the lifetime of {self._system!r}>"

    def _typical_time(self) -> float:
        return max(life._typical_time() for life in self._lives.distinct)

    def _support(self) -> Array:
        starts, ends = self._lives.supports()
        times = np.unique([0, *starts, *ends, np.inf])

        def may_have_failed(t: float) -> bool:
            return bool(t == np.inf or self._given_working(starts > t)[1] > 0)

        def must_have_failed(t: float) -> bool:
            return bool(t == np.inf or self._given_working(ends > t)[0] == 0)

        tests = (may_have_failed, must_have_failed)
        return times[[bisect_left(times, True, key=test) for test in tests]]

    def _given_working(self, working: Array) -> Array:
        """The reliability and the unreliability in one state of the components."""
        p = working[None].astype(float)
        return np.concatenate(evaluate_floats(self._system, p, 1 - p))

    def _probabilities(self, times: Array) -> Outcomes:
        def curves(t: Array) -> Outcomes:
            return evaluate_floats(self._system, *self._lives.probabilities(t))

        sf, cdf = by_times(curves, 2, times, len(self._lives.of_component))
        return sf, cdf

    def _density(self, times: Array) -> Array:
        density = self._probabilities(times)[0]
        alive = density > 0
        found = self._ageing(times[alive])
        _need_known(times[alive], _is_unknown(found) & (found.sf >= SMALLEST_TRUSTED))
        density[alive] *= np.where(np.isnan(found.hazard), 0, found.hazard)
        return density

    def _ageing(self, times: Array) -> Ageing:
        return Ageing(*by_times(self._ageing_with_limits, 5, times, self._system.n))

    def _ageing_with_limits(self, times: Array) -> Ageing:
        components = self._lives.ageing(times)
        found = _combined(self._system, components, times)
        singular = (np.isinf(components.hazard) & (components.sf > 0)).any(axis=1)
        if singular.any():
            found.hazard[singular] = self._hazard_from_the_right(times[singular])
        return found

    def _hazard_from_the_right(self, times: Array) -> Array:
        """The limit, for where an infinite density may meet an importance of 0."""
        scale = min(life._typical_time() for life in self._lives.distinct)
        gap = np.maximum(max(1e-150 * scale, 1e-300), 4 * np.spacing(times))
        later = (times + gap * 1024**j for j in range(3))
        nearest, near, far = (
            _combined(self._system, self._lives.ageing(t), t).hazard for t in later
        )
        with np.errstate(all="ignore"):
            growth, growth_before = np.log(nearest / near), np.log(near / far)
            settling = np.abs(growth) < 0.9 * np.abs(growth_before)
            # Aitken's extrapolation, since a shift leaves no room to come very close.
            limit = nearest * np.exp(np.where(settling, growth**2 / (growth_before - growth), 0))
        # A power of t grows by a steady factor; a rate with a finite limit settles down.
        power = ~settling & (np.abs(growth) > 1e-9)
        return np.where(power, np.where(growth > 0, np.inf, 0), limit)


def by_times(curves: Callable[[Array], Parts], count: int, times: Array, width: int) -> Array:
    """`count` curves, at a few times at once when each time needs `width` floats."""
    size = max(1, 4 * limits.WORKSPACE // width)
    values, starts = np.empty((count, len(times))), range(0, len(times), size)
    for start in with_progress(starts, len(starts), "times"):
        values[:, start : start + size] = curves(times[start : start + size])
    return values


def _combined(system: Model, components: Ageing, times: Array) -> Ageing:
    """The system's hazard is the sum of each component's, times its chance of being critical."""
    p, q = components.sf, components.cdf
    works, fails = evaluate_floats(system, p, q)
    rates, doubts = np.where(
        np.isfinite(components.hazard), [components.hazard, components.doubt], 0
    )
    critical, lost = np.empty((len(times), system.n)), works < SMALLEST_TRUSTED
    with np.errstate(all="ignore"):
        log_works = np.log(works)
        if not lost.all():
            rise = birnbaum(system, p[~lost], q[~lost], (p * rates)[~lost]).values
            critical[~lost] = rise / works[~lost, None] * p[~lost]
        if lost.any():
            critical[lost], log_works[lost] = _past_underflow(
                system, components.log_sf[lost], q[lost], times[lost]
            )
        unknown = (np.isnan(components.hazard) & (critical > NEGLIGIBLE)).any(axis=1)
        hazard = np.where(unknown, np.nan, (critical * rates).sum(axis=1) + 0.0)
        doubt = (critical * doubts).sum(axis=1)
    return Ageing(works, fails, log_works, hazard, doubt)


def _past_underflow(system: Model, log_p: Array, q: Array, times: Array) -> tuple[Array, Array]:
    """The chances of being critical, and log R, in decimals, which hold far smaller numbers."""
    critical, log_works = np.zeros((len(q), system.n)), np.full(len(q), -np.inf)
    possible = (log_p > -np.inf).astype(float)
    rows = np.flatnonzero(evaluate_floats(system, possible, 1 - possible)[0] > 0)
    shrink = 1.0
    while len(rows):
        logs = log_p[rows] * shrink
        with long_decimals(20):
            alive = np.frompyfunc(lambda log: Decimal(log).exp(), 1, 1)(logs)
        with long_decimals(QUICK_DIGITS):
            alive = np.where(q[rows] < 0.5, 1 - each_as_decimal(q[rows]), alive)
            found = birnbaum(system, alive, 1 - alive)
            works = found.given(alive, 1 - alive)[0][:, 0]
            critical[rows] = (found.values * alive / works[:, None]).astype(float)
            logs_found = np.array([float(Decimal(value).ln()) for value in works])
        log_works[rows] = np.maximum(logs_found / shrink, -LARGEST)
        # Below exp(-10^18) even decimals end. Only the likeliest way to survive counts there, and
        # it stays the likeliest when all the logarithms shrink by one factor.
        rows, shrink = rows[logs_found < -1e18], shrink * 1e-6
    return critical, log_works
