"""From a text file's bytes to lines of values: its code page, and what parts its cells."""

import codecs
import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile

from ..inputs.errors import PlantError

NUMBER = re.compile(r"[-+]?(\d[\d.,' ]*|[.,]\d+)([eE][-+]?\d+)?")
# Two numbers with only spaces between them, where those cannot be parting thousands.
SPACED = re.compile(r"(?<![\w.])\d[\d.]* +(?!\d{3}(?!\d))\d|^\d+( +\d+){2}")
REFUSED = {
    r"\x00": "this is neither a workbook nor a text file. Save it as one.",
    r"^\[(JOBS|MACHINES|PT)=": (
        "this is scheptk's layout, with tags such as [PT=...], which is not read. Copy the "
        "times after PT= into a file with a line for each unit, and give rows='units'."
    ),
    r"(?i)time seed.*machine seed": "this is a job shop, and only a serial line can be read.",
}


def lines_of(text: str) -> tuple[Iterator[list[str]], str]:
    """Cut a text into lines of values. Gives them, and the delimiter."""
    for pattern, cause in REFUSED.items():
        if re.search(pattern, text, re.MULTILINE):
            raise PlantError(cause)
    text = re.sub(r"^(```\w*|(?=.*---)[|+:= -]++)(?=\r?$)", "", text, flags=re.M)  # Markdown
    if said := re.match(r'"?sep=(.)"?[^\r\n]*', text, re.IGNORECASE):  # Excel's own hint
        return _split(text[said.end() :], said[1]), said[1]
    sample = text[:20_000]
    delimiter = max("\t;,|", key=lambda d: _numbers(sample, d))
    if _is_spaced(sample, delimiter):
        return _split_at_spaces(text), " "
    return _split(_fully_delimited(text, delimiter), delimiter), delimiter


def _fully_delimited(text: str, delimiter: str) -> str:
    """Add the delimiter where a space stands for it: in a line of sizes, and in "M1: 2, 4"."""
    text = re.sub(r"\A( *\d+) +(\d+ *[\r\n])", rf"\1{delimiter}\2", text)
    lines = re.findall(r"^.*\d\s*$", text, re.MULTILINE)
    name = rf"^([^\W\d][^,;|\t:\n]*?)(?::|(?<=\d)) +(?=[\d.]+ *{re.escape(delimiter)})"
    if lines and all(re.match(name, line) for line in lines):
        return re.sub(name, rf"\1{delimiter}", text, flags=re.MULTILINE)
    return text


def _is_spaced(text: str, delimiter: str) -> bool:
    """Say whether most lines of numbers are still in need of cutting."""
    uncut = []  # for each line that ends in a number
    for row in _split(text, delimiter):
        if re.search(r"\D\d+\s*$", ",".join(row).strip()):
            whole_line = len(row) == 1 and len(row[0].split()) > 1
            uncut.append(whole_line or any(SPACED.search(cell) for cell in row[1:]))
    return sum(uncut) > len(uncut) / 2


def _split_at_spaces(text: str) -> Iterator[list[str]]:
    """A word that is numbered in turn, as in "Job 1" and "Job 2", keeps its number."""
    numbers = defaultdict(list)
    for word, number in re.findall(r"(?<!\S)([^\W\d]+) (\d{1,6}):?(?!\S)", text):
        numbers[word].append(int(number))
    numbered = {word for word, found in numbers.items() if found[:2] in ([0, 1], [1, 2])}
    for line in text.splitlines():
        values: list[str] = []
        for piece in re.findall(r'"[^"]*"|\S+', line.partition("#")[0]):
            if values and values[-1] in numbered and piece.rstrip(":").isdigit():
                piece = f"{values.pop()} {piece}"
            if piece != ":":
                values.append(piece.strip('"').rstrip(":"))
        names = list(takewhile(lambda value: not re.search(r"\d", value), values))
        if len(values) > len(names) and names[-1:] not in (["ZW"], ["NIS"], ["UIS"], []):
            if all(NUMBER.fullmatch(value) for value in values[len(names) :]):  # "Red paint 2 9"
                values[: len(names)] = [" ".join(names)]
        yield values


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise PlantError(
            f"row {reader.line_num} cannot be read ({error}). Check its quotes."
        ) from None


def _numbers(text: str, delimiter: str) -> tuple[int, bool]:
    """The right delimiter cuts out the most numbers, or failing that cuts anything at all."""
    cells = [cell.strip() for row in _split(text, delimiter) for cell in row[1:]]
    return sum(bool(NUMBER.fullmatch(cell)) for cell in cells), len(cells) > 0


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """Give a file's text, and a warning if its code page was guessed."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data.startswith(codecs.BOM_UTF8):
        encoding = "utf-8"
    if not encoding and data.count(0) > len(data) / 5:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), ""
    except LookupError:
        raise PlantError(f"encoding={encoding!r} is not known. Try 'cp949' or 'cp1252'.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if b"\0" in data and not encoding:
        return "\0", ""
    korean, western = data.decode("cp949", "replace"), data.decode("cp1252", "replace")
    # Korean: everyday syllables, and not one alone inside a Latin word. Western: a few accents.
    syllables = set(re.findall(r"[^\x00-\x7fδ]", korean))  # The homework's workbook has a δ.
    is_korean = all("가" <= c <= "힣" and len(c.encode("euc-kr")) == 2 for c in syllables)
    is_korean &= not re.search(r"[A-Za-z][가-힣][A-Za-z]", korean)
    is_western = not re.search(r"[^\x00-\x7fÀ-ÿŒœŠšŽž°µ²³€£–—‘’“”«»\xa0]|[^\x00-\x7f]{3}", western)
    if is_korean and is_western and re.search(r"(?<![A-Za-z])[가-힣](?![A-Za-z])", korean):
        is_western = False  # two accented signs with no Latin letter beside them
    if encoding or is_korean == is_western:
        cause = f"is not {encoding}" if encoding else "is not UTF-8, and its code page is unclear"
        raise PlantError(
            f"row {line} {cause}. Save the file as 'CSV UTF-8', or name the code page, such as "
            "encoding='cp949' (Korean), 'cp1252' (Western) or 'cp1251' (Cyrillic)."
        )
    guess = "cp949 (Korean)" if is_korean else "cp1252 (Western)"
    warning = f"The file was read as {guess}. If names look wrong, give encoding=."
    return (korean if is_korean else western), warning
