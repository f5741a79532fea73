"""The values in any container, by position. pandas is recognised, and never imported."""

import re
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relbook.inputs.scalars import Check, unmasked
from relbook.inputs.wording import shown

Array = NDArray[Any]
Labels = tuple[Hashable, ...]
Place = Callable[[int], str]  # what a message calls the value at a position


def is_series(given: object) -> bool:
    return isinstance(given, getattr(sys.modules.get("pandas"), "Series", ()))


def is_frame(given: object) -> bool:
    return isinstance(given, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_single(given: object) -> bool:
    """Whether this is one value, and no container of them."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        return True
    return getattr(given, "ndim", 1) == 0


class LabelledTuple(tuple[Any, ...]):
    """A tuple that remembers the labels of its values, so that they go wherever it is passed."""

    labels: Labels


def with_labels(values: Iterable[Any], labels: Labels | None) -> tuple[Any, ...]:
    if labels is None:
        return tuple(values)
    labelled = LabelledTuple(values)
    labelled.labels = labels
    return labelled


def labels_of(given: Any) -> Labels | None:
    """A mapping's keys, a table's labels along its values, or a named tuple's fields."""
    if isinstance(given, Mapping):
        return tuple(given)
    if is_series(given) or is_frame(given):
        return tuple(given.axes[-1 if len(given) == 1 else 0].tolist())
    return given.labels if isinstance(given, LabelledTuple) else getattr(given, "_fields", None)


def mapped_or_ordered_values(name: str, given: Any) -> list[Any]:
    """The values that go with `labels_of`."""
    return ordered_values(name, given.values() if isinstance(given, Mapping) else given)


def ordered_values(name: str, given: Any) -> list[Any]:
    """One row of values as a new list, each of the type that it came in."""
    if is_single(given) or isinstance(given, Mapping | Set):
        raise TypeError(f"{name} is {shown(given)}; give a list with one value for each component")
    if is_series(given):
        return _column(given)
    if type(given) is np.ndarray and given.dtype.kind in "iub":
        return list(given.tolist())  # Python's own whole numbers are checked far more quickly
    if not is_frame(given):
        return list(given)
    if 1 not in given.shape:
        raise ValueError(
            f"{name} is a table with {len(given)} rows and the columns "
            f"{shown(given.columns.tolist())}; give just one column, or one row"
        )
    # Column by column, or a column of floats would turn the others into floats.
    return [value for _, column in given.items() for value in _column(column)]


def _column(series: Any) -> list[Any]:
    """As Python's own numbers, but for short floats, whose 0.29 would become 0.28999999."""
    values = series.to_numpy()
    return list(values if values.dtype in (np.float16, np.float32) else series)


def read_array(name: str, given: Any) -> Array:
    """An array of NumPy's real numbers, or else of the objects given, which are still unchecked."""
    if not is_single(given) and not hasattr(given, "__array__"):
        given = ordered_values(name, given)
        if holds_containers(given):
            rows = [read_array(name, row) for row in given]
            if len({row.shape for row in rows}) > 1:
                raise ValueError(f"the rows of {name} differ in length; give each as many values")
            return np.stack(rows)
    values = np.asarray(unmasked(given))
    if values.dtype.kind in "mM":
        raise TypeError(f"{name} holds dates or durations; give plain numbers, such as hours")
    # As objects, the numbers beside a text stay numbers, and the error can name the right one.
    return values if values.dtype.kind in "fiubO" else np.array(given, dtype=object)


def each(function: Callable[[Any], Any] | None, values: Array) -> Array:
    """The function of each value, as objects. Without a function, the values themselves."""
    return values if function is None else np.frompyfunc(function, 1, 1)(values)


def holds_containers(values: list[Any]) -> bool:
    kinds = set(map(type, values))
    return any(issubclass(kind, Iterable) and not issubclass(kind, str) for kind in kinds)


def checked(values: Sequence[Any], check: Check, place: Place) -> list[Any]:
    """check(name, value) for each value. `place` names a position, and is asked only on a fault."""
    results = []
    try:
        for value in values:
            results.append(check("", value))
        return results
    except (TypeError, ValueError):
        at = len(results)
    if isinstance(values[at], str):
        # One stray cell makes pandas read its whole column as text, so that cell is the cause.
        is_stray = re.compile(r"[^\s\d.eE+-]|^\W*$").search
        at = next((i for i, x in enumerate(values) if isinstance(x, str) and is_stray(x)), at)
    check(place(at), values[at])
    raise AssertionError("a value that was refused has passed")
