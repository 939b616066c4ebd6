"""Decide which files the handout and the site may publish, and say why the others may not."""

import argparse
import json
import os
import posixpath
import re
import unicodedata
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from batchlib.instructor.keeping import IGNORE_HEADING

from . import Refusal, links
from .private import decoded, why_private
from .unsolved import Notebook, source, tidied

# Keys, class lists and secrets may be lying anywhere. So a file leaves only if it is a lesson or
# part of the source, or if the README, a lesson or a page that leaves links to it or names it.
TOP_FILES = "README.md", "run.py", "pyproject.toml", "requirements.txt", "LICENSE*", ".git[ai]*"
WORKFLOW = ".github/workflows/pages.yml"  # With this, a copy can publish its own site.
FOLDERS = "batchlib", "binder", "docs", "notebooks", "publish"
SOURCES = (
    r"(batchlib|binder|publish)/(.*\.(py|typed|js|css|html|json|txt|gif|png|jpg|svg)|postBuild)"
)
SOLUTIONS = r"^(?!batchlib/|publish/).*(?<![a-z])solutions?(?![a-z]|[^/]*\.(png|jpe?g|gif|svg)$)"
RELEASED = Path(__file__).with_name("released.txt")  # On each line: a folder, then its files.
LESSON = r"notebooks/\d\d(?!.*-Copy\d)-[\w-]+\.ipynb"
FOR_DEVELOPERS = "tests/", ".ci/", ".github/"  # The site may show one, but copies lack them.
WRITTEN = "was written by homework or save, and is never published"
NOT_CHOSEN = "is not among the chosen lessons"


