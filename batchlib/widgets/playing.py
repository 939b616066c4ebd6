"""The player: the plant in motion, over its Gantt chart. `player.js` draws the frames."""

import base64
import io
import json
import os
from html import escape
from pathlib import Path
from string import Template

import anywidget
from matplotlib import style
from matplotlib.figure import Figure
from PIL import Image
from traitlets import Dict

from ..charts.flowsheet import flowsheet
from ..charts.frame import lettering
from ..charts.gantt import marks
from ..charts.legends import keys
from ..charts.palettes import Palette
from ..display.words import listed, num
from ..files.writing import save
from ..inputs import values
from ..inputs.errors import PlantError, expect
from ..result import Schedule
from .controls import script
from .film import gif, veiled
from .panel import Panel
from .picture import Picture
from .scenery import scenery
from .timeline import timeline

TALLEST_CHART = 3.7  # inches. With two tanks in a bank above it, that fills a slide.


def player(
    s: Schedule,
    time: float = 0,
    *,
    hide_future: bool = False,
    scroll: bool = False,
    palette: Palette = None,
) -> "Player":
    """Watch a schedule run.

    Args:
        s: The schedule.
        time: Where the player starts.
        hide_future: Show the chart only as far as the cursor, so that a class can predict the rest.
        scroll: If the page has run on past the player, as it does after Run All, come back to it.
        palette: The products' colours, as in `gantt`.

    Returns:
        The widget. Its `save` writes a page or an animation.
    """
    expect(s, Schedule, "player")
    return Player(s, time, hide_future, scroll, palette)


class Stage(anywidget.AnyWidget):
    """It is sent everything once, and sends nothing back."""

    _esm = script("player.js")
    _css = script("player.css")
    play = Dict().tag(sync=True)


class Player(Panel):
    def __init__(
        self, s: Schedule, time: float, hide_future: bool, scroll: bool, palette: Palette = None
    ) -> None:
        super().__init__()
        start = values.time(time, "player: time")
        if start > s.makespan:
            raise PlantError(f"time is {num(start)}, and the schedule ends at {num(s.makespan)}.")
        self.schedule, self.picture = s, Picture(s)
        layout = scenery(s)
        wide, high = self.picture.size
        if high < 4.6:  # Up to a dozen rows can close up, to leave room for the vessels.
            self.picture.size = wide, min(high, TALLEST_CHART)
        self.picture.products = set(s.order)
        self.picture.palette = palette
        if hide_future:
            self._draw_without_spoilers(start)
        else:
            self.picture.show(s)
        axes = self.picture.ax.get_position()
        chart = {
            "src": f"data:image/png;base64,{base64.b64encode(self.picture.value).decode()}",
            "alt": self.picture.tooltip,
            "width": round(100 * wide),
            "box": [axes.x0, 1 - axes.y1, axes.width, axes.height],  # as shares of the picture
            "until": self.picture.ax.get_xlim()[1],
            "hidden": hide_future,
        }
        play = {"scenery": layout, "chart": chart, "start": start, "scroll": scroll}
        self.stage = Stage(play=play | timeline(s, palette))
        self.css.needs_kernel = False
        self.children = self.css, self.stage

    def _draw_without_spoilers(self, start: float) -> None:
        """The legend, the alt text and the labels say nothing of what lies beyond the cursor."""
        s, picture = self.schedule, self.picture
        picture.until = s.makespan
        picture.wanted = keys(s, violations=False) | {"holding"}
        if s.plant.tanks or s.common.names:
            picture.wanted.add("storage")
        drawn = marks(s, lettering(s.plant), s.makespan, palette=picture.palette)
        # A label to the left of a stay would show before the stay does.
        drawn.labels = [k.otherwise if k.side < 0 and k.otherwise else k for k in drawn.labels]
        picture.paint(drawn)
        picture.tooltip = f"Gantt chart of {listed(s.order)}, hidden after time {num(start)}."

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save the player, to show it with no Python.

        Args:
            path: A name that ends in .html, for one page that needs no other file; or in .gif,
                for an animation to put on a slide.
        """
        play, kind = self.stage.play | {"scroll": False}, Path(path).suffix.lower()
        if kind == ".gif":
            data = gif(play, super().still(), lettering(self.schedule.plant))
        elif kind in (".html", ".htm"):
            parts = {"css": script("player.css"), "script": script("player.js")}
            parts["title"] = escape(self.picture.tooltip)
            parts["play"] = json.dumps(play).replace("<", r"\u003c")  # No name can end the script.
            data = Template(script("player.html")).substitute(parts).encode()
        else:
            raise PlantError(f"Cannot write {path}. End the name in .html or .gif.")
        save(data, path)

    def still(self) -> Image.Image:
        """The flowsheet, over the chart."""
        chart, play = super().still(), self.stage.play
        if play["chart"]["hidden"]:
            chart = veiled(chart, play["chart"], play["start"])
        levels = max(1, *map(len, self.schedule.plant.banks)) + bool(self.schedule.common.names)
        png = io.BytesIO()
        with style.context("default"):
            figure = Figure((chart.width / 100, 0.1 + 0.95 * levels), layout="constrained")
            flowsheet(self.schedule, figure.add_subplot(), self.picture.palette)
            figure.savefig(png, format="png")
        sheet = Image.open(png)
        both = Image.new("RGB", (chart.width, sheet.height + chart.height), "white")
        both.paste(sheet)
        both.paste(chart, (0, sheet.height))
        return both

    def close(self) -> None:
        if hasattr(self, "stage"):
            self.stage.close()
        super().close()
