"""Common tanks, against stored answers from a brute force and against three limiting cases."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, strategies as st
from plants import build, idle_time, load, plants

import batchlib as bl
from batchlib.charts.labels import Labels

CASES = load("common-tanks")
PRIORITIES = ["product", "event"]
priorities = st.sampled_from(PRIORITIES)
lines = st.integers(1, 5).flatmap(lambda m: plants(["NIS"] * m, gaps=[]))


@pytest.mark.parametrize("priority", PRIORITIES)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_stored_answers(case, priority):
    s = bl.common_tanks(build(case), **case["common"], priority=priority, order=case["order"])
    assert s.completion.to_numpy().tolist() == case[priority]["completion"]
    assert s.makespan == case[priority]["makespan"]
    assert bl.violations(s) == []


@given(lines, priorities)
def test_no_tank_is_nis(drawn, priority):
    plant, order = drawn
    s = bl.common_tanks(plant, 0, priority=priority, order=order)
    np.testing.assert_allclose(s.leave, bl.schedule(plant, order).leave, atol=1e-7)


@given(lines, priorities)
def test_enough_tanks_with_instant_transfers_are_uis(drawn, priority):
    plant, order = drawn[0].replace(transfer=0), drawn[1]
    s = bl.common_tanks(plant, len(order) * len(plant.units), priority=priority, order=order)
    np.testing.assert_allclose(
        s.leave, bl.schedule(plant.replace(policy="UIS"), order).leave, atol=1e-7
    )


@given(
    lines.filter(lambda drawn: len(drawn[0].units) > 1), priorities, st.integers(1, 3), st.data()
)
def test_one_gap_with_instant_transfers_is_fis(drawn, priority, tanks, data):
    plant, order = drawn[0].replace(transfer=0), drawn[1]
    unit = data.draw(st.sampled_from(plant.units[:-1]))
    fis = plant.replace(tanks=[bl.Tank(f"S{k}", unit) for k in range(tanks)])
    s = bl.common_tanks(plant, tanks, [unit], priority, order)
    np.testing.assert_allclose(s.leave, bl.schedule(fis, order).leave, atol=1e-7)


@given(lines, priorities, st.integers(1, 3))
def test_every_time_keeps_the_rules_and_has_a_reason_that_leads_to_the_start(
    drawn, priority, tanks
):
    s = bl.common_tanks(drawn[0], tanks, priority=priority, order=drawn[1])
    assert bl.violations(s) == []
    idle = s.time_use.idle
    np.testing.assert_allclose(idle, [idle_time(s, vessel) for vessel in idle.index], atol=1e-7)
    assert (s.time_use >= 0).all(axis=None)
    sources = {}
    for j, times in enumerate(s.leave, 1):
        for i, time in enumerate(times, 1):
            why = s.explain(i, j)
            assert why.winner.value == pytest.approx(time, abs=1e-7)
            sources[i, j] = why.winner.sum.source
    for cell in sources:
        for _ in sources:
            cell = sources.get(cell)
        assert cell is None


def test_the_reasons_in_words():
    plant = build(CASES[0])
    assert (
        "goes into T1, because U2 is not ready"
        in bl.common_tanks(plant).explain("U1", "P2").sentence
    )
    assert (
        "is connected after U1" in bl.common_tanks(plant, after="U2").explain("U1", "P2").sentence
    )
    why = bl.common_tanks(plant, priority="event").explain("U2", "P2")
    assert why.time == 26 and "Every common tank is in use" in why.sentence


def test_two_batches_in_one_tank_and_a_gap_that_is_not_served():
    s = bl.common_tanks(bl.Plant([[1, 1, 1], [9, 1, 1]]), 2)
    assert s.via == ((None, None), ("T1", None), ("T2", None))
    crowded = replace(s, via=((None, None), ("T1", None), ("T1", None)))
    assert bl.violations(crowded) == ["P3 enters T1 at 3, but P2 is not out of it until 10."]
    barred = replace(s, common=s.common._replace(after=()))
    assert "P2 uses T1 after U1, where it is not connected." in bl.violations(barred)


def test_the_chart_gives_a_tank_one_row_and_names_the_gap_of_each_stay():
    s = bl.common_tanks(build(CASES[0]))
    ax = bl.gantt(s)
    ax.figure.canvas.draw()
    assert [text.get_text() for text in ax.get_yticklabels()][3:] == ["T1 · common"]
    gaps = [text[-5:] for text, _ in ax.findobj(Labels)[0].placed if "→" in text]
    used = [f"U{i}→U{i + 1}" for route in s.via for i, tank in enumerate(route, 1) if tank]
    assert sorted(gaps) == sorted(used) and len(set(used)) == 2


@pytest.mark.parametrize(
    "changes, options, says",
    [
        ({"policy": {"U2": "ZW"}}, {}, "NIS throughout, but U2 is ZW"),
        ({"tanks": [bl.Tank("S1", "U1")]}, {}, "no tanks of its own, and this one has S1"),
        *(({}, {"tanks": n}, "number of common tanks") for n in (-1, 1.5, "2", True, 10**9)),
        ({}, {"after": ["U3"]}, "the last unit, U3"),
        ({}, {"after": "U9"}, "unknown unit, 'U9'"),
        ({}, {"priority": "time"}, "Use: product, event"),
    ],
)
def test_what_it_cannot_take_is_refused_in_words(changes, options, says):
    with pytest.raises(bl.PlantError, match=says):
        bl.common_tanks(build(CASES[0]).replace(**changes), **options)
