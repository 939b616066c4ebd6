"""Where a table's names are: its header row, and its column of names."""

import statistics

from ..inputs.errors import PlantError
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
    top = _header_row(lines, wide, first_data)
    if top is None:
        top = first_data
        while top and _is_short_data(lines[top - 1]):
            top -= 1
        _check_lengths(lines[top:])
        table = _with_header(table_from(rows[top:], lambda _: True), lines[:top], found)
    else:
        table = _one_header_row(table_from(rows[top:], lambda _: True))
    for cell in (cell for line in lines[:top] for cell in line):
        if unit := clues.time_unit(str(cell.value)):
            found.time_units.append((unit, cell))
        if {"zw", "nis", "uis"} & set(clues.words(cell)) or clues.policy(cell):
            found.stray_policy = cell
    return table


def _header_row(lines: list[list[Cell]], wide: list[int], first_data: int) -> int | None:
    """A word such as "unit" marks the header. Failing that, so does text of the table's width."""
    for n, line in enumerate(lines[: first_data + 1]):
        has_corner = len(line) > 1 and any(map(clues.side_named, line))
        just_above = n in (first_data - 1, first_data) and not _is_data(line)
        if has_corner and (n in wide or just_above) and not (n and _heads(lines[n - 1], line)):
            return n
    above = [n for n in wide if n < first_data]
    return max(above, key=lambda n: (clues.mostly_numbered(lines[n]), len(lines[n])), default=None)


def _heads(above: list[Cell], line: list[Cell]) -> bool:
    """Say whether each time in a line, as of a unit called "Process", has a name above it."""
    names = {cell.value: cell.column for cell in above if not clues.is_time(cell)}
    times = line[1:]
    if len(times) < 2 or not all(map(clues.is_time, times)) or clues.counts(times):
        return False
    return list(names.values()) == [cell.column for cell in times]


def _check_lengths(lines: list[list[Cell]]) -> None:
    """One short line of bare numbers lacks a time. Several are more likely another layout."""
    longest = max(lines, key=len)
    short = [line for line in lines if len(line) < len(longest)]
    if len(short) > 1 and all(clues.is_time(cell) for line in lines for cell in line):
        raise PlantError(
            f"the lines differ in length, so this is not one table: {longest[0].where} starts "
            f"{len(longest)} numbers, and {short[0][0].where} starts {len(short[0])}. "
            "Keep only the processing times, with as many on every line."
        )


def _one_header_row(table: Table) -> Table:
    """Fold a second header row into the first: pandas' name for its index, or a merged cell's."""
    if len(table) < 3:
        return table
    head, second, *body = table
    if clues.side_named(second[0]) and all(cell.value is None for cell in second[1:]):
        return [[second[0], *head[1:]], *body]
    if second[0].value is None and head[-1].value is None and second[-1].value is not None:
        return [[head[0], *second[1:]], *body]
    return table


def _with_header(table: Table, above: list[list[Cell]], found: Findings) -> Table:
    """Find the header of a table that starts with numbers, or make one up."""
    corner, *rest = table[0]
    if corner.value is None:
        return table
    before = above[-1] if above else []
    if len(before) == len(rest) > 1:  # It may be a header with no corner cell.
        if not any(map(clues.is_time, before)) or clues.whole_number(before[0]) == 0:
            return [[corner._replace(value=None, row=before[0].row), *before], *table]
    if not clues.side_numbered(corner):
        numbers = table[0] if clues.is_time(corner) else rest
        if len(numbers) > 2 and clues.counts(numbers) and len(table) > 1:
            found.warnings.append(
                f"The row at {corner.where} counts up, so it was taken for the header. "
                "If it holds times, put a row of names above it."
            )
            return table
        if not clues.is_time(corner):
            found.warnings.append(
                f"The table has no header, so the row at {corner.where} was read as times. "
                "If it holds names, write 'unit' or 'product' in its first cell."
            )
    return [made_up(table[0]), *table]


def _is_data(line: list[Cell]) -> bool:
    return any(clues.is_time(cell) for cell in line[1:] or line)


def _is_short_data(line: list[Cell]) -> bool:
    """A name and too few times. It is not a title such as "Jobs: 3", nor a line of sizes."""
    name, *times = line
    is_sizes = clues.is_time(name) and len(line) <= 2
    if clues.side_named(name) or is_sizes or clues.counts(line):
        return False
    return bool(times) and all(map(clues.is_time, times))