class Gate:
    """Gives what may be published from a folder. Files go by their paths from it, with "/".

    `held` has each file that was held back, and the reason, in words that follow "it". `left` has
    those that nothing asked for.
    """

    def __init__(self, root: Path, allowed: Iterable[str] = (), solutions: bool = True) -> None:
        self.root, self.solutions = root, solutions
        self.held, self.left = dict[str, str](), list[str]()
        self.paths = dict(self._walk())
        self.allowed = {self._name_of(given) for given in allowed}
        self._reasons: dict[str, str] = {}

    def lessons(self, numbers: set[str] | None = None) -> dict[str, Notebook]:
        """The lessons that may leave: all, or those with these numbers, as in "04"."""
        found = {}
        for name in sorted(filter(is_lesson, self.paths)):
            if numbers is not None and number_of(name) not in numbers:
                self.held[name] = NOT_CHOSEN
            elif self._may_leave(name):
                found[name] = self._notebook(name)
        return found

    def files(
        self, lessons: dict[str, Notebook], *pages: str, cuts: dict[str, bytes] | None = None
    ) -> dict[str, bytes]:
        """These lessons and pages, the README and the source, and all that they name or link to.

        `cuts` has a pattern for what to take out of a page, before its links are followed.
        """
        files, wanted = {}, [*lessons, *pages, *self.allowed, WORKFLOW]
        wanted += [path.name for pattern in TOP_FILES for path in self.root.glob(pattern)]
        wanted += [name for name in self.paths if re.fullmatch(SOURCES, name)]
        for script in [name for name in wanted if re.fullmatch(r"binder/.*\.py", name)]:
            if not self._may_leave(script):  # Its secret may be in a file of its own.
                for name in self._named_in(decoded(self._path(script).read_bytes()), script):
                    if name.startswith("binder/") and name not in self.allowed:
                        self.held[name] = f"is used by {script}"
        for name in wanted:  # The list grows as it is read.
            if name in self.held:
                continue
            if name in lessons:
                files[name] = as_bytes(lessons[name])
                for cell in lessons[name]["cells"]:
                    more = self._named_in(source(cell), name)
                    if cell["cell_type"] == "markdown":
                        more += links.targets(source(cell), name)
                    wanted += [one for one in more if one not in wanted]
            elif self._exists(name) and not is_lesson(name) and self._may_leave(name):
                files[name], more = self._path(name).read_bytes(), []
                if cuts and name in cuts:
                    files[name] = re.sub(cuts[name], b"", files[name])
                if name.endswith(".md"):
                    more = links.targets(decoded(files[name]), name)
                elif name.startswith("notebooks/") and name.endswith(".py"):
                    more = self._named_in(decoded(files[name]), name)
                wanted += [one for one in more if one not in wanted]
        if lost := [name for name in ("README.md", "run.py") if name in self.held]:
            raise Refusal(f"{lost[0]} is needed, but it {self.held[lost[0]]}. Take that out of it.")
        self.left = [name for name in self.paths if name not in files and name not in self.held]
        return dict(sorted(files.items()))

    def why_missing(self, name: str) -> str:
        """Say why a file is not among those that `files` gave, in words that follow "it"."""
        for held, why in self.held.items():
            if f"{name}/".startswith(f"{held}/"):
                return f"is held back, as it {why}"
        if _is_outside(name):
            return "is outside the workbook's folder"
        return "is a folder" if (self.root / name).is_dir() else "does not exist"

    def report(self, leaving: Iterable[str] = ()) -> str:
        """List all that `files` left behind, and the instructor's own among those that leave."""
        held = sorted(self.held.items())
        lines = [f"{name} {why}." for name, why in held if why != NOT_CHOSEN]
        if self.left:
            lines.append(f"Nothing that is published names {self._in_short(self.left)}.")
        if lines:
            lines.append("To publish one of those anyway, add --allow and its path.")
        if later := [number_of(name) for name, why in held if why == NOT_CHOSEN]:
            lines.insert(0, f"The lessons that were not chosen: {', '.join(later)}.")
        text = "\n  ".join(["Held back:", *lines]) if lines else "Nothing was held back."
        if own := sorted(set(leaving) - released()):
            text += "\n  ".join(["\nThese files of your own are published. Check each:", *own])
        return text

    def _in_short(self, names: list[str]) -> str:
        """List the names. Where they are all the files of a folder, list the folder instead."""
        others, short = self.paths.keys() - set(names) - self.held.keys(), []
        for name in sorted(names):
            folder = "/".join(name.split("/")[:2]) + "/"
            is_whole = name.startswith(folder) and not any(n.startswith(folder) for n in others)
            short.append(folder if is_whole else name)
        return ", ".join(dict.fromkeys(short))

    def _may_leave(self, name: str) -> bool:
        if name in self.allowed:
            return True
        if why := self._why_private(name):
            self.held[name] = why
        elif name.endswith(".ipynb") and not is_lesson(name):
            self.held[name] = "is not named like a lesson, such as 04-zw-nis.ipynb"
        elif not self.solutions and re.search(SOLUTIONS, name, re.IGNORECASE):
            self.held[name] = "is named like solutions"
        return name not in self.held

    def _why_private(self, name: str) -> str:
        if name not in self._reasons:
            self._reasons[name] = ""  # Two scripts may import each other.
            self._reasons[name] = self._judge(name)
        return self._reasons[name]

    def _judge(self, name: str) -> str:
        path, parts = self._path(name), name.split("/")
        is_top_file = any(fnmatchcase(name, pattern) for pattern in TOP_FILES)
        if _is_hidden(name) and not is_top_file and not name.startswith(FOR_DEVELOPERS):
            return "is a hidden file"
        top = self.root / parts[0] if parts[0] in FOLDERS else self.root
        if path.resolve() != top.resolve() / path.relative_to(top):
            return f"is a link to {path.resolve()}"
        if self._is_homework(name):
            return WRITTEN
        code = ""
        if is_lesson(name):
            cells = self._notebook(name)["cells"]
            code = "\n".join(source(cell) for cell in cells if cell["cell_type"] == "code")
        elif name.startswith("notebooks/") and name.endswith(".py"):
            code = decoded(path.read_bytes())
        if why := why_private(name, path.read_bytes()):
            return why
        for used in self._named_in(code, name):  # Its outputs may show what it read.
            if used not in self.allowed and (why := self._why_private(used)):
                self.held[used] = why
                return f"uses {used}, which {why}"
        return ""

    def _is_homework(self, name: str) -> bool:
        """`homework` and `save` list what they write in .gitignore. Windows ignores the case."""
        for folder in PurePosixPath(name).parents:
            if (ignore := self.root / folder / ".gitignore").is_file():
                block = decoded(ignore.read_bytes()).partition(IGNORE_HEADING)[2].split("\n\n")[0]
                lines = unicodedata.normalize("NFC", block).replace("\\", "").lower().splitlines()
                top = PurePosixPath(name).relative_to(folder).parts[0].lower()
                if f"/{top}" in lines or f"/{top}/" in lines:
                    return True
        return False

    def _named_in(self, text: str, name: str) -> list[str]:
        """The files that a lesson or a script names: by their paths, or as modules."""
        home = name.partition("/")[0]
        quoted = re.findall(r"""(?=["']([^"'\n]+)["'])""", text)
        quoted = [one.replace("\\\\", "/") for one in quoted]
        modules = re.findall(r"(?m)^\s*(?:from|import|%run) +([\w., ]+)", text)
        words = set(re.findall(r"\w+", " ".join(modules)))
        patterns = [re.sub(r"\{.*?\}", "*", q) for q in quoted if re.fullmatch(r"\w.*/.*\.\w+", q)]
        found = [posixpath.normpath(f"{home}/{q}") for q in quoted if q.startswith("../")]
        for other in self.paths:
            folder, _, inside = other.partition("/")
            if folder != home or "." not in inside or is_lesson(other):
                continue
            module = inside.removesuffix(".py").removesuffix("/__init__").split("/")
            if (
                re.search(rf"(?<![\w.-]){re.escape(inside)}(?![\w-])", text)
                or set(inside.split("/")) <= set(quoted)  # as in Path("data") / "a.csv"
                or any(fnmatchcase(inside, pattern) for pattern in patterns)
                or (inside.endswith(".py") and set(module) <= words)
            ):
                found.append(other)
        return [other for other in found if other != name and self._exists(other)]

    def _walk(self) -> Iterator[tuple[str, Path]]:
        """Every file in the `FOLDERS` that is not hidden. A link to a folder is not followed."""
        for top in FOLDERS:
            for folder, folders, files in os.walk(self.root / top):
                for entry in [*folders, *files]:
                    path = Path(folder, entry)
                    name = unicodedata.normalize("NFC", path.relative_to(self.root).as_posix())
                    is_a_link = path.resolve() != path.parent.resolve() / entry
                    if entry in folders and (is_a_link or _is_hidden(name)):
                        folders.remove(entry)
                    if _is_hidden(name):
                        continue
                    if is_a_link and not path.is_file():
                        self.held[name] = f"is a link to {path.resolve()}"
                    elif entry in files:
                        yield name, path

    def _exists(self, name: str) -> bool:
        if name.split("/")[0] in FOLDERS and not _is_hidden(name):
            return name in self.paths  # in just these letters, as on a web server
        return not _is_outside(name) and os.path.isfile(self.root / name)

    def _path(self, name: str) -> Path:
        return self.paths.get(name, self.root / name)

    def _notebook(self, name: str) -> Notebook:
        try:
            return tidied(json.loads(self._path(name).read_text(encoding="utf-8-sig")))
        except (ValueError, KeyError, TypeError, AttributeError):
            raise Refusal(f"{name} is not a readable notebook. Repair it, or move it.") from None

    def _name_of(self, given: str) -> str:
        name = posixpath.normpath(unicodedata.normalize("NFC", given).replace("\\", "/"))
        if not self._exists(name):
            raise Refusal(
                f"--allow names {given}, and the workbook has no such file. Give its path from "
                "the workbook's folder, as in notebooks/data.csv."
            )
        if self._is_homework(name):
            raise Refusal(f"--allow names {given}, which {WRITTEN}. Allow a copy of it instead.")
        return name


def released() -> set[str]:
    """The files that leave a workbook to which nothing has been added."""
    lines = map(str.split, RELEASED.read_text(encoding="utf-8").splitlines())
    return {posixpath.normpath(f"{folder}/{name}") for folder, *names in lines for name in names}


def is_lesson(name: str) -> bool:
    return bool(re.fullmatch(LESSON, name))


def number_of(lesson: str) -> str:
    return posixpath.basename(lesson)[:2]


def add_allow_option(parser: argparse.ArgumentParser) -> None:
    words = "publish these although they would be held back, as in notebooks/data.csv"
    parser.add_argument(
        "--allow", nargs="+", action="extend", default=[], metavar="FILE", help=words
    )


def as_bytes(notebook: Notebook) -> bytes:
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def _is_hidden(name: str) -> bool:
    return any(part.startswith((".", "__pycache__", "~$")) for part in name.split("/"))


def _is_outside(name: str) -> bool:
    return name.split("/")[0] in ("", "..") or ":" in name
