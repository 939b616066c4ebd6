"""In a lesson's kernel: give an exercise's own check many answers, and keep what it says."""

import ast
import hashlib
import inspect
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from html import escape
from itertools import islice
from numbers import Real
from typing import Any

from IPython.display import HTML, display

import batchlib as bl
from batchlib.course.marking.answers import times_of
from batchlib.course.marking.hints import by_hand
from batchlib.course.mistakes import KNOWN_MISTAKES, in_sentences
from batchlib.delays.measures import delays
from batchlib.display.words import num

from . import prose, reachable
from .frames import with_data

NUMBERS = range(-30, 201)  # what is tried for a single blank
NEAR = 12  # A time in a table is tried so far to each side of the right one.
MOST_ORDERS = 720  # With more, an order is left to the notebook.
ONE_ANSWER = "value", "delay", "limit", "times", "order"  # With these, nothing else can be right.


def exercise(code: str, names: dict[str, Any], cell_id: str = "") -> None:
    """Run an exercise's cell. If its blanks are numbers or an order, show a form for them.

    The page saves a reader's work under the exercise's version. That is the cell's id, and for a
    form, a fingerprint of its boxes and its right answers. So new wording loses nobody's work.
    """
    cell = Exercise(code, names, cell_id)
    exec(compile(ast.Module(cell.tree.body[:-1], []), "exercise", "exec"), names)
    form = cell.form() if cell.blanks else None
    if form:
        display(HTML(form))
        return
    verdict = eval(compile(ast.Expression(cell.call), "exercise", "eval"), names)
    if cell.check in ("order", "limit", "target") and not getattr(verdict, "ok", True):
        reachable.insist(cell.check, cell.given(names).arguments)
    if getattr(verdict, "ok", None) is False:  # the clue for a bug that is to be found
        display(verdict)
    box = '<input type="checkbox" autocomplete="off"> I have done it'
    versions = f"{cell.id} {cell.id_by_code}"  # Earlier sites saved a tick under the second.
    tick = f'<label class="wb-done" data-exercise="{versions}" hidden>{box}</label>'
    display(HTML(f'<div class="wb-in-python">{prose.aside("This exercise needs")}{tick}</div>'))


