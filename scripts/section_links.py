"""Lets one link to a section of a page work in JupyterLab and on the web pages.

JupyterLab's anchor is the heading with hyphens for spaces: `03_line.ipynb#The-decision`.
The pages are written that way, and the build turns each such anchor into MyST's.
"""

import re

from myst_parser.mdit_to_docutils.base import default_slugify
from sphinx.application import Sphinx

# In a link to a page of the book, or to the same page; a web address has a colon.
ANCHOR = re.compile(r"(\]\([^:#)\s]*#)([^)\s]+)(?=\))")


def myst_anchors(text: str) -> str:
    return ANCHOR.sub(lambda anchor: anchor[1] + default_slugify(anchor[2]), text)


def rewrite(app: Sphinx, docname: str, source: list[str]) -> None:
    source[0] = myst_anchors(source[0])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", rewrite)
    return {"parallel_read_safe": True}
