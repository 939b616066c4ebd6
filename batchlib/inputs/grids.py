"""Checks on a table of times, whose sides are matched by name."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from ..display.words import count, listed
from .errors import PlantError
from .values import is_list, known, names, time

Grid = tuple[tuple[float, ...], ...]


class Checked(NamedTuple):
    """A table of times that has passed `grid`. A slider remakes its plant, and need not wait."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    times: Grid


def is_labelled(axis: "pd.Index[Any]") -> bool:
    """Say whether a DataFrame's axis has labels, and not just pandas' own 0, 1, 2..."""
    return not (isinstance(axis, pd.RangeIndex) and axis.start == 0 and axis.step == 1)


def as_frame(data: Any, what: str) -> pd.DataFrame:
    """Return a DataFrame, an array or nested lists as a DataFrame."""
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, Checked):
        return pd.DataFrame(data.times, list(data.rows), list(data.columns))
    rows = list(data) if is_list(data) else None
    if rows is None or not all(is_list(row) for row in rows):
        raise PlantError(
            f"{what} must be a table: a DataFrame, or a list of rows such as [[1, 2], [3, 4]]."
        )
    rows = [list(row) for row in rows]
    for n, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise PlantError(
                f"{what}: row {n} has {count(len(row), 'time')} but row 1 has {len(rows[0])}. "
                "Give every row one time for each product."
            )
    return pd.DataFrame(rows, dtype=object)


def by_product(data: Any, what: str) -> pd.DataFrame:
    """Like `as_frame`, but also take a dict from product to times, as pandas does."""
    if not isinstance(data, Mapping):
        return as_frame(data, what)
    try:
        return pd.DataFrame(dict(data), dtype=object)
    except (TypeError, ValueError):
        raise PlantError(
            f"{what} is a dict, so each product needs a list of times, all of one length, "
            'as in {"A": [5, 2], "B": [2, 4]}.'
        ) from None


def positions(axis: "pd.Index[Any]", wanted: Sequence[str], side: str, what: str) -> list[int]:
    """Find each wanted name along a table's side: by label if it has labels, else in order."""
    if not is_labelled(axis):
        if len(axis) != len(wanted):
            raise PlantError(
                f"{what} has {count(len(axis), side)} but needs {len(wanted)}: {listed(wanted)}."
            )
        return list(range(len(wanted)))
    place = {text: n for n, text in enumerate(names(axis, side, what))}
    choices = dict.fromkeys(wanted)
    for text in place:
        known(text, choices, side, what)
    if missing := [text for text in wanted if text not in place]:
        raise PlantError(f"{what} has no {side} for {listed(missing)}. Add it.")
    return [place[text] for text in wanted]


def grid(data: Any, rows: Sequence[str], columns: Sequence[str], what: str) -> Grid:
    """Return a table of times with the given rows and columns, matched by name."""
    if isinstance(data, Checked) and (data.rows, data.columns) == (rows, columns):
        return data.times
    table = as_frame(data, what)
    down = positions(table.index, rows, "row", what)
    across = positions(table.columns, columns, "column", what)
    cells = table.to_numpy(dtype=object)
    times = []
    for r, row in zip(down, rows, strict=True):
        where = f"{what}: the time in row {row}, column"
        given = zip(cells[r, across], columns, strict=True)
        times.append(tuple(time(cell, f"{where} {column}") for cell, column in given))
    return tuple(times)
