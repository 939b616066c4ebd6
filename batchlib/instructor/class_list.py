"""Read a class: a list of names, or a table of IDs and names as a course system exports it."""

import csv
import io
import os
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from numbers import Number
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl
import pandas as pd

from ..display.words import count, listed
from ..files.cells import MOST_BYTES, XLS_START, ZIP_START, Rows, keyword, open_book
from ..files.reading import file_bytes
from ..files.text_files import decode
from ..inputs import values
from ..inputs.errors import PlantError
from ..inputs.spelling import as_printed
from . import class_headings as heads
from .class_headings import HOW_TO_NAME, NAME_KINDS, STAND_INS, Texts, headings_in

LONGEST_NAME = 60
ClassRows = dict[int, list[Any]]  # by their numbers, from 1
People = dict[int, dict[str, str]]  # the students' rows: each cell, by what it holds


class Student(NamedTuple):
    name: str
    id: str = ""

    @property
    def known_by(self) -> str:
        return self.id or self.name

    def __str__(self) -> str:
        return " · ".join(filter(None, self))


def file_names(students: Iterable[Student]) -> dict[Student, str]:
    """The start of a file's name for each. Windows allows them, and tells them apart."""
    names, taken = {}, set()
    for student in students:
        words = re.sub(r"""[\s<>:"/\\|?*.,-]+""", "-", f"{student.id} {student.name}")
        name = start = words[:50].strip("-") or "student"
        n = 1
        while keyword(name.upper()) in taken:
            n += 1
            name = f"{start}-{n}"
        taken.add(keyword(name.upper()))
        names[student] = name
    return names


class ClassList(list[Student]):
    """The students, and how they were read."""

    summary = ""  # for the instructor; a plain list of names needs none
    by_name: frozenset[Student] = frozenset()  # Their IDs are stand-ins, such as addresses.

    def drawn_by(self, student: Student) -> str:
        """What a student's plant depends on. Adding a column of addresses does not change it."""
        return student.name if student in self.by_name else student.known_by


def read_class(students: Any, id_column: Any = None, name_column: Any = None) -> ClassList:
    """Take a file's path, a DataFrame, rows under their headings, or a list of names."""
    where, given = "students", list(students) if values.is_list(students) else []
    named = heads.named_columns(id_column, name_column)
    try:
        if isinstance(students, str | os.PathLike) and os.path.isfile(students):
            where = Path(students).name
            return _from_rows(_file_rows(file_bytes(students, MOST_BYTES + 1), named), named)
        if given and all(isinstance(row, Mapping) for row in given):
            students = pd.DataFrame(given)
        if isinstance(students, pd.DataFrame):
            table = students.reset_index(drop=not any(students.index.names), allow_duplicates=True)
            return _from_rows({0: list(table), **dict(enumerate(table.to_numpy(object), 1))}, named)
        if given and all(values.is_list(row) for row in given):
            return _from_rows(dict(enumerate(map(list, given), 1)), named)
    except PlantError as error:
        raise PlantError(f"{where}: {error}") from None
    if isinstance(students, str | os.PathLike):
        where = f"There is no file {os.fspath(students)!r}. students"
    if not given or any(pd.api.types.is_list_like(name) for name in given):
        raise PlantError(
            f'{where} must be a list of one or more names, such as ["Kim", "Lee"], or a class '
            "list: the path of a .csv file or a workbook, or a DataFrame."
        )
    if len(headings_in(re.split("[,;\t]", str(given[0])))) > 1:
        raise PlantError("students holds the lines of a class list. Give the file's path instead.")
    if named:
        raise PlantError("students is a list of names, so it has no id_column or name_column.")
    return ClassList(map(Student, values.names(map(_text, given), "student", where)))


def _file_rows(data: bytes, named: dict[str, str]) -> ClassRows:
    if len(data) > MOST_BYTES:
        raise PlantError(f"this is over {MOST_BYTES // 10**6} MB. Keep only IDs and names in it.")
    if data.startswith((ZIP_START, XLS_START)):
        return _workbook_rows(data, named)
    try:
        text, guess = decode(data, None)
    except PlantError:
        raise PlantError("its code page is unclear. Save it as 'CSV UTF-8'.") from None
    if guess:
        warnings.warn(guess.replace("give encoding=", "save it as 'CSV UTF-8'"), stacklevel=4)
    lines = io.StringIO(re.sub(r'" +(?=[,;\t|\r\n])', '"', text.lstrip("\ufeff")), newline="")
    reader = csv.reader(lines, delimiter=delimiter_of(text), skipinitialspace=True, strict=True)
    try:
        return dict(enumerate(reader, 1))
    except csv.Error:
        raise PlantError(f"a quote is out of place, at or before row {reader.line_num}.") from None


