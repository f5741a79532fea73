"""The plain passes in whole numbers, in place of fractions."""

from typing import Any

from relbook.engine.domains import gcd_time, numerators, shares
from relbook.engine.limits import Cost
from relbook.engine.plain import along_the_chain
from relbook.engine.probabilities import Array, Parts
from relbook.engine.route import Job, Route


def in_whole_numbers(job: Job, form: Any) -> Route | None:
    """Applies to fractions. It takes a gcd only for each result, and not for every sum.

    An exact reliability of thousands of components needs it.
    """
    if job.domain.name != "fractions":
        return None
    route = along_the_chain(job)

    def run(p: Array, q: Array) -> Parts:
        found = route.run(*numerators(p, q))
        works, fails = found[-2:]  # for importances, those given that each component fails
        return tuple(shares(part, works + fails) for part in found)

    results = job.scenarios * (5 * job.system.n if job.importance else 2)
    return route._replace(run=run, cost=route.cost + Cost(results * gcd_time(job.price.memory)))
