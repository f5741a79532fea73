"""The probability of k adjacent failures, on a line or a ring.

The state is the current run of failures, 0 to k - 1, with k for "a run of k has occurred". The
pass takes k components at a time. No run of k fits strictly inside such a block, so only its first
and its last working component matter, and a block costs O(k) rather than O(k^2).
"""

import sys
from functools import partial
from typing import Any

import numpy as np

from relbook.engine import limits
from relbook.engine.accelerators.matrices import (
    power_pays,
    power_updates,
    through_power,
    through_product,
)
from relbook.engine.forms import is_consecutive
from relbook.engine.probabilities import Array, Outcomes, per_component
from relbook.engine.progress import with_progress
from relbook.engine.route import Job, Route, Run, dual, in_batches

LARGEST_K_FOR_MATRICES = 32  # above this, k^3 per block costs more than a Python loop
SETTLING = 200  # blocks of identical components; see `_settled`


def by_blocks(job: Job, form: Any) -> Route | None:
    """Applies in floats to R and Q of a consecutive system: O(n) on a line, O(nk) on a ring.

    Identical components cost O(log n). A pipeline of a million sections needs it, and so does a
    ring with a large k, whose chain has k^2 / 2 states.
    """
    if not (job.floats and is_consecutive(form)) or job.importance:
        return None
    k, n = form.k, job.system.n
    circular, blocks, long = form.circular and k < n, n // k, k > LARGEST_K_FOR_MATRICES
    settles = job.identical and long and SETTLING < blocks < sys.float_info.max
    run: Run = partial(_ring if circular else _line, k, n)
    if settles:
        run = partial(_settled, k, n, circular)
    if form.kind == "G":  # which works on a run of working components
        run = dual(run)

    rows = k if circular else 1
    if settles:
        return in_batches(job, run, steps=20 * SETTLING, updates=8 * SETTLING * k, held=25 * k)
    if job.identical and power_pays(k + 1, blocks, rows):
        return in_batches(job, run, steps=200, updates=power_updates(k + 1, blocks), held=8 * k * k)
    if long:
        held = 25 * k + 8 * min(k * rows, limits.WORKSPACE)
        return in_batches(job, run, steps=15 * blocks, updates=4 * n * rows, held=held)
    return in_batches(job, run, steps=100, updates=2 * n * (k + 1), held=8 * (k + 1) ** 2)


def _settled(k: int, n: int, circular: bool, p: Array, q: Array) -> Outcomes:
    """For many blocks of identical components.

    Given survival, the distribution of the run settles, and each later block is then survived
    with the same probability: the leading eigenvalue. The others are at most 0.7 times as large,
    unless a block is survived so rarely that R underflows first. A ring's R is the trace of the
    transition matrix's power, of which only that eigenvalue's term remains.
    """
    blocks, spare = divmod(n, k)
    mass = _through(np.eye(1, k + 1), spare, p, q)
    p, q = per_component(p, k), per_component(q, k)
    log_survival = np.zeros(len(p))
    for _ in with_progress(range(SETTLING), SETTLING, "components"):
        mass = advance(mass, p, q)
        kept, lost = mass[:, 0, :k].sum(axis=1), mass[:, 0, k]
        with np.errstate(divide="ignore"):
            log_kept = np.where(lost < kept, np.log1p(-np.minimum(lost, 0.5)), np.log(kept))
        log_survival += log_kept
        mass[..., k] = 0
        mass /= np.where(kept > 0, kept, 1)[:, None, None]
    with np.errstate(over="ignore"):
        if circular:
            log_survival = log_kept * (blocks + spare / k)
        else:
            log_survival += log_kept * float(blocks - SETTLING)
    return np.exp(log_survival), -np.expm1(log_survival) + 0.0


def _line(k: int, n: int, p: Array, q: Array) -> Outcomes:
    end = _through(np.eye(1, k + 1), n, p, q)[:, 0]
    return end[:, :k].sum(axis=1), end[:, k]


