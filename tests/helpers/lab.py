"""Real JupyterLab on loopback, driven through Chromium. The tests and the benchmark share it."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from lessons import FOLDER
from nbformat import v4
from playwright.sync_api import sync_playwright

NOTEBOOK = "window.jupyterapp.shell.currentWidget"
TALL = 16_000  # JupyterLab draws only the cells that are in the window.
# The label of the control that has the keyboard.
FOCUSED = """() => { const at = document.activeElement;
    return (at.closest('.widget-inline-hbox')?.querySelector('label') ?? at).textContent }"""
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}


def chromium():
    """The browser named in CHROMIUM, or else the first on PATH."""
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def running(folder: Path):
    """Serve a copy of the notebooks from `folder`, with settings of its own."""
    shutil.copytree(FOLDER, folder / "notebooks")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    homes = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR"]
    env = {**os.environ, **{name: str(folder / f".{name}") for name in homes}}
    env |= {"JUPYTERLAB_SETTINGS_DIR": str(folder / ".settings"), "JUPYTER_TOKEN": token}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", f"--port={port}", "--expose-app-in-browser"]
    command += ["--LabApp.extension_manager=readonly"]
    with (folder / ".log").open("w") as log:
        server = subprocess.Popen(command, cwd=folder, env=env, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + 90
        while f"127.0.0.1:{port}" not in (folder / ".log").read_text():
            assert server.poll() is None and time.monotonic() < deadline, "JupyterLab did not start"
            time.sleep(0.2)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium())
            yield Lab(browser, f"http://127.0.0.1:{port}", token, folder)
            browser.close()
    finally:
        server.terminate()
        server.wait(60)


class Lab:
    def __init__(self, browser, url, token, folder):
        self.browser, self.url, self.token, self.folder = browser, url, token, folder

    def add(self, name, *code):
        """Make a notebook of these code cells."""
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        notebook = v4.new_notebook(cells=list(map(v4.new_code_cell, code)), metadata=kernel)
        (self.folder / "notebooks" / name).write_text(v4.writes(notebook), encoding="utf-8")

    @contextmanager
    def notebook(self, name, height=720):
        """Open a notebook in a window of its own, and stop its kernel afterwards."""
        settings = self.folder / ".settings"
        shutil.rmtree(settings, ignore_errors=True)  # The theme and the deck are remembered there.
        for plugin, values in SETTINGS.items():
            file = settings / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(values))
        page = self.browser.new_page(viewport={"width": 1280, "height": height})
        page.set_default_timeout(60_000)
        space = secrets.token_hex(4)
        page.goto(f"{self.url}/lab/workspaces/{space}/tree/notebooks/{name}?token={self.token}")
        status = "?.sessionContext?.session?.kernel?.status"
        page.wait_for_function(f"window.jupyterapp && {NOTEBOOK}{status} === 'idle'")
        page.wait_for_selector("#jupyterlab-splash", state="detached")
        try:
            yield page
        finally:
            page.evaluate("window.jupyterapp.serviceManager.sessions.shutdownAll()")
            page.close()


def command(page, name, **args):
    run = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }"
    page.evaluate(run, [name, args])


def run_all(page):
    """Run every cell, and wait until each widget has been drawn."""
    command(page, "notebook:run-all-cells")
    page.wait_for_function("!document.body.textContent.includes('Loading widget')")
    page.wait_for_function("[...document.querySelectorAll('.jp-Cell img')].every(i => i.complete)")


def slides(page):
    """Start the deck, and step through it. Yields a slide's cell numbers once all are shown."""
    kinds = page.evaluate(
        f"{NOTEBOOK}.content.widgets.map(cell => cell.model.getMetadata('slideshow').slide_type)"
    )
    page.evaluate(f"{NOTEBOOK}.content.activeCellIndex = 0")
    command(page, "deck:start")
    cells = []
    for n, kind in enumerate([*kinds, "slide"]):
        if kind == "slide" and cells:
            page.wait_for_timeout(200)
            yield cells
            cells = []
        if kind != "skip" and n < len(kinds):
            if n:
                command(page, "deck:forward")
            cell = f"{NOTEBOOK}.content.widgets[{n}].node"
            page.wait_for_function(f"{cell}.classList.contains('jp-deck-mod-visible')")
            cells.append(n)
