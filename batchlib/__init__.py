"""Completion times in serial batch plants, for the workbook in `notebooks/`.

The recurrences are in `sweeps.py` and `paper.py`. They take a `plant` and give a `result`, which
`rules` checks; `common` adds tanks that serve several gaps. Each folder says in its `__init__.py`
what it is for.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import paper as paper
from .common import common_tanks as common_tanks
from .compat.moved import MOVED
from .inputs.errors import PlantError as PlantError
from .plant import Plant as Plant, Tank as Tank
from .result import Schedule as Schedule
from .rules import violations as violations
from .sweeps import schedule as schedule

if TYPE_CHECKING:
    from .charts.flowsheet import flowsheet as flowsheet
    from .charts.gantt import compare as compare, gantt as gantt
    from .charts.limit_plots import limit_curve as limit_curve, limit_map as limit_map
    from .charts.style import axes as axes, large_type as large_type
    from .charts.time_use import time_use_chart as time_use_chart
    from .course import check as check, examples as examples
    from .delays.placements import sweep_steps as sweep_steps
    from .files.reading import read_plant as read_plant
    from .files.writing import write_plant as write_plant, write_schedule as write_schedule
    from .instructor.grading.marker import mark as mark
    from .instructor.homework import homework as homework
    from .search.limits import free_limit as free_limit
    from .search.many_orders import makespans as makespans
    from .search.orders import BestOrder as BestOrder, best_order as best_order
    from .widgets.downloading import download as download
    from .widgets.explorer import explorer as explorer
    from .widgets.placing import placer as placer
    from .widgets.playing import player as player
    from .widgets.sliders import what_if as what_if
    from .widgets.stepping import stepper as stepper
    from .widgets.uploading import uploader as uploader

# Scheduling a plant needs none of these, so each is imported when it is first used.
_LAZY = {
    "charts.flowsheet": ["flowsheet"],
    "charts.gantt": ["compare", "gantt"],
    "charts.limit_plots": ["limit_curve", "limit_map"],
    "charts.style": ["axes", "large_type"],
    "charts.time_use": ["time_use_chart"],
    "course": ["check", "examples"],
    "instructor.grading.marker": ["mark"],
    "instructor.homework": ["homework"],
    "delays.placements": ["sweep_steps"],
    "files.reading": ["read_plant"],
    "files.writing": ["write_plant", "write_schedule"],
    "search.limits": ["free_limit"],
    "search.many_orders": ["makespans"],
    "search.orders": ["BestOrder", "best_order"],
    "widgets.downloading": ["download"],
    "widgets.explorer": ["explorer"],
    "widgets.placing": ["placer"],
    "widgets.playing": ["player"],
    "widgets.sliders": ["what_if"],
    "widgets.stepping": ["stepper"],
    "widgets.uploading": ["uploader"],
}


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    if name in MOVED or name in ("course", "delays", "instructor"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module 'batchlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    loaded = "Plant PlantError Schedule Tank common_tanks paper schedule violations".split()
    return sorted(loaded + [name for names in _LAZY.values() for name in names])


if not TYPE_CHECKING:  # An editor reads the imports instead, where "x as x" marks a public name.
    __all__ = __dir__()
