"""A lesson's words, fitted to a page that has no kernel."""

import re
from urllib.parse import quote

TAP = '<span class="wb-on-a-phone"> · Tap a chart to enlarge it.</span>'
PROGRESS = "On these pages, the contents count your exercises. To count those in notebooks needs"
BUTTONS = "Pin", "What if…?", "Best order", "Reset", "Save as", "Upload"  # A page lacks these.
# What a lesson says to the reader of a notebook, and what the page says in its place.
REWORDED = {
    r"Choose \*\*Run . Run All Cells\*\* now[^.]*\.": "On this page, there is nothing to run.",
    r" ?Run each cell with Shift\+Enter\.": "",
    r"Run the cells above first\.[^\n]*": (
        "Where an exercise has boxes, type your answer and press *Check*. The others need Python."
    ),
    r"Come back here at any time, and run this cell": "In the notebook, run the code below",
    r'Type your name in place of "your name", [^\n]*? Then calculate': (
        "In the notebook, you can make a plant from your own name. For the plant below, calculate"
    ),
    r"Run it for a clue, and correct": "Read the clue under it, and correct",
    r" It is also in this folder, as `[^`]*`\.": "",
    r" The next cell takes a few seconds\.": "",
    r"Press \*Pin\*, so that this schedule remains visible\. Then raise": "Raise",
    r"Press \*\*Best order\*\*\. Then raise the limit to ∞, and press it again\. \*\*Why does": (
        "Raise the limit to ∞. In the notebook, *Best order* finds another order there, and the "
        "answer draws the two. **Why does"
    ),
    r"(## Step 4: correct it[^\n]*)": r"\1\n\nThis step too is done in the notebook.",
    r"To save a chart or a schedule, press": "There, to save a chart or a schedule, press",
    r"In Python, your plant is called": "In the notebook, your plant is called",
    r"An error stops \*Run All Cells\*": "An error stops the notebook",
    r"An error message leads you": "In the notebook, an error message leads you",
    rf"Press (?=\*+({'|'.join(map(re.escape, BUTTONS))})\*)": "In the notebook, press ",
    r"\*\*To get a blank exercise back,[^\n]*": "",
    r"> \*\*On Binder, [^\n]*": "",
}
# Words that ask for something that only the notebook has, and its name.
NOT_HERE = {
    **{re.escape(f"*{name}*"): f"<i>{name}</i>" for name in BUTTONS},
    r"plant from your own name": "A plant of your own",
    r"`bl\.stepper\(": "Code of your own",
}


def aside(what: str) -> str:
    """A line that sends the reader to the notebook. `what` ends in "need" or "needs"."""
    return f'<p class="wb-aside">{what} Python: <a href="#notebook">open the notebook</a>.</p>'


def for_the_web(text: str) -> str:
    for words, instead in REWORDED.items():
        text = re.sub(words, instead, text)
    if names := [name for words, name in NOT_HERE.items() if re.search(words, text)]:
        line = aside(f"{' and '.join(names)} {'needs' if len(names) == 1 else 'need'}")
        before, fold, after = text.rpartition("</details>")
        if fold and not after.strip():  # It is about an answer, so it is folded with it.
            return f"{before}{line}\n\n{fold}"
        return f"{text}\n\n{line}"
    return text


def code_for_the_web(code: str) -> str:
    """Leave out the lines that mean nothing on a page."""
    return re.sub(r"(?m)^(# NameError\?.*|bl\.large_type\(\w*\) *(#.*)?)(\n|\Z)", "", code).rstrip()


def with_offer(first_cell: str, name: str, binder: str) -> str:
    """Offer the notebook, under the lesson's title."""
    links = [
        f'<a href="notebooks/{quote(name)}" download>Download this notebook</a>',
        '<a href="workbook.zip" download>The whole workbook</a>',
        '<a href="docs/web.html#running-a-lesson">How to run it</a>',
    ]
    if binder:
        address = f"{binder}?urlpath=lab/tree/notebooks/{quote(name)}"
        links.insert(0, f'<a href="{address}">Open it on Binder</a>')
    title, _, rest = first_cell.partition("\n")
    return f'{title}\n\n<p id="notebook" class="wb-aside">{" · ".join(links)}{TAP}</p>\n{rest}'
