"""Bookkeeping for `paper`: the plant in the paper's symbols, and its results as a Schedule."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from ..plant import Plant
from ..result import Schedule
from ..support.inputs import PlantError, expect, tidy, whole
from ..support.text import num
from ..support.typed_orders import Order
from .arithmetic import Sum, symbol
from .symbol_table import SymbolTable
from .terms import Term, Working

Table = dict[tuple[int, int], float]

# A letter for each unit's policy, and | for a bank of tanks.
SHAPES = {
    "ZW": ("Z+", "only ZW units and no tanks"),
    "NIS": ("N+", "only NIS units and no tanks"),
    "ZW-NIS": (r"ZZ+\|N+", "two or more ZW units, then tanks, then NIS units"),
    "NIS-ZW": (r"N+\|Z+", "NIS units, then tanks, then ZW units"),
    "NIS-ZW-NIS": (r"N+\|ZZ+\|N+", "NIS units, tanks, two or more ZW units, tanks, NIS units"),
}


class Symbols(NamedTuple):
    """A plant and an order as the paper writes them: [unit i, batch j], both counted from 1.

    Batch 0 is an imaginary one that takes no time, so the first real batch needs no special case.
    """

    t: Table  # processing
    a: Table  # transfer out of unit i; a[0, j] is the feed
    s: Table  # set-up of unit i between batches j - 1 and j
    alpha: Table  # the limit in the tanks after unit i; the longest, if several take the batch
    C: Table  # to be filled in; it starts with zeros for unit 0 and batch 0
    M: int  # units
    N: int  # batches


def symbols(plant: Plant, order: Order = None) -> Symbols:
    """Write a plant and an order in the paper's symbols: t, a, s, alpha, C, M, N."""
    expect(plant, Plant, "paper.symbols")
    columns = [plant.position[product] for product in plant.sequence(order)]
    M, N = len(plant.units), len(columns)
    t, a, s, alpha, C = (SymbolTable(name, M, N) for name in ("t", "a", "s", "alpha", "C"))
    for i in range(M + 1):
        t[i, 0] = a[i, 0] = C[i, 0] = 0
    for j, p in enumerate(columns, 1):
        a[0, j], C[0, j] = plant.a[0][p], 0
        for i, unit in enumerate(plant.units, 1):
            t[i, j], a[i, j] = plant.t[i - 1][p], plant.a[i][p]
            s[i, j] = plant.setup_time(unit, columns[j - 2], p) if j > 1 else 0
            if tanks := plant.usable[i - 1][p]:
                alpha[i, j] = max(limit for _, limit in tanks)
    return Symbols(t, a, s, alpha, C, M, N)


def table(C: Table) -> pd.DataFrame:
    """Show a dict of C[i, j] as a table, without unit 0 and batch 0."""
    if not isinstance(C, Mapping):
        raise PlantError("paper.table takes a dict of C[i, j]. For a schedule, use s.completion.")
    real = pd.Series({(i, j): float(time) for (i, j), time in C.items() if i > 0 and j > 0})
    if real.empty:
        raise PlantError("C holds no times yet. Work some out, and then show them.")
    return real.unstack().map(tidy, na_action="ignore").rename_axis(index="i", columns="j")


class Worksheet:
    """Collects each C with its working, as the paper's equations produce them."""

    def __init__(self, plant: Plant, order: Order, structure: str) -> None:
        pattern, needs = SHAPES[structure]
        expect(plant, Plant, f"paper.{structure.lower().replace('-', '_')}")
        parts, shape = [], ""
        for policy, bank in zip(plant.policy, plant.banks, strict=True):
            parts.append(policy)
            shape += policy[0]
            if bank:
                parts.append("tanks")
                shape += "|"
        if not re.fullmatch(pattern, shape):
            raise PlantError(
                f"The paper's {structure} equations need {needs}, but this plant is "
                f"{', '.join(parts)}. Use batchlib.schedule(plant), which takes any plant."
            )
        self.plant, self.order = plant, plant.sequence(order)
        self.plain = x = symbols(plant, self.order)
        self.x = x._replace(  # the same numbers, able to show their working
            t=_named("t", x.t),
            a=_named("a", x.a),
            s=_named("s", x.s),
            alpha=_named("α", x.alpha),
            C=_named("C", x.C),
        )
        self.batches = range(1, x.N + 1)
        self.gaps = [i for i, bank in enumerate(plant.banks, 1) if bank]  # P, and then Q
        self._working: dict[tuple[int, int], Working] = {}
        self._delay_note = ""

    def delay(self, value: float, note: str) -> float:
        """Name a value as the delay d, with a note on how it was found."""
        self._delay_note = note
        return Sum.of(value, "d")

    def set(self, i: int, j: int, equation: str, sums: Mapping[str, float]) -> None:
        """Set C[i, j] to the largest of an equation's terms."""
        terms = tuple(Term(words, v) for words, v in sums.items() if isinstance(v, Sum))
        winner = max(terms, key=lambda term: term.value)
        self.plain.C[i, j] = whole(winner.sum)
        self.x.C[i, j] = symbol("C", i, j, winner.sum)
        sentence = f"The largest of the {len(terms)} terms gives {num(winner.sum)}."
        if len(terms) == 1:
            sentence = "Nothing competes with this term."
        if any(part.symbol == "d" for term in terms for part in term.sum.parts):
            sentence += f" Here {self._delay_note}."
        self._working[i, j] = Working(terms, winner, sentence, equation)

    def schedule(self) -> Schedule:
        """Add what the equations leave unsaid: when each batch enters, and which tank it takes."""
        C, units = self.plain.C, range(1, self.plain.M + 1)
        enter = tuple(tuple(whole(self._entry(i, j)) for i in units) for j in self.batches)
        leave = tuple(tuple(C[i, j] for i in units) for j in self.batches)
        return Schedule(self.plant, self.order, enter, leave, self._routes(), self._working)

    def _entry(self, i: int, j: int) -> float:
        t, a, s, _, C, _, _ = self.plain
        if i > 1 and i - 1 not in self.gaps:
            return C[i - 1, j]  # straight from the unit before
        latest = C[i, j] - t[i, j] - a[i - 1, j]
        if self.plant.policy[i - 1] == "ZW":
            return latest
        arrival = C[i - 1, j] + a[i - 1, j] if i > 1 else 0
        ready = C[i, j - 1] + a[i, j - 1] + s[i, j]
        return min(latest, max(arrival, ready))

    def _routes(self) -> tuple[tuple[str | None, ...], ...]:
        """Of the tanks that give a batch its alpha, it takes a free one if there is one."""
        plant, x = self.plant, self.plain
        emptied: dict[str, float] = {}
        held: dict[str, int] = {}  # the product that each tank held last
        routes = []
        for j, product in enumerate(self.order, 1):
            p = plant.position[product]
            via: list[str | None] = [None] * x.M
            for i in self.gaps:
                starts = {}
                for tank, limit in plant.usable[i - 1][p]:
                    if limit == x.alpha[i, j]:
                        starts[tank] = x.C[i, j]
                        if tank in held:
                            clean = emptied[tank] + plant.setup_time(tank, held[tank], p)
                            starts[tank] = max(x.C[i, j], clean)
                via[i - 1] = tank = min(starts, key=lambda name: starts[name])
                emptied[tank], held[tank] = self._entry(i + 1, j) + x.a[i, j], p
            routes.append(tuple(via))
        return tuple(routes)


def _named(letter: str, table: Table) -> Table:
    return {(i, j): symbol(letter, i, j, value) for (i, j), value in table.items()}
