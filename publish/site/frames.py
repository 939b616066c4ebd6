"""In a lesson's kernel: move each widget through its settings, and keep what it shows."""

import io
import json
import math
import re
from collections.abc import Iterator
from functools import partial
from html import escape
from itertools import product
from pathlib import Path
from typing import Any

import comm
import ipywidgets as w
from IPython.core.getipython import get_ipython
from IPython.display import HTML, display

from batchlib.widgets.explorer import Explorer
from batchlib.widgets.panel import Manners, Panel
from batchlib.widgets.playing import Player
from batchlib.widgets.stepping import Stepper

from . import pictures, prose

MOST_SETTINGS = 600  # of one widget. Beyond that its sliders lose some stops.


def record_widgets_in(folder: str) -> None:
    """From now on, a widget that a cell shows is recorded, and shown as HTML."""
    comm.create_comm = comm.DummyComm  # No browser is listening, so send it nothing.
    shell: Any = get_ipython()
    formatter = shell.display_formatter.ipython_display_formatter
    formatter.for_type(w.Widget, partial(_show, Path(folder)))


def only_in_the_notebook(what: str) -> None:
    display(HTML(prose.aside(what)))


def with_data(kind: str, html: str, data: Any) -> str:
    """A part of the page that `workbook.js` brings to life from this data."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c")
    return f'<div class="{kind}">{html}<script type="application/json">{text}</script></div>'


def _show(folder: Path, widget: w.Widget) -> None:
    parts = list(_parts(widget))
    if isinstance(widget, Player):
        play = widget.stage.play | {"scroll": False}
        display(HTML(with_data("wb-player", _still(widget, folder), play)))
    elif isinstance(widget, Panel):
        display(HTML(recording(widget, folder)))
    elif all(isinstance(part, w.HTML) for part in parts):  # A download link holds its own file.
        display(HTML("".join(part.value for part in parts)))
    else:
        only_in_the_notebook("These controls need")


def _still(player: Player, folder: Path) -> str:
    """For paper, and for a page that runs no scripts. Any other page does not fetch it."""
    still, png = player.still(), io.BytesIO()
    still.save(png, "png")
    return (
        f'<img class="wb-still" loading="lazy" src="{pictures.save(png.getvalue(), folder)}" '
        f'alt="{escape(player.picture.tooltip)}" width="{still.width}" height="{still.height}">'
    )


def _parts(widget: w.Widget) -> Iterator[w.Widget]:
    """All that is on show. What is folded away is left to the notebook."""
    if isinstance(widget, Manners | w.Accordion):
        return
    if isinstance(widget, w.Box):
        for child in widget.children:
            yield from _parts(child)
    else:
        yield widget


class Control:
    """A slider or a switch, with a label for each of its stops."""

    def __init__(self, widget: w.Widget) -> None:
        self.widget, self.trait = widget, "value"
        self.stops: dict[Any, str] = {False: "off", True: "on"}
        if isinstance(widget, w.SelectionSlider):
            self.trait, self.stops = "index", dict(enumerate(widget._options_labels))
        elif isinstance(widget, w.IntSlider):
            self.stops = {n: str(n) for n in range(widget.min, widget.max + 1)}
        self.start = getattr(widget, self.trait)

    def thin(self) -> None:
        """Drop every other stop, but neither the ends nor the start."""
        every = list(self.stops)
        kept = {*every[::2], every[-1], self.start}
        self.stops = {stop: label for stop, label in self.stops.items() if stop in kept}

    def html(self) -> str:
        name, at = self.widget.description, list(self.stops).index(self.start)
        if isinstance(self.widget, w.ToggleButton):
            return f'<label><input type="checkbox" autocomplete="off"> {name}</label>'
        slider = f'<input type="range" max="{len(self.stops) - 1}" value="{at}" autocomplete="off">'
        readout = f'<b aria-hidden="true">{escape(self.stops[self.start])}</b>'
        return f'<label class="wb-slider">{name} {slider}{readout}</label>'


def recording(panel: Panel, folder: Path) -> str:
    """Record a frame for every setting of the controls, the first control moving fastest.

    So Chain, which changes the legend and is slow to draw, is switched only once.
    """
    parts = list(_parts(panel))
    controls = [Control(k) for k in parts if isinstance(k, w.SelectionSlider | w.IntSlider)]
    if isinstance(panel, Explorer):
        controls.append(Control(panel.buttons["Chain"]))
    thinned = _thin(controls)
    above = panel.status if panel.status in parts else None
    beside = getattr(panel, "terms", None) or getattr(panel, "table", None)
    saved: dict[bytes, str] = {}
    texts: dict[str, int] = {}  # Each is kept once, and frames hold its number.

    def frame() -> list[Any]:
        png, stale = panel.picture.value, "bl-stale" in panel.picture._dom_classes
        if png not in saved:
            saved[png] = pictures.save(bytes(png), folder)
        shown = [saved[png], panel.picture.tooltip, _html(above), _html(beside)]
        return [*(texts.setdefault(text, len(texts)) for text in shown), int(stale)]

    first, frames = frame(), []
    for setting in product(*(control.stops for control in reversed(controls))):
        for control, stop in zip(reversed(controls), setting, strict=True):
            setattr(control.widget, control.trait, stop)
        frames.append(frame())
    for control in controls:
        setattr(control.widget, control.trait, control.start)

    source, alt, words, more = (list(texts)[n] for n in first[:4])
    buttons = ""
    if isinstance(panel, Stepper):
        buttons = '<button data-by="-1">◀ Back</button><button data-by="1">Next ▶</button>'
    wide, high = panel.still().size
    html = (
        f'<div class="wb-controls" hidden>{buttons}{"".join(c.html() for c in controls)}</div>'
        f'<div class="wb-words" aria-live="polite">{words}</div><div class="wb-body">'
        f'<img src="{source}" alt="{escape(alt)}" width="{wide}" height="{high}">'
        f'<div class="wb-beside" aria-live="{"off" if above else "polite"}">{more}</div></div>'
    )
    if thinned:
        html += prose.aside("Some stops of these sliders are left out. They need")
    labels = [list(control.stops.values()) for control in controls]
    return with_data("wb-widget", html, {"labels": labels, "frames": frames, "texts": list(texts)})


def _thin(controls: list[Control]) -> bool:
    """Bring the settings down to MOST_SETTINGS. Say whether any had to go."""
    thinned = False
    while math.prod(len(control.stops) for control in controls) > MOST_SETTINGS:
        longest = max(reversed(controls), key=lambda control: len(control.stops))
        before = len(longest.stops)
        longest.thin()
        if len(longest.stops) == before:
            raise ValueError("A widget has too many sliders to record. Give it fewer.")
        thinned = True
    return thinned


def _html(widget: w.HTML | None) -> str:
    """A widget's HTML, less the style that every cell of a table repeats."""
    return re.sub(r'(<t[dh]) style="[^"]*"', r"\1", widget.value) if widget else ""
