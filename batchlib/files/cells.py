"""From a file's bytes to rows of cells, whichever way the file was saved."""

import io
import pickle
import re
import subprocess
import sys
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import closing, redirect_stdout
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils import get_column_letter

from ..inputs.errors import PlantError
from . import second_reader
from .text_files import decode, lines_of

MOST_BYTES, MOST_UNPACKED, MOST_CELLS = 5_000_000, 20_000_000, 100_000
ZIP_START, XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A formula with no saved result, or with an error, as it stands in an .xlsx or an .ods file.
NO_VALUE = re.compile(
    rb'<c (?![^<>]*t="str")[^<>]*>\s*<f\b[^<>]*>(?:[^<]*</f>)?\s*(?:<v ?/>|<v></v>)?\s*</c>'
    rb"|<table:table-cell (?![^<>]*value-type=)[^<>]*table:formula=[^<>]*/>"
    rb'|<c [^<>]*\bt="e"|<table:table-cell [^<>]*value-type="error"'
)
UNREADABLE = (
    "this is not a readable workbook. It may be damaged, or far over the limit on cells. "
    "Open it in a spreadsheet program, and save it as .xlsx."
)
FAILURES = {  # what the second reader prints, and what that means
    rb"PasswordError": "this workbook has a password. Save it without one.",
    rb"ModuleNotFoundError": "this kind of workbook needs a package: pip install python-calamine.",
    rb"MemoryError|memory allocation|limit exceeded": (
        f"the file is over the limit of {MOST_CELLS:,} cells, or its cells are too far apart. "
        "Keep only the plant in it."
    ),
}
EMPTY = object()  # the saved result of a formula that gives ""


class Cell(NamedTuple):
    value: Any  # None if it is empty; text has no spaces round it
    sheet: str  # "" in a text file
    row: int
    column: int
    made_up: bool = False  # It stands for a name that the file does not give.

    @property
    def where(self) -> str:
        sheet = f"sheet {self.sheet!r}, " if self.sheet else ""
        return f"{sheet}row {self.row}, column {get_column_letter(min(self.column, 18278))}"

    @property
    def word(self) -> str:
        return keyword(self.value)


Rows = list[dict[int, Cell]]  # rows that hold something, each as column number -> filled cell


class Book(NamedTuple):
    sheets: dict[str, Rows]
    delimiter: str = ""  # "" in a workbook
    warning: str = ""


def keyword(value: Any) -> str:
    """Spell a keyword one way: "Set-up " and "SETUP" are both "setup"."""
    text = unicodedata.normalize("NFKC", "" if value is None else str(value))
    return re.sub(r"[\s_-]+", "", text).casefold()


def open_book(data: bytes, encoding: str | None) -> Book:
    """Tell a workbook from a text file by its content, and read its cells."""
    if len(data) > MOST_BYTES:
        raise PlantError(
            f"the file is over the limit of {MOST_BYTES // 10**6} MB. Keep only the plant in it."
        )
    if data.startswith(XLS_START):
        return _by_calamine(data)
    if data.startswith(ZIP_START):
        return _zipped_workbook(data)
    text, warning = decode(data, encoding)
    lines, delimiter = lines_of(text.lstrip("\ufeff"))
    return Book(_collect({"": lines}), delimiter, warning)


def _collect(sheets: dict[str, Iterable[Iterable[Any]]]) -> dict[str, Rows]:
    result: dict[str, Rows] = {}
    filled = seen = 0
    for sheet, rows in sheets.items():
        result[sheet] = []
        for r, values in enumerate(rows, 1):
            row, c = {}, 0
            for c, value in enumerate(values, 1):
                if isinstance(value, str):
                    value = re.sub("[\u200b\ufeff]", "", value)
                    value = re.sub("[\r\n\t]+", " ", value).strip() or None
                if value is not None:
                    row[c] = Cell(value, sheet, r, c)
                    if filled + len(row) > MOST_CELLS:
                        break
            filled, seen = filled + len(row), seen + c + 1
            if filled > MOST_CELLS or seen > 50 * MOST_CELLS:
                raise PlantError(
                    f"the file is over the limit of {MOST_CELLS:,} cells at "
                    f"{Cell(None, sheet, r, max(c, 1)).where}. Keep only the plant in it."
                )
            if row:
                result[sheet].append(row)
    return result


