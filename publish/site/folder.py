"""Put the site in the user's folder. Only files that an earlier build wrote are ever replaced."""

import hashlib
import json
import shutil
from contextlib import suppress
from pathlib import Path

from .. import Refusal
from ..contents import is_lesson, number_of

RECORD = ".site-files.json"  # each file that was written, and a fingerprint of it


def prepare(target: Path) -> None:
    """Find out before the long build, and not after it, if the folder will not do."""
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise Refusal(f"Cannot make the folder {target}: {error.strerror}.") from error
    if (target / "index.html").exists() and "index.html" not in _ours(target):
        raise _in_the_way(target, ["index.html"])


def lessons_in(target: Path) -> set[str]:
    """The numbers of the lessons that an earlier build put there."""
    pages = [name.removesuffix(".html") for name in _record(target) if (target / name).is_file()]
    return {number_of(page) for page in pages if is_lesson(f"notebooks/{page}.ipynb")}


def deliver(built: Path, target: Path) -> int:
    """Copy the site over, and remove what is left of the last one. Gives its size in bytes."""
    files = {p.relative_to(built).as_posix(): p for p in built.rglob("*") if p.is_file()}
    new, old = {name: _fingerprint(path) for name, path in files.items()}, _ours(target)
    there = [name for name in new if (target / name).exists() and name not in old]
    if foreign := [name for name in there if _fingerprint(target / name) != new[name]]:
        raise _in_the_way(target, foreign)
    # What was changed by hand is not ours to remove. It stays on record, to be named each time.
    changed = {n: f for n, f in _record(target).items() if n not in old and n not in new}
    changed = {name: mark for name, mark in changed.items() if (target / name).is_file()}
    try:
        for name, path in files.items():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target / name)
            old[name] = new[name]
        for name in old.keys() - new.keys():
            (target / name).unlink()
            del old[name]
            with suppress(OSError):  # This stops at the first folder that is not empty.
                for parent in Path(name).parents[:-1]:
                    (target / parent).rmdir()
    except OSError as error:
        raise Refusal(f"Cannot write {error.filename}: {error.strerror}.") from error
    finally:  # Even half a copy is on record, so that the next build can finish it.
        (target / RECORD).write_text(json.dumps(old | changed, indent=0), encoding="utf-8")
    for name in changed:
        print(f"{name} is no part of this site, but it was changed by hand, so it is still there.")
    return sum(path.stat().st_size for path in files.values())


def _ours(target: Path) -> dict[str, str]:
    """The files that an earlier build wrote, and that nobody has changed since."""
    record = _record(target)
    return {name: mark for name, mark in record.items() if _fingerprint(target / name) == mark}


def _record(target: Path) -> dict[str, str]:
    try:
        record = dict(json.loads((target / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}
    inside = [n for n in record if (target / n).resolve().is_relative_to(target.resolve())]
    return {name: record[name] for name in inside}


def _fingerprint(path: Path) -> str:
    if not path.is_file():
        return ""
    content = path.read_bytes().replace(b"\r\n", b"\n")  # git may change the ends of lines.
    return hashlib.sha256(content).hexdigest()[:16]


def _in_the_way(target: Path, names: list[str]) -> Refusal:
    return Refusal(
        f"{target} holds {', '.join(names[:5])}, which this command did not write or which was "
        "changed since. Move that away, or choose another folder. Nothing was changed."
    )
