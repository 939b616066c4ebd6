"""JupyterLab's settings for the workbook. `run.py`, Binder and the browser tests all read them."""

from pathlib import Path
from typing import Any

LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"


def keep_stills(model: dict[str, Any], **_: Any) -> None:
    """Save a widget as its still, where it has one. The live one ends with its kernel."""
    notebook = model.get("content")
    if model.get("type") != "notebook" or not notebook:
        return
    if "widgets" in notebook.get("metadata", {}):  # The reader chose to save the widgets' state.
        return
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if "text/html" in output.get("data", {}):
                output["data"].pop(LIVE_WIDGET, None)


c = get_config()  # type: ignore[name-defined]  # noqa: F821
c.ContentsManager.pre_save_hook = keep_stills
c.LabApp.app_settings_dir = str(Path(__file__).parent)  # where overrides.json is
c.LabApp.default_url = "/lab/tree/notebooks/00-start-here.ipynb"
