"""What every widget is built on: a chart that redraws fast, and a still for unrun notebooks."""

import base64
import io
import struct
import zlib
from collections.abc import Iterable
from html import escape
from typing import Any

import ipywidgets as w
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image
from traitlets import Unicode

from . import chart
from .bars import Marks
from .result import Schedule
from .style import LARGE, bundle, type_size
from .text import BAD, GOOD, literal, notice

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


class Picture(w.Image):  # type: ignore[misc]
    """A Gantt chart as an image. The frame is drawn once and kept; only the marks are redrawn.

    The time axis and the legend only ever grow, so they stay still while a slider moves.
    """

    # The browser side of `tooltip`, which carries the alt text, fails on a widget without this.
    description = Unicode("").tag(sync=True)

    def __init__(self, s: Schedule, inches: float | None = None) -> None:
        chart.check_size(s.plant, len(s.order))
        width, height = chart.size(s)
        self.size, self.until, self.wanted = (inches or width, height), 0.0, set[str]()
        self.type_size, self._frame = type_size(), None
        layout = w.Layout(max_width="100%", min_width="0", object_fit="contain", margin="0")
        super().__init__(format="png", width=round(100 * self.size[0]), layout=layout)

    def make_room(self, *schedules: Schedule) -> None:
        """Stretch the axis and fill the legend for schedules that may be shown later."""
        for s in schedules:
            self.until = max(self.until, s.makespan)
            self.wanted |= chart.keys(s)

    def show(self, s: Schedule, pinned: Schedule | None = None, chain: bool = False) -> None:
        """Draw a schedule, with the options of `gantt`."""
        chart.check_size(s.plant, len(s.order))
        self.make_room(s, *filter(None, [pinned]))
        letters = chart.lettering(s.plant, size=self.type_size)
        marks = chart.marks(s, letters, self.until, chain=chain, pinned=pinned)
        self.paint(marks, chart.keys(s, chain, pinned=pinned))

    def paint(self, marks: Marks, extra_keys: Iterable[str] = ()) -> None:
        plant, wanted = marks.s.plant, {*self.wanted, *extra_keys}
        frame: Any = chart.rows(plant), plant.products, self.until, marks.letters.size, wanted
        if frame != self._frame:
            figure = Figure(self.size, dpi=100, layout="constrained", facecolor="white")
            self._canvas, self.ax = FigureCanvasAgg(figure), figure.add_subplot()
            chart.frame(self.ax, plant, self.until, marks.letters)
            chart.legends(self.ax, plant, marks.letters, wanted, plant.products)
            self._canvas.draw()
            self._frame, self._blank = frame, self._canvas.copy_from_bbox(figure.bbox)
        self._canvas.restore_region(self._blank)
        for artist in marks.add_to(self.ax):
            self.ax.draw_artist(artist)
            artist.remove()
        png = _quick_png(np.asarray(self._canvas.buffer_rgba()))
        with self.hold_sync():
            self.value, self.tooltip = png, chart.describe(marks.s)


def _quick_png(pixels: NDArray[np.uint8]) -> bytes:
    """Encode RGBA pixels with no row filters. Pillow always tries them, and takes twice as long."""
    height, width, _ = pixels.shape
    lines = np.zeros((height, 1 + 4 * width), np.uint8)  # Each starts with 0, for "no filter".
    lines[:, 1:] = pixels.reshape(height, -1)
    head = b"IHDR" + struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0)
    chunks = head, b"IDAT" + zlib.compress(lines.data, 1), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(f">I{len(chunk)}sI", len(chunk) - 4, chunk, zlib.crc32(chunk))
        for chunk in chunks
    )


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


def row(*children: w.Widget, **layout: str) -> w.HBox:
    return w.HBox(children, layout=w.Layout(**{"flex_flow": "row wrap", **layout}))


def labelled(kind: type[w.Widget], label: str, width: str = "auto", **options: Any) -> Any:
    """A control whose label is shown in full, exactly as it was typed."""
    return kind(
        description=literal(label),
        description_allow_html=True,
        tooltip=label,
        style={"description_width": "initial"},
        layout=w.Layout(width=width),
        **options,
    )


def button(label: str, tip: str, action: Any, kind: type[w.Widget] = w.Button) -> Any:
    """A button or a toggle. `action` takes no argument."""
    made = kind(description=label, tooltip=tip, layout=w.Layout(width="auto", flex="none"))
    if kind is w.Button:
        made.on_click(lambda _: action())
    else:
        made.observe(lambda _: action(), "value")
    return made


def link(name: str, data: bytes) -> str:
    """A download link that holds the file itself, so that it also works on Binder."""
    address = f"data:application/octet-stream;base64,{base64.b64encode(data).decode()}"
    style = "color:var(--jp-content-link-color);text-decoration:underline"
    words = f"Download {literal(name)}"
    return f'<a download="{escape(name)}" href="{address}" style="{style}">{words}</a>'
