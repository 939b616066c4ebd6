"""Read a plant from a workbook or a text file. The formats are in `docs/files.md`."""

import datetime
import os
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from ..display.words import count, listed
from ..inputs.arguments import policy_name
from ..inputs.errors import PlantError
from ..plant import Plant
from . import clues, other_sheets
from .cells import MOST_BYTES, Book, Cell, Rows, open_book
from .findings import Choices, Findings
from .layout import Layout, find_layout
from .tables import Table, label, names, turned
from .times import Numbers, check_time_units

FORMAT = 1
SHEETS = ("about", "processing", "transfer", "setup", "tank")

Policy = str | Iterable[str] | None


def read_plant(
    path: str | os.PathLike[str],
    policy: Policy = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    rows: str | None = None,
    skip: str | Iterable[str] = (),
    keep: str | Iterable[str] = (),
    instance: int | str | None = None,
    quiet: bool = False,
) -> Plant:
    """Read a plant from a workbook (.xlsx, .ods or .xls), or its processing times from text.

    It prints what it took for the units and the products: check that, since any line of numbers
    can pass for times. A doubt is a warning, which names the argument that settles it.

    Args:
        path: The file.
        policy: Overrides the file's.
        encoding: A text file's code page, such as "cp949".
        decimal: The decimal mark, "." or ",".
        rows: "products" or "units", whichever each row holds.
        skip: Headings of rows and columns to leave out.
        keep: Headings of those to read as times after all.
        instance: One of several in the file, by its number from 1 or by its name.
        quiet: Print nothing. Warnings are still given.

    Returns:
        The `Plant`.

    Example:
        >>> bl.write_plant(bl.examples.paper(), "plant.xlsx")
        >>> bl.read_plant("plant.xlsx", quiet=True) == bl.examples.paper()
        True
    """
    choices = Choices(rows, _headings(skip), _headings(keep), instance)
    data, file, found = file_bytes(path, MOST_BYTES + 1), Path(path).name, Findings()
    plant = plant_from_bytes(data, file, policy, encoding, decimal, choices, found)
    if not quiet:  # A notebook would show stderr in red, and a script's stdout may be its data.
        in_notebook = type(sys.stdout).__module__.startswith("ipykernel")
        print(*found.report(file), sep="\n", file=sys.stdout if in_notebook else sys.stderr)
    _warn(file, found)
    return plant


def _warn(file: str, found: Findings) -> None:
    for warning in found.warnings:
        warnings.warn(f"{file}: {warning}", stacklevel=3)


def _headings(given: object) -> tuple[str, ...]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return tuple(map(str, given))
    return () if given is None else (str(given),)


def file_bytes(path: str | os.PathLike[str], most: int) -> bytes:
    """Read at most so many bytes of a file."""
    try:
        with open(path, "rb") as file:
            return file.read(most)
    except OSError as error:
        advice = "Check the name and folder."
        if any(character < " " for character in str(path)):  # as in "C:\new\table.xlsx"
            advice = "Python took a \\ in the path for an escape. Write / for each \\."
        elif isinstance(error, PermissionError) and os.path.isfile(path):
            advice = "If it is open in another program, such as Excel, close it there."
        raise PlantError(f"Cannot open {path}: {error.strerror}. {advice}") from error


def plant_from_bytes(
    data: bytes,
    file: str,
    policy: Policy,
    encoding: str | None,
    decimal: str | None,
    choices: Choices | None = None,
    found: Findings | None = None,
) -> Plant:
    """Read a file's content. Warnings go into `found` if it is given, and to the user if not."""
    findings = found or Findings()
    try:
        plant = _plant(open_book(data, encoding), policy, decimal, choices or Choices(), findings)
    except PlantError as error:
        raise PlantError(f"{file}: {error}") from error.__cause__
    if found is None:
        _warn(file, findings)
    return plant


def _plant(
    book: Book, policy: Policy, decimal: str | None, choices: Choices, found: Findings
) -> Plant:
    if book.warning:
        found.warnings.append(book.warning)
    sheets = _sorted_sheets(book.sheets, choices, found)
    for kind in "transfer", "setup", "tank":
        sheets[kind] = other_sheets.unless_emptied(sheets.get(kind, []), found)
    transfer = other_sheets.times_table(sheets["transfer"]) if sheets["transfer"] else []
    tanks = other_sheets.tanks_table(sheets["tank"])
    setup = other_sheets.setups_table(sheets["setup"])
    vouched = {label(cell) for row in transfer[:1] + tanks[:1] for cell in row[1:]}
    vouched |= {label(row[0]) for row in transfer[1:]}
    layout = find_layout(sheets["processing"], choices, found, vouched, _is_ours(sheets))

    cells = [cell for row in layout.table[1:] + transfer[1:] for cell in row[1:]]
    cells += [cell for row in tanks[1:] for cell in row[2:]] + [row[3] for row in setup[1:]]
    headings = [table[0][0] for table in (transfer, tanks) if table]
    for cell in headings + (setup[0][3:4] if setup else []):
        if unit := clues.time_unit_in(cell):
            found.time_units.append((unit, cell))
    check_time_units(cells, found)
    time = Numbers(cells, decimal, book.delimiter).time

    processing = _processing(layout.table, time, found)
    units, products = dict.fromkeys(processing.index), dict.fromkeys(processing.columns)
    places: other_sheets.Places = {}
    moves = other_sheets.transfers(transfer, units, products, time) if transfer else 0
    vessels = other_sheets.tanks(tanks, units, products, time, places)
    equipment = [*units, *(tank.name for tank in vessels)]
    setups = other_sheets.setups(setup, equipment, list(products), time)
    policy, because = _policy(policy, layout, found)
    try:
        plant = Plant(processing, policy, moves, setups, vessels)
    except PlantError as error:
        if error.about in places:
            raise PlantError(f"{places[error.about]}: {error}") from None
        raise
    found.summary = (
        f"{count(len(products), 'product')} {layout.products_were}, {count(len(units), 'unit')}, "
        f"{' and '.join(dict.fromkeys(plant.policy))} {because}"
    )
    found.units, found.products = plant.units, plant.products
    return plant


