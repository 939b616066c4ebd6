"""Blocks of bare numbers under a line of sizes: Taillard's format, OR-Library's, and the like."""

from typing import NamedTuple

from ..support.inputs import PlantError
from . import clues
from .cells import Cell, Rows
from .findings import Findings
from .tables import Table, label, made_up

Line = list[Cell]


class Instance(NamedTuple):
    name: str
    table: Table  # with empty names along the top and the left
    rows: str  # what its rows hold, or "" if the sizes cannot tell
    benchmark: str  # the format's name, if it means UIS


def instances_in(rows: Rows, found: Findings) -> list[Instance]:
    """Give the file's instances, or none if it does not start with a line of sizes."""
    lines = _with_sizes_joined([list(row.values()) for row in rows])
    numeric = [n for n, line in enumerate(lines) if all(map(clues.is_time, line))]
    if len(numeric) < 2 or not _starts_with_sizes(lines, numeric[0], numeric[1]):
        return []
    instances: list[Instance] = []
    place, end = 0, 0  # in `numeric`; and the line after the last instance
    while place < len(numeric):
        top = numeric[place]
        if instances and not (_sizes(lines[top]) and len(lines[top]) == len(lines[numeric[0]])):
            found.warnings.append(f"The numbers from {lines[top][0].where} on were not read.")
            break
        block = _block(lines, numeric, place + 1)
        instance = _instance(lines[top], block, _name(lines[end:top]), found)
        instances.append(instance)
        place += len(instance.table)  # Its header stands for the line of sizes.
        end = numeric[place - 1] + 1
    return instances


def _with_sizes_joined(lines: list[Line]) -> list[Line]:
    """Some files give their two sizes on a line each."""
    if len(lines) > 2 and len(lines[0]) == len(lines[1]) == 1 < len(lines[2]):
        if _sizes(lines[0] + lines[1]):
            return [lines[0] + lines[1], *lines[2:]]
    return lines


def _sizes(line: Line) -> tuple[int, int] | None:
    """The numbers of products and units, if a line could give them. More may follow."""
    if 2 <= len(line) <= 5:
        products, units = clues.whole_number(line[0]), clues.whole_number(line[1])
        if products and units:
            return products, units
    return None


def _starts_with_sizes(lines: list[Line], top: int, following: int) -> bool:
    line, below = lines[top], lines[following]
    sizes = _sizes(line)
    if not sizes or below[0].column < line[0].column and len(below) == len(line) + 1:
        return False  # The latter is a header of numbers, beside an empty corner.
    if any(clues.is_time(cell) for between in lines[top + 1 : following] for cell in between):
        return False
    above = lines[top - 1] if top else []
    if _is_pairs([below], sizes[1]) and len(below) > 2 or "seed" in clues.words(_text(above)):
        return True
    if len(above) == len(below):  # It is a header.
        return False
    if len(line) == len(below):  # Two columns of times, unless the sizes fit them exactly.
        return len(line) == 2 and sorted(sizes) == sorted([2, len(lines) - top - 1])
    return len(line) == 2 or len(below) in sizes


def _text(line: Line) -> Cell:
    return Cell(" ".join(map(label, line)), "", 0, 0)


def _name(lines: list[Line]) -> str:
    """OR-Library heads each instance with a line such as "instance car7"."""
    named = [label(line[1]) for line in lines if len(line) == 2 and line[0].word == "instance"]
    return named[-1] if named else ""


def _block(lines: list[Line], numeric: list[int], place: int) -> list[Line]:
    """The run of equally long lines of numbers from here on."""
    block: list[Line] = []
    for k in range(place, len(numeric)):
        line = lines[numeric[k]]
        if block and (len(line) != len(block[0]) or numeric[k] != numeric[k - 1] + 1):
            break
        block.append(line)
    return block


def _is_pairs(block: list[Line], units: int) -> bool:
    """Say whether each line gives every unit's number once, with a time after each."""
    for line in block:
        numbers = sorted(line[::2], key=lambda cell: clues.whole_number(cell) or 0)
        if len(line) != 2 * units or not clues.counts(numbers):
            return False
    return True


def _instance(line: Line, block: list[Line], name: str, found: Findings) -> Instance:
    products, units = _sizes(line) or (0, 0)
    width, benchmark = len(block[0]) if block else 0, ""
    if len(block) >= products and _is_pairs(block[:products], units):
        for row in block[:products]:
            if not clues.counts(row[::2]):
                raise PlantError(
                    f"the product at {row[0].where} takes the units in an order of its own. "
                    "This is a job shop, and only a serial line can be read."
                )
        block, rows = [row[1::2] for row in block[:products]], "products"
        benchmark = "OR-Library's format"
    elif width == units + 1 and len(block) == products and clues.counts([r[0] for r in block]):
        block, rows = [row[1:] for row in block], "products"
    elif width == products and len(block) >= units:
        block, rows = block[:units], "units"
        if len(line) == 5:
            benchmark = "Taillard's format"
        elif products == units:
            rows = ""
    elif width == units and len(block) >= products:
        block, rows = block[:products], "products"
    else:
        raise PlantError(
            f"{line[0].where} gives the sizes {products} and {units}, but under it stand "
            f"{len(block)} lines of {width} numbers. Mend the sizes, or the line that is short."
        )
    if products < units and not benchmark:
        found.warnings.append(
            f"The sizes at {line[0].where} were read as {products} products and {units} units. "
            "If it is the other way round, say what each row holds with rows=."
        )
    body = [[*made_up(row[:1]), *row] for row in block]
    return Instance(name, [made_up(body[0]), *body], rows, benchmark)
