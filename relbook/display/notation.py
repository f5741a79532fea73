"""Numbers and mathematics for frames, as plain HTML that needs no MathJax and wraps when narrow."""

import math
import re
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from html import escape
from numbers import Integral
from typing import Literal

from relbook.inputs.scalars import Number, is_symbolic

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LONGEST_DENOMINATOR = 10**6
_MOST_FACTORS = 5
_MARKS = {
    "\ue011": '<span class="rb-mark-1">',
    "\ue012": '<span class="rb-mark-2">',
    "\ue010": "</span>",
}
_SYMBOLS = {"-": "−", "*": "·", "<=": "≤", ">=": "≥", "...": "…", **_MARKS}
_SHORT_BRACKET = re.compile(r"\([^()]{1,16}\)|\{[^{}]{1,22}\}")
_NAME = "\u2068[^\u2069]*\u2069"  # as `names.isolated` writes it
_NAME_OR_MATHS = re.compile(rf"({_NAME})|\$((?:{_NAME}|[^$])*)\$")
_TOKEN = re.compile(
    rf"(?P<name>{_NAME})|"
    r"(?P<script>[_^])(?:\{(?P<group>(?:[^{}]|\{[^{}]*\})*)\}|(?P<atom>\d+|\w))"
    r'|"(?P<words>[^"]*)"|(?P<letters>[A-Za-z]+)|<=|>=|\.\.\.|.',
    re.DOTALL,
)


def rounded(value: Number, digits: int) -> Decimal:
    """Value to so many significant digits, with halves rounded up as they are by hand."""
    # Dropping the last bits first makes a tie fall the same way on every machine.
    return Context(digits, ROUND_HALF_UP).create_decimal(f"{float(value):.13g}").normalize()


def number(value: Number, digits: int = 6) -> str:
    """A number or formula as plain text, fit for HTML, SVG and `maths` alike.

    A value just below 1 gets the further digits that tell it from 1.

    >>> number(0.9 * 0.9), number(0.99999996), number(1.25e-9), number(Fraction(3, 8))
    ('0.81', '0.99999996', '1.25×10⁻⁹', '3/8')
    """
    if is_symbolic(value):
        return _formula(str(value))
    if value == math.inf:
        return "∞"
    exact = isinstance(value, Fraction) and value.denominator <= _LONGEST_DENOMINATOR
    if exact or isinstance(value, Integral):
        return str(value).replace("-", "−")
    while digits < 12 and rounded(value, digits) == 1:
        digits += 1
    short = rounded(value, digits)
    if short and not -4 <= short.adjusted() < 9:
        power = str(short.adjusted()).translate(_SUPERSCRIPTS)
        return f"{short.scaleb(-short.adjusted()):f}×10{power}".replace("-", "−")
    return f"{short + 0:f}".replace("-", "−")


def amount(value: Number) -> str:
    """A weight or a count with every digit that it was given.

    >>> amount(12_000), amount(0.29), amount(1e-7), amount(Fraction(1, 3))
    ('12,000', '0.29', '0.0000001', '1/3')
    """
    if isinstance(value, Fraction):
        return str(value)
    return f"{Decimal(str(value)):,f}".removesuffix(".0")


def _formula(text: str) -> str:
    text = re.sub(r"\*\*(\d+)", lambda power: power[1].translate(_SUPERSCRIPTS), text)
    text = re.sub(r"(?<=[A-Za-z])_?(\d+)", lambda index: subscript(index[1]), text)
    return text.replace("**", "^").replace("*", "").replace("-", "−")


def subscript(index: int | str) -> str:
    """Digits as subscript characters, for labels in SVG.

    >>> "h" + subscript(12)
    'h₁₂'
    """
    return str(index).translate(_SUBSCRIPTS)


def fitted(value: Number, room: int = 8) -> str:
    """A number in at most `room` characters, with as many digits as will fit."""
    tries = [number(value), *(number(float(value), digits) for digits in range(6, 0, -1))]
    nearest = "≈ 1" if value > 0.5 else "≈ 0"
    return next((text for text in tries if len(text) <= room), nearest)


def product(factors: Sequence[str], sign: str = " * ") -> str:
    """Factors in a row, with dots in place of the middle of a long one."""
    if len(factors) > _MOST_FACTORS:
        factors = [*factors[:2], "...", factors[-1]]
    return sign.join(factors)


def named(letter: str, index: int) -> str:
    """A letter with a subscript, for a label in a picture."""
    return letter + subscript(index)


def marked(text: str, mark: Literal[1, 2]) -> str:
    """Part of a recurrence in a solid (1) or dashed (2) box, to match a box in the picture."""
    return f"{chr(0xE010 + mark)}{text}\ue010"


def maths(text: str) -> str:
    """A line of mathematics as HTML, with everything else in it escaped.

    Single Latin letters are italic; longer words and "text in double quotes" are upright.
    `_` and `^` take one letter, a run of digits or a {group}; other braces are shown. `-`, `*`,
    `<=`, `>=` and `...` become their proper signs. Write Greek letters, Σ and ∪ as themselves.
    A name from `names.isolated` stays as it is.
    A line does not break inside a short pair of brackets, such as a state or a set.

    >>> maths("h_{j-1} * q_12 < 1")
    '<i>h</i><sub><i>j</i>−1</sub> · <i>q</i><sub>12</sub> &lt; 1'
    """
    unbroken = _SHORT_BRACKET.sub(lambda bracket: bracket[0].replace(" ", "\u00a0"), text)
    return _TOKEN.sub(_typeset, unbroken)


def _typeset(token: re.Match[str]) -> str:
    if token["name"]:
        return f'<span class="rb-name">{escape(token["name"])}</span>'
    if token["script"]:
        tag = "sub" if token["script"] == "_" else "sup"
        return f"<{tag}>{maths(token['atom'] or token['group'])}</{tag}>"
    if token["words"] is not None:
        return escape(token["words"])
    if token["letters"] and len(token[0]) == 1:
        return f"<i>{token[0]}</i>"
    return _SYMBOLS.get(token[0]) or escape(token[0])


def prose(text: str) -> str:
    """A sentence as HTML: escaped, with what stands between dollar signs set by `maths`.

    >>> prose("So $k$ < 3.")
    'So <span class="rb-maths"><i>k</i></span> &lt; 3.'
    """
    html, done = "", 0
    for found in _NAME_OR_MATHS.finditer(text):
        if not found[1]:
            html += f'{escape(text[done : found.start()])}<span class="rb-maths">'
            html += f"{maths(found[2])}</span>"
            done = found.end()
    return html + escape(text[done:])


def plain(text: str) -> str:
    """A sentence as plain text, without the dollar signs around its mathematics."""
    bare = _NAME_OR_MATHS.sub(lambda found: found[1] or found[2], text)
    return re.sub("[\u2068\u2069]", "", bare)
