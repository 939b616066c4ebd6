"""Find a class list's headings, and the rows under them that a course system adds."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..display.words import listed
from ..files.cells import keyword
from ..inputs.errors import PlantError

# What a column holds, and its headings with only their letters and digits left.
CLASS_COLUMNS = {
    "SIS ID": "sisuserid",  # Canvas has the registrar's ID here, beside an ID of its own.
    "ID": r"(student|user)?id(number|no)?|sisuserid(number|no)|(student|matriculation)(number|no)"
    "|sid|학번",
    "name": r"(student|full)?name|student|성명",
    "first name": r"(first|given|fore)names?|first|이름",
    "last name": r"(last|family|sur)name|last|성",
}
# If no column above has IDs, the first of these that tells the students apart serves.
STAND_INS = {
    "org ID": "orgdefinedid",
    "address": r"(student)?email(address)?|이메일",
    "username": "username|sisloginid",
}
EVERYDAY_WORDS = "student", "first", "last", "성"  # also a role, or part of a name
NAME_KINDS = "name", "first name", "last name"
HOW_TO_NAME = (
    'To say which columns to read, give their headings, as in id_column="Number" and '
    'name_column="Name". For names in two columns: name_column=["Given", "Family"].'
)

Texts = dict[int, list[str]]  # rows, by their numbers


def kind_of(heading: Any) -> str:
    """What a column with this heading holds, or "" if it is no heading of a class list."""
    kinds, word = CLASS_COLUMNS | STAND_INS, _word(heading)
    return next((kind for kind in kinds if re.fullmatch(kinds[kind], word)), "")


def headings_in(row: Iterable[Any]) -> list[tuple[str, int]]:
    """The headings that a row has, each as what it stands for and its place."""
    row = list(row)
    found = [(kind, c) for c, cell in enumerate(row) if (kind := kind_of(cell))]
    has_an_id = any(re.fullmatch(r"\S*\d{3}\S*", str(cell).strip()) for cell in row)
    if len(found) == 1 and (has_an_id or found[0][0] in STAND_INS):
        return []  # Someone may be called Student, and a title may give an address.
    return found


def named_columns(id_column: Any, name_column: Any) -> dict[str, str]:
    """The headings that the instructor gave, by what each column holds."""
    named = {"ID": id_column, "name": name_column}
    if isinstance(name_column, list | tuple) and len(name_column) == 2:
        named = {"ID": id_column, "first name": name_column[0], "last name": name_column[1]}
    if not all(isinstance(heading, str | None) for heading in named.values()):
        raise PlantError(f"id_column or name_column is not a heading. {HOW_TO_NAME}")
    return {kind: heading for kind, heading in named.items() if heading}


def find_headings(rows: Texts, named: dict[str, str]) -> tuple[int, dict[str, int]]:
    """The number of the row of headings, and which column holds what. Titles may come first."""
    found = {r: _with_named(rows[r], named) if named else _believed(rows, r) for r in rows}
    found = {r: headings for r, headings in found.items() if headings}
    top = max(found, key=lambda r: len(dict(found[r]).keys() - STAND_INS), default=0)
    if not found:
        start = shown(max(list(rows.values())[:5], key=lambda row: sum(map(bool, row))))
        if named:
            raise PlantError(f"no row has {shown([*named.values()])}. The table starts {start}.")
        raise PlantError(
            f"no heading says which column holds the names. The table starts {start}. If those "
            f"are not headings, add a row of headings, such as 'ID' and 'Name'. {HOW_TO_NAME}"
        )
    for kind in CLASS_COLUMNS:
        alike = [repr(rows[top][c]) for other, c in found[top] if other == kind]
        if len(alike) > 1:
            raise PlantError(f"the {kind} could be {' or '.join(alike)}. {HOW_TO_NAME}")
    return top, dict(reversed(found[top]))


def shown(headings: Sequence[str]) -> str:
    return listed([repr(heading[:40]) for heading in headings if heading], 12)


def _with_named(row: list[str], named: dict[str, str]) -> list[tuple[str, int]]:
    """A row's headings, if it has all the named ones. They replace the usual ones of their sort."""
    words = list(enumerate(map(keyword, row)))
    found = [(kind, c) for kind in named for c, word in words if word == keyword(named[kind])]
    if dict(found).keys() != named.keys():
        return []
    replaced = ["SIS ID", "ID"] if "ID" in named else []
    replaced += NAME_KINDS if named.keys() - {"ID"} else []
    taken = [c for _, c in found]
    return found + [(k, c) for k, c in headings_in(row) if k not in replaced and c not in taken]


def _believed(rows: Texts, r: int) -> list[tuple[str, int]]:
    """A row's headings, without a student called Sid or First, or one whose role is Student."""
    row, found = rows[r], []
    for kind, c in headings_in(row):
        below = ("".join(other[c : c + 1]) for n, other in rows.items() if n > r)
        if _word(row[c]) != "sid" or any(re.search(r"\d", text) for text in below):
            found.append((kind, c))
    if len(found) == 1 and _word(row[found[0][1]]) in EVERYDAY_WORDS:
        width = sum(map(bool, row))
        if width > 1 and sum(map(bool, rows.get(r - 1, []))) >= width:  # The table has begun.
            return []
        names_above = [n for n in rows if n < r and not re.search(r"\d", "".join(rows[n]))]
        if width == 1 and len(names_above) > (1 if _word(row[found[0][1]]) == "student" else 0):
            return []  # Over the usual heading, Student, one line is more likely a title.
    return found


def is_about_the_grades(cells: dict[str, str], headings: list[str]) -> bool:
    """Say whether a row holds a total, or the grades' points, dates or posting."""
    words = keyword("".join(cells.values()))
    if not words:
        return _is_canvas(headings)
    if re.fullmatch(r"[\d.,]*((grand)?totals?|(class)?average):?[\d.,]*(students)?", words):
        return not any(re.fullmatch(r"0\d+|\d{4,}", text) for text in cells.values())  # an ID
    return len(cells) > 1 and words in ("pointspossible", "points", "date")


def is_a_dummy(cells: dict[str, str], headings: list[str]) -> bool:
    """Say whether a row is Canvas's test student, or Blackboard's preview user."""
    name = " ".join(cells.get(kind, "") for kind in NAME_KINDS)
    if _is_canvas(headings) and sorted(re.findall(r"\w+", name)) == ["Student", "Test"]:
        return not cells.get("SIS ID")
    return cells.get("username", "").endswith("_previewuser")


def _is_canvas(headings: list[str]) -> bool:
    return any(_word(heading) in ("sisuserid", "sisloginid") for heading in headings)


def _word(heading: Any) -> str:
    return re.sub(r"\W", "", keyword(heading).replace("#", "no"))
