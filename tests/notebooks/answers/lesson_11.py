"""What lesson 11 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = [
    ("(n - 1)", "n", "gives 38, and should give 23"),
    ("cycle = 36", "cycle = 28", "28 is too small"),
    ("cycle = 59", "cycle = 56", "56 is too small"),
    ('"BABBAA"', '"BBBAAA"', "gives 87"),
]


def claims(plant, campaign, cycle_time, mixed, lines):
    assert cycle_time(plant, "A") + cycle_time(plant, "B") == 31 and cycle_time(plant, "AB") == 26
    spans = [[campaign(o, n)[0].makespan for o in ("AAABBB", "ABABAB")] for n in range(4)]
    assert spans == [[107, 97], [108, 102], [109, 107], [110, 112]]  # 10 ahead, and 4 a step
    use = mixed.time_use
    work = use["processing"] + use["transfer in"] + use["transfer out"]
    assert list(work) == [210, 140, 220] and use.loc["U1", "holding"] > 0 < use.loc["U3", "idle"]
    loads = 2 * (plant.processing["A"] + 2) + plant.processing["B"] + 2
    assert list(loads) == [36, 18, 28]
    assert bl.best_order(plant, batches="AAABBB").makespan == 84
    assert [bl.schedule(plant, o).makespan for o in ("BBAABA", "BBBAAA")] == [84, 87]
    for unit, cycle in ("U1", 26), ("U2", 25), ("U3", 25):
        faster = {(unit, p): plant.processing.loc[unit, p] - 1 for p in "AB"}
        assert cycle_time(plant.replace(processing=faster), "AB") == cycle
