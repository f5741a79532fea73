"""Whatever is given for each component: one value for all, a sequence, scenarios, or by label."""

import sys
from collections.abc import Mapping, Set
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from relbook.inputs.containers import (
    Array,
    Labels,
    Place,
    checked,
    holds_containers,
    is_frame,
    is_series,
    is_single,
    labels_of,
    mapped_or_ordered_values,
    read_array,
)
from relbook.inputs.labels import (
    INTERVAL_RECIPE,
    are_row_numbers,
    check_order,
    matched,
    mismatch,
    respelled,
    warn_of_names_on,
)
from relbook.inputs.scalars import Check, quantity, working_or_failed
from relbook.inputs.warn import warn
from relbook.inputs.wording import shown


class Components(NamedTuple):
    """How many components there are, and what they are called.

    A diagram's are `named`, and a table must use those names. Labels that merely came with the
    weights align a table that shares them, and leave any other to be read by position.
    """

    n: int
    labels: Labels | None = None
    named: bool = False

    @classmethod
    def of(cls, system: Any) -> "Components":
        return cls(system.n, system._labels, system._named)

    def called(self, position: int) -> str:
        """The component at a position from 0, for a message."""
        if self.labels is None or are_row_numbers(self.labels):
            return f"component {position + 1}"
        label = shown(self.labels[position])
        return f"component {label}" if self.named else f"component {position + 1} ({label})"

    def place(self, name: str, shape: tuple[int, ...], flat_index: int) -> str:
        """One value of an array, for a message: by its component, if the last axis is theirs."""
        if not shape:
            return name
        *row, last = index = list(map(int, np.unravel_index(flat_index, shape)))
        if shape[-1] != self.n:
            return f"{name}{index}"
        return f"{name} of {self.called(last)}" + f" in row {str(row)[1:-1]}" * bool(row)


def read_each(name: str, given: Any, components: Components, check: Check) -> list[Any]:
    """check(place, value) for each component in order; a list of one for a value that all share."""
    if is_single(given):
        return [check(name, given)]
    values = in_order(name, given, components)
    if len(values) != components.n:
        raise ValueError(f"{_counted(name, len(values), components.n)}; give one for each")
    return checked(values, check, lambda i: f"{name} of {components.called(i)}")


def read_values(name: str, given: Any, components: Components) -> tuple[Array, Place]:
    """The unchecked values as an array: of shape () for all, (n,), or (..., n or 1) for scenarios.

    With them comes what to call each in a message, for `check_each`.
    """
    n = components.n
    values = _array_in_order(name, given, components)
    is_sweep = values.ndim > 1 and values.shape[-1] == 1
    if values.ndim and values.shape[-1] != n and not is_sweep:
        scenarios = f", or an array of shape (m, {n}) or (m, 1) for m scenarios"
        raise ValueError(
            f"{_counted(name, values.shape[-1], n)}{' in each row' * (values.ndim > 1)}; give one "
            f"number for all, or {n} numbers{scenarios * (name in ('p', 'q'))}"
        )
    if is_frame(given) and values.shape == (n, 1) and n > 1:
        warn(
            f"{name} is a table with one column, so its {n} rows are read as {n} scenarios, each "
            f"with identical components; for one value per component, give the column itself: "
            f"table[{shown(given.columns.tolist()[0])}]. For scenarios, give table.to_numpy()"
        )
    return values, partial(components.place, name, values.shape)


def check_each(values: Array, check: Check, place: Place) -> Array:
    """A new array of the objects that check(place, value) gives."""
    results = checked(list(values.flat), check, place)
    return np.fromiter(results, dtype=object).reshape(values.shape)


def read_numbers(name: str, given: Any, labels: Labels | None = None) -> Array:
    """Numbers that hold for a whole system, such as times, as floats, perhaps not copied.

    They may be negative or infinite, but not missing. `labels` are those of the components.
    """
    if isinstance(given, Mapping | Set):
        raise TypeError(
            f"{name} is {shown(given)}; give a number or a list of them, each for the whole "
            "system" + INTERVAL_RECIPE * (name == "interval")
        )
    values = read_array(name, given)
    floats = _as_floats(values, partial(Components(0).place, name, values.shape))
    warn_of_names_on(name, given, labels)
    return floats


def read_rates(name: str, given: Any, components: Components) -> Array:
    """Finite floats from 0 on: one that all the components share, or n of them."""
    if is_frame(given):  # rates have no scenarios, so one column is as clear as one row
        given = in_order(name, given, components)
    values, place = read_values(name, given, components)
    if values.ndim > 1:
        raise ValueError(
            f"{name} is a table of shape {values.shape}; give one number for all the components, "
            "or one for each, such as a single column"
        )
    rates = _as_floats(values, place)
    for at in np.flatnonzero((rates < 0) | np.isinf(rates)).tolist():
        raise ValueError(f"{place(at)} is {rates.flat[at]}; give a finite rate of at least 0")
    return rates.flatten()


