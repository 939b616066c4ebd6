"""Make the published files into a workbook that runs alone: the handout, or `workbook.zip`."""

import json
import posixpath
import re
from collections.abc import Callable

from . import links
from .contents import FOR_DEVELOPERS, WORKFLOW, as_bytes, is_lesson
from .private import decoded
from .unsolved import source

FIRST_LESSON = "00-start-here.ipynb"


def workbook_of(files: dict[str, bytes], reword: Callable[[str], str] = str) -> dict[str, bytes]:
    """The files that a reader needs, with no link to any other.

    `reword` may change each page and each Markdown cell first.
    """
    wanted = [name for name in files if name == WORKFLOW or not name.startswith(FOR_DEVELOPERS)]
    copy = {name: files[name] for name in wanted}
    lessons = [name for name in copy if is_lesson(name)]

    def without_dead_links(text: str, page: str) -> str:
        def if_there(link: links.Link) -> str | None:
            target = link.target(page)
            is_there = target in (None, ".") or any(f"{n}/".startswith(f"{target}/") for n in copy)
            return link.address if is_there else None

        def row(found: re.Match[str]) -> str:  # A row goes if its first link does.
            return found[0] if links.relinked(found[1], if_there) == found[1] else ""

        if page not in lessons:
            text = re.sub(r"(?m)^\| (\[[^\]]*\]\([^)]*\)) \|.*\n?", row, text)
        return links.relinked(reword(text), if_there)

    for name, data in copy.items():
        if name in lessons:
            notebook = json.loads(data)
            for cell in notebook["cells"]:
                if cell["cell_type"] == "markdown":
                    cell["source"] = without_dead_links(source(cell), name).splitlines(True)
            copy[name] = as_bytes(notebook)
        elif name.endswith(".md"):
            copy[name] = without_dead_links(decoded(data), name).encode()
        elif name.startswith("binder/") and lessons and f"notebooks/{FIRST_LESSON}" not in copy:
            first = posixpath.basename(min(lessons))  # JupyterLab must have a lesson to open.
            copy[name] = data.replace(FIRST_LESSON.encode(), first.encode())
    return copy
