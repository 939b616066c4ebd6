"""What lesson 12 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("(1, 2): 17", "(1, 2): 11", r"C\(1,2\): 11 is too early"),
    ("start + a <= due", "start <= due", "gives 8, and should give 10"),
    ("tanks = 2", "tanks = 1", "gives 50"),
]


def claims(plant, planned, operated, shared, other):
    stays = planned.intervals.query("equipment == 'T1'")
    starts = stays.query("activity == 'transfer in'")
    assert list(zip(starts["batch"], starts["start"], strict=True))[:3] == [
        ("P2", 11),
        ("P2", 19),
        ("P3", 27),
    ]
    assert list(stays.query("activity == 'transfer out'")["end"])[:2] == [18, 27]
    assert planned.enter[1][1:] == (17, 26)
    assert planned.enter[2][0] + 2 == 14 and planned.leave[2][0] + 1 == 20 + 1 == 21
    assert operated.leave[2][0] == 18 and operated.leave[1][1] == 26
    assert [shared(n, "product").makespan for n in range(5)] == [51, 44, 43, 43, 43]
    assert [shared(n, "event").makespan for n in range(5)] == [51, 48, 43, 43, 43]
    assert bl.schedule(plant.replace(policy="UIS")).makespan == 45
    booked, served = (bl.common_tanks(other, priority=rule) for rule in ("product", "event"))
    assert (booked.makespan, served.makespan) == (50, 46)
