"""What lesson 00 says in words, and the mistakes that its exercises must catch."""

import batchlib as bl

MISTAKES = []


def claims():
    spans = [
        bl.schedule(bl.examples.tight().with_limit(n, "U2")).makespan for n in (6, 13, 14, None)
    ]
    assert spans == [107, 100, 99, 99]
