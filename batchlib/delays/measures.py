"""One batch's delays, by the paper's equations, and in words what those do not cover."""

import math
from typing import NamedTuple

from .. import paper
from ..display.words import num
from ..inputs.errors import expect
from ..numeric.rounding import tidy
from ..numeric.tolerance import same
from ..plant import Plant
from ..reasons.explanation import place
from ..result import Schedule


class Section(NamedTuple):
    """ZW units with no tank between them, counted from 1. A batch crosses them as one piece."""

    first: int
    last: int

    def name(self, plant: Plant) -> str:
        if self.first == self.last:
            return plant.units[self.first - 1]
        return f"{plant.units[self.first - 1]} to {plant.units[self.last - 1]}"


class Delay(NamedTuple):
    """The delay of batch j before one ZW section. What the structure lacks is None."""

    section: Section
    j: int
    zero: float  # The stopwatch starts: the batch before is out of the section's first unit.
    actual: float  # the delay that the schedule has, which may be more than d
    d_star: float
    d: float
    ends: float  # the latest moment that any of these measures
    clear: float | None = None  # These three need two units.
    setup: float | None = None  # of the section's last unit
    reach: float | None = None
    d_double_star: float | None = None  # These three need tanks after the section.
    alpha: float | None = None
    delta: float | None = None

    @property
    def values(self) -> dict[str, float]:
        """Each value that the structure has, under the name that the lessons give it."""
        every = {
            "zero": self.zero,
            "clear": self.clear,
            "reach": self.reach,
            "d*": self.d_star,
            "d**": self.d_double_star,
            "δ": self.delta,
            "d": self.d,
        }
        return {name: value for name, value in every.items() if value is not None}


class Delays(NamedTuple):
    """A `Delay` for each section that the paper describes, and sentences to show with them."""

    sections: tuple[Delay, ...] = ()
    notes: tuple[str, ...] = ()


def delays(s: Schedule, batch: str | int) -> Delays:
    """Find the delays of a batch, given by name or by its number from 1."""
    expect(s, Schedule, "delays")
    j = place(batch, s.batches, "batch")
    who, product = s.batches[j - 1], s.order[j - 1]
    if not sections(s.plant):
        return Delays(notes=("There is no delay to draw: this plant has no ZW unit.",))
    notes = []
    if who == product and s.order.count(product) > 1:
        again = s.batches[s.order.index(product, j)]
        notes.append(f'This is the first batch of {product}. The next is called "{again}".')
    if j == 1:
        first = f"There is no delay to draw: {who} comes first, so there is no batch before it."
        return Delays(notes=(*notes, first))
    found = []
    for section in sections(s.plant):
        if reason := _not_described(s, j, section):
            notes.append(f"The paper has no delay for {section.name(s.plant)}: {reason}.")
        else:
            found.append(_measure(s, j, section))
            notes += _remarks(s, found[-1])
    if found and s.broken:
        notes.append("These are the paper's values, on a schedule that cannot be run.")
    return Delays(tuple(found), tuple(notes))


def sections(plant: Plant) -> list[Section]:
    """The plant's ZW sections, in flow order."""
    found: list[Section] = []
    for i, policy in enumerate(plant.policy, 1):
        if policy != "ZW":
            continue
        if found and found[-1].last == i - 1 and not plant.banks[i - 2]:
            found[-1] = Section(found[-1].first, i)
        else:
            found.append(Section(i, i))
    return found


def stopwatch(s: Schedule, j: int, section: Section) -> tuple[float, float]:
    """When the stopwatch starts for batch j, and what it reads as that batch's processing does."""
    i, plant = section.first - 1, s.plant
    zero = _out(s, section.first, j - 1)
    filled = s.enter[j - 1][i] + plant.a[i][plant.position[s.order[j - 1]]]
    return tidy(zero), tidy(filled - zero)


