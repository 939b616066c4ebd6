"""Checks on what a user passes in: times, names and labelled tables."""

import math
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from .text import count, listed

Grid = tuple[tuple[float, ...], ...]
V = TypeVar("V")

EPS = 1e-9  # Times closer than this are the same time.
LONGEST = 1e12  # Sums of whole numbers up to this size stay exact in floating point.


class PlantError(ValueError):
    """Bad input: says what is wrong, where, and what would mend it."""

    def __init__(self, message: str, about: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.about = about  # the tank or limit at fault, so that a file reader can name its cell


class Frozen(Mapping[str, V]):
    """A read-only dict that, unlike MappingProxyType, can be hashed, copied and pickled."""

    def __init__(self, items: Mapping[str, V]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> V:
        return self._items[key]

    def get(self, key: str, default: Any = None) -> Any:
        return self._items.get(key, default)  # Mapping's own is several times slower.

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


class Checked(NamedTuple):
    """A table of times that has passed `grid`. A slider remakes its plant, and need not wait."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    times: Grid


def expect(value: Any, kind: type, function: str) -> None:
    """Refuse anything but a Plant, or anything but a Schedule, as a function's first argument."""
    if not isinstance(value, kind):
        raise wrong_kind(value, kind.__name__, function)


def wrong_kind(value: Any, wanted: str, function: str) -> PlantError:
    given = "None" if value is None else f"a value of type {type(value).__name__}"
    if wanted == "Schedule":
        advice = f"For a plant, use {function}(schedule(plant))."
    elif hasattr(value, "plant"):
        advice = "Give its .plant instead."
    else:
        advice = "Make one from your times with Plant(times), or from a file with read_plant(path)."
    return PlantError(f"{function} takes a {wanted}, and was given {given}. {advice}")


def same(x: float, y: float) -> bool:
    """Say whether two times differ by no more than rounding."""
    return math.isclose(x, y, rel_tol=1e-12, abs_tol=2 * EPS)


def tidy(value: float) -> float:
    """Round floating-point dust away."""
    if math.isinf(value):
        return float(value)
    if value % 1:
        value = float(np.round(value, 9))
    return whole(value)


def whole(value: float) -> float:
    """Give a whole number as an int, so that it prints without ".0"."""
    return int(value) if value % 1 == 0 else float(value)


def time(value: Any, where: str) -> float:
    """Return a finite time of 0 or more; whole numbers come back as ints."""
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    if value is None or value is pd.NA or (is_number and value != value):
        raise PlantError(f"{where} is missing. Give a number; write 0 if it takes no time.")
    if not is_number:
        raise PlantError(f"{where} is {value!r}, which is not a number. Give one, such as 2.5.")
    if value < 0:
        raise PlantError(f"{where} is {value}. A time cannot be negative: give 0 or more.")
    if value == math.inf:
        raise PlantError(f"{where} is infinite. Give a finite number.")
    if value > LONGEST:
        raise PlantError(f"{where} is above {LONGEST:g}. Measure time in a larger unit.")
    return whole(value)


def limit(value: Any, where: str) -> float:
    """Return a tank limit: a time, or infinity for `None` and `math.inf`."""
    if value is None or (isinstance(value, Real) and value == math.inf):
        return math.inf
    return time(value, where)


def name(label: Any, kind: str) -> str:
    """Return a label as a name: text, with no spaces round it."""
    if type(label) is str and label.isascii() and label.isalnum():  # as nearly all are
        return label
    text = unicodedata.normalize("NFC", str(label)).strip()
    if not text or (pd.api.types.is_scalar(label) and pd.isna(label)):
        raise PlantError(f"A {kind} has no name. Give each {kind} one.")
    if any(unicodedata.category(c) in ("Cc", "Cs") for c in text):
        raise PlantError(f"The {kind} name {text!r} holds a control character. Retype it.")
    return text


def names(labels: Iterable[Any], kind: str, where: str) -> tuple[str, ...]:
    """Return labels as names, each different from the others."""
    try:
        result = tuple(name(label, kind) for label in labels)
    except PlantError as error:
        raise PlantError(f"{where}: {error}") from None
    for text, times in Counter(result).items():
        if times > 1:
            raise PlantError(
                f"{where} has the {kind} name {text!r} {times} times. Give each its own name."
            )
    return result


def known(label: Any, choices: Iterable[str], kind: str, where: str) -> str:
    """Return a label as a name that is among the choices."""
    text = name(label, kind)
    if text not in choices:
        raise PlantError(f"{where} names an unknown {kind}, {text!r}. Use: {listed(choices)}.")
    return text


def typed(label: Any, choices: Collection[str], kind: str, where: str) -> str:
    """Like `known`, but in upper or lower case, where that fits only one of the choices."""
    text = name(label, kind)
    if text in choices:
        return text
    alike = [choice for choice in choices if choice.casefold() == text.casefold()]
    if len(alike) > 1:
        raise PlantError(
            f"{where} has {text!r}, which could be {' or '.join(alike)}. Type it exactly."
        )
    return alike[0] if alike else known(text, choices, kind, where)


def unused_name(wanted: str, taken: Collection[str]) -> str:
    """A name for something of ours, with primes added if the user has taken it."""
    while wanted in taken:
        wanted += "'"
    return wanted


def is_list(value: Any) -> bool:
    """Say whether a value is a row of things, and not text or a single thing."""
    return pd.api.types.is_list_like(value, allow_sets=False) and not isinstance(value, Mapping)


def is_labelled(axis: "pd.Index[Any]") -> bool:
    """Say whether a DataFrame's axis has labels, and not just pandas' own 0, 1, 2..."""
    return not (isinstance(axis, pd.RangeIndex) and axis.start == 0 and axis.step == 1)


def frame(data: Any, what: str) -> pd.DataFrame:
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
    table = frame(data, what)
    down = positions(table.index, rows, "row", what)
    across = positions(table.columns, columns, "column", what)
    cells = table.to_numpy(dtype=object)
    return tuple(
        tuple(
            time(cells[r, c], f"{what}: the time in row {row}, column {column}")
            for c, column in zip(across, columns, strict=True)
        )
        for r, row in zip(down, rows, strict=True)
    )
