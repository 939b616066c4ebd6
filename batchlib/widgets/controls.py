"""Buttons, sliders and links in the workbook's style. Users' text stays text."""

import base64
from html import escape
from typing import Any

import ipywidgets as w

from ..support.text import literal


def row(*children: w.Widget, **layout: str) -> w.HBox:
    return w.HBox(children, layout=w.Layout(**{"flex_flow": "row wrap", **layout}))


def labelled(kind: type[w.Widget], label: str, width: str = "auto", **options: Any) -> Any:
    """A control whose label is shown in full, exactly as it was typed."""
    return kind(
        description=literal(label),
        description_allow_html=True,
        tooltip=label,
        style={"description_width": "initial"},
        layout=w.Layout(width=width),
        **options,
    )


def button(label: str, tip: str, action: Any, kind: type[w.Widget] = w.Button) -> Any:
    """A button or a toggle. `action` takes no argument."""
    made = kind(description=label, tooltip=tip, layout=w.Layout(width="auto", flex="none"))
    if kind is w.Button:
        made.on_click(lambda _: action())
    else:
        made.observe(lambda _: action(), "value")
    return made


def link(name: str, data: bytes) -> str:
    """A download link that holds the file itself, so that it also works on Binder."""
    address = f"data:application/octet-stream;base64,{base64.b64encode(data).decode()}"
    style = "color:var(--jp-content-link-color);text-decoration:underline"
    words = f"Download {literal(name)}"
    return f'<a download="{escape(name)}" href="{address}" style="{style}">{words}</a>'
