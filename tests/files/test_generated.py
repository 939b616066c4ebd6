"""Tables made at random: each comes back as written, and the advice in each message works."""

import ast
import re

import pandas as pd
import pytest
from hypothesis import example, given, settings, strategies as st

import batchlib as bl
from batchlib.files.findings import Choices, Findings
from batchlib.files.reading import plant_from_bytes

SHOPS = ["Saw", "Seed", "Polish", "Lathe", "Oven", "Pack"]
GOODS = ["Rye", "Bun", "Pie", "Tart", "Loaf", "Roll"]
# So few numbers often look like sizes, row numbers, or pairs of a unit and its time.
TABLES = st.integers(1, 6).flatmap(
    lambda width: st.lists(
        st.lists(st.integers(0, 4), min_size=width, max_size=width), min_size=1, max_size=6
    )
)


def read(text, rows=None, skip=(), keep=(), **rest):
    """The plant, or None if the text is refused; and every message."""
    found = Findings()
    choices = Choices(rows, tuple(skip), tuple(keep), rest.get("instance"))
    options = rest.get("policy"), rest.get("encoding"), rest.get("decimal"), choices, found
    data = text if isinstance(text, bytes) else text.encode()
    try:
        return plant_from_bytes(data, "file", *options), found.warnings
    except bl.PlantError as error:
        return None, [str(error)]


def written(lines, delimiter=","):
    return "\n".join(delimiter.join(map(str, line)) for line in lines)


@given(
    TABLES,
    st.sampled_from(["no names", "numbers", "words", "an index"]),
    st.booleans(),
    st.sampled_from([",", ";", "\t", " "]),
    st.sampled_from(["", "Times for May\n\n"]),
)
@example([[2, 2, 6, 4], [1, 5, 2, 7], [1, 3, 2, 8]], "no names", True, " ", "")
@example([[2, 7, 4], [5, 1, 6], [4, 8, 3]], "numbers", False, ",", "")
@example([[2, 7], [5, 1]], "numbers", False, ",", "")
@example([[2], [3]], "an index", True, ",", "")
def test_a_table_with_a_header_comes_back_as_written(times, side, numbered, delimiter, title):
    width, height = len(times[0]), len(times)
    units = [f"M{i + 1}" for i in range(width)] if numbered or side == "no names" else SHOPS[:width]
    names = GOODS[:height] if side == "words" else [str(p + 1) for p in range(height)]
    if side == "no names":
        lines, names = [units, *times], [f"P{name}" for name in names]
    else:
        corner = "" if side == "an index" and delimiter != " " else "Job"
        lines = [[corner, *units], *([name, *row] for name, row in zip(names, times, strict=True))]
    plant, said = read(title + written(lines, delimiter), rows="products")
    assert plant == bl.Plant(pd.DataFrame(times, names, units).T), said


ODD = "Max|Total|Weight|Price|Set-up|Start|A1-12|A11-2|due date|No|it's|Order|M1|M2|J1|J2|Rye|rye"
ADVICE = r"""\b(skip|keep)=(\['.*?'\]|\[".*?"\])|\b(rows)=('\w+')"""


@settings(max_examples=100)
@given(
    st.lists(st.sampled_from(ODD.split("|")), min_size=4, max_size=6, unique=True),
    st.sampled_from(["unit", "job", "", "long"]),
    st.randoms(use_true_random=False),
)
def test_each_piece_of_advice_works_when_followed(names, corner, random):
    across, down = [*names[:2], "Bun"], [*names[2:], "Oven"]
    columns = [random.sample(range(1, 9), len(down)) for _ in across]
    lines = [[corner, *across], *zip(down, *columns, strict=True)]
    if corner == "long":
        rows = [[p, row[0], row[n]] for n, p in enumerate(across, 1) for row in lines[1:]]
        lines = [["job", "machine", "time"], *rows]
    text = written(lines)
    for message in read(text)[1]:
        for found in re.finditer(ADVICE, message):
            argument, value = filter(None, found.groups())
            value = ast.literal_eval(value)
            plant, said = read(text, **{argument: value})
            assert message not in said
            if plant is None:  # Another doubt may now be in the way.
                assert "clues disagree" in said[0] and argument != "rows", said
                plant, said = read(text, "units", **{argument: value})
            if argument == "rows":
                assert "Bun" in (plant.products if value == "units" else plant.units)
            else:
                assert (value[0] in plant.units + plant.products) == (argument == "keep")


@pytest.mark.parametrize(
    "text, advice, mended, options",
    [
        ("unit;A\nX;1.234", "decimal=','", None, {"decimal": ","}),
        ("unit,Синий\nX,1".encode("cp1251"), "'cp1251'", None, {"encoding": "cp1251"}),
        ("Policy,ZW\nunit,A,B\nX,1,2", "policy=", None, {"policy": "ZW"}),
        ("2 1\n1 2\n\n2 1\n3 4", "instance=", None, {"instance": 2}),
        ("2 3\n2 3 5\n9 4 1", "rows=", None, {"rows": "units"}),
        ("Teil,M1,M2\n1,2,9\n2,3,4", "keep=['Teil']", None, {"keep": ["Teil"]}),
        ("Teil,M1,M2\n7,2,9\n5,3,4", "head it 'unit' or 'product'", ("Teil", "product"), {}),
        ("job,unit,a,b\nA,X,1,2\nA,Y,3,4", "skip=", None, {"skip": ["b"]}),
        ("job,unit,a,b\nA,X,1,2\nA,Y,3,4", "column 'time'", ("a,b", "time,b"), {"skip": ["b"]}),
        (
            "A,M1,2\nA,M2,9\nB,M1,4\nB,M2,3",
            "'product', 'unit' and 'time'",
            ("A", "product,unit,time\nA"),
            {},
        ),
        ("job,unit,time\nA,X,1\nA,Y,2\nB,Y,3", "add the row, with 0", ("B", "B,X,0\nB"), {}),
        ("1 4 6\n2 7 3", "'product M1 M2 ...'", ("1", "product M1 M2\n1"), {}),
        ("1 4 6\n2 7 3", "'M1 M2 M3 ...'", ("1", "M1 M2 M3\n1"), {}),
        ("3 2\n3 5 6 2 4 9", "2 lines of 3", ("6 ", "6\n"), {}),
        ("3 2\n3 5 6 2 4 9", "3 lines of 2", ("5 6 2 ", "5\n6 2\n"), {}),
        ("Cut,7,9\nM1,2,4\nM2,3,1", "write 'unit'", ("Cut", "unit"), {}),
    ],
)
def test_other_advice_leaves_nothing_to_say(text, advice, mended, options):
    assert any(advice in message for message in read(text)[1])
    plant, said = read(text.replace(*mended, 1) if mended else text, **options)
    assert plant and not said
