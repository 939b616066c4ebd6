"""From a cell to a time: decimal marks, clock times, and units of time."""

import datetime
import re
from collections.abc import Iterable
from typing import Any

from ..inputs import values
from ..inputs.errors import PlantError
from ..inputs.typed_numbers import TypedNumber, typed_number
from . import clues
from .cells import Cell
from .findings import Findings


class Numbers:
    """Reads times, including those stored as text with a decimal point or a decimal comma."""

    def __init__(self, cells: Iterable[Cell], decimal: str | None, delimiter: str) -> None:
        if decimal not in (None, ".", ","):
            raise PlantError(f"decimal is {decimal!r}. Use '.' or ','.")
        self.told, self.delimiter = decimal, delimiter
        typed = [number.readings for cell in cells if (number := _typed(cell))]
        # A cell that fits only one decimal mark proves that this mark is in use.
        self.seen = {mark for readings in typed if len(readings) == 1 for mark in readings}

    def _decimal(self, cell: Cell, readings: dict[str, float]) -> str:
        if self.told or len(set(readings.values())) == 1:
            return self.told or min(readings)
        if len(self.seen) == 1:
            return min(self.seen)
        mark = min(readings, key=lambda mark: abs(readings[mark]))  # the one that it has
        if not self.seen and (self.delimiter, mark) in ((",", "."), (" ", "."), (";", ",")):
            return mark
        small, large = sorted(readings.values(), key=abs)
        raise PlantError(
            f"{cell.where} is {cell.value!r}, which could be {small:.3f} or {large:.0f}. "
            "Name the decimal mark with decimal='.' or decimal=','."
        )

    def time(self, cell: Cell) -> float:
        value: Any = cell.value
        if (hours := _hours(value)) is not None:
            value = hours
        elif isinstance(value, datetime.date):
            raise PlantError(
                f"{cell.where} is a date. A spreadsheet program makes one of 1.5 or 1/2 in some "
                "languages. Format the cell as a number, and type the time again."
            )
        elif number := _typed(cell):
            value = number.readings.get(self._decimal(cell, number.readings), value)
        elif isinstance(value, str) and value.startswith("=") and not self.delimiter:
            raise PlantError(
                f"{cell.where} is a formula with no saved result. "
                "Open the workbook in a spreadsheet program and save it, or type the number."
            )
        return values.time(value, f"the time at {cell.where}")


def _typed(cell: Cell) -> TypedNumber | None:
    """A time that is stored as text. In a plant's file 1/2 may be a date, and x = 5 a note."""
    if not isinstance(cell.value, str) or re.search("[/=]", cell.value):
        return None
    number = typed_number(cell.value)
    return number if number and (not number.unit or clues.time_unit(number.unit)) else None


def _hours(value: Any) -> float | None:
    """A clock time as hours: 1:30 is 1.5."""
    if isinstance(value, datetime.datetime) and value.year <= 1900:  # 24:00 and more
        value -= datetime.datetime(1899, 12, 31)
    if isinstance(value, datetime.timedelta):
        return value.total_seconds() / 3600
    if isinstance(value, datetime.time | str) and (clock := clues.CLOCK.fullmatch(str(value))):
        hours, minutes, seconds = (float(part or 0) for part in clock.groups())
        return (3600 * hours + 60 * minutes + seconds) / 3600
    return None


def _unit_of(cell: Cell) -> str:
    if _hours(cell.value) is not None:
        return "h"
    return clues.time_unit(number.unit) if (number := _typed(cell)) else ""


def check_time_units(cells: list[Cell], found: Findings) -> None:
    """Refuse two units of time, whether headings or cells give them."""
    marked = [(unit, cell) for cell in cells if (unit := _unit_of(cell))]
    first: dict[str, Cell] = {}
    for unit, cell in *found.time_units, *marked:
        first.setdefault(unit, cell)
    if len(first) > 1:
        (unit, cell), (other, other_cell), *_ = first.items()
        raise PlantError(
            f"{cell.where} is in {unit} and {other_cell.where} is in {other}. "
            "Convert every time to one unit, and say the same one everywhere."
        )
    plain = [cell for cell in cells if clues.is_time(cell) and not _unit_of(cell)]
    plain = [cell for cell in plain if clues.whole_number(cell) != 0]  # 0 is 0 in any unit.
    if marked and plain and not found.time_units:
        unit, cell = marked[0]
        found.warnings.append(
            f"{cell.where} is in {unit}, and {plain[0].where} names no unit of time. "
            f"It was taken to be in {unit} too."
        )
