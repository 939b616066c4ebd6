"""The gate's second line: signs that a file has homework's secret or key, a class list, or marks.

These are guesses, and no more are to be added: `contents` decides first, by place and by link.
Each function gives the reason, in words that follow "it", or "" if it sees none. A file that is
held back by mistake can be allowed, so a doubt counts against the file.
"""

import base64
import codecs
import csv
import html
import io
import json
import re
import zipfile
from itertools import takewhile
from pathlib import PurePosixPath

from batchlib import PlantError
from batchlib.files.cells import XLS_START, ZIP_START, open_book
from batchlib.files.findings import Findings
from batchlib.files.reading import plant_from_bytes
from batchlib.instructor.class_headings import kind_of
from batchlib.instructor.class_list import delimiter_of
from batchlib.instructor.keeping import NOT_FOR_THE_WEB

from .links import FENCED
from .unsolved import Notebook, source

PICTURES = ".png", ".jpg", ".jpeg", ".gif", ".webp", ".bmp", ".svg"
TABLES = ".csv", ".tsv", ".txt", ".dat", ".tab", ".xls"  # Blackboard calls its text .xls.
MARKUP = ".html", ".htm", ".xml"
# These pages show how to set homework. They are published while they keep their sample secrets.
MANUAL = "docs/homework.md", "docs/teaching.md", "docs/model.md"
SAMPLE_SECRETS = "change me", "a few secret words"

HOMEWORK = "(?:homework|assigned|mark|grading)"
TELLING_NAME = (
    r"(^|[\W_])(roster|gradebook|class.?list|secrets?(?![a-z]))"
    r"|(^|[\W_])(keys?|sheets|marks|grades|feedback)(-copy\d+| \(\d+\))?$"
)
LESSON_OF_ANSWERS = r"(?<![a-z])(solution|answer|key)s?(?![a-z])"
SCORE = r"(current|final|total)? ?(score|marks?|grade|points)|점수|성적"
ALSO_IN_PLANTS = {"id", "name", "이름", "first", "last"}  # of a class list's headings
ADDRESS = r"\b[\w.+-]{1,64}@[\w-]+\.[a-z]{2,}"
SEALED = b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!", b"BZh", b"\xfd7zXZ"  # how other archives begin
UNREAD = "cannot be looked into"
MARKED = "comes from setting or marking homework"
SETS = "sets or marks homework"
CLASS = "looks like a class list or marks"

TableRows = list[list[str]]


def why_private(name: str, data: bytes) -> str:
    """Judge a file by its path from the workbook's folder, and by its bytes."""
    path = PurePosixPath(name.lower())
    if path.suffix in (*PICTURES, ".js", ".css"):
        return ""
    if path.suffix == ".py" and name.startswith(("batchlib/", "publish/")):
        if not re.search(rb"(?m)^\s*(import (.*, *)?|from )batchlib\b", data):  # as a script would
            return ""
    try:
        why = _in_bytes(name, data)
    except Exception:  # A damaged or locked file can fail in any way.
        why = UNREAD
    # A lesson may well be about feedback, or about a polymer's grades.
    if path.suffix == ".ipynb" and re.search(LESSON_OF_ANSWERS, path.stem):
        return why or "is named like solutions, answers or a key"
    if path.suffix != ".ipynb" and re.search(TELLING_NAME, path.stem):
        return why or "is named like a key, a secret, a class list or marks"
    return why


def _in_bytes(name: str, data: bytes) -> str:
    suffix = PurePosixPath(name.lower()).suffix
    if data.startswith(b"%PDF"):
        # Matplotlib and A4 also tell the pages of releases that wrote no keyword.
        is_ours = b"Matplotlib" in data and re.search(rb"/MediaBox \[ 0 0 595\.\d+ 841\.", data)
        return MARKED if is_ours or NOT_FOR_THE_WEB.encode() in data else ""
    if data.startswith(ZIP_START):
        return _in_zip(data)
    if data.startswith(XLS_START):
        return _in_workbook(data)
    if data.startswith(SEALED) or suffix == ".tar":
        return UNREAD
    text = decoded(data)
    if suffix == ".ipynb":
        return in_notebook(json.loads(text))
    if name in MANUAL:
        return _in_secrets(text, "secret|seed")
    if suffix == ".md":
        return _in_markdown(text)
    if suffix in MARKUP:
        return _in_output(text) or _in_code(_plain(text))
    if name.startswith("binder/") and (why := _in_secrets(text, "seed")):
        return why
    if name.endswith("problems.txt") and data.startswith(codecs.BOM_UTF8):  # as `mark` saves it
        return MARKED
    if suffix in TABLES:
        rows = csv.reader(text.splitlines(), delimiter=delimiter_of(text))
        return _in_code(text) or _in_table(list(rows))
    keys = re.findall(r'"([^"\n]+)"\s*:', text) if suffix == ".json" else []
    return _in_code(text) or (CLASS if _headings(keys) - ALSO_IN_PLANTS else "")


