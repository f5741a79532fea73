"""Comparing labels: the names of components, and the keys or the index that values come with.

Values are paired only by labels that are equal. Labels that a reader would take for the same,
though they are not equal, are a sign of a mistake. `respelled` finds them wherever two sets of
labels meet, and `warn_of_look_alikes` among the names of one diagram.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from relbook.inputs.containers import Labels, is_frame, is_series, labels_of
from relbook.inputs.warn import warn
from relbook.inputs.wording import listed

INTERVAL_RECIPE = '. See the recipe "A common cause, and a test interval for each part"'
# Control characters, and those that Unicode says to leave undrawn, such as a zero-width space.
_UNSEEN = (
    "[\x01-\x1f\x7f-\x9f\xad\u034f\u061c\u115f\u1160\u180b-\u180f\u200b-\u200f"
    "\u2028-\u202e\u2060-\u206f\u2800\u3164\ufe00-\ufe0f\ufeff\U000e0000-\U000e0fff]"
)


def _as_read(labels: Iterable[str]) -> list[str]:
    """Each label without its case, its unseen characters or its spaces.

    A space between digits stays, so that 'link 1 11' and 'link 11 1' differ. All the labels are
    worked as one text, which is far quicker.
    """
    text = re.sub(_UNSEEN, "", "\0;\0".join(labels))
    text = unicodedata.normalize("NFKC", text).casefold()  # every kind of space is now a plain one
    return re.sub(r" (?<=\d ) *(?=\d)", "\t", text).replace(" ", "").split("\0;\0")


def respelled(given: Sequence[Hashable], labels: Labels) -> list[Hashable]:
    """The given labels, with each one that merely reads like one of `labels` replaced by it.

    >>> respelled(["Fan 1 ", 7, 101.0, "psu"], ("fan 1", "007", "101"))
    ['fan 1', '007', '101', 'psu']
    """
    # A spreadsheet or pandas may drop the zeros in front of a part number, or add a ".0".
    ours, theirs = (
        [re.sub(r"^0*(\d+)(\.0*)?$", r"\1", text) for text in _as_read(map(str, side))]
        for side in (labels, given)
    )
    alike, exact = dict(zip(ours, labels, strict=False)), set(labels)
    return [x if x in exact else alike.get(text, x) for x, text in zip(given, theirs, strict=False)]


def are_row_numbers(labels: Sequence[Hashable]) -> bool:
    """Whether these are 0, 1, 2, ..., which pandas supplies where it was given no labels."""
    return all(type(label) is int and label == i for i, label in enumerate(labels))


def misplaced(given: Sequence[Hashable], labels: Labels) -> bool:
    """Whether a label, however it is spelled, is among the given ones but not in its own place."""
    known = respelled(given, labels)
    # The rows 2, 0, 1 of a sorted table are not the parts "1", "2", "3".
    if set(known) != set(labels) and set(range(len(labels))) in (set(given), set(labels)):
        known = list(given)
    present = set(known)
    return any(own != other and own in present for own, other in zip(labels, known, strict=True))


def matched(given: Sequence[Hashable], labels: Labels) -> list[int] | None:
    """Where each of `labels` is among the given ones, if these are the same labels, each once."""
    place = {label: i for i, label in enumerate(given)}
    with suppress(KeyError):
        # Popped, so that a label which two components share is missed the second time.
        return list(map(place.pop, labels)) if len(given) == len(labels) else None
    return None


def check_order(name: str, given: Labels, labels: Labels, *, spare: int = 0) -> None:
    """Before values are paired by position: refuse if their labels contradict that.

    Warn if more than `spare` of the labels do not confirm it.
    """
    if len(given) != len(labels) or are_row_numbers(given) or are_row_numbers(labels):
        return
    if misplaced(given, labels):
        raise mismatch(name, given, labels)
    if len(set(respelled(given, labels)) - set(labels)) > spare:
        warn(
            f"{name} is labelled {listed(given)}, and the components {listed(labels)}, so they are "
            f"paired by position; give both the same labels, or list({name}) if the order is "
            "right. A row from itertuples() loses labels such as 'fan 1'; iterrows() keeps them"
        )


def mismatch(name: str, given: Labels, labels: Labels) -> ValueError:
    """The error for labels that should have been the components' own."""
    have, want = Counter(given), Counter(labels)
    missing = [label for label in want if label not in have]
    unknown = [label for label in have if label not in want]
    faults = {
        f"{name} is missing": missing,
        f"{name} has the unknown name{'s' * (len(unknown) > 1)}": unknown,
        "there are duplicate labels:": [x for x, count in (have | want).items() if count > 1],
    }
    found = "; ".join(f"{fault} {listed(which)}" for fault, which in faults.items() if which)
    return ValueError(f"{found}. {_remedy(missing, unknown, labels)}")


def _remedy(missing: list[Hashable], unknown: list[Hashable], labels: Labels) -> str:
    for label, meant in zip(unknown, respelled(unknown, labels), strict=True):
        if meant is not label and not are_row_numbers(unknown):
            return (
                f"{label!a} is nearly {meant!a}, but labels must be equal, also in case, spaces "
                "and unseen characters such as a byte-order mark. Tidy text, as with "
                "index.str.strip(). Read part numbers as text, with dtype=str for their column; "
                "astype(str) cannot bring back the zeros of '007'"
            )
    if missing:
        return (
            "Give one value for each component, by name. Of a parts list, give one column, as in "
            "table.set_index('name')['p'], or its .to_numpy() if it is in the components' order"
        )
    return (
        "Give one value for each component and no other, and drop a row whose name is blank. For "
        'a longer list, see the recipe "One block from the whole parts list"'
    )


def warn_of_look_alikes(names: Collection[str]) -> None:
    """Warn if any of these different names read the same."""
    texts = _as_read(names)
    last = dict(zip(texts, names, strict=False))
    if len(last) == len(names):
        return
    pairs = [(x, last[text]) for x, text in zip(names, texts, strict=False) if x != last[text]]
    warn(
        f"the names {listed(pairs, show=ascii)} differ only in spaces, case or unseen characters, "
        "and each is a component of its own; spell a shared part the same way everywhere, as with "
        "name.strip(), or give different parts names that differ plainly"
    )


def warn_of_names_on(name: str, given: Any, labels: Labels | None) -> None:
    """Warn if values that do not belong to single components come with the components' labels."""
    # A long sweep is not read to its end.
    is_table = is_series(given) or is_frame(given)
    for axis in [a[:10_000].tolist() for a in given.axes] if is_table else [labels_of(given)]:
        if not axis or not labels or are_row_numbers(axis) or are_row_numbers(labels):
            continue
        known = respelled(axis, labels)
        # Numbers may be a table's own row numbers, so they tell only if they are the very same.
        texts = [x for x, label in zip(known, axis, strict=True) if isinstance(label, str)]
        if set(known) == set(labels) or set(texts) & set(labels):
            warn(
                f"{name} is labelled with the components' names ({listed(axis)}), but each of its "
                f"values applies to the whole system; if that is meant, leave the labels out"
                + INTERVAL_RECIPE
                * (name == "interval")
            )
            return
