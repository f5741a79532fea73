"""A pickle names the module of each class, so a released class must stay findable there."""

import sys
from collections import namedtuple
from importlib import import_module
from types import ModuleType

_MOVED = {
    "relbook.analysis.distributions": "relbook.analysis.lifetimes.distributions",
    "relbook.analysis.scipy_distributions": "relbook.analysis.lifetimes.scipy_distributions",
    "relbook.analysis.tail_mass": __name__,
    "relbook._links": "relbook.inputs.links",
    "relbook.systems.diagram": "relbook.systems.diagrams.diagram",
    "relbook.course.feedback": "relbook.course.checker.feedback",
    "relbook.display.drawing": "relbook.display.drawings.draw",
    "relbook.display.layout": "relbook.display.drawings.layout",
}

# A pickled life may hold these among its cached values, which nothing reads any more.
PowerLaw = namedtuple("PowerLaw", "start end log_density exponent")


class _MovedModule(ModuleType):
    """Stands under the old name, and loads the new module when a class is asked for."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # tools search every loaded module for __file__ and the like
            raise AttributeError(name)
        return getattr(import_module(_MOVED[self.__name__]), name)


sys.modules.update({old: _MovedModule(old) for old in _MOVED})
