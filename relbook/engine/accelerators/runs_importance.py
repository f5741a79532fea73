"""The Birnbaum importance in a consecutive system, with no subtraction.

Let u and v be the nearest working components to the left and to the right of i. Then i decides the
outcome if neither side of it holds a run of k failures, and v - u > k. The line is cut into blocks
of k. So each of u and v lies in the block of i or in the next one along, and each of those cases
is a running sum within a block.

Arrays are (place in the block, direction, scenario, block). The second direction reads the line
backwards. So whatever is found to the left of i, `_mirror` gives the same to its right.
"""

from typing import Any

import numpy as np

from relbook.engine import limits
from relbook.engine.accelerators.matrices import running_products
from relbook.engine.accelerators.runs import advance, block_matrices
from relbook.engine.birnbaum import Birnbaum
from relbook.engine.domains import DECIMALS
from relbook.engine.forms import RunRule, is_consecutive, is_count
from relbook.engine.probabilities import Array, per_component
from relbook.engine.progress import with_progress
from relbook.engine.route import Job, Route, in_batches

SMALL_STEP = 2_000  # entries of matrices that cost as much as one pass of a Python loop


def by_nearest_working(job: Job, form: Any) -> Route | None:
    """Applies to importances in floats or decimals: O(n) on a line, O(nk) on a ring with n >= 2k.

    On a long line the plain pass always cancels and falls back on decimals, and a ring with
    k = 500 would be refused. A series or parallel block is the case k = 1.
    """
    n = job.system.n
    if is_count(form) and form.needed in (1, n):
        form = RunRule(1, kind="F" if form.needed == n else "G")
    if not (job.importance and is_consecutive(form) and (job.floats or job.domain is DECIMALS)):
        return None
    k, circular = form.k, form.circular and form.k < n
    if circular and n < 2 * k:
        return None

    def run(p: Array, q: Array, *weights: Array) -> Birnbaum:
        shape, p, q = _ring if circular else _line, per_component(p, n), per_component(q, n)
        if form.kind == "F":
            return Birnbaum.of_monotone(*shape(k, p, q))
        decides, works_if_down, fails_if_up = shape(k, q, p)
        return Birnbaum.of_monotone(decides, fails_if_up, works_if_down)

    lines = 2 * k if circular else 1
    return in_batches(job, run, steps=(100 + 4 * k) * lines, updates=60 * n * lines, held=72 * n)


def _line(k: int, p: Array, q: Array) -> Array:
    """For each i, as (3, scenarios, n), the probabilities of three cases that exclude each other.

    They are: i decides; there is a run even if i works; there is none even if i fails.
    """
    scenarios, n = p.shape
    p, q = _both_ways(k, p, filler=1), _both_ways(k, q, filler=0)

    # The left of i. "Safe" means that it holds no run of k.
    entering = _entering_each_block(p, q)
    last_working_at = entering[k - 1 :: -1]  # safe, and in the block before, u is at this place
    within_k = np.cumsum(last_working_at[::-1], axis=0)[::-1]  # or at any later place
    all_failed = _before(np.multiply, q)  # from the start of this block up to i
    safe_outside = all_failed * within_k  # safe, with u in the block before
    safe_inside = _before(np.add, safe_outside * p)  # safe, with u in this block
    safe = safe_outside + safe_inside
    unsafe = entering[k] + _before(np.add, last_working_at * all_failed * q)

    # Both sides, with u in this block and v in the next. They are over k apart if the place of u
    # is before that of v. The mirror image of each case has v in this block, and u before it.
    rest_failed, v_at = _mirror(all_failed), _mirror(last_working_at)
    far_apart = rest_failed * _carried(q, safe_inside * v_at)
    u_just_before = np.zeros_like(p)
    u_just_before[1:] = (safe * p * _mirror(within_k))[:-1]
    close = rest_failed * _carried(q, u_just_before)

    # With both outside the block, u and v are always over k apart; with both inside, never.
    decides = far_apart + _mirror(far_apart) + safe_outside * _mirror(safe_outside)
    run_anyway = unsafe + safe * _mirror(unsafe)
    no_run_anyway = close + _mirror(close) + safe_inside * _mirror(safe_inside)
    forwards = np.stack([decides[:, 0], run_anyway[:, 0], no_run_anyway[:, 0]])
    return forwards.transpose(0, 2, 3, 1).reshape(3, scenarios, -1)[..., :n]


def _ring(k: int, p: Array, q: Array) -> Array:
    """The same on a ring. Cutting it spends k components, and a second cut serves those."""
    most = _cut_ring(k, p, q)
    rest = _cut_ring(k, np.roll(p, k, axis=1), np.roll(q, k, axis=1))
    return np.concatenate([most, rest[..., :k]], axis=-1)


def _cut_ring(k: int, p: Array, q: Array) -> Array:
    """For all but the last k. Given the run that closes the ring, it is a line opened by it."""
    scenarios, n = p.shape
    total, closing = np.zeros((3, scenarios, n - k), p.dtype), np.ones((scenarios, 1), p.dtype)
    for run in with_progress(range(k), k, "cuts of the ring"):
        last = n - 1 - run  # the working component that ends the run
        line_p = np.hstack([np.zeros((scenarios, run), p.dtype), p[:, :last]])
        line_q = np.hstack([np.ones((scenarios, run), p.dtype), q[:, :last]])
        total += closing * p[:, last, None] * _line(k, line_p, line_q)[..., run : run + n - k]
        closing = closing * q[:, last, None]
    total[1] += closing  # the last k are a run themselves
    return total


def _entering_each_block(p: Array, q: Array) -> Array:
    """The distribution of the run that meets each block, along the first axis: 0 to k."""
    k, _, scenarios, blocks = p.shape
    p, q = (x.transpose(1, 2, 3, 0).reshape(-1, blocks, k) for x in (p, q))
    masses = np.zeros((len(p), blocks, k + 1), p.dtype)
    masses[:, 0, 0] = 1
    if p.dtype != object and len(p) * k**2 <= SMALL_STEP and p.size * k <= 32 * limits.WORKSPACE:
        masses[:, 1:] = running_products(block_matrices(p, q))[:, :-1, 0]
    else:
        for b in with_progress(range(blocks - 1), blocks, "components"):
            masses[:, b + 1, None] = advance(masses[:, b, None], p[:, b], q[:, b])
    return masses.transpose(2, 0, 1).reshape(k + 1, 2, scenarios, blocks)


def _both_ways(k: int, values: Array, filler: int) -> Array:
    """The values in whole blocks, forwards and backwards."""
    scenarios, n = values.shape
    padded = np.hstack([values, np.full((scenarios, -n % k), filler, values.dtype)])
    both = np.stack([padded, padded[:, ::-1]])
    return both.reshape(2, scenarios, -1, k).transpose(3, 0, 1, 2).copy()


def _mirror(values: Array) -> Array:
    return values[::-1, ::-1, :, ::-1]


def _before(operation: np.ufunc, values: Array) -> Array:
    """The sum, or product, of the values at earlier places in the block."""
    result = np.full_like(values, operation.identity)
    result[1:] = operation.accumulate(values[:-1], axis=0)
    return result


def _carried(q: Array, values: Array) -> Array:
    """The sum over j <= i of values[j] q[j] ... q[i - 1], in place."""
    for i in range(1, len(q)):
        values[i] += q[i - 1] * values[i - 1]
    return values
