"""The distribution of the working weight: the capacity outage table."""

from collections.abc import Sequence

import numpy as np

from relbook.analysis.model import Model, job_of
from relbook.engine import convolution, limits
from relbook.engine.domains import each, last_of, numerators, shares
from relbook.engine.probabilities import Array, Probabilities, per_component
from relbook.engine.route import admit, in_batches
from relbook.inputs.scalars import Number

_INSTEAD = "use fewer components or scenarios, or round the weights to a coarser unit"


def capacity_distribution(
    system: Model, weights: Sequence[int], probabilities: Probabilities
) -> dict[int, Number]:
    """The probability of each total that some components have. No weights means that all are 1.

    It is found in one of three ways. In floats, equal weights are counted, and totals that lie
    close together fill a table. Otherwise just the totals that occur are listed.
    """
    n, job = system.n, job_of(system, probabilities)
    limits.admit_listing(n, "the capacity distribution of")
    given = np.array(weights or [1] * n, dtype=np.int64)
    # Light components first, so that the totals stay few for as long as they can.
    order = np.argsort(given, kind="stable")
    given, whole = given[order], int(given.sum())
    table_work, list_work = convolution.work_by_table_and_list(whole, given)
    in_fractions = job.domain.name == "fractions"
    counted = job.floats and given[0] == given[-1]
    tabled = job.floats and table_work[-1] <= list_work[-1]

    def run(p: Array, q: Array) -> tuple[Array]:
        if in_fractions:  # whole numbers spare a gcd at every sum
            p, q = numerators(p, q)
        p, q = per_component(p, n).T[order], per_component(q, n).T[order]
        if counted:
            return (convolution.poisson_binomial(n, p, q).T,)
        if tabled:
            return (convolution.by_table(whole, given, p, q)[1].T,)
        masses = (mass.T for _, mass in convolution.by_list(whole, given, p, q))
        mass = last_of(masses, p.T, job.domain)
        return (shares(mass, mass.sum(axis=1)[:, None]) if in_fractions else mass,)

    # The number of totals sets the cost. Only a dry run can tell how long a list will be.
    if tabled:
        size, work = int(table_work[-1]), 200 * n if counted else int(table_work.sum()) // 2
    else:
        totals, cells = _listed_totals(whole, given)
        size, work = len(totals), cells * (convolution.LIST_COST if job.floats else 1)
    route = in_batches(job, run, steps=n, updates=work, held=12 * size)
    admitted = admit(job, route._replace(states=size, instead=_INSTEAD), results=3 * size)
    mass = admitted(job.p, job.q)[0] if job.scenarios else np.zeros((0, size))

    # A probability of 0 may be an underflow, so it cannot say which totals occur.
    if counted:
        totals = given[0] * np.arange(n + 1)
    elif tabled:  # but the same sums in truth values can
        totals, occurs = convolution.by_table(whole, given, *np.ones((2, n, 1), bool))
        totals, mass = totals[occurs[:, 0]], mass[:, occurs[:, 0]]
    table = probabilities.shaped(each(job.domain.restore, mass))
    values = np.moveaxis(table, -1, 0) if probabilities.shape else table.tolist()
    return dict(zip(totals.tolist(), values, strict=True))


def _listed_totals(whole: int, weights: Array) -> tuple[Array, int]:
    """The totals that occur, and those of all the steps together, from a dry run."""
    search, cells = limits.Search("this capacity distribution", _INSTEAD), 0
    no_scenarios, each_total = np.empty((len(weights), 0)), convolution.LIST_COST * limits.UPDATE
    for done, (totals, _) in enumerate(convolution.by_list(whole, weights, *[no_scenarios] * 2)):
        cells += len(totals)
        ahead = each_total * len(totals) * (len(weights) - done)
        search.spend(each_total * len(totals), 250 * len(totals), ahead)
    return totals, cells
