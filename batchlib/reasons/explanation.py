"""Why a completion time is what it is: its competing terms, and the chain of causes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, NamedTuple

from ..support.inputs import PlantError, known, same, tidy
from ..support.text import GOOD, count, literal, notice, num, table
from .arithmetic import Sum, symbol

if TYPE_CHECKING:
    from ..result import Schedule

Path = tuple[tuple[str, float], ...]  # (equipment, time) corners of a line on the chart
WORK = "; add filling and processing"


class Term(NamedTuple):
    """One lower bound on a completion time."""

    words: str
    sum: Sum
    path: Path = ()
    far: bool = False  # It comes from beyond the next unit.

    @property
    def value(self) -> float:
        return tidy(self.sum)


class Working(NamedTuple):
    """How one completion time was found."""

    terms: tuple[Term, ...]
    winner: Term
    sentence: str
    equation: str = ""  # the paper's number, when its method was used


@dataclass(frozen=True, repr=False)
class Explanation:
    """Why C(i, j) is no earlier. The winning term is the largest, and equals `time`."""

    schedule: "Schedule" = field(compare=False)
    i: int
    j: int
    time: float
    terms: tuple[Term, ...]
    winner: Term
    sentence: str
    equation: str

    @cached_property
    def chain(self) -> tuple["Explanation", ...]:
        """This time, the one its winner counts from, and so on back to the start."""
        links = [self]
        while source := links[-1].winner.sum.source:
            links.append(explain(self.schedule, *source))
        return tuple(links)

    @property
    def heading(self) -> str:
        s = self.schedule
        by = f", by equation {self.equation}" if self.equation else ""
        return (
            f"C({self.i},{self.j}) = {num(self.time)}: "
            f"{s.batches[self.j - 1]} leaves {s.plant.units[self.i - 1]}{by}"
        )

    def _trail(self) -> str:
        links = [f"C({link.i},{link.j}) = {num(link.time)}" for link in self.chain]
        links = links if len(links) <= 16 else [*links[:12], "…", *links[-3:]]
        return "Chain of causes: " + " ← ".join([*links, "the start, at 0"])

    def _warning(self) -> str:
        return f"This schedule has {self.schedule.summary}." if self.schedule.broken else ""

    def _mark(self, term: Term) -> str:
        return "◀\xa0wins" if term is self.winner else "ties" * same(term.value, self.time)

    def __repr__(self) -> str:
        terms = [
            f"  {t.words}: {t.sum.symbols} = {t.sum.numbers} = {num(t.value)} {self._mark(t)}"
            for t in self.terms
        ]
        lines = [self._warning(), self.heading, self.sentence, *terms, self._trail()]
        return "\n".join(line.rstrip() for line in lines if line)

    def cards(self) -> str:
        """The same in HTML for a narrow column, without the chain and the far terms that lose."""
        cards = [
            notice(
                f"{literal(t.words)}<br><small>{t.sum.symbols}</small><br>"
                f"{t.sum.numbers} = <b>{num(t.value)} {self._mark(t)}</b>",
                GOOD if t is self.winner else "#bbbbbb",
            )
            for t in self.terms
            if not t.far or t is self.winner
        ]
        parts = [f"<b>{literal(self.heading)}</b>", *cards, literal(self.sentence)]
        return "".join(f'<div style="margin-bottom:0.4em">{part}</div>' for part in parts)

    def _table(self, terms: list[Term]) -> str:
        rows = [
            [t.words, t.sum.symbols, f"{t.sum.numbers} = {num(t.value)}", self._mark(t)]
            for t in terms
        ]
        bold = next((n for n, t in enumerate(terms) if t is self.winner), None)
        return table(["condition", "earliest C", "in numbers", ""], rows, align="left", bold=bold)

    def _repr_html_(self) -> str:
        far = [t for t in self.terms if t.far and t is not self.winner]
        more = f"<summary>{count(len(far), 'more condition')}, from further downstream</summary>"
        return (
            (notice(self._warning()) if self._warning() else "")
            + f"<div><b>{literal(self.heading)}</b><br>{literal(self.sentence)}</div>"
            + self._table([t for t in self.terms if t not in far])
            + (f"<details>{more}{self._table(far)}</details>" if far else "")
            + f"<div>{self._trail()}</div>"
        )


def place(key: object, names: Sequence[str], kind: str) -> int:
    """Find a unit or batch, given by name or by number, and return its number from 1."""
    if not isinstance(key, Integral):
        return names.index(known(key, names, kind, "The call")) + 1
    if not 1 <= int(key) <= len(names):
        raise PlantError(f"There is no {kind} {key}. Count from 1 to {len(names)}, or give a name.")
    return int(key)


def explain(s: "Schedule", unit: str | int, batch: str | int) -> Explanation:
    """Explain one completion time by the method that made the schedule."""
    i, j = place(unit, s.plant.units, "unit"), place(batch, s.batches, "batch")
    working = s.working[i, j] if s.working else _Batch(s, j).working(i)
    return Explanation(s, i, j, tidy(s.leave[j - 1][i - 1]), *working)


class _Batch:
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
        return Term(words, ready, ((unit, left), (unit, ready)))

    def tank_ready(self, i: int) -> Iterator[Term]:
        """The tank after unit i is free once its last batch has moved on and it is cleaned."""
        tank, s = self.via[i], self.s
        earlier = (k for k in range(self.j - 1, 0, -1) if s.via[k - 1][i - 1] == tank)
        if tank and (k := next(earlier, 0)):
            left, onward = self.C(i + 1, k), s.enter[k - 1][i]
            if self.plant.policy[i] == "ZW":
                ready = left - symbol("t", i + 1, k, self.plant.t[i][self.p(k)])
                path: Path = ((self.units[i + 1], left), (self.units[i + 1], ready), (tank, ready))
            else:  # It moved on when it had filled the tank, or when the next unit was ready.
                other = _Batch(s, k)
                left = self.C(i, k)
                move = Term("", left + self.a(i, k), ((self.units[i], left), (tank, left)))
                if k > 1 and not same(move.sum, onward):
                    move = other.unit_ready(i + 1)
                ready, path = move.sum + self.a(i, k), (*move.path, (tank, onward))
            if cleaning := self.plant.setup_time(tank, self.p(k), self.p(self.j)):
                ready += Sum.of(cleaning, "cleaning")
            words = f"{tank} is not free after {s.batches[k - 1]} before {num(ready)}"
            yield Term(words, ready, (*path, (tank, ready), (self.units[i], ready)))

    def own(self, i: int) -> Iterator[Term]:
        """The batch must arrive, the unit must be ready, and then the work must be done."""
        j, unit = self.j, self.units[i]
        if i > 1:
            left = self.C(i - 1, j)
            k = 2 if self.via[i - 1] or self.plant.policy[i - 2] == "UIS" else 1
            end = left + k * self.a(i - 1, j) + self.t(i)
            start = left + self.a(i - 1, j) if k == 2 else left
            words = f"{self.who} can reach {unit} at {num(start)}{WORK}"
            last = self.units[i - 1]
            tank = self.via[i - 1] or last
            route = (last, left), (tank, left), (tank, start), (unit, start), (unit, end)
            yield Term(words, end, route)
        if j > 1:
            words, ready, path, _ = self.unit_ready(i)
            end = ready + self.a(i - 1, j) + self.t(i)
            yield Term(words + WORK, end, (*path, (unit, end)))
        elif i == 1:
            end = self.a(0, 1) + self.t(1)
            yield Term(f"The plant starts at 0{WORK}", end, ((unit, 0), (unit, end)))

    def ahead(self, i: int) -> Iterator[Term]:
        """What lies ahead must be able to take the batch, as far as a wait would travel back."""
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
        words, time, path, _ = term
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
                if k == i + 1:
                    words = ("" if direct else f"{words}, so ") + (
                        f"{self.units[k]} cannot finish taking {self.who} before {num(taken)} "
                        f"and {tank} may keep it only {num(limit)}"
                    )
                else:
                    words += f", {tank} may keep it only {num(limit)}"
            elif through:
                time = taken - move
                path += ((self.units[k], time),)
                words += f" and {self.units[k]} may not hold it" * (k == i + 1)
            path += ((self.units[k - 1], time),)
        return Term(words, time, path, far=not direct)

    def working(self, i: int) -> Working:
        own, ahead = list(self.own(i)), list(self.ahead(i))
        unit, time = self.units[i], self.C(i, self.j)
        zero_wait = self.plant.policy[i - 1] == "ZW"
        # In a tie, name the cause and not its echo: a late arrival may be the result of the rest.
        ranked = [*ahead, *own[::-1]] if zero_wait else [*own[::-1], *ahead]
        top = max(term.sum for term in ranked)
        winner = next(term for term in ranked if same(term.sum, top))
        if any(winner is term for term in own):
            work = f"{num(self.a(i - 1, self.j))} + {num(self.t(i))}"
            sentence = f"{winner.words} ({work}), and it leaves at {num(time)}."
        elif zero_wait:
            sentence = (
                f"{winner.words}. {unit} is zero-wait, so {self.who} starts just late enough "
                f"to leave at {num(time)}."
            )
        else:
            sentence = (
                f"Processing ends at {num(max(term.sum for term in own))}, but {winner.words}, "
                f"so it waits in {unit} until {num(time)}."
            )
        return Working((*own, *ahead), winner, sentence)
