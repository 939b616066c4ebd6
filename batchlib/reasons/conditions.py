"""Finds the terms behind each time of a schedule that `schedule` or `common_tanks` made."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..display.words import num
from ..numeric.tolerance import same
from .arithmetic import Sum, symbol
from .terms import Path, Term, Working

if TYPE_CHECKING:
    from ..result import Schedule

THEN_WORK = "; add filling and processing"


class Conditions:
    """The terms for one batch of a swept schedule, counted from 1 as in the paper.

    A term counts either from this batch on the unit before, or from an earlier batch. A delay
    that travels back through ZW units is traced straight to the earlier batch that causes it.
    So the chain of causes can never run in a circle.
    """

    def __init__(self, s: "Schedule", j: int) -> None:
        self.s, self.j, self.plant = s, j, s.plant
        self.who, self.product = s.batches[j - 1], s.order[j - 1]
        self.units = ("", *s.plant.units)
        self.via = (None, *s.via[j - 1])

    def p(self, j: int) -> int:
        return self.plant.position[self.s.order[j - 1]]

    def C(self, i: int, j: int) -> Sum:
        return symbol("C", i, j, self.s.leave[j - 1][i - 1])

    def a(self, i: int, j: int) -> Sum:
        return symbol("a", i, j, self.plant.a[i][self.p(j)])

    def t(self, i: int) -> Sum:
        return symbol("t", i, self.j, self.plant.t[i - 1][self.p(self.j)])

    def unit_ready(self, i: int) -> Term:
        j, unit = self.j, self.units[i]
        setup = self.plant.setup_time(unit, self.p(j - 1), self.p(j))
        left = self.C(i, j - 1)
        ready = left + self.a(i, j - 1) + symbol("s", i, j, setup)
        words = f"{unit} is not ready for {self.who} before {num(ready)}"
        gist = f"{unit} is not ready for {self.who} until the unit is empty and set up"
        return Term(words, ready, ((unit, left), (unit, ready)), gist=gist)

    def tank_ready(self, i: int) -> Iterator[Term]:
        """The tank after unit i is free once its last batch has moved on and it is cleaned."""
        tank = self.via[i]
        if not tank:
            return
        for k in range(self.j - 1, 0, -1):
            if self.s.via[k - 1][i - 1] == tank:
                ready, path = Conditions(self.s, k).tank_emptied(tank, i)
                if cleaning := self.plant.setup_time(tank, self.p(k), self.p(self.j)):
                    ready += Sum.of(cleaning, "cleaning")
                user = self.s.batches[k - 1]
                words = f"{tank}, last used by {user}, is not free before {num(ready)}"
                gist = f"{tank} is not free until {user} is out"
                gist += " and the tank is cleaned" if cleaning else ""
                yield Term(words, ready, (*path, (tank, ready), (self.units[i], ready)), gist=gist)
                return

    def tank_emptied(self, tank: str, i: int) -> tuple[Sum, Path]:
        """When this batch is out of its tank after unit i, counted from the time behind that."""
        j, onward = self.j, self.s.enter[self.j - 1][i]
        if self.plant.policy[i] == "ZW":  # The next unit's C fixes it.
            left, unit = self.C(i + 1, j), self.units[i + 1]
            emptied = left - self.t(i + 1)
            return emptied, ((unit, left), (unit, emptied), (tank, emptied))
        # It moved on when it had filled the tank, or when the next unit was ready.
        left = self.C(i, j)
        move = Term("", left + self.a(i, j), ((self.units[i], left), (tank, left)))
        if j > 1 and not same(move.sum, onward):
            move = self.unit_ready(i + 1)
        return move.sum + self.a(i, j), (*move.path, (tank, onward))

    def own(self, i: int) -> Iterator[Term]:
        """The batch must arrive, the unit must be ready, and then the work must be done."""
        j, unit = self.j, self.units[i]
        if i > 1:
            left = self.C(i - 1, j)
            k = 2 if self.via[i - 1] or self.plant.policy[i - 2] == "UIS" else 1
            end = left + k * self.a(i - 1, j) + self.t(i)
            start = left + self.a(i - 1, j) if k == 2 else left
            words = f"{self.who} can reach {unit} at {num(start)}{THEN_WORK}"
            last = self.units[i - 1]
            tank = self.via[i - 1] or last
            route = (last, left), (tank, left), (tank, start), (unit, start), (unit, end)
            way = "through a tank" if k == 2 else "straight"
            yield Term(words, end, route, gist=f"{self.who} comes {way} from {last}{THEN_WORK}")
        if j > 1:
            words, ready, path, _, gist = self.unit_ready(i)
            end = ready + self.a(i - 1, j) + self.t(i)
            yield Term(words + THEN_WORK, end, (*path, (unit, end)), gist=gist + THEN_WORK)
        elif i == 1:
            end = self.a(0, 1) + self.t(1)
            yield Term(f"The plant starts at 0{THEN_WORK}", end, ((unit, 0), (unit, end)))

    def ahead(self, i: int) -> Iterator[Term]:
        """What lies ahead must be able to receive the batch, as far as a wait would travel back."""
        yield from self.tank_ready(i)
        for m in range(i + 1, len(self.units)):
            tank = self.via[m - 1]
            endless = tank and self.plant.limits[tank][self.product] == math.inf
            if self.j == 1 or endless or self.plant.policy[m - 2] == "UIS":
                return
            yield self.back(self.unit_ready(m), m, i, entering=True)
            if self.plant.policy[m - 1] != "ZW":
                return
            for term in self.tank_ready(m):
                yield self.back(term, m, i, entering=False)

    def back(self, term: Term, m: int, i: int, entering: bool) -> Term:
        """Turn a bound on entering (or leaving) unit m into a bound on leaving unit i."""
        words, time, path, _, gist = term
        direct = entering and m == i + 1
        for k in range(m, i, -1):
            tank, move = self.via[k - 1], self.a(k - 1, self.j)
            through = k < m or not entering  # back through the whole of a ZW unit
            taken = time - self.t(k) if through else time + move
            if tank:
                limit = self.plant.limits[tank][self.product]
                path += ((self.units[k], taken), (tank, taken))
                time = taken - symbol("α", k - 1, self.j, limit)
                path += ((tank, time),)
                gist += f", and {self.who} may stay in {tank} only {num(limit)}"
                if k == i + 1:
                    words = "" if direct else f"{words}, so "
                    words += (
                        f"{self.who} cannot be out of {tank} before {num(taken)}, "
                        f"and may stay there only {num(limit)}"
                    )
                else:
                    words += f", the limit in {tank} is {num(limit)}"
            elif through:
                time = taken - move
                path += ((self.units[k], time),)
                if k == i + 1:
                    words += f", and {self.units[k]} may not hold {self.who}"
            path += ((self.units[k - 1], time),)
        if not direct:
            gist += f". No ZW unit on the way may hold {self.who}"
        return Term(words, time, path, not direct, gist)

    def from_the_next(self, i: int) -> Sum:
        """One step back: when the batch leaves unit i, from when it leaves the ZW unit after it."""
        return self.back(Term("", self.C(i + 1, self.j)), i + 1, i, entering=False).sum

    def working(self, i: int) -> Working:
        own, ahead = list(self.own(i)), list(self.ahead(i))
        unit, time = self.units[i], self.C(i, self.j)
        zero_wait = self.plant.policy[i - 1] == "ZW"
        # In a tie, name the cause and not its echo: a late arrival may be the result of the rest.
        ranked = [*ahead, *reversed(own)] if zero_wait else [*reversed(own), *ahead]
        top = max(term.sum for term in ranked)
        winner = next(term for term in ranked if same(term.sum, top))
        if any(winner is term for term in own):
            work = f"{num(self.a(i - 1, self.j))} + {num(self.t(i))}"
            sentence = (
                f"{winner.words.removesuffix(THEN_WORK)}. Filling and processing take {work}, "
                f"so {self.who} leaves at {num(time)}."
            )
        elif zero_wait:
            sentence = (
                f"{winner.words}. {unit} is zero-wait, so {self.who} starts just late enough "
                f"to leave at {num(time)}."
            )
        else:
            sentence = (
                f"Processing ends at {num(max(term.sum for term in own))}, but {winner.words}. "
                f"So {unit} holds {self.who} until {num(time)}."
            )
        return Working((*own, *ahead), winner, sentence)


class CommonConditions(Conditions):
    """A batch leaves for a common tank when that is free, or else for the next unit."""

    def ahead(self, i: int) -> Iterator[Term]:
        if tank := self.via[i]:
            yield from self.common_tank_ready(tank, i)
        elif i < len(self.plant.units) and self.j > 1:
            yield self.back(self.unit_ready(i + 1), i + 1, i, entering=True)

    def common_tank_ready(self, tank: str, i: int) -> Iterator[Term]:
        """The stay before this one may be of any batch, in any gap."""
        s, start, earlier = self.s, self.C(i, self.j), []
        for k, route in enumerate(s.via, 1):
            for gap, name in enumerate(route, 1):
                if name == tank:
                    end = s.enter[k - 1][gap] + self.plant.a[gap][self.p(k)]
                    lasted = not same(s.leave[k - 1][gap - 1], end)
                    if lasted and (end < start or same(end, start)):
                        earlier.append((end, k, gap))
        if earlier:
            _, k, gap = max(earlier)
            ready, path = Conditions(s, k).tank_emptied(tank, gap)
            words = f"{s.batches[k - 1]}, from {self.units[gap]}, is in {tank} until {num(ready)}"
            gist = f"{tank} must first be emptied of {s.batches[k - 1]}"
            yield Term(words, ready, (*path, (tank, ready), (self.units[i], ready)), gist=gist)

    def working(self, i: int) -> Working:
        found = super().working(i)
        held = not same(max(term.sum for term in self.own(i)), self.C(i, self.j))
        if self.via[i]:
            unit = self.units[i + 1]
            more = f"{self.who} goes into {self.via[i]}, because {unit} is not ready yet."
        elif not held:
            return found
        elif self.units[i] not in self.s.common.after:
            more = f"No common tank is connected after {self.units[i]}."
        elif self.s.common.priority == "event":
            more = "Every common tank is in use until then."
        else:
            more = "No common tank is free for the whole stay and can be filled in time."
        return found._replace(sentence=f"{found.sentence} {more}")
