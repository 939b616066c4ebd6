"""The known mistakes. Nearly each is the right schedule of a slightly different plant.

A mistake is a function that yields tables of C: more than one if it can be made in several ways.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from .. import paper
from ..common import common_tanks
from ..inputs.errors import PlantError
from ..inputs.grids import Checked, Grid
from ..numeric.rounding import tidy
from ..plant import Plant, Tank
from ..result import Schedule
from ..sweeps import schedule
from .marking.answers import Given, agree, times_of
from .marking.other_methods import by_the_paper


class Variant:
    """A schedule's plant, to be changed and run again. Indices are [unit i, batch j], from 1.

    Each batch is a product of its own, and the paper's imaginary batch 0 goes first.
    """

    def __init__(self, s: Schedule) -> None:
        plant = s.plant
        self.right, self.policy = s, list(plant.policy)
        self.t, self.a, self.s, _, _, M, N = paper.symbols(plant, s.order)
        self.units, self.batches = range(1, M + 1), range(1, N + 1)
        self.gap = {tank: i for i, bank in enumerate(plant.banks, 1) for tank in bank}
        self.limit = {
            tank: {j: limits[p] for j, p in enumerate(s.order, 1) if p in limits}
            for tank, limits in plant.limits.items()
        }
        self.cleaning: dict[str, list[list[float]]] = {}  # [from batch][to batch]
        columns = [plant.position[product] for product in s.order]
        for tank in plant.limits.keys() & plant.setup.keys():
            rows = [[0, *(plant.setup_time(tank, p, q) for q in columns)] for p in columns]
            self.cleaning[tank] = [[0] * (N + 1), *rows]

    def plant(self) -> Plant:
        every = range(len(self.batches) + 1)
        units = tuple(f"U{i}" for i in self.units)
        names = tuple(f"P{j}" for j in every)
        t = tuple(tuple(self.t[i, j] for j in every) for i in self.units)
        a = tuple(tuple(self.a[i, j] for j in every) for i in (0, *self.units))
        setup, tanks = {}, []
        for i in self.units:
            row = (0, *(self.s[i, j] for j in self.batches))
            setup[f"U{i}"] = Checked(names, names, (row,) * len(names))
        for n, (tank, limits) in enumerate(self.limit.items()):
            takes = {"P0": math.inf} | {f"P{j}": limit for j, limit in limits.items()}
            tanks.append(Tank(f"S{n}", f"U{self.gap[tank]}", takes))
            if tank in self.cleaning:
                setup[f"S{n}"] = Checked(names, names, tuple(map(tuple, self.cleaning[tank])))
        transfer = Checked(("feed", *units), names, a)
        return Plant(Checked(units, names, t), self.policy, transfer, setup, tanks)

    def run(self) -> Iterator[Grid]:
        """Yield C, by the method that made the right schedule, if that can run this plant."""
        s, common = self.right, self.right.common
        try:
            plant = self.plant()
        except PlantError:
            return
        if common.names:
            after = [f"U{s.plant.units.index(unit) + 1}" for unit in common.after]
            yield common_tanks(plant, len(common.names), after, common.priority).leave[1:]
        elif not s.working or agree(times_of(s.leave), schedule(s.plant, s.order).leave):
            yield schedule(plant).leave[1:]
        elif result := by_the_paper(plant):
            yield result.leave[1:]


def first_setup(s: Schedule) -> Iterator[Grid]:
    """Add each unit's usual set-up; or that from the last batch, as index -1 would."""
    plant = s.plant
    last, first = plant.position[s.order[-1]], plant.position[s.order[0]]
    usual = [plant.setup_pairs(unit)[0] for unit in plant.units]
    from_the_last = [plant.setup_time(unit, last, first) for unit in plant.units]
    for charged in usual, from_the_last:
        x = Variant(s)
        for i in x.units:
            x.s[i, 1] = charged[i - 1]
        yield from x.run()


def no_setup(s: Schedule) -> Iterator[Grid]:
    x = Variant(s)
    x.s, x.cleaning = dict.fromkeys(x.s, 0), {}
    yield from x.run()


def late_setup(s: Schedule) -> Iterator[Grid]:
    """The batch waits for the set-up in its new unit; or in the one before, if that can hold it."""
    for held in False, True:
        x = Variant(s)
        for (i, j), setup in list(x.s.items()):
            if held and i > 1 and x.policy[i - 2] == "NIS" and not s.plant.banks[i - 2]:
                x.t[i - 1, j] += setup
            else:
                x.t[i, j] += setup
                x.s[i, j] = 0
        yield from x.run()


def end_of_emptying(s: Schedule) -> Iterator[Grid]:
    a = paper.symbols(s.plant, s.order).a
    batches = enumerate(s.leave, 1)
    yield tuple(tuple(C + a[i, j] for i, C in enumerate(row, 1)) for j, row in batches)


