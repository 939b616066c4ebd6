"""Checks for the exercises. Each says what is wrong; an answer left as `...` gets a prompt."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import wraps
from itertools import product
from numbers import Real
from types import CodeType
from typing import Any, ParamSpec

from ..plant import Plant
from ..reasons.explanation import Explanation
from ..result import Schedule
from ..search.limits import banks
from ..support.inputs import PlantError, same
from ..support.text import GOOD, listed, literal, notice, num
from ..sweeps import schedule
from . import examples

Args = ParamSpec("Args")
Cell = tuple[int, int]

PROMPT = "Replace each ... with your answer, and run the cell again."


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on an answer. `ok` is None if there is no answer yet."""

    ok: bool | None
    text: str
    plant: Plant | None = None  # the test plant on which the reader's code went wrong

    def __repr__(self) -> str:
        return f"{ {True: 'Right.', False: 'Not yet.', None: 'Your turn.'}[self.ok] } {self.text}"

    def _repr_html_(self) -> str:
        colour = {True: GOOD, False: "#E69F00", None: "#56B4E9"}[self.ok]
        tables = self.plant._repr_html_() if self.plant else ""
        more = f"<details><summary>The test plant</summary>{tables}</details>" * bool(tables)
        return notice(literal(repr(self)) + more, colour)


def _is_blank(answer: Any) -> bool:
    if isinstance(answer, CodeType):
        return any(_is_blank(c) for c in answer.co_consts if c is ... or isinstance(c, CodeType))
    if inspect.isfunction(answer):
        return _is_blank(answer.__code__)
    if isinstance(answer, Mapping | list | tuple):
        return any(map(_is_blank, answer.values() if isinstance(answer, Mapping) else answer))
    return answer is ...


def _gentle(check: Callable[Args, Feedback]) -> Callable[Args, Feedback]:
    """Prompt for a missing answer, and turn a bad one into feedback and not a traceback."""

    @wraps(check)
    def checked(*args: Args.args, **kwargs: Args.kwargs) -> Feedback:
        if args and _is_blank(args[0]):
            return Feedback(None, PROMPT)
        try:
            return check(*args, **kwargs)
        except PlantError as error:
            return Feedback(False, str(error))

    return checked


def _number(answer: Any, what: str = "Your answer") -> float:
    if isinstance(answer, bool) or not isinstance(answer, Real) or answer != answer:
        raise PlantError(f"{what} is {answer!r}, and it should be a number.")
    return float(answer)


def _call(function: Any, *args: Any) -> Any:
    try:
        return function(*args)
    except PlantError:
        raise
    except Exception as error:
        raise PlantError(f"Your code stopped with {type(error).__name__}: {error}.") from error


@_gentle
def value(answer: Any, right: float, low: str = "", high: str = "") -> Feedback:
    """Check a number. `low` and `high` are hints for an answer that is too small or too large."""
    mine = _number(answer)
    if same(mine, right):
        return Feedback(True, f"It is {num(right)}.")
    size, hint = ("small", low) if mine < right else ("large", high)
    return Feedback(False, f"{num(mine)} is too {size}. {hint}".strip())


def _names(cells: Iterable[Cell]) -> str:
    return listed(f"C({i},{j})" for i, j in cells)


def _given(answer: Any, s: Schedule) -> dict[Cell, Any]:
    """The times that are filled in, without the zeros that `symbols` puts round C."""
    if not isinstance(answer, Mapping) or not answer:
        raise PlantError("Give the times as a dict from (unit, batch), such as {(1, 2): 7}.")
    M, N = len(s.plant.units), len(s.order)
    cells = set(product(range(1, M + 1), range(1, N + 1)))
    border = set(product(range(M + 1), range(N + 1))) - cells
    for key, time in answer.items():
        if key not in cells and not (key in border and time == 0):
            raise PlantError(
                f"This schedule has no time {key!r}. Write unit first, then batch: "
                f"units are 1 to {M}, and batches 1 to {N}."
            )
    return {key: time for key, time in answer.items() if key in cells and time is not ...}


def _first_wrong(answer: Any, s: Schedule) -> tuple[float, Explanation] | None:
    """The first given time that differs, in the order of working, and why it should be so."""
    cells = product(range(1, len(s.order) + 1), range(1, len(s.plant.units) + 1))
    given = [(i, j) for j, i in cells if isinstance(answer, Mapping) and (i, j) in answer]
    if not given:
        raise PlantError("Give the times as a dict from (unit, batch), such as {(1, 2): 7}.")
    for i, j in given:
        if not same(mine := _number(answer[i, j], f"C({i},{j})"), s.leave[j - 1][i - 1]):
            return mine, s.explain(i, j)
    return None


def times(answer: Any, s: Schedule | Plant, wanted: Iterable[Cell] | None = None) -> Feedback:
    """Check completion times, given as {(i, j): C}, and explain the first that is wrong.

    `wanted` lists the (i, j) that the exercise asks for. A plant stands for its schedule.
    """
    s = schedule(s) if isinstance(s, Plant) else s
    if answer is ...:
        return Feedback(None, PROMPT)
    try:
        given = _given(answer, s)
        wrong = _first_wrong(given, s) if given else None
    except PlantError as error:
        return Feedback(False, str(error))
    if not wrong:
        asked = list(wanted or []) + [cell for cell in answer if answer[cell] is ...]
        missing = [cell for cell in dict.fromkeys(asked) if cell not in given]
        every = len(s.order) * len(s.plant.units)
        if not given:
            return Feedback(None, PROMPT)
        if missing:
            return Feedback(None, f"No mistake so far. Still to find: {_names(missing)}.")
        if wanted is None and len(given) < every:
            return Feedback(
                True,
                f"But only what you gave was checked: {_names(given)}. "
                "If the exercise asks for other times, add them.",
            )
        return Feedback(True, "Every time agrees with the plant's rules.")
    mine, why = wrong
    rule = f"too early. {why.winner.words}. That is {why.winner.sum.symbols}."
    if mine > why.time:
        rule = f"later than it need be. What decides it: {why.winner.words}."
    return Feedback(
        False, f"The first time that differs is C({why.i},{why.j}): {num(mine)} is {rule}"
    )


