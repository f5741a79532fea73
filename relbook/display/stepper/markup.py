"""A frame as HTML, and the scripts and style sheet that go with it."""

from functools import cache
from importlib.resources import files

from relbook.display.notation import maths, prose
from relbook.display.stepper.frames import Frame, secret


@cache
def asset(name: str) -> str:
    """A script or style sheet without its indentation, since every stepper carries a copy."""
    text = (files("relbook.display.stepper") / "assets" / name).read_text(encoding="utf-8")
    lines = (line.strip() for line in text.splitlines())
    return "\n".join(line for line in lines if line and not line.startswith(("//", "/*")))


def frame_html(frame: Frame, picture: bool = True) -> str:
    """A frame with its secrets still marked, for `revealed` or `concealed` to settle."""
    lines = "".join(f'<div class="rb-maths">{maths(line)}</div>' for line in frame.recurrence)
    sentence = prose(frame.sentence)
    if frame.question:
        sentence = secret(sentence, "Calculate the hidden value, and check it above.")
    return (
        f'<div class="rb-picture">{frame.picture if picture else ""}</div>'
        f'<div class="rb-recurrence">{lines}</div><div class="rb-sentence">{sentence}</div>'
    )
