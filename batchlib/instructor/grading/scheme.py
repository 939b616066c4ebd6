"""What one student's answers are worth. `in_words` states the scheme, as the sheet prints it."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...course.feedback import is_number
from ...course.marking.answers import cells, differing
from ...course.mistakes import recognised
from ...display.words import listed, num
from ...inputs.errors import PlantError
from ...numeric.rounding import tidy
from ..pages.problem import Problem
from .answer_book import Place, asked
from .working import Followed, times_in

WEIGHTS = {"times": 40.0, "delays": 30.0, "waits": 30.0}
NEAR = 2  # the largest error that counts as a small one
TOO_LATE = f"Every batch after the first starts more than {NEAR} too late, so C earns half."
ONE_AT_A_TIME = "The batches go through the plant one at a time, so C earns half."
UNWORKED = "Half or more of the C boxes are blank or wrongly worked, so only right boxes count."


def in_words(problem: Problem, weights: dict[str, float] = WEIGHTS) -> list[str]:
    """The scheme for one plant, in four sentences."""
    most = {part: num(n) for part, n in _most(bool(problem.delays), weights).items()}
    delays = ""
    if "δ" in problem.delay_names:
        delays = f", the delays share {most['delays']} (a d that copies a wrong d* earns nothing),"
    elif problem.delays:
        delays = f", the delays share {most['delays']} (d* and d count as one box),"
    return [
        f"The C boxes share {most['times']} points{delays} and waits are worth {most['waits']}.",
        "A box earns its share if it is right, or rightly worked from your own earlier numbers, "
        f"and two thirds of its share if it is off by {NEAR} or less.",
        "A batch may have to be held, or to start later, for a unit further on: if these waits "
        f"are too short by more than {NEAR} in total (a blank box shows no wait), you lose the "
        "points for waits, but a C that lacks only its wait keeps its share.",
        "If you run the batches one at a time, or start every batch after the first more than "
        f"{NEAR} too late, you lose the points for waits and half of your points for C; and if "
        "half of the C boxes are blank or wrongly worked, only right boxes earn points.",
    ]


class Work(NamedTuple):
    """One student's answers, marked."""

    answers: dict[Place, float]
    marks: dict[Place, str]  # "right", "carried", "wrong" or "blank"
    errors: dict[Place, float]  # how far each answer is from what their earlier ones give
    earned: dict[str, list[float]]  # for each part, how much of its share each box earns
    lost_waits: str  # why the points for waits are lost, or ""
    mistakes: tuple[str, ...]  # the known ones that fit

    @property
    def wrong_steps(self) -> list[Place]:
        return [place for place, mark in self.marks.items() if mark == "wrong"]

    @property
    def fits(self) -> bool:
        """Say whether the times that are given look worked from this plant."""
        marks = [self.marks[cell] for cell in times_in(self.answers)]
        return marks.count("wrong") < len(marks) / 2

    @property
    def note(self) -> str:
        """What the instructor should look at."""
        return self.lost_waits if self.lost_waits in (TOO_LATE, ONE_AT_A_TIME, UNWORKED) else ""

    def points(self, weights: dict[str, float]) -> dict[str, tuple[float, float]]:
        """Each part's points, and the most that it can earn."""
        return {
            part: (most * sum(self.earned[part]) / len(self.earned[part]), most)
            for part, most in _most(bool(self.earned["delays"]), weights).items()
        }

    def score(self, weights: dict[str, float]) -> float:
        return round(sum(earned for earned, _ in self.points(weights).values()), 2)


def checked_weights(given: Any) -> dict[str, float]:
    if not isinstance(given, Mapping | None) or not set(given or {}) <= set(WEIGHTS):
        raise PlantError('weights must be a dict such as {"times": 4, "delays": 3, "waits": 3}.')
    weights: dict[str, Any] = WEIGHTS | dict(given or {})
    for part, weight in weights.items():
        if not is_number(weight) or not 0 <= weight < math.inf:
            raise PlantError(f"The weight of {part!r} is {weight!r}. Give a number, 0 or more.")
    if not any(weights.values()):
        raise PlantError("Every weight is 0. Give some points to one part at least.")
    return {part: float(weight) for part, weight in weights.items()}


