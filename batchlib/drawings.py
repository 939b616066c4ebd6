"""Pictures of a plant: its flowsheet, and what its tank limits cost."""

import math
import textwrap
from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch

from .chart import check_size, lettering, short
from .inputs import PlantError, same
from .labels import Label, Labels
from .limits import banks, free_limit, limit_steps
from .plant import Plant
from .result import store
from .style import GREY, INK, RED, axes, colour, ink_on
from .sweeps import schedule
from .text import listed, num


def flowsheet(plant: Plant, ax: Axes | None = None) -> Axes:
    """Draw the units in a row, with each bank's tanks, their products and their limits."""
    check_size(plant, 0)
    stages: list[tuple[str, ...]] = []
    for i, unit in enumerate(plant.units):
        stages.append((unit,))
        if bank := plant.banks[i] or tuple(filter(None, [store(plant, i)])):
            stages.append(bank)
    n, high = len(stages), max(map(len, stages))
    route = " → ".join(" or ".join(stage) for stage in stages)
    policies = listed(f"{u} is {how}" for u, how in zip(plant.units, plant.policy, strict=True))
    inches = min(1.45, 9.2 / (n + 0.6))
    size = max(inches, 0.75) * (n + 0.6), 0.1 + high * 1.05
    ax = ax or axes(f"Flowsheet: {route}. {policies}.", size=size)
    ax.set(xlim=(-0.8, n - 0.2), ylim=(high / 2, -high / 2))
    ax.set_axis_off()

    labels: list[Label] = []
    ends = [(-0.78, 0.0)]
    for x, stage in enumerate(stages):
        ys = [k - (len(stage) - 1) / 2 for k in range(len(stage))]
        for name, y in zip(stage, ys, strict=True):
            labels += _vessel(ax, plant, name, x, y)
            for end in ends:
                _pipe(ax, end, (x - 0.38, y))
        ends = [(x + 0.38, y) for y in ys]
    _pipe(ax, ends[0], (n - 0.22, 0))
    ax.add_artist(Labels(labels, lettering(plant)))
    return ax


