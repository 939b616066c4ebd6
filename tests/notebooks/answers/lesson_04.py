"""What lesson 04 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("delta = 8", "delta = 12", "take away the limit"),
    ("R[3] + a[2, j] - would", "R[3] - would", "may keep it only"),
    ("limit = 11", "limit = 10", "P3 is held back, because S1 may keep it only 10"),
    ("(3, 3): 50", "(3, 3): 49", r"C\(3,3\): 49 is too early"),
]


def claims(plant, zw_nis):
    loose, tight = bl.schedule(plant.with_limit(6)), bl.schedule(plant)
    assert loose.leave[1][1] == 16 and tight.leave[1][:3] == (12, 18, 32)
    x = bl.paper.symbols(plant)
    x.C.update(zw_nis(plant))
    assert [j for j in (1, 2, 3, 4) if bl.paper.delta(x, j, 1, 2) > 0] == [2, 3]
    delays = bl.paper.d_star, bl.paper.d_double_star, bl.paper.delta
    assert [delay(x, 2, 1, 2) for delay in delays] == [2, 1, 2]
    assert loose.enter[1][2] == 21 and loose.leave[1][1] + 6 == tight.leave[1][1] + 4 == 22
    assert bl.schedule(plant.with_limit(14)).leave == bl.schedule(plant.with_limit(None)).leave

    assert [x.C[i, 3] - 8 for i in (1, 2)] == [20, 23] and x.C[2, 3] + 4 == 35