@_gentle
def recurrence(function: Any, plants: str | Iterable[Plant]) -> Feedback:
    """Check a function from a plant to its C, on given plants or on a structure's `varied`."""
    plants = varied(plants) if isinstance(plants, str) else list(plants)
    for plant in plants:
        C, s = _call(function, plant), schedule(plant)
        for j, i in product(range(1, len(s.order) + 1), range(1, len(plant.units) + 1)):
            if not isinstance(C, Mapping) or (i, j) not in C:
                raise PlantError(f"Your function should return C, and it has no C[{i}, {j}].")
        if wrong := _first_wrong(C, s):
            mine, why = wrong
            clue = f"It misses this: {why.winner.words}."
            if mine > why.time:
                clue = "Nothing keeps the batch that long, so one of your terms is too large."
            words = f"On a test plant, your first wrong time is C({why.i},{why.j}) = {num(mine)}"
            return Feedback(False, f"{words}; it should be {num(why.time)}. {clue}", plant)
    return Feedback(True, f"Your code gives the right times on all {len(plants)} test plants.")


def varied(structure: str) -> list[Plant]:
    """Practice plants with uneven transfers, set-ups and limits, where a wrong index shows."""
    made = []
    for seed in range(40):
        plant = examples.practice(structure, seed)
        cells = [[(seed + 2 * i + i * p + p) % 3 for p in range(3)] for i in range(len(plant.a))]
        setup = {unit: [cells[i], cells[i + 1], cells[0]] for i, unit in enumerate(plant.units)}
        for n, unit in enumerate(banks(plant)):
            plant = plant.with_limit(4 + (seed + n) % 3, unit)
        plant = plant.replace(transfer=cells, setup=setup)
        if examples.method(structure)(plant).leave == schedule(plant).leave:
            made.append(plant)
    return made[:20]


@_gentle
def function(mine: Any, cases: Mapping[tuple[Any, ...], float]) -> Feedback:
    """Check a function against a dict from its arguments to the right results."""
    for args, wanted in cases.items():
        got = _number(_call(mine, *args), "Your result")
        if not same(got, wanted):
            pairs = zip(inspect.signature(mine).parameters, args, strict=False)
            case = "".join(f"{name} = {arg}, " for name, arg in pairs)
            start = f"With {case}it" if case else "It"
            return Feedback(False, f"{start} gives {num(got)}, and should give {num(wanted)}.")
    return Feedback(True, "Every result is as it should be.")


@_gentle
def target(
    answer: Any, build: Callable[[Any], Schedule], makespan: float, least: bool = False
) -> Feedback:
    """Check that `build(answer)` meets a makespan; with `least`, that `answer - 1` does not."""
    s = _call(build, answer)
    if s.makespan > makespan:
        words = f"That gives {num(s.makespan)}; the target is {num(makespan)}."
        return Feedback(False, f"{words} {_costly_wait(s)}".strip())
    if least:
        if _number(answer) % 1:
            raise PlantError(f"That gives {num(s.makespan)}, but it should be a whole number.")
        try:
            smaller = build(answer - 1).makespan <= makespan
        except PlantError:
            smaller = False  # The plant cannot run with any less.
        if smaller:
            return Feedback(False, f"That gives {num(s.makespan)}, but a smaller number is enough.")
    return Feedback(True, f"That gives a makespan of {num(s.makespan)}.")


def _costly_wait(s: Schedule) -> str:
    """Name a wait on the chain behind the makespan; one that a tank's limit causes, if any."""
    chain = s.explain(len(s.plant.units), len(s.order)).chain
    for link in chain:
        tanks = [place for place, _ in link.winner.path if place in s.plant.limits]
        if tanks and "α" in link.winner.sum.symbols:
            tank = tanks[-1]
            most = num(s.plant.limits[tank][s.order[link.j - 1]])
            return f"{s.batches[link.j - 1]} is held back, because {tank} may keep it only {most}."
    waits = [link for link in chain if (link.winner.sum.source or (0, 0))[0] > link.i]
    return f"One wait that costs time: {waits[-1].winner.words}." if waits else ""


@_gentle
def order(
    answer: Any, plant: Plant, makespan: float, batches: Iterable[str] | None = None
) -> Feedback:
    """Check that an order makes each of the batches, and meets a makespan."""
    needed = sorted(plant.sequence(batches))
    if sorted(plant.sequence(answer)) != needed:
        raise PlantError(f"The order must make exactly these batches: {', '.join(needed)}.")
    return target(answer, lambda mine: schedule(plant, mine), makespan)


@_gentle
def limit(answer: Any, plant: Plant, makespan: float, after: str | None = None) -> Feedback:
    """Check that a limit is the smallest whole one that meets a makespan."""
    _number(answer)
    return target(answer, lambda mine: schedule(plant.with_limit(mine, after)), makespan, True)