def decoded(data: bytes) -> str:
    """Read text in UTF-8, or in a code page that Windows uses."""
    is_wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    for encoding in ["utf-16"] if is_wide else ["utf-8-sig", "cp949"]:
        try:
            return data.decode(encoding).replace("\r\n", "\n")
        except UnicodeError:
            continue
    return data.decode("latin-1").replace("\r\n", "\n")


def _in_zip(data: bytes) -> str:
    """A workbook is judged by its sheets, and any other zip by the files in it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        is_ods = "mimetype" in names and archive.read("mimetype").endswith(b"spreadsheet")
        if is_ods or "xl/workbook.xml" in names:
            return _in_workbook(data)
        for name in names:
            if why := why_private(f"zip/{name}", archive.read(name)):
                return f"holds {name}, which {why}"
        return MARKED if archive.comment == NOT_FOR_THE_WEB.encode() else ""


def _in_workbook(data: bytes) -> str:
    rows: TableRows = []
    for sheet in open_book(data, None).sheets.values():
        columns = sorted({c for row in sheet for c in row})
        rows += [[str(row[c].value) if c in row else "" for c in columns] for row in sheet] + [[]]
    return _in_table(rows)


def in_notebook(notebook: Notebook) -> str:
    """Judge the code, the text, and the outputs, which may be older than the code."""
    cells = notebook["cells"]
    whole = "\n".join(map(source, cells))
    is_graded = any("nbgrader" in cell.get("metadata", {}) for cell in cells)
    if "BEGIN HIDDEN TESTS" in whole or (is_graded and "BEGIN SOLUTION" in whole):
        return "is the source of an nbgrader assignment"
    if why := _in_code("\n".join(source(c) for c in cells if c["cell_type"] != "markdown")):
        return why
    for n, cell in enumerate(cells, 1):
        if cell["cell_type"] == "markdown" and (why := _in_markdown(source(cell))):
            return f"{why} (cell {n})"
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            twice = "text/plain" if "<table" in "".join(data.get("text/html", "")) else ""
            shown = [data[kind] for kind in data if "text/" in kind and kind != twice]
            shown += [output.get("text", ""), "\n".join(output.get("traceback", []))]
            if why := _in_output("\n".join(map("".join, shown))):
                return f"has an output in cell {n} that {why}"
    return ""


def _in_code(code: str) -> str:
    """Look for homework's functions, under whatever name. Comments count: they keep a secret."""
    aliases = ["batchlib", "bl", "examples"]
    aliases += re.findall(r"\b(?:batchlib[\w.]*|examples|course) +as +(\w+)", code)
    aliases += re.findall(rf"(?m)^\s*(\w+) *= *(?:{'|'.join(aliases)})(?:\.\w+)? *$", code)
    aliases += re.findall(r"""(\w+) *= *[\w.]*import\w*\(["']batchlib""", code)
    library = rf"\b(?:{'|'.join(aliases)})\b"
    uses = [
        r"\b(homework|assigned)\((?!s\))",
        rf"""{library}["')]*(\s*\.\w+)*\s*\.{HOMEWORK}\b""",
        rf"""{library}[\w.), \[]*["']{HOMEWORK}["']""",  # as with getattr
        rf"from +batchlib\S* +import *(\([^)]*|(\\\n|[^\n#])*)\b{HOMEWORK}\b",
        rf"from +batchlib\S* +import *\*[\s\S]*(\b{HOMEWORK} *\(|= *{HOMEWORK}\b)",
    ]
    return SETS if any(re.search(use, code) for use in uses) else _in_secrets(code)


def _in_secrets(text: str, names: str = "secret") -> str:
    given = rf"""(?i)(?:{names})\w*(?: *(?:: *str *)?= *|["'] *: *)["']+([^"'\n]+)"""
    return "holds a secret" if set(re.findall(given, text)) - set(SAMPLE_SECRETS) else ""


