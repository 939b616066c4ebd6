"""What lesson 03 says in words, and the mistakes that its exercises must catch."""

MISTAKES = [
    ("(1, 2): 12", "(1, 2): 11", "S1 may keep it only 8"),
    ("enter + a - leave", "enter - leave", "gives 1, and should give 2"),
    ("limit = 4", "limit = 5", "a smaller number is enough"),
    ("cleaning = 9", "cleaning = 5", "In turn is still faster"),
]


def claims(dye_works):
    assert {dye_works("by colour", c).makespan for c in range(15)} == {44}
    assert dye_works("in turn", 14).makespan > 44
