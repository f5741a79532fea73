"""Weighted k-out-of-n systems, from the distributions of a heavy and a light group."""

from collections import deque
from typing import Any

import numpy as np

from relbook.engine import convolution
from relbook.engine.forms import Threshold
from relbook.engine.probabilities import Array, Outcomes, per_component
from relbook.engine.route import Job, Route, dual, in_batches


def by_halves(job: Job, form: Any) -> Route | None:
    """Applies in floats to R and Q of a total weight.

    The components are split into a heavy and a light group, wherever that costs least. The cost is
    the sum of the groups' numbers of totals, where the chain's is their product. A plant with a
    few huge units among many small ones needs it.
    """
    if not (job.floats and isinstance(form, Threshold) and form.weights) or job.importance:
        return None
    # The system fails if the failed weight reaches `fatal`. Follow whichever decides sooner.
    n, fatal = job.system.n, sum(form.weights) - form.needed + 1
    threshold = min(fatal, form.needed)
    weights = np.minimum(np.array(form.weights, np.int64), np.int64(threshold))
    order = np.argsort(weights, kind="stable")
    light, heavy = (
        convolution.work_by_table_and_list(threshold, weights[way]) for way in (order, order[::-1])
    )
    # work[i] is that of the i lightest components and of the n - i heaviest, each the cheaper way.
    work = light.min(axis=0).cumsum() + heavy.min(axis=0).cumsum()[::-1]
    cut = int(work.argmin())
    groups = order[:cut], order[cut:][::-1]

    def reaches(hit: Array, miss: Array) -> Outcomes:
        hit, miss = per_component(hit, n).T, per_component(miss, n).T
        halves = (_distribution(threshold, weights[x], hit[x], miss[x]) for x in groups)
        return _joined(threshold, *halves)

    run = dual(reaches) if fatal < form.needed else reaches
    held = sum(
        convolution.TABLE_HELD * table_work if table_work <= list_work else list_work
        for table_work, list_work in (light[:, cut], heavy[:, n - cut])
    )
    route = in_batches(job, run, steps=2 * n, updates=int(work[cut] / 2), held=int(held) + 2 * n)
    return route._replace(instead="round the weights to a coarser unit, or use simulate()")


def _distribution(cap: int, weights: Array, hit: Array, miss: Array) -> Outcomes:
    """One group's totals and their probabilities, by a table or a list, whichever costs less."""
    table_work, list_work = convolution.work_by_table_and_list(cap, weights)[:, -1]
    if table_work <= list_work:
        return convolution.by_table(cap, weights, hit, miss)
    return deque(convolution.by_list(cap, weights, hit, miss), maxlen=1)[0]


def _joined(threshold: int, light: Outcomes, heavy: Outcomes) -> Outcomes:
    """The probabilities that the two groups together reach the threshold, and that they do not."""
    (light_totals, light_mass), (heavy_totals, heavy_mass) = light, heavy
    none = np.zeros_like(light_mass[:1])
    less = np.vstack([none, np.cumsum(light_mass, axis=0)])
    enough = np.vstack([np.cumsum(light_mass[::-1], axis=0)[::-1], none])
    # For each total of the heavy group: the first total of the light group that makes up the rest.
    first = np.searchsorted(light_totals, threshold - heavy_totals)
    return (heavy_mass * enough[first]).sum(axis=0), (heavy_mass * less[first]).sum(axis=0)
