"""Homework to print: a sheet for each student, and its key. `pages` draws them."""

import io
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib.style
import pandas as pd
from matplotlib.backends.backend_pdf import PdfPages

from ..charts.style import missing_characters
from ..course.examples import POLICY, assigned, spelled
from ..display.progress import ProgressLine
from ..display.words import listed
from ..files.writing import title_prefix
from ..inputs import values
from ..inputs.errors import PlantError
from ..inputs.spelling import as_printed
from ..plant import Plant
from .class_list import LONGEST_NAME, Student, file_names, read_class
from .grading.answer_book import blank_bytes
from .grading.key_book import ClassKey, key_bytes, key_changes
from .keeping import NOT_FOR_THE_WEB, private_zip, save_private
from .pages.key import key_page
from .pages.problem import Problem, problem_of
from .pages.question import question_page

LONGEST_TITLE, SHORTEST_SECRET = 100, 10


class Homework(NamedTuple):
    sheets: Path
    key: Path

    @property
    def spreadsheet(self) -> Path:
        """The key as a workbook, with a row for each student."""
        return self.key.with_suffix(".xlsx")

    @property
    def each(self) -> Path:
        """A zip with each student's sheet as a PDF of its own."""
        return self.sheets.with_suffix(".zip")

    @property
    def answers(self) -> Path:
        """The blank workbook, for everyone to type in."""
        return self.sheets.with_name(self.sheets.name.removesuffix("sheets.pdf") + "answers.xlsx")


def homework(
    structure: str | Plant,
    students: Iterable[Any] | pd.DataFrame | str | os.PathLike[str],
    folder: str | os.PathLike[str],
    title: str = "",
    seed: str | int | None = None,
    *,
    id_column: str | None = None,
    name_column: str | Sequence[str] | None = None,
    exam: bool = False,
) -> Homework:
    """Write a sheet for each student, a blank workbook to hand in, and the key for `mark`.

    If they replace different files, those are kept in a folder beside them, and a warning says
    what changed. If one of the files cannot be written, all are left as they were.

    Args:
        structure: "ZW", "NIS", "ZW-NIS", "NIS-ZW" or "NIS-ZW-NIS", for a plant each: see
            `examples.assigned`. Or a `Plant` of your own, which everyone gets.
        students: A list of names; or a class list with columns for IDs and names, as the path of
            a .csv or .xlsx file, or as a DataFrame.
        folder: Where the files go.
        title: Such as the course and the due date. It goes on each page, and into the file names.
        seed: Your secret, of a few words. With none, students can look up their plants.
        id_column: The heading of the class list's IDs, such as "Matrikelnummer". Without it, the
            usual headings of course systems are looked for.
        name_column: The heading of its names. If first and last names have a column each, give
            both, such as ["Vorname", "Nachname"].
        exam: If True, the sheets leave out the word "Homework", the lesson that has the equations,
            and the step about handing in a workbook.

    Returns:
        The paths of `sheets` and `key`, two PDFs, as a pair. It also has `each`, a zip of single
        sheets; `answers`, the blank workbook; and `spreadsheet`, the key for `mark`. On Binder,
        pass each to `download`.
    """
    if isinstance(students, Iterator):
        students = list(students)  # It is read twice.
    people = read_class(students, id_column, name_column)
    title = as_printed("" if title is None else title)
    _check_printable(title, "title", LONGEST_TITLE)
    for student in people:
        _check_printable(student.name, "name", LONGEST_NAME)
        _check_printable(student.id, "ID", LONGEST_NAME)
    if isinstance(structure, Plant):
        for name in *structure.units, *structure.products, *structure.limits:
            _check_printable(name, "name", LONGEST_NAME)
        problems = dict.fromkeys(people, problem_of(structure))
    else:
        structure = values.known(spelled(structure), POLICY, "structure", "homework")
        plants = {one: assigned(structure, people.drawn_by(one), seed) for one in people}
        problems = {one: problem_of(plant) for one, plant in plants.items()}
    if caution := _caution(structure, students, title, seed):
        warnings.warn(caution, stacklevel=2)
    if people.summary:
        print(people.summary)

    start = title_prefix(title)
    made = Homework(Path(folder, f"{start}sheets.pdf"), Path(folder, f"{start}key.pdf"))
    pdfs = _pdfs(problems, title, exam)
    files = dict(zip([made.sheets, made.key, made.each], pdfs, strict=True))
    key = ClassKey(title, problems)
    files[made.spreadsheet] = key_bytes(key)
    files[made.answers] = blank_bytes(problems[people[0]], title, bool(people[0].id))
    save_private(Path(folder), files, lambda: key_changes(made.spreadsheet, key))
    return made


def _check_printable(text: str, kind: str, longest: int) -> None:
    if len(text) > longest:
        raise PlantError(f"The {kind} {text!r} is over {longest} characters. Shorten it.")
    if re.search(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", text):
        raise PlantError(f"The {kind} {text!r} holds a control character. Retype it.")
    if missing := missing_characters(text):
        raise PlantError(
            f"No installed font can draw {missing} in the {kind} {text!r}. Install one (for "
            "Korean, Nanum Gothic or Noto Sans CJK) and restart the kernel."
        )


def _caution(structure: str | Plant, students: Any, title: str, seed: str | int | None) -> str:
    """What may surprise the instructor about who gets which plant."""
    if isinstance(structure, Plant):
        return "" if seed is None else "seed has no effect: everyone gets your plant as it is."
    if seed is not None:
        if len(as_printed(seed)) < SHORTEST_SECRET or as_printed(seed) in title:
            return "Students could guess this seed. Use a few words that are not in the title."
        return ""
    names = students if values.is_list(students) and not isinstance(students, pd.DataFrame) else []
    if untidy := [ascii(n) for n in names if isinstance(n, str) and n != as_printed(n)]:
        return (
            f"Each name gets the plant of the name that it prints as, so {listed(untidy, 3)} "
            "will not match sheets from an earlier release. examples.practice gives those plants."
        )
    return ""


def _pdfs(problems: dict[Student, Problem], title: str, exam: bool) -> tuple[bytes, bytes, bytes]:
    """The sheets, the key, and a zip with each student's sheet alone."""
    sheets, key, each, progress = io.BytesIO(), io.BytesIO(), {}, ProgressLine()
    # A notebook's own style is not for print. As type 42, a font with CFF outlines would be
    # mislabelled, and some readers would draw nothing.
    plain = matplotlib.style.context(["default", {"pdf.fonttype": 3}])
    about = {"Keywords": NOT_FOR_THE_WEB}
    with plain, PdfPages(sheets, metadata=about) as blank, PdfPages(key, metadata=about) as answers:
        for n, (student, name) in enumerate(file_names(problems).items(), 1):
            problem, alone = problems[student], io.BytesIO()
            page = question_page(problem, str(student), title, "ID" if student.id else "name", exam)
            blank.savefig(page)
            page.savefig(alone, format="pdf", metadata=about)
            each[f"{name}-sheet.pdf"] = alone.getvalue()
            answers.savefig(key_page(problem, str(student), title))
            progress.show(f"Drawing homework: {n} of {len(problems)} students.")
    progress.close()
    return sheets.getvalue(), key.getvalue(), private_zip(each)
