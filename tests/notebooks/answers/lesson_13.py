"""What lesson 13 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("makespan = 44", "makespan = 28", "28 is too small"),
    ("[stops[0]]", "[stops[-1]]", "and should give"),
    ('"P2 P1 P2 P4 P3"', '"P2 P2 P1 P4 P3"', "gives 51"),
]


def claims(in_front, plant, D):
    assert len({in_front(n, "ZW")[1] for n in range(4)}) == 1
    assert len({in_front(n, "NIS")[1] for n in range(4)}) > 1
    for first in plant.products:
        for then in plant.products:
            t, a, *_ = x = bl.paper.symbols(plant, [first, then])
            d = max(bl.paper.d_star(x, 2, 1, last) for last in (2, 3))  # every unit is asked
            assert D.loc[first, then] == a[0, 1] + t[1, 1] + a[1, 1] + d - a[0, 2]
