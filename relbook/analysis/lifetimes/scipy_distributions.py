"""scipy's distributions as lifetimes, with tails that can be trusted.

Many of them take sf as 1 - cdf, or lose a tail in another way, while their density stays right. So
each value in a tail is held against the integral of the density, and the more accurate is kept.
"""

import warnings
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from relbook.analysis.lifetimes.distributions import LARGEST, NEGLIGIBLE, Ageing, Distribution
from relbook.analysis.lifetimes.tail_mass import (
    EPSILON,
    PowerLaw,
    TailMass,
    least_power,
    power_law,
    tail_mass,
)
from relbook.engine.probabilities import Array, Outcomes
from relbook.inputs.lifetimes import Parameters, described, is_frozen, is_wrapper, parameters_of

TAIL = 1e-3  # the probability beyond which a tail begins
ROUGHNESS = 1e-12  # the error in a density that scipy finds numerically
SMALLEST_NORMAL = 1e-305

# Until they underflow, the tails of these need no second opinion.
_ACCURATE_TAILS = {"expon", "gamma", "lognorm", "norm", "rayleigh", "uniform", "weibull_min"}
# scipy finds these densities numerically, too slowly and too roughly to integrate them.
_ROUGH_DENSITY = {"kstwo", "levy_stable", "studentized_range"}
_NEWER_NAMES = {"sf": "ccdf", "logsf": "logccdf", "ppf": "icdf", "isf": "iccdf"}


def _rice(z: Array, b: float) -> Array:
    from scipy.special import i0e

    return np.asarray(np.log(z * i0e(z * b)) - (z - b) ** 2 / 2)


def _folded_normal(z: Array, c: float) -> Array:
    return np.asarray(np.log1p(np.exp(-2 * c * z)) - (z - c) ** 2 / 2 - np.log(2 * np.pi) / 2)


# scipy has no logarithm of these densities, which underflow from about t = 38.
_LOG_DENSITIES = {"rice": _rice, "foldnorm": _folded_normal}


class Tail(NamedTuple):
    """The probability beyond some points, its relative error, and the density over it."""

    probability: Array
    log_probability: Array
    error: Array
    log_hazard: Array


def as_distribution(life: Any) -> Distribution:
    if isinstance(life, Distribution):
        return life
    if is_wrapper(life):
        return ScipyDistribution(_by_its_own_methods(life))
    return Mixture(life) if type(life).__name__ == "Mixture" else ScipyDistribution(life)


def _by_its_own_methods(wrapper: Any) -> Any:
    """A frozen distribution that asks the wrapper, whose answers may differ from its `dist`'s."""
    from scipy.stats import rv_continuous

    def log_density(_: Any, t: Array) -> Array:
        density = wrapper.pdf(t)
        return np.where(density > SMALLEST_NORMAL, np.log(density), wrapper.logpdf(t))

    methods = {
        "_sf": lambda _, t: wrapper.sf(t),
        "_cdf": lambda _, t: wrapper.cdf(t),
        "_pdf": lambda _, t: wrapper.pdf(t),
        "_logpdf": log_density,
    }
    start, end = wrapper.support()
    family = type("wrapped", (rv_continuous,), methods)
    return family(a=start, b=end, name=type(wrapper).__name__)()


