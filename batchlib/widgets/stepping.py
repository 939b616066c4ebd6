"""The stepper: a schedule built one C at a time, with the terms that compete for it."""

import ipywidgets as w

from ..charts import gantt as chart
from ..charts.marks import Marks
from ..result import Schedule
from ..support.inputs import expect
from .controls import button, labelled, row
from .panel import Panel
from .picture import Picture


def stepper(s: Schedule, unit: str | int = 1, batch: str | int = 1) -> "Stepper":
    """Build a schedule one C at a time, starting at the given unit and batch.

    A schedule from `paper` shows the paper's terms and names its equations.
    """
    return Stepper(s, unit, batch)


class Stepper(Panel):
    def __init__(self, s: Schedule, unit: str | int, batch: str | int) -> None:
        super().__init__()
        expect(s, Schedule, "stepper")
        units, first = range(1, len(s.plant.units) + 1), s.explain(unit, batch)
        self.schedule = s
        self.cells = [(i, j) for j in range(1, len(s.order) + 1) for i in units]
        self.picture = Picture(s, inches=7.4)
        self.picture.make_room(s)
        self.terms = w.HTML(layout=w.Layout(flex="1 0 310px", max_width="520px", height="auto"))
        start = self.cells.index((first.i, first.j)) + 1
        self.step = labelled(w.IntSlider, "Step", "420px", value=start, min=1, max=len(self.cells))
        self.step.observe(lambda _: self._draw(), "value")
        self.back = button("◀ Back", "The time before", lambda: self._move(-1))
        self.next = button("Next ▶", "The next time", lambda: self._move(1))
        body = row(self.picture, self.terms, flex_flow="row", align_items="flex-start")
        self.children = self.css, row(self.back, self.next, self.step), body
        self._draw()

    def _move(self, by: int) -> None:
        self.step.value += by

    def _draw(self) -> None:
        s, done = self.schedule, self.cells[: self.step.value]
        why, rows = s.explain(*done[-1]), list(chart.rows(s.plant, s.common.names))
        newest = why.j, rows.index(s.plant.units[why.i - 1])
        marks = Marks(s, rows, chart.lettering(s.plant, size=self.picture.type_size))
        known = [a for a in s.activities if (a.position, rows.index(a.equipment)) <= newest]
        marks.bars(known, s.makespan * 1.02)
        marks.completion(done[-1:], bold=True)
        marks.completion(done[:-1])
        if done == self.cells or s.broken:
            marks.makespan()
        self.picture.paint(marks)
        self.terms.value = why.cards()

    def beside(self) -> str:
        return str(self.terms.value)
