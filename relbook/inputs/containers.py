"""The values in any container, by position. pandas is recognised, and never imported."""

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relbook.inputs.scalars import Check
from relbook.inputs.wording import shown

Array = NDArray[Any]
Labels = tuple[Hashable, ...]

_PLAIN = {float, int, bool, np.float64}


def is_series(given: object) -> bool:
    return isinstance(given, getattr(sys.modules.get("pandas"), "Series", ()))


def is_frame(given: object) -> bool:
    return isinstance(given, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_labelled(given: object) -> bool:
    return isinstance(given, Mapping) or is_series(given) or is_frame(given)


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
    """The labels of the values that `ordered_values` finds, or a mapping's keys."""
    if isinstance(given, Mapping):
        return tuple(given)
    if is_frame(given) and len(given) == 1:
        return tuple(given.columns.tolist())
    if is_series(given) or is_frame(given):
        return tuple(given.index.tolist())
    return given.labels if isinstance(given, LabelledTuple) else None


def mapped_or_ordered_values(name: str, given: Any) -> list[Any]:
    """The values that go with `labels_of`."""
    return list(given.values()) if isinstance(given, Mapping) else ordered_values(name, given)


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
    """An array of NumPy's real numbers, or else of the objects given, which are still unchecked.

    A masked value stays `numpy.ma.masked`, for `real_number` to refuse by its place.
    """
    if _has_mask(given):
        return _with_masks(given)
    if is_single(given) or hasattr(given, "__array__"):
        return _as_array(name, given)
    rows = given if isinstance(given, list | tuple) else ordered_values(name, given)
    if all(kind in _PLAIN or not issubclass(kind, Iterable) for kind in set(map(type, rows))):
        return _as_array(name, rows)
    arrays = [read_array(name, row) for row in rows]
    if len({array.shape for array in arrays}) > 1:
        raise _ragged(name)
    return np.stack(arrays)


def _has_mask(given: Any) -> bool:
    # Asked this way round so that numpy.ma is not loaded for nothing.
    return isinstance(given, np.ndarray) and hasattr(given, "mask") and np.ma.is_masked(given)


def _with_masks(given: Any) -> Array:
    values = np.array(given.data, dtype=object)
    masked = np.empty(1, dtype=object)
    masked[0] = np.ma.masked
    return np.where(given.mask, masked.reshape(()), values)


def _as_array(name: str, given: Any) -> Array:
    try:
        values = np.asarray(given)
    except ValueError:
        raise _ragged(name) from None
    if values.dtype.kind in "mM":
        raise TypeError(f"{name} holds dates or durations; give plain numbers, such as hours")
    # As objects, the numbers beside a text stay numbers, and the error can name the right one.
    return values if values.dtype.kind in "fiub" else np.array(given, dtype=object)


def _ragged(name: str) -> ValueError:
    return ValueError(f"the rows of {name} differ in length; give each row as many values")


def checked(values: Sequence[Any], check: Check, place: Callable[[int], str]) -> list[Any]:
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
        at = next((i for i, value in enumerate(values) if _is_stray_text(value)), at)
    check(place(at), values[at])
    raise AssertionError("a value that was refused has passed")


def _is_stray_text(value: object) -> bool:
    if not isinstance(value, str):
        return False
    try:
        float(value)
    except ValueError:
        return True
    return False