def names_first(table: Table, choices: Choices, found: Findings) -> Table:
    """Move the column of names to the front, or make one. Drop row numbers before it."""
    columns = turned(table)
    choices = choices.spelled_as([label(cell) for cell in table[0] + columns[0]])
    leading: Table = []
    for column in columns:
        named_already = any(_is_text(one) for one in leading)
        is_index = column is columns[0] and _is_index(columns, choices)
        if _is_times(column, choices, is_index) or (named_already and _may_be_times(column)):
            break
        if _could_name(column, choices):
            leading.append(column)
    else:  # No column looks like times. Reading them will say what is wrong.
        leading = leading[:1]
    for column in columns:
        if clues.side_named(column[0]) and _is_text(column) and column not in leading:
            leading.append(column)
    if not leading:
        first = columns[0][0]
        if first.made_up and len(columns[0]) > 2 and clues.counts(columns[0][1:]):
            found.warnings.append(
                f"The column at {columns[0][1].where} counts up, and may be job numbers, but it "
                "was read as times. To say which, add a header: 'product M1 M2 ...' if they are "
                "job numbers, or 'M1 M2 M3 ...' if they are times."
            )
        elif (_stands_out(table[0]) or _counts_up(columns[0])) and not choices.keeps(label(first)):
            found.warnings.append(
                f"{label(first)!r} at {first.where} was read as times. If it holds names or row "
                f"numbers, head it 'unit' or 'product'; if not, give keep=[{label(first)!r}]."
            )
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
        if column is names or not (_is_text(column) or clues.side_named(column[0])):
            if column is not names and not _heads_names(column[0]):
                found.left_out.append(label(column[0]))  # so that it can be put back
            continue  # It is an index.
        if len({cell.value for cell in names[1:]}) < len(names) - 1:
            raise PlantError(
                f"the names at {names[0].where} repeat. If each row is one product on one unit, "
                "head the columns 'product', 'unit' and 'time'."
            )
        if not clues.counts(column[1:]):
            found.warnings.append(
                f"The column at {column[0].where} was left out, and the names were taken from "
                f"the one at {names[0].where}."
            )
    others = [column for column in columns if column not in leading]
    return turned([[corner, *names[1:]], *others])


def _could_name(column: list[Cell], choices: Choices) -> bool:
    heading, *cells = column
    if clues.heads_policies(heading) or any(map(clues.policy, cells)):
        return False
    return not clues.not_times(heading) and not choices.skips(label(heading))


def _heads_names(cell: Cell) -> bool:
    if cell.made_up:
        return False
    if not clues.words(cell):  # as pandas leaves it, or "#"
        return True
    return bool(clues.side_named(cell)) or clues.headed(cell, clues.ROW_NUMBERS + clues.NAMES)


def _is_text(column: list[Cell]) -> bool:
    filled = [cell for cell in column[1:] if cell.value is not None]
    text = [cell for cell in filled if isinstance(cell.value, str) and not clues.is_time(cell)]
    return len(text) > len(filled) / 2


def _may_be_times(column: list[Cell]) -> bool:
    """After the names, numbers are times even under a heading such as "Process"."""
    return not _is_text(column) and not clues.not_times(column[0])


def _is_times(column: list[Cell], choices: Choices, is_index: bool) -> bool:
    heading = column[0]
    if choices.keeps(label(heading)):
        return True
    return not (is_index or _is_text(column) or _heads_names(heading) or clues.not_times(heading))


def _is_plain(heading: Cell) -> bool:
    """Say whether a heading is a mere letter or number, or is numbered like "M1"."""
    return heading.made_up or clues.bare([heading]) or bool(clues.side_numbered(heading))


def _stands_out(header: list[Cell]) -> bool:
    """Say whether the first heading is a word, and all the others are plain."""
    first, *rest = header
    return bool(rest) and not _is_plain(first) and all(map(_is_plain, rest))


def _counts_up(column: list[Cell]) -> bool:
    return not _is_plain(column[0]) and len(column) > 2 and clues.counts(column[1:])


def _is_index(columns: Table, choices: Choices) -> bool:
    """A first column that counts up is row numbers, if its heading is odd or names follow it."""
    first, *rest = columns
    names_follow = len(rest) > 1 and _is_text(rest[0]) and _could_name(rest[0], choices)
    return _counts_up(first) and (names_follow or _stands_out([c[0] for c in columns]))


def _worth(column: list[Cell]) -> tuple[bool, bool, bool]:
    """Of several columns that could name the rows, the first with the greatest worth does."""
    names = [cell.value for cell in column[1:]]
    different = len(set(names)) == len(names)
    return (
        different and not clues.counts(column[1:]),
        bool(clues.side_named(column[0])),
        _is_text(column),
    )
