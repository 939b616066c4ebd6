"""What nbval cannot see: solutions, wrong answers, widgets, links and the numbers in the prose."""

import ast
import contextlib
import io
import re
from functools import cache

import lessons
import nbformat
import pytest
from IPython.core.formatters import DisplayFormatter
from ipywidgets import Widget
from matplotlib import pyplot
from plants import ROOT

from batchlib.check import Feedback
from batchlib.explore import Explorer
from batchlib.labels import Labels
from batchlib.widgets import Stepper, WhatIf

PATHS = {path.name[:2]: path for path in lessons.PATHS}
each_notebook = pytest.mark.parametrize("nn", PATHS)

# For each exercise: (a piece of its solution, a typical mistake there, what the check then says).
MISTAKES = {
    "01": [
        ("(1, 2): 11", "(1, 2): 10", r"C\(1,2\): 10 is too early\. U2 is not ready"),
        (" + s[2, j] - t[1, j]", " + s[2, j]", "one of your terms is too large"),
        ('["P1", "P3", "P2"]', '["P1", "P3"]', "exactly these batches"),
        ("C[1, j] + a[1, j]", "C[1, j] + a[0, j]", r"C\(2,\d\)"),
    ],
    "02": [
        ("(2, 2): 20", "(2, 2): 21", r"C\(2,2\): 21 is later than it need be"),
        ("a[i + 1, j - 1] + s", "a[i, j - 1] + s", "first wrong time"),
        ('["P2", "P1", "P3"]', '["P1", "P2", "P3"]', "gives 29.*U2 is not ready for P2"),
    ],
    "03": [
        ("(1, 2): 12", "(1, 2): 11", "S1 may keep it only 8"),
        ("enter + a - leave", "enter - leave", "gives 1, and should give 2"),
        ("limit = 4", "limit = 5", "a smaller number is enough"),
        ("cleaning = 9", "cleaning = 5", "In turn is still faster"),
    ],
    "04": [
        ("delta = 8", "delta = 12", "take away the limit"),
        ("R[3] + a[2, j] - would", "R[3] - would", "may keep it only"),
        ("limit = 11", "limit = 10", "P3 is held back, because S1 may keep it only 10"),
        ("(3, 3): 50", "(3, 3): 49", r"C\(3,3\): 49 is too early"),
    ],
    "05": [
        ("(2, 2): 25", "(2, 2): 17", "S2 may keep it only 10"),
        ("E - alpha[2, j]", "E", "too large"),
        ('["P1", "P4", "P3", "P2"]', '["P1", "P2", "P3", "P4"]', "gives 84"),
    ],
    "06": [
        ("(2, 2): 32", "(2, 2): 33", "later than it need be"),
        ("a[4, j] - alpha[4, j]", "a[4, j] - alpha[2, j]", "first wrong time"),
        ("limit = 13", "limit = 1", "The smallest limit that works is 2"),
    ],
    "07": [
        ("(2, 1): 17", "(2, 1): 14", r"2·a\(1,1\)"),
        ("time = 5", "time = 7", "held past 21"),
        ('["P1", "P3", "P2", "P4"]', '["P2", "P1", "P3", "P4"]', "the target is 102"),
    ],
    "08": [
        ("(1, 2): 8", "(1, 2): 5", "U2 is not ready for P2 before 8"),
        ("sum(a[k - 1, j] + t[k, j] for", "sum(t[k, j] for", "first wrong time"),
        ("tanks = 2", "tanks = 3", "a smaller number is enough"),
        ("range(M - 1, 0, -1)", "range(M - 1, 1, -1)", "first wrong time"),
    ],
    "09": [
        ("count = 30", "count = 120", "count every order twice"),
        ('"P3", "P2", "P2"]', '"P2", "P2", "P3"]', "the target is 123"),
        ("ascending=False", "ascending=True", "the target is 1286"),
    ],
    "10": [
        ("B; 6; 12", "B; 6;", "row 3, column C is missing"),
        ("(1, 2): 10.5", "(1, 2): 11", "later than it need be"),
        ("limit = 5", "limit = 4", "Red is held back, because Buffer may keep it only 4"),
    ],
}


def cells(nn, tag=None):
    every = nbformat.read(PATHS[nn], 4).cells
    return [cell for cell in every if tag is None or tag in cell.metadata.get("tags", [])]


def execute(code, names):
    """Run code as a cell does, and return its last value."""
    *body, last = ast.parse(code).body
    is_value = isinstance(last, ast.Expr)
    with contextlib.redirect_stdout(io.StringIO()):
        exec(compile(ast.Module(body + [last] * (not is_value), []), "cell", "exec"), names)
        return (
            eval(compile(ast.Expression(last.value), "cell", "eval"), names) if is_value else None
        )


@cache
def ran(nn):
    """A notebook's variables, its widgets, and all the text that its cells show."""
    names, widgets, shown = {"display": lambda _: None}, [], []
    for cell in cells(nn):
        if cell.cell_type == "code":
            value = execute(cell.source, names)
            widgets += [value] * isinstance(value, Widget)
            shown += [cell.source, DisplayFormatter().format(value)[0].get("text/html", "")]
            shown += [o.get("text") or o.data["text/plain"] for o in cell.outputs]
            for figure in map(pyplot.figure, pyplot.get_fignums()):
                figure.canvas.draw()
                shown += [text for labels in figure.findobj(Labels) for text, _ in labels.placed]
            pyplot.close("all")
    return names, widgets, re.sub(r'base64,[^"]*|style="[^"]*"', "", " ".join(shown))