class ScipyDistribution(Distribution):
    """Works in z = (t - loc) / scale, where a shift costs no digits."""

    def __init__(self, life: Any) -> None:
        from scipy.stats import rv_continuous

        self._given, self._frozen = life, is_frozen(life)
        life, (self._shapes, self._loc, self._scale) = _standardised(life)
        self._life = life
        self._ends = life.dist.support(*self._shapes) if self._frozen else life.support()
        family = type(life.dist) if self._frozen else type(life)
        self._built_in = family.__module__.startswith("scipy.")
        name = family.__name__.removesuffix("_gen") if self._built_in else ""
        self._accurate, self._own_log_density = name in _ACCURATE_TAILS, _LOG_DENSITIES.get(name)
        differentiates_cdf = getattr(family, "_pdf", None) is rv_continuous._pdf
        self._rough = name in _ROUGH_DENSITY or differentiates_cdf

    def _support(self) -> Array:
        return np.maximum(np.array(self._ends, dtype=float) * self._scale + self._loc, 0)

    def _typical_time(self) -> float:
        # A tail that is cut off, however late, must not be taken for an endless one.
        cut_off = self._ends[1] * 1e-50 if self._ends[1] < np.inf else -np.inf
        return float(max(self._landmarks[1], cut_off)) * self._scale + self._loc

    def _probabilities(self, times: Array) -> Outcomes:
        with np.errstate(all="ignore"):
            z = (times - self._loc) / self._scale
            sf, cdf = self._call("sf", z), self._call("cdf", z)
            # Far out, scipy can overflow in one of the two and still be right in the other.
            sf, cdf = np.where(np.isnan(sf), 1 - cdf, sf), np.where(np.isnan(cdf), 1 - sf, cdf)
            for upper, small, large in [] if self._accurate else [(0, cdf, sf), (1, sf, cdf)]:
                far = self._in_tail(z, upper)
                if far.any():
                    small[far] = self._tail(z[far], small[far], upper).probability
                    large[far] = 1 - small[far]
        if np.isnan(sf).any():
            raise ValueError(
                f"scipy gives NaN for both sf and cdf of {described(self._given)} "
                f"at t = {times[np.isnan(sf)][0]:g}; check its parameters"
            )
        return sf.clip(0, 1), cdf.clip(0, 1)

    def _ageing(self, times: Array) -> Ageing:
        sf, cdf = self._probabilities(times)
        with np.errstate(all="ignore"):
            z = (times - self._loc) / self._scale
            log_sf, log_density = np.log(sf), self._log_density(z)
            log_density[np.isnan(log_density) & (cdf == 0)] = -np.inf
            log_hazard, error = log_density - log_sf, np.zeros(len(z))
            inside = z < self._ends[1]
            far = inside & (sf < SMALLEST_NORMAL) if self._accurate else self._in_tail(z, 1)
            if far.any():
                tail = self._tail(z[far], self._call("sf", z[far]), 1)
                _, log_sf[far], error[far], log_hazard[far] = tail
            hazard = np.exp(log_hazard - np.log(self._scale))
            if self._rough:
                hazard[np.isnan(log_density)] = 0  # its noise has made the density negative
                doubt = np.where(far, error * hazard + ROUGHNESS / (sf * self._scale), 0)
            else:
                hazard[~(error < 0.1) | self._density_is_lost(z, sf, log_density, far)] = np.nan
                doubt = np.where(error > 0, error * hazard, 0)
            hazard[far & ~np.isfinite(doubt) & (hazard < np.inf)] = np.nan
            vanished = inside & (log_sf == -np.inf)
            if vanished.any():
                log_sf[vanished] = self._bound_on_log_sf(z[vanished])
            return Ageing(sf, cdf, log_sf, hazard, doubt)

    def _density_is_lost(self, z: Array, sf: Array, log_density: Array, far: Array) -> Array:
        # A density of 0 is true only in a gap, where the survival stands still.
        lost = far & (log_density == -np.inf)
        if lost.any():
            earlier, later = (self._call("sf", z[lost] * (1 + shift)) for shift in (-1e-9, 1e-9))
            lost[lost] = (earlier != sf[lost]) & (later != sf[lost])
        return np.asarray(lost)

    def _bound_on_log_sf(self, z: Array) -> Array:
        """For where sf is not known: its last known value, less what it can be trusted to fall."""
        _, median, start = self._landmarks
        earlier = median + (start - median) * 2 ** np.arange(0.25, 1000, 0.25)
        earlier = earlier[earlier < z.max()]
        tail = self._tail(earlier, self._call("sf", earlier), 1)
        known = tail.error < 0.1
        times = np.append(start, earlier[known])
        logs = np.minimum.accumulate(np.append(np.log(TAIL), tail.log_probability[known]))
        last = np.searchsorted(times, z) - 1
        power = np.where(z > times[-1], least_power(times - median, -logs), 0)
        return np.maximum(logs[last] * ((z - median) / (times[last] - median)) ** power, -LARGEST)

    @cached_property
    def _landmarks(self) -> Array:
        """Where the lower tail begins, the median, and where the upper tail begins."""
        lower, median = self._call("ppf", np.array([TAIL, 0.5]))
        return np.array([lower, median, *self._call("isf", np.array([TAIL]))])

    def _in_tail(self, z: Array, upper: int) -> Array:
        if upper:
            return np.asarray((z > self._landmarks[2]) & (z < self._ends[1]))
        return np.asarray((z < self._landmarks[0]) & (z > self._ends[0]))

    def _tail(self, z: Array, given: Array, upper: int) -> Tail:
        """The better of scipy's probabilities, `given`, and the integrals of the density."""
        log_given, given_error = self._assessed(z, given, upper)
        log_density = self._log_density(z)
        log_ratio, error, roughness = self._integrated(z, upper)
        log_integral = log_density + log_ratio
        noise = 1e-13 + 100 * error + 4 * EPSILON * np.abs(log_integral)
        difference = np.abs(log_integral - log_given)
        replace = (error < given_error) | (difference > noise)
        if self._density_has_whole_tail[upper]:
            # What is left of a subtraction can stay above 0 after the density has underflowed.
            residue = ~np.isfinite(log_density) & (given_error > 1e-13) & (given > SMALLEST_NORMAL)
            log_given[residue], given_error[residue] = -np.inf, np.inf
            # This tail has no corner, so a rough density is one that has lost digits.
            given_error += np.fmin(roughness, difference)
        else:
            # The quadrature may miss a peak, so it corrects no more than rounding could cause.
            replace &= ~(np.abs(np.exp(log_integral) - given) > 1e-11)
        if np.isfinite(self._ends[upper]):
            # Beside the end, only a formula made for the tail escapes the rounding of z. One that
            # subtracts does not, nor does the integral to which a newer distribution may turn.
            rounding = np.fmin(np.spacing(z) * np.exp(-log_ratio), difference)
            given_error += np.where((given_error > 0) | (not self._frozen), rounding, 0)
        kept = np.where(log_given > np.log(SMALLEST_NORMAL), given, np.exp(log_given))
        return Tail(
            np.where(replace, np.exp(log_integral), kept),
            np.where(replace, log_integral, log_given),
            np.where(replace, error, given_error),
            np.where(replace, -log_ratio, log_density - log_given),
        )

    def _assessed(self, z: Array, given: Array, upper: int) -> tuple[Array, Array]:
        """The logarithms of scipy's probabilities, and the relative errors that they betray."""
        # A difference from 1 is a whole multiple of the spacing of the floats there.
        subtracted = np.abs(1 - (1 - given) - given) <= 1e-13 * given
        logs, error = np.log(given), np.where(subtracted, EPSILON / given, 0)
        underflowed = ~(given > SMALLEST_NORMAL)
        if underflowed.any():
            formula = self._logarithm("logsf" if upper else "logcdf", z[underflowed])
            logs[underflowed], error[underflowed] = formula, EPSILON * np.abs(formula)
        impossible = ~(logs < np.log(2 * TAIL))
        return np.where(impossible, -np.inf, logs), np.where(impossible, np.inf, error)

    def _integrated(self, z: Array, upper: int) -> TailMass:
        if self._rough:
            return TailMass.unknown(len(z))
        return tail_mass(self._log_density, z, self._ends[upper], self._landmarks[1])

    @cached_property
    def _density_has_whole_tail(self) -> list[bool]:
        """For each tail, whether the quadrature finds all of it, and so misses no distant peak."""
        found = []
        for upper, z in enumerate(self._landmarks[[0, 2], None]):
            log_mass = self._log_density(z) + self._integrated(z, upper).log_ratio
            found.append(bool(abs(np.exp(log_mass[0]) / TAIL - 1) < 1e-7))
        return found

    def _log_density(self, z: Array) -> Array:
        logs = self._given_log_density(z)
        if (~np.isfinite(logs) & (z > 0) & (z < self._ends[1])).any():
            for law in self._power_laws:
                law.fill(z, logs)
        return logs

    @cached_property
    def _power_laws(self) -> list[PowerLaw]:
        """None for the user's own class, whose density may truly stop inside its support."""
        laws = [
            power_law(self._given_log_density, start, end)
            for start, end in zip(self._landmarks[[0, 2]], self._ends, strict=True)
            if self._built_in and not self._rough and start > 0 and end in (0, np.inf)
        ]
        return [law for law in laws if law]

    def _given_log_density(self, z: Array) -> Array:
        if self._own_log_density:
            return np.where(z >= 0, self._own_log_density(z, *self._shapes), -np.inf)
        return self._logarithm("logpdf", z.ravel()).reshape(z.shape)

    def _logarithm(self, method: str, z: Array) -> Array:
        """Its values, with -inf for each logarithm of a float that had nearly underflowed."""
        logs = self._call(method, z)
        lost = (logs < -720) & np.isfinite(logs) & _is_log_of_float(logs)
        for shift in (-1e-9, 1e-9):  # a formula can pass that test by chance, but not three times
            lost[lost] = _is_log_of_float(self._call(method, z[lost] * (1 + shift)))
        return np.where(lost, -np.inf, logs)

    def _call(self, method: str, z: Array) -> Array:
        """One of scipy's functions at a flat array; NaN where it has no answer."""
        if not len(z):
            return z
        if self._frozen:
            function = partial(_with_shapes, getattr(self._life.dist, method), self._shapes)
        elif method in ("logsf", "logcdf"):  # or scipy integrates, and hides how well
            function = partial(
                getattr(self._life, _NEWER_NAMES.get(method, method)), method="formula"
            )
        else:
            function = getattr(self._life, _NEWER_NAMES.get(method, method))
        try:
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                return np.array(function(z), dtype=float)
        except NotImplementedError:
            return np.full(len(z), np.nan)
        except (ArithmeticError, RuntimeError):
            if len(z) == 1:
                return np.array([np.nan])
            return np.concatenate([self._call(method, half) for half in np.array_split(z, 2)])


