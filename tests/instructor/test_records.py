"""Whose a file is, several downloads, scores set by hand, and what is kept when marks are saved."""

import csv
import io
import os
import re
import subprocess
import warnings
import zipfile
from pathlib import Path
from unittest import mock

import openpyxl
import pandas as pd
import pytest
from classroom import by_hand, typed_in, undrawn
from plants import CASES

import batchlib as bl
from batchlib.instructor.grading import download

SECRET, SAMPLES = "heron kettle marble", CASES / "handed-in"
CLASS = [["ID", "Name"], ["0071", "Alpha Beta"], ["0072", "Gamma Delta"], ["0073", "Zoë Eta"]]
PATHS = {  # of a file that the first student and the second hand in
    "Canvas": ["betaalpha_901_4410_answers.xlsx", "deltagamma_LATE_902_4411_answers-1.xlsx"],
    "Moodle": [f"{who}_assignsubmission_file/a.xlsx" for who in ("Alpha Beta_7", "Gamma Delta_8")],
    "old Moodle": [
        f"HW_2027_03_x/{who}_assignsubmission_file_/a.xlsx"
        for who in ("Beta, Alpha_7", "Delta, Gamma_8")
    ],
    "flat Moodle": [
        f"{who}_assignsubmission_file_a.xlsx" for who in ("Alpha Beta_7", "Gamma Delta_8")
    ],
    "Blackboard": [f"HW 1_{who}_attempt_2027-03-01-09-00-00_a.xlsx" for who in ("0071", "0072")],
    "Brightspace": [
        f"{who} - Mar 1, 2027 900 AM/a.xlsx" for who in ("7-44 - Alpha Beta", "8-44 - Gamma Delta")
    ],
}
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def set_homework(folder, students=CLASS, secret=SECRET):
    with undrawn():
        return bl.homework("ZW-NIS", students, folder, seed=secret)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return set_homework(tmp_path_factory.mktemp("homework"))


@pytest.fixture(scope="module")
def work(made):
    def of(plant_of, wrong=False, **typed):
        plant = bl.examples.assigned("ZW-NIS", plant_of, SECRET)
        answers = by_hand(plant, {("C on U4", 2): 1} if wrong else {})
        return typed_in(made.answers, typed.get("who", plant_of), answers)

    return of


@pytest.fixture
def mark(made, tmp_path, monkeypatch):
    """Each dict of files is a download: 1.zip, 2.zip and so on."""
    monkeypatch.chdir(tmp_path)

    def marked(*downloads, **options):
        for n, files in enumerate(downloads, 1):
            with zipfile.ZipFile(f"{n}.zip", "w") as archive:
                for name, data in files.items():
                    archive.writestr(name, data)
        names = [f"{n + 1}.zip" for n in range(len(downloads))]
        return bl.mark(made.spreadsheet, names, **options)

    return marked


def scores(marked):
    return [None if pd.isna(score) else score for score in marked.table["Score"]]


def notes(marked):
    return list(marked.table["Note"])


def pages(marked, folder="marks"):
    marked.save(folder)
    return [path.read_text("utf-8") for path in sorted(Path(folder, "feedback").iterdir())]


