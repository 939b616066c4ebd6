"""Follow one student's delays and times, to find what each should be after their earlier ones.

A student may work from the paper's equations, or from the plant's rules as the sheet gives them.
After a mistake the two can differ, and then both count.
"""

from ... import paper
from ...course.marking.answers import Given, Subscript, cells
from ...course.marking.carrying import Attempt, BatchSteps, batch_by_batch
from ...course.marking.other_methods import by_its_equation
from ...delays.measures import Delay
from ...numeric.rounding import tidy
from ..pages.problem import Problem
from .answer_book import Place, asked


def times_in(answers: dict[Place, float]) -> Given:
    return {(i, j): time for (i, j), time in answers.items() if isinstance(i, int)}


class Followed:
    """A student's answers, step by step. A blank is taken to be rightly worked."""

    def __init__(self, problem: Problem, answers: dict[Place, float]) -> None:
        self.s, self.answers, self.right = problem.s, answers, asked(problem)
        self.x = paper.symbols(self.s.plant)  # Its C becomes the student's.
        self.errors: dict[Place, float] = {}  # how far each answer is from the nearest that follows
        # These three go by their earlier C values alone. A wrong d does not excuse them.
        self.late_starts: list[float] = []  # how much too late each batch starts
        self.short_waits: dict[str, float] = {}  # the most that each batch lacks, by "P2 on U1"
        self.lack_only_a_wait: list[Subscript] = []
        for j, (steps, attempt) in enumerate(batch_by_batch(times_in(answers), self.s), 1):
            delay = problem.delays.get(self.s.batches[j - 1])
            errors = self._errors_in_d(delay, steps) if delay else (0, 0)
            self._times(j, steps, attempt, *errors)

    def _nearest(self, place: Place, choices: list[float]) -> float:
        typed = self.answers.get(place, choices[0])
        return min([*choices, self.right[place]], key=lambda choice: abs(choice - typed))

    def _step(self, place: Place, *follows: float) -> float:
        """Compare a box with what it may be from their earlier ones. Gives what they go on from."""
        if place in self.answers:
            self.errors[place] = tidy(abs(self.answers[place] - self._nearest(place, [*follows])))
        return self.answers.get(place, follows[0])

    def _errors_in_d(self, delay: Delay, steps: BatchSteps) -> tuple[float, float]:
        """Follow one batch's delays. Gives the error of their d, and of the d that their C give."""
        j, (first, last), (_, a, s, _, C, _, _) = delay.j, delay.section, self.x
        ready = [steps.ready[unit] for unit in self.s.plant.units]  # Here units count from 0.
        arrives = C[first, j - 1] + a[first, j - 1] + paper.reach(self.x, j, first, last)
        needed = ready[last - 1] - arrives  # the delay that finds the last ZW unit just ready
        d_star = self._step(("d*", j), delay.d_star, max(s[first, j] + a[first - 1, j], needed))

        delta = excess = 0.0
        if ("d**", j) in self.right:
            idles = [self.right["d**", j] + d_star - delay.d_star, d_star - needed]
            idles = [self._step(("d**", j), *idles), *idles, self.right["d**", j]]
        if ("δ", j) in self.right:  # It is by (8), from any d** that they may have had in mind.
            excess = paper.delta(self.x, j, first, last)
            delta = self._step(("δ", j), *(excess + idles[-1] - idle for idle in idles))
        without_delta = [] if ("δ", j) in self.answers else [d_star]  # A blank δ costs one box.
        d = self._step(("d", j), d_star + max(0, delta), *without_delta)
        return d - delay.d, delay.d_star + max(0, excess) - delay.d

    def _times(
        self, j: int, steps: BatchSteps, attempt: Attempt, in_their_d: float, from_their_C: float
    ) -> None:
        for i, time in attempt.C.items():  # The steps count units from 0.
            self.x.C[i + 1, j] = time
        late, short = [], {}
        blanks = len(cells(self.s)) - len(times_in(self.answers))
        is_forgiven = blanks == 1 and not attempt.wrong_steps
        for i, unit in enumerate(self.s.plant.units):
            cell, unheld = (i + 1, j), steps.earliest_entry(i, attempt.C) + steps.work(i)
            by_the_rules = [*steps.forwards(i, attempt.C), steps.afresh[i]]
            if i not in attempt.wrong_steps:  # It may have been worked back from a later unit.
                self._step(cell, attempt.C[i])
            else:
                self._step(cell, *by_the_rules, *self._by_the_equations(cell, in_their_d))
            choices = by_the_rules + self._by_the_equations(cell, from_their_C)
            due = self._nearest(cell, choices)
            if cell in self.answers:
                late.append(tidy(self.answers[cell] - due))
                if tidy(unheld - due) <= late[-1] < 0:
                    self.lack_only_a_wait.append(cell)
            left = self.answers.get(cell, due if is_forgiven else unheld)  # A blank shows no wait.
            short[unit] = tidy(due - max(unheld, left))
        self.late_starts.append(late[0] if late else 0)
        unit = max(short, key=lambda unit: short[unit])
        if short[unit] > 0:
            self.short_waits[f"{self.s.batches[j - 1]} on {unit}"] = short[unit]

    def _by_the_equations(self, cell: Subscript, error_in_d: float) -> list[float]:
        """What a C may be by the paper's equations, if it has any for this plant."""
        return [by_its_equation(self.s, cell, self.x.C, error_in_d)] if self.s.working else []
