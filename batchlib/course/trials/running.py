"""Run the reader's code. If it stops, say on which line, and what is allowed there."""

import difflib
import inspect
import io
import linecache
import re
import reprlib
import sys
from collections.abc import Mapping
from contextlib import AbstractContextManager, redirect_stdout
from types import TracebackType
from typing import Any

from ...display.words import listed
from ...inputs.errors import PlantError
from ...worksheet.symbol_table import SymbolError
from ..feedback import PRINTED, Mistake


def call(function: Any, *args: Any) -> Any:
    """Give `function(*args)`, or raise a Mistake that says why it stopped."""
    if not callable(function):
        raise Mistake(
            f"The check needs your function, and was given {reprlib.repr(function)}. "
            "Write its name with no brackets after it."
        )
    try:
        return function(*args)
    except Exception as error:
        raise Mistake(_describe(error)) from error


def quietly() -> AbstractContextManager[Any]:
    """Hide what the reader's code prints or displays, while it runs on plant after plant."""
    if "IPython" not in sys.modules:
        return redirect_stdout(io.StringIO())
    from IPython.utils.capture import capture_output

    return capture_output(stderr=False)


def _describe(error: Exception) -> str:
    if isinstance(error, PlantError) and not isinstance(error, SymbolError):
        return str(error)  # It names its own cause and place.
    cause = str(error) if isinstance(error, SymbolError) else f"{type(error).__name__}: {error}."
    step = _readers_step(error)
    if type(error) is NameError:
        cause += _undefined(error.name or "", step)
    elif "NoneType" in str(error):
        cause += f" Something is None. {PRINTED}"
    if step is None:
        return f"Your code stopped with {cause}"

    frame = step.tb_frame
    line = linecache.getline(frame.f_code.co_filename, step.tb_lineno)
    counters = [f"{k} = {frame.f_locals[k]}" for k in "ij" if type(frame.f_locals.get(k)) is int]
    where = f"Your code stopped at line {step.tb_lineno}"
    if counters:
        where += f", with {' and '.join(counters)}"
    if not line:
        return f"{where}. {cause}"
    if not isinstance(error, SymbolError):
        names = {**frame.f_globals, **frame.f_locals}
        cause = _own_table(error, _failed_part(step, line), names) or cause
    return f"{where}:\n    {line.strip()}\n{cause}"


def _undefined(name: str, step: TracebackType | None) -> str:
    """A name may be mistyped, or come from a cell that has not been run. We cannot tell which."""
    there = [*step.tb_frame.f_locals, *step.tb_frame.f_globals] if step else []
    alike = difflib.get_close_matches(name, there, 1, 0.75)
    spelling = f"Did you mean {alike[0]}?" if alike else "Check its spelling."
    return f" {spelling} If a cell above defines it, choose Run → Run All Cells."


def _readers_step(error: Exception) -> TracebackType | None:
    """The last step of the traceback that is in the reader's notebook, and not in a library."""
    assert error.__traceback__
    first = step = error.__traceback__.tb_next  # the function that `call` called
    last = None
    while first and step:
        if step.tb_frame.f_globals is first.tb_frame.f_globals:
            last = step
        step = step.tb_next
    return last


def _failed_part(step: TracebackType, line: str) -> str:
    """The expression that Python would underline."""
    at = inspect.getframeinfo(step, context=0).positions
    if at is None or at.lineno != at.end_lineno:
        return line
    return line.encode()[at.col_offset : at.end_col_offset].decode(errors="replace")


def _own_table(error: Exception, code: str, names: Mapping[str, Any]) -> str:
    """Explain an error with a dict that the reader's code made, such as the lessons' R."""
    if isinstance(error, KeyError):
        name = code.partition("[")[0]
        if isinstance(table := names.get(name), dict) and error.args:
            keys = listed(map(repr, table)) or "none yet"
            return f"There is no {name}[{error.args[0]!r}]. The keys of {name} are: {keys}."
    if isinstance(error, TypeError) and "'dict'" in str(error):
        for name in re.findall(r"\b\w+\b(?![\[.])", code):  # names with no index after them
            if isinstance(table := names.get(name), dict) and table:
                return (
                    f"{name} is a whole table: pick one number with square brackets, "
                    f"such as {name}[{next(iter(table))!r}]."
                )
    return ""