def delimiter_of(text: str) -> str:
    """Choose the delimiter that gives the most known headings, or else one in the first line."""

    def headings_cut_out(delimiter: str) -> int:
        found = (headings_in(line.split(delimiter)) for line in text.splitlines())
        return max(map(len, found), default=0)

    return max("\t;,|", key=lambda d: (headings_cut_out(d), d in text.strip().split("\n")[0]))


def _workbook_rows(data: bytes, named: dict[str, str]) -> ClassRows:
    """Read the sheet that has the class. An ID shown as 00123 keeps its zeros."""

    def has_headings(rows: Rows) -> bool:
        if named:
            return {*map(keyword, named.values())} <= {c.word for r in rows for c in r.values()}
        return any(headings_in([cell.value for cell in row.values()]) for row in rows)

    sheets = open_book(data, None).sheets
    found = [title for title in sheets if has_headings(sheets[title])]
    if len(found) > 1:
        raise PlantError(f"the sheets {listed(found)} each look like a class. Keep only one.")
    title = max(found or sheets, key=lambda title: len(sheets[title]), default="")
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles that openpyxl lacks
            sheet = openpyxl.load_workbook(io.BytesIO(data))[title]
    except Exception:  # It is an .ods or .xls file, or another that only `open_book` can read.
        sheet = None
        warnings.warn("If an ID lacks its first zeros, save the list as .xlsx.", stacklevel=5)
    result: ClassRows = {}
    for row in sheets.get(title, []):
        for cell in row.values():
            value = cell.value
            if isinstance(value, int):
                shown = sheet.cell(cell.row, cell.column).number_format if sheet else "General"
                shown = re.sub(r"_.|;.*", "", shown)  # a space after it; negative numbers
                if re.fullmatch("General|@|0+", shown):
                    value = str(value).zfill(shown.count("0"))
            result.setdefault(cell.row, [None] * max(row))[cell.column - 1] = value
    return result


def _from_rows(given: ClassRows, named: dict[str, str]) -> ClassList:
    rows = {r: texts for r, row in given.items() if any(texts := list(map(_text, row)))}
    if not rows:
        raise PlantError("this is empty. Start with a row of headings, such as 'ID' and 'Name'.")
    top, columns = heads.find_headings(rows, named)
    headings = rows.pop(top)
    heading_of = {kind: repr(headings[c]) for kind, c in columns.items()}
    advice = f"The headings are {heads.shown(headings)}. {HOW_TO_NAME}"
    people = _people({r: row for r, row in rows.items() if r > top}, headings, columns)
    names = dict(zip(people, _names(list(people.values())), strict=True))
    named_by = [kind for kind in NAME_KINDS if kind in columns]
    id_kind, ids = _ids(people, given, columns)
    said = [f"Found {count(len(people), 'student')}."]
    if named_by:
        said.append(f"The names are from {' and '.join(heading_of[kind] for kind in named_by)}.")
    for kind in "SIS ID", "ID":
        if kind in columns and not any(cells[kind] for cells in people.values()):
            said.append(f"{heading_of[kind]} is empty throughout.")
    if id_kind:
        said.append(f"The IDs are from {heading_of[id_kind]}.")

    students, first_seen, stood_in = ClassList(), dict[str, int](), []
    for r, cells in people.items():
        kind = id_kind
        if id_kind and not ids[r]:  # Canvas's own number comes last, since no student knows it.
            kind = next((kind for kind in [*STAND_INS, "ID"] if cells.get(kind)), "")
            if not kind:
                raise PlantError(
                    f"row {r} has no ID under {heading_of[id_kind]}. Fill it in, or delete the row."
                )
            ids[r] = cells[kind].removeprefix("#")
            said.append(f"Row {r} has none, so its {heading_of[kind]}, {ids[r]}, serves.")
        students.append(student := Student(names[r], ids.get(r, "")))
        stood_in += [student] if kind in STAND_INS and named_by else []
        if not student.name and (named_by or not student.id):
            raise PlantError(f"row {r} has no name. Fill it in, or delete the row.")
        if first_seen.setdefault(student.known_by, r) != r:
            raise PlantError(
                f"rows {first_seen[student.known_by]} and {r} both have {student.known_by!r}. "
                f"Each student needs an ID of their own. {advice}"
            )
    if not id_kind and len(headings) > len(named_by):
        words = "No column is known to have everyone's ID, so each plant goes by the name."
        for kind in filter(columns.__contains__, STAND_INS):
            if lacking := [f"row {r} ({names[r]!r})" for r in people if not people[r][kind]]:
                words += f" {heading_of[kind]} is empty in {listed(lacking, 5)}."
        warnings.warn(f"{words} {advice}", stacklevel=4)
    if not named_by and len(headings) > 1:
        warnings.warn(
            f"No column of names is known, so the pages have only IDs. {advice}", stacklevel=4
        )

    bearers = Counter(names.values())
    students.by_name = frozenset(one for one in stood_in if bearers[one.name] == 1)
    if students.by_name and id_kind in STAND_INS:
        but = ", or by the ID where two share a name" if set(students) - students.by_name else ""
        said.append(f"Each plant goes by the name{but}. {advice}")
    if left_out := [f"row {r} ({next(filter(None, rows[r]))!r})" for r in rows if r not in people]:
        said.append(f"Left out: {', '.join(left_out)}.")
    students.summary = " ".join(said)
    return students


