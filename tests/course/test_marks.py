"""One slip, carried on correctly, is one slip; and a table is never misread."""

import math
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings, strategies as st
from matplotlib import pyplot
from plants import plants
from student import across, worked

import batchlib as bl
from batchlib import check
from batchlib.course.marking.answers import times_of
from batchlib.course.marking.marked import own_schedule

FEW = settings(max_examples=settings().max_examples // 5)
S = bl.schedule(bl.Plant([[2, 3, 4], [6, 2, 3]], "ZW", transfer=1, setup=1))
RIGHT = [[3, 12, 19], [10, 15, 23]]  # by hand, in lesson 01
ERRORS = st.sampled_from([-7, -2, -1, 1, 3, 10])


def marked(verdict, mark):
    """The cells with a mark, as (unit, batch) from 0."""
    return [tuple(cell) for cell in np.argwhere(verdict.marks.to_numpy() == mark).tolist()]


def a_cell(data, plant, order):
    return data.draw(st.tuples(*(st.integers(0, len(x) - 1) for x in (plant.units, order))))


@FEW
@given(plants(tanks="one"), st.data(), ERRORS)
def test_one_slip_carried_forwards(case, data, error):
    s, at = bl.schedule(*case), a_cell(data, *case)
    table = across(worked(*case, slip=(*at, error)))
    verdict = check.times(table, s)
    assert verdict.ok is False and marked(verdict, "slip") == [at]
    assert ((verdict.marks == "right") == np.isclose(table, s.completion)).all(axis=None)
    assert f"C({at[0] + 1},{at[1] + 1})" in verdict.text


@FEW
@given(plants(tanks="one"), st.data(), ERRORS)
def test_one_slip_carried_backwards(case, data, error):
    s, at = bl.schedule(*case), a_cell(data, *case)
    table = worked(*case, slip=(*at, error), backwards=True)
    mine = times_of(table)
    assert len(marked(check.times(mine, s), "slip")) == 1
    slip_first = {(at[0] + 1, at[1] + 1): 0} | mine
    assert marked(check.times(slip_first, s), "slip") == [at]


@FEW
@given(plants(tanks="one"), st.data(), ERRORS)
def test_a_second_slip_is_not_taken_for_carried(case, data, error):
    s, at = bl.schedule(*case), a_cell(data, *case)
    mine, last = times_of(worked(*case, slip=(*at, error))), s.completion.shape
    assume(at[1] + 1 < last[1])
    mine[last] += 0.013
    assert marked(check.times(mine, s), "slip") == [at, (last[0] - 1, last[1] - 1)]


@FEW
@given(plants(["NIS"] * 3, gaps=[], tanks="own"), st.data(), st.sampled_from(["product", "event"]))
def test_one_misread_time_with_common_tanks(case, data, priority):
    plant, order = case
    i, j = a_cell(data, *case)
    longer = plant.processing.loc[plant.units[i], order[j]] + 2.013
    misread = plant.replace(processing={(plant.units[i], order[j]): longer})
    s, mine = (bl.common_tanks(p, 1, None, priority, order) for p in (plant, misread))
    verdict = check.times(times_of(mine.leave), s)
    is_right = np.allclose(mine.leave, s.leave, rtol=0, atol=1e-8)
    assert verdict.ok is is_right and len(marked(verdict, "slip")) == (0 if is_right else 1)


@FEW
@given(plants(["NIS", "NIS", "UIS", "NIS"]), st.data())
def test_one_misread_time_with_a_choice_of_tanks(case, data):
    plant = case[0]
    i, j = a_cell(data, plant, plant.products)
    cell = plant.units[i], plant.products[j]
    misread = plant.replace(processing={cell: plant.processing.loc[cell] + 2.013})
    mine, s = bl.schedule(misread), bl.schedule(plant)
    verdict = check.times(mine.completion, plant)
    is_right = np.allclose(mine.leave, s.leave, rtol=0, atol=1e-8)
    assert verdict.ok is is_right and marked(verdict, "slip") == ([] if is_right else [(i, j)])


class Slipping(dict):
    """A table of C in which one time is written down wrongly."""

    def __setitem__(self, cell, time):
        super().__setitem__(cell, time + self.error * (cell == self.at))


@pytest.mark.parametrize("method", [bl.schedule, bl.paper.zw_nis])
@pytest.mark.parametrize("error", [-3, 2])
def test_one_slip_in_the_papers_equations(method, error):
    s = method(bl.examples.tight("ZW-NIS").with_limit(4))
    for at in times_of(s.leave):
        t, a, setup, alpha, C, M, N = bl.paper.symbols(s.plant)
        C = Slipping(C)
        C.at, C.error = at, error
        for j in range(1, N + 1):  # as in lesson 04
            R = {i: C[i, j - 1] + a[i, j - 1] + setup[i, j] for i in range(1, M + 1)}
            U2_needs = t[2, j - 1] + a[2, j - 1] + setup[2, j] - t[1, j]
            d = max(setup[1, j] + a[0, j], U2_needs)
            d += max(0, R[3] + a[2, j] - (R[2] + d - U2_needs + a[1, j] + t[2, j]) - alpha[2, j])
            C[1, j] = C[1, j - 1] + a[1, j - 1] + d + t[1, j]
            C[2, j] = max(C[1, j] + a[1, j] + t[2, j], R[3] - alpha[2, j])
            C[3, j] = max(max(C[2, j] + a[2, j], R[3]) + a[2, j] + t[3, j], R[4])
            C[4, j] = max(C[3, j], R[4]) + a[3, j] + t[4, j]
        assert marked(check.times(C, s), "slip") == [(at[0] - 1, at[1] - 1)]


@pytest.mark.parametrize(
    "mine, at, says",
    [
        ([48, 40, 31], 4, "U5 is not ready"),
        ([49, 40, 31], 3, "Work back from U4"),
        ([49, 41, 31], 2, "Work back from U3"),
    ],
)
def test_working_back_from_the_second_bank(mine, at, says):
    plant = bl.examples.tight().with_limit(8, "U2").with_limit(4, "U4")  # 49, 41, 32 in lesson 06
    asked = [(4, 2), (3, 2), (2, 2)]
    pairs = list(zip(asked, mine, strict=True))
    for answer in dict(pairs), dict(reversed(pairs)):
        verdict = check.times(answer, plant, asked)
        assert marked(verdict, "slip") == [(at - 1, 1)] and len(marked(verdict, "")) == 21
        assert says in verdict.text and len(re.findall("[+−]", verdict.text)) < 5


@pytest.mark.parametrize(
    "mine, says",
    [
        ({(2, 2): 35}, "By then P2 is leaving S2. Did you let it wait there?"),
        ({(2, 2): 17}, "these times if a tank has no limit"),
        ({(2, 2): 28}, "S2 is empty only then. The stay may begin α(2,2) before that."),
        ({(2, 2): 25, (3, 2): 35}, "when P2's processing on U3 starts. Is t(3,2) missing?"),
        ({(2, 2): 25, (3, 2): 41}, "Look at P2's d*."),
        ({(2, 2): 25, (1, 3): 23}, "when P3's processing on U1 ends, but P3 cannot leave yet."),
    ],
)
def test_a_step_that_is_left_out_is_the_one_that_is_blamed(mine, says):
    """P2 is processed on U2 by 17. Its E is 35, so it leaves at 25, and leaves U3 at 39."""
    assert says in check.times(mine, bl.examples.tight("NIS-ZW").with_limit(10)).text


def test_a_common_tank_that_there_is_no_time_to_fill():
    """P2 is finished on U2 at 26, and due in U3 at 27. A transfer takes 2."""
    s = bl.common_tanks(bl.Plant([[3, 4, 1], [10, 5, 3], [6, 2, 4]], transfer=2), 1)
    said = [check.times({(1, 2): 13, (2, 2): mine}, s).text for mine in (26, 28)]
    assert ["can be filled before the next unit is ready" in text for text in said] == [True, False]


@FEW
@given(plants(), st.data(), st.sampled_from([-0.5, 0.5]))
def test_no_right_time_is_given_away(case, data, error):
    s, (i, j) = bl.schedule(*case), a_cell(data, *case)
    mine = s.leave[j][i] + error
    for key in (
        s,
        *([bl.common_tanks(case[0].replace(policy="NIS", tanks=[], setup=1), 1, order=case[1])]),
    ):
        verdict = check.times({(i + 1, j + 1): mine}, key)
        shown = verdict.text
        shown = re.sub(r"\(.*?\)|\b[A-Z]\d+( #\d)?|only [\d.]+|2·|starts at 0", "", shown)
        assert all(
            math.isclose(float(n), mine, abs_tol=1e-8)
            for n in re.findall(r"-?\d[\d.]*\d|-?\d", shown)
        )


@pytest.mark.parametrize(
    "table",
    [
        RIGHT,
        np.array(RIGHT),
        tuple(map(tuple, RIGHT)),
        pd.DataFrame(RIGHT),
        S.completion.iloc[::-1, ::-1],
        bl.paper.table(times_of(S.leave)).iloc[::-1, ::-1],
    ],
)
def test_a_whole_table_in_any_form(table):
    verdict = check.times(table, S)
    assert repr(verdict).startswith("Right. ")
    pd.testing.assert_frame_equal(verdict.marks, S.completion.map(lambda _: "right"))


@pytest.mark.parametrize("blank", [..., None, math.nan, pd.NA, ""])
def test_a_table_with_a_blank_is_marked_but_does_not_pass(blank):
    rows = [[3, 12, 19], [10, 15, blank]]
    for table in rows, pd.DataFrame(rows, ["U1", "U2"], ["P1", "P2", "P3"]):
        verdict = check.times(table, S)
        assert verdict.ok is None and "Still to find: C(2,3)." in verdict.text
        assert marked(verdict, "") == [(1, 2)]
    assert check.times([[3, 11, blank], [10, 14, blank]], S).ok is False
    untouched = check.times([[blank] * 3] * 2, S)
    assert repr(untouched).startswith("Your turn. Replace") and len(marked(untouched, "")) == 6


def test_a_table_that_lacks_a_row_or_column_does_not_pass():
    for table in S.completion[["P1", "P3"]], S.completion.loc[["U2"]], [RIGHT[0], ...]:
        assert check.times(table, S).ok is None


@pytest.mark.parametrize(
    "table, says",
    [
        (across(RIGHT), "has 3 rows. It needs 2 rows of 3 times"),
        ([[3, 12, 19], [10, ...]], "Row 2 of your table has 2 times"),
        ([3, 12, 19, 10, 15, 23], "a list of rows"),
        (S.completion.T, "a row 'P1', but the rows are U1, U2"),
        (pd.DataFrame(across(RIGHT)), "has 3 rows, and needs 2"),
        (bl.paper.table(times_of(S.leave)).T, "rows and columns swapped"),
        (S.completion.rename(columns={"P3": "P1"}), "'P1' twice"),
        (S.completion.assign(P4=1), "a column 'P4'"),
        ([[3, 12, 19], [10, "15", 23]], "C(2,2) is '15'"),
    ],
)
def test_a_table_of_the_wrong_shape_is_refused(table, says):
    verdict = check.times(table, S)
    assert verdict.ok is False and says in verdict.text and verdict.marks is None


def test_a_square_table_that_is_turned_round():
    s = bl.schedule(bl.examples.practice("NIS"))
    assert "rows and columns swapped" in check.times(s.leave, s).text


def test_products_that_are_named_by_numbers_are_matched_by_name():
    s = bl.schedule(bl.Plant(pd.DataFrame([[1, 5]], ["U"], ["1", "2"])), ["2", "1"])
    assert check.times(pd.DataFrame({1: [6], 2: [5]}), s)
    assert check.times(bl.paper.table({(1, 1): 5, (1, 2): 6}), s)


@FEW
@given(plants(), st.sampled_from(["", "product", "event"]))
def test_right_times_are_drawn_with_no_clash(case, priority):
    plant, order = case
    s = bl.schedule(plant, order)
    if priority:
        s = bl.common_tanks(
            plant.replace(policy="NIS", tanks=[], setup=1), 2, None, priority, order
        )
    assert not own_schedule(times_of(s.leave), s).broken


@FEW
@given(plants(tanks="one"), st.data())
def test_a_time_that_is_too_early_always_clashes(case, data):
    s, (i, j) = bl.schedule(*case), a_cell(data, *case)
    mine = times_of(s.leave)
    mine[i + 1, j + 1] -= 0.013
    assume(mine[i + 1, j + 1] >= 0)
    own = own_schedule(mine, s)
    assert own.broken and times_of(own.leave) == mine


def test_the_chart_shows_only_the_batches_that_were_given():
    before = pyplot.get_fignums()
    html = check.times([[3, 11, ...], [10, 14, 22]], S)._repr_html_()
    assert 'alt="Gantt chart of your times for P1, P2. Your times cannot be run.' in html
    assert "on U2" in html and pyplot.get_fignums() == before
    assert re.findall(r"(\d+) <small>. (\w+)", html) == [
        ("3", "right"),
        ("11", "mistake"),
        ("10", "right"),
        ("14", "carried"),
        ("22", "carried"),
    ]
    late, huge = [[3, 13, 20], [10, 16, 24]], [[3, math.inf, 1e300], [10, -math.inf, 1]]
    for table in late, huge, {(1, 2): 11}:
        verdict = check.times(table, S)
        assert verdict.ok is False and "<img" not in verdict._repr_html_()


def test_names_stay_text():
    plant = bl.Plant(pd.DataFrame([[2, 2], [3, 3]], ["<i>", "$u$"], ['"<b>', "<s>"]), "ZW")
    assert not re.search(r"<[ibs]>|>[^<]*\$u", check.times([[2, 4], [5, 7]], plant)._repr_html_())
