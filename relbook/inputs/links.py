"""Reading the reliabilities of a network's links."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from relbook.inputs.arithmetic import as_written, has_unknowns
from relbook.inputs.containers import (
    checked,
    is_series,
    is_single,
    labels_of,
    ordered_values,
    with_labels,
)
from relbook.inputs.scalars import Check, Number, one_probability
from relbook.inputs.wording import shown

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
    """Only in pickles of release 0.2.0: `floats[j - 1, d - 1]` leads into j from distance d."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        floats = state["floats"].tolist()
        links = every_link(len(floats[0]), len(floats) - 1)
        self._table = {(i, j): floats[j - 1][j - i - 1] for i, j in links}
        self.__class__ = LinkTable  # type: ignore[assignment]


def read_links(
    k: int, n: int, links: Any, check: Check = one_probability
) -> Number | tuple[Number, ...] | LinkTable:
    """One number, k numbers by distance, or a table of every link."""
    if is_series(links) and all(isinstance(label, tuple) for label in links.index):
        for link in links.index[links.index.duplicated()]:
            raise ValueError(f"links has the duplicate label {link}; give each link once")
        links = links.to_dict()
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
    values = checked(values, check, lambda i: f"links at distance {i + 1}")
    return with_labels(values, labels_of(links))


def link_mapping(k: int, n: int, links: Any) -> dict[Link, Number]:
    """A new mapping of every link, in order, from any form that `read_links` gives."""
    pairs = sorted(every_link(k, n))
    if isinstance(links, LinkTable):
        return {link: links[link] for link in pairs}
    return {(i, j): links[j - i - 1] if isinstance(links, tuple) else links for i, j in pairs}


def shortest_form(k: int, links: Any, given: Iterable[Number]) -> tuple[Number, ...]:
    """The `given` values of `links`, the same however they were written: 1, k or one for each."""
    values = tuple(x if has_unknowns([x]) else as_written(x) for x in given)
    if isinstance(links, LinkTable):
        by_distance = {(j - i, value) for (i, j), value in zip(links, values, strict=True)}
        # If each distance has one value, the links into the last node show them all.
        values = values[-k:] if len(by_distance) == k else values
    return values if len(set(values)) > 1 else values[:1]


def _read_table(k: int, n: int, links: Mapping[Any, Any], check: Check) -> LinkTable:
    # If there are more links than were given, one of the first few is missing already.
    wanted = list(islice(every_link(k, n), len(links) + 1))
    rule = f"give every (i, j) with 0 <= i < j <= {n + 1} and j - i <= {k}, and no other"
    for link in wanted:
        if link not in links:
            raise ValueError(f"links lacks the link {link}; {rule} (use 0 for one that is absent)")
    for stray in set(links).difference(wanted):
        raise ValueError(f"links has {shown(stray)}, which is no link here; {rule}")
    values = checked([links[link] for link in wanted], check, lambda i: f"link {wanted[i]}")
    return LinkTable(dict(zip(wanted, values, strict=True)))
