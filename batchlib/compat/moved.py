"""Keeps released imports such as `from batchlib.chart import gantt` working."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

INPUTS = ["inputs.errors", "inputs.values", "inputs.grids", "inputs.frozen"]
NUMERIC = ["numeric.tolerance", "numeric.rounding"]
TEXT = ["display.words", "display.markup"]
WORKSHEET = ["worksheet.notation", "worksheet.sheet"]
GRADING = "answer_book download feedback_page key_book marker report scheme working"
PAGES = "key page problem question times"

# Each module of a release that has since moved, and the places that now hold its names.
MOVED = {
    "bars": ["charts.marks"],
    "chart": ["charts.gantt", "charts.frame", "charts.legends", "charts.rows"],
    "charts.delays": ["delays.measures"],
    "check": ["course.check"],
    "course.grading": [],
    **{f"course.grading.{name}": [f"instructor.grading.{name}"] for name in GRADING.split()},
    "course.homework": ["instructor.homework"],
    "course.pages": [],
    **{f"course.pages.{name}": [f"instructor.pages.{name}"] for name in PAGES.split()},
    "course.slips": ["course.trials.running"],
    "course.targets": ["course.check"],
    "course.wrong_times": ["course.marking.answers", "course.marking.hints"],
    "display.schedules": ["display.plants"],
    "drawings": ["charts.flowsheet", "charts.limit_plots"],
    "examples": ["course.examples"],
    "explore": ["widgets.explorer"],
    "files.class_headings": ["instructor.class_headings"],
    "files.class_list": ["instructor.class_list"],
    "files.long_totals": ["files.long_tables"],
    "inputs": INPUTS + NUMERIC,
    "labels": ["charts.labels"],
    "limits": ["search.limits"],
    "live": ["widgets.panel", "widgets.picture", "widgets.controls"],
    "many": ["search.many_orders"],
    "plant": ["inputs.arguments"],
    "reading": ["files.reading", "files.other_sheets"],
    "reasons": ["reasons.explanation", "reasons.terms"],
    "reasons.common_conditions": ["reasons.conditions"],
    "reasons.symbol_table": ["worksheet.symbol_table"],
    "reasons.worksheet": WORKSHEET,
    "search": ["search.orders"],
    "search.placements": ["delays.placements"],
    "search.tour_costs": ["search.tour"],
    "sheets": ["files.cells", "files.text_files"],
    "style": ["charts.style"],
    "sums": ["reasons.arithmetic"],
    "support": [],
    "support.arguments": ["inputs.arguments"],
    "support.changes": ["inputs.changes"],
    "support.displays": ["display.plants"],
    "support.inputs": INPUTS + NUMERIC,
    "support.moved": ["compat.moved"],
    "support.progress": ["display.progress"],
    "support.text": TEXT,
    "support.typed_orders": ["inputs.typed_orders"],
    "tables": ["files.tables", "files.times", "files.other_sheets"],
    "text": TEXT,
    "upload": ["widgets.uploading", "widgets.downloading"],
    "widgets": ["widgets.stepping", "widgets.sliders"],
    "widgets.kept_names": ["widgets.sliders"],
    "widgets.saving": ["widgets.explorer"],
    "worksheet": WORKSHEET,
    "writing": ["files.writing"],
}


def released_names(old: str) -> Callable[[str], Any]:
    """Make a module's `__getattr__`, which looks for each name in the places that it moved to."""

    def find(name: str) -> Any:
        if name == "__all__":  # for `from ... import *`
            modules = [sys.modules[old], *_homes(old)]
            return [n for module in modules for n in vars(module) if not n.startswith("_")]
        if not name.startswith("_"):
            if hasattr(sys.modules[old], "__path__") and find_spec(f"{old}.{name}"):
                return import_module(f"{old}.{name}")  # a module of this folder, old or new
            for home in _homes(old):
                if hasattr(home, name):
                    return getattr(home, name)
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    return find


def _homes(old: str) -> list[ModuleType]:
    homes = MOVED.get(old.removeprefix("batchlib."), [])
    return [import_module(f"batchlib.{home}") for home in homes]


class OldModules(Loader):
    """Python asks this last, when it has found no file for a module."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        if package == "batchlib" and module in MOVED:
            return ModuleSpec(name, self, is_package=not MOVED[module])
        return None

    def exec_module(self, module: ModuleType) -> None:
        homes = _homes(module.__name__)
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
        else:
            vars(module)["__getattr__"] = released_names(module.__name__)


sys.meta_path.append(OldModules())