def _standardised(life: Any) -> tuple[Any, Parameters]:
    """What to call, and its parameters. For a newer distribution a * X + b, it is X."""
    if is_frozen(life):
        return life, parameters_of(life)
    inner = getattr(life, "_dist", None)
    if type(life).__name__ == "ShiftedScaledDistribution" and inner is not None and life.scale > 0:
        return inner, Parameters([], float(life.loc), float(life.scale))
    return life, Parameters([], 0.0, 1.0)


def _with_shapes(function: Any, shapes: list[float], z: Array) -> Any:
    return function(z, *shapes)


def _is_log_of_float(logs: Array) -> Array:
    return np.asarray(np.log(np.exp(logs)) == logs)


class Mixture(Distribution):
    """`scipy.stats.Mixture`, taken apart so that no rare and distant part goes unseen."""

    def __init__(self, mixture: Any) -> None:
        present = np.flatnonzero(mixture.weights)
        self._weights = mixture.weights[present]
        self._parts = [ScipyDistribution(mixture.components[i]) for i in present]

    def _support(self) -> Array:
        starts, ends = np.transpose([part._support() for part in self._parts])
        return np.array([starts.min(), ends.max()])

    def _typical_time(self) -> float:
        return max(part._typical_time() for part in self._parts)

    def _probabilities(self, times: Array) -> Outcomes:
        sf, cdf = np.stack([part._probabilities(times) for part in self._parts], axis=-1)
        return sf @ self._weights, cdf @ self._weights

    def _ageing(self, times: Array) -> Ageing:
        parts = Ageing(*np.stack([part._ageing(times) for part in self._parts], axis=-1))
        with np.errstate(all="ignore"):
            largest = parts.log_sf.max(axis=1)
            survivors = np.exp(parts.log_sf - largest[:, None]) * self._weights
            total = survivors.sum(axis=1)
            counts = survivors > np.where(np.isnan(parts.hazard), NEGLIGIBLE * total[:, None], 0)
            hazard = np.where(counts, survivors * parts.hazard, 0).sum(axis=1) / total
            doubt = np.where(counts, survivors * parts.doubt, 0).sum(axis=1) / total
            log_sf = np.where(largest == -np.inf, largest, largest + np.log(total))
        return Ageing(parts.sf @ self._weights, parts.cdf @ self._weights, log_sf, hazard, doubt)
