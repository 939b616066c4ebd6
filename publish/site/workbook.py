"""A Sphinx extension that gives every page the list of each lesson's exercises."""

import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes

# For each lesson and version, what the first web edition saved the same exercise under.
EARLIER = json.loads(Path(__file__).with_name("earlier.json").read_bytes())


def versions_in(html: str, lesson: str) -> list[list[str]]:
    """For each exercise of a page: its version, and then any that earlier sites gave it."""
    found = [versions.split() for versions in re.findall(r'data-exercise="([\w. -]+)"', html)]
    earlier = EARLIER.get(lesson, {})
    return [[*names, earlier[names[0]]] if names[0] in earlier else names for names in found]


def setup(app: Any) -> None:
    exercises: dict[str, list[list[str]]] = {}  # by lesson

    def note_exercises(app: Any, page: nodes.document) -> None:
        html = "".join(node.astext() for node in page.findall(nodes.raw))
        if versions := versions_in(html, app.env.docname):
            exercises[app.env.docname] = versions

    def tell_template(app: Any, name: str, template: str, context: Any, page: Any) -> None:
        context.update(exercises=exercises, default_mode="light")  # See templates/layout.html.

    app.connect("doctree-read", note_exercises)
    app.connect("html-page-context", tell_template)
