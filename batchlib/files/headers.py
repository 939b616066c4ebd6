"""Where a table's names are: its header row, and its column of names."""

import statistics

from . import clues
from .cells import Cell, Rows
from .findings import Choices, Findings
from .tables import Table, label, made_up, table_from, turned


def headed_table(rows: Rows, found: Findings) -> Table:
    """Cut out the table, leaving any title above it. If it has no header, give it an empty one."""
    lines = [list(row.values()) for row in rows]
    full = min(statistics.multimode([max(row) for row in rows if len(row) > 1] or [0]))
    wide = [n for n, line in enumerate(lines) if line[-1].column >= full]
    first_data = next((n for n in wide if _is_data(lines[n])), wide[-1])

    def cut(top: int) -> Table:
        return table_from(rows[top:], lambda _: True)

    for n, line in enumerate(lines[: first_data + 1]):  # A word such as "unit" marks the header,
        has_corner = len(line) > 1 and any(map(clues.side_named, line))
        if has_corner and (n in wide or (n == first_data - 1 and not _is_data(line))):
            return cut(n)
    if above := [n for n in wide if n < first_data]:  # and so does text of the table's width.
        return cut(max(above, key=lambda n: len(lines[n]) - n / first_data))

    table = cut(first_data)
    corner, *rest = table[0]
    if corner.value is None:
        return table
    before = lines[first_data - 1] if first_data else []
    if len(before) == len(rest) > 1 and not any(map(clues.is_time, before)):  # with no corner
        return [[corner._replace(value=None, row=before[0].row), *before], *table]
    if not clues.side_numbered(corner):
        numbers = table[0] if clues.is_time(corner) else rest
        if len(numbers) > 2 and clues.counts(numbers) and len(table) > 1:
            found.warnings.append(
                f"The row at {corner.where} counts up, so it was taken for the header. "
                "If it holds times, put a row of names above it."
            )
            return table
        if not all(map(clues.is_time, table[0])) or _has_labels(table):
            found.warnings.append(
                f"The table has no header, so the row at {corner.where} was read as times. "
                "If it holds names, write 'unit' or 'product' in its first cell."
            )
    return [made_up(table[0]), *table]


def _is_data(line: list[Cell]) -> bool:
    return any(clues.is_time(cell) for cell in line[1:] or line)


def _has_labels(table: Table) -> bool:
    return not any(clues.is_time(row[0]) for row in table[1:]) and len(table) > 1


def names_first(table: Table, choices: Choices, found: Findings) -> Table:
    """Move the column of names to the front, or make one. Drop row numbers before it."""
    columns = turned(table)
    leading = []
    for column in columns:
        if _is_times(column, choices):
            break
        if _could_name(column, choices):
            leading.append(column)
    else:  # No column looks like times. Reading them will say what is wrong.
        leading = leading[:1]
    for column in columns:
        if clues.side_named(column[0]) and _is_text(column) and column not in leading:
            leading.append(column)
    if not leading:
        return turned([made_up(columns[0]), *columns])

    names = max(leading, key=_worth)
    corner = next((c[0] for c in [names, *leading] if clues.side_named(c[0])), names[0])
    if clues.counts(names[1:]) and not _heads_names(names[0]):
        found.left_out.append(label(corner))
        found.warnings.append(
            f"{label(corner)!r} at {corner.where} counts up, so it was taken for row numbers. "
            f"To read it as times, give keep=[{label(corner)!r}]."
        )
    for column in leading:
        if column is not names and not clues.counts(column[1:]):
            found.warnings.append(
                f"The column at {column[0].where} was left out, and the names were taken from "
                f"the one at {names[0].where}."
            )
    others = [column for column in columns if column not in leading]
    return turned([[corner, *names[1:]], *others])


def _could_name(column: list[Cell], choices: Choices) -> bool:
    heading, *cells = column
    if clues.heads_policies(heading) or all(map(clues.policy, cells)):
        return False
    return not clues.not_times(heading) and not choices.skips(label(heading))


def _heads_names(cell: Cell) -> bool:
    if cell.made_up:
        return False
    unnamed = not clues.words(cell)  # as pandas leaves it, or "#"
    return (
        unnamed
        or bool(clues.side_named(cell))
        or clues.headed(cell, clues.ROW_NUMBERS + clues.NAMES)
    )


def _is_text(column: list[Cell]) -> bool:
    filled = [cell for cell in column[1:] if cell.value is not None]
    text = [cell for cell in filled if isinstance(cell.value, str) and not clues.is_time(cell)]
    return len(text) > len(filled) / 2


def _is_times(column: list[Cell], choices: Choices) -> bool:
    heading = column[0]
    if choices.keeps(label(heading)):
        return True
    if _is_text(column) or _heads_names(heading) or clues.not_times(heading):
        return False
    may_count = not (heading.made_up or clues.side_numbered(heading) or clues.is_time(heading))
    return not (may_count and heading.column == 1 and len(column) > 3 and clues.counts(column[1:]))


def _worth(column: list[Cell]) -> tuple[bool, bool, bool]:
    """Of several columns that could name the rows, the first with the greatest worth does."""
    names = [cell.value for cell in column[1:]]
    different = len(set(names)) == len(names)
    return (
        different and not clues.counts(column[1:]),
        bool(clues.side_named(column[0])),
        _is_text(column),
    )
