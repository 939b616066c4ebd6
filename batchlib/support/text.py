"""Numbers, lists and tables as people read them. Users' text is always escaped."""

from collections.abc import Iterable, Sequence
from html import escape

GOOD, CAUTION, BAD = "#009E73", "#E69F00", "#D55E00"  # the edge of a `notice`


def num(value: float) -> str:
    """Write a time with no trailing zeros and no floating-point dust."""
    return f"{round(float(value), 9) + 0.0:.13g}".replace("inf", "∞")


def listed(items: Iterable[object], most: int = 12) -> str:
    """Join items with commas, cutting a long list short."""
    words = [str(item) for item in items]
    more = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more


def count(n: int, one: str, many: str = "") -> str:
    """Write '1 rule' or '2 rules'."""
    if n == 1:
        return f"1 {one}"
    return f"{n:,} {many or one + 's'}"


def literal(text: object) -> str:
    """Escape text for HTML. A dollar sign in a span of its own cannot start mathematics."""
    return escape(str(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def table(
    header: Sequence[object],
    rows: Sequence[Sequence[object]],
    *,
    align: str = "right",
    bold: int | None = None,
    most: int = 40,
) -> str:
    """Make an HTML table of at most `most` rows and columns; row `bold` stands out."""

    def line(cells: Sequence[object], tag: str, weight: str = "") -> str:
        style = f"text-align:{align};padding:0.15em 0.5em;{weight}"
        shown = [*cells[:most], "…"] if len(cells) > most else cells
        words = (num(c) if isinstance(c, int | float) else literal(c) for c in shown)
        return "<tr>" + "".join(f'<{tag} style="{style}">{w}</{tag}>' for w in words) + "</tr>"

    body = []
    for n, row in enumerate(rows[:most]):
        body.append(line(row, "td", "font-weight:bold" if n == bold else ""))
    if len(rows) > most:
        body.append(line(["…"], "td"))
    return (
        f'<table style="font-size:inherit;margin:0.3em 0"><thead>{line(header, "th")}</thead>'
        f"<tbody>{''.join(body)}</tbody></table>"
    )


def notice(html: str, colour: str = BAD) -> str:
    """Set HTML off with a coloured edge. The text keeps the theme's own colour."""
    return f'<div style="border-left:5px solid {colour};padding:0.2em 0.7em">{html}</div>'
