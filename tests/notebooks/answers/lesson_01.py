"""What lesson 01 says in words, and the mistakes that its exercises must catch."""

MISTAKES = [
    ("(1, 2): 11", "(1, 2): 10", r"C\(1,2\): 10 is too early\. U2 is not ready"),
    (" + s[2, j] - t[1, j]", " + s[2, j]", "one of your terms is too large"),
    ('["P1", "P3", "P2"]', '["P1", "P3"]', "exactly these batches"),
    ("a[M, N]", "a[M, N - 1]", "and should give"),
]


def claims(faster):
    assert [faster(t).completion.loc["U1", "P2"] for t in (1, 2, 3, 4)] == [9, 9, 9, 10]
