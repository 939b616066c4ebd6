"""The Gantt chart: its rows, time axis and legends. `marks.py` draws what goes inside."""

import math
from collections.abc import Collection, Mapping
from itertools import product
from typing import Any

from matplotlib.axes import Axes
from matplotlib.legend_handler import HandlerPatch
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from ..plant import Plant
from ..result import Schedule, store
from ..support.inputs import PlantError, expect
from ..support.text import count, listed
from .labels import width
from .marks import LOOKS, SET_UP, Marks, outline
from .style import BAND, GREY, INK, RED, Lettering, QuietAxes, colour, new_chart, tint

MOST_BATCHES, MOST_ROWS = 500, 120  # More than this cannot be read, and is slow to draw.


def gantt(
    s: Schedule,
    ax: Axes | None = None,
    *,
    completion: bool = False,
    chain: bool = False,
    violations: bool = True,
    pinned: Schedule | None = None,
    until: float = 0,
    title: str = "",
    legend: bool = True,
    type_size: float | None = None,
) -> Axes:
    """Draw a schedule, and return the Axes.

    completion: mark each C. chain: trace what decides the makespan. violations: box each broken
    rule. pinned: a second schedule, as thin strips. until: run the time axis at least this far.
    """
    expect(s, Schedule, "gantt")
    check_size(s.plant, len(s.order), s.common.names)
    if ax is None:
        ax = new_chart(describe(s), *size(s)).add_subplot(axes_class=QuietAxes)
    letters = lettering(s.plant, title, type_size)
    until = max(until, s.makespan, pinned.makespan if pinned else 0)
    frame(ax, s.plant, until, letters, title, s.common.names)
    if legend:
        wanted = keys(s, chain, violations, pinned)
        legends(ax, s.plant, letters, wanted, {*s.order, *(pinned.order if pinned else ())})
    marks(s, letters, until, completion, chain, violations, pinned).add_to(ax)
    return ax


def compare(schedules: Mapping[str, Schedule], **options: Any) -> Axes:
    """Draw titled schedules one above another on one time axis. Options are those of `gantt`."""
    each = list(schedules.values()) if isinstance(schedules, Mapping) else []
    if not each or not all(isinstance(s, Schedule) for s in each):
        raise PlantError('compare takes a dict of schedules, such as {"before": s1, "after": s2}.')
    heights = [len(rows(s.plant, s.common.names)) + 1 for s in each]
    alt = " ".join(f"{title}: {describe(s)}" for title, s in schedules.items())
    pitch = 0.4 if options.get("completion") else max(0.24, min(0.36, 4.3 / sum(heights)))
    chart = new_chart(alt, 9.6, 0.9 + pitch * sum(heights))
    grid = chart.add_gridspec(len(heights), height_ratios=heights)
    options = {"until": max(s.makespan for s in each), **options, "legend": False}
    for n, (title, s) in enumerate(schedules.items()):
        ax = chart.add_subplot(grid[n], axes_class=QuietAxes)
        gantt(s, ax, title=str(title), **options)
        if n + 1 < len(heights):
            ax.tick_params(labelbottom=False)
            ax.set_xlabel("")
    drawn = options.get("chain", False), options.get("violations", True), options.get("pinned")
    wanted = {key for one in each for key in keys(one, *drawn)}
    made = {product for one in each for product in one.order}
    legends(ax, s.plant, lettering(s.plant, size=options.get("type_size")), wanted, made)
    return ax


def check_size(plant: Plant, batches: int, common: Collection[str] = ()) -> None:
    height = len(rows(plant, common))
    if batches > MOST_BATCHES or height > MOST_ROWS:
        raise PlantError(
            f"A chart shows at most {MOST_BATCHES} batches and {MOST_ROWS} rows, and this one has "
            f"{batches} and {height}. Draw fewer, or read the table `completion`."
        )


def describe(s: Schedule) -> str:
    """The chart's alt text."""
    on = count(len(s.plant.units), "unit")
    if s.plant.tanks:
        on += f" and {count(len(s.plant.tanks), 'tank')}"
    if s.common.names:
        on += f" and {count(len(s.common.names), 'common tank')}, by {s.common.priority} priority"
    return f"Gantt chart of {listed(s.order)} on {on}: {s.summary}."


def size(s: Schedule) -> tuple[float, float]:
    """A figure's width and height, in inches."""
    n = len(rows(s.plant, s.common.names)) + 1  # with a row for the makespan's label
    pitch = max(0.33, min(0.5, 3.5 / n))
    return min(9.2 + 0.25 * max(0, len(s.order) - 8), 16), 0.85 + n * pitch


def lettering(plant: Plant, title: str = "", size: float | None = None) -> Lettering:
    return Lettering([*plant.units, *plant.products, *plant.limits, title], size)


def short(name: str, most: int = 24) -> str:
    """Cut a name that would crowd out the chart."""
    return name if len(name) <= most else f"{name[: most - 7]}…{name[-6:]}"


def rows(plant: Plant, common: Collection[str] = ()) -> dict[str, str]:
    """Each unit and tank in flow order, and then any common tanks, with its label."""
    result = {}
    for i, unit in enumerate(plant.units):
        result[unit] = f"{short(unit)} · {plant.policy[i]}"
        result.update({tank: f"{short(tank)} · tank" for tank in plant.banks[i]})
        if name := store(plant, i):
            result[name] = "store"
    return result | {tank: f"{tank} · common" for tank in common}


