"""A long table, with a row for each product on each unit, made wide."""

import re
from collections import Counter

from ..display.words import listed
from ..inputs.errors import PlantError
from . import clues
from .cells import Cell
from .findings import Choices, Findings
from .other_lines import leave_out
from .tables import Table, label, turned

SEQUENCE = "sequence seq position operation op step stage order".split()
EXTREMES = "max maximum minimum".split()  # These may as well be names.
NameColumns = tuple[int, int]  # where a row names its product and its unit


def widened(table: Table, choices: Choices, found: Findings) -> tuple[Table, list[Cell]] | None:
    """Give a long table with its units down, and their policies. For any other, give None."""
    columns = turned(table)
    products, units = _column_of("products", columns), _column_of("units", columns)
    if not products or not units:
        return None
    at = columns.index(products), columns.index(units)
    choices = choices.spelled_as([label(cell) for cell in table[0] + products + units])
    totals = totals_in(table, at, choices)
    columns = turned([row for n, row in enumerate(table) if n not in totals])
    products, units = columns[at[0]], columns[at[1]]
    one_unit = len({cell.value for cell in units[1:]}) == 1 and not clues.is_time(units[1])
    if _distinct(products) and not (one_unit and len(units) > 2):
        return None
    if _distinct(units) and _numbers(products) and len(set(map(label, products[1:]))) > 1:
        return None  # These are the times of a product called "Order", or the like.
    report_totals(table, totals, at, found)
    rest = [column for column in columns if column is not products and column is not units]
    steps = next((c for c in rest if clues.headed(c[0], SEQUENCE) and _numbers(c)), None)
    policies = next((c for c in rest if clues.heads_policies(c[0])), None)
    rest = [c for c in rest if c is not steps and c is not policies]
    times = _column_of_times(rest, choices, found)

    places = list(range(1, len(units)))
    if steps:
        places.sort(key=lambda n: clues.whole_number(steps[n]) or 0)
    product_at, unit_at = _names(products, units), _names(units, products)
    routes: dict[str, dict[str, int]] = {name: {} for name in product_at.values()}
    for n in places:  # routes[product][unit] is a place in the table.
        product, unit = product_at[n], unit_at[n]
        if routes[product].setdefault(unit, n) != n:
            raise PlantError(
                f"{times[n].where} gives {product} on {unit} again, after "
                f"row {times[routes[product][unit]].row}. Remove one."
            )
    flow = _flow_order(routes, steps is not None, found)
    first = next(iter(routes.values()))
    head = [units[0], *(products[min(route.values())] for route in routes.values())]
    body = []
    for unit in flow:
        name = units[first[unit]]._replace(value=unit)
        body.append([name, *(times[route[unit]] for route in routes.values())])
    if policies:
        for unit in flow:
            cells = [policies[route[unit]] for route in routes.values()]
            if odd := [cell for cell in cells if clues.policy(cell) != clues.policy(cells[0])]:
                raise PlantError(f"{odd[0].where} gives {unit} a second policy. Give it one.")
    return [head, *body], [policies[first[unit]] for unit in flow] if policies else []


def _names(column: list[Cell], other: list[Cell]) -> dict[int, str]:
    """Each row's name, as it was first spelled: "rye" is "Rye" again, unless it has a full set."""
    rows_of = Counter(map(label, column[1:]))
    full = len(set(map(label, other[1:])))
    first: dict[str, str] = {}
    names = {}
    for n, cell in enumerate(column[1:], 1):
        name = label(cell)
        if not name:
            raise PlantError(f"{cell.where} is empty. Name the product and the unit on every row.")
        names[n] = name if rows_of[name] == full else first.setdefault(cell.word, name)
    return names


def _distinct(column: list[Cell]) -> bool:
    return len({cell.value for cell in column[1:]}) == len(column) - 1


def _numbers(column: list[Cell]) -> bool:
    return all(clues.whole_number(cell) is not None for cell in column[1:])


def _column_of(side: str, columns: Table) -> list[Cell] | None:
    for word in clues.SIDES[side]:
        for column in columns:
            named = clues.side_named(column[0]) == side and clues.headed(column[0], [word])
            if named and not all(clues.time_unit(str(cell.value)) for cell in column[1:]):
                return column
    return None


