"""A finished schedule, and the tables that show it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from .plant import Plant
from .reasons.explanation import Explanation, Working, explain
from .rules import Violation, broken_rules
from .support.inputs import Grid, same, tidy
from .support.text import count, listed, literal, notice, num, table


class Interval(NamedTuple):
    """One activity of one batch on one unit or tank."""

    equipment: str
    product: str
    activity: str  # set-up, transfer in, processing, holding, storage or transfer out
    start: float
    end: float
    batch: str
    position: int  # in the order, from 1


def store(plant: Plant, i: int) -> str | None:
    """Name the unlimited storage after unit i, if the unit is UIS and not the last."""
    if plant.policy[i] != "UIS" or i == len(plant.units) - 1:
        return None
    name = f"{plant.units[i]} store"
    while name in plant.units or name in plant.limits:
        name += "'"
    return name


@dataclass(frozen=True, repr=False)
class Schedule:
    """When each batch enters and leaves each unit. Made by `schedule` and by `paper`."""

    plant: Plant
    order: tuple[str, ...]
    enter: Grid  # enter[j][i]: batch j starts moving into unit i, both counted from 0
    leave: Grid  # leave[j][i]: it starts moving out, the paper's C
    via: tuple[tuple[str | None, ...], ...]  # via[j][i]: the tank it takes after unit i
    working: Mapping[tuple[int, int], Working] | None = field(default=None, compare=False)

    @property
    def makespan(self) -> float:
        """The time at which the last batch is out of the last unit."""
        return tidy(self.leave[-1][-1] + self.plant.a[-1][self.plant.position[self.order[-1]]])

    @cached_property
    def batches(self) -> tuple[str, ...]:
        """A name for each batch: its product, with "#2", "#3"... on the repeats."""
        seen: Counter[str] = Counter()
        labels = []
        for product in self.order:
            seen[product] += 1
            label = product if seen[product] == 1 else f"{product} #{seen[product]}"
            while label != product and label in self.plant.position:
                label += "'"
            labels.append(label)
        return tuple(labels)

    @property
    def completion(self) -> pd.DataFrame:
        """The paper's C: when each batch (across) starts to leave each unit (down)."""
        times = [[tidy(time) for time in row] for row in zip(*self.leave, strict=True)]
        corner = "cannot be run" if self.working and self.broken else None
        return pd.DataFrame(times, list(self.plant.units), pd.Index(self.batches, name=corner))

    @property
    def intervals(self) -> pd.DataFrame:
        """Every activity as a row: equipment, product, activity, start, end, batch, position."""
        return pd.DataFrame(self.activities, columns=list(Interval._fields))

    @cached_property
    def activities(self) -> tuple[Interval, ...]:
        """The rows of `intervals`. Set-up, holding and storage are left out when they are 0."""
        plant, rows = self.plant, []
        stores = [store(plant, i) for i in range(len(plant.units))]
        used: dict[str, tuple[float, int]] = {}
        for j, (product, batch) in enumerate(zip(self.order, self.batches, strict=True)):
            p = plant.position[product]
            for i, unit in enumerate(plant.units):
                enter, leave = self.enter[j][i], self.leave[j][i]
                filled, out = enter + plant.a[i][p], plant.a[i + 1][p]
                done = filled + plant.t[i][p]
                stays = {
                    unit: [
                        ("transfer in", enter, filled),
                        ("processing", filled, done),
                        ("holding", done, leave),
                        ("transfer out", leave, leave + out),
                    ]
                }
                if tank := self.via[j][i] or stores[i]:
                    onward = self.enter[j][i + 1]
                    stays[tank] = [
                        ("transfer in", leave, leave + out),
                        ("storage", leave + out, onward),
                        ("transfer out", onward, onward + out),
                    ]
                for place, steps in stays.items():
                    if place in used:  # Set-up starts as soon as the last batch is out.
                        emptied, q = used[place]
                        steps.insert(
                            0, ("set-up", emptied, emptied + plant.setup_time(place, q, p))
                        )
                    used[place] = steps[-1][2], p
                    rows += [
                        Interval(place, product, activity, start, end, batch, j + 1)
                        for activity, start, end in steps
                        if activity not in ("set-up", "holding", "storage")
                        or (end > start and not same(start, end))
                    ]
        return tuple(rows)

    @cached_property
    def broken(self) -> tuple[Violation, ...]:
        """The result of `violations`, kept for the displays."""
        return tuple(broken_rules(self.plant, self.activities))

    @property
    def summary(self) -> str:
        """The makespan in words, with a warning if the schedule breaks a rule."""
        flaw = f", but it cannot be run ({count(len(self.broken), 'broken rule')})"
        return f"makespan {num(self.makespan)}" + flaw * bool(self.broken)

    def explain(self, unit: str | int, batch: str | int) -> Explanation:
        """Say why a batch leaves a unit when it does. Give names, or numbers from 1."""
        return explain(self, unit, batch)

    def completion_html(self) -> str:
        """The table of C as HTML."""
        times = zip(self.plant.units, *self.leave, strict=True)
        return table(["C", *self.batches], list(times))

    def __repr__(self) -> str:
        return "\n".join([f"Schedule of {listed(self.order)}: {self.summary}", *self.broken[:10]])

    def _repr_html_(self) -> str:
        head = f"<b>{self.summary.capitalize()}</b>"
        if self.broken:
            head = notice("<br>".join([head, *map(literal, self.broken[:10])]))
        return head + self.completion_html()
