"""A lesson without its solutions, and the signs that someone has typed one into an exercise."""

import ast
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

Notebook = dict[str, Any]
NotebookCell = dict[str, Any]
STARTS = "slide", "subslide"
LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"


def source(cell: NotebookCell) -> str:
    return "".join(cell["source"])


def tidied(notebook: Notebook) -> Notebook:
    """Spell the tags in one way, and drop the widgets' state, which outlives a deleted cell."""
    for cell in notebook["cells"]:
        cell["source"] = source(cell).splitlines(keepends=True)
        if tags := cell.setdefault("metadata", {}).get("tags"):
            cell["metadata"]["tags"] = list(dict.fromkeys(map(_spelled, tags)))
        for output in cell["outputs"] if cell["cell_type"] == "code" else []:
            if "text/html" in output.get("data", {}):  # the still, which needs no state
                output["data"].pop(LIVE_WIDGET, None)
    notebook["metadata"].pop("widgets", None)
    return notebook


def _spelled(tag: str) -> str:
    """Any tag with the word "solution" in it marks one: it is safer so."""
    if "solution" in re.split(r"s?(?:[^a-z]|$)", tag.lower()):
        return "solution"
    word = tag.strip().lower().removesuffix("s")
    return word if word in ("exercise", "answer") else tag


def unsolved(notebook: Notebook, answers: bool) -> Notebook:
    """Take out the solutions and what the exercises last showed; and the answers, unless wanted."""
    cells, start = [], ""
    for cell in notebook["cells"]:
        text = before = source(cell)
        if cell["cell_type"] == "markdown":
            text = _without(text, "Solution" if answers else "Solution|Answer")
        slide = cell["metadata"].get("slideshow", {}).get("slide_type")
        is_unwanted = _tagged(cell, "solution") or (_tagged(cell, "answer") and not answers)
        if is_unwanted or (text != before and not text):
            start = slide if slide in STARTS else start
            continue
        cell = {**cell, "source": text.splitlines(keepends=True)}
        if "attachments" in cell:  # A picture that was pasted into a solution goes with it.
            pasted = cell["attachments"].items()
            cell["attachments"] = {n: p for n, p in pasted if f"attachment:{n}" in unquote(text)}
        if start and slide not in ("skip", "notes"):
            if slide not in STARTS:  # Its slide began at a cell that has gone.
                cell["metadata"] = {**cell["metadata"], "slideshow": {"slide_type": start}}
            start = ""
        if _tagged(cell, "exercise") and cell["cell_type"] == "code":
            cell |= {"outputs": [], "execution_count": None}
        cells.append(cell)
    return {**notebook, "cells": cells}


def has_solutions(notebook: Notebook) -> bool:
    folded = any(_without(source(c), "Solution") != source(c) for c in notebook["cells"])
    return folded or any(_tagged(cell, "solution") for cell in notebook["cells"])


def _without(text: str, summary: str) -> str:
    """Cut out each fold with such a word in its summary, and any folds inside it."""
    opening = rf"<details[^>]*>\s*<summary[^>]*>((?!</summary>)[\s\S])*?\b({summary})"
    while found := re.search(opening, text, re.IGNORECASE):
        depth, end = 0, len(text)
        for tag in re.finditer(r"<(/?)details[^>]*>", text[found.start() :], re.IGNORECASE):
            depth += -1 if tag[1] else 1
            if depth == 0:
                end = found.start() + tag.end()
                break
        text = f"{text[: found.start()].rstrip()}\n\n{text[end:].lstrip()}".strip()
    return text


def tried(notebook: Notebook) -> Iterator[str]:
    """Name each exercise that seems to have been answered. No blank original is kept to go by."""
    solutions = set()
    for cell in notebook["cells"]:
        if _tagged(cell, "solution"):
            blocks = re.findall(r"```python\n(.*?)```", source(cell), re.S) or [source(cell)]
            solutions |= {ast.dump(_parsed(code)) for code in blocks}
    heading = "an exercise"
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            heading = [heading, *re.findall(r"^#+ (.*)", source(cell), re.M)][-1]
        elif "BEGIN SOLUTION" in source(cell) and not _tagged(cell, "solution"):  # nbgrader's mark
            yield heading
        elif _tagged(cell, "exercise"):
            code = _parsed(source(cell))
            shown = [out.get("data", {}).get("text/plain", "") for out in cell.get("outputs", [])]
            passed = any("".join(text).startswith("Right.") for text in shown)
            is_solution = bool(code.body) and ast.dump(code) in solutions
            if is_solution or _filled_in(code) or (passed and not _has_blank(code)):
                yield heading


def _filled_in(code: ast.Module) -> bool:
    """Say whether the check is given a value that was typed in, wholly or in part."""
    values = {}
    for line in code.body:
        if isinstance(line, ast.Assign):
            values[ast.unparse(line.targets[0])] = line.value
    last_line = [node for line in code.body[-1:] for node in ast.walk(line)]
    calls = [node for node in last_line if isinstance(node, ast.Call)]
    if not calls or "check." not in ast.unparse(calls[0].func) or not calls[0].args:
        return False
    answer = values.get(ast.unparse(calls[0].args[0]), calls[0].args[0])
    for part in answer.values if isinstance(answer, ast.Dict) else [answer]:
        is_computed = any(isinstance(node, ast.Name) for node in ast.walk(part))
        if not is_computed and not _has_blank(part):
            return True
    return False


def _has_blank(code: ast.AST) -> bool:
    return any(isinstance(node, ast.Constant) and node.value is ... for node in ast.walk(code))


def _parsed(code: str) -> ast.Module:
    try:
        return ast.parse(code)
    except SyntaxError:
        return ast.parse("")


def _tagged(cell: NotebookCell, tag: str) -> bool:
    return tag in cell["metadata"].get("tags", [])
