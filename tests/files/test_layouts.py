"""Tables as people lay them out. A guess comes with a warning, and its advice works."""

import ast
import datetime
import io
import json
import re
import warnings
import zipfile

import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from plants import CASES, load

import batchlib as bl

pytestmark = pytest.mark.filterwarnings("error")  # A warning that no test expects is a fault.
FILES = CASES / "files"
EXPECTED = json.loads((FILES / "expected.json").read_text(encoding="utf-8"))
TIMES = ((2, 3, 5), (9, 4, 1))
SAYS = {
    "a-column-that-is-no-time.csv": "'Temperature' at row 1, column D was left out",
    "job-numbers-no-header.txt": "column A counts up, and may be job numbers.*add a header",
    "times-on-one-line.txt": "all 8 times are on one line.*2 lines of 4.*4 lines of 2",
    "corner-unknown-no-clue.csv": "Nothing shows which side.*rows=",
    "due-date-column.csv": "'due_date' at row 1, column B was left out",
    "quantity-row.xlsx": "'Batches'.*repeat a product in the order",
    "quantity-row-with-policy.csv": "'Number of batches'.*was left out",
    "total-time-column.csv": "'Total time'.*was left out",
    "setup-column.csv": "'Set-up'.*a sheet of their own",
    "taillard-several.txt": "2 instances.*instance=",
    "orlib-several.txt": r"2 instances \(one, two\).*instance=",
    "mixed-time-units-in-headers.csv": "column B is in min and .*column C is in h",
    "durations-with-suffix.csv": "column B is in h and .*column C is in min",
    "tagged.txt": "scheptk's layout",
    "price-column-shows-the-side.csv": "'(Batch size .kg.|Price)' at .* was left out",
    "job-blocks-with-due-dates.txt": "lines differ in length, so this is not one table",
}


@pytest.mark.parametrize("name", sorted(set(EXPECTED) - {"setup-matrix.xlsx"}))
def test_the_collected_files(name):
    want = EXPECTED[name]
    if "refused" in want:
        with pytest.raises(bl.PlantError, match=SAYS[name]):
            bl.read_plant(FILES / name)
        return
    with warnings.catch_warnings(record=True, action="always") as caught:
        plant = bl.read_plant(FILES / name, **want.get("arguments", {}))
    assert bool(caught) == ("warning" in want)
    assert all(re.search(SAYS[name], str(w.message)) for w in caught)
    times = pd.DataFrame(want["processing"], want["units"], want["products"])
    rest = want.get("policy", "NIS"), want.get("transfer", 0), want.get("setup", 0)
    assert plant == bl.Plant(times, *rest)


@pytest.mark.parametrize("name", [name for name in EXPECTED if "units" in EXPECTED[name]])
def test_a_script_is_shown_the_units_and_keeps_its_stdout(name, capsys):
    """Lesson 10's stored output holds what a notebook shows."""
    with warnings.catch_warnings(action="ignore"):
        bl.read_plant(FILES / name, **EXPECTED[name].get("arguments", {}))
    out, err = capsys.readouterr()
    assert f"Units: {' → '.join(EXPECTED[name]['units'])}" in err.splitlines() and not out


def test_a_heading_that_no_list_knows_is_shown_however_many_units_there_are(read, capsys):
    units = [f"Vat {letter}x" for letter in "abcdefghijklmnopqrst"] + ["Drehzahl"]
    text = f"product,{','.join(units)}\nRye{',7' * len(units)}"
    plant = read(text)
    assert " → ".join(units) in "".join(capsys.readouterr())
    assert read(text, quiet=True) == plant and capsys.readouterr() == ("", "")
    read(text, skip="Drehzahl")
    assert "Vat tx\nProducts: Rye\nLeft out: Drehzahl" in "".join(capsys.readouterr())


def test_a_matrix_of_set_ups():
    table = bl.read_plant(FILES / "setup-matrix.xlsx").setup_table("Oven")
    assert table.to_numpy().tolist() == [[0, 2, 3], [5, 0, 1], [4, 6, 0]]


