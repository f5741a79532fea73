"""Users' names in pictures and sentences: in any script, of any length, and always as text."""

import re
import unicodedata
from collections.abc import Sequence

from relbook.display import svg
from relbook.inputs.wording import listed

LINE_HEIGHT = 15

# Control characters, marks that would turn the direction of the text around a name, halves of
# surrogate pairs, and the private-use characters with which frames mark their parts.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ue000-\ue012\ufffe\uffff]"
)
_MOST_LISTED = 12
_ROOM_IN_A_SENTENCE = 400
_LONGEST_READ = 400  # no label has room for more characters


def printable(name: str) -> str:
    """The name with a space or a replacement sign for each character that cannot be shown."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", name)


def as_sentence(words: str) -> str:
    """A description or a reason, which may hold names, with a capital and a full stop."""
    return printable(f"{words[:1].upper()}{words[1:].rstrip('.')}.")


def isolated(name: str) -> str:
    """A name for a sentence, between Unicode's isolate marks.

    The marks keep right-to-left text from reordering its neighbours, and `notation` sets nothing
    between them as mathematics.
    """
    return f"\u2068{printable(name)}\u2069"


def listed_names(names: Sequence[str]) -> str:
    """Names for a sentence, quoted and `isolated`. A long list ends in a count of the rest."""

    def quoted(name: str) -> str:
        return f"“{isolated(wrapped(name, _ROOM_IN_A_SENTENCE, 1)[0])}”"

    return listed(names, show=quoted, most=_MOST_LISTED)


def width(name: str, size: float = svg.FONT_SIZE) -> float:
    """A generous estimate of the room that a name needs.

    >>> width("電源") > width("WM") > width("ab") > width("il")
    True
    """
    return size * sum(map(_ems, name))


def _ems(character: str) -> float:
    category = unicodedata.category(character)
    if category in ("Mn", "Me", "Cf"):
        return 0
    if category == "So":  # emoji and other signs
        return 1.3
    if unicodedata.east_asian_width(character) in "WF":
        return 1.1
    if character in "MWmw@%&—…ЖШЩЮМФЫжшщюмфы" or character >= "\u0900":
        return 1
    if character in " iljtfrI.,:;'!|()[]-/":
        return 0.42
    return 0.8 if category in ("Lu", "Sm") else 0.66


def wrapped(name: str, room: float, most_lines: int = 3, size: float = svg.FONT_SIZE) -> list[str]:
    """A name as lines that fit the room. One too long loses its middle, as its end may be a number.

    >>> wrapped("cooling water pump 12", 120), wrapped("cooling water pump 12", 100, 1)
    (['cooling water', 'pump 12'], ['cooli…p 12'])
    """
    rest = " ".join(printable(name).split())
    lines: list[str] = []
    while rest and len(lines) < most_lines - 1:
        line = _start(rest, room, size)
        if line != rest and " " in rest[: len(line) + 1]:
            line = rest[: rest.rindex(" ", 0, len(line) + 1)]
        lines.append(line)
        rest = rest[len(line) :].lstrip()
    if _start(rest, room, size) != rest:
        half = (room - size) / 2
        rest = f"{_start(rest, half, size)}…{_start(rest[::-1], half, size)[::-1]}"
    return [*lines, rest] if rest or not lines else lines


def _start(text: str, room: float, size: float) -> str:
    """As much of the text as fits."""
    for count, character in enumerate(text[:_LONGEST_READ]):
        room -= size * _ems(character)
        if room < 0:
            return text[:count]
    return text[:_LONGEST_READ]


def label(x: float, y: float, lines: Sequence[str], size: float | None = None) -> str:
    """Lines centred on a point, each in the direction of its own script."""
    top = y - LINE_HEIGHT * (len(lines) - 1) / 2
    return "".join(
        svg.text(x, top + row * LINE_HEIGHT, line, size=size, style="unicode-bidi:plaintext")
        for row, line in enumerate(lines)
    )
