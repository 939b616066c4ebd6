"""What every widget is built on: a picture, a status line, and a still for unrun notebooks."""

import io
from typing import Any

import anywidget
import ipywidgets as w
from PIL import Image
from traitlets import Bool, Unicode

from ..charts.style import LARGE, bundle, type_size
from ..display.markup import BAD, GOOD, literal, notice
from ..result import Schedule
from .controls import script, set_class
from .picture import Picture

RUN_ALL = "Choose Run → Run All Cells"  # One cell alone would miss the names that others define.


class Manners(anywidget.AnyWidget):
    """Invisible. It brings our widgets' style, and `manners.js` to the box that holds it."""

    _esm = script("manners.js")
    _css = script("panel.css")
    id = Unicode().tag(sync=True)
    needs_kernel = Bool(True).tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        traits.setdefault("layout", {"display": "none"})
        super().__init__(**traits)
        self.id = self.model_id
        self.on_msg(lambda manners, *_: manners.send("Yes."))


class Panel(w.VBox):  # type: ignore[misc]
    """A widget round a Picture. In a notebook that has not been run, it shows as a still."""

    picture: Picture
    schedule: Schedule

    def __init__(self) -> None:
        super().__init__(_dom_classes=["bl-panel"])
        set_class(self, "bl-large", type_size() == LARGE)
        # Its height is fixed, so that a long message never makes the chart jump.
        self.status = w.HTML(layout=w.Layout(height="46px", flex="1 1 0", overflow="auto"))
        self.css = Manners()

    def say(self, text: str, stale: bool = False) -> None:
        """Put words on the status line. If the chart is out of date, fade it."""
        problem = stale or self.schedule.broken
        self.status.value = notice(literal(text), BAD if problem else GOOD)
        set_class(self.picture, "bl-stale", stale)

    def beside(self) -> str:
        """HTML to show with the still."""
        return ""

    def still(self) -> Image.Image:
        return Image.open(io.BytesIO(self.picture.value)).convert("RGB")

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        png = io.BytesIO()
        self.still().save(png, "png", optimize=True)
        hint = f"<p><i>This is a still picture. {RUN_ALL} to get the controls.</i></p>"
        still = bundle(png.getvalue(), self.picture.tooltip, hint, self.beside())
        return {**super()._repr_mimebundle_(**kwargs), **still}


class Described(w.VBox):  # type: ignore[misc]
    """In a notebook that has not been run, this widget shows as a sentence."""

    still = ""

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        html = f"<p><i>{literal(self.still)}</i></p>"
        return {**super()._repr_mimebundle_(**kwargs), "text/plain": self.still, "text/html": html}
