"""Analyses, each written once for every system. Private: call them as methods of a system.

Each module loads when it is first named, as in `analysis.bounds`, to keep `import relbook` quick.
"""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # or calls through this package would go unchecked
    from relbook.analysis import (  # noqa: F401
        arrangement,
        bounds,
        capacity,
        counts,
        importance,
        lifetimes,
        link_importance,
        sets,
        simulation,
    )


def __getattr__(name: str) -> ModuleType:
    if find_spec(f"{__name__}.{name}") is None:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"{__name__}.{name}")
