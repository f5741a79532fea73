"""Lets one link to a section of a notebook work in JupyterLab and on the web pages.

JupyterLab's anchor is the heading with hyphens for spaces: `03_line.ipynb#The-decision`.
The pages are written that way, and the build turns each such anchor into MyST's.
"""

import re

from myst_parser.mdit_to_docutils.base import default_slugify
from sphinx.application import Sphinx

ANCHOR = re.compile(r"(?<=\.ipynb#)[^)\s]+(?=\))")


def myst_anchors(text: str) -> str:
    return ANCHOR.sub(lambda anchor: default_slugify(anchor[0]), text)


def rewrite(app: Sphinx, docname: str, source: list[str]) -> None:
    source[0] = myst_anchors(source[0])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", rewrite)
    return {"parallel_read_safe": True}
