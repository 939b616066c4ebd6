"""What a sheet asks about a plant, and the answers."""

from typing import NamedTuple

import numpy as np

from ...course.marking.other_methods import by_the_paper, structure_of
from ...delays.measures import Delay, delays
from ...numeric.rounding import tidy
from ...numeric.tolerance import EPS
from ...plant import Plant
from ...result import Schedule
from ...sweeps import schedule


class Problem(NamedTuple):
    s: Schedule
    structure: str  # whose equations solve it, or "" if the paper has none that do
    delays: dict[str, Delay]  # of each batch but the first, if the equations have any

    @property
    def kind(self) -> str:
        return f"a {self.structure} plant" if self.structure else "a batch plant"

    @property
    def delay_names(self) -> list[str]:
        """The delays to ask for. With no limit on the tanks there is no δ, and no use for d**."""
        if any(limited(delay) for delay in self.delays.values()):
            return ["d*", "d**", "δ", "d"]
        return ["d*", "d"] if self.delays else []

    def answers(self) -> dict[str, float | None]:
        """Every number that is asked for, under a heading."""
        found: dict[str, float | None] = {"makespan": self.s.makespan}
        for batch, delay in self.delays.items():
            for name in self.delay_names:
                value = delay.values[name]
                found[f"{name} of {batch}"] = value if np.isfinite(value) else None
        for batch, times in zip(self.s.batches, self.s.leave, strict=True):
            for unit, time in zip(self.s.plant.units, times, strict=True):
                found[f"C of {batch} on {unit}"] = tidy(time)
        return found


def problem_of(plant: Plant) -> Problem:
    """Ask for the paper's working only where it leads to the right schedule."""
    right, s = schedule(plant), by_the_paper(plant)
    if s and s.via == right.via:
        if np.allclose([s.enter, s.leave], [right.enter, right.leave], rtol=0, atol=EPS):
            found = {batch: delay for batch in s.batches for delay in delays(s, batch).sections}
            return Problem(s, structure_of(plant), found)
    return Problem(right, "", {})


def limited(delay: Delay) -> bool:
    """Say whether a tank with a limit follows the ZW section."""
    return delay.delta is not None and bool(np.isfinite(delay.delta))
