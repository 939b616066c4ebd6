"""Labels that decide, as they are drawn, what fits. So they never collide, at any size."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from .backgrounds import Inks
from .style import INK, Lettering

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top


class Label(NamedTuple):
    texts: tuple[str, ...]  # the first that fits is drawn
    x: float
    y: float
    room: tuple[float, float] = (math.inf, math.inf)  # the width and height to fit, in data units
    colour: str = INK
    scale: float = 1
    bold: bool = False
    side: int = 0  # -1: to the left of x; 1: to the right; 0: centred on it
    backing: str = ""  # a colour to put behind it, so that no line runs through the text
    otherwise: "Label | None" = None  # where to go if there is no room here


@lru_cache(maxsize=256)
def _font(family: tuple[str, ...], size: float, bold: bool) -> FontProperties:
    weight = "bold" if bold and len(family) == 1 else "normal"  # fallback fonts may have no bold
    return FontProperties(family=list(family), size=size, weight=weight)


@lru_cache(maxsize=4096)
def width(text: str, family: tuple[str, ...], size: float, bold: bool = False) -> float:
    """The width of a text in points, as it is drawn on the screen."""
    ruler, font = RendererAgg(1, 1, 100), _font(family, size, bold)
    return 0.72 * float(ruler.get_text_width_height_descent(text, font, False)[0])


@lru_cache(maxsize=1024)
def _stamp(text: str, font: FontProperties, angle: int, colour: str, dpi: float) -> tuple[Any, int]:
    """A text as pixels, and the margin round it. Pasting these is far quicker than lettering."""
    size = font.get_size_in_points()
    margin = math.ceil(1.2 * size * dpi / 72)
    length = round(width(text, tuple(font.get_family()), size, True) * dpi / 72)
    w, h = (0, length) if angle else (length, 0)
    paper = RendererAgg(w + 2 * margin, h + 2 * margin, dpi)
    gc = paper.new_gc()
    gc.set_foreground(colour)
    paper.draw_text(gc, margin, h + margin, text, font, angle)
    return np.asarray(paper.buffer_rgba())[::-1].copy(), margin


def write(
    renderer: RendererBase,
    text: str,
    corner: tuple[float, float],
    family: tuple[str, ...],
    size: float,
    bold: bool,
    colour: str,
    angle: int = 0,
) -> None:
    """Draw a text from the start of its baseline, which is given in dots."""
    (x, y), font, gc = corner, _font(family, size, bold), renderer.new_gc()
    if isinstance(renderer, RendererAgg):
        pixels, margin = _stamp(text, font, angle, colour, renderer.dpi)
        renderer.draw_image(gc, round(x) - margin, round(y) - margin, pixels)
    else:  # In SVG and PDF, text stays text.
        gc.set_foreground(colour)
        if renderer.flipy():
            y = renderer.get_canvas_width_height()[1] - y
        renderer.draw_text(gc, x, y, text, font, angle)
    gc.restore()


class Pen:
    """Draws on an Axes, in points."""

    def __init__(self, renderer: RendererBase, ax: Any) -> None:
        self.renderer, self.ax, self.inks = renderer, ax, Inks(ax)
        self.dots = float(renderer.points_to_pixels(1.0))  # type: ignore[arg-type]
        self.left, self.bottom, self.right, self.top = (ax.bbox.extents / self.dots).tolist()

    def sees(self, x: float, y: float) -> bool:
        """Say whether a point is in view. The reader may have zoomed in."""
        return bool(self.left - 0.01 <= x <= self.right + 0.01 and self.bottom <= y <= self.top)

    def at(self, x: float, y: float) -> Point:
        across, up = self.ax.transData.transform((x, y)) / self.dots
        return float(across), float(up)

    def draw(self, points: Sequence[Point], edge: str, thickness: float, fill: str = "") -> None:
        gc = self.renderer.new_gc()
        gc.set_foreground(self.inks(edge))
        gc.set_linewidth(thickness)
        face = to_rgba(self.inks(fill)) if fill else None
        self.renderer.draw_path(gc, Path(np.array(points)), Affine2D().scale(self.dots), face)
        gc.restore()

    def plate(self, box: Box, fill: str) -> None:
        """Cover what lies behind a text."""
        left, bottom, right, top = box
        self.draw([(left, bottom), (right, bottom), (right, top), (left, top)], fill, 0, fill)


class Labels(Artist):
    """Many labels as one artist. Earlier ones come first; one that cannot fit is left out."""

    zorder = 8

    def __init__(
        self, labels: Sequence[Label], letters: Lettering, avoid: Sequence[Box] = ()
    ) -> None:
        super().__init__()
        self.labels, self.letters, self.avoid = labels, letters, avoid
        self.placed: list[tuple[str, Box]] = []  # what the last draw showed, in points
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        pen, self.placed = Pen(renderer, self.axes), []
        origin, unit = pen.at(0, 0), pen.at(1, 1)
        window = pen.left, pen.bottom, pen.right, pen.top
        near: dict[int, list[Box]] = defaultdict(list)  # boxes by row of the chart
        for label in self.labels:
            row = round(label.y)
            taken = [*near[row - 1], *near[row], *near[row + 1], *self.avoid]
            for text, size, angle, box in self._tries(label, origin, unit, window):
                if not any(_overlap(box, other) for other in taken):
                    near[row].append(box)
                    self.placed.append((text, box))
                    left, bottom, right, top = box
                    if label.backing:
                        pen.plate((left - 1, bottom - 1, right + 1, top + 1), label.backing)
                    corner = (right if angle else left) * pen.dots, bottom * pen.dots
                    family, ink = self.letters.family, pen.inks(label.colour)
                    write(renderer, text, corner, family, size, label.bold, ink, angle)
                    break

    def _tries(
        self, label: Label, origin: Point, unit: Point, window: Box
    ) -> Iterator[tuple[str, float, int, Box]]:
        """Each way to fit a label in its room: level, smaller, on end, and then elsewhere."""
        sx, sy = unit[0] - origin[0], unit[1] - origin[1]
        left, bottom, right, top = window
        x, wide = _in_view(origin[0] + label.x * sx, label.room[0] * abs(sx), label.side, window)
        y, high = origin[1] + label.y * sy, label.room[1] * abs(sy)
        ways = [(1.0, 0), (0.85, 0)]
        if not label.side:
            ways.append((0.72, 0))
            if high < math.inf:
                ways.append((0.72, 90))
        for shrink, angle in ways if bottom <= y <= top else []:
            for text in map(self.letters, label.texts):
                size = max(self.letters.size * label.scale * shrink, 6.5)
                w, h = width(text, self.letters.family, size, label.bold), 0.74 * size
                w, h = (h, w) if angle else (w, h)
                if w + 1 + 4 * abs(label.side) <= wide and h + 1 <= high:
                    start = min(max(x - w / 2 + label.side * (w / 2 + 3), left + 1), right - w)
                    yield text, size, angle, (start, y - h / 2, start + w, y + h / 2)
        if label.otherwise:
            yield from self._tries(label.otherwise, origin, unit, window)


def _in_view(x: float, wide: float, side: int, window: Box) -> tuple[float, float]:
    """Where a label stands and how wide it may be, if the reader has zoomed in to a window."""
    left, _, right, _ = window
    if not side and wide < math.inf:  # It moves to the middle of the part of its bar that shows.
        start, end = max(x - wide / 2, left), min(x + wide / 2, right)
        return (start + end) / 2, end - start
    if not left - 0.01 <= x <= right + 0.01:
        return x, 0
    if wide < math.inf:
        return x, min(wide, right - x if side > 0 else x - left)
    return x, right - left


def _overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] + 1 and b[0] < a[2] + 1 and a[1] < b[3] and b[1] < a[3]
