"""What was released keeps working. Each `cases/released*.json` was written by its own commit."""

import inspect
import json
import re
from importlib import import_module
from operator import attrgetter

import pytest
from plants import load

import batchlib as bl

RELEASES = [load(f"released{tag}") for tag in ("", "-4ab65f8", "-dd4fa55", "-548396c")]
PLANT = bl.examples.paper()
S = bl.schedule(PLANT)
# What has no name in `bl`, but is what one of its functions gives.
RESULTS = {
    "Explanation": lambda: S.explain(2, 2),
    "Term": lambda: S.explain(2, 2).winner,
    "Interval": lambda: S.activities[0],
    "CommonTanks": lambda: S.common,
    "Violation": lambda: bl.paper.zw(bl.Plant([[1, 1], [5, 5], [1, 1]], "ZW")).broken[0],
    "Symbols": lambda: bl.paper.symbols(PLANT),
    "SymbolTable": lambda: bl.paper.symbols(PLANT).t,
    "Step": lambda: bl.sweep_steps(PLANT)[0],
    "Explorer": lambda: bl.explorer(PLANT),
    "Stepper": lambda: bl.stepper(S),
    "Placer": lambda: bl.placer(PLANT),
    "Player": lambda: bl.player(S),
    "WhatIf": lambda: bl.what_if(lambda n: S, n=([1, 2], 1)),
    "Uploader": bl.uploader,
}
# The first release had these in modules that are public. They are known by what they do.
HELPERS = {
    "POLICIES": lambda policies: policies == ("ZW", "NIS", "UIS"),
    "feed": lambda feed: feed(["U1"]) == "feed",
    "policy_name": lambda name: name(" zw", "here") == "ZW",
    "store": lambda store: store(bl.Plant([[1], [1]], "UIS"), 0) == "U1 store",
}


def is_the_public_one(thing, module, name):
    if name in HELPERS:
        return HELPERS[name](thing)
    if name in RESULTS:
        return thing is type(RESULTS[name]())
    room = module.rpartition(".")[2]
    rooms = [getattr(bl, room)] if room in ("check", "examples", "paper") else []
    rooms += [bl, bl.check, bl.paper]
    return thing is next(getattr(room, name) for room in rooms if name in dir(room))


def arguments(function):
    for p in inspect.signature(function).parameters.values():
        star = "*" if p.kind is p.KEYWORD_ONLY else ""
        yield star + p.name + ("" if p.default is p.empty else f"={p.default!r}")


@pytest.mark.parametrize("name, old", [pair for r in RELEASES for pair in r["names"].items()])
def test_a_name_imports_from_where_it_was_and_keeps_its_arguments(name, old):
    module, _, short = name.rpartition(".")
    names = {}
    exec(f"from {module} import {short}", names)
    assert is_the_public_one(names[short], module, short)
    if old is not None:
        old, new = (
            re.findall(r"(?:[^ (,]|\((?:\(\)|[^()])*\))+", old),
            list(arguments(names[short])),
        )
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
        "placer": bl.placer(plant),
        "player": bl.player(s),
        "feedback": bl.check.value(1, 1),
    }
    for kind, names in [pair for r in RELEASES for pair in r["attributes"].items()]:
        assert [name for name in names.split() if not hasattr(things[kind], name)] == [], kind


@pytest.mark.parametrize("key, plant", RELEASES[0]["practice"].items())
def test_a_practice_seed_gives_the_plant_that_it_gave(key, plant):
    now = bl.examples.practice(*key.split(" ", 1))
    assert json.dumps([now.t, [tank.limit for tank in now.tanks]]) == plant


def test_old_modules_as_attributes_and_with_a_star():
    names = {}
    exec("from batchlib.drawings import *\nfrom batchlib.plant import *", names)
    assert names["limit_map"] is bl.limit_map and names["Plant"] is bl.Plant
    assert bl.inputs.PlantError is bl.PlantError
    assert bl.support.inputs.PlantError is bl.PlantError
    with pytest.raises(ImportError):
        import_module("batchlib.never")


@pytest.mark.parametrize("module", RELEASES[-1]["modules"])
def test_every_module_of_548396c_imports(module):
    assert import_module(module) is attrgetter(module.removeprefix("batchlib."))(bl)


@pytest.mark.parametrize("modules", load("released-modules").values(), ids=load("released-modules"))
def test_every_module_of_an_earlier_release_imports(modules):
    for module in modules:
        assert import_module(module) is attrgetter(module.removeprefix("batchlib."))(bl), module


def test_the_lessons_that_students_have_saved_find_their_hints():
    from batchlib.course.foreseen import SLIPS

    wrong = {"five batches": 120, "AAB": 30, "AAABB": 40, "eight stays": 2, "tour": 41}
    for exercise, answer in wrong.items():
        assert SLIPS[exercise][answer] in bl.check.value(answer, 0, slips=SLIPS[exercise]).text


def test_a_renamed_helper_keeps_its_name_of_548396c():
    from batchlib.course.marking.carrying import slips_in

    s = bl.schedule(bl.Plant([[2, 3], [6, 2]]))  # C is 2 and 8 for P1, and 8 and 10 for P2.
    assert slips_in({(1, 1): 2, (2, 1): 9, (1, 2): 9, (2, 2): 11}, s) == [(2, 1)]