def _pipe(ax: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    arrow = {"arrowstyle": "-|>", "color": GREY, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=arrow)


def _vessel(ax: Axes, plant: Plant, name: str, x: float, y: float) -> list[Label]:
    def say(text: str, dy: float, scale: float = 1, bold: bool = False) -> Label:
        texts = text, short(text, 14), textwrap.shorten(text, 10, placeholder="…")
        return Label(texts[: 2 + (len(texts[2]) > 1)], x, y + dy, (0.74, 0.3), INK, scale, bold)

    if name in plant.units:
        how = plant.policy[plant.units.index(name)]
        face, edge = ("#e3e3e3", 2.6) if how == "ZW" else ("white", 1.2)
        box = FancyBboxPatch((x - 0.38, y - 0.32), 0.76, 0.64, "square,pad=0", fc=face, lw=edge)
        ax.add_patch(box)
        return [say(name, -0.12, 1.15, bold=True), say(how, 0.15)]
    style = "round,pad=0,rounding_size=0.17"
    ax.add_patch(FancyBboxPatch((x - 0.38, y - 0.44), 0.76, 0.88, style, fc="#f7f7f7", ec=GREY))
    if name not in plant.limits:
        return [say("store", -0.12, bold=True), say("always free", 0.15, 0.9)]
    limits = plant.limits[name]
    low, high = min(limits.values(), default=math.inf), max(limits.values(), default=math.inf)
    limit = f"α = {num(low)}" if low == high else f"α {num(low)}–{num(high)}"
    labels = [say(name, -0.27, bold=True), say("no limit" if low == math.inf else limit, 0.27, 0.9)]
    step = min(0.32, 0.7 / max(1, len(limits)))
    for k, product in enumerate(limits):
        at, hue = x + step * (k - (len(limits) - 1) / 2), colour(plant.position[product])
        ax.add_patch(
            FancyBboxPatch(
                (at - step / 2, y - 0.11), step, 0.22, "square,pad=0", fc=hue, ec="white"
            )
        )
        labels.append(Label((product,), at, y, (step, 0.22), ink_on(hue), 0.85))
    return labels


def limit_curve(plant: Plant, after: str | None = None, order: Iterable[str] | None = None) -> Axes:
    """Plot the makespan against one limit, on every tank or on those after one unit."""
    order = plant.sequence(order)
    limits = limit_steps(plant, after, order)
    free = free_limit(plant, after, order)
    limits = sorted({*limits, free})
    spans = [schedule(plant.with_limit(limit, after), order).makespan for limit in limits]
    best = spans[limits.index(free)]
    alt = (
        f"Makespan against tank limit: {num(spans[0])} at a limit of {num(limits[0])}, "
        f"and {num(best)} from a limit of {num(free)}."
    )
    ax = axes(
        alt, f"limit α on the tanks after {after}" if after else "limit α on every tank", "makespan"
    )
    ax.plot(limits, spans, marker="o", markersize=4)
    ax.plot(free, best, marker="D", color=RED, markersize=8)
    low, high = min(spans), max(*spans, min(spans) + 3)
    ax.set_ylim(low - 0.12 * (high - low), high + 0.08 * (high - low))
    ax.locator_params(integer=True)
    flat = free == limits[0]
    words = "can run,\nand it costs nothing" if flat else "costs nothing"
    ax.annotate(
        f"α = {num(free)} is the smallest\nlimit that {words}",
        (free, best),
        (0.06, 0.6) if flat else (0.98, 0.92),
        textcoords="axes fraction",
        ha="left" if flat else "right",
        va="top",
        arrowprops={"arrowstyle": "->", "color": RED, "shrinkB": 7},
        **lettering(plant).props(),
    )
    return ax


def limit_map(plant: Plant, order: Iterable[str] | None = None) -> Axes:
    """Map the makespan over the limits of a plant's two banks."""
    if len(banks(plant)) != 2:
        raise PlantError("limit_map needs a plant with two banks of tanks. Try limit_curve.")
    order, (first, second) = plant.sequence(order), banks(plant)
    xs, ys = (limit_steps(plant, unit, order, most=30) for unit in (first, second))
    columns = [plant.with_limit(x, first) for x in xs]
    spans = np.array(
        [[schedule(c.with_limit(y, second), order).makespan for c in columns] for y in ys]
    )
    # Crop to one line past the last that changes anything.
    high, wide = (3 + max(np.diff(spans, axis=k).nonzero()[k], default=0) for k in (0, 1))
    xs, ys, spans = xs[:wide], ys[:high], spans[:high, :wide]
    alt = (
        f"Map of the makespan over two tank limits: {num(spans[0, 0])} when both are shortest "
        f"and {num(spans[-1, -1])} when both are longest."
    )
    ax = axes(alt, f"limit α₁, after {first}", f"limit α₂, after {second}", size=(9, 4.8))
    ax.imshow(
        spans, origin="lower", aspect="auto", cmap="Blues", vmax=2 * spans.max() - spans.min() + 1
    )
    ax.set_xticks(range(len(xs)), map(num, xs))
    ax.set_yticks(range(len(ys)), map(num, ys))
    letters, labels = lettering(plant), []
    for (y, x), span in np.ndenumerate(spans):
        free = same(span, spans.min())
        corner = free and sum(same(v, span) for v in spans[: y + 1, : x + 1].flat) == 1
        labels.append(Label((num(span),), x, y, (1, 1), RED if corner else INK, 0.9, corner))
        if corner:
            ax.add_patch(
                FancyBboxPatch((x - 0.5, y - 0.5), 1, 1, "square,pad=0", fc="none", ec=RED, lw=2)
            )
    ax.add_artist(Labels(labels, letters))
    ax.set_title("Makespan. Boxed: the smallest limits that cost nothing", **letters.props())
    return ax
