"""What an analysis may ask of a system, and the evaluation that every analysis builds on."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from relbook.engine import limits
from relbook.engine.chain import Chain, Size
from relbook.engine.consecutive import evaluate_consecutive
from relbook.engine.counting import evaluate_count
from relbook.engine.exact import (
    Convert,
    Domain,
    check_formulas,
    check_fractions,
    denominator_bytes,
    domain_of,
    evaluate_exactly,
)
from relbook.engine.forward import check_work, evaluate_chain
from relbook.engine.probabilities import Array, Outcomes, Probabilities
from relbook.engine.progress import with_progress
from relbook.engine.random_links import gets_through
from relbook.engine.weighted_chain import weighted_size
from relbook.engine.weights import evaluate_weight
from relbook.engine.window import window_size
from relbook.inputs.scalars import Number, is_symbolic

SMALL_WEIGHTED = 10**6  # cells of a weighted chain that is as quickly built as measured


class Threshold(NamedTuple):
    """Works if the working weight reaches `needed`. Without `weights`, each component weighs 1."""

    needed: int
    weights: Sequence[int] = ()


class RunRule(NamedTuple):
    """A consecutive system; with an `f`, which is above k, it also fails on f failures in all."""

    k: int
    circular: bool = False
    kind: str = "F"
    f: int | None = None


class FallibleLinks(NamedTuple):
    """A network whose links can fail: links(convert)[j - 1, d - 1] leads into j from j - d."""

    k: int
    links: Callable[[Convert | None], Array]


class Model(ABC):
    """A system as the analyses see it."""

    n: int

    @abstractmethod
    def _chain(self, convert: Convert | None = None) -> Chain:
        """What the system remembers. `convert` takes its own numbers into exact arithmetic."""

    @abstractmethod
    def _judge(self, states: Array) -> Array:
        """Whether it works in each row of bools (rows, n): by definition, not by the chain."""

    def _trial(self, states: Array, random: "np.random.Generator") -> Array:
        """The same in one Monte Carlo run for each row, which also draws any links."""
        form = self._form()
        if isinstance(form, FallibleLinks):
            return gets_through(states, form.links(None), random)
        return self._judge(states)

    def _trial_time(self, runs: int) -> int:
        """The nanoseconds that it takes to draw and judge one batch of runs."""
        form = self._form()
        draws = 2 * limits.UPDATE * self.n * runs
        if isinstance(form, FallibleLinks):  # which are walked node by node
            return draws * (1 + form.k) + 4 * self.n * limits.STEP
        return draws + (self.n * limits.STEP if form is None else 0)

    def _own_numbers(self) -> Iterable[Number]:
        """Probabilities that belong to the system, such as those of links."""
        return ()

    def _need_fixed_structure(self, purpose: str) -> None:  # noqa: B027
        """Refuse, if the components' states alone do not decide whether the system works."""

    def _need_monotone(self, purpose: str) -> None:  # noqa: B027
        """Refuse, if repairing a component can stop the system."""

    def _form(self) -> Threshold | RunRule | FallibleLinks | None:
        """The rule in closed form, for analyses that have a shorter way than the chain."""
        return None


def least_size(system: Model) -> Size:
    """At least the size of the system's chain, so that a job can be refused before it is built."""
    n, form, width = system.n, system._form(), 1
    if isinstance(form, FallibleLinks):
        return window_size(n, form.k)
    if isinstance(form, Threshold) and not form.weights:
        width = min(form.needed, n - form.needed + 1) + 1
    elif isinstance(form, Threshold) and n * form.needed > SMALL_WEIGHTED:
        return weighted_size(form.needed, form.weights)
    elif isinstance(form, RunRule):
        width = run_states(form.k, form.f, form.circular)
    return Size(width, n * width)


