"""The uploader: a file in through the browser, what was understood of it, and its explorer."""

from functools import partial
from typing import Any

import anywidget
import ipywidgets as w
from traitlets import Int, Tuple, Unicode

from ..charts.style import LARGE, type_size
from ..display.markup import BAD, CAUTION, GOOD, literal, notice
from ..display.words import listed
from ..files.cells import MOST_BYTES
from ..files.findings import Choices, Findings, SideDoubt
from ..files.reading import plant_from_bytes
from ..inputs.arguments import POLICIES
from ..inputs.errors import PlantError
from ..plant import Plant
from .closing import close_all, widgets_made
from .controls import button, labelled, put, row, script, set_class, watch
from .explorer import Explorer
from .panel import RUN_ALL, Described, Manners

CODE_PAGES = {
    "cp949": "Korean",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp932": "Japanese",
    "gbk": "Chinese",
}
MENUS = {
    "policy": [(policy, policy) for policy in POLICIES],
    "rows": [("products", "products"), ("units", "units")],
    "encoding": [(f"{page} ({use})", page) for page, use in CODE_PAGES.items()],
    "decimal": [("point: 1.5", "."), ("comma: 1,5", ",")],
}


def uploader() -> "Uploader":
    """Upload a plant, see what was read, and explore it.

    Returns:
        The widget. Its `plant` is the last one read.
    """
    return Uploader()


class FileButton(anywidget.AnyWidget):
    """Like FileUpload, but it sends only so many bytes. Over 10 MiB would cut the kernel off."""

    _esm = script("upload.js")
    accept = Unicode(".xlsx,.ods,.xls,.csv,.tsv,.txt,.dat").tag(sync=True)
    most = Int(MOST_BYTES + 1).tag(sync=True)
    value: Any = Tuple()

    def __init__(self) -> None:
        super().__init__()
        self.on_msg(self._receive)

    def _receive(self, _: object, message: dict[str, str], buffers: list[memoryview]) -> None:
        self.value = ()  # The same file again is news too.
        self.value = ({"name": message["name"], "content": buffers[0]},)


class SideQuestion(w.VBox):  # type: ignore[misc]
    """Asks which side of a table holds the products. An answer sets the menu of `rows`."""

    def __init__(self, rows: w.Dropdown) -> None:
        self.words = w.HTML()
        self.buttons = {}
        for answer in "products", "units":
            choose = partial(setattr, rows, "value", answer)
            self.buttons[answer] = button("", f"Read the rows as {answer}", choose)
            self.buttons[answer].button_style = "primary"
        super().__init__([self.words, row(*self.buttons.values())], layout={"display": "none"})

    def ask(self, doubt: SideDoubt | None) -> None:
        """Show the question, or hide it if there is no doubt."""
        self.layout.display = None if doubt else "none"
        if doubt is None:
            return
        words = "<b>Which are the products?</b> The file does not make it clear, so please choose."
        self.words.value = notice(words, CAUTION)
        sides = ("products", "The rows", doubt.down), ("units", "The columns", doubt.across)
        for answer, side, names in sides:
            short = [name if len(name) <= 20 else name[:19] + "…" for name in names]
            self.buttons[answer].description = f"{side}: {listed(short, 3)}" if names else side


class Uploader(Described):
    still = f"{RUN_ALL} to get a button that uploads your plant."

    def __init__(self) -> None:
        self.plant: Plant | None = None
        self.explorer: Explorer | None = None
        self._file: tuple[bytes, str] | None = None
        self._made: list[w.Widget] = []  # for the explorer on show
        self._skip: list[str] = []
        self._keep: list[str] = []
        self.button = FileButton()
        self.button.observe(self._receive, "value")
        self.options = {}
        for name, options in MENUS.items():
            options = [("from the file", ""), *options]
            self.options[name] = labelled(w.Dropdown, name, options=options)
            watch(self.options[name], self._read)
        self.instance = labelled(w.Dropdown, "instance")
        self.skip, self.keep = labelled(w.Dropdown, "skip"), labelled(w.Dropdown, "keep")
        watch(self.instance, self._read)
        watch(self.skip, lambda: self._move(self.skip.value, self._keep, self._skip))
        watch(self.keep, lambda: self._move(self.keep.value, self._skip, self._keep))
        self.message, self.tables, self._slot = w.HTML(), w.HTML(), w.VBox()
        self.tables.add_class("jp-RenderedHTMLCommon")
        self._offers = row()
        self.question = SideQuestion(self.options["rows"])
        controls = row(self.button, *self.options.values())
        said = self.question, self._offers, self.message
        self._sized = controls, *said  # The explorer has a switch of its own.
        self._fit_type()
        super().__init__([Manners(), controls, *said, self.tables, self._slot])

    def _fit_type(self) -> None:
        for part in self._sized:
            set_class(part, "bl-large", type_size() == LARGE)

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        self._fit_type()  # It may be shown again, after the size of type has changed.
        return super()._repr_mimebundle_(**kwargs)

    def _receive(self, _: object) -> None:
        for file in self.button.value:
            if self._file and self._file[1] != file["name"]:  # The choices were about another file.
                self._skip.clear()
                self._keep.clear()
                for menu in self.options.values():
                    put(menu, value="")
                put(self.instance, value=None)
            self._file = bytes(file["content"]), file["name"]
            self._read()

    def _move(self, heading: str, source: list[str], target: list[str]) -> None:
        if heading in source:
            source.remove(heading)
        else:
            target.append(heading)
        self._read()

    def _read(self) -> None:
        if self._file is None:
            return
        policy, rows, encoding, decimal = (self.options[name].value or None for name in MENUS)
        choices = Choices(rows, tuple(self._skip), tuple(self._keep), self.instance.value or None)
        found = Findings()
        try:
            plant = plant_from_bytes(*self._file, policy, encoding, decimal, choices, found)
            with widgets_made() as made:
                explorer = Explorer(plant, None)
        except PlantError as error:
            said, edge = [str(error)], BAD
            if self.plant:
                said.append("The plant below is the last one that was read.")
        else:
            said = [*found.report(self._file[1]), *found.warnings]
            edge = CAUTION if found.warnings else GOOD
            self.plant, self.explorer = plant, explorer
            self.tables.value, self._slot.children = plant._repr_html_(), [explorer]
            close_all(self._made)
            self._made = made
        if doubt := found.side_doubt:  # The question says it better.
            said = [words for words in said if not words.endswith(doubt.words)]
        self.question.ask(doubt)
        self.message.value = notice("<br>".join(map(literal, said)), edge) if said else ""
        self._offer(found)

    def _offer(self, found: Findings) -> None:
        """Show the menus that this file has a use for."""
        menus = []
        if len(found.instances) > 1 or self.instance.value:
            numbered = [(f"{n} {name}".strip(), n) for n, name in enumerate(found.instances, 1)]
            chosen = self.instance.value if (self.instance.value or 0) <= len(numbered) else None
            put(self.instance, options=[("choose…", 0), *numbered], value=chosen or 0)
            menus.append(self.instance)
        lines = [name for name in [*found.lines, *self._keep] if name not in found.left_out]
        back = [*found.left_out, *self._skip]
        for menu, verb, names in (self.skip, "leave out…", lines), (self.keep, "put back…", back):
            if names:
                options = [(name, name) for name in dict.fromkeys(names)]
                put(menu, options=[(verb, ""), *options], value="")
                menus.append(menu)
        self._offers.children = menus
