"""From a file's bytes to rows of cells, whichever way the file was saved."""

import codecs
import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils import get_column_letter

from ..support.inputs import PlantError

MOST_BYTES, MOST_UNPACKED, MOST_CELLS = 5_000_000, 20_000_000, 100_000
NUMBER = re.compile(r"[-+]?(\d[\d.,' ]*|[.,]\d+)([eE][-+]?\d+)?")


class Cell(NamedTuple):
    value: Any  # None if it is empty; text has no spaces round it
    sheet: str  # "" in a text file
    row: int
    column: int

    @property
    def where(self) -> str:
        sheet = f"sheet {self.sheet!r}, " * bool(self.sheet)
        return f"{sheet}row {self.row}, column {get_column_letter(min(self.column, 18278))}"

    @property
    def word(self) -> str:
        return keyword(self.value)


Rows = list[dict[int, Cell]]  # rows that hold something, each as column number -> filled cell


class Book(NamedTuple):
    sheets: dict[str, Rows]
    delimiter: str = ""  # "" in a workbook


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
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise PlantError("this is an old .xls file, or has a password. Save it as a plain .xlsx.")
    if data.startswith(b"PK\x03\x04"):
        return Book(_workbook(data))
    text = _decode(data, encoding).lstrip("\ufeff")
    if "\0" in text:
        raise PlantError("this is neither an .xlsx workbook nor a text file. Save it as one.")
    said = re.match(r'"?sep=(.)"?[^\r\n]*', text, re.IGNORECASE)  # Excel's own hint
    text, options = (text[said.end() :], said[1]) if said else (text, "\t;,|")
    delimiter = max(options, key=lambda d: _numbers(text[:20_000], d))
    return Book(_collect({"": _split(text, delimiter)}), delimiter)


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise PlantError(
            f"row {reader.line_num} cannot be read ({error}). Check its quotes."
        ) from None


def _numbers(text: str, delimiter: str) -> tuple[int, bool]:
    """The right delimiter cuts out the most numbers, or failing that cuts anything at all."""
    cells = [cell.strip() for row in _split(text, delimiter) for cell in row[1:]]
    return sum(bool(NUMBER.fullmatch(cell)) for cell in cells), len(cells) > 0


def _collect(sheets: dict[str, Iterable[Iterable[Any]]]) -> dict[str, Rows]:
    result: dict[str, Rows] = {}
    filled = seen = 0
    for sheet, rows in sheets.items():
        result[sheet] = []
        for r, values in enumerate(rows, 1):
            row, c = {}, 0
            for c, value in enumerate(values, 1):
                if isinstance(value, str):
                    value = (
                        re.sub("[\u200b\ufeff]", "", re.sub("[\r\n\t]+", " ", value)).strip()
                        or None
                    )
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


def _workbook(data: bytes) -> dict[str, Rows]:
    def load(results: bool) -> dict[str, Rows]:
        file = io.BytesIO(data)
        with closing(openpyxl.load_workbook(file, read_only=True, data_only=results)) as book:
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Files misstate their size.
            return _collect({s.title: s.iter_rows(values_only=True) for s in book.worksheets})

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > MOST_UNPACKED:
            raise PlantError(
                f"the workbook unpacks to over the limit of {MOST_UNPACKED // 10**6} MB. "
                "Copy the plant's sheets to a new workbook."
            )
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            sheets = load(results=False)
            cells = [(row, c) for rows in sheets.values() for row in rows for c in row.values()]
            formulas = [(row, c) for row, c in cells if str(c.value).startswith(("=", "<openpyxl"))]
            results = load(results=True) if formulas else {}
    except PlantError:
        raise
    except Exception as error:  # A damaged file can raise almost anything inside openpyxl.
        raise PlantError(
            f"this is not a readable .xlsx workbook ({type(error).__name__}). "
            "Open it in a spreadsheet program and save it as .xlsx."
        ) from error
    saved = {c[1:]: c for rows in results.values() for row in rows for c in row.values()}
    for row, cell in formulas:  # A formula stands for its saved result, if it has one.
        row[cell.column] = saved.get(cell[1:], cell)
    return sheets


def _decode(data: bytes, encoding: str | None) -> str:
    marks = {
        codecs.BOM_UTF32_LE: "utf-32",
        codecs.BOM_UTF32_BE: "utf-32",
        codecs.BOM_UTF8: "utf-8",
        codecs.BOM_UTF16_LE: "utf-16",
        codecs.BOM_UTF16_BE: "utf-16",
    }
    encoding = next((name for mark, name in marks.items() if data.startswith(mark)), encoding)
    if not encoding and data.count(0) > len(data) / 5:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise PlantError(f"encoding={encoding!r} is not known. Try 'cp949' or 'cp1252'.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if b"\0" in data and not encoding:
        return "\0"
    korean, western = data.decode("cp949", "replace"), data.decode("cp1252", "replace")
    # Korean: everyday syllables, and not one alone inside a Latin word. Western: a few accents.
    syllables = set(re.findall(r"[^\x00-\x7f]", korean))
    is_korean = all("가" <= c <= "힣" and len(c.encode("euc-kr")) == 2 for c in syllables)
    is_korean &= not re.search(r"[A-Za-z][가-힣][A-Za-z]", korean)
    is_western = not re.search(r"[^\x00-\x7fÀ-ÿŒœŠšŽž°µ²³€£–—‘’“”«»\xa0]|[^\x00-\x7f]{3}", western)
    if is_korean and is_western and re.search(r"(?<![A-Za-z])[가-힣](?![A-Za-z])", korean):
        is_western = False  # two accented signs with no Latin letter beside them
    if encoding or is_korean == is_western:
        cause = f"is not {encoding}" if encoding else "is not UTF-8, and its code page is unclear"
        raise PlantError(
            f"row {line} {cause}. Save the file as 'CSV UTF-8', or name the code page, such as "
            "encoding='cp949' (Korean), 'cp1252' (Western) or 'cp1251' (Cyrillic)."
        )
    guess = "cp949 (Korean)" if is_korean else "cp1252 (Western)"
    warnings.warn(
        f"The file was read as {guess}. If names look wrong, give encoding=.", stacklevel=5
    )
    return korean if is_korean else western
