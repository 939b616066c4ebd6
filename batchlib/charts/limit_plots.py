"""What a plant's tank limits cost: the makespan against one limit, or against two."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ..display.words import num
from ..inputs.errors import PlantError, expect
from ..inputs.typed_orders import Order
from ..numeric.tolerance import same
from ..plant import Plant
from ..search.limits import free_limit, limit_steps, units_before_tanks
from ..sweeps import schedule
from .backgrounds import Inks
from .frame import lettering
from .labels import Label, Labels
from .style import RED, axes


def limit_curve(plant: Plant, after: str | None = None, order: Order = None) -> Axes:
    """Plot the makespan against one limit, on every tank or on those after one unit.

    Args:
        plant: The plant.
        after: A unit, to vary only the tanks after it.
        order: The batches, as in `schedule`. The default is one of each product.

    Returns:
        The matplotlib Axes.
    """
    expect(plant, Plant, "limit_curve")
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
    tanks = "every tank" if after is None else f"the tanks after {after}"
    ax = axes(alt, f"limit α on {tanks}", "makespan")
    ax.plot(limits, spans, marker="o", markersize=4)
    ax.plot(free, best, marker="D", color=Inks(ax)(RED), markersize=8)
    low, high = min(spans), max(*spans, min(spans) + 3)
    ax.set_ylim(low - 0.12 * (high - low), high + 0.08 * (high - low))
    ax.locator_params(integer=True)
    flat = free == limits[0]
    ax.annotate(
        f"A limit longer than\nα = {num(free)} gains nothing",
        (free, best),
        (0.06, 0.6) if flat else (0.98, 0.92),
        textcoords="axes fraction",
        ha="left" if flat else "right",
        va="top",
        arrowprops={"arrowstyle": "->", "color": Inks(ax)(RED), "shrinkB": 7},
        **lettering(plant).props(),
    )
    return ax


def limit_map(plant: Plant, order: Order = None) -> Axes:
    """Map the makespan over the limits of a plant's two banks.

    Args:
        plant: A plant with two banks of tanks.
        order: The batches, as in `schedule`. The default is one of each product.

    Returns:
        The matplotlib Axes.
    """
    expect(plant, Plant, "limit_map")
    if len(units_before_tanks(plant)) != 2:
        raise PlantError("limit_map needs a plant with two banks of tanks. Try limit_curve.")
    order, (first, second) = plant.sequence(order), units_before_tanks(plant)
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
    ax = axes(alt, f"limit after {first}", f"limit after {second}", size=(9, 4.8))
    darkest = 2 * spans.max() - spans.min() + 1  # No box gets so dark, so black type stays clear.
    ax.imshow(spans, origin="lower", aspect="auto", cmap="Blues", vmax=darkest)
    ax.set_xticks(range(len(xs)), map(num, xs))
    ax.set_yticks(range(len(ys)), map(num, ys))
    letters, labels = lettering(plant), []
    for (y, x), span in np.ndenumerate(spans):
        free = same(span, spans.min())
        corner = free and sum(same(v, span) for v in spans[: y + 1, : x + 1].flat) == 1
        ink = "darkred" if corner else "black"
        labels.append(Label((num(span),), x, y, (1, 1), ink, 0.9, bold=corner))
        if corner:
            ax.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fc="none", ec=RED, lw=2))
    ax.add_artist(Labels(labels, letters))
    title = "Makespan. Red boxes: the smallest limits for the best makespan"
    ax.set_title(title, **letters.props())
    return ax
