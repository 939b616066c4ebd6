"""What lesson 07 says in words, and the mistakes that its exercises must catch."""

MISTAKES = [
    ("(2, 1): 17", "(2, 1): 14", r"2·a\(1,1\)"),
    ("time = 5", "time = 7", "held past 21"),
    ('["P1", "P3", "P2", "P4"]', '["P2", "P1", "P3", "P4"]', "the target is 102"),
]


def claims(refit):
    assert [n for n in range(10) if refit(n, 1, 1)[1].startswith("23")] == [2]
    assert [n for n in range(10) if refit(2, n, 9)[1].startswith("23")] == list(range(9))
