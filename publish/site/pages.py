"""The sources that Sphinx reads: pages whose links, pictures and maths are fitted to the site."""

import base64
import hashlib
import json
import mimetypes
import posixpath
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from .. import Refusal, cell_name
from ..contents import Gate, is_lesson
from ..links import AsHtml, Link, relinked, relinked_html
from ..private import decoded
from ..unsolved import Notebook, source
from . import maths

# A link to such a file leads to a page that shows it, in this language. Others are downloads.
SHOWN = {".py": "python", ".json": "json", ".toml": "toml", ".yml": "yaml", ".md": "markdown"}
SHOWN |= dict.fromkeys(["", ".txt", ".cfg", ".rst", ".js", ".css", ".sh"], "text")
NO_PICTURES = ".pdf", ".eps", ".tif", ".tiff", ".emf", ".wmf", ".heic"  # to a browser


class Pages:
    """Writes pages into `source`. It reads only `files`, which are what the gate let through.

    `places` says which page each file becomes. `notes` names the links that led nowhere.
    """

    def __init__(self, gate: Gate, files: dict[str, bytes], source: Path, site: Path) -> None:
        self.gate, self.files, self.source, self.site = gate, files, source, site
        self.manual = [name for name in files if re.fullmatch(r"docs/[^/]+\.md", name)]
        self.places = {"README.md": "index.md"} | {name: name for name in self.manual}
        self.places |= {name: posixpath.basename(name) for name in files if is_lesson(name)}
        self.notes: list[str] = []

    def write(self, name: str, text: str) -> None:
        write_file(self.source / name, text.encode())

    def text_of(self, name: str) -> str:
        """A Markdown file, fitted to the site."""
        return self._fitted(decoded(self.files[name]), name, name, {})

    def lesson(self, name: str) -> Notebook:
        """A lesson with its Markdown fitted to the site, ready to be run."""
        notebook: Notebook = json.loads(self.files[name])
        cells, file = notebook["cells"], self.places[name]
        opening = source(cells[0]) if cells and cells[0]["cell_type"] == "markdown" else ""
        if not re.search(r"(?m)^#+ ", opening):
            raise Refusal(f'{file}, cell 1: Start with a Markdown cell that has a title: "# ...".')
        for n, cell in enumerate(cells):
            if cell["cell_type"] == "markdown":
                where, pasted = cell_name(file, cells, n), cell.pop("attachments", {})
                cell["source"] = self._fitted(source(cell).lstrip("\n"), name, where, pasted)
        return notebook

    def fit_outputs(self, name: str, recorded: Any) -> None:
        """Do the same for what the lesson's cells gave."""
        cells = json.loads(self.files[name])["cells"]
        numbers = [n for n, cell in enumerate(cells) if cell["cell_type"] == "code"]
        ran = [cell for cell in recorded.cells if cell.cell_type == "code"]

        def if_a_file(link: Link) -> str | None:
            is_a_file = link.target(name) in self.files
            return self._address(link, name, "", {}) if is_a_file else link.address

        for n, cell in zip(numbers, ran, strict=True):
            for data in (output.get("data", {}) for output in cell.outputs):
                if "text/html" in data:
                    data["text/html"] = relinked_html(data["text/html"], if_a_file)
                elif text := data.pop("text/latex", "") or data.get("text/markdown"):
                    where = cell_name(self.places[name], cells, n)
                    data["text/markdown"] = self._fitted(text, name, where, {}, is_output=True)

    def _fitted(
        self, text: str, page: str, where: str, pasted: dict[str, Any], is_output: bool = False
    ) -> str:
        try:
            text = relinked(text, lambda link: self._address(link, page, where, pasted))
            return maths.for_sphinx(text, as_html=is_output)
        except Refusal as error:
            raise Refusal(f"{where}: {error}") from None

    def _address(self, link: Link, page: str, where: str, pasted: dict[str, Any]) -> str | None:
        """Where a link leads on the site. A picture that cannot be shown stops the build."""
        target, anchor = link.target(page), link.address.partition("#")[2]
        if link.address.startswith("attachment:"):
            place = self._pasted(unquote(link.address.removeprefix("attachment:")), pasted, link)
        elif target is None:
            if link.address.startswith("#") and not link.is_html:
                return f"#{self._anchor(anchor, page)}"
            is_odd = not link.is_picture and not link.address.startswith("http")  # as is mailto:
            return AsHtml(link.address) if is_odd else link.address
        elif target not in self.files:
            why = self.gate.why_missing(target)
            if link.is_picture:
                raise Refusal(f"The picture {unquote(link.address)} {why}.")
            if why != "is a folder" and not (is_lesson(target) and target in self.gate.held):
                self.notes.append(f"{where}: {unquote(link.address)} {why}.")
            return None
        elif link.is_picture or (target not in self.places and _suffix(target) not in SHOWN):
            if link.is_picture and not link.is_html and _suffix(target) in NO_PICTURES:
                raise Refusal(f"A browser cannot show the picture {target}. Save it as a PNG.")
            place = self._copy(posixpath.basename(target), self.files[target], link)
        else:
            place = self._page_for(target)
            if link.is_html:  # Sphinx leaves HTML as it is.
                place = f"{posixpath.splitext(place)[0]}.html"
            anchor = anchor and self._anchor(anchor, target)
        address = posixpath.relpath(f"/{place}", f"/{posixpath.dirname(self.places[page])}")
        return address.replace(" ", "%20") + (f"#{anchor}" if anchor else "")

    def _anchor(self, anchor: str, page: str) -> str:
        """JupyterLab's anchor for a heading keeps its capitals and stops, and Sphinx's does not."""
        in_html = rf"""\b(id|name)=\\?["']{re.escape(anchor)}\\?["']"""
        if re.search(in_html, decoded(self.files[page])):
            return anchor
        return re.sub(r"[^\w-]", "", unquote(anchor).lower().replace(" ", "-"))

    def _pasted(self, name: str, pasted: dict[str, Any], link: Link) -> str:
        for kind, data in pasted.get(name, {}).items():
            text, suffix = "".join(data), mimetypes.guess_extension(kind) or _suffix(name)
            picture = text.encode() if text.lstrip().startswith("<") else base64.b64decode(text)
            return self._copy(f"pasted{suffix}", picture, link)
        raise Refusal(f"The pasted picture {name} is not stored in this cell. Paste it again.")

    def _copy(self, name: str, data: bytes, link: Link) -> str:
        """Each content has a folder of its own, so that two files may share a name."""
        flags = re.ASCII if link.is_picture else re.UNICODE  # Sphinx finds no other picture.
        name = re.sub(r"[^\w.-]", "-", name, flags=flags).lstrip(".")
        place = f"files/{hashlib.sha256(data).hexdigest()[:12]}/{name}"
        # Sphinx takes to the site what Markdown names, but not what HTML does.
        write_file((self.site if link.is_html else self.source) / place, data)
        return place

    def _page_for(self, name: str) -> str:
        if name not in self.places:
            flat = re.sub(r"[^\w.-]", "-", name).lstrip(".")
            while f"files/{flat}.md" in self.places.values():
                flat += "-"
            self.places[name] = f"files/{flat}.md"
            if _suffix(name) == ".md":
                text = self.text_of(name)
            else:
                language, code = SHOWN[_suffix(name)], decoded(self.files[name])
                text = f"# `{name}`\n\n`````{language}\n{code}\n`````\n"
            self.write(self.places[name], f"---\norphan: true\nnosearch: true\n---\n{text}")
        return self.places[name]


def write_file(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)


def _suffix(name: str) -> str:
    return posixpath.splitext(name)[1].lower()
