"""One chain from many: blocks that share parts, joined as a binary decision diagram (BDD).

Variables are numbered from 0 in the order in which they are read, and the gates follow them. A
variable is read once however many gates it feeds, so a shared part is exact.
"""

from collections import Counter
from collections.abc import Callable, Generator, Sequence
from typing import Any

import numpy as np

from relbook.engine import limits
from relbook.engine.chain import Chain, Imbeddable, Layer, layered_chain
from relbook.engine.progress import progress

FAILED, WORKS = 0, 1
PIVOT = 2_500  # nanoseconds for one pivot, or for one state of a gate
ENTRY_BYTES = 200  # of a node, or of a choice that is remembered, with room for its table to grow
DEEP = 32  # levels of gates; see `_Composer`

# A condition (a variable, a gate or a node), and the nodes that follow if it holds and if not.
Choice = tuple[int, int, int]
# For each input of a gate, every state that can occur, with the states that follow it.
Transitions = list[list[Choice]]
# A system, and its components: variables or earlier gates.
Gate = tuple[Imbeddable, tuple[int, ...]]


class _DecisionDiagram:
    """Nodes that each ask for one variable. Equal functions are the same node."""

    def __init__(self, variables: int, search: limits.Search, show: Callable[[int], None]) -> None:
        self.nodes: list[Choice] = [(variables, FAILED, FAILED), (variables, WORKS, WORKS)]
        self._numbers: dict[Choice, int] = {}
        self._chosen: dict[Choice, int] = {}
        self._search, self._show = search, show
        self._other_bytes = self._pivots = 0

    def spend(self, time: int, memory: int = 0) -> None:
        """Charge the search for some work, and for the memory that it keeps."""
        self._other_bytes += memory
        held = ENTRY_BYTES * len(self.nodes) + self._other_bytes
        if held + ENTRY_BYTES * len(self._chosen) > limits.MEMORY:
            self._chosen.clear()  # which costs time, but never an answer
        self._search.spend(time, held)
        self._show(self._search.time)

    def node(self, variable: int, up: int, down: int) -> int:
        if up == down:
            return up
        node = (variable, up, down)
        number = self._numbers.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        return number

    def if_then_else(self, condition: int, up: int, down: int) -> int:
        """The function that is `up` where the condition holds, and `down` elsewhere.

        It is pivotal decomposition on the first variable of the three. A choice that has been
        pivoted waits on the stack, with its variable, for its two halves.
        """
        nodes, chosen = self.nodes, self._chosen
        pending: list[tuple[Choice, int | None]] = [((condition, up, down), None)]
        answers: list[int] = []
        while pending:
            choice, variable = pending.pop()
            condition, up, down = choice
            if variable is not None:
                chosen[choice] = self.node(variable, answers.pop(), answers.pop())
                answers.append(chosen[choice])
            elif condition == WORKS or up == down:
                answers.append(up)
            elif condition == FAILED:
                answers.append(down)
            elif up == WORKS and down == FAILED:
                answers.append(condition)
            elif choice in chosen:
                answers.append(chosen[choice])
            else:
                a, a_up, a_down = nodes[condition]
                b, b_up, b_down = nodes[up]
                c, c_up, c_down = nodes[down]
                variable = min(a, b, c)
                if a != variable:
                    a_up = a_down = condition
                if b != variable:
                    b_up = b_down = up
                if c != variable:
                    c_up = c_down = down
                halves = ((a_up, b_up, c_up), None), ((a_down, b_down, c_down), None)
                pending += (choice, variable), *halves
                self._pivots += 1
                if self._pivots % 1_000 == 0:
                    self.spend(1_000 * PIVOT)
        return answers[0]


