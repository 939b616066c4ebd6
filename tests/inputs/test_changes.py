"""`Plant.replace` gives the plant that would be built afresh. A dict changes only what it names."""

import pickle

import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

import batchlib as bl

PAPER = bl.examples.paper()


def test_one_policy():
    assert PAPER.replace(policy={"U3": "nis"}) == PAPER.replace(
        policy=["NIS"] * 3 + ["ZW", "NIS", "NIS"]
    )


def test_one_time():
    times, moves = PAPER.processing, PAPER.transfer
    times.loc["U6", "P4"], moves.loc["feed", "P2"] = 13, 7
    assert PAPER.replace(processing={("U6", "P4"): 13}) == PAPER.replace(processing=times)
    assert PAPER.replace(transfer={("feed", "P2"): 7}) == PAPER.replace(transfer=moves)
    assert PAPER == bl.examples.paper()


@pytest.mark.parametrize(
    "changes, says",
    [
        ({"policy": {"U9": "ZW"}}, "unknown unit, 'U9'"),
        ({"policy": {"U2": "UIS"}}, "S1 comes after U2, which is UIS"),
        ({"processing": {("P1", "U2"): 3}}, "unknown unit, 'P1'"),
        ({"processing": {"U2": 3}}, "a unit and then a product"),
        ({"processing": {("U2", "P1"): -3}}, "row U2, column P1 is -3"),
        ({"transfer": {("U2", "P1"): 6}}, "smallest limit that works is 12"),
    ],
)
def test_a_bad_change_names_its_place(changes, says):
    with pytest.raises(bl.PlantError, match=says):
        PAPER.replace(**changes)


def test_a_set_up_holds_for_a_new_product_and_a_new_unit():
    assert bl.schedule(bl.Plant([[1]], setup=5).replace(processing=[[1, 2]])).makespan == 8
    plant = bl.Plant([[1, 2], [3, 4]], setup=5, transfer=1)
    for one in plant, pickle.loads(pickle.dumps(plant)):
        assert bl.schedule(one.replace(processing=[[1, 2], [3, 4], [5, 6]])).makespan == 26


def test_what_was_meant_makes_no_difference_to_equality():
    brief = bl.Plant([[1], [2]], "ZW", [1, 2, 3], setup=5)
    full = bl.Plant([[1], [2]], ["ZW", "ZW"], [[1], [2], [3]])
    assert brief == full and hash(brief) == hash(full) and brief.setup == {}


def test_a_new_unit_among_units_with_set_ups_of_their_own_is_pointed_out():
    plant, longer = bl.Plant([[1, 2]], setup={"U1": 5}), [[1, 2], [3, 4]]
    with pytest.warns(UserWarning, match="none is given for U2.*setup=") as caught:
        assert plant.replace(processing=longer).setup == {"U1": 5}
    assert caught[0].filename == __file__


def test_a_dict_of_policies_leaves_the_one_for_every_unit_to_the_rest():
    plant = bl.Plant([[1]], "ZW").replace(processing=[[1], [2], [3]], policy={"U2": "NIS"})
    assert plant.policy == ("ZW", "NIS", "ZW")


def test_a_dict_of_all_the_products_is_a_whole_table():
    plant, times = bl.Plant({"A": [5, 2]}), {"A": [1, 2], "B": [3, 4]}
    assert plant.replace(processing=times) == bl.Plant(pd.DataFrame(times))
    with pytest.raises(bl.PlantError, match="a unit and then a product.*DataFrame"):
        plant.replace(processing={"B": [3, 4]})


@st.composite
def arguments(draw):
    """Those of a plant of some size, each in any of its forms. No table is all alike."""
    m, n = draw(st.integers(1, 3)), draw(st.integers(1, 3))
    number = st.integers(1, 4)

    def table(rows):
        return [[1 + (i + 2 * p) % 5 for p in range(n)] for i in range(rows)]

    def either(*forms):
        return draw(st.sampled_from(forms))

    policies = st.lists(st.sampled_from(["ZW", "NIS"]), min_size=m, max_size=m)
    tank = bl.Tank("S", "U1", either(20, {f"P{p + 1}": 20 + p for p in range(n)}))
    return {
        "processing": table(m),
        "policy": either("ZW", "NIS", draw(policies)),
        "transfer": either(draw(number), list(range(m + 1)), table(m + 1)),
        "setup": either(0, draw(number), {"U1": draw(number)}, {"U1": table(n)}),
        "tanks": either([], [tank] * (m > 1)),
    }


def built(make, **given):
    try:
        return make(**given)
    except bl.PlantError:
        return None


@pytest.mark.filterwarnings("ignore:Each unit had a set-up")
@settings(max_examples=200)
@given(arguments(), st.lists(arguments(), min_size=1, max_size=3), st.data())
def test_any_run_of_changes_equals_building_afresh(given, later, data):
    plant = bl.Plant(**given)
    for other in later:
        names = {"processing"} | data.draw(st.sets(st.sampled_from(sorted(other))))
        changed = {name: other[name] for name in names}
        afresh = built(bl.Plant, **given | changed)
        assert built(plant.replace, **changed) == afresh
        if afresh:
            plant, given = plant.replace(**changed), given | changed


def test_a_tank_that_takes_every_product_still_does_with_a_new_limit():
    plant = bl.Plant([[1], [2]], tanks=[bl.Tank("S", "U1")]).with_limit(3)
    assert plant.replace(processing=[[1, 2], [3, 4]]).limits == {"S": {"P1": 3, "P2": 3}}
