"""The instructors' plans, held against the chapters."""

import re
from pathlib import Path

import nbformat
import pytest

CHAPTERS = Path(__file__).parents[2] / "chapters"
PLANS = (CHAPTERS / "reference/instructors.md").read_text(encoding="utf-8")
TAUGHT = sorted(CHAPTERS.glob("[0-9][0-9]_*.ipynb"))[1:]
EXERCISE = r"\d+\.\d+"


def prose(chapter):
    cells = nbformat.read(chapter, 4).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


@pytest.mark.parametrize("chapter", TAUGHT, ids=lambda path: path.stem)
def test_the_plans_give_what_a_chapter_says_it_needs(chapter):
    needs = re.findall(r"[Cc]hapter (\d+)\]", re.search("You need.*", prose(chapter))[0])
    builds_on = re.search(rf"{chapter.name}\) \|([^|]*)", PLANS)[1]
    assert set(needs) <= set(re.findall(r"\d+", builds_on))


@pytest.mark.parametrize("chapter", TAUGHT, ids=lambda path: path.stem)
def test_the_planned_exercises_need_only_the_core_and_start_easy(chapter):
    row = re.search(rf"(?m)^\| {int(chapter.name[:2])} \|[^|]*\|([^|]*)\|([^|]*)\|.*\|$", PLANS)
    easy, later = (set(re.findall(EXERCISE, cell)) for cell in row.groups())
    skipped = set(re.findall(EXERCISE, re.search(r"do not set[^#]*", PLANS)[0]))
    assert len(easy) >= 2 and not (easy | later) & skipped
    for exercise in prose(chapter).split("### Exercise ")[1:]:
        number = re.match(EXERCISE, exercise)[0]
        assert number not in easy or "*pencil, easy*" in exercise
        assert number in skipped or "Going further" not in exercise, number
