"""The files in a folder or zip, however they are arranged. Nothing is unpacked to disk."""

import io
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, Any

from ...files.cells import MOST_BYTES, MOST_UNPACKED, ZIP_START, Book, open_book
from ...files.text_files import decode
from ...inputs.errors import PlantError

MOST_FILES = 10_000
SYSTEM_FILE = re.compile(r"(^|/)(__MACOSX/|\._|~\$|\.~lock|\.DS_Store$|Thumbs\.db$|desktop\.ini$)")
READABLE = ".xlsx", ".ods", ".xls", ".csv", ".zip"
NOT_WORK = "this is a file that Windows, macOS or a spreadsheet program keeps for itself."
NOT_A_WORKBOOK = "this is not an .xlsx, .ods, .xls or .csv file."

Opener = Callable[[], IO[Any]]
Found = Iterator[tuple[str, Book | str]]  # each file's name, and its cells or why it has none


def books_in(handed_in: str | os.PathLike[str]) -> Found:
    path = Path(handed_in)
    if path.is_dir():
        yield from _folder(path)
    elif not path.is_file():
        raise PlantError(f"There is no folder or zip {os.fspath(path)!r}. Check the name.")
    elif path.suffix.lower() != ".zip":
        yield from _file(path.name, partial(path.open, "rb"))
    else:
        try:
            archive = zipfile.ZipFile(path)
        except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile) as error:
            raise PlantError(f"Cannot open {path.name}: {error}. Download it again.") from None
        with archive:
            _check_count(len(archive.infolist()), path)
            yield from _members(archive, "")


def _check_count(files: int, path: Path) -> None:
    if files > MOST_FILES:
        raise PlantError(f"{path} holds over {MOST_FILES:,} files. Give only the handed-in work.")


def _folder(top: Path) -> Found:
    paths: list[Path] = []
    closed: list[OSError] = []
    for folder, folders, files in os.walk(top, onerror=closed.append):
        paths += [Path(folder, name) for name in files]
        paths += [Path(folder, name) for name in folders if Path(folder, name).is_symlink()]
        _check_count(len(paths) + len(closed), top)
    for path in sorted(paths + [Path(error.filename) for error in closed]):
        name = path.relative_to(top).as_posix()
        if os.path.isfile(path):
            yield from _file(name, partial(path.open, "rb"))
        else:
            yield name, "this is a link, or a folder that cannot be opened."


def _members(archive: zipfile.ZipFile, prefix: str) -> Found:
    for member in sorted(archive.infolist(), key=lambda member: member.filename):
        name = prefix + _name(member)
        if name.endswith("/"):
            continue  # a folder
        if not _is_plain(member):
            yield name, "it has a password, or is packed in an unusual way. Unpack it first."
        else:
            yield from _file(name, partial(archive.open, member))


def _name(member: zipfile.ZipInfo) -> str:
    """Windows and macOS may not say in which code page they wrote it."""
    name = member.filename
    if not member.flag_bits & 0x800:
        with suppress(PlantError, UnicodeError):
            name = decode(name.encode("cp437"), None)[0]
    return name.replace("\\", "/")


def _is_plain(member: zipfile.ZipInfo) -> bool:
    """Other ways of packing cannot be unpacked a little at a time."""
    is_locked = member.flag_bits & 1
    return member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) and not is_locked


def _file(name: str, opener: Opener) -> Found:
    if SYSTEM_FILE.search(name):
        yield name, NOT_WORK
        return
    try:
        with opener() as file:
            data = file.read(4)
            is_packed = data == ZIP_START and not name.lower().endswith((".docx", ".numbers"))
            if not is_packed and not name.lower().endswith(READABLE):
                raise PlantError(NOT_A_WORKBOOK)
            data += file.read(MOST_BYTES)
        if name.lower().endswith(".zip"):
            yield from _inner_zip(name, data)
        else:
            yield name, open_book(data, _code_page(data))
    except PlantError as error:  # The reader's advice on plants does not apply.
        yield name, re.sub(r" (Keep only|Copy) the plant.*", "", str(error))
    except Exception as error:  # A damaged zip can raise almost anything.
        yield name, f"it cannot be read ({getattr(error, 'strerror', '') or 'it is damaged'})."


def _code_page(data: bytes) -> str | None:
    """An ID and numbers are the same in every code page, so an unclear one need not be refused."""
    try:
        decode(data, None)
    except PlantError:
        return "latin-1"
    return None


def _inner_zip(name: str, data: bytes) -> Found:
    """It may be a student's, so with all that is in it, it has the limits of one workbook."""
    if len(data) > MOST_BYTES or _unpacked(data, MOST_UNPACKED, 3) > MOST_UNPACKED:
        raise PlantError(
            f"this zip is over the limit of {MOST_BYTES // 10**6} MB, or of "
            f"{MOST_UNPACKED // 10**6} MB unpacked. If it is the download, give it to mark itself."
        )
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if all(member.filename.endswith("/") for member in archive.infolist()):
            raise PlantError("this zip is empty.")
        yield from _members(archive, f"{name}/")


def _unpacked(data: bytes, most: int, depth: int) -> int:
    """The size of all that a zip holds, zips and workbooks unpacked too. It stops above `most`."""
    if not depth:
        return most + 1
    size = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in filter(_is_plain, archive.infolist()):
            size += max(member.file_size, MOST_UNPACKED // MOST_FILES)
            if size > most:
                break
            with archive.open(member) as file:
                inner = file.read(member.file_size)
            if inner.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(inner)):
                size += _unpacked(inner, most - size, depth - 1)
    return size
