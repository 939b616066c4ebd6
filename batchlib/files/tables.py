"""Rectangular tables of cells, and the names in them."""

import datetime
from collections.abc import Callable, Collection, Iterable

from ..inputs import values
from ..inputs.errors import PlantError
from ..numeric.rounding import whole
from .cells import Cell, Rows

Table = list[list[Cell]]  # rectangular, with the header first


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


def turned(table: Table) -> Table:
    return [list(column) for column in zip(*table, strict=True)]


def made_up(cells: list[Cell]) -> list[Cell]:
    """A line of names for a table that has none. They are numbered once the sides are known."""
    return [cell._replace(value=None, made_up=True) for cell in cells]


def label(cell: Cell) -> str:
    """A heading as text."""
    value = cell.value
    if isinstance(value, float):
        value = whole(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return "" if value is None else str(value)


def name(cell: Cell, kind: str, choices: Collection[str] | None = None) -> str:
    """Read a cell as a name. If there are choices it must be one, in any case that is unique."""
    text = values.name(label(cell), kind, cell.where)
    return text if choices is None else values.typed(text, choices, kind, cell.where)


def names(cells: Iterable[Cell], kind: str, choices: Collection[str] | None = None) -> list[str]:
    """Read cells as names, all different."""
    found: dict[str, Cell] = {}
    for cell in cells:
        if (first := found.setdefault(name(cell, kind, choices), cell)) is not cell:
            raise PlantError(
                f"{cell.where} repeats the {kind} at {first.where}. Rename or remove one."
            )
    return list(found)
