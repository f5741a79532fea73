"""Find an exercise by its name, and check an answer to it."""

import reprlib
from difflib import get_close_matches
from importlib import import_module
from pkgutil import iter_modules

from relbook.course.checker import answers
from relbook.course.checker.exercise import Exercise
from relbook.course.checker.feedback import Feedback


def check(exercise: str, answer: object) -> Feedback:
    """Check an answer to one of the book's exercises.

    Any equivalent form is accepted: a fraction, a percentage, a decimal rounded to three
    significant digits (near 1, also to two digits of its distance from 1), a formula in SymPy or
    as text with q = 1 - p, and sets in any order, also as a sum of products: "a + bc". A limit
    must be rounded to its safe side. Text, of up to 4,000 characters, is parsed and never run.
    What is not understood is not called wrong. The usual mistakes are named; the right answer is
    never shown.

    Parameters
    ----------
    exercise : str
        The name in the exercise's answer cell, of the form "topic.name".
    answer
        The answer. `...` and None stand for no answer yet.

    Returns
    -------
    Feedback
        Shown as a message in a notebook, and true only for a correct answer. Its `status` is
        "correct", "close", "wrong", "unreadable" or "unanswered", and its `message` says why.

    Raises
    ------
    ValueError, TypeError
        If there is no such exercise. No answer, however strange, raises an error.

    Examples
    --------
    >>> import relbook as rb
    >>> rb.check("systems.data_sheet", ...).status
    'unanswered'
    >>> system = rb.KOutOfN(k=3, n=6, kind="F")
    >>> rb.check("systems.data_sheet", system.reliability(0.9))  # doctest: +ELLIPSIS
    ✗ Not right. This is the reliability, but the question asks for the unreliability...
    >>> rb.check("systems.data_sheet", system.unreliability(0.9))
    ✓ Correct.
    """
    return find(exercise).judge(answer)


def topics() -> list[str]:
    """The topics that have exercises."""
    return sorted(module.name for module in iter_modules(answers.__path__))


def exercises_of(topic: str) -> dict[str, Exercise]:
    """A topic's exercises by their full names."""
    module = import_module(f"{answers.__name__}.{topic}")
    return {f"{topic}.{name}": exercise for name, exercise in module.EXERCISES.items()}


def find(name: str) -> Exercise:
    """The exercise with this full name."""
    if not isinstance(name, str):
        raise TypeError(
            f"exercise is {reprlib.repr(name)}; give the exercise's name first and the answer "
            'second, as in rb.check("topic.name", answer)'
        )
    topic = name.partition(".")[0]
    known = exercises_of(topic) if topic in topics() else {}
    if name in known:
        return known[name]
    if known:
        near = get_close_matches(name[:100], known, n=1, cutoff=0.8)
        remedy = f"did you mean {near[0]!r}?" if near else f"choose from {', '.join(known)}"
    else:
        remedy = f'a name is "topic.name", and the topics are {", ".join(topics())}'
    raise ValueError(f"there is no exercise {reprlib.repr(name)}; {remedy}")
