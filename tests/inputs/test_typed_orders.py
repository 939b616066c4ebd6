"""An order as people type it, wherever an order is taken."""

import pandas as pd
import pytest
from hypothesis import given, strategies as st

import batchlib as bl
from batchlib.inputs import typed_orders

PAPER = bl.examples.paper()


def making(*products):
    return bl.Plant(pd.DataFrame(1, ["U1"], products))


@pytest.mark.parametrize(
    "order",
    [
        "P1 P3 P2",
        "p1,p3, P2,",
        " P1\tP3\nP2 ",
        "P1 → P3 -> P2",
        "P1;P3;P2",
        "P1-P3-P2",
        "1-3-2",
        "1–3–2",
        "1, 3, 2",
        "1 → 3 → 2",
        ["p1", "P3", " p2"],
    ],
)
def test_ways_to_type_one_order(order):
    assert bl.schedule(PAPER, order).order == ("P1", "P3", "P2")


def test_everything_that_takes_an_order_takes_text_and_the_best_order():
    line, best = PAPER.replace(policy="NIS", tanks=[]), bl.best_order(PAPER)
    for order in best, "p1 p3 p2 p4":
        assert bl.schedule(PAPER, order).makespan == 102
        assert bl.paper.nis_zw_nis(PAPER, order).makespan == 102
        assert bl.explorer(PAPER, order).schedule.makespan == 102
        assert bl.best_order(PAPER, batches=order).makespan == 102
        assert bl.common_tanks(line, order=order).order == ("P1", "P3", "P2", "P4")
        assert bl.free_limit(PAPER, order=order) == 10
        assert "102 from a limit" in bl.limit_curve(PAPER, order=order).figure.alt
        assert bl.check.order(order, PAPER, 102).ok


@pytest.mark.parametrize(
    "products, text, order",
    [
        ("AB", "AAb A", "AABA"),
        (["A", "B", "AB"], "AB", ["AB"]),
        (["Dark rye", "Oat"], "dark rye", ["Dark rye"]),
        (["Dark rye", "Oat"], "Oat → Dark rye", ["Oat", "Dark rye"]),
        (["X-1", "X-2"], "X-2 X-1", ["X-2", "X-1"]),
        ("aA", "A a", "Aa"),
        (["Dark rye", "Oat", "Bun"], "3-1", ["Bun", "Dark rye"]),
        (["P2", "P1"], "1-2", ["P1", "P2"]),
        (["J0", "J1", "J02"], "2-0", ["J02", "J0"]),
        (["2", "1", "Tar"], "1-2", ["1", "2"]),
        (["1-2", "2-1"], "2-1", ["2-1"]),
    ],
)
def test_names_that_could_be_misread(products, text, order):
    assert making(*products).sequence(text) == tuple(order)


@pytest.mark.parametrize(
    "products, text, says",
    [
        (["Rye", "RYE"], "rye", "could be Rye or RYE"),
        (["Dark rye", "Oat"], "Oat Dark rye", "Put commas between"),
        (["P1", "P2"], "P1 P9", "Place 2 of the order names an unknown product, 'P9'"),
        (["P1", "P2"], "0-1", "Place 1 of the order names an unknown product, '0'"),
        (["P2", "P5"], "1-2", "unknown product, '1'"),
        (["P2", "P1", "Tar"], "1-2-3", "not clear in numbers, because 'P2'"),
        (["P1", "P2"], " , ", "one or more"),
    ],
)
def test_an_unclear_order_is_refused(products, text, says):
    with pytest.raises(bl.PlantError, match=says):
        making(*products).sequence(text)


@given(
    st.lists(st.text('aA ,";->', min_size=1, max_size=4).map(str.strip).filter(bool), min_size=1)
)
def test_a_written_order_reads_back_whatever_the_names(order):
    assert typed_orders.read(typed_orders.write(order), set(order)) == tuple(order)


@pytest.mark.parametrize(
    "text", ["１-３-２", "Ｐ１ Ｐ３ Ｐ２", "P1，P3，P2", "1—3—2", "1−3−2", "P1\u3000P3\xa0P2"]
)
def test_an_order_from_another_keyboard(text):
    assert bl.Plant([[1, 2, 3]]).sequence(text) == ("P1", "P3", "P2")


def test_names_that_differ_only_in_such_signs_stay_apart():
    assert bl.Plant({"m²": [1], "m2": [2]}).sequence("m² m2") == ("m²", "m2")
