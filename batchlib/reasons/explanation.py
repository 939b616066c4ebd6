"""Why a completion time is what it is: its competing terms, and the chain of causes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING

from ..display.markup import GOOD, html_table, literal, notice
from ..display.words import count, num
from ..inputs.errors import PlantError
from ..inputs.values import typed
from ..numeric.rounding import tidy
from ..numeric.tolerance import same
from .conditions import CommonConditions, Conditions
from .terms import Term

if TYPE_CHECKING:
    from ..result import Schedule


@dataclass(frozen=True, repr=False)
class Explanation:
    """Why C(i, j) is no earlier. `winner` is the largest term, and equals `time`."""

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
        if len(links) > 16:
            links = [*links[:12], "…", *links[-3:]]
        return "Chain of causes: " + " ← ".join([*links, "the start, at 0"])

    def _warning(self) -> str:
        return f"This schedule has {self.schedule.summary}." if self.schedule.broken else ""

    def _mark(self, term: Term) -> str:
        if term is self.winner:
            return "◀\xa0largest"
        return "equal" if same(term.value, self.time) else ""

    def __repr__(self) -> str:
        terms = [
            f"  {t.words}: {t.sum.symbols} = {t.sum.numbers} = {num(t.value)} {self._mark(t)}"
            for t in self.terms
        ]
        lines = [self._warning(), self.heading, self.sentence, *terms, self._trail()]
        return "\n".join(line.rstrip() for line in lines if line)

    def cards(self) -> str:
        """The same in HTML for a narrow column, without the chain and the smaller far terms."""
        cards = []
        for t in self.terms:
            if not t.far or t is self.winner:
                html = f"{literal(t.words)}<br><small>{t.sum.symbols}</small><br>"
                html += f"{t.sum.numbers} = <b>{num(t.value)} {self._mark(t)}</b>"
                cards.append(notice(html, GOOD if t is self.winner else "#bbbbbb"))
        parts = [f"<b>{literal(self.heading)}</b>", *cards, literal(self.sentence)]
        return "".join(f'<div style="margin-bottom:0.4em">{part}</div>' for part in parts)

    def _table(self, terms: list[Term]) -> str:
        rows = [
            [t.words, t.sum.symbols, f"{t.sum.numbers} = {num(t.value)}", self._mark(t)]
            for t in terms
        ]
        bold = next((n for n, t in enumerate(terms) if t is self.winner), None)
        header = ["condition", "earliest C", "in numbers", ""]
        return f'<div class="bl-terms">{html_table(header, rows, align="left", bold=bold)}</div>'

    def _repr_html_(self) -> str:
        far = [t for t in self.terms if t.far and t is not self.winner]
        html = notice(self._warning()) if self.schedule.broken else ""
        html += f"<div><b>{literal(self.heading)}</b><br>{literal(self.sentence)}</div>"
        html += self._table([t for t in self.terms if t not in far])
        if far:
            more = f"{count(len(far), 'more condition')}, from later in the line"
            html += f"<details><summary>{more}</summary>{self._table(far)}</details>"
        return html + f"<div>{self._trail()}</div>"


def place(key: object, names: Sequence[str], kind: str) -> int:
    """Find a unit or batch, given by name or by number, and return its number from 1."""
    if not isinstance(key, Integral):
        return names.index(typed(key, names, kind, "The call")) + 1
    if not 1 <= int(key) <= len(names):
        raise PlantError(f"There is no {kind} {key}. Count from 1 to {len(names)}, or give a name.")
    return int(key)


def explain(s: "Schedule", unit: str | int, batch: str | int) -> Explanation:
    """Explain one completion time by the method that made the schedule."""
    i, j = place(unit, s.plant.units, "unit"), place(batch, s.batches, "batch")
    if s.working:
        working = s.working[i, j]
    elif s.common.names:
        working = CommonConditions(s, j).working(i)
    else:
        working = Conditions(s, j).working(i)
    return Explanation(s, i, j, tidy(s.leave[j - 1][i - 1]), *working)
