"""The route that always applies: the plain passes along a system's chain."""

from math import isqrt

from relbook.engine.birnbaum import Reader, cancelled, of_component, sweep
from relbook.engine.decimals import DIGITS, QUICK_DIGITS, as_decimals, long_decimals
from relbook.engine.domains import DECIMALS, last_of
from relbook.engine.limits import Cost
from relbook.engine.passes import forward
from relbook.engine.probabilities import Array, Parts, per_component
from relbook.engine.route import Job, Route, admit, in_batches


def along_the_chain(job: Job, read: Reader = of_component) -> Route:
    """Costs O(1) for each state of each layer.

    Where an importance has cancelled, its scenario is done again with more digits, at most twice.
    """
    route = _passes(job, read)

    def with_enough_digits(p: Array, q: Array, weights: Array | None = None) -> Parts:
        terms, values, *conditional = route.run(p, q)
        if not job.rounded:
            return values, *conditional
        rows = cancelled(terms, values, weights)
        for digits in (QUICK_DIGITS, DIGITS) if job.floats else (DIGITS, 2 * DIGITS):
            if len(rows):
                # No estimate could foresee this, so it is admitted now. These rows may be one
                # batch of many, and the same share of the others is likely to need it too.
                scenarios = job.scenarios * len(rows) // len(p)
                longer = job._replace(domain=DECIMALS, scenarios=scenarios)
                again = _passes(longer, read)
                instead = f"floats lose digits here; {again.instead}"
                run = admit(longer, again._replace(instead=instead))
                with long_decimals(digits):
                    terms, found, *_ = run(*as_decimals(p[rows], q[rows]))
                    values[rows] = found
                    rows = rows[cancelled(terms, found)]
        return values + 0, *conditional  # which turns -0.0 into 0.0

    return route._replace(run=with_enough_digits) if job.importance else route


def _passes(job: Job, read: Reader) -> Route:
    n, size = job.system.n, job.system._size()

    def run(p: Array, q: Array) -> Parts:
        chain = job.system._chain(job.domain.convert)
        p, q = per_component(p, n), per_component(q, n)
        if job.importance:
            return sweep(chain, p, q, read, job.rounded)
        last = last_of(forward(chain, p, q), p, job.domain)
        return last @ chain.accept, last @ chain.reject

    if job.importance:
        held = (2 * isqrt(n) + 24) * size.width + 12 * n
        route = in_batches(job, run, steps=15 * n, updates=10 * size.cells, held=held)
    else:
        route = in_batches(job, run, steps=2 * n, updates=size.cells, held=8 * size.width)
    return route._replace(cost=route.cost + Cost(0, size.memory), states=size.width)
