"""One numbering for the whole book. Choose one page with, say, `-k 04_bounds`."""

from functools import cache
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from numbering import faults, from_cells, from_file, from_python

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("chapters/*.ipynb"), *ROOT.glob("chapters/reference/*.md")])
ANSWERS = sorted(ROOT.glob("relbook/course/checker/answers/[a-z]*.py"))
OTHER_MESSAGES = sorted(
    [*ROOT.glob("relbook/course/worksheets/**/*.py"), *ROOT.glob("relbook/display/**/*.py")]
)


@cache
def book():
    return {path: from_file(path) for path in [*PAGES, *ANSWERS, *OTHER_MESSAGES]}


def faults_in(path):
    return [f"{path.name}: {fault}" for fault in faults(book()[path], list(book().values()))]


@pytest.mark.parametrize("path", PAGES + ANSWERS, ids=lambda path: path.name)
def test_numbers_run_in_order_and_references_lead_somewhere(path):
    found = faults_in(path)
    assert not found, "\n".join(found)


def test_worksheets_steppers_and_explorers_quote_a_papers_labels_as_the_papers():
    found = [fault for path in OTHER_MESSAGES for fault in faults_in(path)]
    assert not found, "\n".join(found)


def shows(source, data):
    return new_code_cell(source, outputs=[new_output("display_data", data)])


PLOT = shows("# Figure 4.1: a curve", {"image/png": ""})
DRAWING = shows("rb.draw(line)", {"text/html": "<div><svg></svg></div>"})
SOUND = [
    "Figures 4.1 and 4.2 show [Theorem 3.1](03_line.ipynb), and so does exercise 4.1.",
    PLOT,
    "**Figure 4.1.** A curve\nof $R$.",
    DRAWING,
    "**Figure 4.2.** A line.",
    "> **Theorem 4.1 (a bound for $k = 2$).** It holds.\n\n$$\nQ \\le 1 \\tag{4.1}\n$$",
    "By (4.1), all is well.\n\n### Exercise 4.1: a title",
]


def faults_of(cells):
    def page(chapter, cells):
        return from_cells(chapter, [new_markdown_cell(x) if type(x) is str else x for x in cells])

    chapter = page("4", cells)
    return list(faults(chapter, [page("3", ["**Theorem 3.1 (hops).** True."]), chapter]))


@pytest.mark.parametrize(
    "addition",
    [
        "",
        "The paper's Theorem 3, the paper's\nequation (3-1) and the note's (4.2).",
        "The paper's Theorems 3 and 4, the paper's Table 1 and the paper's bounds (4.2) to (4.5).",
        "Take `life(2.5)`, `(2.5)`, $R(1.5)$, $(2.5)^2$ and a probability (0.9).",
        "$$\n(2.5) x\n$$\n\n```python\n(2.5)  # Figure 9\n```",
        "Hwang (1982) and Figure 4.1, 3 times.",
        shows("steps", {"text/html": '<div class="rb-stepper"><svg></svg></div>'}),
        shows("rb.explore(line)", {"text/html": "<svg></svg>"}),
        shows("rb.table(rows)", {"text/html": "<table></table>"}),
    ],
)
def test_a_sound_chapter_has_no_fault(addition):
    assert faults_of([*SOUND, addition]) == []


@pytest.mark.parametrize(
    "addition, fault",
    [
        (["Figure 4.4", DRAWING, "**Figure 4.4.** A gap."], "figures are out of sequence"),
        ([DRAWING, "**Figure 4.2.** A repeat."], "figures are out of sequence"),
        (["**Theorem 4.3 (gap).** So."], "theorems are out of sequence"),
        (["**Theorem 5.2 (another chapter's).** So."], "theorems are out of sequence"),
        (["$$x \\tag{4.1}$$"], "equations are out of sequence"),
        (["$$x \\tag{4.2a}$$\n\nSee (4.2a)."], "equations are out of sequence"),
        (["### Exercise 4.3: a gap"], "exercises are out of sequence"),
        ([DRAWING], "a picture has no caption"),
        ([PLOT, "Some prose."], "a picture has no caption"),
        (["Figure 4.3", "**Figure 4.3.** Of nothing."], "has no picture"),
        ([DRAWING, "**Figure 4.3.** A line.\n\nSee Figure 4.3."], "not alone in its cell"),
        (["Figure 4.3", PLOT, "**Figure 4.3.** A curve."], "calls it 4.1"),
        ([DRAWING, "**Figure 4.3.** A line."], "Figure 4.3 is never referred to"),
        (["$$x \\tag{4.2}$$"], "equation 4.2 is never referred to"),
        (["**Theorem.** Unnumbered."], "wrong form"),
        (["See Figures 4.1 and 4.7."], "no Figure 4.7"),
        (["See [Theorem 3.2](03_line.ipynb)."], "no Theorem 3.2"),
        (["By Theorem 3."], "no Theorem 3 "),
        (["By formula (3-1)."], "no equation 3-1"),
        (["By equation (2)."], "no equation 2 "),
        (["| a |\n|--|\n| by (4.9) |"], "no equation 4.9"),
        (["As in exercise 4.6."], "no Exercise 4.6"),
        (["As Table 1 prints."], "no Table 1"),
        (["In the figure above."], "by its position"),
    ],
)
def test_each_fault_is_noticed(addition, fault):
    (found,) = faults_of(SOUND + addition)
    assert fault in found


def test_a_dead_reference_in_a_message_is_noticed():
    module = from_python('"""Theorem 9."""\nm = {f"Bound (4.7) is {r(1.5)}, not $(2.5)$": r(2.5)}')
    (found,) = faults(module, [module])
    assert "no equation 4.7" in found
