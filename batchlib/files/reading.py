"""Read a plant from a workbook or a text file. The format is in `docs/files.md`."""

import math
import os
import warnings
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..plant import Plant, Tank
from ..support.arguments import feed, policy_name
from ..support.inputs import PlantError, same
from ..support.text import listed
from .cells import MOST_BYTES, Cell, Rows, keyword, open_book
from .tables import Numbers, Table, name, names, table_from, times_table

FORMAT = 1
MOST_PAIRS = 1_000_000  # product pairs in all the set-up tables together
SHEETS = ("about", "processing", "transfer", "setup", "tank")
NO_LIMIT = ("nolimit", "unlimited", "inf", "infinity", "∞")
NOT_ALLOWED = ("notallowed", "no", "", "–", "—")  # "" is what `keyword` makes of a hyphen

Policy = str | Iterable[str] | None


def read_plant(
    path: str | os.PathLike[str],
    policy: Policy = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Plant:
    """Read a whole plant from .xlsx, or a processing table from a CSV or tab-separated file.

    `policy` overrides the file's. `encoding` and `decimal` settle what a file leaves unclear.
    """
    data = file_bytes(path, MOST_BYTES + 1)
    return plant_from_bytes(data, Path(path).name, policy, encoding, decimal)


def file_bytes(path: str | os.PathLike[str], most: int) -> bytes:
    """Read at most so many bytes of a file."""
    try:
        with open(path, "rb") as file:
            return file.read(most)
    except OSError as error:
        raise PlantError(
            f"Cannot open {path}: {error.strerror}. Check the name and folder."
        ) from error


def plant_from_bytes(
    data: bytes, file: str, policy: Policy, encoding: str | None, decimal: str | None
) -> Plant:
    try:
        book = open_book(data, encoding)
        return _Reader(_sort(book.sheets), book.delimiter, decimal).plant(policy)
    except PlantError as error:
        raise PlantError(f"{file}: {error}") from error.__cause__


def _sort(sheets: dict[str, Rows]) -> dict[str, Rows]:
    """Match the sheets that hold something to the format's names, and check the version."""
    found, titles, others = {}, dict[str, str](), []
    for title, rows in sheets.items():
        kind = keyword(title).removesuffix("s").removesuffix("time")
        if rows and kind not in SHEETS:
            others.append(title)
        elif rows:
            if titles.setdefault(kind, title) != title:
                raise PlantError(
                    f"sheets {titles[kind]!r} and {title!r} mean the same. Remove one."
                )
            found[kind] = rows
    for row in found.get("about", []):
        label, *rest = row.values()
        if label.word == "formatversion" and rest and rest[0].word not in ("1", "1.0", "1,0"):
            raise PlantError(
                f"{rest[0].where} gives format version {rest[0].value}, and this batchlib reads "
                f"version {FORMAT}. Update batchlib."
            )
    if "processing" not in found:
        if len(others) != 1:
            has = f"Its other sheets are: {listed(others)}." if others else "It holds no table."
            raise PlantError(f"the file needs a sheet of times named 'processing'. {has}")
        found["processing"] = sheets[others.pop()]
    if others:
        warnings.warn(
            f"These sheets were not read: {listed(others)}. "
            "A plant's sheets are processing, transfer, set-up and tanks.",
            stacklevel=4,
        )
    return found


class _Reader:
    def __init__(self, sheets: dict[str, Rows], delimiter: str, decimal: str | None) -> None:
        self.processing = times_table(sheets["processing"])
        self.transfer = times_table(sheets["transfer"]) if "transfer" in sheets else []
        self.tanks = _listing(sheets.get("tank", []), ["tank", "after"])
        self.setup = _listing(sheets.get("setup", []), ["equipment", "from", "to", "time"])
        times = [row[1:] for row in self.processing[1:] + self.transfer[1:]]
        times += [row[2:] for row in self.tanks[1:]] + [row[3:4] for row in self.setup[1:]]
        self.time = Numbers((cell for row in times for cell in row), decimal, delimiter).time
        self.places: dict[tuple[str, ...], str] = {}  # what a PlantError is about -> its cell

    def plant(self, policy: Policy) -> Plant:
        table = self.processing
        at = next(
            (n for n, cell in enumerate(table[0]) if n and cell.word in ("policy", "policies")), 0
        )
        times = [row[:at] + row[at + 1 :] for row in table] if at else table
        processing = self._times(times, None, None)
        if at and policy is None:
            cells = [row[at] for row in table[1:]]
            policy = [policy_name(c.value or "", f"the policy at {c.where}") for c in cells]
        units, products = dict.fromkeys(processing.index), dict.fromkeys(processing.columns)
        first = feed(units)
        for row in self.transfer[1:]:
            if row[0].word == first and row[0].value not in units:
                row[0] = row[0]._replace(value=first)
        transfer = self._times(self.transfer, [first, *units], products) if self.transfer else 0
        tanks = self._tanks(units, products)
        setup = self._setups([*units, *(tank.name for tank in tanks)], list(products))
        try:
            return Plant(processing, "NIS" if policy is None else policy, transfer, setup, tanks)
        except PlantError as error:
            if error.about in self.places:
                raise PlantError(f"{self.places[error.about]}: {error}") from None
            raise

    def _times(
        self, table: Table, units: Collection[str] | None, products: Collection[str] | None
    ) -> pd.DataFrame:
        head, *body = table
        across = _all(head[1:], "product", products)
        down = _all([row[0] for row in body], "unit", units)
        times = np.array([[self.time(cell) for cell in row[1:]] for row in body], dtype=float)
        for cell, lines in (body[-1][0], times), (head[-1], times.T):
            if cell.word in ("total", "sum", "합계") and all(
                map(same, lines[-1], lines[:-1].sum(0))
            ):
                raise PlantError(f"{cell.where} heads a line of totals. Delete that line.")
        return pd.DataFrame(times, down, across)

    def _tanks(self, units: Collection[str], products: Collection[str]) -> list[Tank]:
        if len(self.tanks) < 2:
            return []
        head, *body = self.tanks
        across, tanks = _all(head[2:], "product", products, head[0]), []
        self.places |= {
            ("product", p): cell.where for p, cell in zip(across, head[2:], strict=True)
        }
        for tank, (label, after, *cells) in zip(
            names([r[0] for r in body], "tank"), body, strict=True
        ):
            if tank in units:
                raise PlantError(f"{label.where}: {tank} is the name of a unit. Rename the tank.")
            limits, self.places["tank", tank] = {}, after.where
            for product, cell in zip(across, cells, strict=True):
                self.places["limit", tank, product] = cell.where
                if cell.value is None:
                    raise PlantError(
                        f"{cell.where} is empty. Give a limit, 'no limit' or 'not allowed'."
                    )
                if cell.word not in NOT_ALLOWED:
                    limits[product] = math.inf if cell.word in NO_LIMIT else self.time(cell)
            tanks.append(Tank(tank, name(after, "unit", units), limits))
        return tanks

    def _setups(self, equipment: list[str], products: list[str]) -> dict[str, Any]:
        position, choices = {p: n for n, p in enumerate(products)}, dict.fromkeys(equipment)
        given: dict[str, dict[tuple[int, ...], float]] = {}
        for label, before, after, cell, *_ in self.setup[1:]:
            times = given.setdefault(name(label, "unit or tank", choices), {})
            blank = before.value is None
            if blank != (after.value is None):
                raise PlantError(
                    f"{(before if blank else after).where} is empty. Name both products, "
                    "or leave both empty to mean every change of product."
                )
            pair = (
                ()
                if blank
                else tuple(position[name(c, "product", position)] for c in (before, after))
            )
            if pair in times:
                raise PlantError(
                    f"{label.where} gives a set-up that an earlier row gave. Remove one."
                )
            times[pair] = self.time(cell)
        result: dict[str, Any] = {place: times.pop((), 0) for place, times in given.items()}
        if sum(map(bool, given.values())) * len(products) ** 2 > MOST_PAIRS:
            raise PlantError(
                f"the set-up tables would hold over {MOST_PAIRS:,} pairs. Use fewer products."
            )
        for place, times in given.items():
            if times:
                result[place] = result[place] * (1 - np.eye(len(products)))
                for pair, time in times.items():
                    result[place][pair] = time
        return result


def _all(
    cells: list[Cell], kind: str, wanted: Collection[str] | None, header: Cell | None = None
) -> list[str]:
    """Read a line of names. If some are wanted, it must have exactly those."""
    if not cells and not wanted:
        raise PlantError(f"the table has no {kind}. Add at least one.")
    found = names(cells, kind, wanted)
    if missing := sorted(set(wanted or ()) - set(found)):
        where = (header or cells[0]).where
        raise PlantError(f"the names from {where} lack {listed(missing)}. Add what is missing.")
    return found


def _listing(rows: Rows, headings: list[str]) -> Table:
    """Find a table by its headings, and move those columns to the front in that order."""
    if not rows:
        return []
    table = table_from(rows, lambda row: set(headings) <= {cell.word for cell in row})
    if not table:
        sheet = next(iter(rows[0].values())).sheet
        raise PlantError(f"sheet {sheet!r} needs a header row with: {listed(headings)}.")
    first = [[cell.word for cell in table[0]].index(heading) for heading in headings]
    order = first + [n for n in range(len(table[0])) if n not in first]
    return [[row[n] for n in order] for row in table]
