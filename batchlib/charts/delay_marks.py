"""A batch's delays, drawn as dimensions in lanes between the rows of a Gantt chart.

       zero |<--------- d -------->|
            |<--- d* --->|<-- δ -->|
    first ZW unit
                         |<-- reach -->|
    last ZW unit
            |<-- clear -->| s |
                              |<- d** >|
    tanks
                                            |<-- α -->|<-- δ -->|

All but the top two lanes measure the batch where d* alone would put it.
"""

from collections.abc import Collection, Iterable

from ..delays.measures import Delay
from ..display.words import num
from ..numeric.tolerance import same
from ..plant import Plant
from .arrows import Dimension
from .marks import HALF, Marks
from .rows import Lanes

PARTS = ("d", "d*", "δ")  # the delay itself; what d* comes from; what δ comes from


def lanes_for(plant: Plant, found: Iterable[Delay]) -> Lanes:
    """The lanes that any one of these delays needs."""
    above: dict[str, int] = {}
    below: dict[str, int] = {}
    for delay in found:
        first, last = plant.units[delay.section.first - 1], plant.units[delay.section.last - 1]
        above.setdefault(first, 1)
        if first != last:
            above[last] = 1
            below[last] = max(below.get(last, 1), 1 if delay.d_double_star is None else 2)
        if delay.d > delay.d_star:
            above[first] = 2
            below[plant.banks[delay.section.last - 1][-1]] = 1
    return Lanes(above, below)


def room_for(found: Iterable[Delay]) -> float:
    """How far the time axis must run, to hold these delays' arrows and the text beside them."""
    return max([delay.ends / 0.87 for delay in found], default=0)


def named(name: str, value: float) -> tuple[str]:
    return (f"{name} = {num(round(value, 2))}",)


def draw_zero(marks: Marks, zero: float, unit: str, lane: int) -> None:
    """Flag the moment at which the stopwatch starts, in a lane above a unit."""
    time = num(round(zero, 2))
    texts = f"stopwatch starts at {time}", "stopwatch starts"
    marks.measure(Dimension(texts, zero, zero, marks.rows.above(unit, lane), -1), unit, unit)


def draw_delay(marks: Marks, delay: Delay, parts: Collection[str] = PARTS) -> None:
    """Draw the given parts of a delay."""
    if "d" in parts:
        _the_delay(marks, delay)
    if "d*" in parts:
        _the_race(marks, delay)
    if "δ" in parts:
        _the_overstay(marks, delay)


def _the_delay(marks: Marks, delay: Delay) -> None:
    """d, and what it is made of."""
    unit, zero = marks.s.plant.units[delay.section.first - 1], delay.zero
    plain, end, near = zero + delay.d_star, zero + delay.d, marks.rows.above(unit)
    if delay.d == delay.d_star:
        draw_zero(marks, zero, unit, 0)
        marks.measure(Dimension(named("d = d*", delay.d), zero, end, near, 1, True), unit, unit)
        return
    draw_zero(marks, zero, unit, 1)
    for dimension in (
        Dimension(named("d", delay.d), zero, end, marks.rows.above(unit, 1), 1, True),
        Dimension(named("d*", delay.d_star), zero, plain, near, -1),
        Dimension(named("δ", delay.d - delay.d_star), plain, end, near, 1),
    ):
        marks.measure(dimension, unit, unit)


def _the_race(marks: Marks, delay: Delay) -> None:
    """The old batch clears the section while the new one makes for its last unit."""
    units = marks.s.plant.units[delay.section.first - 1 : delay.section.last]
    if not same(delay.actual, delay.d_star):
        for unit in units:
            marks.outline(unit, _with_d_star(marks, delay, unit))
    if delay.clear is None or delay.setup is None or delay.reach is None:
        return
    first, last, plain = units[0], units[-1], delay.zero + delay.d_star
    there, cleared = plain + delay.reach, delay.zero + delay.clear
    reach = Dimension(named("reach", delay.reach), plain, there, marks.rows.above(last), 1)
    marks.measure(reach, first, last)
    y, ready = marks.rows.below(last), cleared + delay.setup
    marks.measure(Dimension(named("clear", delay.clear), delay.zero, cleared, y, -1), first, last)
    if delay.setup:
        marks.measure(Dimension(named("s", delay.setup), cleared, ready, y, 1), last, last)
    if delay.d_double_star is not None:
        texts, y = named("d**", delay.d_double_star), marks.rows.below(last, 1)
        marks.measure(Dimension(texts, ready, there, y, 1), last, last)


def _the_overstay(marks: Marks, delay: Delay) -> None:
    """The stay that d* alone would cause: the limit, and then δ."""
    if delay.alpha is None or delay.delta is None or delay.delta <= 0:
        return
    s, i = marks.s, delay.section.last - 1
    bank, p = s.plant.banks[i], s.plant.position[s.order[delay.j - 1]]
    longest = [tank for tank, limit in s.plant.usable[i][p] if limit == delay.alpha]
    taken = s.via[delay.j - 1][i]
    tank = taken if taken in longest else longest[0]
    _, _, begins, full = _with_d_star(marks, delay, s.plant.units[i])
    expires, y = begins + delay.alpha, marks.rows.below(bank[-1])
    ends = expires + delay.delta
    marks.outline(tank, (begins, full, ends - (full - begins), ends), foot=0.6 * HALF)
    marks.measure(Dimension(named("α", delay.alpha), begins, expires, y, -1), tank, tank)
    marks.measure(Dimension(named("δ", delay.delta), expires, ends, y, 1), tank, tank)


def _with_d_star(marks: Marks, delay: Delay, unit: str) -> tuple[float, float, float, float]:
    """When the batch would start to enter a unit, fill it, start to leave, and be out."""
    plant = marks.s.plant
    p, first = plant.position[marks.s.order[delay.j - 1]], delay.section.first - 1
    i, filled = plant.units.index(unit), delay.zero + delay.d_star
    for k in range(first, i):
        filled += plant.t[k][p] + plant.a[k + 1][p]
    done = filled + plant.t[i][p]
    return filled - plant.a[i][p], filled, done, done + plant.a[i + 1][p]
