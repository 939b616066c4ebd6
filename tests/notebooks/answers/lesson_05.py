"""What lesson 05 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("(2, 2): 25", "(2, 2): 17", "S2 may keep it only 10"),
    ("E - alpha[2, j]", "E", "too large"),
    ('["P1", "P4", "P3", "P2"]', '["P1", "P2", "P3", "P4"]', "gives 84"),
]


def claims(nis_zw, plant):
    tables = {limit: nis_zw(plant.with_limit(limit)) for limit in range(2, 30)}
    assert {C[4, 2] for C in tables.values()} == {42}
    assert [tables[limit][1, 3] for limit in (13, 14, 29)] == [24, 23, 23]
    assert tables[6][1, 2] + 1 + 3 == 17 and tables[6][3, 1] + 1 + 1 == 26
    assert tables[6][3, 2] - 4 == tables[6][2, 2] + 6 == 35
    longer = bl.schedule(plant.with_limit(14)).intervals
    assert longer.query("equipment == 'U1' and batch == 'P3' and activity == 'holding'").empty