def run_states(k: int, f: int | None, circular: bool) -> int:
    """The states of a chain that watches for a run of k, or f in all."""
    if f is None:
        return (k * (k + 3) // 2 if circular else k) + 1
    k = min(k, f)
    if not circular:
        return (2 * f - k + 1) * k // 2 + 1
    # For each opening run h < k: the pairs (run, total) with run < k and h + run <= total < f.
    spare = max(0, 2 * k - 2 - f)
    return k + k * k * (f - k + 1) + spare * (spare + 1) * (spare + 2) // 6 + 1


def _by_quickest_route(system: Model, p: Array, q: Array) -> Outcomes:
    n, form = system.n, system._form()
    if isinstance(form, Threshold) and form.weights:
        return evaluate_weight(form.needed, form.weights, p, q)
    if isinstance(form, Threshold) and form.needed:
        return evaluate_count(form.needed, n, p, q)
    if isinstance(form, RunRule) and form.f is None:
        if form.kind == "F":
            return evaluate_consecutive(form.k, n, form.circular, p, q)
        fails, works = evaluate_consecutive(form.k, n, form.circular, q, p)
        return works, fails
    if form is not None:
        # Whether a network's steps are all the same is known only from its chain.
        check_work(n, least_size(system), len(p), identical=p.shape[1] == 1)
    return evaluate_chain(system._chain(), p, q)


def cost_of(
    system: Model, scenarios: int, identical: bool, importance: bool = False
) -> limits.Cost:
    """The cost of `evaluate_floats`, or of the importances, for so many scenarios."""
    n, form = system.n, system._form()
    cells = least_size(system).cells
    if isinstance(form, RunRule) and form.f is None:
        cells = 4 * n * (form.k if form.circular else 1)
    if identical and not importance and not isinstance(form, FallibleLinks):
        cells = min(cells, 10_000)
    return limits.Cost(
        (20 if importance else 1) * cells * scenarios * limits.UPDATE, 8 * n * importance
    )


def evaluate_floats(system: Model, p: Array, q: Array) -> Outcomes:
    """Reliability and unreliability for each row of p and q, (scenarios, n) or (scenarios, 1)."""
    works, fails = _by_quickest_route(system, p, q)
    # The sum is 1 but for rounding; dividing by it keeps both within [0, 1].
    total = works + fails
    return works / total, fails / total


def exact_chain(
    system: Model, probabilities: Probabilities, backward: bool = False
) -> tuple[Chain, Domain]:
    """The chain in an exact arithmetic that holds every number. Refuses too large a pass."""
    check = _exact_check(system, probabilities, backward)
    check(least_size(system))
    domain = exact_domain(system, probabilities)
    chain = system._chain(domain.convert)
    check(chain.size)
    if backward and domain.is_formula:
        evaluate(system, probabilities)  # only the forward pass can watch a formula grow
    return chain, domain


def exact_domain(system: Model, probabilities: Probabilities) -> Domain:
    values = [*probabilities.p.flat, *probabilities.q.flat, *system._own_numbers()]
    return domain_of(probabilities.arithmetic, values)


def _exact_check(
    system: Model, probabilities: Probabilities, backward: bool
) -> Callable[[Size], None]:
    n, form = system.n, system._form()
    if probabilities.arithmetic == "formula":
        return lambda size: check_formulas(n, size, len(probabilities.p))
    bits = [(number.denominator - 1).bit_length() for number in system._own_numbers()]
    links = n * form.k if isinstance(form, FallibleLinks) else len(bits)
    link_bytes = -(-sum(bits) * links // (8 * max(1, len(bits))))
    lengths = denominator_bytes(n, probabilities.p)
    return lambda size: check_fractions(n, size, lengths, link_bytes, backward)


def evaluate(system: Model, probabilities: Probabilities) -> Outcomes:
    """Reliability and unreliability for each scenario, in the arithmetic of the probabilities."""
    p, q = probabilities.p, probabilities.q
    if probabilities.arithmetic == "float":
        return evaluate_floats(system, p, q)
    chain, domain = exact_chain(system, probabilities)
    rows = with_progress(range(len(p)), len(p), "scenarios")
    results = [evaluate_exactly(chain, domain, p[row, None], q[row, None]) for row in rows]
    works, fails = np.array(results, dtype=object).reshape(-1, 2).T
    return works, fails


def need_numbers(system: Model, purpose: str, probabilities: Probabilities | None = None) -> None:
    """Refuse symbols, among the probabilities or the system's own numbers."""
    values = [*system._own_numbers()]
    if probabilities is not None and probabilities.arithmetic == "formula":
        values += probabilities.p.flat
    for value in values:
        if is_symbolic(value) and not value.is_number:
            raise TypeError(f"{purpose} needs numbers, but {value} is a formula; give it a value")
