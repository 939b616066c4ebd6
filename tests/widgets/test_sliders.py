"""`what_if`, moved from Python."""

import batchlib as bl


def stale(widget):
    return "bl-stale" in widget.picture._dom_classes


def test_what_if_shows_an_impossible_value_and_recovers():
    def build(limit):
        return bl.schedule(bl.examples.tight().with_limit(limit)), "A <note>."

    panel = bl.what_if(build, limit=([1, 6, 14], 6))
    panel.sliders["limit"].value = 1
    assert stale(panel) and "smallest limit" in panel.status.value
    panel.sliders["limit"].value = 14
    assert not stale(panel) and "Makespan 99. A &lt;note&gt;." in panel.status.value


def test_a_slider_keeps_working_when_a_later_cell_reassigns_the_plant():
    notebook = {"bl": bl}
    first_cell = """
plant = bl.examples.tight()
def limited(limit): return plant.with_limit(limit, "U2")
widget = bl.what_if(lambda limit: bl.schedule(limited(limit)), limit=(range(2, 20), 6))
"""
    exec(first_cell, notebook)
    exec("plant = bl.Plant([[1]])", notebook)
    notebook["widget"].sliders["limit"].value = 14
    assert "Makespan 99" in notebook["widget"].status.value
