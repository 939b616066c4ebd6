"""What lesson 07 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("(2, 1): 17", "(2, 1): 14", r"2·a\(1,1\)"),
    ("time = 5", "time = 7", r"C\(1,2\) is 23, and not 21"),
    ('["P1", "P3", "P2", "P4"]', '["P2", "P1", "P3", "P4"]', "the target is 102"),
]


def claims(refit, with_setup, plant, ours, published):
    other = with_setup(with_setup(plant, "U1", "P1", "P2", 1), "U2", "P1", "P2", 5)
    assert bl.schedule(other).completion.equals(ours)
    assert published.loc["U2", "P1"] + plant.transfer.loc["U2", "P1"] == 16
    assert published.loc["U2", "P3"] + plant.transfer.loc["U2", "P3"] == 49
    assert [n for n in range(10) if refit(n, 1, 1)[1].startswith("23")] == [2]
    assert [n for n in range(10) if refit(2, n, 9)[1].startswith("23")] == list(range(9))
