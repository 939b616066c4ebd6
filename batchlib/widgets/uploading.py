"""Files in and out through the browser, so that it also works on Binder."""

import os
import warnings
from pathlib import Path
from typing import Any

import ipywidgets as w

from ..files.reading import file_bytes, plant_from_bytes
from ..files.writing import plant_bytes, schedule_bytes
from ..plant import Plant
from ..result import Schedule
from ..support.arguments import POLICIES
from ..support.inputs import PlantError, wrong_kind
from ..support.text import GOOD, literal, notice
from .controls import labelled, link, row
from .explorer import Explorer

WORKBOOK = "plant.xlsx"
MOST_OFFERED = 50_000_000  # bytes
CODE_PAGES = {
    "cp949": "Korean",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp932": "Japanese",
    "gbk": "Chinese",
}


class _Described(w.VBox):  # type: ignore[misc]
    """In a notebook that has not been run, this widget shows as a sentence."""

    still = ""

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        html = f"<p><i>{literal(self.still)}</i></p>"
        return {**super()._repr_mimebundle_(**kwargs), "text/plain": self.still, "text/html": html}


def download(what: Plant | Schedule | str | os.PathLike[str], name: str = WORKBOOK) -> w.Widget:
    """Show a link that downloads a plant or a schedule as a workbook, or any file by its path.

    A file keeps its own name unless another is given.
    """
    kinds = "Plant, a Schedule or a file's path"
    if isinstance(what, Plant):
        data = plant_bytes(what)
    elif isinstance(what, Schedule):
        data = schedule_bytes(what)
    elif isinstance(what, str | os.PathLike):
        if not os.path.isfile(what):
            raise PlantError(
                f"download takes a {kinds}, and there is no file {what}. Check the name and folder."
            )
        data = file_bytes(what, MOST_OFFERED + 1)
        if len(data) > MOST_OFFERED:
            raise PlantError(
                f"{what} is over the {MOST_OFFERED // 10**6} MB that a link can hold. "
                "Right-click it in JupyterLab's file browser, and choose Download."
            )
        if name == WORKBOOK:
            name = Path(what).name
    else:
        raise wrong_kind(what, kinds, "download")
    box = _Described([w.HTML(link(name, data))])
    box.still = f"Run this cell to get a link that downloads {name}."
    return box


def uploader() -> "Uploader":
    """Upload a plant, see what was read, and explore it. `.plant` is the last one read."""
    return Uploader()


class Uploader(_Described):
    still = "Run this cell to get a button that uploads your plant."

    def __init__(self) -> None:
        self.plant: Plant | None = None
        self.explorer: Explorer | None = None
        self._file: tuple[bytes, str] | None = None
        self.button = w.FileUpload(description="Upload", accept=".xlsx,.csv,.tsv,.txt")
        self.button.observe(self._receive, "value")
        choices = {
            "policy": [(policy, policy) for policy in POLICIES],
            "encoding": [(f"{page} ({use})", page) for page, use in CODE_PAGES.items()],
            "decimal": [("point: 1.5", "."), ("comma: 1,5", ",")],
        }
        self.options = {}
        for name, options in choices.items():
            self.options[name] = labelled(
                w.Dropdown, name, options=[("from the file", ""), *options]
            )
            self.options[name].observe(lambda _: self._read(), "value")
        self.message, self.tables, self._slot = w.HTML(), w.HTML(), w.VBox()
        self.tables.add_class("jp-RenderedHTMLCommon")
        controls = row(self.button, *self.options.values())
        super().__init__([controls, self.message, self.tables, self._slot])

    def _receive(self, _: object) -> None:
        for file in self.button.value:
            self._file = bytes(file["content"]), file["name"]
            self._read()

    def _read(self) -> None:
        if self._file is None:
            return
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", UserWarning)
                options = (menu.value or None for menu in self.options.values())
                plant = plant_from_bytes(*self._file, *options)
                explorer = Explorer(plant, None)
        except PlantError as error:
            kept = " The plant below is the last one that was read." * bool(self.plant)
            self.message.value = notice(literal(f"{error}{kept}"))
            return
        notes = [f"Read {self._file[1]}. Check the tables.", *(str(c.message) for c in caught)]
        self.message.value = notice("<br>".join(map(literal, notes)), GOOD)
        self.plant, self.explorer = plant, explorer
        self.tables.value, self._slot.children = plant._repr_html_(), [explorer]
