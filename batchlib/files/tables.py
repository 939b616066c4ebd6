"""From rows of cells to tables: where the header is, and what the numbers mean."""

import re
import statistics
import unicodedata
from collections.abc import Callable, Collection, Iterable
from typing import Any

from ..support import inputs
from ..support.arguments import POLICIES
from ..support.inputs import PlantError
from .cells import NUMBER, Cell, Rows, keyword

Table = list[list[Cell]]  # rectangular, with the header first

NOTES = ("note", "notes", "comment", "comments", "remark", "remarks", "비고")
PRODUCTS = re.compile(r"(products?|jobs?|제품)(name)?([\\/↓].*)?")
UNITS = re.compile(r"(units?|machines?|stages?|outof|장치)(name)?([\\/↓].*)?")


def table_from(rows: Rows, is_header: Callable[[list[Cell]], bool]) -> Table:
    """Cut out the table that starts at the first header row, leaving any title above it."""
    top = next((n for n, row in enumerate(rows) if is_header(list(row.values()))), len(rows))
    columns = sorted({c for row in rows[top:] for c in row})
    if len(columns) * (len(rows) - top) > 20 * sum(map(len, rows)) + 1000:
        where = rows[top][min(rows[top])].where
        raise PlantError(
            f"the table at {where} is mostly empty cells. Remove what lies outside it."
        )
    blanks = [next(iter(row.values()))._replace(value=None) for row in rows[top:]]
    return [
        [row.get(c) or blank._replace(column=c) for c in columns]
        for row, blank in zip(rows[top:], blanks, strict=True)
    ]


def times_table(rows: Rows) -> Table:
    """Find a table of units and products, and turn it so that the units run down."""

    def is_corner(cell: Cell) -> bool:
        return bool(PRODUCTS.fullmatch(cell.word) or UNITS.fullmatch(cell.word))

    table = table_from(rows, lambda row: len(row) > 1 and any(map(is_corner, row)))
    if table and (table[0][0].word == "policy" or _is_datum(table[-1][0])):  # names further right
        at = next(n for n, cell in enumerate(table[0]) if is_corner(cell))
        table = [[row[at], *row[:at], *row[at + 1 :]] for row in table]
    if not table:  # With no known word in the corner, the header is the first full-width row.
        full = min(statistics.multimode([max(row) for row in rows if len(row) > 1] or [0]))
        table = table_from(rows, lambda row: row[-1].column >= full)
        corner, *heads = table[0]
        if corner.value is not None and heads and all(_is_datum(cell) for cell in heads):
            raise PlantError(
                f"{corner.where} starts with times, and no header is above it. "
                "Add a row with 'unit' in its first cell and then the name of each product."
            )
    for n, cell in reversed(list(enumerate(table[0]))):  # Drop a column of remarks.
        if n and cell.word in NOTES and not any(NUMBER.fullmatch(str(r[n].value)) for r in table):
            table = [row[:n] + row[n + 1 :] for row in table]
    if len(table) < 2 or len(table[0]) < 2:
        raise PlantError(
            f"no table of times starts at {table[0][0].where}. Give a header row (unit, P1, P2) "
            "and a row for each unit, with commas, semicolons or tabs between the cells."
        )
    if PRODUCTS.fullmatch(table[0][0].word):
        return [list(column) for column in zip(*table, strict=True)]
    return table


def _is_datum(cell: Cell) -> bool:
    return cell.word in ("", *map(keyword, POLICIES)) or bool(NUMBER.fullmatch(str(cell.value)))


def name(cell: Cell, kind: str, choices: Collection[str] | None = None) -> str:
    """Read a cell as a name, which must be one of the choices if there are any."""
    value = inputs.whole(cell.value) if isinstance(cell.value, float) else cell.value
    try:
        text = inputs.name(value, kind)
    except PlantError as error:
        raise PlantError(f"{cell.where}: {error}") from None
    return text if choices is None else inputs.known(text, choices, kind, cell.where)


def names(cells: Iterable[Cell], kind: str, choices: Collection[str] | None = None) -> list[str]:
    """Read cells as names, all different."""
    found: dict[str, Cell] = {}
    for cell in cells:
        if (first := found.setdefault(name(cell, kind, choices), cell)) is not cell:
            raise PlantError(
                f"{cell.where} repeats the {kind} at {first.where}. Rename or remove one."
            )
    return list(found)


class Numbers:
    """Reads times, including those stored as text with a decimal point or a decimal comma."""

    def __init__(self, cells: Iterable[Cell], decimal: str | None, delimiter: str) -> None:
        if decimal not in (None, ".", ","):
            raise PlantError(f"decimal is {decimal!r}. Use '.' or ','.")
        self.told, self.delimiter = decimal, delimiter
        self.seen: set[str] = set()  # the decimal marks that some cell proves to be in use
        for cell in cells:
            if (text := self._text(cell)) and (marks := re.findall("[.,]", text)):
                if not self._grouped(text, marks[-1]):
                    self.seen.add(marks[-1])

    @staticmethod
    def _text(cell: Cell) -> str:
        text = unicodedata.normalize("NFKC", cell.value) if isinstance(cell.value, str) else ""
        text = text.replace("−", "-")
        return text if NUMBER.fullmatch(text) else ""

    @staticmethod
    def _grouped(text: str, mark: str) -> bool:
        """Could this mark be separating thousands?"""
        return bool(re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+", text))

    def _decimal(self, cell: Cell, text: str) -> str:
        marks = re.findall("[.,]", text)
        if self.told or not marks:
            return self.told or "."
        mark: str = marks[-1]
        if not self._grouped(text, mark):
            return mark
        if len(marks) > 1:
            return "." if mark == "," else ","
        if len(self.seen) == 1:
            return next(iter(self.seen))
        if not self.seen and (self.delimiter, mark) in ((",", "."), (";", ",")):
            return mark
        raise PlantError(
            f"{cell.where} is {text!r}, which could be {text.replace(',', '.')} or "
            f"{text.replace(mark, '')}. Name the decimal mark with decimal='.' or decimal=','."
        )

    def time(self, cell: Cell) -> float:
        value: Any = cell.value
        if text := self._text(cell):
            mark = self._decimal(cell, text)
            other = ",. '".replace(mark, "")
            if re.fullmatch(
                rf"[-+]?(\d*|[1-9]\d{{0,2}}([{other}]\d{{3}})+)([{mark}]\d*)?([eE].*)?", text
            ):
                value = float(re.sub(f"[{other}]", "", text).replace(mark, "."))
        elif isinstance(value, str) and value.startswith("=") and not self.delimiter:
            raise PlantError(
                f"{cell.where} is a formula with no saved result. "
                "Open the workbook in a spreadsheet program and save it, or type the number."
            )
        return inputs.time(value, f"the time at {cell.where}")
