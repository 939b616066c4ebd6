"""What lesson 09 says in words, and the mistakes that its exercises must catch."""

MISTAKES = [
    ("count = 30", "count = 120", "120 is too large"),
    ('"P3", "P2", "P2"]', '"P2", "P2", "P3"]', "the target is 123"),
    ("ascending=False", "ascending=True", "the target is 1286"),
    ("reverse=True", "reverse=False", "the best takes"),
]
