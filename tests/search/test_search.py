"""`best_order` against brute force and published optima."""

import tracemalloc
from itertools import count, permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from plants import carlier, load, plants, taillard, taillard_rows

import batchlib as bl
from batchlib.search.many_orders import Sweeper
from batchlib.search.tour import tours


@settings(max_examples=60)
@given(plants())
def test_it_equals_brute_force_on_batches_with_repeats(drawn):
    plant, batches = drawn[0], drawn[1][:5]
    best = bl.best_order(plant, batches=batches)
    shortest = min(bl.schedule(plant, order).makespan for order in set(permutations(batches)))
    assert best.proven and sorted(best.order) == sorted(batches)
    assert best.makespan == pytest.approx(shortest)
    assert bl.schedule(plant, best.order).makespan == pytest.approx(shortest)


@pytest.mark.parametrize("storage", ["UIS", "NIS", "one tank"])
@pytest.mark.parametrize("name", ["car7", "car8"])
def test_published_optimum(name, storage):
    best = bl.best_order(carlier(name, storage))
    assert (best.makespan, best.proven) == (load("carlier")[name]["optimum"][storage], True)


def test_nine_products_are_proven_in_little_memory():
    tanks = [bl.Tank("A", "U2", 40), bl.Tank("B", "U2", 40)]
    plant = bl.examples.taillard(products=9).replace(policy="ZW", tanks=tanks, transfer=1)
    tracemalloc.start()
    best = bl.best_order(plant, progress=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert best.proven and peak < 100e6
    assert bl.schedule(plant, best.order).makespan == best.makespan


@pytest.mark.parametrize("row", taillard_rows()[:3], ids=lambda row: row["policy"])
@pytest.mark.thorough
def test_twenty_products_come_within_half_a_percent(row):
    best = bl.best_order(taillard(row), progress=False)
    assert best.proven == (row["policy"] == "ZW")
    assert sorted(best.order) == sorted(taillard(row).products)
    assert bl.schedule(taillard(row), best.order).makespan == best.makespan
    assert int(row["makespan"]) <= best.makespan <= 1.005 * int(row["makespan"])


def test_the_seed_decides_the_answer():
    plant = bl.examples.taillard()
    first, again, other = (bl.best_order(plant, seed, effort=0.05) for seed in (1, 1, 2))
    assert first == again and first.order != other.order


def test_a_long_list_with_repeats_keeps_its_batches():
    plant, batches = bl.examples.paper(), ["P4", "P3", "P2", "P1"] * 5
    best = bl.best_order(plant, batches=batches, effort=0.05)
    assert sorted(best.order) == sorted(batches) and not best.proven
    assert best.makespan < bl.schedule(plant, batches).makespan


@pytest.mark.parametrize("products", [9, 20])
def test_an_interrupt_keeps_the_best_so_far(products):
    plant, seen = bl.examples.taillard(products=products), []

    def interrupt(share, best):
        seen.append(best)
        if share > 0.15:
            raise KeyboardInterrupt

    best = bl.best_order(plant, progress=interrupt)
    assert best.interrupted and not best.proven
    assert bl.schedule(plant, best.order).makespan == best.makespan == seen[-1]
    assert best.makespan < bl.schedule(plant).makespan


def test_a_long_search_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr("batchlib.display.progress.time.monotonic", count().__next__)
    best = bl.best_order(bl.examples.taillard(), effort=0.02)
    assert f"% done, best so far {best.makespan}." in capsys.readouterr().err


@pytest.mark.parametrize(
    "call, says",
    [
        (lambda p: bl.makespans(p, [0, 1]), "2-D array"),
        (lambda p: bl.makespans(p, [["P1"]]), "whole numbers"),
        (lambda p: bl.makespans(p, [[0, 1], [2]]), "differ in length"),
        (lambda p: bl.makespans(p, [[0, 1], [1, 4]]), r"orders\[1\]\[1\] is 4.*from 0 to 3"),
        (lambda p: bl.makespans(p, [[-1]]), "is -1"),
        (lambda p: bl.best_order(p, effort=-1), "effort is -1"),
        (lambda p: bl.best_order(p, seed="x"), "seed is 'x'"),
        (lambda p: bl.best_order(p, batches=["P9"]), "unknown product"),
        (lambda p: bl.best_order(p, batches={"P9": 1}), "unknown product"),
        (lambda p: bl.best_order(p, batches={"P1": 1.5}), "1.5 for P1. Give a whole number"),
        (lambda p: bl.best_order(p, batches={"P1": -1}), "-1 for P1"),
        (lambda p: bl.best_order(p, batches={"P1": 0}), "one or more"),
    ],
)
def test_bad_arguments(call, says):
    with pytest.raises(bl.PlantError, match=says):
        call(bl.examples.paper())


@settings(max_examples=100)
@given(st.integers(1, 4).flatmap(lambda m: plants(policy=["ZW"] * m, gaps=[])))
def test_the_shortest_tour_equals_trying_all(case):
    plant, batches = case
    sweep, given = Sweeper(plant), np.array([plant.position[p] for p in batches[:6]])
    *_, (order, proven) = tours(sweep, given, rounds=100)
    assert proven and sorted(order) == sorted(given)
    best = min(bl.schedule(plant, one).makespan for one in set(permutations(batches[:6])))
    assert bl.schedule(plant, [plant.products[p] for p in order]).makespan == pytest.approx(best)


def test_a_zero_wait_line_is_proven_unless_effort_or_patience_runs_out():
    plant = bl.examples.taillard(1328042058, 50, 5).replace(policy="ZW")  # ta031
    best, neh = bl.best_order(plant), bl.best_order(plant, effort=0)
    assert (best.makespan, best.proven) == (3160, True)  # the published optimum
    assert bl.schedule(plant, best.order).makespan == 3160 and not neh.proven

    brief = bl.best_order(plant, effort=0.002)  # one round
    assert not brief.proven and 3160 <= brief.makespan < neh.makespan

    def interrupt(share, _):
        if share > 0.1:
            raise KeyboardInterrupt

    stopped = bl.best_order(plant, progress=interrupt)
    assert (stopped.proven, stopped.interrupted, stopped.order) == (False, True, brief.order)


def test_a_long_campaign_of_a_few_products_is_proven():
    plant = bl.Plant([[13, 4], [2, 8], [4, 14]], "ZW", transfer=1, setup=50)
    best = bl.best_order(plant, batches=["P1", "P2"] * 30)
    one_change = (["P1"] * 30 + ["P2"] * 30, ["P2"] * 30 + ["P1"] * 30)
    assert best.proven and best.makespan == min(bl.schedule(plant, o).makespan for o in one_change)


def test_batches_as_counts():
    plant, counts = bl.examples.paper(), {"P1": 3, "p2": 2, "P3": 0}
    for batches in counts, pd.Series(counts):
        assert bl.best_order(plant, batches=batches) == bl.best_order(plant, batches="1 1 1 2 2")


def test_a_huge_whole_makespan_stays_whole():
    times = [10**12 - n for n in range(50)]
    assert bl.makespans(bl.Plant([times]), np.arange(50)[:, None]).tolist() == times
