"""What lesson 08 says in words, and the mistakes that its exercises must catch."""

MISTAKES = [
    ("(1, 2): 8", "(1, 2): 5", "U2 is not ready for P2 before 8"),
    ("sum(a[k - 1, j] + t[k, j] for", "sum(t[k, j] for", "first wrong time"),
    ("tanks = 2", "tanks = 3", "a smaller number is enough"),
    ("range(M - 1, 0, -1)", "range(M - 1, 1, -1)", "first wrong time"),
]


def claims(by_the_paper):
    for u2 in range(1, 9):
        assert all(bool(by_the_paper(u2, u3)[1]) == (u2 > u3) for u3 in range(1, 9))