def read_state(given: Any, components: Components) -> Array:
    """n bools, true for the components that work."""
    if isinstance(given, str):
        raise TypeError(f"the state is the text {shown(given)}; give a list of 1s and 0s")
    state = np.array(read_each("the state", given, components, working_or_failed), dtype=bool)
    return np.broadcast_to(state, components.n)


def labelled_like(given: Any, results: Array, components: Components) -> Any:
    """Results (..., n) with labels, if labels put `given` in order; otherwise the array itself."""
    labels = components.labels
    if labels and isinstance(given, Mapping):
        each = results.tolist() if results.ndim == 1 else np.moveaxis(results, -1, 0)
        return dict(zip(labels, each, strict=True))
    if not labels or not (is_series(given) or is_frame(given)):
        return results
    axis = given.axes[0 if results.ndim == 1 else 1]
    order = matched(axis.tolist(), labels)
    if order is None or (tuple(axis) == labels and not components.named):
        return results
    pandas = sys.modules["pandas"]
    if results.ndim == 1:
        return pandas.Series(results, index=axis[order])
    return pandas.DataFrame(results, index=given.index, columns=axis[order])


def _order(name: str, given: Any, keys: Labels | None, components: Components) -> list[int] | None:
    """The position in `given` of each component's value, or None if they are read in order.

    Equal labels always decide. Otherwise a mapping is refused, and so is a table for a diagram.
    """
    labels, is_mapping = components.labels, isinstance(given, Mapping)
    if labels is None:
        if is_mapping:
            raise TypeError(
                f"{name} is {shown(given)}, but the components have no names; give a list with "
                "one value for each, or name them first with system.of(...)"
            )
        return None
    if keys is None:  # the values() of a dict still know its keys
        is_view = hasattr(given, "mapping")
        return matched(respelled(given.mapping, labels), labels) if is_view else None
    order, is_row = matched(keys, labels), isinstance(given, tuple)
    if order is None:
        if is_mapping or (components.named and not is_row):
            raise mismatch(name, keys, labels)
        # itertuples() renames what is no identifier; one such field can be in just one place.
        check_order(name, keys, labels, spare=int(is_row))
    return order


def in_order(name: str, given: Any, components: Components) -> list[Any]:
    """One row of unchecked values, put in the components' order if it has their labels."""
    given = _parts_list_as_column(given, components)
    order = _order(name, given, labels_of(given), components)
    values = mapped_or_ordered_values(name, given)
    return values if order is None else [values[i] for i in order]


def _array_in_order(name: str, given: Any, components: Components) -> Array:
    is_mapping = isinstance(given, Mapping)
    if is_single(given) or isinstance(given, np.ndarray) or not (components.labels or is_mapping):
        return read_array(name, given)
    given = _parts_list_as_column(given, components)
    if is_frame(given) or is_series(given):
        order = _order(name, given, given.axes[-1].tolist(), components)
        values = read_array(name, given)
        return values if order is None else values[..., order]
    rows = in_order(name, given, components)
    if holds_containers(rows):
        if is_mapping:
            return _side_by_side(name, rows, components)
        rows = [_array_in_order(name, row, components) for row in rows]  # each has its own labels
    return read_array(name, rows)


def _parts_list_as_column(given: Any, components: Components) -> Any:
    """A table with one column, and the names down its side, as that column."""
    if components.named and is_frame(given) and not given.columns.isin(components.labels).any():
        return given.squeeze("columns")
    return given


def _side_by_side(name: str, values: list[Any], components: Components) -> Array:
    """One value or array of scenarios for each component, as an array (..., n)."""
    tables = list(filter(is_series, values))
    if not all(table.index.equals(tables[0].index) for table in tables):
        raise ValueError(
            f"the Series in {name} are labelled differently; put them in one DataFrame"
        )
    arrays = [read_array(name, value) for value in values]
    try:
        return np.stack(np.broadcast_arrays(*arrays), axis=-1)
    except ValueError:
        example = {array.shape: i for i, array in enumerate(arrays) if array.ndim}
        shapes = ", ".join(f"{shape} for {components.called(i)}" for shape, i in example.items())
        raise ValueError(
            f"the scenarios in {name} differ in length, with the shapes {shapes}; "
            "give each component one value, or as many as there are scenarios"
        ) from None


def _counted(name: str, count: int, n: int) -> str:
    return f"{name} has {count} value{'s' * (count != 1)} for {n} component{'s' * (n != 1)}"


def _as_floats(values: Array, place: Place) -> Array:
    if values.dtype.kind not in "fiu" or np.isnan(values).any():
        values = check_each(values, _as_float, place)
    return values.astype(float, copy=False)


def _as_float(name: str, value: Any) -> float:
    """The nearest float, which is infinite for a number beyond their range."""
    value = quantity(name, value, "a number")
    try:
        return float(value)
    except OverflowError:
        return np.inf if value > 0 else -np.inf
