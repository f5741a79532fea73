"""Plain k-out-of-n systems, from the distribution of the number of working components."""

from typing import Any

import numpy as np

from relbook.engine.birnbaum import Birnbaum
from relbook.engine.convolution import poisson_binomial
from relbook.engine.forms import is_count
from relbook.engine.probabilities import Array, Outcomes, Parts, per_component
from relbook.engine.route import Job, Route, dual, in_batches

SMALLEST_BINOMIAL = 64  # below this, convolution is as quick, and exact for p = 1/2
UNDERFLOW, ROUNDING = 750, 60  # exp(-750) is below every float, and exp(-60) below rounding error


def binomial(job: Job, form: Any) -> Route | None:
    """Applies in floats to a count of many identical components: O(sqrt(min(k, n - k))).

    The 10^14 bits that are read to rebuild a disk array need it.
    """
    n = job.system.n
    if not (job.floats and job.identical and is_count(form)):
        return None
    if not SMALLEST_BINOMIAL <= n < 1e300:
        return None

    def run(p: Array, q: Array, *weights: Array) -> Parts:
        if job.importance:  # a component decides if exactly needed - 1 of the others work
            fewer, exactly, more = _around(form.needed - 1, n - 1, p, q)
            found = Birnbaum.of_monotone(exactly, fewer, more)
            return tuple(per_component(field[:, None], n) for field in found)
        fewer, exactly, more = _around(form.needed, n, p, q)
        return exactly + more, fewer

    # Terms are summed only where the mean is near the threshold, and that bounds the variance.
    variance = min(n // 4, 2 * min(form.needed, n - form.needed) + 3_000)
    widest = min(n, int(_distance(float(variance), UNDERFLOW)))
    sample = slice(0, None, 1 + len(job.p) // 1_000)
    terms = 2 * int(_mode_and_spread(form.needed, n, job.p[sample], job.q[sample])[1].mean())
    results = 10 * n * job.importance
    route = in_batches(job, run, steps=30, updates=6 * terms + results, held=12 * widest + results)
    return route._replace(instead="use fewer scenarios, or a normal or Poisson limit")


def _distance(variance: Any, rarity: int) -> Any:
    """By Bernstein's inequality, counts this far from the mode are rarer than exp(-rarity)."""
    return 2 + rarity / 3 + np.sqrt((rarity / 3) ** 2 + 2 * rarity * variance)


def _mode_and_spread(count: int, n: int, hit: Array, miss: Array) -> Outcomes:
    """The likeliest number of hits, and how far from it the terms matter.

    They matter out to `count`, and beyond it until they are lost in rounding: there they fall no
    slower than from the mode. If the term of `count` underflows, none but the mode's is needed.
    """
    mode, variance = np.minimum(np.floor(float(n + 1) * hit), float(n)), float(n) * hit * miss
    gap = np.abs(mode - float(count))
    widest = np.minimum(_distance(variance, UNDERFLOW), float(n))
    spread = np.minimum(gap + _distance(variance, ROUNDING), widest)
    return mode, spread * (gap <= widest)


def _around(count: int, n: int, hit: Array, miss: Array) -> Parts:
    """The probabilities of fewer than `count` hits among n, of exactly so many, and of more.

    Terms are summed outwards from the mode; SciPy's betainc gives 0 for some tails near 1e-297.
    """
    if 2 * count > n:
        return _around(n - count, n, miss, hit)[::-1]
    mode, spread = _mode_and_spread(count, n, hit, miss)
    steps, trials = np.arange(1.0, int(spread.max()) + 1), float(n)
    above, below = mode + steps, mode - steps
    # Where a divisor is 0 the mode is at that end, and the numerator is 0 already.
    rising = np.maximum(trials + 1 - above, 0) * hit / (above * np.where(miss > 0, miss, 1))
    falling = np.maximum(below + 1, 0) * miss / ((trials - below) * np.where(hit > 0, hit, 1))
    terms = np.hstack([np.cumprod(falling, axis=1), np.ones_like(mode), np.cumprod(rising, axis=1)])
    side = np.sign(np.hstack([below, mode, above]) - float(count))
    return tuple((terms * (side == sign)).sum(axis=1) / terms.sum(axis=1) for sign in (-1, 0, 1))


def by_convolution(job: Job, form: Any) -> Route | None:
    """Applies in floats to R and Q of any count, by its Poisson binomial distribution.

    It costs about O(n sqrt(n)), where the chain takes O(nk). A fleet of 100,000 unequal units
    needs it.
    """
    if not (job.floats and is_count(form)) or job.importance:
        return None
    n, fatal = job.system.n, job.system.n - form.needed + 1
    cap = min(form.needed, fatal)  # count whichever decides sooner

    def reaches(hit: Array, miss: Array) -> Outcomes:
        counts = poisson_binomial(cap, per_component(hit, n).T, per_component(miss, n).T)
        return counts[-1], counts[:-1].sum(axis=0)

    run = dual(reaches) if fatal < form.needed else reaches
    return in_batches(
        job, run, steps=10 * n.bit_length(), updates=n * min(cap + 2, 120), held=10 * n
    )
