"""What lesson 02 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("(2, 2): 20", "(2, 2): 21", r"C\(2,2\): 21 is later than it need be"),
    ("a[i + 1, j - 1] + s", "a[i, j - 1] + s", "first wrong time"),
    ('["P2", "P1", "P3"]', '["P1", "P2", "P3"]', "gives 29.*U2 is not ready for P2"),
]


def claims(plant, with_tanks):
    assert [with_tanks(*n).makespan for n in [(2, 2), (1, 3), (3, 1)]] == [26, 27, 28]

    s = bl.schedule(plant)
    assert s.leave[0][1] + 1 == 12 and s.leave[1][0] == 13

    first, second, third = bl.schedule(plant, ["P3", "P1", "P2"]).leave
    assert first == (7, 10, 13) and second == (12, 20, 24) and third[:2] == (22, 26)
    assert third[0] + 1 + plant.processing.loc["U2", "P2"] == 25
