"""Two small widgets for the lessons: the stepper, and sliders on any plant."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import ipywidgets as w

from . import chart
from .bars import Marks
from .inputs import PlantError
from .live import Panel, Picture, button, labelled, row
from .result import Schedule

Build = Callable[..., Schedule | tuple[Schedule, str]]


def stepper(s: Schedule, unit: str | int = 1, batch: str | int = 1) -> "Stepper":
    """Build a schedule one C at a time, starting at the given unit and batch.

    A schedule from `paper` shows the paper's terms and names its equations.
    """
    return Stepper(s, unit, batch)


def what_if(build: Build, **controls: tuple[Sequence[Any], Any]) -> "WhatIf":
    """Give a slider to each argument of `build`, as name=(values, starting value).

    `build` returns a schedule, or a schedule and a sentence to show with it.
    """
    return WhatIf(build, controls)


class Stepper(Panel):
    def __init__(self, s: Schedule, unit: str | int, batch: str | int) -> None:
        super().__init__()
        if not isinstance(s, Schedule):
            raise PlantError("stepper takes a schedule. For a plant, use stepper(schedule(plant)).")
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
        why, rows = s.explain(*done[-1]), list(chart.rows(s.plant))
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


class WhatIf(Panel):
    def __init__(self, build: Build, controls: dict[str, tuple[Sequence[Any], Any]]) -> None:
        super().__init__()
        self.build, self.sliders = build, {}
        for name, (values, start) in controls.items():
            self.sliders[name] = slider = labelled(
                w.SelectionSlider,
                name.replace("_", " "),
                "420px" if len(controls) < 3 else "340px",
                options=list(values),
                value=start,
            )
            slider.observe(lambda _: self._draw(), "value")
        self.picture = Picture(self._run([s.value for s in self.sliders.values()])[0])
        for corner in product(*((v[0], v[-1]) for v, _ in controls.values())):
            try:
                self.picture.make_room(self._run(corner)[0])
            except PlantError:
                continue  # The reason is shown if the reader goes there.
        self.children = self.css, row(*self.sliders.values()), row(self.status), self.picture
        self._draw()

    def _run(self, values: Sequence[Any]) -> tuple[Schedule, str]:
        result = self.build(**dict(zip(self.sliders, values, strict=True)))
        return result if isinstance(result, tuple) else (result, "")

    def _draw(self) -> None:
        try:
            self.schedule, note = self._run([slider.value for slider in self.sliders.values()])
            self.picture.show(self.schedule)
        except PlantError as error:
            self.say(str(error), stale=True)
        else:
            self.say(f"{self.schedule.summary.capitalize()}. {note}")

    def beside(self) -> str:
        return str(self.status.value)
