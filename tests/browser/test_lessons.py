"""The notebooks in real JupyterLab, in Chromium: what nbval cannot see."""

import re

import lab
import lessons
import nbformat
import pytest
from gestures import handle, lengthen
from playwright.sync_api import expect

each_notebook = pytest.mark.parametrize("path", lessons.PATHS, ids=lambda path: path.name[:2])


def prose(page):
    """The text of rendered Markdown and outputs, without code and typeset mathematics."""
    return page.evaluate("""() => [...document.querySelectorAll(
        '.jp-RenderedMarkdown, .jp-OutputArea')].map(node => {
            const copy = node.cloneNode(true);
            copy.querySelectorAll('mjx-container, code, style').forEach(n => n.remove());
            return copy.textContent }).join(' ')""")


def sound_pictures(page):
    return page.locator(".jp-OutputArea img").evaluate_all(
        "all => all.filter(i => i.naturalWidth > 300 && (i.alt || i.title).length > 20).length"
    )


@each_notebook
def test_a_notebook_unrun_and_then_run(server, path):
    cells = nbformat.read(path, 4).cells
    stored = [o.get("data", {}) for cell in cells for o in cell.get("outputs", [])]
    pictures = sum("image/png" in data for data in stored)
    stills = sum("still picture" in data.get("text/html", "") for data in stored)
    with server.notebook(path.name, lab.TALL) as page:
        expect(page.locator(".jp-OutputArea img")).to_have_count(pictures)
        assert sound_pictures(page) == pictures
        assert not re.search("model not found|Error displaying|Loading widget", prose(page))

        lab.run_all(page)
        expect(page.locator(".bl-panel img")).to_have_count(stills)
        expect(page.locator(".jp-Cell").last).to_be_in_viewport()
        assert sound_pictures(page) == pictures
        errors = (
            '[data-mime-type*="stderr"], [data-mime-type*="error"], .jupyter-widgets-error-widget'
        )
        expect(page.locator(f"{errors}, mjx-merror")).to_have_count(0)
        flaws = r"model not found|Error displaying|still picture|\$|\\[a-z]{2,}|[_^]\{"
        assert not re.findall(flaws, prose(page))


@each_notebook
def test_every_slide_fits_in_large_type(server, path):
    text = path.read_text(encoding="utf-8")
    assert "large_type(False)" in text
    large = server.folder / "notebooks" / f"large-{path.name}"
    large.write_text(text.replace("large_type(False)", "large_type(True)"), encoding="utf-8")
    with server.notebook(large.name) as page:
        lab.run_all(page)
        box = f"n => {lab.NOTEBOOK}.content.widgets[n].node.getBoundingClientRect().toJSON()"
        edges = {
            cells[0]: (page.evaluate(box, cells[0])["top"], page.evaluate(box, cells[-1])["bottom"])
            for cells in lab.slides(page)
        }
    assert len(edges) > 4
    assert {n: edge for n, edge in edges.items() if not 0 <= edge[0] < edge[1] <= 720} == {}


def test_a_slider_is_live_in_a_slide(server):
    with server.notebook("00-start-here.ipynb") as page:
        lab.run_all(page)
        panel = page.locator(".jp-deck-mod-visible .bl-panel", has_text="at the start (107)")
        assert any(panel.count() for _ in lab.slides(page))
        lengthen(page, panel)
        for part in panel.locator("img"), handle(panel, "Limit after U2"):
            expect(part).to_be_in_viewport(ratio=1)
