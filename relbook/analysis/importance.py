"""The measures of importance, all built on the Birnbaum importance."""

import math

import numpy as np

from relbook.analysis.model import (
    Model,
    RunRule,
    Threshold,
    evaluate_floats,
    exact_chain,
    least_size,
)
from relbook.engine import limits
from relbook.engine.birnbaum import (
    MOST_CANCELLATION,
    Birnbaum,
    check_decimals,
    check_sweep,
    exact_birnbaum,
    float_birnbaum,
    object_birnbaum,
    swamped,
)
from relbook.engine.consecutive_birnbaum import check_blocks, consecutive_birnbaum, suits
from relbook.engine.counting import SMALLEST_BINOMIAL, evaluate_count, probability_of_exactly
from relbook.engine.decimals import (
    DIGITS,
    QUICK_DIGITS,
    SMALLEST_TRUSTED,
    as_decimal,
    as_decimals,
    long_decimals,
)
from relbook.engine.probabilities import Array, Probabilities, per_component
from relbook.engine.progress import with_progress
from relbook.inputs.scalars import Number, is_symbolic
from relbook.inputs.wording import listed, shown

RATIOS = ("criticality", "raw", "rrw")
WITHOUT_P = ("structural", "barlow_proschan")
MEASURES = ("birnbaum", "improvement", *RATIOS, *WITHOUT_P)


def known_measure(measure: object) -> str:
    if not isinstance(measure, str) or measure not in MEASURES:
        raise ValueError(
            f"measure is {shown(measure)}; give one of {listed(MEASURES)}. For Fussell-Vesely "
            'importance, see the recipe "A fault tree with a voting gate"'
        )
    return measure


def birnbaum(system: Model, p: Array, q: Array, weights: Array | None = None) -> Birnbaum:
    """In floats, for p and q (scenarios, n) or (scenarios, 1); see `float_birnbaum`."""
    n, form = system.n, system._form()
    check_size(system, len(p))
    identical = p.shape[1] == 1 and n > SMALLEST_BINOMIAL
    if identical and isinstance(form, Threshold) and form.needed and not form.weights:
        return _binomial_birnbaum(form.needed, n, p, q)
    p, q = per_component(p, n), per_component(q, n)
    if found := _consecutive_birnbaum(system, p, q):
        return found
    check_sweep(n, least_size(system), len(p))
    return float_birnbaum(system._chain, p, q, weights=weights)


def _binomial_birnbaum(needed: int, n: int, p: Array, q: Array) -> Birnbaum:
    """A component decides when exactly needed - 1 of the others work."""
    decides = probability_of_exactly(needed - 1, n - 1, p, q)
    fails_if_up = evaluate_count(needed - 1, n - 1, p, q)[1]
    values, each_fails = (x[:, None].repeat(n, axis=1) for x in (decides, fails_if_up))
    return Birnbaum(values, each_fails, fails_if_up + q[:, 0] * decides)


def _consecutive_birnbaum(system: Model, p: Array, q: Array) -> Birnbaum | None:
    """With no subtraction, if the system is a consecutive one that allows them."""
    if form := _suits_blocks(system):
        return consecutive_birnbaum(form.k, form.circular, p, q, dual=form.kind == "G")
    return None


def _suits_blocks(system: Model) -> RunRule | None:
    form = system._form()
    if isinstance(form, RunRule) and form.f is None and suits(form.k, system.n, form.circular):
        return form
    return None


def importance(system: Model, probabilities: Probabilities, measure: str) -> Array:
    check_size(system, len(probabilities.p))
    p, q = per_component(probabilities.p, system.n), per_component(probabilities.q, system.n)
    if not len(p):
        return probabilities.shaped(p)
    if probabilities.arithmetic != "float":
        exact = exact_birnbaum(*exact_chain(system, probabilities, backward=True), p, q)
        return probabilities.shaped(_measured(measure, exact, q))
    if measure in RATIOS and _sure_to_underflow(system, probabilities):
        return probabilities.shaped(_past_underflow(system, measure, p, q, QUICK_DIGITS))
    found = birnbaum(system, probabilities.p, probabilities.q)
    values = _measured(measure, found, q)
    if measure in RATIOS and len(lost := _underflowed_rows(measure, found, q)):
        values[lost] = _past_underflow(system, measure, p[lost], q[lost], QUICK_DIGITS)
    return probabilities.shaped(values)


def _underflowed_rows(measure: str, found: Birnbaum, q: Array) -> Array:
    """A ratio can be of ordinary size even when its numerator or its denominator underflows."""
    top, bottom = _top_and_bottom(measure, found, q)
    lost_top = np.abs(top) < SMALLEST_TRUSTED
    if measure == "criticality":
        lost_top &= q > 0
    # Underflow leaves an absolute error, which matters only if the division magnifies it.
    lost = (bottom < SMALLEST_TRUSTED) | (lost_top & (bottom < 1 / MOST_CANCELLATION))
    return np.flatnonzero(lost.any(axis=1))