def _people(rows: Texts, headings: list[str], columns: dict[str, int]) -> People:
    people: People = {}
    for r, row in rows.items():
        if any(row[len(headings) :]):
            raise PlantError(f"row {r} is longer than the headings. Quote a name that has a comma.")
        if row == headings:
            raise PlantError(f"row {r} repeats the headings. Delete it.")
        cells = {kind: row[c] if c < len(row) else "" for kind, c in columns.items()}
        if not heads.is_about_the_grades(cells, headings) and not heads.is_a_dummy(cells, headings):
            people[r] = cells
    if not people:
        raise PlantError("there are no students under the headings.")
    return people


def _ids(people: People, given: ClassRows, columns: dict[str, int]) -> tuple[str, dict[int, str]]:
    """The kind of column that serves for IDs, or "" if none does, and each row's ID."""
    for kind in filter(columns.__contains__, ["SIS ID", "ID", *STAND_INS]):
        ids, numbers = {}, []
        for r, cells in people.items():
            ids[r] = re.sub(r"""^="(.*)"$|^'(.*)""", r"\1\2", cells[kind])  # Excel's "is text"
            if kind in STAND_INS:
                ids[r] = ids[r].removeprefix("#")  # Brightspace's
            is_a_number = ids[r] and isinstance(given[r][columns[kind]], Number)
            if is_a_number or re.fullmatch(r"\d[.,]\d+E\+\d+", ids[r]):
                numbers.append(r)
        if kind in STAND_INS:
            fit = {text for text in ids.values() if 0 < len(text) <= LONGEST_NAME}
            if len(fit) == len(people) and not numbers:
                return kind, ids
        elif numbers:
            raise PlantError(
                f"row {numbers[0]} has the ID {ids[numbers[0]]} as a number, which may have lost "
                "zeros or digits. Give the IDs as text: pass the exported file's path, or use "
                "pd.read_csv(path, dtype=str)."
            )
        elif any(ids.values()):
            return kind, ids
    return "", {}


def _names(people: list[dict[str, str]]) -> list[str]:
    """Join each full name. Beside "First name", "Name" may be the full name or the surname."""
    parts = [[one.get(kind, "") for kind in NAME_KINDS] for one in people]
    shown = [_holds(name, last or first) for name, first, last in parts if name and (first or last)]
    is_whole = 2 * sum(shown) >= len(shown)
    if not is_whole and any(shown) and "last name" not in people[0]:
        raise PlantError(
            "the column of names has the first name in some rows and not in others. " + HOW_TO_NAME
        )
    names = []
    for name, first, last in parts:
        if name and not is_whole and "last name" not in people[0]:
            name, last = "", name
        if name and (not last or _holds(name, last) or (is_whole and name == last)):
            names.append(name)
        elif not name and _is_wide(first + last):
            names.append(last + first)
        else:
            names.append(f"{name or first} {last}".strip())
    return names


def _holds(name: str, part: str) -> bool:
    """Say whether a name has this part and more. "Martina" does not hold "Martin"."""
    alone = re.escape(part) if _is_wide(part) else rf"(?<!\w){re.escape(part)}(?!\w)"
    return len(name) > len(part) and bool(re.search(alone, name, re.IGNORECASE))


def _is_wide(text: str) -> bool:
    """Say whether a name is in a script such as Korean, which puts the family name first."""
    return all(unicodedata.east_asian_width(c) == "W" for c in text)


def _text(value: Any) -> str:
    return "" if pd.isna(value) is True else as_printed(value)
