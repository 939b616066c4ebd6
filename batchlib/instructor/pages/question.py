"""The student's sheet: the plant, its rules, and a table and a chart to fill in."""

import math

from matplotlib.ticker import MultipleLocator

from ...charts.flowsheet import flowsheet
from ...charts.frame import frame, lettering
from ...charts.rows import rows, stages
from ...plant import Plant
from ..grading.scheme import in_words
from .page import FOOT, SMALL_PRINT, Page
from .problem import Problem, limited
from .times import plant_times

LESSON_OF = {"ZW": "01", "NIS": "02", "ZW-NIS": "04", "NIS-ZW": "05", "NIS-ZW-NIS": "06"}
POLICY_RULES = {
    "ZW": "A ZW unit starts emptying the moment that processing ends.",
    "NIS": "A NIS unit may hold its batch until it can move on.",
    "UIS": "A UIS unit empties into a store that is always free: one transfer in, and an equal "
    "one out.",
}


def question_page(
    problem: Problem, student: str, title: str, known_by: str = "ID", exam: bool = False
) -> Page:
    s, plant = problem.s, problem.s.plant
    subject = f"Schedule {problem.kind}" if exam else f"Homework: {problem.kind}"
    page = Page(plant, student, title, subject)
    line = stages(plant)
    page.need(len(line) <= 11, f"a flowsheet with {len(line)} vessels in a row")
    flowsheet(plant, page.panel(0.05 + 0.56 * max(map(len, line))), page.greys, type_size=7.5)
    page.top += 0.05
    tables, times = plant_times(plant)
    page.tables_and_text(tables, [times, _rules(plant), *_meanings(problem)])
    for task in _tasks(problem, exam):
        page.paragraph(task)

    blank = [[name, "–", *[""] * len(problem.delays)] for name in problem.delay_names]
    blank += [[f"C on {unit}", *[""] * len(s.batches)] for unit in plant.units]
    lines = len(blank) + len(rows(plant))
    room = FOOT - page.top - 0.55
    page.need(room >= 0.18 * lines, "the table and the chart that are to be filled in")
    if not exam:
        page.paragraph(
            f"3. Type your {known_by} and this table into the class's answers.xlsx. Save it, and "
            "hand that file in."
        )
    page.top += 0.04
    page.paragraph(
        f"Marking (your instructor may change the points). {' '.join(in_words(problem))} "
        "Your reasons, the chart and the makespan are not marked.",
        size=7.5 if FOOT - page.top - 1.4 > 0.18 * lines else SMALL_PRINT,
    )
    pitch = min((FOOT - page.top - 0.55) / lines, 0.45)
    page.top += 0.03
    page.answer_table([["", *s.batches], *blank], pitch)
    page.top += 0.12
    _grid(page, s.makespan, pitch)
    return page


def _rules(plant: Plant) -> str:
    words = [
        "The plant is empty and ready at time 0. A batch is filled into a unit, processed and "
        "emptied, each as early as it can be. A transfer occupies both vessels. A set-up "
        "starts when the batch before is fully out, and the first batch needs none."
    ]
    words += [rule for policy, rule in POLICY_RULES.items() if policy in plant.policy]
    if plant.tanks:
        words.append(
            "Where there are tanks, every batch passes through one: one transfer in, and an equal "
            "one out. A tank holds one batch. Its limit α covers the whole stay, from the start "
            "of filling to the end of emptying."
        )
    if any(tank.name in plant.setup for tank in plant.tanks):
        words.append("A tank's cleaning is its set-up.")
    if any(len(tanks) > 1 for bank in plant.usable for tanks in bank):
        words.append(
            "A batch takes the tank that lets it leave its unit soonest, or in a tie the upper one."
        )
    return " ".join(words)


def _meanings(problem: Problem) -> list[str]:
    units = problem.s.plant.units
    words = [
        "The completion time C is when a batch starts to leave a unit. The makespan is when the "
        f"last batch is fully out of {units[-1]}."
    ]
    if not problem.delays:
        return words
    section = next(iter(problem.delays.values())).section
    first, last = units[section.first - 1], units[section.last - 1]
    ready = first if first == last else f"both {first} and {last}"
    words.append(
        f"A batch's delay runs from the batch before being fully out of {first} to the start of "
        f"its own processing there. d* is the least delay that finds {ready} set up in time."
    )
    if "δ" in problem.delay_names:
        words[-1] += (
            f" With d* alone, {last} would stand ready and idle for d**, and the stay in the next "
            "tank would exceed α by δ. Take that stay to end one transfer after "
            f"{units[section.last]} is ready; δ may be negative. "
            "Then d\xa0=\xa0d*\xa0+\xa0max{0,\xa0δ}."
        )
        if not all(map(limited, problem.delays.values())):
            words[-1] += " A batch with no limit has no δ."
    else:
        words[-1] += " Here d\xa0=\xa0d*."
    if section.first > 1:
        words[-1] += (
            f" Give this d even for a batch that reaches {first} too late for it, and so has a "
            "longer delay."
        )
    return words


def _tasks(problem: Problem, exam: bool) -> list[str]:
    delays = f"{', '.join(problem.delay_names)} and " if problem.delays else ""
    lesson = "The paper's equations do not cover this plant: lesson 08 has a method that does."
    if problem.structure:
        lesson = f"Lesson {LESSON_OF[problem.structure]} has the equations."
    find = f"1. Find {delays}every C. Beside each C, say what decides it."
    return [
        find if exam else f"{find} {lesson}",
        "2. Draw the Gantt chart, and give the makespan: __________",
    ]


def _grid(page: Page, makespan: float, pitch: float) -> None:
    """An empty chart, which ends at a round time some way past the makespan."""
    round_steps = (k * 10.0**n for n in range(-3, 16) for k in (1, 2, 5))
    step = next(step for step in round_steps if makespan < 125 * step)
    if all(time == int(time) for row in (*page.plant.t, *page.plant.a) for time in row):
        step = max(step, 1)
    n = len(rows(page.plant))
    ax = page.chart(n * pitch + 0.22)
    until = 10 * step * math.ceil(makespan / (10 * step) + 0.5)
    frame(ax, page.plant, until, lettering(page.plant, size=8))
    ax.xaxis.set_major_locator(MultipleLocator(step * (5 if makespan < 80 * step else 10)))
    ax.xaxis.set_minor_locator(MultipleLocator(step))
    ax.grid(axis="x", which="minor", color="#cccccc", linewidth=0.4)
    ax.grid(axis="x", which="major", color="#777777")
    ax.hlines([y - 0.5 for y in range(n + 1)], *ax.get_xlim(), "#777777", lw=0.6)
    ax.set_ylim(n - 0.5, -0.6)
