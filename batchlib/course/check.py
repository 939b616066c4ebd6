"""Checks for the exercises. Each says what is wrong; an answer left as `...` gets a prompt.

A fault in the answer comes back as `Feedback`. One in the other arguments raises `PlantError`.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from ..delays.measures import delays
from ..display.words import count, listed, num
from ..inputs.errors import PlantError, expect
from ..inputs.typed_orders import Order
from ..inputs.values import known
from ..numeric.rounding import whole
from ..numeric.tolerance import same
from ..plant import Plant
from ..result import Schedule
from ..search.orders import best_order
from ..sweeps import schedule
from . import mistakes
from .feedback import PRINTED, YOUR_TURN, Feedback, Mistake, gentle, is_number, number
from .marking import answers, hints
from .marking.answers import Subscript, named
from .marking.carrying import seems_turned, wrong_steps_in
from .marking.delay_hints import DELAY_MEANINGS, delay_hint
from .marking.marked import MarkedTimes
from .progress import progress
from .trial_plants import varied
from .trials import verdicts
from .trials.running import call
from .trials.shrinking import are_varied, fewest_products, smallest

__all__ = [
    "Feedback",
    "delay",
    "function",
    "limit",
    "order",
    "progress",
    "recurrence",
    "rule",
    "solves",
    "target",
    "times",
    "value",
    "varied",
]


@gentle
def value(
    answer: Any,
    right: float,
    low: str = "",
    high: str = "",
    slips: Mapping[float, str] | None = None,
) -> Feedback:
    """Check a number.

    Args:
        answer: The reader's number.
        right: The right one.
        low, high: Hints for an answer that is too small, and for one that is too large.
        slips: A dict from a wrong answer that is foreseen to its own hint, given in their place.

    Returns:
        `Feedback`.

    Example:
        >>> bl.check.value(5, 7, low="Count the set-up.")
        Not yet. 5 is too small. Count the set-up.
    """
    _expect_number(right, "check.value: right")
    if not isinstance(slips or {}, Mapping) or not all(map(is_number, slips or {})):
        raise PlantError('check.value: slips must be a dict such as {6: "Count the set-up."}.')
    mine = number(answer)
    if same(mine, right):
        return Feedback(True, f"It is {num(right)}.")
    size, hint = ("small", low) if mine < right else ("large", high)
    hint = next((words for wrong, words in (slips or {}).items() if same(mine, wrong)), hint)
    return Feedback(False, f"{num(mine)} is too {size}. {hint}".strip())


@gentle
def solves(answer: Any, function: Callable[[float], float], right: float, what: str) -> Feedback:
    """Check that `function(answer)` is `right`.

    Args:
        answer: The reader's number.
        function: What is done with it.
        right: The result to reach.
        what: Words that name the result.

    Returns:
        `Feedback`.
    """
    _expect_number(right, "check.solves: right")
    got = number(call(function, whole(number(answer))), "The result")
    if same(got, right):
        return Feedback(True, f"With {num(answer)}, {what} is {num(right)}.")
    return Feedback(False, f"With {num(answer)}, {what} is {num(got)}, and not {num(right)}.")


@gentle
def delay(answer: Any, s: Schedule, batch: str | int, name: str = "d") -> Feedback:
    """Check a batch's delay before the plant's first ZW section.

    Args:
        answer: The reader's number.
        s: The schedule.
        batch: Its name, or its number from 1.
        name: "d*", "d**", "δ" or "d".

    Returns:
        `Feedback`.
    """
    found = delays(s, batch)
    if not found.sections:
        raise PlantError(" ".join(found.notes))
    values = found.sections[0].values
    known(name, [key for key in DELAY_MEANINGS if key in values], "delay", "check.delay")
    mine = number(answer)
    hint = delay_hint(mine, s, found.sections[0], name)
    others = [key for key in DELAY_MEANINGS if key in values and same(values[key], mine)]
    if others and name not in others:  # The number may also be the same by chance.
        what = ", and also ".join(f"{key}, {DELAY_MEANINGS[key]}" for key in others)
        words = f"{num(mine)} is {what}. The question asks for {name}, {DELAY_MEANINGS[name]}."
        return Feedback(False, f"{words}\nIf you did work out {name}: {hint}")
    return value(answer, values[name], low=hint, high=hint)


@gentle
def times(
    answer: Any, s: Schedule | Plant, wanted: Iterable[Subscript] | str | None = None
) -> Feedback:
    """Check completion times, mark each one, and explain the first mistake.

    Args:
        answer: A dict from (unit, batch) to C. Or a whole table, with units down and batches
            across, as nested lists or as a DataFrame like `s.completion`.
        s: The schedule. A plant stands for its schedule.
        wanted: The (unit, batch) pairs that the exercise asks for, or "all". A table
            is asked for all by default.

    Returns:
        `Feedback`, with `marks`, and with any known mistakes in `slips`.

    Example:
        >>> plant = bl.Plant([[2, 3], [6, 2]], setup=1)
        >>> bl.check.times([[2, 8], [8, 10]], plant).slips
        ('no set-up',)
    """
    s = schedule(s) if isinstance(s, Plant) else s
    expect(s, Schedule, "check.times")
    every = answers.cells(s)
    asked: list[Any] = list(wanted) if isinstance(wanted, Iterable) else []
    if isinstance(wanted, str) and wanted == "all":
        asked = every
    if wanted is not None and (not asked or any(cell not in every for cell in asked)):
        raise PlantError(f"wanted is {wanted!r}. List one or more of: {listed(every)}.")

    is_table = not isinstance(answer, Mapping)
    if wanted is None and is_table:
        asked = every

    entries = answers.entries(answer, s)
    given = answers.numbers(entries)
    if not isinstance(wanted, str):  # The exercise lists its times in the order of working.
        given = {cell: given[cell] for cell in [*asked, *given] if cell in given}
    needed = {*asked, *entries}
    missing = [cell for cell in every if cell in needed and cell not in given]
    wrong_steps = wrong_steps_in(given, s)
    marked = MarkedTimes(given, s, wrong_steps, is_table)
    is_unasked = wrong_steps and wrong_steps[0] not in asked and not is_table
    if is_unasked and wrong_steps[0][::-1] in missing:
        words = f"{named(wrong_steps[:1])} was not asked for. Write unit first, then batch."
        return Feedback(False, words, marked=marked)
    if wrong_steps:
        return _not_yet(marked)
    if not given:
        return replace(YOUR_TURN, marked=marked)
    if missing:
        return Feedback(None, f"No mistake so far. Still to find: {named(missing)}.", marked=marked)
    if not asked and len(given) < len(every):
        some = named(cell for cell in every if cell in given)
        words = f"Only {some} could be checked. If the exercise asks for more, add them."
        return Feedback(True, words, heading="Right as far as it goes.", marked=marked)
    return Feedback(True, "Every time agrees with the plant's rules.", marked=marked)


@gentle
def recurrence(function: Any, plants: str | Iterable[Plant]) -> Feedback:
    """Check code that computes completion times.

    Args:
        function: The reader's function, from a plant to its C.
        plants: The plants to try, or a structure such as "ZW-NIS" for its `varied` plants.

    Returns:
        `Feedback`, with a small `plant` on which the code fails, and any known mistakes in `slips`.
    """
    plants = _test_plants(plants, "check.recurrence")
    fault = partial(verdicts.wrong_time, function)
    verdict = verdicts.first_fault(function, plants, fault, partial(smallest, plants))
    if verdict is None:
        return Feedback(True, f"Your code gives the right times on {_all_of(plants)}.")
    assert verdict.plant
    found = verdicts.mistakes_of(function, [verdict.plant, *plants])
    lines = [*mistakes.in_sentences(found), verdict.text]
    return replace(verdict, text="\n".join(lines), slips=found)


@gentle
def function(mine: Any, cases: Mapping[tuple[Any, ...], float]) -> Feedback:
    """Check a function against known results.

    Args:
        mine: The reader's function.
        cases: A dict from a tuple of its arguments to the right result.

    Returns:
        `Feedback`.
    """
    if not isinstance(cases, Mapping) or not cases or any(type(k) is not tuple for k in cases):
        raise PlantError("check.function: cases must be a dict such as {(2, 3): 5, (4, 4): 8}.")
    for wanted in cases.values():
        _expect_number(wanted, "check.function: a result in cases")

    def fault(args: tuple[Any, ...], wanted: float) -> str:
        got = number(call(mine, *args), "Your result")
        if same(got, wanted):
            return ""
        return f"{_case(mine, args)} gives {num(got)}, and should give {num(wanted)}."

    def wrong_makespan(plant: Plant) -> str:
        return fault((plant,), verdicts.key(plant).makespan)

    if plants := _makespan_cases(cases):  # Then the result is known for smaller plants too.
        verdict = verdicts.first_fault(mine, plants, wrong_makespan, partial(smallest, plants))
        if verdict is not None:
            return verdict
    else:
        for args, wanted in cases.items():
            if words := fault(args, wanted):
                plant = next((arg for arg in args if isinstance(arg, Plant)), None)
                return Feedback(False, words, plant)
    return Feedback(True, "Every result is as it should be.")


@gentle
def target(
    answer: Any, build: Callable[[Any], Schedule], makespan: float, least: bool = False
) -> Feedback:
    """Check that `build(answer)` meets a makespan.

    Args:
        answer: The reader's choice.
        build: A function from that to a schedule.
        makespan: The longest that is allowed.
        least: Ask too that no smaller whole number would do.

    Returns:
        `Feedback`.
    """
    _expect_number(makespan, "The makespan to meet")
    if least:
        if number(answer) < 0 or number(answer) % 1:
            raise Mistake(f"Your answer is {answer}, and it should be a whole number, 0 or more.")
        answer = int(answer)
    elif answer is None or answer is ...:  # `build` might read it as a default.
        raise Mistake(f"Your answer is {answer}. Give it a value. {PRINTED}")
    s = call(build, answer)
    if s is None:
        raise Mistake(f"That should give a schedule, and gives None. {PRINTED}")
    if not isinstance(s, Schedule):
        raise Mistake(f"That should give a schedule, and gives a value of type {type(s).__name__}.")
    gives = f"That gives {num(s.makespan)}"
    if s.broken:
        return Feedback(False, f"{gives}, but it cannot be run. {s.broken[0]}")
    if not meets(s, makespan):
        words = f"{gives}; the target is {num(makespan)}. {costly_wait(s)}"
        return Feedback(False, words.strip())
    if least and less_is_enough(answer, build, makespan):
        return Feedback(False, f"{gives}, but a smaller number is enough.")
    return Feedback(True, f"That gives a makespan of {num(s.makespan)}.")


@gentle
def order(answer: Any, plant: Plant, makespan: float, batches: Order = None) -> Feedback:
    """Check that an order makes each of the batches, and meets a makespan.

    Args:
        answer: The reader's order.
        plant: The plant.
        makespan: The longest that is allowed.
        batches: Those to be made. The default is one of each product.

    Returns:
        `Feedback`.
    """
    expect(plant, Plant, "check.order")
    mine = _whole_order(answer, plant, plant.sequence(batches))
    return target(mine, lambda mine: schedule(plant, mine), makespan)


@gentle
def rule(function: Any, plants: str | Iterable[Plant]) -> Feedback:
    """Check a function from a plant to its best order, against `best_order`'s proven one.

    Args:
        function: The reader's function, from a plant to an order.
        plants: The plants to try, or a structure such as "ZW-NIS" for its `varied` plants.

    Returns:
        `Feedback`.
    """
    plants = _test_plants(plants, "check.rule")

    def fault(plant: Plant) -> str:
        mine = _whole_order(call(function, plant), plant, plant.products)
        s, best = schedule(plant, mine), _shortest(plant)
        if meets(s, best):
            return ""
        words = f"On the test plant below, your order {listed(mine)} takes {num(s.makespan)}"
        return f"{words}; the best takes {num(best)}."

    # The answer for a single plant may name its products.
    shrink = fewest_products if len(plants) > 1 else lambda plant, fails: plant
    verdict = verdicts.first_fault(function, plants, fault, shrink)
    if verdict is not None:
        return verdict
    return Feedback(True, f"Your rule finds a best order on {_all_of(plants)}.")


@gentle
def limit(answer: Any, plant: Plant, makespan: float, after: str | None = None) -> Feedback:
    """Check that a limit is the smallest whole one that meets a makespan.

    Args:
        answer: The reader's limit.
        plant: The plant.
        makespan: The longest that is allowed.
        after: A unit, if the limit is only for the tanks after it.

    Returns:
        `Feedback`.
    """
    expect(plant, Plant, "check.limit")
    plant.with_limit(None, after)  # This refuses a plant with no tanks there.
    return target(answer, lambda mine: schedule(plant.with_limit(mine, after)), makespan, True)


def meets(s: Schedule, makespan: float) -> bool:
    return s.makespan < makespan or same(s.makespan, makespan)


def less_is_enough(answer: int, build: Callable[[Any], Schedule], makespan: float) -> bool:
    """More is not always better, so try the numbers below the answer, up to 100 of them."""
    for smaller in reversed(range(max(0, answer - 100), answer)):
        try:
            s = call(build, smaller)
        except Mistake:
            continue  # The plant cannot run with so little.
        if meets(s, makespan) and not s.broken:
            return True
    return False


def costly_wait(s: Schedule) -> str:
    """Name a wait on the chain behind the makespan; one that a tank's limit causes, if any."""
    chain = s.explain(len(s.plant.units), len(s.order)).chain
    for link in chain:
        tanks = [place for place, _ in link.winner.path if place in s.plant.limits]
        if tanks and "α" in link.winner.sum.symbols:
            tank = tanks[-1]
            most = num(s.plant.limits[tank][s.order[link.j - 1]])
            who = s.batches[link.j - 1]
            return f"{who} has to wait, because it may stay in {tank} only {most}."
    for link in reversed(chain):
        if link.winner.sum.source:
            unit, _ = link.winner.sum.source
            if unit > link.i:  # It waits for a unit further down the line.
                return f"One wait that costs time: {link.winner.words}."
    return ""