@pytest.mark.parametrize(
    "text",
    [
        ",Stage 1,Stage 2\nA,2,9\nB,3,4\nC,5,1",
        ",Cut,Sew\nJ1,2,9\nJ2,3,4\nJ3,5,1",
        ",J1,J2,J3\nCut,2,3,5\nSew,9,4,1",
        ",J1,J2,J3\nProcess,2,3,5\nPack,9,4,1",
        "Jobs\\Machines,1,2\n1,2,9\n2,3,4\n3,5,1",
        "Machine/Job,1,2,3\n1,2,3,5\n2,9,4,1",
        "JobID;Machine A;Machine B\n101;2;9\n102;3;4\n103;5;1",
        "job_id,time_m1,time_m2\n0,2,9\n1,3,4\n2,5,1",
        "Unnamed: 0,Order no.,Cut,Sew\n0,A,2,9\n1,B,3,4\n2,C,5,1",
        "#,Part,Cut,Sew\n1,A,2,9\n2,B,3,4\n3,C,5,1",
        "Job ID,Job name,Cut,Sew\n1,A,2,9\n2,B,3,4\n3,C,5,1",
        "M1,M2,job\n2,9,A\n3,4,B\n5,1,C",
        "M1,M2\nJ1,2,9\nJ2,3,4\nJ3,5,1",
        "J1,J2,J3\n2,3,5\n9,4,1",
        "Jobs:,3\nMachines:,2\n\nJob,Cut,Sew\nA,2,9\nB,3,4\nC,5,1",
        ",Processing times,\nJob,Cut,Sew\nA,2,9\nB,3,4\nC,5,1",
        "제품,혼합,건조\n가,2,9\n나,3,4\n다,5,1",
        "M1: 2, 3, 5\nM2: 9, 4, 1",
        "J1 2,9\nJ2 3,4\nJ3 5,1",
        "J1: 2\t9\nJ2: 3\t4\nJ3: 5\t1",
        "unit,N,P,K\nMix,2,3,5\nDry,9,4,1",
        "job,p1,p2\n1,2,9\n2,3,4\n3,5,1",
        "unit,M6,M8,M10\nCut,2,3,5\nThread,9,4,1",
        "unit,Size S,Size M,Size L\nCut,2,3,5\nSew,9,4,1",
        "unit,Cure 2 h,Cure 30 min,X\nMix,2,3,5\nDry,9,4,1",
        "Job,Process,Pack\nA,2,9\nB,3,4\nC,5,1",
        "Job,Machine,Oven\nA,2,9\nB,3,4\nC,5,1",
        "Job M1 M2\nRed paint 2 9\nBlue paint 3 4\nTar 5 1",
        "unit policy A B C\nMix ZW 2 3 5\nDry NIS 9 4 1",
        "3 2\n0\t2\t1\t9\n0\t3\t1\t4\n0\t5\t1\t1",
        "3 2 12345\n2 3 5\n9 4 1",
        "3 2\nM1 M2\n2 9\n3 4\n5 1",
        "unit     Mix  Dry\nproduct\nA  2  9\nB  3  4\nC  5  1",
        ",time,time\nmachine,M1,M2\njob,,\nJ1,2,9\nJ2,3,4\nJ3,5,1",
        "Job,Machine,\n,1,2\n1,2,9\n2,3,4\n3,5,1",
        ",index,M1,M2\n2,J1,2,9\n0,J2,3,4\n1,J3,5,1",
        "| Job | M1 | M2 |\n|:--|---|--:|\n| A | 2 | 9 |\n| B | 3 | 4 |\n| C | 5 | 1 |",
        "Job M1 M2\nA 2 9\nB 3 4\nC 5 1",
        "  Machine 1  Machine 2\nJob 1  2  9\nJob 2  3  4\nJob 3  5  1",
        "Machine 1: 2 3 5\nMachine 2: 9 4 1",
        "M1 2,0 3,0 5,0\nM2 9,0 4,0 1,0",
        "3 2\n2 9\n3 4\n5 1",
        "3\n2\n2 3 5\n9 4 1",
        "3,2\n2,3,5\n9,4,1",
        "3 2\n1 2 9\n2 3 4\n3 5 1",
        "3\t2\n\t0\t2\t1\t9\n\t0\t3\t1\t4\n\t0\t5\t1\t1",
        "machine,job,duration\n1,1,2\n1,2,3\n1,3,5\n2,1,9\n2,2,4\n2,3,1",
        ",Job,Step,Machine,Time,Unit\n0,A,2,Sew,9,h\n1,A,1,Cut,2,h\n2,B,1,Cut,3,h\n"
        "3,B,2,Sew,4,h\n4,C,1,Cut,5,h\n5,C,2,Sew,1,h",
        "job,machine,time\nA,Cut,2\na,Sew,9\nB,CUT,3\nB,sew,4\nC,Cut,5\nC,Sew,1",
        "unit,A,B,C\nCut,2 h,3h,5 hours\nSew,9 h,4 hr,1 H",
        "unit,A,B,C\nCut,2:00,3:00:00,05:00\nSew,9:00,4:00,1:00",
        "product,Cut (min),Sew [min]\nA,2,9\nB,3,4 min\nC,5,1",
    ],
)
def test_other_files_of_the_same_kinds(read, text):
    assert read(text).t == TIMES