def _ring(k: int, n: int, p: Array, q: Array) -> Outcomes:
    """If the last block closes with s failures, the ring is a line that starts in state s."""
    last_p, last_q = per_component(p[:, -k:], k), per_component(q[:, -k:], k)
    opens_with, _, closes_with = _ends(last_p, last_q)
    safe, broken = np.zeros(len(p)), opens_with[:, k]
    states = np.arange(k + 1)
    groups = np.array_split(states[:k, None], min(k, 1 + k * k // limits.WORKSPACE))
    for closing in with_progress(groups, len(groups), "cuts of the ring"):
        start = 1.0 * (states == closing)
        before_last = _through(start, n - k, p[:, : n - k], q[:, : n - k])
        safe += (advance(before_last, last_p, last_q) * start).sum(axis=(1, 2))
        # A run of r needs k - r more failures, which fit before the closing ones only if r > s.
        completed = before_last * opens_with[:, None, ::-1] * (states > closing)
        broken = broken + (completed * closes_with[:, closing]).sum(axis=(1, 2))
    return safe, broken


def _through(start: Array, n: int, p: Array, q: Array) -> Array:
    """The mass (scenarios, rows, k + 1) after n more components, from each row of `start`."""
    scenarios, (rows, states) = len(p), start.shape
    mass = start[None].repeat(scenarios, axis=0)
    k, identical = states - 1, p.shape[1] == 1
    count, spare = divmod(n, k)
    if spare:
        mass = advance(mass, per_component(p[:, :spare], spare), per_component(q[:, :spare], spare))
    if identical and count and power_pays(states, count, rows):
        return through_power(mass, block_matrices(per_component(p, k), per_component(q, k)), count)
    p, q = per_component(p, n), per_component(q, n)
    p, q = (x[:, spare:].reshape(scenarios, count, k) for x in (p, q))
    if k > LARGEST_K_FOR_MATRICES:
        for block in with_progress(range(count), count, "components"):
            mass = advance(mass, p[:, block], q[:, block])
        return mass
    size = max(1, limits.WORKSPACE // (scenarios * states**2))
    firsts = range(0, count, size)
    for first in with_progress(firsts, len(firsts), "components"):
        blocks = slice(first, first + size)
        mass = through_product(mass, block_matrices(p[:, blocks], q[:, blocks]))
    return mass


def _products(q: Array) -> Array:
    """1, q_1, q_1 q_2, ... along the last axis."""
    return np.insert(np.cumprod(q, axis=-1), 0, 1, axis=-1)


def _ends(p: Array, q: Array) -> tuple[Array, Array, Array]:
    """Probabilities that a block opens with at least j failures, exactly j, and closes with j."""
    lead, trail = _products(q), _products(q[..., ::-1])
    return lead, lead[..., :-1] * p, trail[..., :-1] * p[..., ::-1]


def block_matrices(p: Array, q: Array) -> Array:
    """The transition matrix of each block of exactly k components.

    A run of r is followed by a run of j if the block closes with j failures, and if one of its
    first k - r components works. For j >= r, the last working component is itself one of those.
    """
    k = p.shape[-1]
    lead, first, last = _ends(p, q)
    rescued = np.cumsum(first, axis=-1)[..., ::-1, None]
    matrices = np.zeros((*p.shape[:-1], k + 1, k + 1))
    matrices[..., :k, :k] = last[..., None, :] * np.where(np.tri(k, k=-1, dtype=bool), rescued, 1)
    matrices[..., k] = lead[..., ::-1]
    return matrices


def advance(mass: Array, p: Array, q: Array) -> Array:
    """Mass after a block of at most k components: the same matrix, applied without forming it."""
    k, length = mass.shape[-1] - 1, p.shape[-1]
    lead, first, last = _ends(p[:, None], q[:, None])
    short = k - length  # runs shorter than this survive even if the whole block fails
    at_risk = mass[..., short:k]
    rescued = at_risk * np.cumsum(first, axis=-1)[..., ::-1]
    arriving = np.cumsum(mass[..., :k], axis=-1)[..., short:]
    arriving[..., :-1] += np.cumsum(rescued[..., :0:-1], axis=-1)[..., ::-1]
    after = np.empty_like(mass)
    after[..., :length] = arriving * last
    after[..., length:k] = mass[..., :short] * lead[..., -1:]
    after[..., k] = (mass[..., short:] * lead[..., ::-1]).sum(axis=-1)
    return after