def _in_markdown(text: str) -> str:
    """Prose may speak of homework. Its blocks of code, and its tables, are judged as such."""
    blocks = [found[0] for found in re.finditer(rf"(?ms){FENCED}|^(?:    |\t)[^\n]*", text)]
    rows = [line.split("|") for line in text.splitlines() if "|" in line and line.strip("|:- ")]
    rows += [re.split("[,;\t]", line) for block in blocks for line in block.splitlines()]
    return _in_code("\n".join(blocks)) or _in_page(text, rows)


def _in_output(text: str) -> str:
    text = re.sub(r"\x1b\[[\d;]*m", "", text)  # the colours of a traceback
    if re.search(r'Homework\(sheets=|Marked \d+ of \d+ student|data-batchlib="private"', text):
        return MARKED
    rows = [re.split(r"[,;\t|]|  +", line) for line in text.splitlines()]
    rows += map(str.split, re.findall(r"(?m)^ +[A-Z].*", text))  # a DataFrame's headings
    return _in_page(text, rows)


def _in_page(text: str, rows: TableRows) -> str:
    """What Markdown, HTML and outputs share: quoted calls, tables, and files inside links."""
    for link in re.finditer(r"<a\b[^>]*?;base64,([\w+/]+)[^>]*>", text):
        name = re.search(r'download="([^"]+)"', link[0])
        if why := why_private(name[1] if name else "", base64.b64decode(link[1] + "==")):
            return f"links to a file that {why}"
    words = _plain(text)
    if re.search(r"""\b(homework|assigned)\([^)]*["']""", words):
        return SETS
    for row in re.findall(r"(?s)<(?:\w+:)?(?:tr|table-row)\b.*?</(?:\w+:)?(?:tr|table-row)>", text):
        rows.append([_plain(c) for c in re.split(r"</(?:\w+:)?(?:t[dhc]|table-cell)>", row)])
    if _has_a_class(rows, 2) or len(set(re.findall(ADDRESS, words))) >= 5:
        return CLASS
    return _in_secrets(words)


def _in_table(rows: TableRows) -> str:
    """A file that is nothing but a table."""
    cells = [text for row in rows for cell in row if (text := cell.strip(" \"'"))]
    if "makespan" in cells and any(re.fullmatch("C of .+ on .+", cell) for cell in cells):
        return "is a homework's key"
    if "Homework" in cells and any(cell.startswith("C on ") for cell in cells):
        return "is a homework's workbook of answers"
    if _has_a_class(rows, 1):
        return CLASS
    # With no such headings: addresses, or names and IDs with nothing that could be a time.
    time = r"(?<![\w.-])(0|[1-9]\d{0,3}|\d+\.\d+)(?![\w-])"
    has_times = any(re.search(time, cell) for cell in cells)
    are_names = all(len(cell.split()) <= 4 and not cell[0].islower() for cell in cells)
    is_a_list = sum(map(any, rows)) > 1 and are_names and not has_times
    return CLASS if is_a_list or any(re.fullmatch(ADDRESS + r"\S*", c) for c in cells) else ""


def _has_a_class(rows: TableRows, least: int) -> bool:
    """Say whether a row has `least` or more headings of a class, and no plant under it."""
    for n, row in enumerate(rows):
        words = _headings(row)
        has_marks = any(re.fullmatch(SCORE, cell.strip().lower()) for cell in row)
        if words and len(words) + has_marks >= least:
            is_sure = has_marks or words - ALSO_IN_PLANTS or words >= {"first", "last"}
            if is_sure or not _is_a_plant(rows[n:]):
                return True
    return False


def _headings(row: list[str]) -> set[str]:
    return {cell.strip(" \"'\n").lower() for cell in row if kind_of(cell)}


def _is_a_plant(rows: TableRows) -> bool:
    """Say whether a table reads as a plant of at least 2 by 2, with no ID of five digits."""
    table = list(takewhile(lambda row: len(row) == len(rows[0]), rows))
    ids = [row[c] for row in table for c in range(len(row)) if kind_of(rows[0][c]) == "ID"]
    text = "\n".join("|".join(map(str.strip, row)) for row in table).replace(",", ".")
    try:
        plant = plant_from_bytes(text.encode(), "", None, None, ".", found=Findings())
    except PlantError:
        return False
    return min(len(plant.units), len(plant.products)) > 1 and not re.search(r"\d{5}", " ".join(ids))


def _plain(markup: str) -> str:
    return html.unescape(re.sub(r"</?[a-zA-Z][^<>]*>", "", markup))
