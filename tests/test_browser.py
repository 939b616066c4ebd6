"""The notebooks in real JupyterLab, in Chromium: what nbval cannot see."""

import re

import lab
import lessons
import nbformat
import openpyxl
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

expect.set_options(timeout=30_000)
TALL = 16_000  # JupyterLab draws only the cells that are in the window.
EXPLORER = "import batchlib as bl\nbl.explorer(bl.examples.tight())"
each_notebook = pytest.mark.parametrize("path", lessons.PATHS, ids=lambda path: path.name[:2])


@pytest.fixture(scope="module")
def server(need, tmp_path_factory):
    need(lab.chromium(), "Chromium is not on PATH, and CHROMIUM does not name a browser.")
    with lab.running(tmp_path_factory.mktemp("lab")) as running:
        running.add("explorer.ipynb", EXPLORER)
        yield running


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


def handle(panel, label):
    return panel.locator(".widget-slider", has_text=label).locator(".noUi-handle")


def lengthen(page, panel):
    """Take the tight plant's first limit from 6 to 14 with the keyboard."""
    expect(panel).to_contain_text("Makespan 107")
    before = panel.locator("img").get_attribute("src")
    handle(panel, "Limit after U2").focus()
    for _ in range(8):
        page.keyboard.press("ArrowRight")
    expect(panel).to_contain_text("Makespan 99: 8 shorter")
    expect(panel.locator("img")).to_have_attribute("title", re.compile("makespan 99"))
    assert panel.locator("img").get_attribute("src") != before


def fetch(page, link):
    with page.expect_download() as download:
        page.get_by_text(link).click()
    return download.value


@each_notebook
def test_a_notebook_unrun_and_then_run(server, path):
    cells = nbformat.read(path, 4).cells
    stored = [o.get("data", {}) for cell in cells for o in cell.get("outputs", [])]
    pictures = sum("image/png" in data for data in stored)
    stills = sum("still picture" in data.get("text/html", "") for data in stored)
    with server.notebook(path.name, TALL) as page:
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


def test_the_chart_follows_a_drag_stays_put_and_ends_on_the_last_value(server):
    with server.notebook("explorer.ipynb", 900) as page:
        lab.run_all(page)
        panel, picture = page.locator(".bl-panel"), page.locator(".bl-panel img")
        expect(panel).to_contain_text("Makespan 107")
        place = picture.bounding_box()
        track = panel.locator(".noUi-base").first.bounding_box()
        left, right, y = track["x"], track["x"] + track["width"], track["y"]
        handle(panel, "Limit after U2").hover()
        page.mouse.down()
        page.mouse.move(left, y, steps=10)
        expect(panel).to_contain_text("The smallest limit that works is 2")  # with the button down
        assert picture.bounding_box() == place
        for x in right, left, right, left, right:
            page.mouse.move(x, y, steps=25)
        page.mouse.up()
        expect(panel.locator(".widget-readout").first).to_have_text("∞")
        page.wait_for_timeout(1000)  # Any picture still on its way has now come.
        assert "makespan 99" in picture.get_attribute("title")
        assert picture.bounding_box() == place


def test_the_keyboard_reaches_every_control_and_the_dark_theme_keeps_the_chart_white(server):
    with server.notebook("explorer.ipynb", 900) as page:
        lab.run_all(page)
        panel = page.locator(".bl-panel")
        lengthen(page, panel)
        reached = []
        for _ in range(13):
            page.keyboard.press("Tab")
            reached.append(page.evaluate(lab.FOCUSED))
            if reached[-1] == "Reset":
                page.keyboard.press("Enter")
        assert ", ".join(dict.fromkeys(reached)) == (
            "Limit after U2, Limit after U4, Order, Best order, Reset, Pin, Chain, Large type, "
            "PNG, SVG, PDF, XLSX"
        )
        expect(panel).to_contain_text("Makespan 107")
        lab.command(page, "apputils:change-theme", theme="JupyterLab Dark")
        expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
        page.wait_for_selector("#jupyterlab-splash", state="detached")
        panel.locator("img").screenshot(path=server.folder / "dark.png")
        assert Image.open(server.folder / "dark.png").convert("L").getpixel((5, 5)) == 255


def test_download_edit_upload_explore_and_download(server, tmp_path):
    def upload(file):
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Upload (").click()
        chooser.value.set_files(file)

    with server.notebook("10-your-own-plant.ipynb", TALL) as page:
        lab.run_all(page)
        box, mine = page.locator(".jp-OutputArea", has_text="Upload ("), tmp_path / "mine.xlsx"
        expect(box.get_by_label("policy")).to_have_value("from the file")
        fetch(page, re.compile(r"^Download .*\.xlsx")).save_as(mine)
        book = openpyxl.load_workbook(mine)
        book["processing"]["F9"] = None
        book.save(mine)
        upload(mine)
        expect(box).to_contain_text("sheet 'processing', row 9, column F is missing")

        book["processing"]["F9"] = 13  # The last step of the last batch takes 10 longer.
        for cell in (c for sheet in book for row in sheet for c in row):
            cell.value = {"P1": "$x$", "P2": "<b>", "P3": "빨강"}.get(cell.value, cell.value)
        book.save(mine)
        upload(mine)
        expect(box).to_contain_text("Makespan 119")
        for name in "$x$", "<b>", "빨강":
            expect(box.locator("th").get_by_text(name, exact=True)).to_have_count(4)
        handle(box, "Limit after U2").press("ArrowLeft")
        expect(box).to_contain_text("The smallest limit that works is 10")
        handle(box, "Limit after U2").press("ArrowRight")
        expect(box).to_contain_text("Makespan 119")

        for kind in "xlsx", "png":
            box.get_by_role("button", name=kind.upper()).click()
            fetch(page, f"Download schedule.{kind}").save_as(tmp_path / f"schedule.{kind}")
        assert pd.read_excel(tmp_path / "schedule.xlsx", header=2)["P4"].iloc[-1] == 116
        assert Image.open(tmp_path / "schedule.png").width > 1500

        (tmp_path / "mine.csv").write_text("unit\tСиний\nU1\t1,250\n", encoding="cp1251")
        upload(tmp_path / "mine.csv")
        expect(box).to_contain_text("code page is unclear")
        box.get_by_label("encoding").select_option("cp1251 (Cyrillic)")
        expect(box).to_contain_text("could be 1.250 or 1250")
        box.get_by_label("decimal").select_option("comma: 1,5")
        expect(box).to_contain_text("Makespan 1.25")
        box.get_by_label("policy").select_option("ZW")
        expect(box.get_by_role("cell", name="ZW")).to_be_visible()