def _most(has_delays: bool, weights: dict[str, float]) -> dict[str, float]:
    """If a plant has no delays, its times get their points."""
    if has_delays:
        return weights
    return {"times": weights["times"] + weights["delays"], "waits": weights["waits"]}


def mark_work(problem: Problem, typed: dict[Place, float]) -> Work:
    s, answers = problem.s, _unrounded(problem, typed)
    followed = Followed(problem, answers)
    marks, credit = dict.fromkeys(followed.right, "blank"), dict.fromkeys(followed.right, 0.0)
    for place, error in followed.errors.items():
        if error == 0:
            is_right = tidy(answers[place] - followed.right[place]) == 0
            marks[place], credit[place] = "right" if is_right else "carried", 1
        else:
            marks[place], credit[place] = "wrong", 2 / 3 if error <= NEAR else 0
    if too_short := _too_short(followed.short_waits):
        credit |= dict.fromkeys(followed.lack_only_a_wait, 1.0)
    is_unworked = sum(credit[cell] < 1 for cell in cells(s)) >= len(cells(s)) / 2
    if is_unworked:
        credit = {place: float(mark == "right") for place, mark in marks.items()}
    for delay in problem.delays.values():
        star, d = ("d*", delay.j), ("d", delay.j)
        if "δ" not in problem.delay_names:  # They are one box, and the worse answer counts.
            credit[star] = min((credit[box] for box in (star, d) if box in answers), default=0)
            del credit[d]
        elif marks[star] == "wrong" and marks[d] != "right" and answers.get(d) == answers[star]:
            credit[d] = 0

    spaced = _spaced(followed)
    for_times = [credit.pop(cell) / (2 if spaced else 1) for cell in cells(s)]
    lost = spaced or (UNWORKED if is_unworked else too_short)
    earned = {"times": for_times, "delays": [*credit.values()], "waits": [0.0 if lost else 1.0]}

    times = times_in(answers)
    is_wrong = differing(times, s.leave) and 2 * len(times) > len(cells(s))
    mistakes = tuple(recognised(times, s)) if is_wrong else ()
    if not lost and sum(mark in ("wrong", "blank") for mark in marks.values()) == 1:
        # One small error is no sign that they have misunderstood where a batch may wait.
        mistakes = tuple(name for name in mistakes if not name.startswith(("limit", "ZW")))
    return Work(typed, marks, followed.errors, earned, lost, mistakes)


def _spaced(followed: Followed) -> str:
    """Say if the batches are so far apart that no wait had to be worked out."""
    (t, a, _, _, C, M, N), late = followed.x, followed.late_starts[1:]
    if min(late, default=0) > NEAR:
        return TOO_LATE
    gaps = [C[1, j] - t[1, j] - a[0, j] - (C[M, j - 1] + a[M, j - 1]) for j in range(2, N + 1)]
    # On a few plants, one batch at a time is right, or nearly so.
    return ONE_AT_A_TIME if tidy(sum(late)) > NEAR and tidy(min(gaps)) >= 0 else ""


def _too_short(waits: dict[str, float]) -> str:
    """Name the waits that are too short, if they lose the points for waits."""
    if tidy(sum(waits.values())) <= NEAR:
        return ""
    short = listed(f"by {num(time)} for {where}" for where, time in waits.items())
    return f"By your own earlier C values, the wait for a later unit is blank or too short {short}."


def _unrounded(problem: Problem, typed: dict[Place, float]) -> dict[Place, float]:
    """Where the answers run to more than two decimals, the student may have rounded them."""
    right, room = asked(problem), 1e-6
    if any(abs(value - round(value, 2)) > room for value in right.values()):
        room = min([0.05, *(time / 10 for row in problem.s.plant.t for time in row if time)])
    near = {place: right[place] + round(value - right[place]) for place, value in typed.items()}
    return {p: near[p] if abs(near[p] - value) <= room else value for p, value in typed.items()}
