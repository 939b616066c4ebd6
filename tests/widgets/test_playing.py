"""The player's timeline. `tests/browser/test_player.py` holds its frames against `intervals`."""

import json

import pytest
from hypothesis import given
from plants import plants

import batchlib as bl
from batchlib.widgets.scenery import scenery
from batchlib.widgets.timeline import timeline

NIS = bl.Plant([[2, 2, 6], [7, 2, 2], [3, 4, 2]], transfer=1, setup=1)
COMMON = bl.Plant([[5, 3, 1, 9], [9, 1, 6, 8], [8, 5, 4, 2]], transfer=1)


def words_at(s, time):
    return [m["words"] for m in timeline(s)["moments"] if m["time"] <= time][-1]


@pytest.mark.parametrize(
    "s, time, words",
    [
        (bl.schedule(NIS), 0, "P1 is fed into U1."),
        (bl.schedule(NIS), 3, "P1 is pumped from U1 into U2."),
        (bl.schedule(NIS), 9, "P2 is held in U1: U2 is not ready."),
        (bl.schedule(NIS), 29, "The last batch is out: makespan 29."),
        (bl.schedule(bl.examples.paper()), 24.5, "P2 is held in U2: S2 may keep it only 10."),
        (
            bl.schedule(bl.examples.tight("NIS-ZW").with_limit(None), "P1 P2"),
            30,
            "P2 waits in S2: it could not yet run straight through U3.",
        ),
        (
            bl.paper.zw(bl.Plant([[1, 1], [5, 5], [1, 1]], "ZW")),
            2,
            "P2 enters U2 at 2, but P1 is not out of it until 6.",
        ),
        (
            bl.common_tanks(COMMON, priority="event"),
            21,
            "P2 is held in U2: U3 is not ready, and no tank can take it.",
        ),
    ],
)
def test_the_line_says_what_is_happening(s, time, words):
    assert words_at(s, time) == words


@given(plants())
def test_every_step_of_any_plant_has_its_vessel_and_its_pipe(case):
    s = bl.schedule(*case)
    stage, play = scenery(s), timeline(s)
    json.dumps([stage, play], allow_nan=False)
    for step in play["steps"]:
        assert step["vessel"] in [vessel["name"] for vessel in stage["vessels"]]
        assert "pipe" not in step or step["pipe"] in [pipe["ends"] for pipe in stage["pipes"]]
    for moment in play["moments"]:
        spans = [step["times"] for step in play["steps"]]
        on = [n for n, (start, end) in enumerate(spans) if start <= moment["time"] < end]
        assert sorted(moment["steps"]) == on


def test_what_it_cannot_play_is_refused_in_words():
    with pytest.raises(bl.PlantError, match="needs 21 and 1. Draw it with gantt"):
        bl.player(bl.schedule(bl.Plant([[1]] * 21)))
    with pytest.raises(bl.PlantError, match="ends at 29"):
        bl.player(bl.schedule(NIS), time=30)
    with pytest.raises(bl.PlantError, match=r"player\(schedule\(plant\)\)"):
        bl.player(NIS)
