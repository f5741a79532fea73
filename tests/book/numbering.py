"""Finds faults in the book's numbering of figures, theorems, equations and exercises.

The numbers are written by hand in plain Markdown, so that every viewer shows the same text.
"""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, double_inline=True)
KINDS = ("Figure", "Theorem", "equation", "Exercise")

CAPTION = re.compile(r"\*\*Figure (\S+)\.\*\* \S")
THEOREM = re.compile(r"\*\*Theorem (\S+) \(.+?\)\.\*\*", re.DOTALL)
LOOKS_DEFINED = re.compile(r"\*\*(Figure|Theorem|Lemma|Corollary)\b")
EXERCISE = re.compile(r"Exercise (\S+):")
TAG = re.compile(r"\\tag\*?\{(.*?)\}")
PLOTTING_COMMENT = re.compile(r"# Figure (\S+):")
INTERACTIVE = re.compile(r"\b(step_through|explore\w*)\(")

NUMBER = r"(?:A\.\d+|\d+(?:[.-]\d+)?)[a-z]?\b"
LABEL = rf"(?:{NUMBER}|\({NUMBER}\))"
LABELS = rf"{LABEL}(?:(?:, and |, | and | or | to |\u2013){LABEL})*"
PAPERS_OWN = re.compile(
    rf"\b(?:paper|note)(?:['\u2019]s|s['\u2019]) (?:lower |upper )?(?:[A-Za-z]+\.? )?{LABELS}"
)
NAMES = "Figure|[Tt]heorem|[Ee]xercise|[Ee]quation|Lemma|Corollary|Table"
NAMED = re.compile(rf"\b({NAMES})(?:s ({LABELS})| ({LABEL}))")
# Neither a call such as R(1.5) nor a probability such as (0.9) is an equation's number.
BRACKETED = re.compile(r"(?<![\w)])\(((?:A|[1-9]\d?)[.-][1-9]\d?[a-z]?)\)")
BY_POSITION = re.compile(r"\b[Tt]he figures? (?:above|below)\b")

Label = tuple[str, str]  # such as ("Figure", "4.2")


@dataclass
class Page:
    """What one page defines, in order, what it cites, and the faults that show on the way."""

    chapter: str | None = None
    defined: list[Label] = field(default_factory=list)
    cited: list[tuple[Label, str]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def cite(self, text: str) -> None:
        text = PAPERS_OWN.sub("the paper's", " ".join(text.split()))
        for found in NAMED.finditer(text):
            kind = "equation" if found[1].lower() == "equation" else found[1].capitalize()
            for number in re.findall(NUMBER, found[2] or found[3]):
                self.cited.append(((kind, number), around(found)))
        for found in BRACKETED.finditer(NAMED.sub("…", text)):
            self.cited.append((("equation", found[1]), around(found)))
        for found in BY_POSITION.finditer(text):
            self.faults.append(f"a figure is named by its position: {around(found)!r}")

    def read_markdown(self, source: str) -> None:
        blocks = MARKDOWN.parse(source)
        for before, block in zip([None, *blocks], blocks, strict=False):
            for token in [block, *(block.children or [])]:
                if token.type.startswith("math"):
                    self.defined += [("equation", tag) for tag in TAG.findall(token.content)]
            if block.type == "inline":
                self.read_paragraph(block, is_heading=before.type == "heading_open")

    def read_paragraph(self, block, is_heading: bool) -> None:
        text = words(block)
        forms = {"Exercise": EXERCISE} if is_heading else {"Figure": CAPTION, "Theorem": THEOREM}
        for kind, form in forms.items():
            if found := form.match(block.content):
                self.defined.append((kind, found[1]))
                self.cite(text.removeprefix(f"{kind} {found[1]}"))
                return
        if self.chapter and LOOKS_DEFINED.match(block.content):
            self.faults.append(f"a caption or theorem has the wrong form: {block.content[:50]!r}")
        self.cite(text)

    def read_captions(self, cells: list) -> None:
        """Each picture is followed by a cell that holds its caption alone."""
        nothing = nbformat.v4.new_markdown_cell("")
        for cell, following in zip([nothing, *cells], [*cells, nothing], strict=True):
            markdown = following.source.strip() if following.cell_type == "markdown" else ""
            caption = CAPTION.match(markdown)
            if is_picture(cell) and not caption:
                self.faults.append(f"a picture has no caption: {cell.source[:60]!r}")
            for found in CAPTION.finditer(markdown):
                if found.start() or not is_picture(cell):
                    self.faults.append(f"the caption of Figure {found[1]} has no picture")
            if caption and "\n\n" in markdown:
                self.faults.append(f"the caption of Figure {caption[1]} is not alone in its cell")
            comment = PLOTTING_COMMENT.match(cell.source)
            if caption and comment and comment[1] != caption[1]:
                self.faults.append(f"the code of Figure {caption[1]} calls it {comment[1]}")


def around(found: re.Match) -> str:
    return found.string[max(0, found.start() - 30) : found.end() + 20]


def words(block) -> str:
    """A paragraph's text, without its code and mathematics."""
    stand_ins = {"softbreak": " ", "hardbreak": " ", "code_inline": "x", "math_inline": "x"}
    return "".join(
        token.content if token.type == "text" else stand_ins.get(token.type, "")
        for token in block.children
    )


def is_picture(cell) -> bool:
    """Whether a cell shows a static picture. Steppers and explorers are not numbered."""
    shown = [output.get("data", {}) for output in cell.get("outputs", [])]
    if any(kind.startswith("image/") for data in shown for kind in data):
        return True
    html = "".join(data.get("text/html", "") for data in shown)
    return "<svg" in html and "rb-stepper" not in html and not INTERACTIVE.search(cell.source)


def from_cells(chapter: str | None, cells: list) -> Page:
    page = Page(chapter)
    for cell in cells:
        if cell.cell_type == "markdown":
            page.read_markdown(cell.source)
    if chapter:
        page.read_captions(cells)
    return page


def from_python(source: str) -> Page:
    """The messages in a module: its strings, apart from its docstrings."""
    page, nodes = Page(), list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
        if is_text and node not in docstrings:
            page.cite(re.sub(r"\$[^$]+\$|`[^`]+`", "x", node.value))
    return page


def from_file(path: Path) -> Page:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        return from_python(text)
    if path.suffix == ".md":
        return from_cells(None, [nbformat.v4.new_markdown_cell(text)])
    prefix = path.name.split("_")[0]
    chapter = str(int(prefix)) if prefix.isdigit() else {"appendix": "A"}.get(prefix)
    return from_cells(chapter, nbformat.reads(text, as_version=4).cells)


def faults(page: Page, book: list[Page]) -> Iterator[str]:
    yield from page.faults
    for kind in KINDS:
        numbers = [number for each, number in page.defined if each == kind]
        if numbers != [f"{page.chapter}.{i}" for i in range(1, len(numbers) + 1)]:
            yield f"the {kind.lower()}s are out of sequence: {', '.join(numbers)}"

    exists = {label for each in book for label in each.defined}
    for (kind, number), context in page.cited:
        if (kind, number) not in exists:
            yield f"the book has no {kind} {number} (is it the paper's?): {context!r}"

    cited_here = {label for label, _ in page.cited}
    cited_anywhere = {label for each in book for label, _ in each.cited}
    for kind, number in page.defined:
        cited = {"Figure": cited_here, "equation": cited_anywhere}.get(kind, exists)
        if (kind, number) not in cited:
            yield f"{kind} {number} is never referred to"