@pytest.mark.parametrize(
    "text, says, times",
    [
        ("2 3 5\n9 4 1", "Nothing shows", TIMES),
        ("2 2 6 4\n1 5 2 7", "Nothing shows", ((2, 2, 6, 4), (1, 5, 2, 7))),
        ("Name,Cut,Sew,Due\nRye,2,9,7\nBun,3,4,7\nPie,5,1,7", "'Due'.*left out", TIMES),
        ("Name,Rye,Bun,Pie\nCut,2,3,5\nSew,9,4,1\nPrice,7,7,7", "'Price'.*left out", TIMES),
        ("Product,A,B,C\nCut,2,3,5\nSew,9,4,1\nDemand,7,7,7", "'Demand'.*left out", TIMES),
        ("unit,A,B,C,Price\nCut,2,3,5,7\nSew,9,4,1,7", "'Price'.*left out", TIMES),
        ("Name,A,B,C,Volume\nCut,2,3,5,7\nSew,9,4,1,7", "'Volume'|Nothing shows", TIMES),
        ("job,unit,time\nA,X,2\nB,X,3\nMax,X,3", "'Max'.*left out", ((2, 3),)),
        ("Cut,Sew\n2,9\n3,4\n5,1", "Nothing shows", ((2, 9), (3, 4), (5, 1))),
        (",p1,p2,p3\nA,2,3,5\nB,9,4,1", "Nothing shows", TIMES),
        (",A,B,C\nP-101,2,3,5\nP-102,9,4,1", "Nothing shows", TIMES),
        ("   0  1  2\n0  2  3  5\n1  9  4  1", "Nothing shows", TIMES),
        ("Product,A,B\nMixer,2,9\nOven,3,4\nDryer,5,1", "may head the row beside it", TIMES),
        ("0 2 1 9\n0 3 1 4\n0 5 1 1", "read as pairs", TIMES),
        ("Policy,ZW\nunit,A,B,C\nMix,2,3,5\nDry,9,4,1", "outside the table.*policy=", TIMES),
        ("Job,Cut,Sew,Job No\nA,2,9,7\nB,3,4,7\nC,5,1,7", "hints at labels", (*TIMES, (7, 7, 7))),
        ("Job,X,Y,Start\nRye,2,9,7\nBun,3,4,7\nPie,5,1,7", "'Start'|beside", (*TIMES, (7, 7, 7))),
        ("job,a,b,c\nA,1.5,2,3.5\nB,4,3,7", "sum of the others", ((1.5, 4), (2, 3), (3.5, 7))),
        ("2 2\n1 2\n3 4", "Nothing shows", ((1, 2), (3, 4))),
        ("2 3\n2 3 5\n9 4 1", "read as 2 products and 3 units", ((2, 9), (3, 4), (5, 1))),
        ("Teil,M1,M2\n1,2,9\n2,3,4\n3,5,1", "'Teil'.*taken for row numbers", TIMES),
        ("job,M1,M2,Release Time\nA,2,9,0\nB,3,4,1\nC,5,1,2", "release times", TIMES),
        ("job,Weight (kg),M1,M2\nA,7,2,9\nB,7,3,4\nC,7,5,1", "weights", TIMES),
        ("job,M1,M2,setup_m1\nA,2,9,1\nB,3,4,1\nC,5,1,1", "set-ups", TIMES),
        ("job,M1,M2,Due\n,h,h,days\nA,2,9,1\nB,3,4,1\nC,5,1,1", "due dates", TIMES),
        ("job,M1,M2\nA,2,9\nB,3,4\nC,5,1\nSUM,10,14", "totals", TIMES),
        ("job,Colour,M1,M2\nA,red,2,9\nB,red,3,4\nC,blue,5,1", "column B was left out", TIMES),
        ("job,M1,M2,d\nA,2,9,7\nB,3,4,7\nC,5,1,7", "'d'.*not numbered", (*TIMES, (7, 7, 7))),
        ("job,a,b,Gesamt\nA,2,9,11\nB,3,4,7\nC,5,1,6", "sum of the others", (*TIMES, (11, 7, 6))),
        ("job,stage,time\nA,X,2\nA,Y,9\nTotal,,11", "total at row 4", ((2,), (9,))),
        ("unit,A,B,Slow release\nX,2,3,5\nY,9,4,1", "hints at release", TIMES),
        ("unit,A,B,C\nX,2 h,3,5\nY,9,4,1", "taken to be in h", TIMES),
        ("3 2\n2 3 5\n9 4 1\nDue dates\n7 7 7", "from row 5, column A on were not read", TIMES),
    ],
)
def test_a_guess_is_said(read, text, says, times):
    with pytest.warns(UserWarning, match=says):
        assert read(text).t == times


