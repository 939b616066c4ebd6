"""`what_if`: a slider for each argument of a function that makes a schedule."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import ipywidgets as w

from ..result import Schedule
from ..support.inputs import PlantError
from .controls import labelled, row
from .panel import Panel
from .picture import Picture

Build = Callable[..., Schedule | tuple[Schedule, str]]


def what_if(build: Build, **controls: tuple[Sequence[Any], Any]) -> "WhatIf":
    """Give a slider to each argument of `build`, as name=(values, starting value).

    `build` returns a schedule, or a schedule and a sentence to show with it.
    """
    return WhatIf(build, controls)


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
