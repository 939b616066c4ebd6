"""Write the instructor's files: keep a copy of what they replace, and hide them from git."""

import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..display.words import listed
from ..files.writing import bytes_now, save_all
from ..inputs.errors import PlantError

# Publishing knows a private file by either of these.
NOT_FOR_THE_WEB = "batchlib: private"  # inside a PDF or a zip
IGNORE_HEADING = "# Written by batchlib: private"  # in .gitignore, over a line for each file

Changes = dict[str, list[str]]  # such as "Plants changed", and whose


def save_private(folder: Path, files: dict[Path, bytes], changes: Callable[[], Changes]) -> None:
    """If any file differs from the one that it replaces, copy the earlier files first, and warn."""
    earlier = {path: data for path in files if (data := bytes_now(path)) is not None}
    differing = [path.name for path in earlier if _content(earlier[path]) != _content(files[path])]
    if not differing:
        save_all(_ignoring(folder, list(files)) | files)
        return
    names = (folder / f"earlier-{datetime.date.today()}-{n}" for n in itertools.count(1))
    kept = next(name for name in names if not name.exists())
    copies = {kept / path.relative_to(folder): data for path, data in earlier.items()}
    lines = [f"This replaced {listed(differing, 3)}. The earlier files are kept in {kept}."]
    try:
        lines += [f"{what}: {listed(who, 20, '; ')}." for what, who in changes().items() if who]
    except PlantError:
        lines.append("They could not be read, so compare them with the new ones yourself.")
    save_all(_ignoring(folder, [*copies, *files]) | copies | files)
    warnings.warn("\n".join(lines), stacklevel=3)


def private_zip(files: dict[str, bytes]) -> bytes:
    """A zip that is marked as private, so that publishing holds it back wherever it lies."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = NOT_FOR_THE_WEB.encode()
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def _content(data: bytes) -> object:
    """What a file holds, without the time at which it was made."""
    with suppress(Exception), zipfile.ZipFile(io.BytesIO(data)) as archive:  # if it is a sound zip
        parts = set(archive.namelist()) - {"docProps/core.xml"}
        return {part: _content(archive.read(part)) for part in parts}
    return re.sub(rb"/CreationDate \(.*?\)", b"", data)


def _ignoring(folder: Path, paths: list[Path]) -> dict[Path, bytes]:
    """Each .gitignore that is needed to hide these files, and none of the instructor's own."""
    target = folder / ".gitignore"
    old, heading = bytes_now(target), IGNORE_HEADING.encode()
    text, result = old or b"", dict[Path, bytes]()
    if heading not in text:
        text += b"\n" * bool(text) + heading + b"\n\n"
    ours = set(itertools.takewhile(bool, text[text.index(heading) :].splitlines()))
    names = {target.name} if old is None else set()
    for top in {folder / path.relative_to(folder).parts[0] for path in paths}:
        inside = [path for path in paths if top in path.parents]
        if not inside:
            names.add(top.name)
        elif _line(f"{top.name}/") in ours or set(top.glob("*")) <= set(inside):
            names.add(f"{top.name}/")
        else:  # The instructor has other files in a folder of this name.
            result |= _ignoring(top, inside)
    if lines := sorted(set(map(_line, names)) - ours):
        result[target] = text.replace(heading, b"\n".join([heading, *lines]), 1)
    return result


def _line(name: str) -> bytes:
    return re.sub(r"([\\*?[\]]| $)", r"\\\1", f"/{name}").encode(errors="surrogateescape")
