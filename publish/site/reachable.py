"""In a lesson's kernel: stop at an exercise whose target no answer meets."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import batchlib as bl
from batchlib.course.check import meets
from batchlib.display.words import num

HALVES = [n / 2 for n in range(1, 400, 2)]
WHOLE = [*range(201), 250, 300, 400, 500, 1000]


def insist(check: str, given: Mapping[str, Any]) -> None:
    """Raise `PlantError` if the makespan in these arguments of a check is out of reach.

    Nothing is said where that cannot be told: of an order that is not proven best, or of a target
    whose answer is no number.
    """
    found, tried = [], "order"
    if check == "order":
        batches = given["plant"].sequence(given.get("batches"))
        best = bl.best_order(given["plant"], batches=batches, effort=0, progress=False)
        found = [bl.schedule(given["plant"], best.order)] if best.proven else []
    elif check == "limit":
        plant, after, tried = given["plant"], given.get("after"), "limit that was tried"
        found = _tried(lambda n: bl.schedule(plant.with_limit(n, after)), [*WHOLE, None])
    elif check == "target":
        numbers = WHOLE if given.get("least") else [*WHOLE, *HALVES]
        found, tried = _tried(given["build"], numbers), "number that was tried"
    found = [s for s in found if isinstance(s, bl.Schedule) and not s.broken]
    if found and not any(meets(s, given["makespan"]) for s in found):
        raise bl.PlantError(
            f"No {tried} meets this exercise's target, a makespan of {num(given['makespan'])}. "
            f"The best gives {num(min(s.makespan for s in found))}."
        )


def insist_on_a_root(given: Mapping[str, Any], numbers: range) -> None:
    """Raise `PlantError` if the function of `check.solves` stays on one side of its target."""
    results = _tried(lambda n: float(given["function"](n)), [*numbers, *HALVES, *WHOLE])
    if results and not min(results) <= given["right"] <= max(results):
        raise bl.PlantError(
            f"No number that was tried meets this exercise's target, {num(given['right'])}. "
            f"They make {given['what']} {num(min(results))} to {num(max(results))}."
        )


def _tried(function: Callable[[Any], Any], numbers: list[Any]) -> list[Any]:
    """What a function gives for each number that it takes."""
    results = []
    for number in numbers:
        with suppress(Exception):  # The check calls such a number a wrong answer.
            results.append(function(number))
    return results
