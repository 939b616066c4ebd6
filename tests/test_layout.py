"""The top of batchlib stays thin, and imports run one way."""

import ast
import json
import pydoc
import re
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from inspect import getmodule

import pytest
from plants import ROOT

import batchlib as bl
from batchlib.compat.moved import MOVED

LIBRARY = ROOT / "batchlib"
TOP = {path.stem for path in LIBRARY.glob("*.py")} - {"__init__"}
BASE = {"numeric", "display", "inputs", "compat"}
MAY_IMPORT = {
    "numeric": set(),
    "display": set(),
    "compat": set(),
    "inputs": BASE,
    "reasons": BASE,
    "plant": BASE,
    "rules": {*BASE, "plant"},
    "result": {*BASE, "plant", "rules", "reasons"},
    "worksheet": {*BASE, "plant", "result", "reasons"},
    "sweeps": {*BASE, "plant", "result"},
    "paper": {*BASE, "plant", "result", "worksheet"},
    "common": {*BASE, "plant", "result"},
    "delays": {*BASE, *TOP, "reasons"},
    "search": {*BASE, *TOP},
    "files": {*BASE, *TOP},
    "charts": {*BASE, *TOP, "reasons", "delays", "search"},
    "widgets": {*BASE, *TOP, "reasons", "delays", "search", "charts", "files"},
    "course": {*BASE, *TOP, "reasons", "worksheet", "delays", "search", "charts", "files"},
}
MAY_IMPORT["instructor"] = {*MAY_IMPORT["course"], "course"}
HEAVY = {
    "matplotlib": {"charts", "widgets", "course", "instructor"},
    "ipywidgets": {"widgets"},
    "anywidget": {"widgets"},
    "openpyxl": {"files", "instructor"},
    "scipy": {"search"},
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in LIBRARY.rglob("*.py")
    if path != LIBRARY / "__init__.py"
}


def imports(module):
    """What a module imports when it runs, which leaves out `if TYPE_CHECKING`."""
    tree = ast.parse(MODULES[module].read_text(encoding="utf-8"))
    tree.body = [n for n in tree.body if not ast.unparse(n).startswith("if TYPE_CHECKING")]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            for alias in node.names:
                yield f"{source}.{alias.name}" if f"{source}.{alias.name}" in MODULES else source


@pytest.mark.parametrize("module", MODULES)
def test_a_module_imports_only_what_its_folder_may(module):
    home = module.split(".")[1]
    for name in imports(module):
        package, part, *_ = *name.split("."), "the package itself"
        if package == "batchlib":
            assert part in {home, *MAY_IMPORT[home]}, name
        assert home in HEAVY.get(package, [home]), name


def test_no_circle_of_imports():
    graph = {module: set(imports(module)) & set(MODULES) for module in MODULES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_the_top_is_the_subject():
    assert TOP == {"plant", "sweeps", "paper", "common", "result", "rules"}


def test_a_class_or_constant_has_its_name_to_itself():
    homes = defaultdict(list)
    for module, path in MODULES.items():
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            targets = getattr(node, "targets", [getattr(node, "target", ast.Pass())])
            names = [n.id for target in targets for n in ast.walk(target) if hasattr(n, "id")]
            for name in [node.name] if isinstance(node, ast.ClassDef) else names:
                if name[0].isupper():
                    homes[name].append(module)
    assert "Cell" in homes and "EPS" in homes
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


def test_only_these_name_a_class_from_above_and_only_in_annotations():
    pointing_back = {m for m, path in MODULES.items() if "TYPE_CHECKING" in path.read_text("utf-8")}
    assert {module.removeprefix("batchlib.") for module in pointing_back} == {
        *("inputs.arguments", "inputs.changes", "display.plants"),  # Plant and Tank
        *("reasons.explanation", "reasons.conditions"),  # Schedule
    }


def in_a_new_python(code):
    command = [sys.executable, "-c", f"import sys, batchlib as bl\n{code}"]
    return subprocess.check_output(command, cwd=ROOT, text=True).split()


def test_scheduling_loads_only_the_top_and_what_it_stands_on():
    loaded = in_a_new_python(
        "plant = bl.Plant([[1, 2], [3, 4]], 'ZW')\n"
        "repr(bl.schedule(plant)), bl.paper.zw(plant).explain(2, 2), dir(bl), print(*sys.modules)"
    )
    parts = {name.split(".")[1] for name in loaded if name.startswith("batchlib.")}
    assert parts == {*TOP, *BASE, "reasons", "worksheet"}
    assert not set(HEAVY) & set(loaded)


def test_no_lesson_loads_the_instructors_tools():
    """No other folder may import `instructor/`. So a lesson could load it only by naming it."""
    assert not any("instructor" in folders for folders in MAY_IMPORT.values())
    theirs = [name for name in bl.__all__ if ".instructor" in getmodule(getattr(bl, name)).__name__]
    assert theirs == ["homework", "mark"]
    old_paths = [old for old, homes in MOVED.items() if "instructor." in "".join(homes)]
    naming = re.compile(
        rf"(bl|batchlib)(\.| import .*)({'|'.join(theirs + old_paths)}|instructor)\b"
    )
    lessons = sorted((ROOT / "notebooks").glob("[01]*.ipynb"))
    assert lessons
    for path in lessons:
        cells = json.loads(path.read_bytes())["cells"]
        code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
        assert not naming.search(code), path.name


def test_a_folder_that_is_not_loaded_yet_is_still_an_attribute():
    code = "print(bl.course.check is bl.check, bl.delays.placements.sweep_steps is bl.sweep_steps)"
    assert in_a_new_python(code) == ["True", "True"]


def test_tab_completion_and_a_type_checker_see_every_public_name():
    """dir() is what Tab asks. A type checker runs nothing, and reads each "x as x"."""
    tree = ast.parse((LIBRARY / "__init__.py").read_text(encoding="utf-8"))
    ours = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level]
    imported = {alias.name for node in ours for alias in node.names} - {"MOVED"}
    marked = {alias.name for node in ours for alias in node.names if alias.asname == alias.name}
    assert imported == marked == set(bl.__all__) == set(dir(bl))
    page = pydoc.render_doc(bl, renderer=pydoc.plaintext)
    assert [n for n in bl.__all__ if callable(getattr(bl, n)) and f" {n}(" not in page] == []
