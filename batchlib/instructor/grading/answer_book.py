"""The workbook that students type into: made blank, and read back."""

import datetime
import re
import unicodedata
from typing import Any, NamedTuple

from ...display.words import listed
from ...files.cells import Book, Cell, Rows, keyword
from ...files.writing import ToFill, form_bytes
from ...inputs.errors import PlantError
from ...inputs.typed_numbers import typed_number
from ..pages.problem import Problem

Place = tuple[int | str, int]  # a unit's number or a delay's name, and the batch; from 1
NO_ANSWER = re.compile(r"[-–—−?./x]*|n/?a|none|no ?limit|[-–−] ?(inf|∞)", re.IGNORECASE)
LABELS = "ID", "Name", "Homework"


class Heading(NamedTuple):
    """What stands above the table."""

    who: Any  # the ID or name, as it was typed
    title: str


def blank_bytes(problem: Problem, title: str, has_ids: bool) -> bytes:
    """Only the names of units and products come from the plant, and everyone has the same."""
    label, places = "ID" if has_ids else "Name", asked(problem)
    table: list[list[Any]] = [["batch", *problem.s.batches]]
    for row, words in row_labels(problem).items():
        batches = range(1, len(problem.s.batches) + 1)
        table.append([words, *(ToFill.NUMBER if (row, j) in places else "–" for j in batches)])
    notes = [
        f"Type your {label if has_ids else 'name'} as it is on your sheet, and one number in each "
        "yellow cell of the table.",
        "Leave a cell empty if you have no answer. Your working stays on the sheet.",
        "Do not move the table. Save this file as .xlsx, and hand it in.",
    ]
    return form_bytes(
        "answers", [["Homework", title or problem.kind], [label, ToFill.TEXT]], table, notes
    )


def row_labels(problem: Problem) -> dict[int | str, str]:
    labels: dict[int | str, str] = {name: name for name in problem.delay_names}
    return labels | {i: f"C on {unit}" for i, unit in enumerate(problem.s.plant.units, 1)}


def asked(problem: Problem) -> dict[Place, float]:
    """Each cell that is to be filled in, with its right answer: batch by batch, and downwards."""
    right: dict[Place, float] = {}
    for j, (batch, times) in enumerate(zip(problem.s.batches, problem.s.leave, strict=True), 1):
        if delay := problem.delays.get(batch):
            for name in problem.delay_names:
                if delay.values[name] > float("-inf"):  # A batch with no limit has no δ.
                    right[name, j] = delay.values[name]
        right |= {(i, j): time for i, time in enumerate(times, 1)}
    return right


def read_heading(book: Book) -> Heading:
    """Each value stands to the right of its label."""
    in_a_key = {cell.value for row in book.sheets.get("key", []) for cell in row.values()}
    if {"ID", "name", "makespan"} <= in_a_key:
        raise PlantError("this is a key, and not a student's work.")
    found: dict[str, Any] = {}
    for rows in book.sheets.values():
        for row in rows:
            label, *rest = row.values()
            if label.word.rstrip(":") in map(keyword, LABELS) and rest:
                found.setdefault(label.word.rstrip(":"), rest[0].value)
    return Heading(found.get("id", found.get("name")), str(found.get("homework", "")))


def read_answers(book: Book, problem: Problem) -> dict[Place, float]:
    """The numbers in the table, which is found by its labels."""
    tables = [table for rows in book.sheets.values() for table in _tables(rows, problem)]
    if not tables:
        raise PlantError(
            f"it has no table of this homework's shape, with {listed(problem.s.batches)} across, "
            f"and {listed(row_labels(problem).values())} down."
        )
    right, filled = asked(problem), []
    for table in tables:
        typed = {place: _number(table[place], right[place]) for place in right if place in table}
        answers = {place: value for place, value in typed.items() if value is not None}
        gaps = {row for row, j in right if (row, j) not in answers}
        beside = [
            cell
            for (row, j), cell in table.items()
            if (row, j) not in right and _is_stray(cell)
            if row in gaps or any(isinstance(unit, int) for unit in gaps)
        ]
        if beside:
            raise PlantError(
                f"the table has gaps, and a number outside its yellow cells, at {beside[0].where}. "
                "The numbers may be shifted, or pasted in the wrong place."
            )
        if answers and answers not in filled:
            filled.append(answers)
    if len(filled) > 1:
        raise PlantError("it has two tables, with different answers.")
    return filled[0] if filled else {}


def _tables(rows: Rows, problem: Problem) -> list[dict[Place, Cell]]:
    """Each table's filled cells, with those just to its right and just under it."""
    batches, labels = list(map(keyword, problem.s.batches)), row_labels(problem)
    wanted, N, found = list(map(keyword, labels.values())), len(batches), []
    for n, head in enumerate(rows):
        for start in [c for c in head if head[c].word == batches[0]]:
            across = [head[c].word if c in head else "" for c in range(start, start + N + 1)]
            body = rows[n + 1 : n + len(wanted) + 2]
            down = [row[start - 1].word if start - 1 in row else "" for row in body] + [""]
            if "δ" in wanted[: len(down)]:  # A CSV file's code page may lack it, and put any sign.
                down[wanted.index("δ")] = "δ"
            if across[:N] != batches or down[: len(wanted)] != wanted:
                continue
            if re.fullmatch(r"p\d+", across[N]) or re.fullmatch(r"conu\d+", down[len(wanted)]):
                continue  # It is the table of a larger plant.
            named = zip([*labels, "under"] if not down[len(wanted)] else labels, body, strict=False)
            columns = range(start, start + N + (not across[N]))
            cells = {(i, c - start + 1): row[c] for i, row in named for c in columns if c in row}
            found.append(cells)
    return found


def _is_stray(cell: Cell) -> bool:
    return bool(re.fullmatch(r"-?[\d.,]*[1-9][\d.,]*", str(cell.value)))


def _number(cell: Cell, right: float) -> float | None:
    """A cell's number, or None if it says that there is no answer."""
    value = cell.value
    text = str(value).removeprefix("'")
    if NO_ANSWER.fullmatch(unicodedata.normalize("NFKC", text)):
        return None
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        raise PlantError(
            f"{cell.where} is a date or a time of day. A spreadsheet makes one of 3.5 or 7/2 in "
            "some languages."
        )
    if text.startswith(("=", "<openpyxl")):
        raise PlantError(
            f"{cell.where} is a formula with no saved value. Open the workbook, and save it."
        )
    typed = typed_number(text)
    if not typed or not typed.is_in_hours or max(map(abs, typed.readings.values())) >= 1e15:
        raise PlantError(f"{cell.where} is {text[:40]!r}, which is not a number.")
    if not isinstance(value, str):
        return float(value)
    return min(typed.readings.values(), key=lambda number: abs(number - right))
