"""The stepper as a Jupyter widget: the web page's player, and fields that give it new frames."""

from html import escape
from typing import Any

import ipywidgets

from relbook.display import svg
from relbook.display.stepper import markup, player
from relbook.display.stepper.fields import Fields
from relbook.display.stepper.frames import Frame
from relbook.display.stepper.recording import Recording

_LOADING = "Loading the steps. If none appear, this viewer runs no scripts: use “relbook lab”."


class Stepper(ipywidgets.VBox):
    """Plays a recording. The browser does the stepping, so only a field needs the kernel."""

    def __init__(self, recording: Recording, predict: bool) -> None:
        self._predict = predict
        self._heading = ipywidgets.HTML().add_class("rb-heading")
        self._load(recording)
        # A widget runs no <script>, but a style sheet has a load event.
        script = escape(f"{player.script()}\nstartWhenShown(this);")
        stage = ipywidgets.HTML(
            f'<style onload="{script}">{markup.asset("stepper.css")}</style>'
            f'<div class="rb-frame"></div><div class="rb-note">{_LOADING}</div>'
        )
        super().__init__([self._heading, Fields(recording, self._load), stage])
        for name in f"rb-stepper rb-live {svg.NO_MATHJAX}".split():
            self.add_class(name)

    @property
    def frames(self) -> tuple[Frame, ...]:
        """The frames of the recording that is shown."""
        return self._recording.frames

    def __repr__(self) -> str:
        return player.summary(self._recording)

    def _repr_html_(self) -> str:
        return player.page(self._recording, self._predict)

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        bundle = super()._repr_mimebundle_(**kwargs)
        return {**bundle, "text/plain": repr(self), "text/html": self._repr_html_()}

    def _load(self, recording: Recording) -> None:
        self._recording = recording
        self._heading.value = player.heading(recording, self._predict)
