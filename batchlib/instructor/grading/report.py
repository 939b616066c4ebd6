"""A marked class: at a glance, as a table, and as files for the gradebook and the students."""

import math
import os
import statistics
import warnings
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ...course.mistakes import KNOWN_MISTAKES
from ...display.markup import CAUTION, GOOD, literal, notice
from ...display.words import count, listed, num
from ...files.writing import title_prefix
from ..class_list import Student, file_names
from ..keeping import private_zip, save_private
from .download import NOT_A_WORKBOOK, NOT_WORK
from .feedback_page import feedback_page
from .gradebooks import filled_in, gradebook_bytes, gradebook_changes
from .key_book import ClassKey
from .register import Upload
from .scheme import Work

BANDS = 10  # in the spread of scores
MOST_NAMED = 8  # at a glance
REPLACED = "a later download has this student's work."
NOTHING_FOUND = "No work of this student's was found."

Override = tuple[float, str]  # the instructor's score, and the reason


class Handed(NamedTuple):
    """The work that counts for a student."""

    file: str
    work: Work
    note: str  # what the instructor should look at
    told: str = ""  # what the student should know of that


class Remark(NamedTuple):
    """Something about one student's files."""

    note: str  # for the instructor
    told: str = ""  # for the student's page, if it is theirs to know; it names no classmate
    is_open: bool = False  # It is about work that was not marked, and later work settles it.


class Saved(type(Path())):  # type: ignore[misc]
    """The path of a saved gradebook."""

    @property
    def feedback(self) -> Path:
        """The zip beside it, with each student's page."""
        return Path(str(self).removesuffix("gradebook.csv") + "feedback.zip")


class Problems(dict[str, str]):
    """Each file that was not marked, by name, and why."""

    def lines(self, most: int | None = None) -> list[str]:
        """The files that share a reason come together. What is no workbook comes last."""
        alike = defaultdict(list)
        for file, reason in self.items():
            alike[reason].append(file)
        lines, last = [], {REPLACED: 1, NOT_A_WORKBOOK: 2, NOT_WORK: 3}
        for reason in sorted(alike, key=lambda why: last.get(why, 0)):
            if most:
                lines.append(f"{listed(alike[reason], most)}: {reason}")
            else:
                lines += [f"{file}: {reason}" for file in alike[reason]]
        return lines

    def __repr__(self) -> str:
        return "\n".join(self.lines()) or "No file was left unmarked."