def _column_of_times(columns: Table, choices: Choices, found: Findings) -> list[Cell]:
    """Of the other columns, find the one with the times, and name those that are left out."""
    candidates = []
    for column in columns:
        heading, *cells = column
        may_number_rows = not heading.value or clues.headed(heading, clues.ROW_NUMBERS)
        if all(clues.time_unit(str(cell.value)) for cell in cells):
            found.time_units += [(clues.time_unit(cell.value), cell) for cell in cells]
        elif choices.skips(label(heading)):
            found.left_out.append(label(heading))
        elif not (may_number_rows and clues.counts(cells)):
            candidates.append(column)
    timed = [c for c in candidates if any(map(clues.is_time, c[1:])) and not clues.not_times(c[0])]
    timed = [c for c in timed if clues.headed(c[0], clues.TIMES)] or timed
    if len(timed) != 1:
        found.lines = [label(column[0]) for column in candidates]
        which = listed(label(column[0]) for column in timed)
        cause = f"{which} could each" if timed else "no column seems to"
        raise PlantError(
            f"this is a long table, and {cause} hold the times. Head their column 'time', "
            "and leave out any other with skip=."
        )
    for column in candidates:
        if column is not timed[0]:
            found.left_out.append(label(column[0]))
            found.warnings.append(f"{label(column[0])!r} at {column[0].where} was left out.")
    if unit := clues.time_unit_in(timed[0][0]):
        found.time_units.append((unit, timed[0][0]))
    return timed[0]


def _flow_order(routes: dict[str, dict[str, int]], sequenced: bool, found: Findings) -> list[str]:
    """The units in the order that every product takes them."""
    every = dict.fromkeys(unit for route in routes.values() for unit in route)
    for product, route in routes.items():
        if missing := [unit for unit in every if unit not in route]:
            raise PlantError(
                f"{product} has no row for {listed(missing)}. Every product visits every unit: "
                "add the row, with 0 if it takes no time."
            )
    flow = list(every)
    if odd := [product for product, route in routes.items() if list(route) != flow]:
        raise PlantError(
            f"{odd[0]} takes the units as {listed(routes[odd[0]])}, and {next(iter(routes))} as "
            f"{listed(flow)}. A serial plant has one route. If the rows are only out of order, "
            "sort them, or add a column 'step' that numbers the units."
        )
    numbers = {unit: re.findall(r"\d+", unit) for unit in flow}
    if not sequenced and all(len(number) == 1 for number in numbers.values()):
        if sorted(flow, key=lambda unit: int(numbers[unit][0])) != flow:
            found.warnings.append(
                f"The units were taken in the order of the file, {listed(flow)}, and not of their "
                "numbers. If that is not the flow order, sort the rows."
            )
    return flow


def totals_in(table: Table, at: NameColumns, choices: Choices) -> dict[int, Cell]:
    """Give the place of each row of totals, with the cell that says so."""
    totals = {}
    for n, row in enumerate(table[1:], 1):
        for cell in [row[k] for k in at] if _is_named(row, at) else row:
            if clues.not_times(cell) == "totals" and not choices.keeps(label(cell)):
                totals[n] = cell
    ordinary = {x for n, row in enumerate(table) if n not in totals for x in _times_in(row, at)}
    names = set()
    for n, cell in totals.items():  # A true maximum only repeats what other rows hold.
        if clues.headed(cell, EXTREMES) and _is_named(table[n], at):
            if _times_in(table[n], at) - ordinary:
                names.add(cell.word)
    return {n: cell for n, cell in totals.items() if cell.word not in names}


def report_totals(table: Table, totals: dict[int, Cell], at: NameColumns, found: Findings) -> None:
    for n, cell in totals.items():
        if not _is_named(table[n], at):
            found.warnings.append(f"The total at {table[n][0].where} was left out.")
        elif label(cell) not in found.left_out:
            leave_out(cell, "totals", found)


def _is_named(row: list[Cell], at: NameColumns) -> bool:
    return all(label(row[k]) for k in at)


def _times_in(row: list[Cell], at: NameColumns) -> set[object]:
    return {cell.value for k, cell in enumerate(row) if k not in at and clues.is_time(cell)}
