"""Each known mistake is named when it gives the student's numbers, and only then."""

import inspect
import re

import numpy as np
import pytest
from any_plant import drawn
from hypothesis import given, settings, strategies as st
from plants import plants
from student import across, worked

import batchlib as bl
from batchlib.course.mistakes import mistaken_times

FEW = settings(max_examples=settings().max_examples // 5)
LESSONS = {
    "first set-up": "01",
    "no set-up": "01",
    "late set-up": "01",
    "end of emptying": "01",
    "one transfer": "03",
    "limit ignored": "03",
    "limit on idle time": "03",
    "limit without emptying": "03",
    "ZW holds": "01",
}
ONE_WAY = {"no set-up", "end of emptying", "one transfer", "ZW holds"}  # of making the mistake


def alike(one, other):
    return np.allclose(one, other, rtol=0, atol=1e-8)


@FEW
@given(plants(tanks="one"))
def test_generated_mistakes_on_generated_plants(case):
    s = bl.schedule(*case)
    assert alike(worked(*case), s.leave)
    tables = {name: worked(*case, name) for name in LESSONS}
    offered = mistaken_times(s)
    for name, table in tables.items():
        verdict = bl.check.times(across(table), s)
        if alike(table, s.leave):
            assert verdict and verdict.slips == ()
            assert name == "first set-up" or name == "late set-up" or name not in offered
            continue
        assert verdict.ok is False and LESSONS[name] in verdict.text
        giving = {other for other in LESSONS if alike(tables[other], table)}
        assert giving <= set(verdict.slips)
        assert giving & ONE_WAY == set(verdict.slips) & ONE_WAY
        assert name == "first set-up" or alike(offered[name], table)


@FEW
@given(plants(), st.data())
def test_one_number_that_no_mistake_gives_silences_them_all(case, data):
    s = bl.schedule(*case)
    unit = data.draw(st.integers(0, len(s.plant.units) - 1))
    for name, table in mistaken_times(s).items():
        rows = across(table)
        assert name in bl.check.times(rows, s).slips
        rows[unit][-1] += 0.013
        assert bl.check.times(rows, s).slips == ()


@FEW
@given(plants())
def test_with_a_choice_of_tanks(case):
    plant, order = case
    others = {"no set-up": plant.replace(setup=0)}
    others["ZW holds"] = plant.replace(policy=[p.replace("ZW", "NIS") for p in plant.policy])
    if plant.tanks:
        others["limit ignored"] = plant.with_limit(None)
    for name, other in others.items():
        mine, s = bl.schedule(other, order), bl.schedule(plant, order)
        verdict, is_right = bl.check.times(mine.completion, s), alike(mine.leave, s.leave)
        assert verdict.ok is is_right and (name in verdict.slips) != is_right


@pytest.mark.parametrize("priority", ["product", "event"])
def test_with_common_tanks(priority):
    plant = bl.Plant([[2, 3, 1, 2], [9, 2, 6, 1], [3, 8, 2, 4]], transfer=1, setup=2)
    s, bare = (bl.common_tanks(p, 1, "U1", priority) for p in (plant, plant.replace(setup=0)))
    assert bl.check.times(bare.completion, s).slips == ("no set-up",)
    assert bl.check.times(s.completion + 2, s).slips == ("first set-up",)
    assert set(mistaken_times(s)) == set(list(LESSONS)[:4])


def test_a_schedule_of_the_papers_that_cannot_be_run():
    line = bl.Plant([[2, 2], [6, 6], [3, 3]], "ZW", setup=1)
    s, bare = bl.paper.zw(line), bl.paper.zw(line.replace(setup=0))
    assert s.broken and bl.check.times(bare.completion, s).slips == ("no set-up",)


def test_a_late_setup_may_hold_the_batch_in_the_unit_before():
    plant = bl.Plant([[1, 5], [1, 1]], setup=2)  # P2 is done on U1 at 8, and U2 is set up by 10.
    for table in [[1, 10], [2, 11]], [[1, 8], [2, 11]]:
        assert bl.check.times(table, plant).slips == ("late set-up",)


def test_the_limit_of_one_bank_alone_is_ignored():
    plant = bl.examples.tight().with_limit(3, "U4")
    for unit in "U2", "U4":
        table = bl.schedule(plant.with_limit(None, unit)).completion
        assert "limit ignored" in bl.check.times(table, plant).slips


def test_two_mistakes_with_the_same_numbers_are_both_named():
    s = bl.schedule(bl.Plant([[2, 3, 4], [6, 2, 3]], "ZW", 1, 1), "P3 P1 P2")
    verdict = bl.check.times([[6, 12, 21], [10, 19, 24]], s)
    assert verdict.slips == ("first set-up", "end of emptying")
    assert "first batch is given a set-up" in verdict.text and "unit is empty" in verdict.text


def test_a_mistake_before_the_first_given_time_is_traced_to_its_batch():
    own = bl.examples.practice("ZW-NIS", "your name")
    verdict = bl.check.times({(1, 3): 31, (2, 3): 40, (3, 3): 49, (4, 3): 56}, own)
    assert "limit ignored" in verdict.slips
    assert "P2's δ" in verdict.text and "P3" not in verdict.text


def test_the_trouble_is_not_put_earlier_if_a_mistake_that_fits_starts_here():
    plant = bl.Plant([[2, 2, 12], [12, 3, 2]], "NIS", 1, 1, [bl.Tank("S1", "U1", 8)])
    verdict = bl.check.times({(1, 2): 11, (1, 3): 26}, plant)  # 19 − 8, as the paper's (5) has it
    assert {"one transfer", "limit without emptying"} <= set(verdict.slips)
    assert "starts earlier" not in verdict.text and "C(1,2): 11 is too early" in verdict.text


@pytest.mark.parametrize("structure", bl.examples.POLICY)
def test_on_a_personal_plant_each_mistake_is_named_alone(structure):
    made = {bl.examples.personal(structure, name) for name in ("Min-ji", "Ana", 3)}
    assert len(made) == 3 and bl.examples.personal(structure.lower(), "Ana") in made
    for plant in made:
        right = worked(plant, plant.products)
        assert alike(bl.examples.method(structure)(plant).leave, right)
        for name in LESSONS:
            table = worked(plant, plant.products, name)
            applies = not alike(table, right)
            assert bl.check.times(across(table), plant).slips == (name,) * applies
            assert applies or not (plant.tanks and name.startswith("limit"))


@pytest.mark.parametrize("name", LESSONS)
def test_a_mistake_in_code(name):
    def mine(plant):
        table = worked(plant, plant.products, name)
        return {(i, j): C for j, row in enumerate(table, 1) for i, C in enumerate(row, 1)}

    verdict = bl.check.recurrence(mine, "NIS-ZW")
    assert verdict.slips == (name,) and LESSONS[name] in verdict.text

    def on_small_plants_only(plant):
        return {cell: C + (len(plant.products) == 8) for cell, C in mine(plant).items()}

    if name == "ZW holds":
        assert bl.check.recurrence(on_small_plants_only, "NIS-ZW").slips == ()


def test_another_of_the_delays_is_named():
    s = bl.schedule(bl.examples.tight("ZW-NIS").with_limit(4))
    values = {"d*": 2, "δ": 8, "d": 10}  # by hand, in lesson 04
    for asked in values:
        for other in values.keys() - {asked}:
            verdict = bl.check.delay(values[other], s, "P3", asked)
            assert verdict.ok is False and verdict.text.startswith(f"{values[other]} is {other}, ")
    assert " d*, " in (both := bl.check.delay(2, s, "P2").text) and "and also δ" in both
    assert bl.check.delay(8 + 2, s, "P3", "δ").text.endswith("; d*.")  # δ, with d* left out


def delays_without(left_out, s):
    """P2's delays on three ZW units, as the lessons write them, with one term left out."""
    t, a, setup, alpha, *_ = bl.paper.symbols(s.plant)
    C = s.leave[0]

    def use(name, time):
        return 0 if name == left_out else time

    clear = t[2, 1] + t[3, 1] + use("the transfers in the clear time", a[2, 1] + a[3, 1])
    reach = t[1, 2] + t[2, 2] + use("the transfers in the reach time", a[1, 2])
    first = use("the set-up of U1", setup[1, 2]) + use("the filling of U1", a[0, 2])
    last = use("the clear time", clear) + use("the set-up of U3", setup[3, 2])
    last -= use("the reach time", reach)
    star, idle = bl.paper.d_star, bl.paper.d_double_star
    star, idle = (delay(bl.paper.symbols(s.plant), 2, 1, 3) for delay in (star, idle))
    ends = C[3] + use("the transfer of P1 out of U4", a[4, 1])
    ends += use("the set-up of U4", setup[4, 2]) + use("the emptying of the tank", a[3, 2])
    begins = C[2] + use("the transfer of P1 out of U3", a[3, 1])
    begins += use("the set-up of U3", setup[3, 2]) + use("d**", idle)
    begins += use("the filling of U3", a[2, 2]) + use("the processing of P2 on U3", t[3, 2])
    delta = ends - begins - use("the limit", alpha[3, 2])
    return {
        "d*": max(use("that U1 is ready", first), use("that U3 is ready", last)),
        "d**": use("d*", star) - last,
        "δ": delta,
        "d": star + max(0, delta),
    }


def test_each_term_that_is_left_out_of_a_delay_is_named():
    terms = set(re.findall(r'use\("(.+?)"', inspect.getsource(delays_without)))
    tried = set()
    for plant in drawn("ZW ZW ZW NIS", (3,), products=2, count=12):
        s = bl.schedule(plant)
        right = delays_without("", s)
        assert all(bl.check.delay(right[name], s, "P2", name) for name in right)
        for term in terms:
            for name, mine in delays_without(term, s).items():
                if mine != right[name] and (mine > 0 or "is ready" not in term):
                    verdict = bl.check.delay(mine, s, "P2", name)
                    assert verdict.ok is False and term in verdict.text.partition("leave out")[2]
                    tried.add(term)
        assert "leave out" not in bl.check.delay(0.25, s, "P2", "δ").text
    assert tried == terms


@pytest.mark.parametrize("structure", ["ZW", "NIS-ZW"])
def test_a_delay_with_no_delta_is_not_blamed_on_a_tank(structure):
    s = bl.schedule(bl.examples.practice(structure))
    for answer in 0, 99:
        verdict = bl.check.delay(answer, s, "P2")
        assert verdict.ok is False and "tank" not in verdict.text and "δ" not in verdict.text
