"""Common tanks: a NIS line whose few tanks serve several units.

Section I of the paper names this earlier work and its two priorities in a few sentences, with no
equations. **The rules here are our reading.** The tanks are alike, with no limit and no cleaning,
and a batch uses one only if it has to wait. Units i and batches j count from 0.
"""

import math
from typing import NamedTuple

from .inputs import arguments
from .inputs.errors import expect
from .inputs.typed_orders import Order
from .numeric.tolerance import EPS
from .plant import CommonTanks, Plant
from .result import Schedule


def common_tanks(
    plant: Plant,
    tanks: int = 1,
    after: str | list[str] | tuple[str, ...] | None = None,
    priority: str = "product",
    order: Order = None,
) -> Schedule:
    """Run a NIS line with tanks that serve several units.

    Args:
        plant: A plant that is NIS throughout, with no tanks of its own.
        tanks: How many common tanks there are.
        after: The units that may be emptied into them. The default is all but the last.
        priority: "product", where each batch books its tanks before the next batch is looked at; or
            "event", where a free tank goes to the batch that has been held longest.
        order: The batches, as in `schedule`. The default is one of each product.

    Returns:
        The `Schedule`.
    """
    expect(plant, Plant, "common_tanks")
    common = CommonTanks(*arguments.for_common_tanks(plant, tanks, after, priority))
    line = Line(plant, plant.sequence(order), common)
    if common.priority == "product":
        by_product(line)
    else:
        by_event(line)
    return line.schedule()


class Line:
    """A schedule being filled in. A time that is not known yet is infinite."""

    def __init__(self, plant: Plant, order: tuple[str, ...], common: CommonTanks) -> None:
        self.plant, self.order, self.common = plant, order, common
        self.M, self.N = len(plant.units), len(order)
        self.p = [plant.position[product] for product in order]
        self.enter = [[math.inf] * self.M for _ in order]
        self.leave = [[math.inf] * self.M for _ in order]
        self.via: list[list[str | None]] = [[None] * self.M for _ in order]

    def transfer(self, j: int, i: int) -> float:
        """The time to move batch j out of unit i, and again out of a tank after it."""
        return self.plant.a[i + 1][self.p[j]]

    def finished(self, j: int, i: int) -> float:
        """When batch j's processing on unit i ends."""
        return self.enter[j][i] + (self.plant.a[i][self.p[j]] + self.plant.t[i][self.p[j]])

    def ready(self, j: int, i: int) -> float:
        """When unit i is empty, and set up for batch j."""
        if j == 0:
            return 0
        setup = self.plant.setup_time(self.plant.units[i], self.p[j - 1], self.p[j])
        return self.leave[j - 1][i] + self.transfer(j - 1, i) + setup

    def tanks_after(self, i: int) -> tuple[str, ...]:
        return self.common.names if self.plant.units[i] in self.common.after else ()

    def move_in(self, j: int, i: int, time: float) -> None:
        """Start batch j into unit i, from its tank or from the unit before."""
        self.enter[j][i] = time
        if i > 0 and not self.via[j][i - 1]:
            self.leave[j][i - 1] = time
        if i == self.M - 1:  # Nothing holds a batch in the last unit.
            self.leave[j][i] = self.finished(j, i)

    def schedule(self) -> Schedule:
        enter = tuple(tuple(times) for times in self.enter)
        leave = tuple(tuple(times) for times in self.leave)
        via = tuple(tuple(tanks) for tanks in self.via)
        return Schedule(self.plant, self.order, enter, leave, via, common=self.common)


class Booking(NamedTuple):
    start: float  # of filling
    end: float  # of emptying


def by_product(line: Line) -> None:
    """Place the batches one after another. A tank never delays a batch: it only frees its unit."""
    bookings: dict[str, list[Booking]] = {tank: [] for tank in line.common.names}
    for j in range(line.N):
        line.move_in(j, 0, line.ready(j, 0))
        for i in range(line.M - 1):
            finished, transfer = line.finished(j, i), line.transfer(j, i)
            due = max(finished, line.ready(j, i + 1))
            leave, via = due, None  # With no tank, it holds until it is due to move on.
            for tank in line.tanks_after(i):
                start = unbooked_from(bookings[tank], Booking(finished, due + transfer))
                if start < leave - EPS and start + transfer <= due + EPS:
                    leave, via = start, tank
            if via:
                bookings[via].append(Booking(leave, due + transfer))
            line.leave[j][i], line.via[j][i] = leave, via
            line.move_in(j, i + 1, due)


def unbooked_from(bookings: list[Booking], wish: Booking) -> float:
    """The earliest start of a stay that lasts to the end of the one wished for."""
    in_the_way = [booking.end for booking in bookings if booking.start < wish.end - EPS]
    return max([wish.start, *in_the_way])


def by_event(line: Line) -> None:
    """Always make the move that can start first. Nobody looks ahead."""
    free: dict[str, float] = dict.fromkeys(line.common.names, 0)  # when each tank is empty
    entered = [0] * line.M  # how many batches have entered each unit: so, the next one's j
    while entered[-1] < line.N:
        time, i = min((entry_time(line, j, i), i) for i, j in enumerate(entered) if j < line.N)
        claim = min(claims(line, entered, free), default=None)
        if claim and claim.rounded < time - EPS:  # In a tie, moves into units come first.
            line.leave[claim.j][claim.i] = max(line.finished(claim.j, claim.i), free[claim.tank])
            line.via[claim.j][claim.i] = claim.tank
            free[claim.tank] = math.inf
        else:
            j = entered[i]
            line.move_in(j, i, time)
            entered[i] += 1
            if i > 0 and (tank := line.via[j][i - 1]):
                free[tank] = time + line.transfer(j, i - 1)


def entry_time(line: Line, j: int, i: int) -> float:
    """When batch j can enter unit i, as things stand."""
    if i == 0:
        arrival: float = 0
    elif line.via[j][i - 1]:
        arrival = line.leave[j][i - 1] + line.transfer(j, i - 1)  # Its tank must be filled first.
    else:
        arrival = line.finished(j, i - 1)
    return max(arrival, line.ready(j, i))


class Claim(NamedTuple):
    """A held batch's wish for a tank. Claims compare field by field, and the least one wins."""

    rounded: float  # when it could start to fill, rounded so that equal times tie
    held_since: float
    j: int
    number: int  # of the tank
    tank: str
    i: int


def claims(line: Line, entered: list[int], free: dict[str, float]) -> list[Claim]:
    """A claim on every tank, for each batch that is still in a unit that the tanks serve."""
    found = []
    for i in range(line.M):
        j = entered[i] - 1
        if j >= 0 and line.leave[j][i] == math.inf:
            finished = round(line.finished(j, i), 9)
            for number, tank in enumerate(line.tanks_after(i)):
                start = max(finished, round(free[tank], 9))
                found.append(Claim(start, finished, j, number, tank, i))
    return found
