"""The rows and columns of a table that are not processing times."""

from collections.abc import Collection

from ..display.words import listed
from ..inputs.errors import PlantError
from ..numeric.tolerance import same
from . import clues
from .cells import Cell
from .findings import Choices, Findings
from .sides import rows_by_policies
from .tables import Table, label, turned


def times_only(
    table: Table, choices: Choices, found: Findings, vouched: Collection[str]
) -> tuple[Table, list[Cell]]:
    """Leave out rows, and then columns. Gives what is left, and any line of policies."""
    headings = [cell for cell in [*table[0][1:], *(row[0] for row in table[1:])] if cell.value]
    found.lines = [label(cell) for cell in headings]
    known = [*found.lines, *found.left_out]
    choices = choices.spelled_as(known)
    for name in *choices.skip, *choices.keep:
        if name not in known:
            raise PlantError(f"no row or column is headed {name!r}. There are: {listed(known)}.")
    sure = {*vouched, *filter(None, choices.keep)}  # These are times, whatever their names say.
    policies: list[Cell] = []
    known_units = len(found.time_units)
    for _ in "rows", "columns":
        kept = [table[0]]
        for line in table[1:]:
            if not policies and _holds_policies(line):
                policies = line
            elif _is_times(line, choices, found, sure):
                kept.append(line)
        table = turned(kept)
    if len(table) < 2 or len(table[0]) < 2:
        advice = "Give a header row (unit, P1, P2) and a row for each unit."
        if found.left_out:
            advice = (
                f"{listed(found.left_out)} went as not times: put back any that are with keep=."
            )
        raise PlantError(f"no table of times starts at {table[0][0].where}. {advice}")
    # A row of policies was taken before any column went.
    if policies and rows_by_policies(policies) == "products":
        columns = {cell.column for cell in table[0][1:]}
        policies = [policies[0], *(cell for cell in policies[1:] if cell.column in columns)]
    for lines in table, turned(table):
        _doubts(lines[1:], found, sure)
    rows, columns = {row[0].row for row in table[1:]}, {cell.column for cell in table[0][1:]}
    found.time_units[known_units:] = [  # A unit of time goes when its line does.
        (unit, cell)
        for unit, cell in found.time_units[known_units:]
        if cell.row in rows or cell.column in columns
    ]
    for cell in *table[0], *(row[0] for row in table[1:]):
        if label(cell) not in sure and (unit := clues.time_unit_in(cell)):
            found.time_units.append((unit, cell))
    left_out = set(found.left_out)
    found.lines = [name for name in found.lines if name not in left_out]
    return table, policies


def _holds_policies(line: list[Cell]) -> bool:
    heading, *cells = line
    if any(map(clues.is_time, cells)) or all(cell.value is None for cell in cells):
        return False
    return clues.heads_policies(heading) or any(map(clues.policy, cells))


def _is_times(line: list[Cell], choices: Choices, found: Findings, sure: set[str]) -> bool:
    heading, name = line[0], label(line[0])
    filled = [cell for cell in line[1:] if cell.value is not None]
    if choices.skips(name):
        found.left_out.append(name)
        return False
    if name in sure:
        return True
    if filled and all(clues.time_unit(str(cell.value)) for cell in filled):
        found.time_units += [(clues.time_unit(cell.value), cell) for cell in filled]
        return False
    if clues.headed(heading, clues.NOTES) and not any(map(clues.is_time, filled)):
        return False
    kind = clues.not_times(heading)
    if clues.headed(heading, clues.ROW_NUMBERS) and len(filled) > 1 and clues.counts(filled):
        kind = "row numbers"
    if kind:
        leave_out(heading, kind, found)
    return not kind


def leave_out(heading: Cell, kind: str, found: Findings) -> None:
    """Say that a line seems to hold something else than times, and how to put it back."""
    name = label(heading)
    found.left_out.append(name)
    found.warnings.append(
        f"{name!r} at {heading.where} was left out, since it seems to hold {kind}."
        f"{clues.ADVICE.get(kind, '')} To read it as times, give keep=[{name!r}]."
    )


def _doubts(lines: Table, found: Findings, sure: set[str]) -> None:
    """Point out a line that was read as times, but is unlike the others."""
    numbered = [bool(clues.side_numbered(line[0])) for line in lines]
    mostly_numbered = sum(numbered) >= max(2, len(lines) / 2)
    for line, is_numbered in zip(lines, numbered, strict=True):
        name = label(line[0])
        if not name or name in sure:
            continue
        if kind := clues.not_times(line[0], surely=False):
            why = f"its name hints at {kind}"
        elif clues.side_named(line[0]) == "products" or clues.headed(line[0], clues.ROW_NUMBERS):
            why = "its name hints at labels"
        elif mostly_numbered and not is_numbered:
            why = "it is not numbered like the others"
        elif line is lines[-1] and _sums_up(lines):
            why = "it is the sum of the others"
        else:
            continue
        found.warnings.append(
            f"{name!r} at {line[0].where} was read as times, though {why}. "
            f"Say skip=[{name!r}] or keep=[{name!r}]."
        )


def _sums_up(lines: Table) -> bool:
    *others, last = [[clues.rough_number(cell) for cell in line[1:]] for line in lines]
    sums = [sum(column) for column in zip(*others, strict=True)]
    return len(others) > 1 and len(last) > 1 and all(last) and all(map(same, last, sums))