def files_in(folder):
    paths = filter(Path.is_file, Path(folder).rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


# What students save.


@pytest.mark.parametrize(
    "name",
    "a-fill-with-no-pattern.xlsx a-style-that-is-not-there.xlsx a-unit-in-a-cell.xlsx excel-97.xls "
    "libreoffice.ods strict-open-xml.xlsx western-code-page.csv".split(),
)
def test_right_answers_have_full_marks_in_any_kind_of_file(name, capsys):
    marked = bl.mark(SAMPLES / "key.xlsx", SAMPLES / name)
    assert scores(marked) == [100, None, None] and not marked.problems
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("code_page", ["cp949", "cp932", "cp1251", "cp1253", "mac-roman", "gbk"])
def test_a_csv_file_is_marked_in_any_code_page(work, mark, code_page):
    text = io.StringIO()
    csv.writer(text).writerows(openpyxl.load_workbook(io.BytesIO(work("0071"))).active.values)
    assert scores(mark({"a.csv": text.getvalue().encode(code_page, "replace")}))[0] == 100


def test_delays_that_are_one_column_out_get_no_score_and_a_reason():
    marked = bl.mark(SAMPLES / "key.xlsx", SAMPLES / "delays-one-column-left.xlsx")
    assert scores(marked)[0] is None and re.search("row 9, column B.*shifted", notes(marked)[0])


def test_a_number_for_the_first_batch_is_no_shift_if_its_row_is_full(made, mark):
    answers = by_hand(bl.examples.assigned("ZW-NIS", "0071", SECRET)) | {("d", 0): 1}
    del answers["δ", 2]
    assert not mark({"a.xlsx": typed_in(made.answers, "0071", answers)}).problems


# Whose a file is.


@pytest.mark.parametrize("system", PATHS)
@pytest.mark.parametrize("later", [False, True])
def test_a_copy_never_cancels_or_replaces_its_authors_mark(work, mark, system, later):
    own, copy = {PATHS[system][0]: work("0071")}, {PATHS[system][1]: work("0071", wrong=True)}
    marked = mark(own, copy) if later else mark(own | copy)
    assert scores(marked) == [100, None, None]
    for note in notes(marked)[:2]:
        assert "Gamma Delta · 0072 handed it in, but it has the ID of Alpha Beta" in note
    author, copier, _ = pages(marked)
    assert not re.search("(?i)gamma|0072|not marked", author)
    assert "not clear that the work" in copier and not re.search("(?i)alpha|0071", copier)


@pytest.mark.parametrize("system", PATHS)
def test_nor_does_a_copy_from_someone_who_is_not_in_the_key(work, mark, system):
    own, other = PATHS[system]
    other = re.sub("(?i)gamma|0072", "Omega", other)
    marked = mark({own: work("0071"), other: work("0071", wrong=True)})
    assert scores(marked) == [100, None, None] and list(marked.problems) == [other]
    assert f"{other} was not marked" in notes(marked)[0] and "Omega" not in pages(marked)[0]


@pytest.mark.parametrize("who", [None, "9999"])
def test_work_with_no_known_id_is_its_uploaders_and_the_note_says_so(work, mark, who):
    marked = mark({PATHS["Canvas"][1]: work("0072", who=who)})
    assert scores(marked) == [None, 100, None] and "path says" in notes(marked)[1]
    assert "Gamma Delta · 0072: The file's path" in repr(marked)
    assert "Your ID was missing or unclear" in pages(marked)[1]


def test_a_korean_uploader_is_known_with_the_family_name_last(tmp_path):
    with mock.patch("batchlib.instructor.homework.missing_characters", return_value=""):
        made = set_homework(tmp_path, [["ID", "First name", "Last name"], ["1", "민준", "김"]])
    (tmp_path / "민준 김_7_assignsubmission_file_a.jpg").touch()
    marked = bl.mark(made.spreadsheet, tmp_path / "민준 김_7_assignsubmission_file_a.jpg")
    assert list(marked.table["Name"]) == ["김민준"] and "a.jpg was not marked" in notes(marked)[0]


def test_a_name_that_two_students_have_does_not_say_who_handed_in(tmp_path):
    made = set_homework(tmp_path, [["ID", "Name"], ["1", "Al Kim"], ["2", "Al Kim"]])
    for who in "12":
        answers = by_hand(bl.examples.assigned("ZW-NIS", who, SECRET))
        path = tmp_path / "in" / f"Al Kim_7{who}_assignsubmission_file" / "a.xlsx"
        path.parent.mkdir(parents=True)
        path.write_bytes(typed_in(made.answers, who, answers))
    marked = bl.mark(made.spreadsheet, tmp_path / "in")
    assert scores(marked) == [100, 100] and notes(marked) == ["", ""]
    with zipfile.ZipFile(marked.save(tmp_path / "marks").feedback) as archive:
        assert archive.namelist() == [
            f"Al Kim_7{who}_assignsubmission_file/{who}-Al-Kim-feedback.html" for who in "12"
        ]


UNCLEAR = {  # The path does not name one student, but two accounts differ.
    "Canvas": "betaalpha_90{}_4410_answers.xlsx",
    "Moodle": "Alpha Beta_{}_assignsubmission_file/a.xlsx",
    "Blackboard": "HW 1_user{}_attempt_2027-03-01-09-00-00_a.xlsx",
    "Brightspace": "{}-44 - Alpha Beta - Mar 1, 2027 900 AM/a.xlsx",
}


@pytest.mark.parametrize("system", UNCLEAR)
def test_namesakes_are_told_apart_by_the_account_of_their_first_work(work, tmp_path, system):
    key = set_homework(tmp_path, [CLASS[0], CLASS[1], ["0072", "Alpha Beta"]]).spreadsheet

    def after(account, data):
        downloads = {"1.zip": (1, work("0071")), "2.zip": (account, data)}
        for name, (n, content) in downloads.items():
            with zipfile.ZipFile(tmp_path / name, "w") as archive:
                archive.writestr(UNCLEAR[system].format(n), content)
        marked = bl.mark(key, [tmp_path / name for name in downloads])
        return scores(marked), notes(marked)[0]

    both, note = after(2, work("0071", wrong=True))
    assert both == [100, None] and "not among the files that they handed in" in note
    both, note = after(1, b"PK\x03\x04 damaged")
    assert both == [100, None] and "may not be final" in note
    both, note = after(1, work("0071", wrong=True))
    assert both[0] < 100 and "replaces" in note
    assert after(2, work("0072")) == ([100, 100], "")


def test_each_cause_of_no_score_is_in_the_note_and_on_the_page(work, mark):
    photo = PATHS["Moodle"][0].replace("xlsx", "jpg")
    causes = [
        ({}, "No work of this student's was found", "No work of yours was found"),
        ({photo: b"\xff\xd8"}, "a.jpg was not marked: this is not an", "this is not an .xlsx"),
        ({"Alpha Beta.xlsx": work("0071")[:900]}, "not a readable", "not a readable"),
        ({"a.xlsx": work("0071"), "b.xlsx": work("0071", True)}, "a.xlsx, b.xlsx", "several files"),
        ({"a.xlsx": work("0072", who="0071")}, "plant of Gamma Delta", "not clear that the"),
    ]
    for n, (files, note, told) in enumerate(causes):
        marked = mark(files)
        page = pages(marked, f"marks{n}")[0]
        assert scores(marked)[0] is None and note in notes(marked)[0]
        assert [words for _, _, words in causes if words in page] == [told] and "Gamma" not in page


def test_a_scan_beside_the_workbook_needs_no_note_but_a_later_one_does(work, mark):
    book, scan = PATHS["Brightspace"][0], PATHS["Brightspace"][0].replace("xlsx", "pdf")
    assert notes(mark({book: work("0071"), scan: b"%PDF"}))[0] == ""
    assert notes(mark({PATHS["Canvas"][0]: work("0071"), "betaalpha_901_9_a.pdf": b""}))[0] == ""
    later = scan.replace("Mar 1", "Mar 2")
    assert "may not be final" in notes(mark({book: work("0071"), later: b"%PDF"}))[0]


# Several downloads.


def test_a_later_download_replaces_earlier_work_even_if_it_is_worse(work, mark):
    first = {"a.xlsx": work("0071"), "b.xlsx": work("0072"), "0073.xlsx": b"PK\3\4"}
    marked = mark(first, {"a.xlsx": work("0071", True), "b.xlsx": work("0072")}, {})
    assert 90 < scores(marked)[0] < 100 and scores(marked)[1:] == [100, None]
    assert notes(marked)[:2] == ["This work replaces 1.zip/a.xlsx, which scored 100.", ""]
    assert list(marked.table["File"]) == ["2.zip/a.xlsx", "2.zip/b.xlsx", ""]
    assert list(marked.problems) == ["1.zip/0073.xlsx", "1.zip/a.xlsx", "1.zip/b.xlsx"]
    assert "earlier work, which scored 100" in pages(marked)[0]
    assert (
        "not marked" in notes(marked)[2] and notes(mark(first, {"c.xlsx": work("0073")}))[2] == ""
    )


def test_an_older_score_does_not_look_final_if_the_resubmission_cannot_be_read(work, mark):
    path = PATHS["Canvas"][0]
    marked = mark({path: work("0071", wrong=True)}, {path: work("0071")[:900]})
    assert 90 < scores(marked)[0] < 100 and "Alpha Beta · 0071: 2.zip/" in repr(marked)
    assert re.search("2.zip/.*not a readable.*from 1.zip/.*may not be final", notes(marked)[0])
    assert re.search("(?s)not a readable.*Another file of yours was marked", pages(marked)[0])


# Scores set by hand.


def test_an_override_shows_with_its_reason_and_the_computed_score(work, mark):
    overrides = {71: (0, "Late <b>"), "gamma delta": [87.5, "A photo, marked by hand."]}
    marked = mark({"a.xlsx": work("0071")}, overrides=overrides)
    assert scores(marked) == [0, 87.5, None] and "Marked 2 of 3" in repr(marked)
    assert list(marked.table) == list(mark({}).table)
    assert notes(marked)[:2] == [
        "The instructor gave 0: Late <b>. The computed score is 100.",
        "The instructor gave 87.5: A photo, marked by hand. No score was computed.",
    ]
    late, photo, _ = pages(marked)
    assert "<h2>0 out of 100" in late and "Late &lt;b&gt;. The computed score is 100." in late
    assert "<h2>87.5 out of 100" in photo and "marked by hand" in photo
    assert "0071,Alpha Beta,0," in Path("marks/gradebook.csv").read_text("utf-8")
    assert scores(mark({}, overrides={"0071": (100, "Excused")}))[0] == 100


@pytest.mark.parametrize("out_of, filled", [(None, "7.5"), (20, "15")])
def test_scores_are_scaled_from_the_sum_of_the_weights(mark, out_of, filled):
    weights = {"times": 5, "delays": 3, "waits": 2}
    marked = mark({}, weights=weights, overrides={"0071": (7.5, "By hand")})
    Path("export.csv").write_text("ID,HW\n0071,", "utf-8")
    assert marked.fill("export.csv", "HW", out_of).read_text("utf-8") == f"ID,HW\n0071,{filled}"


@pytest.mark.parametrize(
    "overrides, says",
    [
        ([("0071", 90)], "must be a dict"),
        ({"0099": (90, "Late")}, "nobody .* '0099'"),
        ({"0071": 90}, "Alpha Beta · 0071 a score and a reason"),
        ({"0071": ("Late", 90)}, "a score and a reason"),
        ({"0071": (90, " ")}, "a score and a reason"),
        ({"0071": (True, "Late")}, "a score and a reason"),
        ({"0071": (100.5, "Late")}, "from 0 to 100"),
        ({"0071": (-10, "Late")}, "from 0 to 100"),
        ({"0071": (float("nan"), "Late")}, "from 0 to 100"),
        ({"0071": (90, "Late"), "Alpha Beta": (80, "Later")}, "twice"),
    ],
)
def test_an_override_that_is_in_doubt_is_refused(mark, overrides, says):
    with pytest.raises(bl.PlantError, match=says):
        mark({}, overrides=overrides)


# Feedback for the course system.


@pytest.mark.parametrize("system", PATHS)
def test_the_zip_has_each_page_where_its_hand_in_was(work, mark, system):
    first, second = PATHS[system]
    saved = mark({first: work("0071"), second: work("0071")}).save("marks")
    starts = [path.removeprefix("HW_2027_03_x/").removesuffix("a.xlsx") for path in (first, second)]
    starts = ["", "", ""] if system in ("Canvas", "Blackboard") else [*starts, ""]
    loose = sorted(files_in("marks/feedback").items())
    with zipfile.ZipFile(saved.feedback) as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == {
            start + name: page for start, (name, page) in zip(starts, loose, strict=True)
        }
    assert saved == Path("marks/gradebook.csv") and "feedback.zip" in repr(
        bl.download(saved.feedback)
    )


def test_a_page_goes_to_the_latest_hand_in_and_to_neither_of_two_strangers(work, mark):
    first = PATHS["Brightspace"][0].removesuffix("a.xlsx")
    again, strangers = first.replace("Mar 1", "Mar 2"), ["X_1", "Y_2"]
    files = {f"{who}_assignsubmission_file/a.xlsx": work("0072") for who in strangers}
    marked = mark({f"{first}a.xlsx": work("0071")}, files | {f"{again}a.xlsx": work("0071")})
    with zipfile.ZipFile(marked.save("marks").feedback) as archive:
        alpha, gamma, _ = archive.namelist()
    assert alpha.startswith(again) and gamma == "0072-Gamma-Delta-feedback.html"


# Nothing is overwritten without a copy.


@pytest.mark.parametrize("as_excel_saves_it", [False, True])
def test_a_penalty_typed_into_the_gradebook_is_kept_and_named(work, mark, as_excel_saves_it):
    marked = mark({"a.xlsx": work("0071"), "b.xlsx": work("0072")})
    gradebook = marked.save("marks")
    text = gradebook.read_text("utf-8").replace("Beta,100,", "Beta,90,")
    if as_excel_saves_it:
        text = text.replace(",", ";").replace("\n00", "\n").removeprefix("\ufeff")
    gradebook.write_bytes(text.encode("cp1252" if as_excel_saves_it else "utf-8"))
    before = files_in("marks")
    with pytest.warns(UserWarning) as said:
        marked.save("marks")
    (kept,) = Path("marks").glob("earlier-*")
    assert str(said[0].message).splitlines() == [
        f"This replaced gradebook.csv. The earlier files are kept in {kept}.",
        "Scores that changed: Alpha Beta · 0071 had 90, and now has 100.",
    ]
    assert said[0].filename == __file__
    assert files_in(kept) == {name: before[name] for name in before if name != ".gitignore"}
    marked.save("marks")  # The same again needs no copy and no warning.
    assert list(Path("marks").glob("earlier-*")) == [kept]


def test_a_late_pile_saved_alone_keeps_everyone_elses_marks(work, mark):
    mark({"a.xlsx": work("0071")}).save("marks")
    with pytest.warns(UserWarning, match="now blank: Alpha Beta · 0071 had 100.\n.*0072 had none"):
        mark({"b.xlsx": work("0072")}).save("marks")
    Path("marks/gradebook.csv").write_bytes(b"\xff\0 no table")
    with pytest.warns(UserWarning, match="could not be read"):
        mark({}).save("marks")
    first, second = map(files_in, sorted(Path("marks").glob("earlier-*")))
    assert b"100 out of 100" in first["feedback/0071-Alpha-Beta-feedback.html"]
    assert second["gradebook.csv"] == b"\xff\0 no table"


@pytest.mark.parametrize(
    "students, secret, says",
    [
        ([*CLASS, ["0074", "Late"]], SECRET, ["New students: Late · 0074."]),
        (CLASS[:3], SECRET, ["Students who are no longer in the key: Zoë Eta · 0073."]),
        (
            CLASS,
            f"{SECRET}s",
            ["class list): Alpha Beta · 0071; Gamma Delta · 0072; Zoë Eta · 0073."],
        ),
    ],
)
def test_a_key_is_kept_before_a_different_one_replaces_it(tmp_path, students, secret, says):
    key = set_homework(tmp_path).spreadsheet.read_bytes()
    with pytest.warns(UserWarning) as said:
        set_homework(tmp_path, students, secret)
    _, *lines = str(said[0].message).splitlines()
    assert len(lines) == 1 and lines[0].endswith(says[0])
    assert [path.read_bytes() for path in tmp_path.glob("earlier-*/key.xlsx")] == [key]


def test_a_student_whose_id_changes_is_named_among_the_changed_plants(tmp_path):
    set_homework(tmp_path)
    with pytest.warns(UserWarning, match=r"Plants that changed[^:]*: Zoë Eta · 0073\.\n"):
        set_homework(tmp_path, [*CLASS[:3], ["0099", "Zoë Eta"]])


def test_the_same_homework_made_at_another_time_needs_no_copy(tmp_path, monkeypatch):
    for day in 1, 2:
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(day * 86_400))  # A PDF's date is from this.
        made = bl.homework("ZW", ["Kim"], tmp_path)
        book = openpyxl.load_workbook(made.spreadsheet)
        assert b"D:1970010%d" % (day + 1) in made.key.read_bytes() and "plants" in book
    assert not list(tmp_path.glob("earlier-*"))


