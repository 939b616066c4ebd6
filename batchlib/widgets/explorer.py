"""The explorer: a plant's tank limits, allocation and order as controls over a live chart."""

import csv
import io
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets as w
from matplotlib.figure import Figure

from ..charts import gantt as chart
from ..charts.style import LARGE, SMALL
from ..files.writing import schedule_bytes
from ..plant import Plant, Tank
from ..result import Schedule
from ..search.limits import banks, limit_steps, tightest
from ..search.orders import best_order
from ..support.inputs import PlantError, expect, same, tidy
from ..support.text import literal, num
from ..sweeps import schedule
from .controls import button, labelled, link, row
from .panel import Panel
from .picture import Picture

SAVED = {"png": "chart", "svg": "chart", "pdf": "chart", "xlsx": "schedule"}


def explorer(plant: Plant, order: Iterable[str] | None = None) -> "Explorer":
    """Vary a plant's tank limits, allocation and order. `.schedule` is the one on show."""
    expect(plant, Plant, "explorer")
    return Explorer(plant, order)


class Explorer(Panel):
    def __init__(self, plant: Plant, order: Iterable[str] | None) -> None:
        super().__init__()
        self.start = self.schedule = schedule(plant, order)
        self.picture = Picture(self.start)
        self.pinned: Schedule | None = None
        self._quiet = False  # True while code, and not the reader, is moving the controls
        self._values = {unit: self._slider_values(unit) for unit in banks(plant)}
        self._limits: dict[tuple[str, str], float] = {}  # for every tank and product
        self._make_controls()
        self.reset()

    def _slider_values(self, unit: str) -> list[float]:
        """From one impossible limit up to none at all, with every limit that the plant has."""
        plant = self.start.plant
        steps = limit_steps(plant, unit, self.start.order)
        given = [v for k in plant.tanks if k.after == unit for v in plant.limits[k.name].values()]
        too_short = max(0, tidy(steps[0] - (steps[-1] - steps[-2])))
        return sorted({too_short, *steps, *given, math.inf})

    def _make_controls(self) -> None:
        self.sliders = {
            unit: _slider(f"Limit after {unit}", values, "420px", partial(self._set_bank, unit))
            for unit, values in self._values.items()
        }
        self.order = labelled(w.Text, "Order", continuous_update=False)
        self.order.layout = w.Layout(flex="1 1 220px", max_width="420px")
        self.order.observe(lambda _: self._update(), "value")
        toggle = partial(button, kind=w.ToggleButton)
        self.buttons = {
            made.description: made
            for made in (
                button("Best order", "Find the best order of these batches", self._find_best),
                button("Reset", "Go back to the starting plant and order", self.reset),
                toggle("Pin", "Keep this schedule as thin strips, to compare with", self._pin),
                toggle("Chain", "Trace the chain of causes behind the makespan", self._draw),
                toggle("Large type", "Type that the back row can read", self._resize),
            )
        }
        with self._quietly():
            self.buttons["Large type"].value = self.picture.type_size == LARGE
        self.savers = {
            kind: button(kind.upper(), f"Make a download link: {what}", partial(self._save, kind))
            for kind, what in SAVED.items()
        }
        self.link = w.HTML()
        self.table = w.HTML(layout=w.Layout(flex="none", overflow="auto"))
        self.fine: dict[tuple[str, str], tuple[w.Checkbox, w.SelectionSlider]] = {}
        self.fold = w.Accordion([w.VBox()], titles=["Each tank: its products and their limits"])
        self.fold.observe(lambda _: self._show_fine(), "selected_index")
        self._body = row(self.picture, self.table, align_items="flex-start")
        self.children = (
            self.css,
            row(*self.sliders.values()),
            row(self.order, *self.buttons.values()),
            row(
                self.status,
                self.link,
                w.HTML("Save as"),
                *self.savers.values(),
                align_items="center",
            ),
            self._body,
            *[self.fold] * bool(self.sliders),
        )

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        before, self._quiet = self._quiet, True
        try:
            yield
        finally:
            self._quiet = before

    def reset(self) -> None:
        """Go back to the starting plant and order."""
        plant = self.start.plant
        self._takes = {(tank, p) for tank, limits in plant.limits.items() for p in limits}
        for unit, bank in zip(plant.units, plant.banks, strict=True):
            longest = max((v for tank in bank for v in plant.limits[tank].values()), default=0)
            for tank in bank:
                self._limits |= {
                    (tank, p): plant.limits[tank].get(p, longest) for p in plant.products
                }
            with self._quietly():
                if bank:
                    self.sliders[unit].value = longest
        self._axis_is_for: object = None
        self.picture.until = 0
        self._set_order(self.start.order)

    def _set_order(self, order: Iterable[str]) -> None:
        quoted = ('"' + p.replace('"', '""') + '"' if {",", '"'} & set(p) else p for p in order)
        with self._quietly():
            self.order.value = ", ".join(quoted)
        self._update()

    def _set_bank(self, unit: str, limit: float) -> None:
        if not self._quiet:
            plant = self.start.plant
            bank = plant.banks[plant.units.index(unit)]
            self._limits |= {(tank, p): limit for tank in bank for p in plant.products}
            self._update()

    def _set_one(self, key: tuple[str, str], _: object) -> None:
        if not self._quiet:
            takes, slider = self.fine[key]
            self._limits[key] = slider.value
            (self._takes.add if takes.value else self._takes.discard)(key)
            self._update()

    def _show_fine(self) -> None:
        """The controls for each tank and product are made, and kept in step, only when open."""
        if self.fold.selected_index is None:
            return
        plant = self.start.plant
        if not self.fine:
            boxes = []
            for tank in plant.tanks:
                lines = [w.HTML(f"<b>{literal(tank.name)}</b>, after {literal(tank.after)}")]
                moves = plant.a[plant.units.index(tank.after) + 1]
                for p, move in zip(plant.products, moves, strict=True):
                    change = partial(self._set_one, (tank.name, p))
                    takes = labelled(w.Checkbox, f"takes {p}", "150px", indent=False)
                    takes.observe(change, "value")
                    values = sorted({*self._values[tank.after], 2 * move})
                    self.fine[tank.name, p] = takes, _slider("limit", values, "240px", change)
                    lines.append(row(*self.fine[tank.name, p]))
                boxes.append(w.VBox(lines, layout=w.Layout(margin="0 40px 10px 0")))
            self.fold.children[0].children = [row(*boxes)]
        with self._quietly():
            for key, (takes, slider) in self.fine.items():
                takes.value, slider.value = key in self._takes, self._limits[key]
                slider.disabled = not takes.value

    def _current(self) -> Schedule:
        plant, tanks = self.start.plant, []
        for k in plant.tanks:
            limits = {
                p: self._limits[k.name, p] for p in plant.products if (k.name, p) in self._takes
            }
            tanks.append(Tank(k.name, k.after, limits))
        text = self.order.value.strip()
        order = [p.strip() for p in next(csv.reader([text], skipinitialspace=True)) if p.strip()]
        if len(order) == 1 and order[0] not in plant.position:
            order = text.split()
        chart.check_size(plant, len(order))
        return schedule(plant.replace(tanks=tanks), order)

    def _update(self) -> None:
        if self._quiet:
            return
        try:
            s = self.schedule = self._current()
        except PlantError as error:
            self.say(str(error), stale=True)
            self.table.add_class("bl-stale")
        else:
            if self._axis_is_for != (s.order, self._takes):  # Make room for all a drag can reach.
                self._axis_is_for = s.order, set(self._takes)
                ends = [tightest(s.plant), s.plant.with_limit(None)] if s.plant.tanks else []
                room = [s, *(schedule(end, s.order) for end in ends)]
                self.picture.make_room(*room)
                self._digits = max(len(num(c)) for one in room for cs in one.leave for c in cs)
            self._draw()
            self.say(self._headline())
            self._show_table()
        self._show_fine()

    def _show_table(self) -> None:
        """Its columns keep their width during a drag, or the chart beside it would jump."""
        beside = len(self.schedule.order) <= 6  # A wider table goes underneath.
        self._body.layout.flex_flow = "row" if beside else "column"
        self.table.layout.max_width = "30%" if beside else "100%"
        html = self.schedule.completion_html()
        self.table.value = f'<div style="--bl-digits:{self._digits + 0.1}ch">{html}</div>'
        self.table.remove_class("bl-stale")

    def _headline(self) -> str:
        plant, now, then = self.schedule.plant, self.schedule.makespan, self.start.makespan
        change = f"{num(abs(now - then))} {'shorter' if now < then else 'longer'} than"
        words = f"Makespan {num(now)}: {'the same as' if same(now, then) else change} at the start"
        mixed = any(
            limit != self.sliders[tank.after].value
            for tank in plant.tanks
            for limit in plant.limits[tank.name].values()
        )
        return f"{words} ({num(then)})." + " Some products have their own limit." * mixed

    def _draw(self) -> None:
        self.picture.show(self.schedule, self.pinned, chain=self.buttons["Chain"].value)
        self.link.value = ""

    def _pin(self) -> None:
        self.pinned = self.schedule if self.buttons["Pin"].value else None
        self._draw()

    def _resize(self) -> None:
        if not self._quiet:
            large = self.buttons["Large type"].value
            self.picture.type_size = LARGE if large else SMALL
            (self.add_class if large else self.remove_class)("bl-large")
            self._draw()

    def _find_best(self) -> None:
        def report(share: float, best: float) -> None:
            self.say(f"Searching: {5 * int(20 * share)}% done, best so far {num(best)}.")

        try:
            s = self._current()
        except PlantError:
            return  # The reason is already on the status line.
        best = best_order(s.plant, batches=s.order, progress=report)
        self._set_order(best.order)
        verdict = "No order is better." if best.proven else "The best order found; not proven."
        self.say(f"{self._headline()} {verdict}")

    def _save(self, kind: str) -> None:
        if kind == "xlsx":
            self.link.value = link("schedule.xlsx", schedule_bytes(self.schedule))
            return
        figure, data = Figure(self.picture.size, dpi=100, layout="constrained"), io.BytesIO()
        chain, size = self.buttons["Chain"].value, self.picture.type_size
        ax, until = figure.add_subplot(), self.picture.until
        chart.gantt(self.schedule, ax, chain=chain, pinned=self.pinned, until=until, type_size=size)
        figure.savefig(data, format=kind, dpi=200)
        self.link.value = link(f"schedule.{kind}", data.getvalue())


def _slider(label: str, values: list[float], width: str, action: Any) -> w.SelectionSlider:
    slider = labelled(w.SelectionSlider, label, width, options=[(num(v), v) for v in values])
    slider.observe(lambda change: action(change["new"]), "value")
    return slider
