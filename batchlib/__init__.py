"""Completion times in serial batch plants, for the workbook in `notebooks/`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import check, examples, paper
from .inputs import PlantError
from .limits import free_limit
from .many import makespans
from .plant import Plant, Tank
from .result import Schedule
from .rules import violations
from .search import BestOrder, best_order
from .sweeps import schedule

if TYPE_CHECKING:
    from .chart import compare, gantt
    from .drawings import flowsheet, limit_curve, limit_map
    from .explore import explorer
    from .reading import read_plant
    from .style import axes, large_type
    from .upload import download, uploader
    from .widgets import stepper, what_if
    from .writing import write_plant, write_schedule

# These load matplotlib, ipywidgets or openpyxl, so they are imported when first used.
_LAZY = {
    "chart": ["compare", "gantt"],
    "drawings": ["flowsheet", "limit_curve", "limit_map"],
    "explore": ["explorer"],
    "reading": ["read_plant"],
    "style": ["axes", "large_type"],
    "upload": ["download", "uploader"],
    "widgets": ["stepper", "what_if"],
    "writing": ["write_plant", "write_schedule"],
}

__all__ = [
    "BestOrder",
    "Plant",
    "PlantError",
    "Schedule",
    "Tank",
    "axes",
    "best_order",
    "check",
    "compare",
    "download",
    "examples",
    "explorer",
    "flowsheet",
    "free_limit",
    "gantt",
    "large_type",
    "limit_curve",
    "limit_map",
    "makespans",
    "paper",
    "read_plant",
    "schedule",
    "stepper",
    "uploader",
    "violations",
    "what_if",
    "write_plant",
    "write_schedule",
]


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module 'batchlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
