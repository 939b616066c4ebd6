"""A function that goes on seeing a notebook's variables as they were when a widget was made."""

import dis
from collections.abc import Callable
from functools import partial
from types import FunctionType
from typing import Any


def with_names_kept(function: Callable[..., Any]) -> Callable[..., Any]:
    """Copy a function, and give the copy its own copy of the notebook's names.

    A later `plant = ...` then does not reach it, nor the notebook's functions that it calls. The
    values themselves are shared, so a list that is changed in place is changed for both.
    """
    if isinstance(function, partial):
        return partial(with_names_kept(function.func), *function.args, **function.keywords)
    if not isinstance(function, FunctionType):
        return function
    notebook = function.__globals__
    kept = dict(notebook)
    for name, value in kept.items():
        if isinstance(value, FunctionType) and value.__globals__ is notebook:
            kept[name] = _reading_from(kept, value)
    return _reading_from(kept, function)


def _reading_from(names: dict[str, Any], function: FunctionType) -> FunctionType:
    if any(step.opname == "STORE_GLOBAL" for step in dis.get_instructions(function)):
        return function  # It says `global`, and so means to change the notebook itself.
    copy = FunctionType(
        function.__code__, names, function.__name__, function.__defaults__, function.__closure__
    )
    copy.__kwdefaults__, copy.__dict__ = function.__kwdefaults__, function.__dict__
    return copy
