"""The explorer's controls for tank limits: a slider for each bank, and a fold for each tank."""

import math
from collections.abc import Callable
from functools import partial

import ipywidgets as w

from ..display.markup import literal
from ..display.words import num
from ..numeric.rounding import tidy
from ..result import Schedule
from ..search.limits import limit_steps, units_before_tanks
from .closing import close_all
from .controls import labelled, put, row, watch
from .draft import Draft, DraftTank


class LimitControls:
    """They edit the draft and then call `changed`. `show` brings them into step with the draft."""

    def __init__(self, draft: Draft, changed: Callable[[], None]) -> None:
        self.draft, self.changed = draft, changed
        self.sliders: dict[str, w.SelectionSlider] = {}  # by the unit that the bank follows
        self.fine: dict[tuple[str, str], tuple[w.Checkbox, w.SelectionSlider]] = {}
        self.row = row()
        self.fold = w.Accordion([row()], titles=["Each tank: its products and their limits"])
        self.fold.observe(lambda _: self.show(), "selected_index")
        self._stops: dict[str, list[float]] = {}
        self._boxes: dict[str, w.VBox] = {}  # each tank's part of the fold

    def fit(self, s: Schedule) -> None:
        """Choose the sliders' stops: from one impossible limit up to none at all."""
        plant = s.plant
        for unit in units_before_tanks(plant):
            steps = limit_steps(plant, unit, s.order)
            too_short = max(0, tidy(steps[0] - (steps[-1] - steps[-2])))
            given = [limit for tank in self.draft.bank(unit) for limit in tank.limits.values()]
            self._stops[unit] = [too_short, *steps, *given, self.draft.bank_limit[unit]]

    def show(self) -> None:
        units = [unit for unit in self.draft.start.units if self.draft.bank(unit)]
        for unit in self.sliders.keys() - units:
            close_all(self.sliders.pop(unit))
        for unit in units:
            if unit not in self.sliders:
                self.sliders[unit] = _slider(f"Limit after {unit}", partial(self._set_bank, unit))
                layout = self.sliders[unit].layout
                layout.flex, layout.max_width = "1 1 290px", "420px"
            _place(self.sliders[unit], self._stops.get(unit, []), self.draft.bank_limit[unit])
        self.row.children = [self.sliders[unit] for unit in units]
        if self.fold.selected_index is not None:  # A closed fold costs a drag nothing.
            self._show_tanks()

    def _show_tanks(self) -> None:
        plant, tanks = self.draft.start, self.draft.tanks()
        for name in self._boxes.keys() - [tank.name for tank in tanks]:
            close_all(self._boxes.pop(name))
            for product in plant.products:
                del self.fine[name, product]
        for tank in tanks:
            if tank.name not in self._boxes:
                self._boxes[tank.name] = self._box(tank)
            moves = plant.a[plant.units.index(tank.after) + 1]
            for product, move in zip(plant.products, moves, strict=True):
                takes, slider = self.fine[tank.name, product]
                put(takes, value=product in tank.takes)
                _place(slider, [*self._stops.get(tank.after, []), 2 * move], tank.limits[product])
                slider.disabled = not takes.value
        self.fold.children[0].children = [self._boxes[tank.name] for tank in tanks]

    def _box(self, tank: DraftTank) -> w.VBox:
        lines = [w.HTML(f"<b>{literal(tank.name)}</b>, after {literal(tank.after)}")]
        for product in self.draft.start.products:
            action = partial(self._set_one, tank.name, product)
            takes = labelled(w.Checkbox, f"takes {product}", "150px", indent=False)
            watch(takes, action)
            self.fine[tank.name, product] = takes, _slider("limit", action)
            lines.append(row(*self.fine[tank.name, product]))
        return w.VBox(lines, layout=w.Layout(margin="0 40px 10px 0"))

    def _set_bank(self, unit: str) -> None:
        self.draft.set_bank_limit(unit, self.sliders[unit].value)
        self.changed()

    def _set_one(self, name: str, product: str) -> None:
        takes, slider = self.fine[name, product]
        for tank in self.draft.tanks():
            if tank.name == name:
                tank.limits[product] = slider.value
                tank.takes = tank.takes | {product} if takes.value else tank.takes - {product}
        self.changed()


def _slider(label: str, action: Callable[[], None]) -> w.SelectionSlider:
    slider = labelled(w.SelectionSlider, label, "240px", options=[(num(math.inf), math.inf)])
    watch(slider, action)
    return slider


def _place(slider: w.SelectionSlider, stops: list[float], limit: float) -> None:
    """Give a slider its stops, and stand it on this limit."""
    options = tuple((num(stop), stop) for stop in sorted({*stops, limit, math.inf}))
    if slider.options != options:
        put(slider, options=options, value=limit)
    elif slider.value != limit:
        put(slider, value=limit)