def one_transfer(s: Schedule) -> Iterator[Grid]:
    """The move takes no time, but keeps the unit before, the tank and the unit after as busy."""
    x = Variant(s)
    for i in x.units[:-1]:
        bank = s.plant.banks[i - 1]
        if not bank and x.policy[i - 1] != "UIS":
            continue
        for j in x.batches:
            move, x.a[i, j] = x.a[i, j], 0
            x.t[i + 1, j] += move
            if j + 1 in x.batches:
                x.s[i, j + 1] += move
            usable = dict(s.plant.usable[i - 1][s.plant.position[s.order[j - 1]]])
            for tank in bank:
                x.limit[tank].pop(j, None)
                if tank in usable:
                    x.limit[tank][j] = max(0, usable[tank] - move)
                    size = len(x.batches) + 1
                    rows = x.cleaning.setdefault(tank, [[0] * size] * size)
                    rows[j] = [time + move for time in rows[j]]
    yield from x.run()


def _longer_limits(s: Schedule, time: float, transfers: int) -> Iterator[Grid]:
    """Add to the limits of every bank; or, of the paper's two banks, to one alone."""
    gaps = [i for i, bank in enumerate(s.plant.banks, 1) if bank]
    for some in [gaps, gaps[1:], gaps[:1]] if len(gaps) == 2 else [gaps]:
        x = Variant(s)
        for tank, limits in x.limit.items():
            if x.gap[tank] in some:
                for j in limits:
                    limits[j] += time + transfers * x.a[x.gap[tank], j]
        yield from x.run()


limit_ignored = partial(_longer_limits, time=math.inf, transfers=0)
limit_on_idle_time = partial(_longer_limits, time=0, transfers=2)
limit_without_emptying = partial(_longer_limits, time=0, transfers=1)


def zw_holds(s: Schedule) -> Iterator[Grid]:
    x = Variant(s)
    x.policy = ["NIS" if policy == "ZW" else policy for policy in x.policy]
    yield from x.run()


class KnownMistake(NamedTuple):
    tables: Callable[[Schedule], Iterator[Grid]]
    wrong: str  # It ends the sentence "You get these times if".
    right: str


KNOWN_MISTAKES = {
    "first set-up": KnownMistake(
        first_setup, "the first batch is given a set-up", "The first batch needs none (lesson 01)."
    ),
    "no set-up": KnownMistake(
        no_setup, "set-ups are left out", "Each change of product needs one (lesson 01)."
    ),
    "late set-up": KnownMistake(
        late_setup,
        "a set-up starts only when the batch arrives",
        "A set-up starts as soon as the unit is empty (lesson 01).",
    ),
    "end of emptying": KnownMistake(
        end_of_emptying,
        "C is read as the time when the unit is empty",
        "C is when the batch starts to leave (lesson 01).",
    ),
    "one transfer": KnownMistake(
        one_transfer,
        "passing through a tank takes one transfer",
        "There are two: one into the tank, and one out of it (lesson 03).",
    ),
    "limit ignored": KnownMistake(
        limit_ignored,
        "a tank has no limit",
        "A batch that would stay too long must wait earlier in the line (lessons 03 and 04).",
    ),
    "limit on idle time": KnownMistake(
        limit_on_idle_time,
        "filling and emptying do not count against the limit",
        "The limit is for the whole stay (lesson 03).",
    ),
    "limit without emptying": KnownMistake(
        limit_without_emptying,
        "a tank's emptying, or else its filling, does not count against the limit",
        "A stay lasts from the start of filling to the end of emptying (lesson 03).",
    ),
    "ZW holds": KnownMistake(
        zw_holds,
        "a ZW unit holds its batch",
        "That is not allowed, so the batch must start later (lesson 01).",
    ),
}


def mistaken_times(s: Schedule) -> dict[str, Grid]:
    """For each known mistake that changes a schedule, its table of C, indexed like `s.leave`."""
    right, found = times_of(s.leave), {}
    for name, mistake in KNOWN_MISTAKES.items():
        if wrong := [table for table in mistake.tables(s) if not agree(right, table)]:
            found[name] = tuple(tuple(map(tidy, row)) for row in wrong[0])
    return found


def are_told_apart(s: Schedule) -> bool:
    """Say whether no two known mistakes give the same wrong table."""
    right = times_of(s.leave)
    first: dict[Grid, str] = {}  # the first mistake that gives each table
    for name, mistake in KNOWN_MISTAKES.items():
        for table in mistake.tables(s):
            if not agree(right, table) and first.setdefault(table, name) != name:
                return False
    return True


def giving(name: str, given: Given, s: Schedule) -> Grid | None:
    """The table of a known mistake, if it holds every one of the given times."""
    return next((table for table in KNOWN_MISTAKES[name].tables(s) if agree(given, table)), None)


def recognised(given: Given, s: Schedule) -> dict[str, Grid]:
    """The known mistakes that give a wrong answer, each with its table."""
    return {name: table for name in KNOWN_MISTAKES if (table := giving(name, given, s))}


def in_sentences(names: Iterable[str]) -> list[str]:
    """Say what each mistake is, and which lesson explains it."""
    lines: list[str] = []
    for name in names:
        start = "You also get them if" if lines else "You get these times if"
        lines.append(f"{start} {KNOWN_MISTAKES[name].wrong}. {KNOWN_MISTAKES[name].right}")
    return lines
