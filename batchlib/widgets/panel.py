"""What every widget is built on: a picture, a status line, and a still for unrun notebooks."""

import io
from typing import Any

import ipywidgets as w
from PIL import Image

from ..charts.style import LARGE, bundle, type_size
from ..result import Schedule
from ..support.text import BAD, GOOD, literal, notice
from .picture import Picture

# Scoped to our widgets. ipywidgets has no other way to size a slider's label and readout.
CSS = """<style>
.bl-panel .widget-html-content { line-height: 1.3; min-width: 0 }
.bl-panel .widget-readout {
  font-weight: bold; min-width: 2.5em; text-align: left; margin-right: 0.6em
}
.bl-panel .jupyter-widget-Collapse-header {
  padding: 0 15px; font-size: var(--jp-widgets-font-size); font-weight: normal; line-height: 1.2;
  color: var(--jp-ui-font-color1)
}
.bl-panel td { min-width: var(--bl-digits); box-sizing: content-box }
.bl-panel.bl-large { --jp-widgets-font-size: 19px }
.bl-stale { opacity: 0.3 }
</style>"""


class Panel(w.VBox):  # type: ignore[misc]
    """A widget round a Picture. In a notebook that has not been run, it shows as a still."""

    picture: Picture
    schedule: Schedule

    def __init__(self) -> None:
        super().__init__(_dom_classes=["bl-panel"] + ["bl-large"] * (type_size() == LARGE))
        # Its height is fixed, so that a long message never makes the chart jump.
        self.status = w.HTML(layout=w.Layout(height="46px", flex="1 1 0", overflow="auto"))
        self.css = w.HTML(CSS, layout=w.Layout(display="none"))

    def say(self, text: str, stale: bool = False) -> None:
        """Put words on the status line. If the chart is out of date, fade it."""
        problem = stale or self.schedule.broken
        self.status.value = notice(literal(text), BAD if problem else GOOD)
        (self.picture.add_class if stale else self.picture.remove_class)("bl-stale")

    def beside(self) -> str:
        """HTML to show with the still."""
        return ""

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        png = io.BytesIO()
        Image.open(io.BytesIO(self.picture.value)).convert("RGB").save(png, "png", optimize=True)
        hint = "<p><i>This is a still picture. Run the cell to get the controls.</i></p>"
        still = bundle(png.getvalue(), self.picture.tooltip, hint, self.beside())
        return {**super()._repr_mimebundle_(**kwargs), **still}
