"""The marks of a Gantt chart: everything that changes when the schedule does."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from math import inf
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PolyCollection
from matplotlib.colors import to_hex

from ..display.words import num
from ..numeric.tolerance import same
from ..result import Interval, Schedule
from .arrows import Arrowheads, Dimension, Dimensions
from .backgrounds import Inks
from .labels import Label, Labels, Point
from .palettes import Palette, hues
from .rows import NO_LANES, Lanes, RowLayout
from .style import BAND, GREY, INK, PAPER, RED, RGB, Lettering, ink_on, tint

HALF = 0.3  # half a bar's height; rows are 1 apart, and y grows downwards

# For each activity: how much white is mixed into the product's colour, and the hatching.
LOOKS: dict[str, tuple[float, str | None]] = {
    "processing": (0, None),
    "transfer in": (0.45, None),
    "transfer out": (0.45, None),
    "holding": (0.75, "////"),
    "storage": (0.8, ".."),
    "set-up": (0, None),
}
SET_UP: RGB = (0.45, 0.45, 0.45)
DASHES = 0, (3, 2)


def outline(activity: str, start: float, end: float, top: float, bottom: float) -> list[Point]:
    """A bar is the level in the vessel: it rises while filling and falls while emptying."""
    if activity == "set-up":
        top += 0.62 * (bottom - top)
    left = bottom if activity == "transfer in" else top
    right = bottom if activity == "transfer out" else top
    return [(start, bottom), (start, left), (end, right), (end, bottom)]


class Marks:
    """Collects shapes, lines and labels, and adds them to the Axes as a few collections."""

    def __init__(
        self,
        s: Schedule,
        rows: Iterable[str],
        letters: Lettering,
        lanes: Lanes = NO_LANES,
        palette: Palette = None,
    ) -> None:
        self.s, self.letters, self.rows = s, letters, RowLayout(rows, lanes)
        self.y, self.palette = self.rows.y, hues(s.plant.products, palette)
        self.shapes: dict[str | None, list[tuple[list[Point], RGB, RGB]]] = defaultdict(list)
        self.lines: list[tuple[list[Point], Any, float]] = []
        self.labels: list[Label] = []
        self.outlines: list[list[Point]] = []  # dashed, over the bars
        self.guides: list[list[Point]] = []  # from a dimension to what it measures, under the bars
        self.dimensions: list[Dimension] = []
        self.alarms: list[list[Point]] = []  # tinted red
        self.causes: list[list[Point]] = []  # lines that get arrowheads

    def add_to(self, ax: Axes) -> list[Artist]:
        inks = Inks(ax)
        layers: list[Collection] = []
        if self.guides:
            layers.append(LineCollection(self.guides, colors=inks(GREY), lw=0.7, zorder=1.8))
        for hatch, group in self.shapes.items():
            corners, faces, edges = (np.array(part) for part in zip(*group, strict=True))
            looks: dict[str, Any] = {"facecolors": faces, "edgecolors": edges, "hatch": hatch}
            layers.append(PolyCollection(corners, lw=0.7, zorder=2, **looks))  # type: ignore[arg-type]
        if self.lines:
            points, colours, widths = zip(*self.lines, strict=True)
            layers.append(LineCollection(points, colors=[*map(inks, colours)], lw=widths, zorder=3))
        if self.alarms:
            layers.append(PolyCollection(self.alarms, fc=inks(RED), lw=0, alpha=0.3, zorder=2.5))
        if self.outlines:
            looks = {"colors": inks(INK), "linestyles": [DASHES]}
            layers.append(LineCollection(self.outlines, lw=1.2, zorder=3, **looks))
        made: list[Artist] = [ax.add_collection(layer, autolim=False) for layer in layers]
        if self.causes:
            made.append(ax.add_artist(Arrowheads(self.causes, 6 + 0.25 * self.letters.size)))
        dimensions = Dimensions(self.dimensions, self.letters)
        if self.dimensions:
            made.append(ax.add_artist(dimensions))
        return [*made, ax.add_artist(Labels(self.labels, self.letters, dimensions.boxes))]

    def measure(self, dimension: Dimension, start_row: str, end_row: str) -> None:
        """Add a dimension, with a guide from each of its ends to the row that it is taken from."""
        self.dimensions.append(dimension)
        for time, row in (dimension.start, start_row), (dimension.end, end_row):
            self.guides.append([(time, dimension.y), (time, self.y[row] + HALF)])

    def outline(self, row: str, times: Sequence[float], foot: float = HALF) -> None:
        """A dashed stay, from when it starts to fill, is full, starts to empty, and is empty."""
        heights = foot, -HALF, -HALF, foot
        corners = [(time, self.y[row] + dy) for time, dy in zip(times, heights, strict=True)]
        self.outlines.append([*corners, corners[0]])
        for n, label in enumerate(self.labels):
            if abs(label.y - self.y[row]) >= HALF:
                continue
            if label.side < 0 and times[0] < label.x < times[3]:  # A stay's label gives way.
                room = label.room[0] - (label.x - times[0]), inf
                self.labels[n] = label._replace(x=times[0], room=room)
            elif label.room[1] < inf:  # A bar's label, which ends in its product, hides the dashes.
                self.labels[n] = label._replace(backing=to_hex(self.palette[label.texts[-1]]))

    def makespan(self, note: str = "") -> None:
        s = self.s
        ink = RED if s.broken else INK
        self.lines.append(([(s.makespan, -0.6), (s.makespan, self.rows.height)], ink, 1.2))
        brief = f"{num(s.makespan)}, cannot be run" if s.broken else num(s.makespan)
        texts = s.summary + note, brief
        self.labels.insert(0, Label(texts, s.makespan, -0.92, colour=ink, bold=True))

    def bars(self, activities: Sequence[Interval], until: float) -> None:
        places: dict[str, list[list[Interval]]] = defaultdict(list)
        for (place, _), group in groupby(activities, lambda a: (a.equipment, a.position)):
            places[place].append(list(group))
        for place, stays in places.items():
            if place in self.s.common.names:  # Batches do not keep their order there.
                stays.sort(key=_span)
                self._gaps(stays)
            lanes = list(_lanes(stays))  # Batches that share a place at once are drawn stacked.
            tall = 1.6 if place in self.s.plant.limits else 2  # A tank leaves room for its bracket.
            height = tall * HALF / (max(lanes) + 1)
            for n, (steps, lane) in enumerate(zip(stays, lanes, strict=True)):
                top = self.y[place] - HALF + lane * height
                self._stay(steps, top, top + height)
                if place in self.s.plant.limits:
                    before = stays[n - 1][-1].end if n else 0
                    after = _span(stays[n + 1])[0] if n + 1 < len(stays) else until
                    self._limit(steps, top, height, (before, after), until)

    def _stay(self, steps: list[Interval], top: float, bottom: float) -> None:
        hue = self.palette[steps[0].product]
        for _, product, activity, start, end, batch, _ in steps:
            if end <= start:
                continue
            white, hatch = LOOKS[activity]
            base = SET_UP if activity == "set-up" else hue
            edge = tint(base, 0 if activity == "storage" else -0.4)
            shape = outline(activity, start, end, top, bottom)
            self.shapes[hatch].append((shape, tint(base, white), edge))
            if activity == "processing":
                room, ink = (end - start, bottom - top), ink_on(hue)
                texts = tuple(dict.fromkeys([batch, product]))
                self.labels.append(Label(texts, (start + end) / 2, (top + bottom) / 2, room, ink))

    def _gaps(self, stays: list[list[Interval]]) -> None:
        """Say, on each stay in a common tank, which two units it stands between."""
        s, units = self.s, self.s.plant.units
        for steps in stays:
            (start, end), tank, j = _span(steps), steps[0].equipment, steps[0].position - 1
            i = next(i for i, name in enumerate(s.via[j]) if (name, s.leave[j][i]) == (tank, start))
            gap, x, y = f"{units[i]}→{units[i + 1]}", (start + end) / 2, self.y[tank]
            below = Label((gap, f"{units[i]}→"), x, y + HALF + 0.17, scale=0.75)
            above = below._replace(y=y - HALF - 0.19, otherwise=below)
            texts, room = (f"{s.batches[j]} {gap}", gap), (end - start, inf)
            inside = Label(texts, x, y, room, INK, 0.85, backing=BAND, otherwise=above)
            if end > start:
                self.labels.append(inside)

    def _limit(
        self, steps: list[Interval], top: float, height: float, free: Point, until: float
    ) -> None:
        """A bracket under the stay runs to its limit, and beside it stands "stay/limit".

        `free` is the stretch of the row that no other stay takes.
        """
        (start, end), first, (before, after) = _span(steps), steps[0], free
        limit = self.s.plant.limits[first.equipment].get(first.product, inf)
        reached = end >= start + limit or same(end, start + limit)
        if limit < inf:
            y, hook, gap = top + 1.18 * height, top + 0.8 * height, until / 100
            stop = start + limit
            if reached:
                self.lines.append(([(start, y), (stop, y), (stop, top)], INK, 2.4))
            elif stop <= after - gap:
                self.lines.append(([(start, hook), (start, y), (stop, y), (stop, hook)], INK, 0.8))
            else:  # It would run into the next stay's bracket. Break it off with three dots.
                stop = max(after - 2.5 * gap, start + gap)
                self.lines.append(([(start, hook), (start, y), (stop, y)], INK, 0.8))
                for dot in (stop + k * 0.55 * gap for k in (1, 2, 3)):
                    self.lines.append(([(dot - 0.25 * gap, y), (dot, y)], INK, 1.4))
        elif end == start:
            return
        used = f"{num(round(end - start, 2))}/{num(round(limit, 2))}"
        texts, x, y = (f"{first.batch} {used}", used), (start + end) / 2, top + 0.22 * height
        inside = Label(texts, x, y, (end - start, inf), INK, 0.85, reached, backing=BAND)
        right = inside._replace(x=end, room=(after - end, inf), side=1, otherwise=inside)
        left = right._replace(x=start, room=(start - before, inf), side=-1, otherwise=right)
        self.labels.append(left)

    def completion(self, cells: Iterable[tuple[int, int]], bold: bool = False) -> None:
        """Tick and number C(i, j) for each (i, j), counted from 1."""
        for i, j in cells:
            x, y = self.s.leave[j - 1][i - 1], self.y[self.s.plant.units[i - 1]]
            self.lines.append(([(x, y - HALF), (x, y + HALF)], INK, 3 if bold else 1.4))
            texts = (num(round(x, 2)),)
            label = Label(texts, x, y - HALF - 0.18, scale=0.85, bold=bold, backing=PAPER)
            self.labels.insert(1 if bold else len(self.labels), label)

    def chain(self, links: Iterable[Any]) -> None:
        """Trace each winning term along the foot of the bars, from cause to effect."""
        s, units, paths = self.s, self.s.plant.units, []
        for link in links:
            path = link.winner.path
            if not path:  # The paper's terms jump straight from one C to the next.
                i, j = link.winner.sum.source or (link.i, 0)
                start, here = s.leave[j - 1][i - 1] if j else 0, units[link.i - 1]
                path = (units[i - 1], start), (here, start), (here, link.time)
            if (link.i, link.j) == (len(units), len(s.order)):
                path = (*path, (units[-1], s.makespan))
            paths.append([(float(time), self.y[place] + HALF + 0.06) for place, time in path])
        for ink, thickness in (PAPER, 3.6), (RED, 2.4):
            self.lines += [(points, ink, thickness) for points in paths]
        self.causes += reversed(paths)

    def violations(self) -> None:
        for found in self.s.broken:
            if (y := self.y.get(found.equipment)) is not None:
                box = outline("", found.start, found.end, y - HALF - 0.1, y + HALF + 0.1)
                self.lines.append(([*box, *box[:2]], RED, 2.6))
                self.alarms.append(box)
                cross = Label(("✖",), found.end, y - HALF, colour=RED, scale=1.2, side=1)
                self.labels.insert(1, cross)

    def ghost(self, pinned: Schedule) -> None:
        """A second schedule, as a thin strip above each row."""
        for (place, _), group in groupby(pinned.activities, lambda a: (a.equipment, a.position)):
            steps = list(group)
            if place in self.y and steps[0].product in self.palette:
                hue, y = self.palette[steps[0].product], self.y[place] - HALF
                strip = outline("", *_span(steps), y - 0.19, y - 0.02)
                self.shapes[None].append((strip, hue, (1, 1, 1)))
        x = pinned.makespan
        dashes = [y / 4 for y in range(-2, round(4 * self.rows.height), 2)]
        self.lines += [([(x, y), (x, y + 0.28)], INK, 1.2) for y in dashes]


def _span(steps: list[Interval]) -> tuple[float, float]:
    """From the start of filling to the end of emptying."""
    filling = steps[1] if steps[0].activity == "set-up" else steps[0]
    return filling.start, steps[-1].end


def _lanes(stays: list[list[Interval]]) -> Iterator[int]:
    """Give each stay the first lane that is free when it starts."""
    ends: dict[int, float] = {}
    for start, end in map(_span, stays):
        free = [lane for lane, last in ends.items() if last < start or same(last, start)]
        lane = min(free, default=len(ends))
        ends[lane] = end
        yield lane
