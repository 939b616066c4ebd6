"""The legends of a Gantt chart: products at the side, and the keys underneath."""

import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend_handler import HandlerPatch
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon

from ..plant import Plant
from ..result import Schedule
from .frame import nudged
from .labels import width
from .marks import DASHES, LOOKS, SET_UP, outline
from .rows import short
from .style import INK, RED, Lettering, colour, tint


def keys(
    s: Schedule, chain: bool = False, violations: bool = True, pinned: Schedule | None = None
) -> set[str]:
    """The legend entries that a schedule needs, with the options of `gantt`."""
    found = {step.activity for step in s.activities if step.end > step.start}
    if any(limit < math.inf for tank in s.plant.limits.values() for limit in tank.values()):
        found.add("limit")
    if chain:
        found.add("chain")
    if pinned:
        found.add("pinned")
    if violations and s.broken:
        found.add("broken rule")
    return found


def legends(
    ax: Axes,
    plant: Plant,
    letters: Lettering,
    wanted: Collection[str],
    products: Collection[str],
    palette: Mapping[str, int] | None = None,
) -> None:
    """Draw both legends. `palette` numbers the products' colours, if the plant's do not serve."""
    _products(ax, letters, palette or plant.position, products)
    entries = {label: handle for key, label, handle in _entries() if key in wanted}
    if not entries:
        return
    below = nudged(ax, 0, -1.1 * letters.size - 5)
    letters = Lettering(size=min(letters.size, 12.5))  # Larger keys would crowd out the chart.
    letters.legend(
        ax,
        list(entries.values()),
        entries,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
        ncols=_columns(list(entries), letters, room=1.12 * 72 * ax.bbox.width / ax.figure.dpi),
        handlelength=1.5,
        handleheight=1.1,
        labelspacing=0.15,
        handler_map={Patch: HandlerPatch(patch_func=_key_shape)},
    )


def _columns(labels: list[str], letters: Lettering, room: float) -> int:
    """As many columns as fit in so many points."""
    widths = [width(k, letters.family, 0.92 * letters.size) + 2.7 * letters.size for k in labels]
    for lines in range(1, len(labels)):
        columns = math.ceil(len(labels) / lines)
        if sum(max(column) for column in np.array_split(widths, columns)) <= room:
            return columns
    return 1


def _products(
    ax: Axes, letters: Lettering, palette: Mapping[str, int], products: Collection[str]
) -> None:
    # Beyond 35 the colours repeat, and only labels tell products apart.
    names = [name for name in palette if name in products][:35]
    hues = [colour(palette[name]) for name in names]
    per_column = max(4, int(ax.bbox.height / ax.figure.dpi * 72 / (letters.size * 1.35)))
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


def _entries() -> list[tuple[str, str, Any]]:
    """Each key, its label and its sample."""

    def patch(activity: str) -> Patch:
        white, hatch = LOOKS[activity]
        face = tint(SET_UP, white)
        return Patch(facecolor=face, edgecolor=INK, hatch=hatch, linewidth=0.5, label=activity)

    def line(ink: Any, thickness: float, **looks: Any) -> Line2D:
        return Line2D([], [], color=ink, linewidth=thickness, **looks)

    return [
        ("transfer in", "filling", patch("transfer in")),
        ("processing", "processing", patch("processing")),
        ("holding", "holding", patch("holding")),
        ("storage", "storage", patch("storage")),
        ("transfer out", "emptying", patch("transfer out")),
        ("set-up", "set-up", patch("set-up")),
        ("limit", "stay/limit", line(INK, 0.8)),
        ("limit", "limit reached", line(INK, 2.4)),
        ("ghost", "d* alone", Patch(facecolor="none", edgecolor=INK, linestyle=DASHES)),
        ("chain", "chain of causes", line(RED, 2.4, marker=">")),
        ("pinned", "pinned", line(SET_UP, 3.5)),
        ("broken rule", "broken rule", Patch(facecolor="none", edgecolor=RED, linewidth=2)),
    ]


def _key_shape(orig_handle: Patch, width: float, height: float, **_: Any) -> Polygon:
    return Polygon(outline(str(orig_handle.get_label()), 0, width, height - 2, -2))