def _not_yet(marked: MarkedTimes) -> Feedback:
    """Name any known mistake behind wrong times, and point to the first wrong step."""
    given, s, wrong_steps = marked.given, marked.s, marked.wrong_steps
    found = mistakes.recognised(given, s)
    if marked.is_table and not found and seems_turned(given, s, wrong_steps):
        words = f"Your table seems to have its rows and columns swapped. {answers.LAYOUT}"
        return Feedback(False, words)
    lines = mistakes.in_sentences(found)
    latest = max(found.values(), key=partial(hints.first_wrong_batch, s), default=None)
    lines += hints.by_hand(given, s, wrong_steps, latest)
    return Feedback(False, "\n".join(lines), slips=tuple(found), marked=marked)


def _expect_number(given: Any, what: str) -> None:
    if not is_number(given):
        raise PlantError(f"{what} is {given!r}. Give a number.")


def _test_plants(plants: Any, check: str) -> list[Plant]:
    if isinstance(plants, str):
        return varied(plants)
    found = list(plants) if isinstance(plants, Iterable) else [plants]
    if not found:
        raise PlantError(f"{check} was given no plants to try. Give one or more.")
    for plant in found:
        expect(plant, Plant, check)
    return found


def _makespan_cases(cases: Mapping[tuple[Any, ...], float]) -> list[Plant]:
    """The plants of the cases, if the cases are the `varied` plants with their makespans."""
    plants = [args[0] for args in cases if len(args) == 1 and isinstance(args[0], Plant)]
    if plants and len(plants) == len(cases) and are_varied(plants[0], plants):
        if all(same(cases[plant,], verdicts.key(plant).makespan) for plant in plants):
            return plants
    return []


