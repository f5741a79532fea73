"""An error that sends its reader to a recipe names one that exists."""

import ast
import json
import re
from pathlib import Path

import pandas as pd
import pytest

import relbook as rb

ROOT = Path(__file__).parents[2]
CITATION = re.compile(r'(?<=recipe )"([^"]+)"|"([^"]+)"\s+on\s+the\s+Recipes')
PAIR = rb.series("a", "b")


def test_every_cited_recipe_is_a_heading():
    cells = json.loads((ROOT / "chapters/recipes.ipynb").read_text(encoding="utf-8"))["cells"]
    lines = {line.strip() for cell in cells for line in cell["source"]}
    cited = {
        " ".join("".join(groups).split())
        for path in (ROOT / "relbook").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        for groups in CITATION.findall(node.value)
    }
    assert len(cited) == 5
    assert [title for title in cited if f"## {title}" not in lines] == []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("call", "title"),
    [
        (lambda: rb.at_least(3, "a", "b"), "A fault tree with"),
        (lambda: PAIR.importance(0.9, "fussell_vesely"), "A fault tree with"),
        (lambda: PAIR.reliability({"a": 1, "b": 1, "c": 1}), "One block from"),
        (lambda: PAIR.mttf(rate=pd.Series({"a": 1, "b": 1, "c": 1})), "One block from"),
        (lambda: PAIR.survival(1, 0.99), "A part that fails"),
        (lambda: PAIR.with_repair(rate=1, repair_rate=1).mttf(), "The first failure"),
        (lambda: PAIR.pfd_avg({"a": 1, "b": 2}, rate=1), "A common cause"),
        (lambda: PAIR.pfd_avg(pd.Series({"a": 1, "b": 2}), rate=1), "A common cause"),
    ],
)
def test_a_question_for_a_recipe_leads_to_it(call, title):
    with pytest.raises((TypeError, ValueError, AttributeError, UserWarning), match=f'"{title}'):
        call()