def _zipped_workbook(data: bytes) -> Book:
    """openpyxl comes first, because it tells a formula or an error from an empty cell."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_archive(archive)
            try:
                return _by_openpyxl(data)
            except PlantError:
                raise
            except Exception:  # What openpyxl does not expect can raise almost anything in it.
                parts = [part for part in archive.namelist() if part.endswith(".xml")]
                lacks_a_value = any(NO_VALUE.search(archive.read(part)) for part in parts)
    except PlantError:
        raise
    except Exception as error:  # So can a damaged zip.
        raise PlantError(UNREADABLE) from error
    if lacks_a_value:  # The second reader would take it for an empty cell.
        raise PlantError(
            "it has a formula with no saved value, or an error such as #REF!. "
            "Open the workbook, correct any error, and save it."
        )
    return _by_calamine(data)


def _check_archive(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
        raise PlantError(
            f"the workbook unpacks to over the limit of {MOST_UNPACKED // 10**6} MB. "
            "Copy the plant's sheets to a new workbook."
        )
    if any(part.compress_type > zipfile.ZIP_DEFLATED for part in archive.infolist()):
        raise zipfile.BadZipFile  # No spreadsheet packs so, and it unpacks with no bound.


def _by_calamine(data: bytes) -> Book:
    command = [sys.executable, "-P", second_reader.__file__]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=60)
    except subprocess.TimeoutExpired:
        raise PlantError(UNREADABLE) from None
    if done.returncode == 0:
        return Book(_collect(pickle.loads(done.stdout)))
    causes = (cause for sign, cause in FAILURES.items() if re.search(sign, done.stderr))
    raise PlantError(next(causes, UNREADABLE))


def _by_openpyxl(data: bytes) -> Book:
    """A formula stands for its saved result, if it has one."""
    # openpyxl warns and prints about styles, which are not read.
    with warnings.catch_warnings(action="ignore"), redirect_stdout(io.StringIO()):
        sheets = _load(data, results=False)
        cells = [(row, c) for rows in sheets.values() for row in rows for c in row.values()]
        formulas = [(row, c) for row, c in cells if str(c.value).startswith(("=", "<openpyxl"))]
        results = _load(data, results=True) if formulas else {}
    if not sheets:
        raise ValueError("openpyxl finds no sheets in Strict Open XML.")
    saved = {c[1:]: c for rows in results.values() for row in rows for c in row.values()}
    for row, cell in formulas:
        row[cell.column] = saved.get(cell[1:], cell)
        if row[cell.column].value is EMPTY:
            del row[cell.column]
    warning = ""
    if formulas and all(saved.get(cell[1:], cell).value == 0 for _, cell in formulas):
        warning = (
            f"Every formula, as at {formulas[0][1].where}, has 0 for its saved result. If they "
            "were never worked out, open the workbook in a spreadsheet program and save it."
        )
    filled = {title: [row for row in rows if row] for title, rows in sheets.items()}
    return Book(filled, warning=warning)


def _load(data: bytes, results: bool) -> dict[str, Rows]:
    def values(sheet: Any) -> Iterator[list[Any]]:
        sheet.reset_dimensions()  # Files misstate their size.
        for row in sheet.iter_rows():
            yield [
                EMPTY if results and c.value is None and c.data_type == "str" else c.value
                for c in row
            ]

    with closing(openpyxl.load_workbook(io.BytesIO(data), True, data_only=results)) as book:
        return _collect({sheet.title: values(sheet) for sheet in book.worksheets})
