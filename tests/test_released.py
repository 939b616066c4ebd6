"""What commit 5e40198 released keeps working. `cases/released.json` was written by that commit."""

import inspect
import json
import re
from importlib import import_module

import pytest
from plants import load

import batchlib as bl

RELEASED = load("released")


def arguments(function):
    for p in inspect.signature(function).parameters.values():
        star = "*" if p.kind is p.KEYWORD_ONLY else ""
        yield star + p.name + ("" if p.default is p.empty else f"={p.default!r}")


@pytest.mark.parametrize("name, old", RELEASED["names"].items())
def test_a_name_imports_from_where_it_was_and_keeps_its_arguments(name, old):
    module, _, short = name.rpartition(".")
    names = {}
    exec(f"from {module} import {short}", names)
    assert names[short] is getattr(import_module(module), short)
    if old is not None:
        old, new = re.findall(r"(?:[^ (,]|\(.*?\))+", old), list(arguments(names[short]))
        by_place = [a for a in old if not a.startswith("*")]
        assert new[: len(by_place)] == by_place and set(old) <= set(new)
        assert all("=" in a for a in set(new) - set(old))  # New ones are optional.


def test_public_attributes():
    plant = bl.examples.paper()
    s = bl.schedule(plant)
    things = {
        "plant": plant,
        "tank": plant.tanks[0],
        "schedule": s,
        "explanation": s.explain(2, 2),
        "best_order": bl.best_order(plant),
        "explorer": bl.explorer(plant),
        "stepper": bl.stepper(s),
        "what_if": bl.what_if(lambda n: s, n=([1, 2], 1)),
        "uploader": bl.uploader(),
    }
    for kind, names in RELEASED["attributes"].items():
        assert [name for name in names.split() if not hasattr(things[kind], name)] == [], kind


@pytest.mark.parametrize("key, plant", RELEASED["practice"].items())
def test_a_practice_seed_gives_the_plant_that_it_gave(key, plant):
    now = bl.examples.practice(*key.split(" ", 1))
    assert json.dumps([now.t, [tank.limit for tank in now.tanks]]) == plant


def test_old_modules_as_attributes_and_with_a_star():
    names = {}
    exec("from batchlib.drawings import *\nfrom batchlib.plant import *", names)
    assert names["limit_map"] is bl.limit_map and names["Plant"] is bl.Plant
    assert bl.inputs.PlantError is bl.PlantError
    with pytest.raises(ImportError):
        import_module("batchlib.never")
