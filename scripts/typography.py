"""Captions, and line breaks that a browser would allow and a typesetter would not.

A browser may break a line on either side of inline mathematics, which leaves a comma alone at the
start of the next line, after any hyphen of "k-out-of-n" in a title, and inside "Figure 4.2".
"""

import re
from collections.abc import Iterable

from docutils import nodes
from sphinx.application import Sphinx

K_OUT_OF_N = re.compile(r"(\b\w+-out-of-\w+)")
REFERENCE = re.compile(r"\b((?:Figure|Theorem)s? \w+\.\d+)")
CAPTION = re.compile(r"Figure \w+\.\d+\.")
WORD_START = re.compile(r"^[^\s—]*")
WORD_END = re.compile(r"[^\s—]*\Z")


def unbroken(*children: nodes.Node) -> nodes.inline:
    return nodes.inline("", "", *children, classes=["unbroken"])


def join(pattern: re.Pattern[str], elements: Iterable[nodes.Element]) -> None:
    """Keep each match on one line."""
    for element in list(elements):
        for text in list(element.findall(nodes.Text)):
            # Splitting on a group puts the matches at the odd positions.
            pieces = list(map(nodes.Text, pattern.split(text)))
            if len(pieces) > 1:
                joined = [unbroken(x) if i % 2 else x for i, x in enumerate(pieces)]
                text.parent.replace(text, joined)


def join_mathematics(doctree: nodes.document) -> None:
    """Keep each formula with the characters that touch it."""
    for formula in list(doctree.findall(nodes.math)):
        parent = formula.parent
        position = parent.index(formula)
        before = take(parent, position - 1, WORD_END)
        after = take(parent, position + 1, WORD_START)
        if before or after:
            parent[position] = unbroken(nodes.Text(before), formula, nodes.Text(after))


def take(parent: nodes.Element, position: int, pattern: re.Pattern[str]) -> str:
    """Remove what matches from the text at this position, if text is there, and return it."""
    if not 0 <= position < len(parent) or not isinstance(parent[position], nodes.Text):
        return ""
    text = str(parent[position])
    parent[position] = nodes.Text(pattern.sub("", text, count=1))
    return pattern.findall(text)[0]


def mark_captions(doctree: nodes.document) -> None:
    """A caption is a plain paragraph that starts with its number in bold, as in JupyterLab."""
    for label in doctree.findall(nodes.strong):
        if CAPTION.fullmatch(label.astext()) and label.parent.astext().startswith(label.astext()):
            label.parent["classes"].append("relbook-caption")


def typeset(app: Sphinx, doctree: nodes.document) -> None:
    mark_captions(doctree)
    join(K_OUT_OF_N, doctree.findall(nodes.title))
    join(REFERENCE, doctree.findall(nodes.paragraph))
    join_mathematics(doctree)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", typeset, priority=400)  # before titles are copied to the menus
    return {"parallel_read_safe": True}