@pytest.mark.parametrize("when", ["before", "after"])
def test_ctrl_c_at_any_file_leaves_the_folder_as_it_was(work, mark, monkeypatch, when):
    mark({"a.xlsx": work("0071")}).save("marks")
    before, marked, replace = files_in("marks"), mark({"b.xlsx": work("0072")}), os.replace
    for stop in range(13):  # .gitignore, six copies and six new files
        calls = iter(range(99))

        def interrupted(source, target, calls=calls, stop=stop):
            is_now = next(calls) == stop
            if not (is_now and when == "before"):
                replace(source, target)
            if is_now:
                raise KeyboardInterrupt

        monkeypatch.setattr(os, "replace", interrupted)
        with pytest.raises(KeyboardInterrupt):
            marked.save("marks")
        assert files_in("marks") == before and not list(Path("marks").glob("earlier-*"))


@pytest.mark.parametrize("folder", [".", "my [own] week"])
def test_git_sees_the_instructors_files_and_none_of_ours(work, mark, need_programs, folder):
    need_programs("git")
    own = [".gitignore", "notes.md", "feedback/survey.md", "x1-filled.csv", "x[1].csv", "a/key.pdf"]
    own = [Path(folder, name) for name in own]
    for path in own:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"*.log\r\n/key.pdf")
    own[4].write_text("ID,Name,HW\n0071,Alpha Beta,\n", "utf-8")
    for students, files in (CLASS, {}), (CLASS[:3], {"a.xlsx": work("0071")}):
        with warnings.catch_warnings(action="ignore"):
            set_homework(folder, students)
            marked = mark(files)
            marked.save(folder), marked.save("new/marks"), marked.fill(own[4], "HW")
    subprocess.run(["git", "init", "-q"], check=True)
    seen = subprocess.check_output(["git", "ls-files", "-z", "--others", "--exclude-standard"])
    assert set(seen.decode().split("\0")[:-1]) == {"1.zip", *(path.as_posix() for path in own)}
    text = own[0].read_bytes()
    assert text.startswith(b"*.log\r\n/key.pdf\n# Written by batchlib: private\n/")
    assert text.count(b"\n/key.pdf\n") == 2 and text.endswith(b"\n\n") and b"0071" not in text
    assert b"\n/feedback/\n" in Path("new/marks/.gitignore").read_bytes()


def test_a_folder_that_cannot_be_opened_is_named_among_the_problems(tmp_path):
    made, scandir = set_homework(tmp_path / "hw"), os.scandir
    (tmp_path / "in" / "locked").mkdir(parents=True)

    def refusing(path):
        if Path(path).name == "locked":
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    with mock.patch("os.scandir", refusing):
        marked = bl.mark(made.spreadsheet, tmp_path / "in")
    assert marked.problems == {"locked": "this is a link, or a folder that cannot be opened."}


def test_a_folder_that_cannot_be_opened_counts_towards_the_most_files(tmp_path):
    made = set_homework(tmp_path / "hw")

    def walk(top, onerror):
        onerror(PermissionError(13, "Permission denied", str(top / "locked")))
        yield str(top), [], ["a.xlsx"]

    with mock.patch("os.walk", walk), mock.patch(f"{download.__name__}.MOST_FILES", 1):
        with pytest.raises(bl.PlantError, match="holds over 1 files"):
            bl.mark(made.spreadsheet, tmp_path)
