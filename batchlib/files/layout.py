"""The one step that guesses: from rows of cells to units, products and times.

In order, it finds the header, finds the column of names, leaves out the lines that are not times,
and decides which side holds the products. The words that it goes by are in `clues`.
"""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from ..support.inputs import PlantError
from ..support.text import listed
from . import clues
from .cells import Cell, Rows, keyword
from .findings import Choices, Findings
from .headers import headed_table, names_first
from .instances import instances_in
from .long_tables import widened
from .tables import Table, label, turned

OTHER_SIDE = {"products": "units", "units": "products"}


class Layout(NamedTuple):
    table: Table  # names along the top and the left, with the units down
    policies: list[Cell]  # one for each unit, if the file gives them
    products_were: str  # where the file has them, in words
    benchmark: str = ""  # the format's name, if it is one of those that mean UIS


def find_layout(
    rows: Rows, choices: Choices, found: Findings, vouched: Collection[str] = (), ours: bool = False
) -> Layout:
    """Lay out a sheet of processing times.

    vouched: names that another sheet uses too, and that are therefore units or products.
    ours: `write_plant` made the workbook, so its header and its sides are known.
    """
    if not ours and (instances := instances_in(rows, found)):
        chosen = instances[choices.pick([one.name for one in instances], found)]
        table, _ = _times_only(chosen.table, choices, found, vouched)
        if chosen.benchmark and choices.rows not in (None, chosen.rows):
            raise PlantError(f"{chosen.benchmark} has the {chosen.rows} down. Leave out rows=.")
        down = choices.rows or chosen.rows or _no_clue(found)
        return _units_down(table, [], down, chosen.benchmark)

    if not found.instances:
        choices.pick([""], found)
    table = headed_table(rows, found)
    if not ours and (long := widened(table, choices, found)):
        wide, policies = long
        return Layout(_times_only(wide, choices, found, vouched)[0], policies, "in a long table")
    if not ours:
        table = names_first(table, choices, found)
    table, policies = _times_only(table, choices, found, vouched)
    down = choices.rows or ("units" if ours else _rows_hold(table, policies, found))
    if policies and _side_of(policies) != down:
        raise PlantError(
            f"rows is {down!r}, but the policies at {policies[0].where} go with the "
            f"{OTHER_SIDE[down]} then. Leave out rows=."
        )
    return _units_down(table, policies[1:], down)


def _side_of(policies: list[Cell]) -> str:
    """What the rows hold, given that a line of policies runs along the units."""
    return "units" if policies[0].column == policies[-1].column else "products"


def _units_down(table: Table, policies: list[Cell], down: str, benchmark: str = "") -> Layout:
    """Turn the table if need be, and number a side that has no names."""
    head, *body = table if down == "units" else turned(table)
    if all(cell.made_up for cell in head[1:]):
        head[1:] = [cell._replace(value=f"P{p}") for p, cell in enumerate(head[1:], 1)]
    for i, row in enumerate(body, 1):
        if row[0].made_up:
            row[0] = row[0]._replace(value=f"U{i}")
    where = "across the top" if down == "units" else "down the side"
    return Layout([head, *body], policies, where, benchmark)


def _times_only(
    table: Table, choices: Choices, found: Findings, vouched: Collection[str]
) -> tuple[Table, list[Cell]]:
    """Leave out rows, and then columns. Gives what is left, and any line of policies."""
    headings = [cell for cell in [*table[0][1:], *(row[0] for row in table[1:])] if cell.value]
    found.lines = [label(cell) for cell in headings]
    known = [*found.lines, *found.left_out]
    for name in *choices.skip, *choices.keep:
        if keyword(name) not in map(keyword, known):
            raise PlantError(f"no row or column is headed {name!r}. There are: {listed(known)}.")
    policies: list[Cell] = []
    known_units = len(found.time_units)
    for _ in "rows", "columns":
        kept = [table[0]]
        for line in table[1:]:
            if not policies and _holds_policies(line):
                policies = line
            elif _is_times(line, choices, found, vouched):
                kept.append(line)
        table = turned(kept)
    if len(table) < 2 or len(table[0]) < 2:
        without = f" once {listed(found.left_out)} is left out" if found.left_out else ""
        raise PlantError(
            f"no table of times starts at {table[0][0].where}{without}. Give a header row "
            "(unit, P1, P2) and a row for each unit."
        )
    if policies and _side_of(policies) == "products":  # They were taken before any column went.
        columns = {cell.column for cell in table[0][1:]}
        policies = [policies[0], *(cell for cell in policies[1:] if cell.column in columns)]
    for lines in table, turned(table):
        _doubts(lines[1:], choices, found, vouched)
    rows, columns = {row[0].row for row in table[1:]}, {cell.column for cell in table[0][1:]}
    found.time_units[known_units:] = [  # A unit of time goes when its line does.
        (unit, cell)
        for unit, cell in found.time_units[known_units:]
        if cell.row in rows or cell.column in columns
    ]
    for cell in *table[0], *(row[0] for row in table[1:]):
        if label(cell) not in vouched and (unit := clues.time_unit_in(cell)):
            found.time_units.append((unit, cell))
    found.lines = [name for name in found.lines if name not in found.left_out]
    return table, policies


