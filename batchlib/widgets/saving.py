"""The explorer's "Save as": what is on show, as a file behind a download link."""

import io

from matplotlib.figure import Figure

from ..charts.gantt import gantt
from ..files.writing import plant_bytes, schedule_bytes
from ..result import Schedule
from .controls import link
from .picture import Picture

FORMATS = {"png": "chart", "svg": "chart", "pdf": "chart", "xlsx": "schedule"}


def saved(kind: str, s: Schedule, picture: Picture, pinned: Schedule | None, chain: bool) -> str:
    """Make the link to a file of one of the FORMATS, or to the "plant" as a workbook."""
    if kind == "plant":
        return link("plant.xlsx", plant_bytes(s.plant))
    if kind == "xlsx":
        return link("schedule.xlsx", schedule_bytes(s))
    figure = Figure(picture.size, dpi=100, layout="constrained")
    ax = figure.add_subplot()
    gantt(s, ax, chain=chain, pinned=pinned, until=picture.until, type_size=picture.type_size)
    data = io.BytesIO()
    figure.savefig(data, format=kind, dpi=200)
    return link(f"schedule.{kind}", data.getvalue())