def solutions(nn):
    return [re.search(r"```python\n(.*?)```", c.source, re.S)[1] for c in cells(nn, "solution")]


@pytest.mark.parametrize("nn", MISTAKES)
def test_solutions_pass_and_typical_mistakes_do_not(nn):
    names, exercises = ran(nn)[0], cells(nn, "exercise")
    assert len(exercises) >= 3
    for cell, solution, mistake in zip(exercises, solutions(nn), MISTAKES[nn], strict=True):
        untouched = execute(cell.source, names)
        assert isinstance(untouched, Feedback)
        assert untouched.ok is (None if "..." in cell.source else False)
        right, wrong, says = mistake
        assert right in solution
        verdict = execute(solution.replace(right, wrong), names)
        assert verdict.ok is False and re.search(says, verdict.text), verdict
        assert execute(solution, names).ok is True
        assert solution.splitlines()[-1] == cell.source.splitlines()[-1]  # the same check


@pytest.mark.parametrize("nn", sorted(set(PATHS) - {"10"}))  # 10's uploader is in test_browser.py
def test_every_widget_is_moved_over_its_whole_range(nn):
    widgets = ran(nn)[1]
    assert widgets
    for widget in widgets:
        pictures = set()
        if isinstance(widget, Stepper):
            for step, (i, j) in enumerate(widget.cells, 1):
                widget.step.value = step
                assert f"C({i},{j}) = {widget.schedule.leave[j - 1][i - 1]}:" in widget.terms.value
                assert ("by equation (" in widget.terms.value) or nn not in ("04", "05", "06")
                pictures.add(widget.picture.value)
            assert len(pictures) == len(widget.cells)
            continue
        assert isinstance(widget, Explorer | WhatIf)
        for slider in widget.sliders.values():
            start = slider.index
            for index in [*range(len(slider.options)), start]:
                slider.index = index
                impossible = isinstance(widget, Explorer) and slider.index == 0
                says = "smallest limit" if impossible else f"Makespan {widget.schedule.makespan}"
                assert says in widget.status.value
                assert widget.picture.until >= widget.schedule.makespan
                pictures.add(widget.picture.value)
        assert len(pictures) > 3


@each_notebook
def test_numbers_in_the_prose_are_shown_or_asserted_by_a_cell(nn):
    """Single digits are on every page, so this can only speak for 10 and up."""
    prose = " ".join(c.source for c in cells(nn) if c.cell_type == "markdown")
    not_results = (
        r"```.*?```|\[.*?\]\(.*?\)|\(\d+\)|\\tag\{\d+\}|_\{.*?\}|[Ll]essons? \d+( to \d+)?"
    )
    prose = re.sub(rf"{not_results}|About \d+ minutes|# \d+|2003", "", prose, flags=re.S)
    number = r"(?<![\w.])[1-9]\d+(?:\.\d+)?"
    if nn == "00":
        prose = prose.split("## The course")[0]
    shown = " ".join([ran(nn)[2], *solutions(nn)])
    assert set(re.findall(number, prose)) - set(re.findall(number, shown)) == set()


@each_notebook
def test_it_reads_well_unrun(nn):
    notebook, pictures = nbformat.read(PATHS[nn], 4), 0
    assert "widgets" not in notebook.metadata
    assert notebook.metadata == nbformat.read(PATHS["00"], 4).metadata  # and so the slides' style
    for cell in notebook.cells:
        assert "nbval" not in f"{cell.source} {cell.metadata}".lower()  # No cell is let off.
        assert cell.cell_type == "markdown" or cell.execution_count
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            assert output.output_type != "error" and output.get("name") != "stderr"
            assert not any("widget" in kind for kind in data)
            if "image/png" in data:
                assert re.search(r'<img [^>]*alt="[^"]{20,}"', data["text/html"])
                pictures += 1
    assert pictures >= 2


def test_the_map_gives_each_lesson_its_time_and_each_links_to_the_next():
    for before, nn in zip(PATHS, list(PATHS)[1:], strict=False):
        minutes = re.search(r"About (\d+) minutes", cells(nn)[0].source)[1]
        assert re.search(rf"\({PATHS[nn].name}\).*\| {minutes} \|", cells("00")[-1].source)
        assert f"({PATHS[nn].name})" in cells(before)[-1].source


@pytest.mark.parametrize(
    "path", [*lessons.PATHS, ROOT / "README.md", *ROOT.glob("docs/*.md")], ids=lambda p: p.name
)
def test_links_lead_somewhere(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        text = "\n".join(c.source for c in cells(path.name[:2]) if c.cell_type == "markdown")
    links = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"```.*?```", "", text, flags=re.S))
    assert links
    for link in links:
        if not link.startswith("https://"):
            file, _, anchor = link.partition("#")
            target = path.parent / file if file else path
            assert target.exists(), link
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
                assert anchor in [
                    re.sub(r"[^\w -]", "", t).replace(" ", "-").lower() for t in titles
                ]


@pytest.mark.parametrize("nn", ["06", "09"])  # the most widgets and charts; the searches
def test_a_kernel_that_has_run_a_lesson_stays_under_300_mb(nn):
    with lessons.kernel(nbformat.read(PATHS[nn], 4)) as run:
        assert 50 < run(lessons.MEGABYTES) < 300


def test_memory_is_flat_over_1000_moves():
    before, after = lessons.memory_round_moves()
    assert after - before < 5
