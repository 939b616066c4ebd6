"""What lesson 13 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("makespan = 44", "makespan = 28", "28 is too small"),
    ("[*pattern, pattern[0]]", "pattern", "and should give"),
    ('"P2 P1 P2 P4 P3"', '"P2 P2 P1 P4 P3"', "gives 51"),
]


def claims(in_front, plant, D):
    assert len({in_front(n, "ZW")[1] for n in range(4)}) == 1
    assert len({in_front(n, "NIS")[1] for n in range(4)}) > 1
    t, a, *_ = x = bl.paper.symbols(plant)
    for j in 2, 3, 4:
        d = bl.paper.d_star(x, j, 1, 3)
        s = bl.schedule(plant)
        delay = s.enter[j - 1][0] + a[0, j] - (s.leave[j - 2][0] + a[1, j - 1])
        assert delay == d
        assert D.iloc[j - 2, j - 1] == a[0, j - 1] + t[1, j - 1] + a[1, j - 1] + d - a[0, j]