def test_a_first_column_of_times_is_never_taken_for_names(read):
    assert read("M1,M2\n1,9\n2,4\n3,1").t == ((1, 2, 3), (9, 4, 1))
    assert read("Cut,Sew\n2,9\n3,4\n5,1", rows="products").t == TIMES
    counting, times = "Cut,Sew\n1,9\n2,4\n3,1", ((1, 2, 3), (9, 4, 1))
    with pytest.warns(UserWarning, match="'Cut' at row 1, column A was read as times"):
        assert read(counting, rows="products").t == times
    assert read(counting, rows="products", keep="Cut").t == times


@pytest.mark.parametrize(
    "text, says, times",
    [
        ("Job,J1,J2,J3\nM1,2,3,5\nM2,9,4,1", r"disagree.*(rows='units')", TIMES),
        ("unit,M1,M2\nA,2,9\nB,3,4\nC,5,1", r"disagree.*(rows='products')", TIMES),
        ("job,M1,M2,Client\nA,2,9,x\nB,3,4,y\nC,5,1,z", r"has no times.*(skip=\[.*\])", TIMES),
        ("unit,A,B,C\nX,2,3,5\nY,9,4,1\nPolicy: ZW", r"has no times.*(skip=\[.*\])", TIMES),
        ("job,M1,M2\nA,2,9\nB,3,4\nC,5,1\nSource: the lab", r"has no times.*(skip=\[.*\])", TIMES),
    ],
)
def test_the_advice_in_a_refusal_works(read, text, says, times):
    with pytest.raises(bl.PlantError, match=says) as refusal:
        read(text)
    name, _, value = re.search(says, str(refusal.value))[1].partition("=")
    assert read(text, **{name: ast.literal_eval(value)}).t == times


def test_names_that_are_nearly_alike_stay_apart(read):
    text = "unit,A1-12,A11-2,rye,Rye\nCut,1,2,3,4"
    assert read(text, skip=["A11-2", "Rye"]).products == ("A1-12", "rye")
    with pytest.raises(bl.PlantError, match="'a112' could be A1-12 or A11-2"):
        read(text, skip="a112")
    long = "job,unit,time\nA1-12,X,1\nA1-12,Y,2\nA11-2,X,3\nA11-2,Y,4"
    assert read(long).t == ((1, 3), (2, 4))


