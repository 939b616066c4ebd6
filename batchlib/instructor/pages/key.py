"""The instructor's page: the sheet's table filled in, with its arithmetic, and the chart."""

from ... import paper
from ...charts.gantt import gantt
from ...charts.rows import rows
from ...delays.measures import Delay
from ...display.words import num
from ...numeric.tolerance import same
from ...reasons.conditions import Conditions
from ...result import Schedule
from .page import FOOT, Entry, Page, Worked
from .problem import Problem, limited
from .times import plant_times


def key_page(problem: Problem, student: str, title: str) -> Page:
    s, later = problem.s, list(problem.delays.values())
    page = Page(s.plant, student, title, f"Key: {problem.kind}. The makespan is {num(s.makespan)}.")
    tables, times = plant_times(s.plant)
    late = [_late_start(s, delay) for delay in later if not same(delay.actual, delay.d)]
    page.tables_and_text(tables, [times, *late])

    cells: list[list[Entry]] = [["", *s.batches]]
    for name in problem.delay_names:
        cells.append([name, "–", *(delay_entry(s, delay, name) for delay in later)])
    for unit in s.plant.units:
        cells.append([f"C on {unit}", *(_completion(s, unit, batch) for batch in s.batches)])
    page.answer_table(cells)

    room, lines = FOOT - page.top, len(rows(s.plant))
    page.need(room > 0.5 + 0.13 * lines, "the key's working and its chart")
    drawn: list[str | None] = [*problem.delays]  # a chart for each delay, if there is room
    if not drawn or room / len(drawn) < 0.9 + 0.14 * lines:
        drawn = [None]
    for batch in drawn:
        page.top += 0.08
        if batch:
            page.write(2, page.top + 0.05, f"The delay of {batch}")
        ax = page.chart(min(room / len(drawn) - 0.08, 1.2 + 0.3 * lines))
        gantt(s, ax, delay=batch, legend=False, type_size=7, palette=page.greys)
        ax.set_title("", loc="left")  # The words above have said it.
    return page


def _completion(s: Schedule, unit: str, batch: str) -> Worked:
    why = s.explain(unit, batch)
    words = f"{why.equation} {why.winner.words}".strip()
    if (why.i, why.j) == (1, 1):
        words = f"{why.equation} The batch is fed in and processed".strip()
    elif sum(same(term.value, why.time) for term in why.terms) > 1:
        words += " (a tie)"
    return Worked(why.winner.sum.numbers, num(why.time), words)


def delay_entry(s: Schedule, delay: Delay, name: str) -> Entry:
    """One delay's arithmetic, in the order of the lessons' equations."""
    (first, last), j = delay.section, delay.j
    t, a, setup, alpha, *_ = paper.symbols(s.plant)
    n = {key: num(value).replace("-", "−") for key, value in delay.values.items()}
    if name == "d":
        return Worked(f"{n['d*']} + max{{0, {n['δ']}}}" if limited(delay) else "d*", n["d"])
    own = f"{num(setup[first, j])} + {num(a[first - 1, j])}"
    if first == last:
        return Worked(own, n["d*"])
    if name == "d*":
        race = f"{n['clear']} + {num(setup[last, j])} − {n['reach']}"
        return Worked(f"max{{{own}, {race}}}", n["d*"], f"clear {n['clear']}, reach {n['reach']}")
    if name == "d**":
        return Worked(f"{n['d*']} + {n['reach']} − {n['clear']} − {num(setup[last, j])}", n["d**"])
    if not limited(delay):
        return "no limit, so no δ"
    here, there = (num(Conditions(s, j).unit_ready(i).sum) for i in (last, last + 1))
    begins = f"{here} + {n['d**']} + {num(a[last - 1, j])} + {num(t[last, j])}"
    ready = f"{s.plant.units[last]} is ready at {there}, and {s.plant.units[last - 1]} at {here}"
    return Worked(
        f"{there} + {num(a[last, j])} − ({begins}) − {num(alpha[last, j])}", n["δ"], ready
    )


def _late_start(s: Schedule, delay: Delay) -> str:
    """Why a batch's real delay is longer than its d."""
    i, j = delay.section.first - 1, delay.j - 1
    who, unit, before = s.batches[j], s.plant.units[i], s.plant.units[i - 1]
    return (
        f"For {who} the answer is d\xa0=\xa0{num(delay.d)}, but its real delay is "
        f"{num(delay.actual)}. d would let it start processing on {unit} at "
        f"{num(delay.zero + delay.d)}. It is not there yet: it leaves {before} only at "
        f"{num(s.leave[j][i - 1])}, goes through the tank, and starts at "
        f"{num(delay.zero + delay.actual)}."
    )