def _sorted_sheets(sheets: dict[str, Rows], choices: Choices, found: Findings) -> dict[str, Rows]:
    """Match the sheets that hold something to the format's names."""
    titles: dict[str, str] = {}
    others = []
    for title, rows in sheets.items():
        kind = "".join(clues.words(Cell(title, title, 1, 1))).removesuffix("s").removesuffix("time")
        if rows and kind not in SHEETS:
            others.append(title)
        elif rows and titles.setdefault(kind, title) != title:
            raise PlantError(f"sheets {titles[kind]!r} and {title!r} mean the same. Remove one.")
    _version(sheets[titles["about"]] if "about" in titles else [])
    if "processing" not in titles:
        if not others:
            raise PlantError("the file holds no table of processing times. Add one.")
        if len(others) > 1 and choices.instance is None:
            found.instances = others
            raise PlantError(
                f"the file needs a sheet of times named 'processing', and has {listed(others)}. "
                f"Rename one, or pick it with instance=, from 1 to {len(others)}."
            )
        titles["processing"] = others.pop(choices.pick(others[:], found) if len(others) > 1 else 0)
    if others and not found.instances:
        found.warnings.append(
            f"These sheets were not read: {listed(others)}. "
            "A plant's sheets are processing, transfer, set-up and tanks."
        )
    return {kind: sheets[title] for kind, title in titles.items()}


def _version(about: Rows) -> int | None:
    """The format version that a workbook states, which must be one that can be read."""
    for row in about:
        heading, *rest = row.values()
        if heading.word == "formatversion" and rest:
            if rest[0].word not in ("1", "1.0", "1,0"):
                raise PlantError(
                    f"{rest[0].where} gives format version {rest[0].value}, and this batchlib "
                    f"reads version {FORMAT}. Update batchlib."
                )
            return FORMAT
    return None


def _is_ours(sheets: dict[str, Rows]) -> bool:
    """Say whether the workbook states its version, and has the header that `write_plant` gives."""
    starts = [[cell.value for cell in row.values()][:2] for row in sheets["processing"]]
    return bool(_version(sheets.get("about", []))) and ["unit", "policy"] in starts


def _processing(table: Table, time: other_sheets.Time, found: Findings) -> pd.DataFrame:
    head, *body = table
    for heading, *cells in body + turned(table)[1:]:
        named = heading.value and not heading.made_up
        if named and len(cells) > 1 and all(map(_is_text_or_empty, cells)):
            raise PlantError(
                f"{label(heading)!r} at {heading.where} has no times. Fill them in, or leave it "
                f"out with skip=[{label(heading)!r}]."
            )
        if isinstance(heading.value, datetime.date | datetime.time):
            found.warnings.append(
                f"The name at {heading.where} is the date or time {label(heading)}. A spreadsheet "
                "program makes one of a name such as 1-2. Format the cell as text, and retype it."
            )
    times = [[time(cell) for cell in row[1:]] for row in body]
    return pd.DataFrame(times, names([row[0] for row in body], "unit"), names(head[1:], "product"))


def _is_text_or_empty(cell: Cell) -> bool:
    return cell.value is None or (isinstance(cell.value, str) and cell.value[0].isalpha())


def _policy(told: Policy, layout: Layout, found: Findings) -> tuple[str | Iterable[str], str]:
    """The policy, and where it comes from."""
    if told is not None:
        return told, "as asked"
    if layout.policies:
        said = [policy_name(c.value or "", f"the policy at {c.where}") for c in layout.policies]
        return said, "as the file says"
    if layout.benchmark:
        return "UIS", f"because the file is in {layout.benchmark}"
    if found.stray_policy:
        found.warnings.append(
            f"{found.stray_policy.where} seems to name a policy, but it is outside the table, so "
            "NIS was used. Give policy=."
        )
    return "NIS", "because the file gives no policy"