def _sure_to_underflow(system: Model, probabilities: Probabilities) -> bool:
    """Asked only of runs, where Q costs far less than the pass in floats that it may spare."""
    form = system._form()
    if not isinstance(form, RunRule) or form.f is not None:
        return False
    fails = evaluate_floats(system, probabilities.p, probabilities.q)[1]
    return bool(fails.max() < SMALLEST_TRUSTED)


def _past_underflow(system: Model, measure: str, p: Array, q: Array, digits: int) -> Array:
    """The measure in decimals; again with more digits where a difference has cancelled."""
    with long_decimals(digits):
        if unsubtracted := _suits_blocks(system):
            check_blocks(unsubtracted.k, system.n, unsubtracted.circular, len(p), decimals=True)
        else:
            check_decimals(system.n, least_size(system), len(p))
        long_p, long_q = as_decimals(p, q)
        found = _consecutive_birnbaum(system, long_p, long_q) or object_birnbaum(
            system._chain(as_decimal), long_p, long_q
        )
        values = _measured(measure, found, long_q).astype(float)
        if unsubtracted or measure != "criticality" or digits > QUICK_DIGITS:
            return values
        again = swamped(found, digits).any(axis=1)
    if again.any():
        # Unless the system is monotone, Q may itself be a tiny share of what was subtracted.
        values[again] = _past_underflow(system, measure, p[again], q[again], 2 * DIGITS)
    return values


def structural_importance(system: Model, measure: str) -> Array:
    purpose = f"{measure} importance"
    system._need_fixed_structure(purpose)
    system._need_monotone(purpose)
    n, half = system.n, np.array([[0.5]])
    if measure == "structural":
        return birnbaum(system, half, half).values[0]
    if _positions_are_alike(system):
        check_size(system, 1)
        ends = np.array([[1.0], [0.0]])
        best, worst = evaluate_floats(system, ends, 1 - ends)[0]
        return np.full(n, (best - worst) / n)
    from scipy.special import roots_legendre

    # B_i is a polynomial of degree n - 1 in p, so this many Gauss points integrate it exactly.
    points = n // 2 + 1
    check_sweep(n, least_size(system), points)
    check_sweep(n, system._chain().size, points)
    nodes, weights = roots_legendre(points)
    total = np.zeros(n)
    groups = np.array_split(np.arange(points), 1 + points * n // (4 * limits.WORKSPACE))
    for rows in with_progress(groups, len(groups), "integrating"):
        x = nodes[rows, None]
        total += weights[rows] / 2 @ birnbaum(system, (1 + x) / 2, (1 - x) / 2, np.ones(n)).values
    return np.maximum(total, 0)


def _positions_are_alike(system: Model) -> bool:
    form = system._form()
    return (
        form.circular
        if isinstance(form, RunRule)
        else isinstance(form, Threshold) and not form.weights
    )


def check_size(system: Model, scenarios: int) -> None:
    """Refuse results that would not fit in memory."""
    limits.listable(system.n)
    job = f"the importance in {limits.job(system.n, scenarios=scenarios)}"
    limits.check_memory(80 * system.n * scenarios, job, "use fewer components or scenarios")


def _measured(measure: str, found: Birnbaum, q: Array) -> Array:
    if measure in RATIOS:
        top, bottom = _top_and_bottom(measure, found, q)
        return _ratio(top, bottom, both_zero=0 if measure == "criticality" else 1)
    return found.values if measure == "birnbaum" else q * found.values


def _top_and_bottom(measure: str, found: Birnbaum, q: Array) -> tuple[Array, Array]:
    fails = found.fails[:, None]
    if measure == "criticality":
        return q * found.values, fails
    if measure == "rrw":
        return fails, found.fails_if_up
    if found.fails_if_down is None:
        return found.fails_if_up + found.values, fails
    return found.fails_if_down, fails


def _ratio(top: Array, bottom: Array, both_zero: int) -> Array:
    if top.dtype != object:
        with np.errstate(all="ignore"):
            return np.where((top == 0) & (bottom == 0), both_zero, top / bottom)

    def divided(a: Number, b: Number) -> Number:
        if b != 0:
            return a / b
        if a == 0:
            return a + both_zero
        if is_symbolic(a):  # which makes it SymPy's own infinity
            return 0 * a + (-math.inf if a.is_negative else math.inf)
        return math.inf if a > 0 else -math.inf

    return np.asarray(np.frompyfunc(divided, 2, 1)(top, bottom))
