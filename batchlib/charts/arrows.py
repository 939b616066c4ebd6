"""Arrows that take their shape as they are drawn, so that they suit any size of chart."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase

from .labels import Box, Pen, Point, width, write
from .rows import LANE
from .style import INK, PAPER, RED, Lettering


class Dimension(NamedTuple):
    """A stretch of time, as on an engineering drawing."""

    texts: tuple[str, ...]  # the first that fits is drawn
    start: float
    end: float
    y: float
    side: int  # where the text goes if the arrow is too short: -1 left, 1 right
    bold: bool = False
    colour: str = INK


class Placed(NamedTuple):
    """Where a dimension was drawn, in points."""

    text: str
    arrow: Box
    label: Box


class Dimensions(Artist):
    """Dimensions, each in a lane that holds no bars.

    A lane has room for one text on the left of its arrows, and one on the right. The left one may
    run into the margin, since a lane has no row label.
    """

    zorder = 7

    def __init__(self, dimensions: Sequence[Dimension], letters: Lettering) -> None:
        super().__init__()
        self.dimensions, self.letters = dimensions, letters
        self.placed: list[Placed] = []  # what the last draw showed
        self.boxes: list[Box] = []  # the same, for the labels that are drawn next to avoid
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        pen = Pen(renderer, self.axes)
        lane = abs(pen.at(0, LANE)[1] - pen.at(0, 0)[1])
        size = min(0.95 * self.letters.size, 0.9 * lane)
        self.placed = []
        for dimension in self.dimensions:
            start, y = pen.at(dimension.start, dimension.y)
            end, _ = pen.at(dimension.end, dimension.y)
            if pen.sees(start, y) and pen.sees(end, y):
                self._one(pen, dimension, start, end, y, size)
        self.boxes[:] = [box for one in self.placed for box in (one.arrow, one.label)]

    def _one(
        self, pen: Pen, dimension: Dimension, start: float, end: float, y: float, size: float
    ) -> None:
        head = min(0.55 * size, 0.4 * (end - start))
        ink, tick = dimension.colour, 0.4 * size
        pen.draw([(start, y), (end, y)], ink, 1.3 if dimension.bold else 0.9)
        for tip, base in (start, start + head), (end, end - head):
            pen.draw([(tip, y - tick), (tip, y + tick)], ink, 0.9)
            pen.draw([(tip, y), (base, y - 0.4 * head), (base, y + 0.4 * head)], ink, 0, ink)
        found = self._fit(pen, dimension, start, end, size)
        if not found:
            return
        text, small, left, right = found
        low, high = y - 0.5 * small, y + 0.5 * small
        pen.plate((left - 2, low, right + 2, high), PAPER)
        corner = left * pen.dots, (y - 0.35 * small) * pen.dots
        write(pen.renderer, text, corner, self.letters.family, small, dimension.bold, pen.inks(ink))
        self.placed.append(Placed(text, (start, y - tick, end, y + tick), (left, low, right, high)))

    def _fit(
        self, pen: Pen, dimension: Dimension, start: float, end: float, size: float
    ) -> tuple[str, float, float, float] | None:
        """A text, its size, and its left and right: between the heads, or else beside them."""
        inside = end - start - 1.1 * size - 8
        beside = {-1: start - pen.left + 4 * self.letters.size, 1: pen.right - end - 4}
        for scale in 1, 0.85, 0.72, 0.6, 0.5:
            for text in map(self.letters, dimension.texts):
                needs = width(text, self.letters.family, size * scale, dimension.bold)
                if needs <= inside:
                    left = (start + end - needs) / 2
                elif needs <= beside[dimension.side]:
                    left = end + 4 if dimension.side > 0 else start - 4 - needs
                else:
                    continue
                return text, size * scale, left, left + needs
        return None


class Arrowheads(Artist):
    """A head on each stretch of some lines that is long enough to carry one."""

    zorder = 4

    def __init__(self, lines: Sequence[Sequence[Point]], size: float) -> None:
        super().__init__()
        self.lines, self.size = lines, size
        self.placed: list[tuple[Point, Point]] = []  # the base and tip of each head, in points
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        pen, self.placed = Pen(renderer, self.axes), []
        for line in self.lines:
            for start, end in pairwise(pen.at(*corner) for corner in line):
                length = math.dist(start, end)
                middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
                crowded = self.placed and math.dist(middle, self.placed[-1][1]) < 1.5 * self.size
                if length > 1.2 * self.size and pen.sees(*middle) and not crowded:
                    half = self.size / 2 / length
                    self._head(pen, middle, (end[0] - start[0]) * half, (end[1] - start[1]) * half)

    def _head(self, pen: Pen, middle: Point, dx: float, dy: float) -> None:
        tip, (x, y) = (middle[0] + dx, middle[1] + dy), (middle[0] - dx, middle[1] - dy)
        corners = [tip, (x - 0.9 * dy, y + 0.9 * dx), (x + 0.9 * dy, y - 0.9 * dx), tip]
        pen.draw(corners, RED, 0, RED)
        self.placed.append(((x, y), tip))