def test_a_unit_left_out_of_a_long_table_takes_its_policy_along(read):
    text = "job,unit,time,policy\nA,X,1,ZW\nA,Y,2,NIS\nB,X,3,ZW\nB,Y,4,NIS"
    assert read(text, skip="X").policy == ("NIS",)


def test_skip_and_keep(read):
    text = "product,Weight,Oven,Margin\nA,2,9,7\nB,3,4,7\nC,5,1,7"
    assert read(text, keep=["weight"], skip="MARGIN").t == TIMES
    assert read(text, skip=["Weight", "Margin", "C"]).t == ((9, 4),)
    with pytest.raises(bl.PlantError, match="no row or column is headed 'Cots'.*Weight, Oven"):
        read(text, skip=["Cots"])


@pytest.mark.parametrize(
    "text, says",
    [
        ("2 2\n0 2 1 9\n1 3 0 4", "row 3, column A takes the units in an order of its own"),
        ("3 2\n2 3 5\n9 4", "sizes 3 and 2, but under it there is 1 line of 3"),
        ("M1,M2,M3\n2,3,\n9,4,1\n5,5,5", "row 2, column C is missing"),
        ("job,machine,time\nA,X,2\nA,Y,9\nB,X,3", "B has no row for Y"),
        ("job,machine,time\nA,X,2\nA,X,9\nB,X,3", "gives A on X again, after row 2"),
        ("job,machine,time\nA,X,2\nA,Y,9\nB,Y,3\nB,X,4", "A serial plant has one route"),
        ("job,machine,start,end\nA,X,0,2\nA,Y,2,9", "start, end could each hold the times"),
        ("product,X,Y\n,min,h\nA,2,9", "is in min and .* is in h"),
        ("Job,CutMinutes,Hours on M2\nA,20,9", "is in min and .* is in h"),
        ("Job,Cut (min/batch),Dry (h/batch)\nA,20,9", "is in min and .* is in h"),
        (",min,h\nJob,Cut,Dry\nA,20,9", "is in min and .* is in h"),
        ("M1,2,4,\nM2,9,3,5\nM3,1,1,7", "row 1, column D is missing"),
        ("M1,M2\n2,9\n4,\n7,5", "row 3, column B is missing"),
        ("unit,storage,A,B\nMix,ZW,1,2\nDry,,3,4", "the policy at row 3, column B"),
        ("Job,1,2,3\nTime on A,2,3,5\nTime on B,9,4,1", "clues disagree"),
        ("A,M1,2\nA,M2,9\nB,M1,4\nB,M2,3", "head the columns 'product', 'unit' and 'time'"),
        ("2 2\n5 2\n1 6\n\n2 3\n3 2 4\n1 1 1", "2 instances"),
        ("2\n3\n1 2 3\n4 5 6\n2\n3\n1 2 3\n4 5 7", "2 instances"),
        ("Nb of jobs, Time seed, Machine seed\n3 2 84 39", "a job shop"),
        ("unit,A,B\nX,1:30,45 min", "is in h and .* is in min"),
        ("unit,P1,P2\nU1,1,2\nU\x012,3,4", "row 3, column A: The unit name .* control character"),
        ("product,unit,x,y\nA,U1,1,2\nA,U2,3,4\nB,U1,5,6\nB,U2,7,8", "x, y could each hold the"),
        ("product,unit,x\nA,U1,a\nA,U2,b\nB,U1,c\nB,U2,d", "no column seems to hold the times"),
    ],
)
def test_a_refusal_names_the_real_cause(read, text, says):
    with pytest.raises(bl.PlantError, match=says):
        read(text)


