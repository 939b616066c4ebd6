"""The flowsheet: a plant's units in a row, with the tanks between them."""

import math
import textwrap
from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch, Rectangle

from ..display.words import listed, num
from ..inputs.errors import expect
from ..plant import CommonTanks, Plant
from ..result import Schedule
from .backgrounds import Inks
from .frame import check_size, lettering
from .labels import Label, Labels
from .palettes import Palette, hues
from .rows import short, stages
from .style import GREY, INK, RGB, axes, ink_on

LOWER = 1.05  # how far common tanks stand below the line


def flowsheet(
    plant: Plant | Schedule,
    ax: Axes | None = None,
    palette: Palette = None,
    type_size: float | None = None,
) -> Axes:
    """Draw the units in a row, with each bank's tanks, their products and their limits.

    Args:
        plant: The plant. Give a schedule of it to see its common tanks too.
        ax: The Axes to draw on. The default is a new figure.
        palette, type_size: As in `gantt`.

    Returns:
        The matplotlib Axes.
    """
    common = CommonTanks()
    if isinstance(plant, Schedule):
        common, plant = plant.common, plant.plant
    expect(plant, Plant, "flowsheet")
    check_size(plant, 0, common.names)
    line, colours = stages(plant), hues(plant.products, palette)
    n, high = len(line), max(map(len, line))
    route = " → ".join(" or ".join(stage) for stage in line)
    policies = listed(f"{u} is {how}" for u, how in zip(plant.units, plant.policy, strict=True))
    alt, wide, below = f"Flowsheet: {route}. {policies}.", max(n, len(common.names)), 0.0
    if common.names:
        alt += f" Common tanks for {listed(common.after)}: {listed(common.names)}."
        below = LOWER
    letters = lettering(plant, size=type_size)
    inches = min(0.145 * letters.size, 9.2 / (wide + 0.6))
    size = max(inches, 0.75) * (wide + 0.6), 0.1 + (high + below) * 1.05
    ax = ax or axes(alt, size=size)
    ax.set(xlim=(-0.8, wide - 0.2), ylim=(high / 2 + below, -high / 2))
    ax.set_axis_off()

    labels: list[Label] = []
    ends = [(-0.78, 0.0)]
    for x, stage in enumerate(line):
        ys = [k - (len(stage) - 1) / 2 for k in range(len(stage))]
        for name, y in zip(stage, ys, strict=True):
            labels += _vessel(ax, plant, name, x, y, colours)
            for end in ends:
                _pipe(ax, end, (x - 0.38, y))
        ends = [(x + 0.38, y) for y in ys]
    _pipe(ax, ends[0], (n - 0.22, 0))
    if common.names:
        labels += _common_tanks(ax, plant, common, wide)
    ax.add_artist(Labels(labels, letters))
    return ax


def _common_tanks(ax: Axes, plant: Plant, common: CommonTanks, wide: int) -> list[Label]:
    """Draw them in a row below the line, on one pipe that branches from each gap they serve."""
    gaps = [plant.units.index(unit) + 0.5 for unit in common.after]
    places = [k + (wide - len(common.names)) / 2 for k in range(len(common.names))]
    grey, header, labels = Inks(ax)(GREY), 0.5, []
    ax.hlines(header, min(gaps + places), max(gaps + places), grey, lw=1)
    ax.vlines(gaps, 0, header, grey, lw=1)
    ax.vlines(places, header, LOWER - 0.32, grey, lw=1)
    for name, x in zip(common.names, places, strict=True):
        _tank(ax, x, LOWER, 0.64)
        labels.append(Label((name,), x, LOWER - 0.12, (0.74, 0.3), "black", bold=True))
        labels.append(Label(("common",), x, LOWER + 0.15, (0.74, 0.3), "black", 0.9))
    return labels


def _tank(ax: Axes, x: float, y: float, high: float) -> None:
    corner, style = (x - 0.38, y - high / 2), "round,pad=0,rounding_size=0.17"
    ax.add_patch(FancyBboxPatch(corner, 0.76, high, style, fc="#f7f7f7", ec=GREY))


def _pipe(ax: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    arrow = {"arrowstyle": "-|>", "color": Inks(ax)(GREY), "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=arrow)


def _vessel(
    ax: Axes, plant: Plant, name: str, x: float, y: float, palette: Mapping[str, RGB]
) -> list[Label]:
    def say(text: str, dy: float, scale: float = 1, bold: bool = False) -> Label:
        texts = [text, short(text, 14)]
        first_words = textwrap.shorten(text, 10, placeholder="…")
        if first_words != "…":
            texts.append(first_words)
        return Label(tuple(texts), x, y + dy, (0.74, 0.3), "black", scale, bold)

    if name in plant.units:
        how = plant.policy[plant.units.index(name)]
        face, edge = ("#e3e3e3", 2.6) if how == "ZW" else ("white", 1.2)
        ink = Inks(ax)(INK)
        ax.add_patch(Rectangle((x - 0.38, y - 0.32), 0.76, 0.64, fc=face, ec=ink, lw=edge))
        return [say(name, -0.12, 1.15, bold=True), say(how, 0.15)]
    _tank(ax, x, y, 0.88)
    if name not in plant.limits:
        return [say("store", -0.12, bold=True), say("always free", 0.15, 0.9)]
    limits = plant.limits[name]
    low, high = min(limits.values(), default=math.inf), max(limits.values(), default=math.inf)
    limit = f"α = {num(low)}" if low == high else f"α {num(low)}–{num(high)}"
    labels = [say(name, -0.27, bold=True), say("no limit" if low == math.inf else limit, 0.27, 0.9)]
    step = min(0.32, 0.7 / max(1, len(limits)))
    for k, product in enumerate(limits):
        at, hue = x + step * (k - (len(limits) - 1) / 2), palette[product]
        ax.add_patch(Rectangle((at - step / 2, y - 0.11), step, 0.22, fc=hue, ec="white"))
        chip = Label((product,), at, y, (step, 0.22), ink_on(hue), 0.85)
        smaller = chip._replace(scale=0.5, otherwise=chip._replace(texts=_starts(product, plant)))
        labels.append(chip._replace(otherwise=smaller))
    return labels


def _starts(product: str, plant: Plant) -> tuple[str, ...]:
    """A name's first few letters, for a narrow chip, as long as no other product starts so."""
    starts = [product[:n] for n in (3, 2, 1)]
    return tuple(s for s in starts if sum(other.startswith(s) for other in plant.products) == 1)