class Exercise:
    """A cell that ends in a check. `blanks` are its `...`, if each is a value that is assigned."""

    def __init__(self, code: str, names: dict[str, Any], cell_id: str) -> None:
        self.tree, self.names, self.verdicts = ast.parse(code), names, dict[str, Any]()
        self.call: Any = getattr(self.tree.body[-1], "value", ast.Constant(None))
        self.check = getattr(getattr(self.call, "func", None), "attr", "")
        self.id_by_code = _fingerprint([ast.unparse(self.tree)])
        self.id = cell_id if re.fullmatch(r"[\w-]+", cell_id) else self.id_by_code
        body = ast.parse(code).body
        self.blanks = [b for s in body if isinstance(s, ast.Assign) for b in _blanks(s.value)]
        every = [n for s in body for n in ast.walk(s) if getattr(n, "value", None) is ...]
        if len(every) != len(self.blanks) or self.check not in bl.check.__all__:
            self.blanks = []
        first = min((blank.lineno for blank in self.blanks), default=0)
        self.rest = [s for s in body[:-1] if (s.end_lineno or 0) >= first]

    def arguments(self, typed: list[Any]) -> inspect.BoundArguments:
        """What the check is given, with these values in the blanks."""
        for blank, value in zip(self.blanks, typed, strict=True):
            blank.value = value
        names = self.names | {"display": lambda *_: None}
        exec(compile(ast.Module(self.rest, []), "exercise", "exec"), names)
        return self.given(names)

    def given(self, names: dict[str, Any]) -> inspect.BoundArguments:
        """What the check is given, with these variables."""
        names = names | {"_bind": inspect.signature(getattr(bl.check, self.check)).bind}
        call = ast.Call(ast.Name("_bind", ast.Load()), self.call.args, self.call.keywords)
        code = compile(ast.fix_missing_locations(ast.Expression(call)), "exercise", "eval")
        given: inspect.BoundArguments = eval(code, names)
        return given

    def try_out(self, typed: list[Any]) -> Any:
        """Keep the verdict under the key that `verdicts.js` makes of the same answer."""
        given = self.arguments(typed)
        verdict = getattr(bl.check, self.check)(*given.args, **given.kwargs)
        parts = ["" if v is ... else ", ".join(v) if type(v) is tuple else num(v) for v in typed]
        self.verdicts["|".join(parts)] = [verdict.ok, repr(verdict), _plain_hint(verdict)]
        return verdict

    def form(self) -> str | None:
        given = self.arguments([...] * len(self.blanks)).arguments
        data: dict[str, Any] = {"check": self.check}
        data["sure"] = self.check in ONE_ANSWER or bool(given.get("least"))
        if self.check == "times":
            fields = self._times(given["s"], data)
        elif len(self.blanks) > 1:
            return None
        elif self.check == "order":
            fields = self._order(given["plant"], given.get("batches"), data)
        else:
            fields = self._number(given)
        right = sorted(answer for answer, (ok, _, _) in self.verdicts.items() if ok)
        if not right:
            return None
        data["verdicts"] = self.verdicts
        boxes = re.findall(r'aria-label="(.*?)"', fields)
        html = f'<form data-exercise="{self.id}.{_fingerprint([boxes, right])}" hidden>{fields}'
        html += '<button>Check</button></form><div role="status"></div>'
        return with_data("wb-exercise", html, data)

    def _only_box(self, size: int = 4) -> str:
        name = ast.unparse(getattr(self.rest[0], "targets", self.rest)[0])
        return f"<label>{escape(name)} = {_box(0, name, size)}</label>"

    def _number(self, given: Mapping[str, Any]) -> str:
        numbers = [*NUMBERS, *(value for value in given.values() if isinstance(value, Real))]
        numbers += given.get("slips") or []
        if self.check == "delay":
            sections = delays(given["s"], given["batch"]).sections
            numbers += [value for section in sections for value in section.values.values()]
        for number in numbers:
            self.try_out([number])
        if self.check == "solves" and not any(ok for ok, _, _ in self.verdicts.values()):
            reachable.insist_on_a_root(given, NUMBERS)
        return self._only_box()

    def _order(self, plant: bl.Plant, wanted: Any, data: dict[str, Any]) -> str:
        batches = Counter(plant.sequence(wanted))
        orders = list(islice(_orders(batches), MOST_ORDERS + 1))
        # The page reads names without their case and punctuation.
        bare = {re.sub(r"\W", "", product.lower()) for product in plant.products}
        if len(orders) <= MOST_ORDERS and len(bare - {""}) == len(plant.products):
            for order in orders:
                self.try_out([order])
        data |= {"products": plant.products, "numbers": _numbers_for(plant)}
        data["batches"] = ", ".join(sorted(batches.elements()))
        return self._only_box(size=max(20, len(data["batches"])))

    def _times(self, s: Any, data: dict[str, Any]) -> str:
        """Try the right times, the times near each of them, and those of each known mistake."""
        s = bl.schedule(s) if isinstance(s, bl.Plant) else s
        answer = self.arguments(list(map(str, range(len(self.blanks))))).args[0]
        in_table = not isinstance(answer, Mapping)
        if in_table:
            answer = times_of(tuple(zip(*answer, strict=False)))
        # Each blank's number and its (unit, batch), in the order of working.
        places = {int(n): place for place, n in answer.items() if isinstance(n, str)}

        def taken_from(leave: Any) -> list[Any]:
            return [leave[j - 1][i - 1] for _, (i, j) in sorted(places.items())]

        right, so_far = taken_from(s.leave), list[Any]([...] * len(places))
        step = 0.5 if any(time % 1 for time in right) else 1
        for n in places:
            for away in range(-NEAR, NEAR + 1):
                so_far[n] = right[n] + away * step
                self.try_out(so_far)
            so_far[n] = right[n]
        data |= {"right": list(map(num, right)), "order": list(places), "mistakes": []}
        for name, mistake in KNOWN_MISTAKES.items():
            tables = [taken_from(leave) for leave in mistake.tables(s)]
            wrong = [times for times in tables if times != right]
            tables = [times for times in wrong if name in self._box_by_box(times, places).slips]
            if tables:
                first, later = in_sentences([name, name])
                written = [list(map(num, times)) for times in tables]
                data["mistakes"].append({"tables": written, "first": first, "later": later})
        if in_table and len(s.order) == len(s.plant.units):
            turned = taken_from(list(zip(*s.leave, strict=True)))
            verdict = self.try_out(turned)
            if not verdict and not verdict.marked:  # The check says that it is turned round.
                data["turned"] = list(map(num, turned))
        labels = {n: f"C({i},{j})" for n, (i, j) in places.items()}
        if not in_table:
            return "".join(f"<label>{labels[n]} = {_box(n, labels[n])}</label>" for n in places)
        boxes = {place: _box(n, labels[n]) for n, place in places.items()}
        html = "".join(f"<th>{escape(name)}</th>" for name in ("C", *s.batches))
        for i, unit in enumerate(s.plant.units, 1):
            cells = [boxes.get((i, j)) or num(answer[i, j]) for j in range(1, len(s.order) + 1)]
            html += f"</tr><tr><th>{escape(unit)}</th><td>{'</td><td>'.join(cells)}</td>"
        return f"<table><tr>{html}</tr></table>"

    def _box_by_box(self, times: list[Any], order: Iterable[int]) -> Any:
        """Try these times as a reader fills them in. Gives the verdict on all of them."""
        so_far = list[Any]([...] * len(times))
        for n in order:
            so_far[n] = times[n]
            verdict = self.try_out(so_far)
        return verdict


def _plain_hint(verdict: Any) -> str:
    """For times that a known mistake gives: the hint for a reader who has not made that mistake."""
    if not verdict.slips:
        return ""
    marked = verdict.marked
    return "\n".join(by_hand(marked.given, marked.s, marked.wrong_steps, None))


def _fingerprint(parts: list[Any]) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def _orders(batches: Counter[str]) -> Iterator[tuple[str, ...]]:
    """Each different order of so many batches of each product."""
    if not batches:
        yield ()
    for first in batches:
        for rest in _orders(batches - Counter([first])):
            yield first, *rest


def _numbers_for(plant: bl.Plant) -> dict[str, str]:
    """The product that the notebook takes each number for, in an order such as 1-3-2."""
    in_names = re.findall(r"[0-9]+", " ".join(plant.products))
    found = {}
    for number in [*range(1, len(plant.products) + 1), *map(int, in_names)]:
        with suppress(bl.PlantError):
            (found[str(number)],) = plant.sequence(str(number))
    return found


def _blanks(node: ast.expr) -> list[ast.Constant]:
    """The `...` in a value, or in its lists and dicts."""
    if isinstance(node, ast.Constant):
        return [node] if node.value is ... else []
    parts = node.values if isinstance(node, ast.Dict) else getattr(node, "elts", [])
    return [blank for part in parts for blank in _blanks(part)]


def _box(n: int, label: str, size: int = 4) -> str:
    keys = 'autocomplete="off" autocapitalize="off" spellcheck="false"'
    box = f'<input name="{n}" size="{size}" aria-label="{escape(label)}" {keys}>'
    return f'{box}<span class="wb-mark"></span>'
