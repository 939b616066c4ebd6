"""A sheet of paper that is filled from the top. Places are in inches, from the top left.

The paper is A4. All that is drawn lies within Letter too, which is wider but shorter.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

from ...charts.rows import rows
from ...charts.style import INK, Lettering
from ...inputs.errors import PlantError
from ...plant import Plant

A4 = 8.27, 11.69
LEFT, RIGHT, TOP, FOOT = 0.65, 7.62, 0.62, 10.55
BODY, SMALL_PRINT, SMALLEST = 8.5, 6.3, 5.5  # type sizes, in points
ROW = 0.175  # the height of a table's row


class Worked(NamedTuple):
    """A cell of the key."""

    arithmetic: str
    result: str
    remark: str = ""


Entry = str | Worked


class Page(Figure):
    def __init__(self, plant: Plant, student: str, title: str, subject: str) -> None:
        super().__init__(A4, dpi=100)
        self.plant, self.top = plant, TOP
        self.write(LEFT, self.top, student, 14, room=RIGHT - LEFT)
        if title:
            self.top += 0.22
            self.write(LEFT, self.top, title, 10, room=RIGHT - LEFT)
        self.write(LEFT, self.top + 0.21, subject, 10, bold=True)
        self.top += 0.36

    def need(self, enough: bool, what: str) -> None:
        if not enough:
            raise PlantError(
                f"This homework does not fit a page: there is no room for {what}. Use fewer "
                "products, units or tanks, shorter names, or rounder times."
            )

    def width(self, text: str, size: float = BODY) -> float:
        """How wide a text is, in inches."""
        return size / 72 * sum(_advance(c) for c in text)

    def write(
        self,
        x: float,
        y: float,
        text: str,
        size: float = BODY,
        align: str = "left",
        bold: bool = False,
        room: float = A4[0],
    ) -> None:
        """Write one line, in smaller type if it would be wider than `room`."""
        if self.width(text, size) > room:
            size *= room / self.width(text, size)
        self.need(size >= SMALLEST, repr(text))
        looks = Lettering([text], size).props()
        looks["weight"] = "bold" if bold else "normal"
        baseline = y + 0.36 * size / 72
        self.text(x / A4[0], 1 - baseline / A4[1], text, ha=align, color=INK, **looks)

    def wrapped(self, text: str, room: float, size: float = BODY) -> list[str]:
        lines: list[str] = []
        for word in text.split(" "):
            if lines and self.width(f"{lines[-1]} {word}", size) <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def paragraph(
        self, text: str, indent: float = LEFT, until: float = 0, size: float = BODY
    ) -> None:
        """Write a text whose lines start at `indent`, as far down as `until`."""
        while text:
            left = indent if self.top < until else LEFT
            line = self.wrapped(text, RIGHT - left, size)[0]
            self.write(left, self.top + 0.07, line, size, room=RIGHT - left)
            self.top, text = self.top + 0.145 * size / BODY, text[len(line) + 1 :]
        self.top += 0.035

    def tables_and_text(self, tables: list[list[list[str]]], paragraphs: list[str]) -> None:
        """Set small tables side by side, and let the text run round them."""
        left, top, bottom = LEFT, self.top, self.top
        for cells in tables:
            widths = [max(map(self.width, column)) + 0.16 for column in zip(*cells, strict=True)]
            self.need(sum(widths) <= RIGHT - LEFT, "the tables of times")
            if left + sum(widths) > RIGHT:
                left, top = LEFT, bottom + 0.08
            self.top = top
            self.table(cells, widths, left=left)
            left, bottom = left + sum(widths) + 0.15, max(bottom, self.top)
        self.top = top if RIGHT - left > 1.5 else bottom + 0.06
        for text in paragraphs:
            self.paragraph(text, left, until=bottom + 0.04)
        self.top = max(self.top, bottom) + 0.07

    def answer_table(self, cells: Sequence[Sequence[Entry]], blank: float = ROW) -> None:
        """A table as wide as the page, with a column for each batch."""
        labels, n = max(self.width(str(row[0])) for row in cells) + 0.14, len(cells[0]) - 1
        each = (RIGHT - LEFT - labels) / n
        self.need(each >= 1, f"a column for each of {n} products")
        self.table(cells, [labels, *[each] * n], blank)

    def table(
        self,
        cells: Sequence[Sequence[Entry]],
        widths: list[float],
        blank: float = ROW,
        left: float = LEFT,
    ) -> None:
        """Rule a table. A row with a cell to be filled in is `blank` high."""
        edges = [left + sum(widths[:n]) for n in range(len(widths) + 1)]
        top = self.top
        for row in cells:
            self.rule((left, edges[-1]), (self.top, self.top))
            high = blank if "" in row[1:] else ROW
            for cell, start, width in zip(row, edges, widths, strict=False):
                if isinstance(cell, Worked):
                    high = max(high, self._worked(cell, start + 0.04, width - 0.08))
            for cell, start, width in zip(row, edges, widths, strict=False):
                if isinstance(cell, str):
                    x, y = start + width / 2, self.top + high / 2
                    self.write(x, y, cell, BODY, "center", room=width)
            self.top += high
        self.rule((left, edges[-1]), (self.top, self.top))
        for x in edges:
            self.rule((x, x), (top, self.top))

    def _worked(self, cell: Worked, left: float, room: float) -> float:
        """The results stand under one another at the right, to be run down. Gives the height."""
        y, result = self.top + ROW / 2, max(0.22, 1.15 * self.width(cell.result, 9) + 0.05)
        *lines, last = self.wrapped(f"{cell.arithmetic}\xa0=", room - result, 6.5)
        for line in lines:
            self.write(left + room - result, y, line, 7.5, "right", room=room - result)
            y += 0.115
        self.write(left + room - result, y, last, 7.5, "right", room=room - result)
        self.write(left + room, y, cell.result, 9, "right", bold=True)
        for line in self.wrapped(cell.remark, room, SMALLEST) if cell.remark else []:
            y += 0.105
            self.write(left + room, y, line, SMALL_PRINT, "right", room=room + 0.001)
        return max(ROW, y + 0.07 - self.top)

    def rule(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        across, up = [v / A4[0] for v in x], [1 - v / A4[1] for v in y]
        self.add_artist(Line2D(across, up, color=INK, linewidth=0.6))

    def panel(self, height: float, left: float = LEFT) -> Axes:
        self.top += height
        box = left / A4[0], 1 - self.top / A4[1], (RIGHT - left) / A4[0], height / A4[1]
        return self.add_axes(box)

    def chart(self, height: float) -> Axes:
        """Axes with room for the rows' labels beside them, and for the times under them."""
        labels = max(self.width(label, 8) for label in rows(self.plant).values())
        ax = self.panel(height - 0.22, LEFT + labels + 0.08)
        self.top += 0.22
        return ax

    @property
    def greys(self) -> dict[str, int]:
        """A palette for print."""
        return {product: -1 - p for p, product in enumerate(self.plant.products)}


@cache
def _advance(character: str) -> float:
    """A character's width, as a share of the type size. The bars keep a space from being lost."""
    font = FontProperties(family=list(Lettering([character]).family), size=100)
    between, bars = (
        text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
        for text in (f"|{character}|", "||")
    )
    return (between - bars) / 100