def test_instances_by_number_or_name_with_their_known_optima(read):
    text, optima = "Two of Carlier's instances.\n", {"car7": 6590, "car8": 8366}
    for name in optima:
        times = load("carlier")[name]["processing"]
        text += f" +++\n\n instance {name}\n\n +++\n Carlier\n {len(times[0])} {len(times)}\n"
        for product in zip(*times, strict=True):
            text += "".join(f" {i} {time:3}" for i, time in enumerate(product)) + "\n"
    for n, (name, optimum) in enumerate(optima.items(), 1):
        assert read(text, instance=n) == read(text, instance=name)
        assert bl.best_order(read(text, instance=n)).makespan == optimum
    with pytest.raises(bl.PlantError, match="instance is 3, but the file holds 2"):
        read(text, instance=3)
    assert bl.read_plant(FILES / "taillard-several.txt", instance=2).t == ((2, 3, 5), (7, 6, 1))
    sheets = {"Mon": [["unit", "A"], ["X", 1]], "Tue": [["unit", "A"], ["X", 2]]}
    assert read(sheets, instance="tue").t == ((2,),)


def test_taillards_own_file_with_as_many_products_as_units(read):
    plant = bl.examples.taillard(products=5, units=5)
    text = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
    text += "  5  5  873654221  1278  1232\nprocessing times :\n"
    assert read(text + "\n".join(" ".join(map(str, row)) for row in plant.t)) == plant


def test_what_a_spreadsheet_program_does_to_cells(read):
    day = datetime.datetime(2026, 1, 2)
    with pytest.warns(UserWarning, match="column B is the date or time 2026-01-02"):
        assert read({"x": [["unit", day], ["X", 1]]}).products == ("2026-01-02",)
    with pytest.raises(bl.PlantError, match="row 2, column B is a date"):
        read({"x": [["unit", "A"], ["X", day]]})
    long = [datetime.timedelta(hours=25.5), datetime.datetime(1900, 1, 1, 2, 15)]
    assert read({"x": [["unit", "A", "B"], ["X", *long]]}).t == ((25.5, 26.25),)


def repacked(path, part, old, new):
    packed = io.BytesIO()
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(packed, "w") as target:
        assert old in source.read(part)
        for name in source.namelist():
            data = source.read(name)
            target.writestr(name, data.replace(old, new) if name == part else data)
    return packed.getvalue()


def test_an_empty_formula_and_a_strict_workbook(read, tmp_path):
    with pytest.raises(bl.PlantError, match="formula with no saved result"):
        read({"x": [["unit", "A", "B"], ["X", 1, '=""']]})
    read({"x": [["unit", "A"], ["X", 1]]})
    path, part = tmp_path / "plant.xlsx", "xl/worksheets/sheet2.xml"
    row = b'<row r="3"><c r="B3" t="str"><f>""</f><v></v></c></row></sheetData>'
    assert read(repacked(path, part, b"</sheetData>", row)).t == ((1,),)
    old = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    strict = repacked(
        path, "xl/workbook.xml", old, b"http://purl.oclc.org/ooxml/spreadsheetml/main"
    )
    assert read(strict).t == ((1,),)


AWKWARD = "Qty No M1 M2 J1 Total policy unit job time h min notes 1 2 3 feed from ZW # A(h) B(min)"


@settings(max_examples=60)
@given(st.data())
def test_a_saved_workbook_is_never_second_guessed(tmp_path_factory, data):
    some = st.lists(st.sampled_from(AWKWARD.split()), min_size=1, max_size=4, unique=True)
    units, products = data.draw(some), data.draw(some)
    times = [[i + p + 1 for p in range(len(products))] for i in range(len(units))]
    tanks = [bl.Tank("tank", units[0], 9)] if len(units) > 1 else []
    plant = bl.Plant(pd.DataFrame(times, units, products), setup=1, tanks=tanks)
    path = tmp_path_factory.mktemp("ours") / "plant.xlsx"
    bl.write_plant(plant, path)
    assert bl.read_plant(path) == plant


def test_the_size_limit_holds_for_spaces_too(read):
    with pytest.raises(bl.PlantError, match="limit of 100,000 cells"):
        read("1 2 3 4\n" * 25_001)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("page", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_byte_order_mark_overrides_the_encoding_that_was_given(read, page):
    plant = read("\ufeffunit,P1,P2\n반응기,1,2\nU2,3,4".encode(page), encoding="cp1252")
    assert plant.units == ("반응기", "U2") and plant.t == ((1, 2), (3, 4))