@dataclass(frozen=True, repr=False)
class MarkedClass:
    """What `mark` gives."""

    key: ClassKey
    handed: dict[Student, Handed]
    problems: Problems
    weights: dict[str, float]
    overrides: dict[Student, Override] = field(default_factory=dict)
    remarks: dict[Student, list[Remark]] = field(default_factory=lambda: defaultdict(list))
    uploads: dict[Student, list[Upload]] = field(default_factory=lambda: defaultdict(list))

    @property
    def table(self) -> pd.DataFrame:
        """A row for each student, in the key's order. With no work marked, the score is NaN."""
        rows, scores = [], self._scores()
        for student in self.key.problems:
            row: dict[str, object] = {"ID": student.id, "Name": student.name}
            row |= {"Score": scores.get(student, math.nan), "Mistakes": "", "File": ""}
            row["Note"] = self._note(student)
            if student in self.handed:
                file, work, *_ = self.handed[student]
                for part, (earned, _) in work.points(self.weights).items():
                    row[part.title()] = round(earned, 2)
                row |= {"Mistakes": " or ".join(work.mistakes), "File": file}
            rows.append(row)
        columns = ["ID", "Name", "Score", *map(str.title, self.weights), "Mistakes", "Note", "File"]
        return pd.DataFrame(rows, columns=columns)

    @property
    def mistakes(self) -> "pd.Series[int]":
        """How many students' tables fit each known mistake. One table may fit two."""
        made = Counter(name for one in self.handed.values() for name in one.work.mistakes)
        return pd.Series({name: made[name] for name in KNOWN_MISTAKES}, name="students")

    def save(self, folder: str | os.PathLike[str]) -> Saved:
        """Write gradebook.csv, problems.txt, and a page for each student, loose and in a zip.

        The title goes into these names. If they replace different files, those are kept in a
        folder beside them, and a warning says what changed. If one file cannot be written, all
        stay as they were.

        Args:
            folder: Where they go.

        Returns:
            The path of the CSV. Its `feedback` is the path of the zip.
        """
        start, zipped = title_prefix(self.key.title), {}
        gradebook, table = Saved(folder, f"{start}gradebook.csv"), gradebook_bytes(self.table)
        files = {Path(gradebook): table}
        files[Path(folder, f"{start}problems.txt")] = f"{self.problems}\n".encode("utf-8-sig")
        for student, name in file_names(self.key.problems).items():
            page, name = self._page(student).encode(), f"{name}-feedback.html"
            files[Path(folder, f"{start}feedback", name)] = page
            zipped[self._return_address(student) + name] = page
        files[gradebook.feedback] = private_zip(zipped)
        save_private(Path(folder), files, lambda: gradebook_changes(gradebook, table, self.key))
        return gradebook

    def fill(
        self, export: str | os.PathLike[str], column: str, out_of: float | None = None
    ) -> Path:
        """Copy the course system's export, with the scores in one of its columns.

        Rows are matched by student. A student with no score keeps the cell that they had. A
        warning names whoever could not be matched.

        Args:
            export: The gradebook as the course system exports it, in CSV. It is not changed.
            column: The heading of the column to fill in.
            out_of: The points that the column is out of. The scores are scaled to that.

        Returns:
            The path of the copy, which is beside the export.
        """
        path, top = Path(export), sum(self.weights.values())
        data, report, doubts = filled_in(path, column, self.key, self._scores(), top, out_of)
        copy = path.with_stem(f"{path.stem}-filled")
        save_private(path.parent, {copy: data}, dict)
        print(f"{copy}: {report}")
        if doubts:
            warnings.warn("\n".join(doubts), stacklevel=2)
        return copy

    # About one student.

    def _scores(self) -> dict[Student, float]:
        computed = {student: one.work.score(self.weights) for student, one in self.handed.items()}
        return computed | {student: score for student, (score, _) in self.overrides.items()}

    def _remarks(self, student: Student) -> list[Remark]:
        remarks, handed = list(self.remarks[student]), self.handed.get(student)
        if handed and any(remark.is_open for remark in remarks):
            note = f"The computed score is from {handed.file}, so it may not be final."
            remarks.append(Remark(note, "Another file of yours was marked, and is shown here."))
        if student in self.overrides:
            score, reason = self.overrides[student]
            words = f"The instructor gave {num(score)}: {reason.removesuffix('.')}. "
            computed = num(handed.work.score(self.weights)) if handed else ""
            words += f"The computed score is {computed}." if handed else "No score was computed."
            remarks.insert(0, Remark(words, words))
        elif not handed and not any(remark.is_open for remark in remarks):
            remarks.insert(0, Remark(NOTHING_FOUND, "No work of yours was found among the files."))
        return remarks + ([Remark(handed.note, handed.told)] if handed and handed.note else [])

    def _note(self, student: Student) -> str:
        return " ".join(dict.fromkeys(remark.note for remark in self._remarks(student)))

    def _page(self, student: Student) -> str:
        work = self.handed[student].work if student in self.handed else None
        told = dict.fromkeys(remark.told for remark in self._remarks(student) if remark.told)
        score = self.overrides[student][0] if student in self.overrides else None
        return feedback_page(student, self.key, work, self.weights, list(told), score)

    def _return_address(self, student: Student) -> str:
        """How the page's path must start, for Moodle or Brightspace to hand it to this student."""
        uploads = self.uploads[student]
        if named := [upload for upload in uploads if upload.by]:
            return named[-1].start
        starts = {upload.start for upload in uploads}  # Only the ID inside says whose these are.
        return starts.pop() if len(starts) == 1 else ""

    # At a glance.

    def _headline(self) -> str:
        scores = self._scores().values()
        words = f"Marked {len(scores)} of {count(len(self.key.problems), 'student')}."
        if scores:
            words += (
                f" Out of {num(sum(self.weights.values()))}, the median is "
                f"{num(round(statistics.median(scores), 2))}, the lowest {num(min(scores))} and "
                f"the highest {num(max(scores))}."
            )
        return words

    def _counts(self) -> dict[str, dict[str, int]]:
        """The spread of the scores, and the mistakes, each under its heading."""
        if not (scores := self._scores().values()):
            return {}
        top, works = sum(self.weights.values()), [one.work for one in self.handed.values()]
        bands = Counter(int(BANDS * score / top + 1e-9) for score in scores)
        spread = {num(top): bands[BANDS]}
        for n in reversed(range(min(bands), BANDS)):
            spread[f"{num(n * top / BANDS)} to under {num((n + 1) * top / BANDS)}"] = bands[n]
        alike = defaultdict(list)  # by the first mistake that fits
        for work in filter(lambda work: work.mistakes, works):
            alike[work.mistakes[0]].append(work.mistakes)
        mistakes = {}
        for some in sorted(alike.values(), key=lambda some: (-len(some), some[0][0])):
            always = [name for name in some[0] if all(name in names for names in some)]
            mistakes[" or ".join(always)] = len(some)
        if missed := sum(bool(work.lost_waits) and not work.note for work in works):
            mistakes["waits too short, for any reason"] = missed
        return {"Scores": spread} | ({"Mistakes": mistakes} if mistakes else {})

    def _to_look_at(self) -> dict[str, list[str]]:
        found, scores = {}, self._scores()
        if missing := [str(one) for one in self.key.problems if one not in scores]:
            names = listed(missing, MOST_NAMED, "; ")  # A name may hold a comma.
            found[f"No score for {count(len(missing), 'student')}"] = [names]
        noted = defaultdict(list)
        for student in self.key.problems:
            if student in scores and (note := self._note(student)):
                noted[note].append(str(student))
        if noted:
            lines = [f"{listed(who, MOST_NAMED, '; ')}: {note}" for note, who in noted.items()]
            found["Marked, but worth a look"] = lines
        if self.problems:
            lines, files = self.problems.lines(2), count(len(self.problems), "file")
            heading = f"{files} not marked; .problems has the whole list"
            found[heading] = lines[:MOST_NAMED] + ["…"] * (len(lines) > MOST_NAMED)
        return found

    def __repr__(self) -> str:
        lines = [self._headline()]
        for heading, counts in self._counts().items():
            lines += [f"{heading}:", *(f"{n:5}  {label}" for label, n in counts.items())]
        for heading, some in self._to_look_at().items():
            lines += [f"{heading}:", *(f"  {line}" for line in some)]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        charts = "".join(_bars(*pair, len(self._scores())) for pair in self._counts().items())
        html = f"<div><b>{literal(self._headline())}</b></div>"
        html += f'<div style="display:flex;flex-wrap:wrap;gap:0 3em;margin:0.6em 0">{charts}</div>'
        for heading, lines in self._to_look_at().items():
            items = "".join(f"<div>{literal(line)}</div>" for line in lines)
            box = notice(f"<b>{heading}</b>{items}", CAUTION)
            html += f'<div style="margin:0.5em 0">{box}</div>'
        return html


def _bars(heading: str, counts: dict[str, int], students: int) -> str:
    rows = ""
    for label, n in counts.items():
        bar = f"display:inline-block;height:0.8em;width:{16 * n / students:.2f}em;background:{GOOD}"
        rows += f'<div>{literal(label)}</div><div><span style="{bar}"></span> {n}</div>'
    grid = "display:grid;grid-template-columns:fit-content(22em) max-content;gap:0.15em 0.8em"
    return f'<div><b>{heading}</b><div style="{grid}">{rows}</div></div>'
