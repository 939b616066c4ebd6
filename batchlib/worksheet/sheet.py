"""The worksheet that `paper` fills in: each C with its working, and then a Schedule."""

import re
from collections.abc import Mapping

from ..display.words import listed, num
from ..inputs.errors import PlantError, expect
from ..inputs.typed_orders import Order
from ..numeric.rounding import whole
from ..numeric.tolerance import same
from ..plant import Plant
from ..reasons.arithmetic import Sum, symbol
from ..reasons.terms import Term, Working
from ..result import Schedule
from .notation import SymbolValues, symbols

# A letter for each unit's policy, and t for a bank of tanks.
SHAPES = {
    "ZW": ("Z+", "only ZW units and no tanks"),
    "NIS": ("N+", "only NIS units and no tanks"),
    "ZW-NIS": ("ZZ+tN+", "two or more ZW units, then tanks, then NIS units"),
    "NIS-ZW": ("N+tZ+", "NIS units, then tanks, then ZW units"),
    "NIS-ZW-NIS": ("N+tZZ+tN+", "NIS units, tanks, two or more ZW units, tanks, NIS units"),
}


class Worksheet:
    """Collects each C with its working, as the paper's equations produce them."""

    def __init__(self, plant: Plant, order: Order, structure: str) -> None:
        pattern, needs = SHAPES[structure]
        expect(plant, Plant, f"paper.{structure.lower().replace('-', '_')}")
        parts = []
        for policy, bank in zip(plant.policy, plant.banks, strict=True):
            parts += [policy, "tanks"] if bank else [policy]
        if not re.fullmatch(pattern, "".join(part[0] for part in parts)):
            raise PlantError(
                f"The paper's {structure} equations need {needs}, but this plant is "
                f"{', '.join(parts)}. Use batchlib.schedule(plant), which works for any plant."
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

    def named(self, value: float, name: str) -> float:
        """The same number, which the working shows by its name."""
        return Sum.of(value, name)

    def note_d_star(self, star: float, first: int, last: int, *needs: float) -> None:
        """Put d* into words, from what the first and the last ZW unit need."""
        unit = self.plant.units[(first if needs[0] > needs[1] else last) - 1]
        winner = "a tie" if same(*needs) else f"{unit} decides"
        self._delay_note = f"d = d* = max{{{listed(map(num, needs))}}} = {num(star)} ({winner})"

    def note_delta(self, over: float, idle: float, d: float) -> None:
        """Add δ and d** to those words."""
        self._delay_note = (
            f"{self._delay_note.removeprefix('d = ')}, d** = {num(idle)} and δ = {num(over)}, "
            f"so d = d* + max(0, δ) = {num(d)}"
        )

    def set(self, i: int, j: int, equation: str, sums: Mapping[str, float]) -> None:
        """Set C[i, j] to the largest of an equation's terms."""
        terms = tuple(Term(words, v) for words, v in sums.items() if isinstance(v, Sum))
        winner = max(terms, key=lambda term: term.value)
        self.plain.C[i, j] = whole(winner.sum)
        self.x.C[i, j] = symbol("C", i, j, winner.sum)
        sentence = f"The largest of the {len(terms)} terms gives {num(winner.sum)}."
        if len(terms) == 1:
            sentence = "The equation has only this term."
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


def _named(letter: str, table: SymbolValues) -> SymbolValues:
    return {(i, j): symbol(letter, i, j, value) for (i, j), value in table.items()}
