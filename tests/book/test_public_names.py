"""Every public name has a full docstring, and its place in the API reference."""

import inspect
import pkgutil
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path

import pytest

import relbook
import relbook.papers

ROOT = Path(__file__).parents[2]
PAPERS = [
    f"relbook.papers.{module.name}"
    for module in pkgutil.iter_modules(relbook.papers.__path__)
    if not module.name.startswith("_")
]
RESULTS = {"relbook.Bounds", "relbook.Arrangement", "relbook.Simulation"}  # nobody calls these


def public_objects():
    """Each public name and method, by its dotted name."""
    for module in map(import_module, ["relbook", "relbook.published", *PAPERS]):
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{module.__name__}.{name}", value
            if not inspect.isclass(value):
                continue
            for method, member in inspect.getmembers_static(value):
                is_method = inspect.isfunction(member) or isinstance(
                    member, property | cached_property | classmethod | staticmethod
                )
                is_shared = relbook.System in value.__mro__[1:] and hasattr(relbook.System, method)
                if is_method and not is_shared and not method.startswith("_"):
                    yield f"{module.__name__}.{name}.{method}", getattr(value, method)


def entries(value, *titles):
    """The unindented lines of those numpydoc sections."""
    _, *parts = re.split(r"^(\w+)\n-+\n", inspect.getdoc(value), flags=re.MULTILINE)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    return re.findall(r"^\S.*", "".join(sections.get(title, "") for title in titles), re.MULTILINE)


CALLABLES = {name: value for name, value in public_objects() if callable(value)}


@pytest.mark.parametrize("name", CALLABLES)
def test_a_callable_documents_its_parameters_and_its_result(name):
    value = CALLABLES[name]
    signature = inspect.signature(value)
    parameters = set(signature.parameters) - {"self"}
    if name in RESULTS:
        assert parameters <= set(re.findall(r"`(\w+)`", value.__doc__))
        return
    lines = entries(value, "Parameters", "Attributes")
    assert {x for line in lines for x in re.findall(r"\w+", line.partition(":")[0])} == parameters
    if not inspect.isclass(value) and signature.return_annotation is not None:
        assert entries(value, "Returns", "Yields")


def test_every_public_name_has_an_example():
    docstrings = {name: value.__doc__ or "" for name, value in public_objects()}

    def has_example(name, value):
        owner, _, attribute = name.rpartition(".")
        if isinstance(value, property | cached_property) and f".{attribute}" in docstrings[owner]:
            return bool(docstrings[name])  # the example of its class shows it
        return ">>>" in docstrings[name]

    assert not [name for name, value in public_objects() if not has_example(name, value)]


def test_the_overview_names_everything_for_readers_in_jupyterlab():
    overview = (ROOT / "chapters/reference/api.md").read_text(encoding="utf-8")
    methods = [name for name in dir(relbook.System) if not name.startswith("_")]
    names = [f"`rb.{name}" for name in relbook.__all__] + [f"`{name}" for name in methods + PAPERS]
    assert not [name for name in names if name not in overview]


def test_the_built_reference_has_every_public_name():
    page = ROOT / "_build/html/chapters/reference/api.html"
    if not page.exists():
        pytest.skip("the book is not built: run `make book`")
    html = page.read_text(encoding="utf-8")
    assert not [name for name, _ in public_objects() if f'id="{name}"' not in html]
    life = relbook.KOutOfN(k=1, n=2, kind="G").life(rate=1)
    methods = [name for name in dir(life) if not name.startswith("_")]
    assert not [name for name in methods if f'id="Life.{name}"' not in html]
