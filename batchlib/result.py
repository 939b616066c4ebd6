"""A finished schedule: when each batch enters and leaves each unit, and what follows from that."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from .display.markup import html_table, literal, notice
from .display.words import count, listed, num
from .inputs.grids import Grid
from .inputs.values import unused_name
from .numeric.rounding import tidy
from .numeric.tolerance import same
from .plant import CommonTanks, Plant
from .reasons.explanation import Explanation, explain
from .reasons.terms import Working
from .rules import Violation, broken_rules

ACTIVITIES = ("set-up", "transfer in", "processing", "holding", "storage", "transfer out")


class Interval(NamedTuple):
    """One activity of one batch on one unit or tank."""

    equipment: str
    product: str
    activity: str  # one of ACTIVITIES
    start: float
    end: float
    batch: str
    position: int  # in the order, from 1


def store(plant: Plant, i: int) -> str | None:
    """Name the unlimited storage after unit i, if the unit is UIS and not the last."""
    if plant.policy[i] != "UIS" or i == len(plant.units) - 1:
        return None
    return unused_name(f"{plant.units[i]} store", [*plant.units, *plant.limits])


@dataclass(frozen=True, repr=False)
class Schedule:
    """When each batch enters and leaves each unit. Made by `schedule`, `paper`, `common_tanks`.

    Attributes:
        plant: The plant.
        order: The product of each batch.
        enter: enter[j][i] is when batch j starts moving into unit i, both counted from 0.
        leave: leave[j][i] is when it starts moving out, the paper's C.
        via: via[j][i] is the tank that it takes after unit i, or None.
        working: The terms behind each C, if `paper` made the schedule.
        common: The common tanks, if `common_tanks` made it.
    """

    plant: Plant
    order: tuple[str, ...]
    enter: Grid
    leave: Grid
    via: tuple[tuple[str | None, ...], ...]
    working: Mapping[tuple[int, int], Working] | None = field(default=None, compare=False)
    common: CommonTanks = CommonTanks()

    @property
    def makespan(self) -> float:
        """The time at which the last batch is out of the last unit."""
        p = self.plant.position[self.order[-1]]
        return tidy(self.leave[-1][-1] + self.plant.a[-1][p])

    @cached_property
    def batches(self) -> tuple[str, ...]:
        """A name for each batch: its product, with "#2", "#3"... on the repeats."""
        seen: Counter[str] = Counter()
        names = []
        for product in self.order:
            seen[product] += 1
            if seen[product] == 1:
                names.append(product)
            else:
                names.append(unused_name(f"{product} #{seen[product]}", self.plant.position))
        return tuple(names)

    @cached_property
    def activities(self) -> tuple[Interval, ...]:
        """The rows of `intervals`. Set-up, holding and storage are left out when they are 0."""
        rows = []
        last: dict[str, Interval] = {}  # the latest emptying of each unit and tank
        plant, position = self.plant, self.plant.position
        for j, (product, batch) in enumerate(zip(self.order, self.batches, strict=True)):
            for place, activity, start, end in self._journey(j):
                if activity == "transfer in" and place in last:  # Set-up starts once it is empty.
                    out, before = last[place].end, last[place].product  # the batch before
                    ready = out + plant.setup_time(place, position[before], position[product])
                    if not same(out, ready):
                        rows.append(Interval(place, product, "set-up", out, ready, batch, j + 1))
                if activity in ("holding", "storage") and (end < start or same(start, end)):
                    continue
                rows.append(Interval(place, product, activity, start, end, batch, j + 1))
                if activity == "transfer out":
                    last[place] = rows[-1]
        return tuple(rows)

    def _journey(self, j: int) -> list[tuple[str, str, float, float]]:
        """Batch j from the feed to the end of the line, as (place, activity, start, end)."""
        plant, p = self.plant, self.plant.position[self.order[j]]
        steps = []
        for i, unit in enumerate(plant.units):
            enter, leave, out = self.enter[j][i], self.leave[j][i], plant.a[i + 1][p]
            filled = enter + plant.a[i][p]
            done = filled + plant.t[i][p]
            steps.append((unit, "transfer in", enter, filled))
            steps.append((unit, "processing", filled, done))
            steps.append((unit, "holding", done, leave))
            steps.append((unit, "transfer out", leave, leave + out))
            if tank := self.via[j][i] or store(plant, i):
                onward = self.enter[j][i + 1]
                steps.append((tank, "transfer in", leave, leave + out))
                steps.append((tank, "storage", leave + out, onward))
                steps.append((tank, "transfer out", onward, onward + out))
        return steps

    @cached_property
    def broken(self) -> tuple[Violation, ...]:
        """The result of `violations`, kept for the displays."""
        return tuple(broken_rules(self.plant, self.activities, self.common))

    def explain(self, unit: str | int, batch: str | int) -> Explanation:
        """Say why a batch leaves a unit when it does.

        Args:
            unit, batch: Names, or numbers from 1.

        Returns:
            An `Explanation`, with the competing `terms`, the `winner` and the `chain` of causes.
        """
        return explain(self, unit, batch)

    # The same schedule, as tables and in words.

    @property
    def completion(self) -> pd.DataFrame:
        """The paper's C: when each batch (across) starts to leave each unit (down)."""
        times = [[tidy(time) for time in row] for row in zip(*self.leave, strict=True)]
        return pd.DataFrame(times, list(self.plant.units), pd.Index(self.batches, name=self._flag))

    @property
    def intervals(self) -> pd.DataFrame:
        """Every activity as a row: equipment, product, activity, start, end, batch, position."""
        return pd.DataFrame(self.activities, columns=list(Interval._fields))

    @property
    def time_use(self) -> pd.DataFrame:
        """How each unit and tank (down) spends its time (across). Rows sum to the makespan."""
        vessels = []
        for unit, bank in zip(self.plant.units, self.plant.banks, strict=True):
            vessels += [unit, *bank]
        spent = {name: dict.fromkeys(ACTIVITIES, 0.0) for name in [*vessels, *self.common.names]}
        for step in self.activities:
            if step.equipment in spent:  # UIS storage is not one vessel, so it has no row.
                spent[step.equipment][step.activity] += step.end - step.start
        for row in spent.values():
            row["idle"] = self.makespan - sum(row.values())
        table = pd.DataFrame.from_dict(spent, orient="index").map(tidy)
        return table.rename_axis(columns=self._flag)

    @property
    def summary(self) -> str:
        """The makespan in words, with a warning if the schedule breaks a rule."""
        words = f"makespan {num(self.makespan)}"
        if self.broken:
            words += f", but it cannot be run ({count(len(self.broken), 'broken rule')})"
        return words

    @property
    def _flag(self) -> str | None:
        """A warning for the corner of a table, if the paper's equations broke a rule."""
        return "cannot be run" if self.working and self.broken else None

    def completion_html(self) -> str:
        """Write the table of C.

        Returns:
            HTML, with every name escaped.
        """
        rows = zip(self.plant.units, *self.leave, strict=True)
        return html_table(["C", *self.batches], list(rows))

    def __repr__(self) -> str:
        return "\n".join([f"Schedule of {listed(self.order)}: {self.summary}", *self.broken[:10]])

    def _repr_html_(self) -> str:
        head = f"<b>{self.summary.capitalize()}</b>"
        if self.broken:
            head = notice("<br>".join([head, *map(literal, self.broken[:10])]))
        return head + self.completion_html()
