"""The glossary and the bibliography, held against the chapters."""

import re
from pathlib import Path

import nbformat
import pytest
from myst_parser.mdit_to_docutils.base import default_slugify
from section_links import myst_anchors

CHAPTERS = Path(__file__).parents[2] / "chapters"
PROSE = {
    path.name: "\n\n".join(
        cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown"
    )
    for path in CHAPTERS.glob("*.ipynb")
}
GLOSSARY = (CHAPTERS / "reference/glossary.md").read_text(encoding="utf-8")
ENTRIES = dict(re.findall(r"^\*\*(.+?)\*\*(.+?)(?=\n\n|\Z)", GLOSSARY, re.MULTILINE | re.DOTALL))
LINK = re.compile(r"\]\(\.\./(\w+\.ipynb)(?:#([^)]+))?\)")
CITATION = re.compile(r"((?:[A-Z]\w+, )*(?:[A-Z]\w+ and )?[A-Z]\w+) \((\d{4}(?:, \d{4})*)\)")

# What a student will search for after a lecture, or after reading another book.
FIELD_TERMS = """
coherent system; reliability block diagram; fault tree; pivotal decomposition; dynamic programming;
triple modular redundancy; MooN; loss of load; union bound; Esary-Proschan bounds;
inclusion-exclusion; rare-event approximation; Poisson approximation; reliability function;
bathtub curve; MTBF; beta factor; Fussell-Vesely; invariant optimal arrangement;
forward-backward algorithm; binary decision diagram; Monte Carlo; RBD; factoring; 2oo3; failure rate
"""


def words(text):
    return " ".join(re.findall(r"\w+", text.lower()))


@pytest.mark.parametrize("term", [term.strip() for term in FIELD_TERMS.split(";")])
def test_a_term_of_the_field_is_in_the_glossary_and_in_a_chapter(term):
    assert any(term in entry for entry in ENTRIES)
    assert any(words(term) in words(text) for name, text in PROSE.items() if name[0].isdigit())


def test_the_glossary_is_alphabetical():
    terms = [words(term.replace("'", "")) for term in ENTRIES]
    assert terms == sorted(terms)


def test_each_term_occurs_in_the_section_that_it_links_to():
    for term, entry in ENTRIES.items():
        if entry.startswith(". See "):
            assert set(re.findall(r"\*(.+?)\*", entry)) <= ENTRIES.keys(), term
            continue
        sections = []
        for chapter, anchor in LINK.findall(entry):
            parts = re.split(r"^#+ (.+)$", PROSE[chapter], flags=re.MULTILINE)
            anchors = [heading.replace(" ", "-") for heading in parts[1::2]]
            assert not anchor or anchor in anchors, term
            place = 1 + 2 * (anchors.index(anchor) if anchor else 0)
            sections += parts[place : place + 2]
        assert words(term) in words(" ".join(sections)), term


def test_the_build_turns_jupyterlabs_anchor_into_its_own():
    heading = "Cold, warm and hot: Hwang's rare-event count?"
    link = "[a](../one.ipynb#{0}), [b](two.md#{0}), [c](#{0}) and [d](https://example.org/#Kept)"
    written = link.format(heading.replace(" ", "-"))
    assert myst_anchors(written) == link.format(default_slugify(heading))


def test_every_work_that_a_chapter_cites_is_in_the_bibliography():
    text = (CHAPTERS / "reference/bibliography.md").read_text(encoding="utf-8")
    listed = set()
    for authors, year in re.findall(r"^- ([^(*\[]+) \((\d{4})\)", text, re.MULTILINE):
        listed.add((*re.findall(r"[A-Z]\w+", authors), year))
    cited = {
        (*re.findall(r"[A-Z]\w+", authors), year)
        for prose in PROSE.values()
        for authors, years in CITATION.findall(prose)
        for year in years.split(", ")
    }
    assert len(cited) > 30
    assert cited <= listed
