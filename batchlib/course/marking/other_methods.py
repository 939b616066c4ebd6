"""The wrong steps in times that were worked by the paper's equations, or with common tanks."""

import math
from collections.abc import Callable
from itertools import groupby

from ... import paper
from ...common import Line, by_event, by_product
from ...delays.measures import sections
from ...inputs.errors import PlantError
from ...inputs.typed_orders import Order
from ...plant import Plant
from ...result import Schedule
from ...worksheet.notation import Symbols
from .answers import Given, Subscript, cells, differing


def structure_of(plant: Plant) -> str:
    """The plant's policies in flow order, such as "ZW-NIS"."""
    return "-".join(policy for policy, _ in groupby(plant.policy))


def by_the_paper(plant: Plant, order: Order = None) -> Schedule | None:
    """The paper's schedule, if it has equations for the plant."""
    name = structure_of(plant).lower().replace("-", "_")
    equations: Callable[..., Schedule] | None = getattr(paper, name, None)
    try:
        return equations(plant, order) if equations else None
    except PlantError:
        return None


def after_the_paper(given: Given, s: Schedule) -> list[Subscript]:
    """The wrong steps, if the reader worked from the paper's equations."""
    right, mine = paper.symbols(s.plant, s.order), paper.symbols(s.plant, s.order)
    follows = []
    for j, row in enumerate(s.leave, 1):
        more_delay = _excess(s.plant, mine, j) - _excess(s.plant, right, j)
        times = []
        for i, time in enumerate(row, 1):
            times.append(by_its_equation(s, (i, j), mine.C, more_delay))
            right.C[i, j], mine.C[i, j] = time, given.get((i, j), times[-1])
        follows.append(tuple(times))
    return _neither(given, s, follows)


def by_its_equation(s: Schedule, cell: Subscript, own: Given, more_delay: float) -> float:
    """Each of the paper's terms counts from one C, and some add d. Put the reader's own there."""
    assert s.working
    terms = []
    for term in s.working[cell].terms:
        value = float(term.sum)
        if term.sum.source:
            i, j = term.sum.source
            value += own[i, j] - s.leave[j - 1][i - 1]
        if any(part.symbol == "d" for part in term.sum.parts):
            value += more_delay
        terms.append(value)
    return max(terms)


def _excess(plant: Plant, x: Symbols, j: int) -> float:
    """What δ adds to the delay. It is the only part of d that depends on earlier times."""
    before_tanks = [section for section in sections(plant) if section.last < x.M]
    return max([0, *(paper.delta(x, j, *section) for section in before_tanks)])


class ReadersLine(Line):
    """A line with common tanks, on which each move is timed from the reader's earlier times."""

    given: Given
    wrong_steps: list[Subscript]  # The batch finishes at such a time, and may then claim a tank.

    def finished(self, j: int, i: int) -> float:
        enter = self.enter[j][i]
        if enter < math.inf and (i + 1, j + 1) in self.wrong_steps:
            return self.given[i + 1, j + 1]
        if enter < math.inf and (i, j + 1) in self.given:
            enter, ready = self.given[i, j + 1], self.ready(j, i)
            if self.via[j][i - 1] and enter < ready:  # By the reader's time too, it has to wait.
                enter = max(enter + self.transfer(j, i - 1), ready)
        return enter + self.plant.a[i][self.p[j]] + self.plant.t[i][self.p[j]]

    def ready(self, j: int, i: int) -> float:
        ready = super().ready(j, i)
        if ready < math.inf and (i + 1, j) in self.given:
            ready += self.given[i + 1, j] - self.leave[j - 1][i]
        return ready


def after_common_tanks(given: Given, s: Schedule) -> list[Subscript]:
    """A slip may change who gets a tank. So take the one that explains most, and run again."""
    if any(abs(time) > 1e12 for time in given.values()):  # `Line` takes ∞ for "not known yet".
        return []

    def with_the_rest(wrong_steps: list[Subscript]) -> list[Subscript]:
        line = ReadersLine(s.plant, s.order, s.common)
        line.given, line.wrong_steps = given, wrong_steps
        if s.common.priority == "product":
            by_product(line)
        else:
            by_event(line)
        rest = _neither(given, s, [tuple(row) for row in line.leave])
        return wrong_steps + [cell for cell in rest if cell not in wrong_steps]

    found = with_the_rest([])
    for n in range(3):  # That is enough for an exercise, and keeps a large table quick.
        tries = [with_the_rest([*found[:n], cell]) for cell in found[n : n + 6]]
        found = min(tries, key=len, default=found)
    return [cell for cell in cells(s) if cell in found]


def _neither(given: Given, s: Schedule, follows: list[tuple[float, ...]]) -> list[Subscript]:
    """The given cells that are not right, and do not follow."""
    both = set(differing(given, s.leave)) & set(differing(given, tuple(follows)))
    return [cell for cell in cells(s) if cell in both]
