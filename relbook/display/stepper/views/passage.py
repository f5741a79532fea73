"""A pool's mean time to failure, as the sum of the mean times from each state to the next."""

import math
from collections.abc import Iterator, Sequence

from relbook.display import svg
from relbook.display.drawings.pool import transitions
from relbook.display.notation import fitted, marked, named, number, product
from relbook.display.stepper.frames import Extent, Frame, View, secret
from relbook.display.stepper.views.pictures.pieces import empty_box, read_box, result_box
from relbook.repair.birth_death import Passage, mean_time_to_failure
from relbook.repair.pool import Pool

_CELL_WIDTH, _CELL_HEIGHT = 72, 36
_BEFORE = marked("T_{j-1}", 1)
_TRIPPING = "λ_{sw} + μ_j Q_{j-1}"
_START = "T_{-1} = 0"


def _frames(pool: Pool, _p: None, _q: None) -> Iterator[Frame]:
    steps: list[Passage] = []
    mttf = mean_time_to_failure(pool._working_states, report=steps.append)
    switching = any(step.state.trip for step in steps)
    if switching:
        rules = [
            f"T_j = (1 + μ_j {_BEFORE}) / (λ_j + {_TRIPPING})",
            f"Q_j = ({_TRIPPING}) / (λ_j + {_TRIPPING})",
        ]
        meaning = (
            "While a spare is left, switch-overs fail at rate $λ_{sw}$. $T_j$ is the mean time "
            "from state $j$ until state $j + 1$ or a failed switch-over, and $Q_j$ is the "
            "probability that the failed switch-over comes first."
        )
    else:
        rules = [f"T_j = (1 + μ_j {_BEFORE}) / λ_j"]
        meaning = "$T_j$ is the mean time from state $j$ until the pool first reaches $j + 1$."
    yield Frame(
        _picture(pool, [], asking=False),
        [*rules, f"{_START}, Q_{{-1}} = 0" if switching else _START],
        "In state $j$, with $j$ units failed, failures come at rate $λ_j$ and repairs at rate "
        f"$μ_j$. {meaning}",
    )
    for j, step in enumerate(steps):
        finite = math.isfinite(step.time)
        yield Frame(
            _picture(pool, steps[: j + 1], asking=True),
            [rules[0], *_working(step, switching)],
            _explanation(step),
            step.time,
            f"What is $T_{j}$?" if finite else "",
        )
    yield _ending(pool, steps, mttf, switching)


def _working(step: Passage, switching: bool) -> list[str]:
    j, _, failure, repair, trip, _ = step.state
    waits = f"(1 + {number(repair)} * {marked(number(step.time_before), 1)})"
    if not switching:
        return [f"T_{j} = {waits} / {_divisor(failure)} = {secret(number(step.time))}"]
    tripping = f"{number(trip)} + {number(repair)} * {number(step.tripped_before)}"
    leaving = f"({number(failure)} + {tripping})"
    return [
        f"T_{j} = {waits} / {leaving} = {secret(number(step.time))}",
        f"Q_{j} = ({tripping}) / {leaving} = {number(step.tripped)}",
    ]


def _divisor(value: float) -> str:
    return f"({number(value)})" if "×" in number(value) else number(value)


def _explanation(step: Passage) -> str:
    j = step.state.failed
    if not math.isfinite(step.time):
        cause = "is too long for a float" if step.state.failure else "is infinite: nothing fails"
        return f"The mean time from state {j} {cause}."
    if not step.state.repair:
        return f"No repair is under way in state {j}, so the pool only waits for the next failure."
    return (
        f"A repair may come first and take the pool back to state {j - 1}; each time, it needs "
        f"$T_{j - 1}$ on average before it is in state {j} again"
        + (", unless a switch-over fails." if step.tripped_before else ".")
    )


def _ending(pool: Pool, steps: Sequence[Passage], mttf: float, switching: bool) -> Frame:
    if switching:
        rule = "T_0 + (1 - Q_0) T_1 + (1 - Q_0)(1 - Q_1) T_2 + ..."
        terms = [f"{number(step.reached)} * {number(step.time)}" for step in steps]
        why = "Each $T_j$ counts only if no switch-over has failed before state $j$ is reached"
    else:
        rule = product([f"T_{step.state.failed}" for step in steps], " + ")
        terms = [number(step.time) for step in steps]
        why = "The pool must pass through each working state in turn, so the mean times add"
    asks = len(steps) > 1 and math.isfinite(mttf)
    total = f"{product(terms, ' + ')} = {secret(number(mttf))}" if asks else number(mttf)
    return Frame(
        _picture(pool, steps, asking=False),
        [f"MTTF = {rule}", f"MTTF = {total}"],
        f"{why}: the mean time to failure is {number(mttf)}.",
        mttf,
        "What is the mean time to failure?" if asks else "",
    )


def _picture(pool: Pool, steps: Sequence[Passage], asking: bool) -> str:
    """The states up to the first failure, with each T under the state that it starts from."""
    working = pool._working_states
    failed = pool._state(len(working))._replace(repair=0)
    states = [state._replace(restart=0) for state in [*working, failed]]
    plan, markup = transitions(states, below=_CELL_HEIGHT + 14)
    newest = len(steps) - 1 if asking else -1
    cells = []
    for j in range(len(working)):
        x, y = plan.centres[j]
        box = (x - _CELL_WIDTH / 2, y + 38, _CELL_WIDTH, _CELL_HEIGHT)
        if j == newest:
            cells.append(result_box(*box))
        else:
            cells.append(read_box(*box, mark=1) if j == newest - 1 else empty_box(*box))
        cells.append(svg.text(x, y + 47, named("T", j), font_style="italic", opacity=svg.MUTED))
        if j < len(steps):
            time = fitted(steps[j].time, 9)
            cells.append(svg.text(x, y + 64, secret(time) if j == newest else time, size=svg.SMALL))
    label = "The states of the pool, their rates, and the mean time from each to the next"
    return svg.panels(svg.picture(plan.width, plan.height, [markup, *cells], label))


VIEW = View(
    "The mean time to failure, state by state",
    _frames,
    lambda pool: [Extent("the number of spares, n − k,", pool.n - pool.k, 20)],
    probabilities="unused",
)
