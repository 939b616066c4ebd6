"""What lesson 03 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("(1, 2): 12", "(1, 2): 11", "S1 may keep it only 8"),
    ("enter + a - leave", "enter - leave", "gives 1, and should give 2"),
    ("limit = 4", "limit = 5", "a smaller number is enough"),
    ("cleaning = 9", "cleaning = 5", "lead of .in turn. is 4, and not 0"),
]


def claims(dye_works, plant):
    assert [dye_works("in turn", c).makespan for c in (0, 4, 5, 9)] == [39, 39, 40, 44]
    assert bl.schedule(plant.replace(tanks=[])).makespan == 37
    s = bl.schedule(plant)
    assert s.leave[1][0] == 15 and s.enter[1][1] == 19 == 20 - 1
    assert {dye_works("by colour", c).makespan for c in range(15)} == {44}
    assert dye_works("in turn", 14).makespan > 44
