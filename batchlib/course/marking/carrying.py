"""Follow the reader's working, to tell a slip from a wrong time that is only carried on.

Each batch is placed as in `sweeps`, but after the reader's own earlier times. A time that was not
given is taken to follow the rules. In this file units count from 0, as they do there.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ...numeric.tolerance import EPS, same
from ...result import Schedule
from ...sweeps import LastBatch, backward, forward, ready_times, schedule
from .answers import Given, Subscript, agree, differing, times_of
from .other_methods import after_common_tanks, after_the_paper, by_the_paper


class Attempt(NamedTuple):
    """One batch's times, as they are if it was worked in one particular order."""

    wrong_steps: list[int]  # the units, in the order of working
    C: dict[int, float]


class BatchSteps:
    """The steps by which one batch's times can be found, after the batches in `last`."""

    def __init__(self, s: Schedule, j: int, last: dict[str, LastBatch]) -> None:
        self.plant = plant = s.plant
        self.p = p = plant.position[s.order[j - 1]]
        self.right, self.M = s.leave[j - 1], len(plant.units)
        self.ready = ready = ready_times(plant, p, last)
        enter, self.unhindered = forward(plant, p, ready)
        self.afresh = list(self.unhindered)  # C, from the earlier batches alone
        backward(plant, p, ready, enter, self.afresh)
        self.ahead = [-math.inf] * self.M  # the least C that the line ahead allows
        backward(plant, p, ready, [ready[unit] for unit in plant.units], self.ahead)

    def work(self, i: int) -> float:
        return self.plant.a[i][self.p] + self.plant.t[i][self.p]

    def is_piped(self, i: int) -> bool:
        """Say whether leaving the unit before is entering unit i."""
        return i > 0 and not self.plant.banks[i - 1] and self.plant.policy[i - 1] != "UIS"

    def earliest_entry(self, i: int, C: dict[int, float]) -> float:
        arrival = C[i - 1] if i else 0
        if i and not self.is_piped(i):
            arrival += self.plant.a[i][self.p]
        return max(arrival, self.ready[self.plant.units[i]])

    def forwards(self, i: int, C: dict[int, float]) -> list[float]:
        """What C[i] may be, from the unit before. The first is the most likely."""
        found = [max(self.earliest_entry(i, C) + self.work(i), self.ahead[i])]
        if self.is_piped(i):  # The reader may trust that the unit was ready.
            straight_on = C[i - 1] + self.work(i)
            if self.plant.policy[i] == "ZW":
                return [straight_on, *found]
            found.append(max(straight_on, self.ahead[i]))
        return found

    def backwards(self, i: int, C: dict[int, float]) -> list[float]:
        """What C[i] may be, from the ZW unit after it."""
        enter = C[i + 1] - self.work(i + 1)
        if self.is_piped(i + 1):
            return [enter]
        return [self.tank(i, self.unhindered[i], enter)[1]]

    def tank(self, i: int, finished: float, enter: float) -> tuple[str | None, float]:
        """The tank after unit i that the batch can fill soonest, if there is any, and when."""
        best, soonest = None, finished
        for tank, alpha in self.plant.usable[i][self.p]:
            start = max(finished, self.ready[tank], enter + self.plant.a[i + 1][self.p] - alpha)
            if best is None or start < soonest - EPS:
                best, soonest = tank, start
        return best, soonest

    def attempt(self, given: dict[int, float], back: range) -> Attempt:
        """Work down the line, but take the units in `back` from the last to the first."""
        C: dict[int, float] = {}
        wrong_steps = []
        for i in [*range(back.start), *reversed(back), *range(back.stop, self.M)]:
            if i not in back:
                follows = self.forwards(i, C)
            else:
                follows = self.backwards(i, C) if i + 1 in back else []
            follows.append(self.afresh[i])
            C[i] = given.get(i, follows[0])
            if not any(same(C[i], time) for time in [*follows, self.right[i]]):
                wrong_steps.append(i)
        return Attempt(wrong_steps, C)

    def likeliest(self, given: dict[int, float]) -> Attempt:
        """The order of working with the fewest wrong steps. In a tie, the order as given."""
        attempts = [self.attempt(given, range(0))]
        for i in given if attempts[0].wrong_steps else ():
            first = i  # A delay travels back through ZW units, to the unit before them.
            while first > 0 and self.plant.policy[first] == "ZW":
                first -= 1
            attempts.insert(0, self.attempt(given, range(first, i + 1)))
        written = {i: n for n, i in enumerate(given)}
        return min(
            attempts, key=lambda one: (len(one.wrong_steps), [written[i] for i in one.wrong_steps])
        )

    def pass_through(
        self, C: dict[int, float], enter: list[float], last: dict[str, LastBatch]
    ) -> list[str | None]:
        """Put the batch in `last`, and give the tank that it takes after each unit."""
        via: list[str | None] = [None] * self.M
        for i, unit in enumerate(self.plant.units):
            out = self.plant.a[i + 1][self.p]
            last[unit] = LastBatch(C[i] + out, self.p)
            if self.plant.banks[i] and (tank := self.tank(i, C[i], enter[i + 1])[0]):
                via[i], last[tank] = tank, LastBatch(enter[i + 1] + out, self.p)
        return via


def batch_by_batch(given: Given, s: Schedule) -> Iterator[tuple[BatchSteps, Attempt]]:
    """Each batch's steps after the reader's own earlier batches, and how it was likely worked."""
    last: dict[str, LastBatch] = {}
    for j in range(1, len(s.order) + 1):
        steps = BatchSteps(s, j, last)
        attempt = steps.likeliest({i - 1: time for (i, k), time in given.items() if k == j})
        yield steps, attempt
        C = attempt.C
        enter = [
            C[i] - steps.work(i) if policy == "ZW" else steps.earliest_entry(i, C)
            for i, policy in enumerate(s.plant.policy)
        ]
        steps.pass_through(C, enter, last)


def after_the_sweeps(given: Given, s: Schedule) -> list[Subscript]:
    """The wrong steps, if the reader worked from the plant's rules."""
    attempts = [attempt for _, attempt in batch_by_batch(given, s)]
    return [(i + 1, j) for j, attempt in enumerate(attempts, 1) for i in attempt.wrong_steps]


def wrong_steps_in(given: Given, s: Schedule) -> list[Subscript]:
    """The wrong times that do not follow from the reader's own, in the order of working.

    Of the methods that give the right schedule, the reader is credited with the one that fits best.
    """
    wrong, right = differing(given, s.leave), times_of(s.leave)
    if not wrong:
        return []
    found = []
    if s.common.names:
        found.append(after_common_tanks(given, s))
    elif agree(right, schedule(s.plant, s.order).leave):
        found.append(after_the_sweeps(given, s))
    if (worked := by_the_paper(s.plant, s.order)) and agree(right, worked.leave):
        found.append(after_the_paper(given, worked))
    return min(filter(None, found), key=len, default=wrong)


slips_in = wrong_steps_in  # its released name


def seems_turned(given: Given, s: Schedule, wrong_steps: list[Subscript]) -> bool:
    """A square table fits either way round, so only its numbers can tell which was meant."""
    if len(s.plant.units) != len(s.order):
        return False
    turned = wrong_steps_in({(j, i): time for (i, j), time in given.items()}, s)
    return not turned or (len(turned) == 1 and len(wrong_steps) > 2)
