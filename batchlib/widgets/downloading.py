"""A link that downloads a file through the browser, so that it also works on Binder."""

import os
from pathlib import Path

import ipywidgets as w

from ..charts.style import LARGE, type_size
from ..files.reading import file_bytes
from ..files.writing import plant_bytes, schedule_bytes
from ..inputs.errors import PlantError, wrong_kind
from ..plant import Plant
from ..result import Schedule
from .controls import link
from .panel import RUN_ALL, Described, Manners


class DefaultName(str):
    """Text that `is` can tell from the same text typed by the user."""


WORKBOOK = DefaultName("plant.xlsx")
MOST_OFFERED = 50_000_000  # bytes


def download(what: Plant | Schedule | str | os.PathLike[str], name: str = WORKBOOK) -> w.Widget:
    """Show a link that downloads a file through the browser.

    Args:
        what: A plant or a schedule, which becomes a workbook; or the path of any file.
        name: What the download is called. If none is given, a schedule is "schedule.xlsx", and a
            file keeps its own name.

    Returns:
        The widget.
    """
    kinds = "Plant, a Schedule or a file's path"
    if isinstance(what, Plant):
        data, own_name = plant_bytes(what), "plant.xlsx"
    elif isinstance(what, Schedule):
        data, own_name = schedule_bytes(what), "schedule.xlsx"
    elif isinstance(what, str | os.PathLike):
        if not os.path.isfile(what):
            raise PlantError(
                f"download takes a {kinds}, and there is no file {what}. Check the name and folder."
            )
        data = file_bytes(what, MOST_OFFERED + 1)
        if len(data) > MOST_OFFERED:
            raise PlantError(
                f"{what} is over the {MOST_OFFERED // 10**6} MB that a link can hold. "
                "Right-click it in JupyterLab's file browser, and choose Download."
            )
        own_name = Path(what).name
    else:
        raise wrong_kind(what, kinds, "download")
    if name is WORKBOOK:
        name = own_name
    style = {"font_size": "19px"} if type_size() == LARGE else {}
    box = Described([w.HTML(link(name, data), style=style), Manners(needs_kernel=False)])
    box.still = f"{RUN_ALL} to get a link that downloads {name}."
    return box