def in_words(s: Schedule, found: Delays) -> str:
    """The values and the notes, for alt text."""
    sentences = []
    for delay in found.sections:
        values = ", ".join(f"{name} = {num(value)}" for name, value in delay.values.items())
        where = delay.section.name(s.plant)
        sentences.append(f"The delay of {s.batches[delay.j - 1]} on {where}: {values}.")
    return " ".join([*sentences, *found.notes])


def _out(s: Schedule, i: int, j: int) -> float:
    """When batch j is out of unit i."""
    return s.leave[j - 1][i - 1] + s.plant.a[i][s.plant.position[s.order[j - 1]]]


def _not_described(s: Schedule, j: int, section: Section) -> str:
    """Why the paper's equations do not apply to a section, or "" if they do."""
    plant, (first, last) = s.plant, section
    if first > 1 and not plant.banks[first - 2]:
        return f"it needs tanks after {plant.units[first - 2]}"
    if last < len(plant.units):
        if not plant.banks[last - 1] or plant.policy[last] != "NIS":
            return f"it needs tanks after {plant.units[last - 1]}, and then a NIS unit"
        if first == last:
            return "d** and δ need two ZW units or more"
    clear = paper.clear(paper.symbols(plant, s.order[j - 2 : j - 1]), 1, first, last)
    if not same(_out(s, first, j - 1) + clear, _out(s, last, j - 1)):
        return f"{s.batches[j - 2]} does not run straight through"
    return ""


def _measure(s: Schedule, j: int, section: Section) -> Delay:
    first, last = section
    x = paper.symbols(s.plant, s.order[j - 2 : j])  # Only the pair matters: batches 1 and 2 here.
    for i, time in enumerate(s.leave[j - 2], 1):
        x.C[i, 1] = time
    zero, actual = stopwatch(s, j, section)
    d_star = tidy(paper.d_star(x, 2, first, last))
    delay = Delay(section, j, zero, actual, d_star, d=d_star, ends=zero + d_star)
    if first < last:
        reach = tidy(paper.reach(x, 2, first, last))
        delay = delay._replace(
            clear=tidy(paper.clear(x, 1, first, last)),
            setup=x.s[last, 2],
            reach=reach,
            ends=zero + d_star + reach,
        )
    if last < x.M:
        delta = tidy(paper.delta(x, 2, first, last))
        delay = delay._replace(
            d_double_star=tidy(paper.d_double_star(x, 2, first, last)),
            alpha=x.alpha[last, 2],
            delta=delta,
            d=tidy(d_star + max(0, delta)),
        )
        if delta > 0:  # when the tank is empty
            delay = delay._replace(ends=s.enter[j - 1][last] + x.a[last, 2])
    return delay


def _remarks(s: Schedule, delay: Delay) -> list[str]:
    """What arrows cannot show: a δ that moves nothing, and a batch that does not start at d."""
    who, notes = s.batches[delay.j - 1], []
    if delay.delta == -math.inf:
        notes.append(f"{who} may stay in a tank with no limit, so δ adds nothing and d = d*.")
    elif delay.delta == 0:
        notes.append("δ = 0: with d* alone the stay just fits its limit, so d = d*.")
    elif delay.delta is not None and delay.delta < 0:
        notes.append(f"δ = {num(delay.delta)} is negative: the stay fits its limit, so d = d*.")
    if same(delay.actual, delay.d):
        return notes

    first = delay.section.first
    why = s.explain(first, delay.j)
    starts = f"{who} starts on {s.plant.units[first - 1]} after a delay of {num(delay.actual)}"
    if not same(why.winner.value, why.time):
        notes.append(f"{starts}, which differs from d.")
    elif why.winner.sum.source == (first - 1, delay.j):
        notes.append(f"{starts}. That is more than d: {who} is not through the tank any sooner.")
    else:
        notes.append(f"{starts}. The paper's d is too short here: {why.winner.words}.")
    return notes
