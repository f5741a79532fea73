"""The source of a function, as a highlighted listing."""

import ast
import inspect
import re
import reprlib
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from relbook.inputs.scalars import truth_value


@dataclass(frozen=True, repr=False)
class _Listing:
    source: str

    def __repr__(self) -> str:
        return self.source

    def _repr_markdown_(self) -> str:
        # Each viewer highlights a fenced block in its own light or dark colours.
        fence = "```" + max(re.findall("`+", self.source), key=len, default="")
        return f"{fence}python\n{self.source}\n{fence}"


def show_source(function: Callable[..., Any], *, docstring: bool = False) -> _Listing:
    """Show the real source of a function, highlighted in a notebook.

    Parameters
    ----------
    function : function, method or class
        Its source is read from the file that defines it.
    docstring : bool, default False
        Whether to keep its docstring in the listing.

    Returns
    -------
    listing
        Leave it as the last line of a cell, or print it.

    Examples
    --------
    >>> import relbook as rb
    >>> rb.show_source(rb.use_book_style)  # doctest: +ELLIPSIS
    def use_book_style() -> None:
    ...
    """
    try:
        source = textwrap.dedent(inspect.getsource(function))
    except (TypeError, OSError):
        raise TypeError(
            f"function is {reprlib.repr(function)}, which has no source to show; "
            "give a function written in Python, without calling it"
        ) from None
    if not truth_value("docstring", docstring):
        source = _without_docstring(source)
    return _Listing(source.rstrip())


def _without_docstring(source: str) -> str:
    try:
        definition = ast.parse(source).body[0]
    except SyntaxError:  # a lambda cut from the middle of a statement
        return source
    if not isinstance(definition, ast.FunctionDef | ast.ClassDef):
        return source
    if ast.get_docstring(definition) is None or len(definition.body) == 1:
        return source
    lines, text = source.splitlines(keepends=True), definition.body[0]
    return "".join(lines[: text.lineno - 1]) + "".join(lines[text.end_lineno :]).lstrip("\n")
