"""The explorer's "What if…?": a line for each unit, with its policy, its times and its tanks."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import ipywidgets as w

from ..display.markup import literal
from ..inputs.arguments import POLICIES
from ..numeric.rounding import whole
from .controls import button, labelled, put, row, set_class, watch
from .draft import Draft

MOST_PRODUCTS = 4  # With more products than this, a menu chooses whose times are shown.


class TankCounter(NamedTuple):
    remove: w.Button
    number: w.HTML
    add: w.Button


class PlantControls(w.VBox):  # type: ignore[misc]
    """They edit the draft and then call `changed`, perhaps with words on what was done."""

    def __init__(self, draft: Draft, changed: Callable[..., None], save: w.Button) -> None:
        super().__init__(_dom_classes=["bl-what-if"])
        self.draft, self.changed = draft, changed
        self.policies: dict[str, w.Dropdown] = {}
        self.times: dict[str, list[w.FloatText]] = {}  # a box for each of `_products()`
        self.tanks: dict[str, TankCounter] = {}

        plant = draft.start
        self.product = labelled(w.Dropdown, "Times of", options=plant.products)
        watch(self.product, self.show)
        self._headings = [w.HTML() for _ in self._products()]
        cells = [w.HTML(), w.HTML("policy"), *self._headings, w.HTML("tanks")]
        for unit in plant.units:
            cells += self._line(unit)
        longest = max(len(str(time)) for times in plant.t for time in times)
        name = max(map(len, plant.units))
        self.is_narrow = name + len(self._headings) * (max(longest, 2) + 1.5) <= 17
        box = f"{min(max(longest, 2), 9) + 1.5}ch"
        columns = f"fit-content(7em) calc(2em + 26px) repeat({len(self._headings)}, {box}) auto"
        parts = [w.GridBox(cells, layout=w.Layout(grid_template_columns=columns)), save]
        if len(plant.products) > MOST_PRODUCTS:
            parts.insert(0, self.product)
        self.children = parts
        self.show()

    def _products(self) -> tuple[str, ...]:
        """Those whose times are on show."""
        products = self.draft.start.products
        return products if len(products) <= MOST_PRODUCTS else (self.product.value,)

    def _line(self, unit: str) -> list[w.Widget]:
        narrow = w.Layout(width="auto", min_width="0")
        menu = w.Dropdown(options=POLICIES, tooltip=f"Policy of {unit}", layout=narrow)
        self.policies[unit] = menu
        watch(menu, partial(self._set_policy, unit))
        self.times[unit] = [w.FloatText(layout=narrow) for _ in self._products()]
        for column, box in enumerate(self.times[unit]):
            watch(box, partial(self._set_time, unit, column))
        line = [w.HTML(literal(unit)), self.policies[unit], *self.times[unit]]
        if unit == self.draft.start.units[-1]:
            return line
        draft, changed = self.draft, self.changed
        self.tanks[unit] = TankCounter(
            button("−", f"Remove a tank after {unit}", lambda: changed(draft.remove_tank(unit))),
            w.HTML(),
            button("+", f"Add a tank after {unit}", lambda: changed(draft.add_tank(unit))),
        )
        return [*line, row(*self.tanks[unit], flex_flow="row")]

    def show(self) -> None:
        """Come into step with the draft, and mark what differs from the start."""
        draft, start = self.draft, self.draft.start
        for heading, product in zip(self._headings, self._products(), strict=True):
            heading.value = literal(product)
        for i, unit in enumerate(start.units):
            put(self.policies[unit], value=draft.policy[unit])
            set_class(self.policies[unit], "bl-changed", draft.policy[unit] != start.policy[i])
            for box, product in zip(self.times[unit], self._products(), strict=True):
                first = start.t[i][start.position[product]]
                time = draft.times.get((unit, product), first)
                put(box, value=time, tooltip=f"Time of {product} on {unit}")
                set_class(box, "bl-changed", time != first)
            if counter := self.tanks.get(unit):
                tanks = len(draft.bank(unit))
                counter.number.value = str(tanks)
                counter.remove.disabled = tanks == 0
                set_class(counter.number, "bl-changed", tanks != len(start.banks[i]))

    def _set_policy(self, unit: str) -> None:
        self.draft.policy[unit] = self.policies[unit].value
        self.changed()

    def _set_time(self, unit: str, column: int) -> None:
        self.draft.times[unit, self._products()[column]] = whole(self.times[unit][column].value)
        self.changed()