class _Composer:
    """Builds each gate's function once, and then puts it in front of whatever follows it.

    That copies the function. Deep nesting would copy its core at every level, so a deep gate with
    one user is built in front of what follows from the start.
    """

    def __init__(self, diagram: _DecisionDiagram, variables: int, gates: Sequence[Gate]) -> None:
        self._diagram, self._variables, self._gates = diagram, variables, gates
        self._uses = Counter(source for _, inputs in gates for source in inputs)
        self._height = [0] * variables
        for _, inputs in gates:
            self._height.append(1 + max(self._height[source] for source in inputs))
        self._known: dict[Imbeddable, tuple[Transitions, list[bool]]] = {}

    def root(self) -> int:
        """The last gate's function. A stack of generators allows nesting of any depth."""
        built: dict[Choice, int] = {}
        top = (self._variables + len(self._gates) - 1, WORKS, FAILED)
        stack = [(top, self._build(*top))]
        answer: Any = None  # which starts a new builder
        while stack:
            choice, builder = stack[-1]
            try:
                wanted = builder.send(answer)
            except StopIteration as finished:
                answer = built[choice] = finished.value
                stack.pop()
                continue
            answer = built.get(wanted)
            if answer is None:
                stack.append((wanted, self._build(*wanted)))
        return built[top]

    def _build(self, source: int, up: int, down: int) -> Generator[Choice, int, int]:
        """The node of a choice on a gate. It yields each choice on another gate that it needs."""
        diagram, (system, inputs) = self._diagram, self._gates[source - self._variables]
        in_front = self._height[source] > DEEP and self._uses[source] == 1
        if not in_front and (up, down) != (WORKS, FAILED):
            alone = yield source, WORKS, FAILED
            return diagram.if_then_else(alone, up, down)
        transitions, accept = self._known.get(system) or self._reachable(system)
        after = {state: up if works else down for state, works in enumerate(accept)}
        for part, moves in zip(reversed(inputs), reversed(transitions), strict=True):
            before = {}
            for state, state_up, state_down in moves:
                if_up, if_down = after[state_up], after[state_down]
                if if_up == if_down:
                    before[state] = if_up
                elif part >= self._variables:
                    before[state] = yield part, if_up, if_down
                else:
                    works = diagram.node(part, WORKS, FAILED)
                    before[state] = diagram.if_then_else(works, if_up, if_down)
            after = before
        diagram.spend(PIVOT * sum(map(len, transitions)), ENTRY_BYTES)
        (node,) = after.values()  # of the one state that the gate starts in
        return node

    def _reachable(self, system: Imbeddable) -> tuple[Transitions, list[bool]]:
        self._diagram.spend(0, system._size().memory)
        chain = system._chain()
        transitions, states = [], [chain.start]
        for layer in chain:
            # Its moves are kept, and each of them may become a node.
            self._diagram.spend(PIVOT * len(states) // 4, 2 * ENTRY_BYTES * len(states))
            ups, downs = layer.up[states].tolist(), layer.down[states].tolist()
            transitions.append(list(zip(states, ups, downs, strict=True)))
            states = sorted({*ups, *downs})
        self._known[system] = transitions, chain.accept.tolist()
        return self._known[system]


def compose(names: Sequence[str], gates: Sequence[Gate], search: limits.Search) -> Chain:
    """The last gate as a chain over the named variables, with the fewest states for their order."""
    with progress(limits.SEARCH_TIME, "finding states; of the time allowed") as show:
        diagram = _DecisionDiagram(len(names), search, show)
        states = [np.array([_Composer(diagram, len(names), gates).root()])]
        nodes = np.array(diagram.nodes, np.int32)
        layers = []
        for variable in range(len(names)):
            before = states[-1]
            diagram.spend(10 * limits.UPDATE * len(before), 12 * len(before))
            # A node that asks for a later variable stays as it is.
            moves = np.where(nodes[before, 0] == variable, nodes[before, 1:].T, before)
            after, targets = np.unique(moves.ravel(), return_inverse=True)
            up, down = targets.astype(np.int32).reshape(2, -1)
            layers.append(Layer(up, down, len(after)))
            states.append(after)
    asked = nodes[:, 0].copy()

    def labels(i: int) -> list[str]:
        """A state is known by the next variable that matters to it."""
        seen: Counter[str] = Counter()
        texts = []
        for node in states[i].tolist():
            text = ("failed", "works")[node] if node <= WORKS else f"{names[asked[node]]}?"
            seen[text] += 1
            texts.append(text + f" ({seen[text]})" * (seen[text] > 1))
        return texts

    return layered_chain(layers, states[-1] == WORKS, labels)
