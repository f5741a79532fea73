"""The budgets of time and memory that each route estimates against before it starts.

An estimate counts operations and prices them at the rates below, so the same job is admitted on
every machine. Times are whole nanoseconds, because a float would overflow on an absurd n.
"""

from dataclasses import dataclass
from math import log10

SECOND = 10**9

TIME = 15 * 60 * SECOND  # of one call
SEARCH_TIME = 60 * SECOND  # of finding a chain's states, whose number shows only on the way
MEMORY = 2 * 10**9  # bytes that one call holds at once

# What the operations cost on one core, in nanoseconds.
UPDATE = 5  # one float in a large array, multiplied and added
OPERATION = 200  # one sum or product of Python objects, or one call of a small function
DECIMAL = 5_000  # one state's share of a pass in long decimals, forwards and back
STEP = 4_000  # one pass of a Python loop that calls numpy a few times

WORKSPACE = 2**19  # floats handled at once: large enough for numpy, small enough for the cache

_TIME_UNITS = {
    "years": 365 * 86_400 * SECOND,
    "days": 86_400 * SECOND,
    "hours": 3_600 * SECOND,
    "minutes": 60 * SECOND,
    "seconds": SECOND,
}
_MEMORY_UNITS = {"TB": 10**12, "GB": 10**9, "MB": 10**6, "bytes": 1}


@dataclass(frozen=True)
class Cost:
    """The nanoseconds that some work takes, and the bytes that it holds at once."""

    time: int = 0
    memory: int = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.time + other.time, self.memory + other.memory)

    def repeated(self, count: int) -> "Cost":
        """The same work done many times, one after another."""
        return Cost(self.time * count, self.memory)


def admit(cost: Cost, job: str, instead: str) -> None:
    """Refuse a call whose whole cost is past a budget."""
    check_memory(cost.memory, job, instead)
    check_time(cost.time, job, instead)


def check_time(nanoseconds: int, job: str, instead: str, how: str = "about") -> None:
    """Refuse a job that would take too long. `how` is "at least" for a lower bound."""
    _check(nanoseconds, TIME, _TIME_UNITS, f"{job} needs {how} {{}}", instead)


def check_search(nanoseconds: int, job: str, instead: str, how: str = "about") -> None:
    """Refuse to go on finding states."""
    _check(nanoseconds, SEARCH_TIME, _TIME_UNITS, f"{job} needs {how} {{}}", instead)


def check_memory(size: int, job: str, instead: str, how: str = "about") -> None:
    """Refuse a job that would hold too many bytes at once."""
    _check(size, MEMORY, _MEMORY_UNITS, f"{job} needs {how} {{}} of memory", instead)


def listable(count: int, instead: str = "use a smaller n") -> None:
    """Refuse to hold too many components or links in one set, state or result."""
    check_memory(200 * count, f"a list of {amount(count)} entries", instead)


def amount(count: int) -> str:
    """A count for a message, however large it is."""
    return f"{count:,}" if count < 10**15 else f"10^{log10(count):.0f}"


def job(components: int, states: int = 0, scenarios: int = 1) -> str:
    """A job for a message, by the sizes that its user can change."""
    text = f"a system of {amount(components)} components"
    if states:
        text += f" and {amount(states)} states"
    return text if scenarios == 1 else f"{text}, in {amount(scenarios)} scenarios,"


def _check(needed: int, budget: int, units: dict[str, int], need: str, instead: str) -> None:
    if needed > budget:
        before, _, after = need.rpartition("{}")
        raise ValueError(
            f"{before}{_in_units(int(needed), units)}{after}, "
            f"and the limit is {_in_units(budget, units)}; {instead}"
        )


def _in_units(value: int, units: dict[str, int]) -> str:
    """In the largest unit of which there are two, rounded up to about two digits."""
    name = next((name for name, unit in units.items() if value >= 2 * unit), list(units)[-1])
    tenths = -(-10 * value // units[name])
    figure = f"{tenths / 10:g}" if tenths < 100 else amount(-(-tenths // 10))
    return f"{figure} {name}"
