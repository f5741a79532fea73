"""Whatever is given for each component: one value for all, a sequence, scenarios, or by label."""

import sys
from collections.abc import Callable, Iterable, Mapping, Set
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from relbook.inputs.arithmetic import as_float
from relbook.inputs.containers import (
    Array,
    Labels,
    checked,
    is_frame,
    is_labelled,
    is_series,
    is_single,
    labels_of,
    mapped_or_ordered_values,
    read_array,
)
from relbook.inputs.labels import are_row_numbers, misplaced, positions, positions_if_shared
from relbook.inputs.scalars import Check, one_number, real_number, working_or_failed
from relbook.inputs.warn import warn
from relbook.inputs.wording import listed, shown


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
        label = self.labels[position]
        if isinstance(label, str):
            return f"component {shown(label)}"
        return f"component {position + 1} (labelled {shown(label)})"

    def place(self, name: str, shape: tuple[int, ...], flat_index: int) -> str:
        """One value of an array from `read_values`, for a message."""
        index = [int(i) for i in np.unravel_index(flat_index, shape)]
        if index and shape[-1] == self.n:
            name += f" of {self.called(index[-1])}"
        if len(index) > 1:
            name += f" in row {', '.join(map(str, index[:-1]))}"
        return name


def read_each(name: str, given: Any, components: Components, check: Check) -> list[Any]:
    """check(place, value) for each component in order; a list of one for a value that all share."""
    if is_single(given):
        return [check(name, given)]
    values = in_order(name, given, components)
    if len(values) != components.n:
        raise ValueError(f"{_counted(name, len(values), '', components)}; give one for each")
    return checked(values, check, lambda i: f"{name} of {components.called(i)}")


def read_values(name: str, given: Any, components: Components) -> Array:
    """The unchecked values as an array: of shape () for all, (n,), or (..., n or 1) for scenarios.

    `check_each` checks them.
    """
    n = components.n
    values = _array_in_order(name, given, components)
    is_sweep = values.ndim > 1 and values.shape[-1] == 1
    if values.ndim and values.shape[-1] != n and not is_sweep:
        where = " along its last axis" if values.ndim > 1 else ""
        scenarios = f", or an array of shape (m, {n}) or (m, 1) for m scenarios"
        raise ValueError(
            f"{_counted(name, values.shape[-1], where, components)}; give one number for all, "
            f"or {n} numbers{scenarios if name in ('p', 'q') else ''}"
        )
    if is_frame(given) and values.shape == (n, 1) and n > 1:
        warn(
            f"{name} is a table with one column, so its {n} rows are read as {n} scenarios, each "
            f"with identical components; for one value per component, give the column itself: "
            f"table[{shown(given.columns.tolist()[0])}]. For scenarios, give table.to_numpy()"
        )
    return values


def check_each(values: Array, check: Check, place: Callable[[int], str]) -> Array:
    """A new array of the objects that check(place, value) gives."""
    results = checked(list(values.flat), check, place)
    return np.fromiter(results, dtype=object, count=len(results)).reshape(values.shape)


def read_numbers(
    name: str, given: Any, wanted: str = "a number", components: Components | None = None
) -> Array:
    """Real numbers of any type and in any container, such as times, as a new array of floats.

    They may be negative or infinite, but not missing. `wanted` words the advice in an error.
    With `components`, see `read_values`.
    """
    if components is None:
        if isinstance(given, Mapping | Set):
            raise TypeError(f"{name} is {shown(given)}; give {wanted}, or a list of them")
        values = read_array(name, given)
        place = partial(_entry, name, values.shape)
    else:
        values = read_values(name, given, components)
        place = partial(components.place, name, values.shape)
    if values.dtype.kind not in "fiu" or np.isnan(values).any():
        values = check_each(values, partial(_float, wanted), place)
    return values.astype(float)


def read_rates(name: str, given: Any, components: Components) -> Array:
    """Finite floats from 0 on: one that all the components share, or n of them."""
    rates = read_numbers(name, given, "a rate, as a number", components)
    if rates.ndim > 1:
        if rates.size != components.n or not is_frame(given) or len(given) != 1:
            raise ValueError(
                f"{name} is a table of shape {rates.shape}; give one number for all the "
                "components, or one for each, such as a single column"
            )
        rates = rates[0]
    for at in np.flatnonzero((rates < 0) | np.isinf(rates))[:1]:
        place = components.place(name, rates.shape, int(at))
        raise ValueError(f"{place} is {rates.flat[at]}; give a finite rate of at least 0")
    return rates.reshape(-1)


def read_state(given: Any, components: Components) -> Array:
    """n bools, true for the components that work."""
    if isinstance(given, str):
        raise TypeError(f"the state is the text {shown(given)}; give a list of 1s and 0s")
    state = np.array(read_each("the state", given, components, working_or_failed), dtype=bool)
    return np.broadcast_to(state, components.n)


