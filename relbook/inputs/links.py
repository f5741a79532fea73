"""Reading the reliabilities of a network's links."""

from array import array
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from relbook.inputs.containers import Array, is_series, is_single, ordered_values
from relbook.inputs.scalars import Check, Number, one_probability
from relbook.inputs.wording import listed, shown

Link = tuple[int, int]


def every_link(k: int, n: int) -> Iterator[Link]:
    """Each (i, j) with 0 < j - i <= k, by j and then by distance."""
    return ((i, j) for j in range(1, n + 2) for i in range(j - 1, max(-1, j - k - 1), -1))


def link_count(k: int, n: int) -> int:
    return k * (2 * n + 3 - k) // 2


class LinkTable(Mapping[Link, Number]):
    """An immutable copy of the caller's mapping, in the order of `every_link`."""

    def __init__(self, table: dict[Link, Number]) -> None:
        self._table = table

    def __getitem__(self, link: Link) -> Number:
        return self._table[link]

    def __iter__(self) -> Iterator[Link]:
        return iter(self._table)

    def __len__(self) -> int:
        return len(self._table)

    def __hash__(self) -> int:
        return hash(tuple(self._table.values()))

    def __repr__(self) -> str:
        return repr(self._table)

    def values(self) -> Any:
        return self._table.values()


class FloatTable(LinkTable):
    """The same for floats. Entry [j - 1, d - 1] of `floats` is the link into j from distance d."""

    def __init__(self, floats: Array) -> None:
        self.floats = floats

    @cached_property
    def _table(self) -> dict[Link, Number]:  # type: ignore[override]
        nodes, k = self.floats.shape
        return dict(zip(every_link(k, nodes - 1), self.values(), strict=True))

    def values(self) -> Any:
        nodes, k = self.floats.shape
        return self.floats[np.tri(nodes, k, dtype=bool)].tolist()


def read_links(
    k: int, n: int, links: Any, check: Check = one_probability
) -> Number | tuple[Number, ...] | LinkTable:
    """One number, k numbers by distance, or a table of every link."""
    if is_series(links) and all(isinstance(label, tuple) for label in links.index):
        if links.index.has_duplicates:
            repeated = links.index[links.index.duplicated()].tolist()
            raise ValueError(f"links has duplicate labels: {listed(repeated)}; give each link once")
        links = dict(zip(links.index, links.to_numpy(), strict=True))
    if isinstance(links, Mapping):
        return _read_table(k, n, links, check)
    if is_single(links):
        return check("links", links)
    values = ordered_values("links", links)
    if len(values) != k:
        raise ValueError(
            f"links is a list of {len(values)}, but k = {k}; give one number for all links, "
            "one for each distance from 1 to k, or a mapping {(i, j): reliability} of every link"
        )
    return tuple(
        check(f"links at distance {distance}", value)
        for distance, value in enumerate(values, start=1)
    )


def link_mapping(k: int, n: int, links: Any) -> dict[Link, Number]:
    """A new mapping of every link, in order, from any form that `read_links` gives."""
    pairs = sorted(every_link(k, n))
    if isinstance(links, LinkTable):
        return {link: links[link] for link in pairs}
    return {(i, j): links[j - i - 1] if isinstance(links, tuple) else links for i, j in pairs}


def _read_table(k: int, n: int, links: Mapping[Any, Any], check: Check) -> LinkTable:
    if (floats := _as_floats(k, n, links)) is not None:
        return FloatTable(floats)
    table = {}
    rule = f"give every (i, j) with 0 <= i < j <= {n + 1} and j - i <= {k}, and no other"
    for link in every_link(k, n):
        if link not in links:
            raise ValueError(
                f"links lacks the link {link}; {rule} (use 0 for a link that is absent)"
            )
        table[link] = check(f"link {link}", links[link])
    if len(links) > len(table):
        stray = next(key for key in links if key not in table)
        raise ValueError(f"links has {shown(stray)}, which is no link here; {rule}")
    return LinkTable(table)


def _as_floats(k: int, n: int, links: Mapping[Any, Any]) -> Array | None:
    """The usual table, of every link and all floats, read with no loop in Python."""
    if len(links) != link_count(k, n) or not set(map(type, links.values())) <= {float, np.float64}:
        return None
    if set(map(type, links)) != {tuple} or set(map(len, links)) != {2}:
        return None
    try:
        ends = array("q", list(chain.from_iterable(links)))  # refuses what NumPy would truncate
    except (TypeError, OverflowError):
        return None
    i, j = np.frombuffer(ends, np.int64).reshape(-1, 2).T
    values = np.fromiter(links.values(), float, len(links))
    is_link = (i >= 0) & (i < j) & (j <= n + 1) & (j - i <= k)
    if not (is_link & (values >= 0) & (values <= 1)).all():
        return None
    floats = np.zeros((n + 1, k))
    floats[j - 1, j - i - 1] = values
    floats.flags.writeable = False
    return floats
