"""The placer, and the steps of the two sweeps. The rule check is the judge of both."""

import pytest
from hypothesis import assume, given, strategies as st
from plants import plants

import batchlib as bl
from batchlib.delays.measures import sections
from batchlib.delays.placements import placed

ZW = bl.Plant([[2, 3, 4], [6, 2, 3]], "ZW", transfer=1, setup=1)
ZW_NIS = bl.examples.tight("ZW-NIS").with_limit(4)


def said(widget, delay):
    widget.slider.value = delay
    return widget.status.value


@pytest.mark.parametrize(
    "plant, batch, d, early, cause",
    [
        (ZW, "P2", 5, "P2 enters U2 at 11, but the set-up after P1 lasts until 12", "U2 is not"),
        (ZW, "P3", 2, "P3 enters U1 at 13, but the set-up after P2 lasts until 14", "U1 is not"),
        (ZW_NIS, "P2", 4, "P2 is in S2 from 17 to 22, longer than the limit of 4", "S2 is 4"),
        (bl.examples.tight("NIS-ZW"), "p2", 10, "P2 enters U4 at 38", "U4 is not"),
        (bl.Plant([[1, 1], [5, 5], [1, 1]], "ZW"), 2, 4, "P1 is not out", "formula alone gives 0"),
    ],
)
def test_only_d_is_just_right(plant, batch, d, early, cause):
    widget = bl.placer(plant, batch)
    assert widget.slider.value == 0
    for _, delay in widget.slider.options:
        verdict = "Too early" if delay < d else "Just right" if delay == d else "Too late"
        assert verdict in said(widget, delay)
        assert bool(bl.violations(widget.schedule)) == (delay < d)
    assert early in said(widget, d - 1)
    assert cause in said(widget, d)
    assert "idle for 2 longer" in said(widget, d + 2)


def test_a_delay_that_is_not_round_is_among_the_stops():
    widget = bl.placer(bl.Plant([[0.1, 0.1], [1.337, 1]], "ZW"), "P2")
    assert "Just right" in said(widget, 1.237)


@pytest.mark.parametrize(
    "plant, batch, words",
    [
        (ZW, "P1", "comes first"),
        (ZW.replace(policy="NIS"), "P2", "needs a ZW"),
        (ZW, 9, "no batch"),
    ],
)
def test_what_cannot_be_placed_is_refused(plant, batch, words):
    with pytest.raises(bl.PlantError, match=words):
        bl.placer(plant, batch)


@given(plants(), st.sampled_from([-7, -1, -0.01, 0.01, 1, 30]))
def test_a_batch_moves_as_one_piece_and_breaks_a_rule_exactly_when_it_is_early(case, shift):
    s = bl.schedule(*case)
    assume(sections(s.plant))
    first, last = (unit - 1 for unit in sections(s.plant)[0])
    moved = placed(s, first, last, s.enter[-1][first] + shift)
    for i in range(first, last + 1):
        assert moved.leave[-1][i] == pytest.approx(s.leave[-1][i] + shift)
    assert bool(bl.violations(moved)) == (shift < 0)
    assert moved.leave[:-1] == s.leave[:-1]


def test_the_backward_sweep_hands_a_wait_up_one_unit_at_a_time():
    steps = bl.sweep_steps(bl.Plant([[1, 1], [1, 1], [5, 5]], "ZW"), "P2")
    assert [step.schedule.enter[1] for step in steps] == [(1, 2, 7), (1, 6, 7), (5, 6, 7)]
    assert [[rule.equipment for rule in step.schedule.broken] for step in steps] == [
        ["U2"],
        ["U1"],
        [],
    ]
    assert steps[1].words == "Backward: U2 may not hold P2, so P2 enters 4 later."


@given(plants())
def test_the_sweeps_end_on_the_schedule_and_only_the_last_step_can_be_run(case):
    s = bl.schedule(*case)
    *earlier, last = bl.sweep_steps(s.plant, len(s.order), s.order)
    assert last.schedule.leave[-1] == pytest.approx(s.leave[-1])
    assert not last.schedule.broken and all(step.schedule.broken for step in earlier)
