"""The views of the stepper. Each is the `VIEW` of the module that has its name.

`pictures` holds their larger pictures, and the modules that start with _ what some of them share.
"""

import reprlib
from collections.abc import Callable
from importlib import import_module
from typing import Any

from relbook.display.stepper.frames import View
from relbook.display.stepper.views._table_problem import LARGEST_K, Columns
from relbook.inputs.wording import listed
from relbook.repair.pool import Pool
from relbook.systems.base import System
from relbook.systems.diagrams.diagram import Diagram
from relbook.systems.network import ConsecutiveNetwork
from relbook.systems.runs import NFK, Consecutive
from relbook.systems.threshold import KOutOfN, WeightedKOutOfN


def _by_weight(system: System | Pool) -> bool:
    return isinstance(system, KOutOfN | WeightedKOutOfN)


def _line(system: System | Pool) -> bool:
    return isinstance(system, Consecutive) and not system.circular


# Which systems each view can show. The first that fits a system is its default.
_SHOWS: dict[str, Callable[[System | Pool], bool]] = {
    "table": _by_weight,
    "pruning": _by_weight,
    "tree": _by_weight,
    "recursion": _line,
    "paths": _line,
    "ring": lambda system: isinstance(system, Consecutive) and system.circular,
    "flow": lambda system: isinstance(system, NFK),
    "window": lambda system: isinstance(system, ConsecutiveNetwork),
    "reduction": lambda system: isinstance(system, Diagram),
    "passage": lambda system: isinstance(system, Pool),
    "chain": lambda system: isinstance(system, System),
}


def names_for(system: System | Pool) -> list[str]:
    """The names of the views that can show the system, its default first."""
    names = [name for name, shows in _SHOWS.items() if shows(system)]
    return ["chain", *names[:-1]] if _too_fine_for_a_table(system) else names


def _too_fine_for_a_table(system: System | Pool) -> bool:
    """Weights such as 0.29 need a column for each hundredth, but few totals can occur."""
    decimals = isinstance(system, WeightedKOutOfN) and system._unit.scale > 1
    return decimals and Columns.of(system).needed > LARGEST_K


def find(system: Any, name: str | None = None) -> View:
    """The view of that name, or the system's default."""
    if not isinstance(system, System | Pool):
        raise TypeError(
            f"system is {reprlib.repr(system)}; give a system, "
            'such as rb.KOutOfN(k=2, n=4, kind="G")'
        )
    names = names_for(system)
    if name is not None and name not in names:
        raise ValueError(
            f"view is {reprlib.repr(name)}, which cannot show this system; "
            f"give {listed(names, 'or')}"
        )
    view: View = import_module(f"{__name__}.{name or names[0]}").VIEW
    return view
