"""A line of progress for long jobs, in a terminal or a notebook."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")

QUIET_SECONDS = 2.0
REDRAW_SECONDS = 0.25
_WIDTH = 70  # loops nest, so a line must cover whichever was there before


def _someone_is_watching() -> bool:
    if os.environ.get("RELBOOK_PROGRESS") == "0" or sys.stderr is None:
        return False
    return sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")


@contextmanager
def progress(total: int, label: str) -> Iterator[Callable[[int], None]]:
    """A function that shows the share done on stderr, once the work has lasted a while."""
    due, line = monotonic() + QUIET_SECONDS, ""

    def show(done: int) -> None:
        nonlocal due, line
        if monotonic() >= due and _someone_is_watching():
            line = f"relbook: {label}, {100 * done // total} % (interrupt to stop)"
            print("\r" + line.ljust(_WIDTH), end="", file=sys.stderr, flush=True)
            due = monotonic() + REDRAW_SECONDS

    try:
        yield show
    finally:
        if line:
            print("\r" + " " * _WIDTH + "\r", end="", file=sys.stderr, flush=True)


def with_progress(items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
    """The items, with their progress shown."""
    with progress(total, label) as show:
        for done, item in enumerate(items):
            show(done)
            yield item
