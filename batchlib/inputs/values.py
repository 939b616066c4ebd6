"""Checks on one value at a time: a time, a limit or a name."""

import math
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..display.words import listed
from ..numeric.rounding import whole
from .errors import PlantError

LONGEST = 1e12  # Sums of whole numbers up to this size stay exact in floating point.


def time(value: Any, where: str) -> float:
    """Return a finite time of 0 or more; whole numbers come back as ints."""
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    if value is None or value is pd.NA or value is pd.NaT or (is_number and value != value):
        raise PlantError(f"{where} is missing. Give a number; write 0 if it takes no time.")
    if isinstance(value, timedelta | np.timedelta64):
        raise PlantError(
            f"{where} is the duration {value}. Give plain numbers, all in one unit of time: "
            "for hours, divide by pd.Timedelta(hours=1)."
        )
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
    if value is None or (isinstance(value, float | np.floating) and value == math.inf):
        return math.inf
    return time(value, where)


def name(label: Any, kind: str, where: str = "") -> str:
    """Return a label as a name: text, with no spaces round it."""
    if type(label) is str and label.isascii() and label.isalnum():  # as nearly all are
        return label
    text = unicodedata.normalize("NFC", str(label)).strip()
    start = f"{where}: " if where else ""
    if not text or (pd.api.types.is_scalar(label) and pd.isna(label)):
        raise PlantError(f"{start}A {kind} has no name. Give each {kind} one.")
    if any(unicodedata.category(c) in ("Cc", "Cs") for c in text):
        raise PlantError(f"{start}The {kind} name {text!r} holds a control character. Retype it.")
    return text


def names(labels: Iterable[Any], kind: str, where: str) -> tuple[str, ...]:
    """Return labels as names, each different from the others."""
    result = tuple(name(label, kind, where) for label in labels)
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