def labelled_like(given: Any, results: Array, components: Components) -> Any:
    """Results (..., n) with labels, if labels put `given` in order; otherwise the array itself."""
    labels = components.labels
    if labels is None or not is_labelled(given):
        return results
    if isinstance(given, Mapping):
        each = results.tolist() if results.ndim == 1 else np.moveaxis(results, -1, 0)
        return dict(zip(labels, each, strict=True))
    axis = given.index if results.ndim == 1 else given.columns
    if not components.named and (set(axis) != set(labels) or tuple(axis) == labels):
        return results
    pandas, index = sys.modules["pandas"], axis[positions("", tuple(axis.tolist()), labels)]
    if results.ndim == 1:
        return pandas.Series(results, index=index)
    return pandas.DataFrame(results, index=given.index, columns=index)


def _order(
    name: str, given: Any, labels: Labels | None, components: Components
) -> list[int] | None:
    """The position in `given` of each component's value, or None if they are in order."""
    is_mapping = isinstance(given, Mapping)
    if is_mapping and components.labels is None:
        raise TypeError(
            f"{name} is {shown(given)}, but the components have no names; give a list with one "
            "value for each, or name them first with system.of(...)"
        )
    if labels is None and components.labels is not None:
        # A row from itertuples() has labels too, but those that are no identifiers are lost.
        fields = getattr(given, "_fields", ())
        if misplaced(fields, components.labels):
            return positions(name, fields, components.labels)
    if labels is None or components.labels is None:
        return None
    if is_mapping or (components.named and is_labelled(given)):
        return positions(name, labels, components.labels)
    return positions_if_shared(name, labels, components.labels)


def in_order(name: str, given: Any, components: Components) -> list[Any]:
    """One row of unchecked values, put in the components' order if it has their labels."""
    given = _parts_list_as_column(name, given, components)
    values = mapped_or_ordered_values(name, given)
    order = _order(name, given, labels_of(given), components)
    return values if order is None else [values[i] for i in order]


def _array_in_order(name: str, given: Any, components: Components) -> Array:
    if isinstance(given, Mapping):
        return _side_by_side(name, in_order(name, given, components), components)
    if components.labels is None or is_single(given) or isinstance(given, np.ndarray):
        return read_array(name, given)
    given = _parts_list_as_column(name, given, components)
    if is_frame(given) or is_series(given):
        order = _order(name, given, tuple(given.axes[-1].tolist()), components)
        values = read_array(name, given)
        return values if order is None else values[..., order]
    rows = in_order(name, given, components)
    if _holds_containers(rows):  # each scenario may have labels of its own
        rows = [_array_in_order(name, row, components) for row in rows]
    return read_array(name, rows)


def _parts_list_as_column(name: str, table: Any, components: Components) -> Any:
    """The one column of a parts list; a wider one is refused, and anything else is left alone."""
    if not components.named or not is_frame(table):
        return table
    names = set(components.labels or ())
    if not names.isdisjoint(table.columns):
        return table
    columns = table.columns.tolist()
    if not names.isdisjoint(table.index):
        if len(columns) == 1:
            return table.iloc[:, 0]
        raise ValueError(
            f"{name} is a whole parts list; give one of its columns: {listed(columns)}"
        )
    for label, column in table.items():
        if any(isinstance(cell, str) and cell.strip() in names for cell in column):
            raise ValueError(
                f"{name} is a whole parts list, with the columns {listed(columns)}; give one "
                f"column, labelled by name: table.set_index({shown(label)})[column]"
            )
    return table


def _side_by_side(name: str, values: list[Any], components: Components) -> Array:
    """One value or array of scenarios for each component, as an array (..., n)."""
    if not _holds_containers(values):
        return read_array(name, values)
    tables = [value for value in values if is_series(value)]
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


def _holds_containers(values: list[Any]) -> bool:
    kinds = set(map(type, values))
    return any(issubclass(kind, Iterable) and not issubclass(kind, str) for kind in kinds)


def _counted(name: str, count: int, where: str, components: Components) -> str:
    n = components.n
    return f"{name} has {count} value{'s' * (count != 1)}{where} for {n} component{'s' * (n != 1)}"


def _entry(name: str, shape: tuple[int, ...], flat_index: int) -> str:
    index = np.unravel_index(flat_index, shape)
    return f"{name}[{', '.join(map(str, index))}]" if shape else name


def _float(wanted: str, name: str, value: Any) -> float:
    if isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} is {value}; give {wanted}")
    value = real_number(name, value, wanted)
    one_number(name, value)
    return as_float(value)