def keys(
    s: Schedule, chain: bool = False, violations: bool = True, pinned: Schedule | None = None
) -> set[str]:
    """The legend entries that a schedule needs, with the options of `gantt`."""
    extra = {
        "limit": any(v < math.inf for tank in s.plant.limits.values() for v in tank.values()),
        "chain": chain,
        "pinned": pinned,
        "broken rule": violations and s.broken,
    }
    found = {a.activity for a in s.activities if a.end > a.start}
    return found | {key for key, on in extra.items() if on}


def marks(
    s: Schedule,
    letters: Lettering,
    until: float,
    completion: bool = False,
    chain: bool = False,
    violations: bool = True,
    pinned: Schedule | None = None,
) -> Marks:
    """Everything inside the axes, for the options of `gantt`."""
    m, n = len(s.plant.units), len(s.order)
    result = Marks(s, rows(s.plant, s.common.names), letters)
    result.bars(s.activities, until * 1.02)
    result.makespan(f" (pinned: {pinned.summary.removeprefix('makespan ')})" if pinned else "")
    if pinned:
        result.ghost(pinned)
    if completion:
        result.completion(product(range(1, m + 1), range(1, n + 1)))
    if chain:
        result.chain(s.explain(m, n).chain)
    if violations:
        result.violations()
    return result


def frame(
    ax: Axes,
    plant: Plant,
    until: float,
    letters: Lettering,
    title: str = "",
    common: Collection[str] = (),
) -> None:
    """Rows and the time axis: all that stays still while a slider moves."""
    labels = rows(plant, common)
    ax.set(xlim=(0, (until or 1) * 1.02), ylim=(len(labels) - 0.45, -1.2), axisbelow=True)
    ax.set_yticks(range(len(labels)), [letters(v) for v in labels.values()], **letters.props())
    for y, (name, text) in enumerate(zip(labels, ax.get_yticklabels(), strict=True)):
        if name not in plant.units:
            text.set_color(GREY)
            ax.axhspan(y - 0.5, y + 0.5, color=BAND, linewidth=0, zorder=0)
    ax.xaxis.set_major_locator(MaxNLocator(12, steps=[1, 2, 5, 10], integer=until >= 6))
    ax.tick_params("x", labelsize=letters.size)
    ax.tick_params("y", length=0)
    ax.grid(axis="x", color="#dddddd", linewidth=0.6)
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_xlabel("time", ha="right", va="top", **letters.props())
    ax.xaxis.set_label_coords(0, 0, _nudged(ax, -0.9 * letters.size, -7))
    if title:  # beside the rows, where it costs no height
        ax.set_ylabel(letters(title), weight="bold", **letters.props())


def legends(
    ax: Axes, plant: Plant, letters: Lettering, wanted: Collection[str], products: Collection[str]
) -> None:
    """Products at the side, and the wanted keys underneath."""
    # Beyond 35 the colours repeat, and only labels tell products apart.
    names = [name for name in plant.products if name in products][:35]
    hues = [colour(plant.position[name]) for name in names]
    inches = ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi
    per_column = max(4, int(inches[1] * 72 / (letters.size * 1.35)))
    side = letters.legend(
        ax,
        [Patch(facecolor=hue, edgecolor=tint(hue, -0.4)) for hue in hues],
        map(short, names),
        loc="lower left",
        bbox_to_anchor=(1, 0),
        ncols=math.ceil(len(names) / per_column),
        handlelength=1,
        labelspacing=0.3,
    )
    ax.add_artist(side).set_clip_on(False)

    entries = {label: handle for key, label, handle in _entries() if key in wanted}
    room = inches[0] * 72 * 1.12
    needs = sum(width(k, letters.family, letters.size * 0.92) + 2.7 * letters.size for k in entries)
    if entries:
        letters.legend(
            ax,
            list(entries.values()),
            entries,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=_nudged(ax, 0, -1.1 * letters.size - 5),
            ncols=math.ceil(len(entries) / math.ceil(needs / room)),
            handlelength=1.5,
            handleheight=1.1,
            labelspacing=0.15,
            handler_map={Patch: HandlerPatch(patch_func=_key_shape)},
        )


def _nudged(ax: Axes, x: float, y: float) -> Any:
    return offset_copy(ax.transAxes, ax.get_figure(root=True), x, y, units="points")


def _entries() -> list[tuple[str, str, Any]]:
    def patch(activity: str) -> Patch:
        white, hatch = LOOKS[activity]
        face = tint(SET_UP, white)
        return Patch(facecolor=face, edgecolor=INK, hatch=hatch, linewidth=0.5, label=activity)

    def line(ink: Any, thickness: float, style: Any = "-") -> Line2D:
        return Line2D([], [], color=ink, linewidth=thickness, linestyle=style)

    names = {"transfer in": "filling", "transfer out": "emptying"}
    order = ["transfer in", "processing", "holding", "storage", "transfer out", "set-up"]
    return [
        *((activity, names.get(activity, activity), patch(activity)) for activity in order),
        ("limit", "stay/limit", line(INK, 0.8)),
        ("limit", "limit reached", line(INK, 2.4)),
        ("chain", "chain of causes", line(RED, 2.4)),
        ("pinned", "pinned", line(SET_UP, 3.5)),
        ("broken rule", "broken rule", Patch(facecolor="none", edgecolor=RED, linewidth=2)),
    ]


def _key_shape(orig_handle: Patch, width: float, height: float, **_: Any) -> Polygon:
    return Polygon(outline(str(orig_handle.get_label()), 0, width, height - 2, -2))
