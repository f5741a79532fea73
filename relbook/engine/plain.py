"""The route that always applies: the plain passes along a system's chain."""

from collections import deque
from math import ceil, isqrt

from relbook.engine.birnbaum import Reader, of_component, sweep, with_enough_digits
from relbook.engine.domains import DECIMALS, watched
from relbook.engine.limits import Cost
from relbook.engine.passes import forward
from relbook.engine.probabilities import Array, Parts, per_component
from relbook.engine.route import Job, Route, Run, admit, in_batches


def along_the_chain(job: Job, read: Reader = of_component) -> Route:
    """Costs O(1) for each state of each layer."""
    route = _passes(job, read)
    if not job.importance:
        return route
    if not _is_rounded(job):
        return route._replace(run=lambda p, q: route.run(p, q)[1:])

    def in_decimals(share: float) -> Run:
        """No estimate could foresee this, so it is admitted when the need shows."""
        longer = job._replace(domain=DECIMALS, scenarios=ceil(share * job.scenarios))
        again = _passes(longer, read)
        return admit(longer, again._replace(instead=f"floats lose digits here; {again.instead}"))

    return route._replace(run=with_enough_digits(route.run, in_decimals))


def _is_rounded(job: Job) -> bool:
    return job.floats or job.domain is DECIMALS


def _passes(job: Job, read: Reader) -> Route:
    n, size = job.system.n, job.system._size()

    def run(p: Array, q: Array) -> Parts:
        chain = job.system._chain(job.domain.convert)
        p, q = per_component(p, n), per_component(q, n)
        if job.importance:
            return sweep(chain, p, q, read, _is_rounded(job))
        masses = forward(chain, p, q)
        last = deque(watched(masses, p) if job.domain.name == "symbols" else masses, maxlen=1)[0]
        return last @ chain.accept, last @ chain.reject

    if job.importance:
        held = (2 * isqrt(n) + 24) * size.width + 12 * n
        route = in_batches(job, run, steps=15 * n, updates=10 * size.cells, held=held)
    else:
        route = in_batches(job, run, steps=2 * n, updates=size.cells, held=8 * size.width)
    return route._replace(cost=route.cost + Cost(0, size.memory), states=size.width)
