"""What lesson 10 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("B; 6; 12", "B; 6;", "row 3, column C is missing"),
    ("(1, 2): 10.5", "(1, 2): 11", "later than it need be"),
    ("limit = 5", "limit = 4", "Red is held back, because Buffer may keep it only 4"),
]


def claims(paint):
    slower = bl.examples.paper().processing
    slower.loc["U6", "P4"] = 13
    assert bl.schedule(bl.examples.paper()).makespan == 109
    assert bl.schedule(bl.examples.paper().replace(processing=slower)).makespan == 119

    longer = bl.schedule(paint.with_limit(5))
    assert longer.enter[1][2] == 17.5 and longer.leave[1][1] + 5 == 18
