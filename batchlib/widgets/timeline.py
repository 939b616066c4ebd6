"""What the player shows at each moment. All the thinking is here, and none in its script."""

import math
from collections import defaultdict
from itertools import groupby
from typing import Any

from matplotlib.colors import to_hex

from ..charts.marks import LOOKS
from ..charts.palettes import Palette, hues
from ..charts.style import ink_on, tint
from ..display.words import num
from ..numeric.rounding import tidy
from ..numeric.tolerance import same
from ..result import Interval, Schedule, store

# For each activity: the word under the vessel, and its level at the start and at the end.
STATES = {
    "holding": ("holding", 1, 1),
    "storage": ("storage", 1, 1),
    "transfer in": ("filling", 0, 1),
    "transfer out": ("emptying", 1, 0),
    "processing": ("processing", 1, 1),
    "set-up": ("set-up", 0, 0),
}
NEWS = ["holding", "storage", "transfer in", "processing", "set-up", "transfer out"]  # by interest

Data = dict[str, Any]


def timeline(s: Schedule, palette: Palette = None) -> Data:
    """Give every step, every broken rule, and a moment for each time at which anything changes.

    A moment holds the numbers of the steps and broken rules that are on, and a sentence.
    """
    story = Story(s, palette)
    steps = [step for step in s.activities if tidy(step.end) > tidy(step.start)]
    begin: dict[float, list[int]] = defaultdict(list)
    for n, step in enumerate(steps):
        begin[tidy(step.start)].append(n)
    times = {0, s.makespan, *begin, *(tidy(step.end) for step in steps)}
    for rule in s.broken:
        times |= {tidy(rule.start), tidy(rule.end)}

    moments = []
    on: list[int] = []
    for time in sorted(times):
        on = [n for n in on if tidy(steps[n].end) > time] + begin[time]
        broken = [k for k in s.broken if tidy(k.start) == time or k.start < time < tidy(k.end)]
        if broken:
            words = str(max(broken, key=lambda rule: rule.start))
        elif on:
            newest_first = [steps[n] for n in reversed(on)]
            words = story.tell(min(newest_first, key=lambda step: NEWS.index(step.activity)))
        elif time >= s.makespan:
            words = f"The last batch is out: {s.summary}."
        else:
            words = "Every vessel is empty."
        marked = [rule.equipment for rule in broken]
        moments.append({"time": time, "steps": on, "broken": marked, "words": words})
    return {"steps": [story.draw(step) for step in steps], "moments": moments, "end": s.makespan}


class Story:
    """Puts a schedule's steps into words and shapes. It reads only the finished schedule."""

    def __init__(self, s: Schedule, palette: Palette) -> None:
        self.s, self.plant, self.hues = s, s.plant, hues(s.plant.products, palette)
        self.source: dict[Interval, str] = {}  # where the batch came from, for a step in a vessel
        self.onward: dict[Interval, str] = {}
        self.since: dict[Interval, float] = {}  # when its stay began
        self.freed: set[tuple[str, float]] = set()  # when each vessel is emptied, or set up
        for step in s.activities:
            if step.activity in ("set-up", "transfer out"):
                self.freed.add((step.equipment, tidy(step.end)))
        moves = [step for step in s.activities if step.activity != "set-up"]
        stays = [list(stay) for _, stay in groupby(moves, lambda a: (a.equipment, a.position))]
        for n, stay in enumerate(stays):
            place = stay[0].equipment
            for step in stay:
                self.since[step] = stay[0].start
                if place != s.plant.units[0]:
                    self.source[step] = stays[n - 1][0].equipment
                if place != s.plant.units[-1]:
                    self.onward[step] = stays[n + 1][0].equipment

    def limit(self, tank: str, product: str) -> float:
        return self.plant.limits.get(tank, {}).get(product, math.inf)

    def draw(self, step: Interval) -> Data:
        """All that the script needs to draw a step."""
        state, first_level, last_level = STATES[step.activity]
        hue = self.hues[step.product]
        face = tint(hue, LOOKS[step.activity][0]) if state in ("holding", "storage") else hue
        data = {
            "vessel": step.equipment,
            "batch": step.batch,
            "state": state,
            "times": [tidy(step.start), tidy(step.end)],
            "levels": [first_level, last_level],
            "colour": to_hex(face),
            "ink": ink_on(face),
        }
        if state == "filling":
            data["pipe"] = [self.source.get(step), step.equipment]
        if state == "emptying":
            data["pipe"] = [step.equipment, self.onward.get(step)]
        if step.equipment not in self.plant.units and state != "set-up":
            limit = self.limit(step.equipment, step.product)
            data["clock"] = [tidy(self.since[step]), limit if limit < math.inf else None]
        return data

    def tell(self, step: Interval) -> str:
        who, place = step.batch, step.equipment
        match step.activity:
            case "holding":
                return f"{who} is held in {place}: {self._why_held(step)}."
            case "storage":
                return f"{who} waits in {place}: {self._why_not_in(self.onward[step], step.end)}."
            case "transfer in" if step in self.source:
                return f"{who} is pumped from {self.source[step]} into {place}."
            case "transfer in":
                return f"{who} is fed into {place}."
            case "processing":
                return f"{who} is being processed in {place}."
            case "set-up":
                return f"{place} is being cleaned and set up for {who}."
        return f"{who} is pumped out of {place}."

    def _why_held(self, step: Interval) -> str:
        s, i = self.s, self.plant.units.index(step.equipment)
        onward = self.onward.get(step)
        if onward is None or onward == store(self.plant, i):
            return "it leaves later than necessary"
        if onward in self.plant.limits:
            limit, p = self.limit(onward, step.product), self.plant.position[step.product]
            emptied = s.enter[step.position - 1][i + 1] + self.plant.a[i + 1][p]
            if same(emptied - step.end, limit):
                return f"it may stay in {onward} only {num(limit)}"
            return f"{onward} is not free"
        following = self.plant.units[i + 1]
        if s.common.names and step.equipment in s.common.after:
            return f"{following} is not ready, and no tank can receive it"
        return self._why_not_in(following, step.end)

    def _why_not_in(self, unit: str, until: float) -> str:
        zero_wait = self.plant.policy[self.plant.units.index(unit)] == "ZW"
        if zero_wait and (unit, tidy(until)) not in self.freed:
            return f"it could not yet run straight through {unit}"
        return f"{unit} is not ready"
