"""What lesson 06 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("(2, 2): 32", "(2, 2): 33", "later than it need be"),
    ("a[4, j] - alpha[4, j]", "a[4, j] - alpha[2, j]", "first wrong time"),
    ("limit = 13", "limit = 1", "The smallest limit that works is 2"),
]


def claims(nis_zw_nis, plant):
    why = [bl.schedule(plant.with_limit(n, "U4")).explain("U2", "P2").winner.words for n in (5, 6)]
    assert why[0].startswith("U5 is not ready") and why[1].startswith("U4 is not ready")
    assert bl.free_limit(plant.with_limit(6, "U4"), "U2") == 14
    C = nis_zw_nis(plant)
    assert [C[3, 1], C[4, 1]] == [28, 37]
    assert [C[5, 1], C[4, 2], C[3, 2], C[2, 2], C[1, 3]] == [50, 50, 42, 35, 37]
    assert [C[4, 2] + 3, C[2, 2] + 6] == [53, 41]  # when each bank is empty