def _all_of(plants: list[Plant]) -> str:
    return "the test plant" if len(plants) == 1 else f"all {count(len(plants), 'test plant')}"


def _case(mine: Any, args: tuple[Any, ...]) -> str:
    """Open a sentence with the arguments that a function was given."""
    names = inspect.signature(mine).parameters if inspect.isfunction(mine) else []
    parts = []
    for name, arg in zip(names, args, strict=False):
        parts.append("the test plant below" if isinstance(arg, Plant) else f"{name} = {arg}")
    return f"With {', '.join(parts)}, it" if parts else "It"


def _whole_order(answer: Any, plant: Plant, batches: tuple[str, ...]) -> tuple[str, ...]:
    if answer is None:  # `sequence` would take this for the column order.
        raise Mistake("Your order is None. Is a return missing? Note that .sort() gives None.")
    mine: tuple[str, ...] = call(plant.sequence, answer)
    if sorted(mine) != sorted(batches):
        raise Mistake(f"The order must make exactly these batches: {', '.join(sorted(batches))}.")
    return mine


@lru_cache(maxsize=256)
def _shortest(plant: Plant) -> float:
    best = best_order(plant, progress=False)
    if best.interrupted:
        raise KeyboardInterrupt
    if not best.proven:
        raise PlantError("check.rule needs plants that are small enough to prove the best order.")
    return best.makespan
