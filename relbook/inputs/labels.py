"""Matching the labels of a mapping or a table with those of the components."""

import unicodedata
from collections import Counter
from collections.abc import Hashable, Sequence

from relbook.inputs.containers import Labels
from relbook.inputs.warn import warn
from relbook.inputs.wording import listed, shown


def are_row_numbers(labels: Labels) -> bool:
    """Whether these are 0, 1, 2, ..., which pandas supplies where it was given no labels."""
    return all(type(label) is int and label == i for i, label in enumerate(labels))


def positions(name: str, given: Labels, labels: Labels) -> list[int]:
    """Where each component's label is among the given ones. All must be there, once."""
    found = _match(given, labels)
    if found is None:
        raise ValueError(_mismatch(name, given, labels))
    return found


def positions_if_shared(name: str, given: Labels, labels: Labels) -> list[int] | None:
    """The same where labels are optional: None if the values are to be read in their order."""
    found = _match(given, labels)
    if found is not None or len(given) != len(labels):
        return found
    if are_row_numbers(given) or are_row_numbers(labels):
        return None
    if misplaced(given, labels):
        raise ValueError(_mismatch(name, given, labels))
    if set(given) != set(labels):
        warn(
            f"{name} is labelled {listed(given)} and the weights are labelled {listed(labels)}, "
            "so they are paired by position; give both the same labels, or pass "
            f"{name}.to_numpy() if the order is right"
        )
    return None


def misplaced(given: Sequence[Hashable], labels: Labels) -> list[Hashable]:
    """The labels that are among the given ones, but not in their own place."""
    present = set(given)
    return [
        own for own, other in zip(labels, given, strict=False) if own != other and own in present
    ]


def _match(given: Labels, labels: Labels) -> list[int] | None:
    place = dict(zip(given, range(len(given)), strict=True))
    if not len(place) == len(given) == len(labels):
        return None
    try:
        # Popped, so that a label which two components share is missed the second time.
        return list(map(place.pop, labels))
    except KeyError:
        return None


def _mismatch(name: str, given: Labels, labels: Labels) -> str:
    have, want = Counter(given), Counter(labels)
    missing = [label for label in want if label not in have]
    unknown = [label for label in have if label not in want]
    repeated = [label for label, count in have.items() if count > 1]
    shared = [label for label, count in want.items() if count > 1]
    faults = []
    if missing:
        faults.append(f"{name} is missing {listed(missing)}")
    if unknown:
        faults.append(f"{name} has the unknown name{'s' * (len(unknown) > 1)} {listed(unknown)}")
    if repeated:
        faults.append(f"{name} has duplicate labels: {listed(repeated)}")
    if shared:
        faults.append(f"the weights have duplicate labels: {listed(shared)}")
    return f"{'; '.join(faults)}. {_remedy(missing, unknown)}"


def _remedy(missing: list[Hashable], unknown: list[Hashable]) -> str:
    wanted = {_tidied(label): label for label in missing}
    for label in unknown:
        if _tidied(label) in wanted:
            return _near_miss(label, wanted[_tidied(label)])
    if missing and unknown and all(type(label) is int for label in unknown):
        return (
            "If those are row numbers, label the rows with the names, as in "
            "table.set_index('name'), or use .to_numpy() if they are in the components' order"
        )
    if any(_tidied(label) in ("", "nan", "<na>", "none") for label in unknown):
        return "A name is blank: fill it in, or drop its row"
    return "Give exactly one value for each component"


def _tidied(label: Hashable) -> str:
    """A label without what spreadsheets and typing add to it unseen."""
    text = str(label).replace("ï»¿", "")  # a byte-order mark, read as cp1252
    seen = (c for c in unicodedata.normalize("NFKC", text) if unicodedata.category(c) != "Cf")
    return " ".join("".join(seen).casefold().split())


def _near_miss(given: Hashable, wanted: Hashable) -> str:
    pair = f"{shown(given)} is nearly {shown(wanted)}"
    if not isinstance(given, str) or not isinstance(wanted, str):
        return f"{pair}, but just one is text; convert the labels, as in index.astype(str)"
    if any(mark in given + wanted for mark in ("\ufeff", "ï»¿")):
        return f"{pair}, but for a byte-order mark; read the file with encoding='utf-8-sig'"
    if given.split() == wanted.split():
        return f"{pair}, but for its spaces; tidy the labels, as in index.str.strip()"
    return f"{ascii(given)} is nearly {ascii(wanted)}, but names must match letter for letter"