def _holds_policies(line: list[Cell]) -> bool:
    heading, *cells = line
    if any(clues.is_time(cell) for cell in cells):
        return False
    return clues.heads_policies(heading) or all(clues.policy(cell) for cell in cells)


def _is_times(
    line: list[Cell], choices: Choices, found: Findings, vouched: Collection[str]
) -> bool:
    heading, name = line[0], label(line[0])
    filled = [cell for cell in line[1:] if cell.value is not None]
    if choices.skips(name):
        found.left_out.append(name)
        return False
    if name in vouched or choices.keeps(name):
        return True
    if filled and all(clues.time_unit(str(cell.value)) for cell in filled):
        found.time_units += [(clues.time_unit(cell.value), cell) for cell in filled]
        return False
    if clues.headed(heading, clues.NOTES) and not any(map(clues.is_time, filled)):
        return False
    if clues.headed(heading, clues.ROW_NUMBERS) and len(filled) > 1 and clues.counts(filled):
        return False
    if kind := clues.not_times(heading):
        found.left_out.append(name)
        found.warnings.append(
            f"{name!r} at {heading.where} was left out, since it seems to hold {kind}."
            f"{clues.ADVICE.get(kind, '')} To read it as times, give keep=[{name!r}]."
        )
        return False
    return True


def _doubts(lines: Table, choices: Choices, found: Findings, vouched: Collection[str]) -> None:
    """Point out a line that was read as times, but is unlike the others."""
    numbered = [bool(clues.side_numbered(line[0])) for line in lines]
    for line, is_numbered in zip(lines, numbered, strict=True):
        name = label(line[0])
        if not name or name in vouched or choices.keeps(name):
            continue
        if kind := clues.not_times(line[0], surely=False):
            why = f"its name hints at {kind}"
        elif not is_numbered and sum(numbered) >= max(2, len(lines) / 2):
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
    numbers = [[clues.whole_number(cell) or 0 for cell in line[1:]] for line in lines]
    *others, last = numbers
    sums = [sum(column) for column in zip(*others, strict=True)]
    return len(others) > 1 and len(last) > 1 and all(last) and last == sums


def _rows_hold(table: Table, policies: list[Cell], found: Findings) -> str:
    """Weigh the corner, the names on both sides, and the policies."""
    corner, across, down = table[0][0], table[0][1:], [row[0] for row in table[1:]]
    evidence: dict[str, str] = {}  # what the rows would hold, and why
    if side := clues.side_named(corner):
        evidence[side] = f"{label(corner)!r} at {corner.where}"
    for names, where in (down, "down the side"), (across, "across the top"):
        side, votes = Counter(map(clues.side_numbered, names)).most_common(1)[0]
        if side and votes > len(names) / 2:
            holds = side if names is down else OTHER_SIDE[side]
            evidence.setdefault(holds, f"{listed(map(label, names), 3)} {where}")
    if policies:
        evidence.setdefault(_side_of(policies), f"the policies at {policies[0].where}")
    if len(evidence) > 1:
        raise PlantError(
            f"the clues disagree. By {evidence['products']}, each row is a product; by "
            f"{evidence['units']}, each row is a unit. Say rows='products' or rows='units'."
        )
    return next(iter(evidence), "") or _no_clue(found)


def _no_clue(found: Findings) -> str:
    found.warnings.append(
        "Nothing shows which side holds the products, so each row was read as a unit. "
        "Settle it with rows='units' or rows='products'."
    )
    return "units"
