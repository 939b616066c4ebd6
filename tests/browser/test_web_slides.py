"""The web edition's slides, from disk, with the keys that a clicker sends."""

import re
import time

import nbformat
import other_browsers
import pytest
from playwright.sync_api import expect
from running import PATHS
from selenium.webdriver import Keys
from web_pages import LESSONS, each_lesson, page_of

pytestmark = pytest.mark.thorough  # The site takes long to build.

# What is on show: its words, how much it has shrunk, and whatever is cut off or lies under the bar.
SLIDE = """() => {
    const article = document.querySelector('article'), whole = article.getBoundingClientRect();
    const bar = document.querySelector('.wb-slide-bar').getBoundingClientRect();
    const seen = [...article.querySelectorAll('*')].filter(node =>
        node.offsetHeight && node.checkVisibility({visibilityProperty: true}));
    const cut = seen.filter(node => {
        const box = node.getBoundingClientRect();
        const scrolls = getComputedStyle(node).overflowX === 'auto';
        return box.top < 0 || box.left < 0 || box.right > innerWidth || box.bottom > bar.top + 1
            || scrolls && node.scrollWidth > node.clientWidth + 1 });
    return {words: article.innerText, size: whole.width / innerWidth,
        open: seen.filter(node => node.matches('details[open]')).length,
        cut: cut.map(node => node.outerHTML.slice(0, 80))} }"""


def presses(nn):
    """From the notebook: the slide and its open answers, at the start and after each press."""
    slide, opened, every = 0, 0, []
    for cell in nbformat.read(PATHS[nn], 4).cells:
        kind = cell.metadata.slideshow.slide_type
        if kind == "slide":
            slide, opened = slide + 1, 0
        if kind not in ("skip", "notes"):
            folds = cell.source.count("<summary><b>Answer")
            every += [(slide, opened + more) for more in range(folds + 1)]
            opened += folds
    return every


def present(page, site, nn):
    page.goto(page_of(site, nn).as_uri())
    page.get_by_role("button", name="Present").click()


def go_to(page, selector):
    for _ in range(80):
        if (found := page.locator(f"{selector}:visible")).count():
            return found.first
        page.keyboard.press("PageDown")
    raise AssertionError(f"No slide holds {selector}")


def place(page):
    return page.evaluate("location.hash")


@each_lesson
@pytest.mark.parametrize("wide", [1280, 1920])
def test_the_clicker_shows_the_notebooks_slides_and_each_fits(site, offline, nn, wide):
    page, expected = offline, presses(nn)
    page.set_viewport_size({"width": wide, "height": wide * 9 // 16})
    present(page, site, nn)
    for n, (number, opened) in enumerate(expected):
        if n:
            page.keyboard.press("PageDown")
        slide = page.evaluate(SLIDE)
        assert re.fullmatch(rf"#slide-{number}-\d+{f'-open-{opened}' * bool(opened)}", place(page))
        assert slide["cut"] == [] and 0.8 <= slide["size"] <= 1.001, place(page)
        assert not re.search("large_type|NameError|Show the code", slide["words"])
        assert slide["open"] == opened
    expect(page.locator(".wb-slide-bar output")).to_have_text(f"{number} / {number}")


def test_the_clicker_takes_back_each_step(site, offline):
    present(offline, site, "02")
    places = []
    for _ in range(14):
        places.append(place(offline))
        offline.keyboard.press("PageDown")
    assert any("open" in one for one in places)
    for one in reversed(places):
        offline.keyboard.press("PageUp")
        assert place(offline) == one


def test_a_slider_keeps_its_arrows_and_a_reload_keeps_the_place(site, offline):
    page = offline
    present(page, site, "04")
    placer = go_to(page, ".wb-widget")
    slider, here = placer.get_by_role("slider"), place(page)
    for _ in range(4):
        slider.press("ArrowRight")
    expect(placer).to_contain_text("Just right")
    assert place(page) == here
    for key in "PageUp", "PageDown":
        page.keyboard.press(key)
    slider.press("PageDown")
    expect(slider).to_have_value("4")
    answer = page.locator("details:visible p").first
    expect(answer).to_be_hidden()
    page.keyboard.press("PageDown")
    expect(answer).to_be_in_viewport(ratio=0.99)

    words = page.locator("article p:visible").all_inner_texts()
    page.reload()
    expect(answer).to_be_in_viewport(ratio=0.99)
    assert page.locator("article p:visible").all_inner_texts() == words


def test_escape_leaves_at_the_slide_and_present_comes_back_to_it(site, offline):
    page = offline
    page.goto(page_of(site, "04").as_uri())
    hidden = page.locator("article :is(h2, p, img):not(:visible)").count()
    present(page, site, "04")
    page.wait_for_function("document.fullscreenElement")
    go_to(page, "h2:has-text('Summary')")
    here = place(page)
    for leave in (
        lambda: page.keyboard.press("Escape"),
        lambda: page.evaluate("document.exitFullscreen()"),
    ):
        leave()  # A real browser keeps Escape, and only ends the full screen.
        expect(page.locator(".wb-slide-bar")).to_be_hidden()
        page.wait_for_function("!document.fullscreenElement")
        expect(page.get_by_role("heading", name="Summary")).to_be_in_viewport()
        assert place(page) == ""
        assert page.locator("article :is(h2, p, img):not(:visible)").count() <= hidden
        page.get_by_role("button", name="Present").click()
        page.wait_for_function("document.fullscreenElement")
        assert place(page) == here


def test_the_slides_start_clean_and_the_readers_work_is_there_afterwards(site, offline):
    page = offline
    page.goto(page_of(site, "04").as_uri())
    form, slider = page.locator(".wb-exercise").first, page.locator(".wb-slider input").first
    solution = page.locator("details", has_text="Solution").first
    box, verdict = form.locator("input"), form.get_by_role("status", include_hidden=True)
    slider.press("ArrowRight")
    box.fill("5")
    box.press("Enter")
    expect(verdict).to_contain_text("Right")
    solution.locator("summary").click()

    page.get_by_role("button", name="Present").click()
    page.keyboard.press("Home")
    go_to(page, ".wb-exercise")
    expect(slider).to_have_value("0")
    expect(box).to_have_value("")
    expect(verdict).to_be_empty()
    expect(solution).not_to_have_attribute("open", "")
    box.fill("7")
    box.press("Enter")
    expect(verdict).to_contain_text("Not yet")
    for key in "Escape", "Escape":  # The first only leaves the box.
        page.keyboard.press(key)
    expect(solution).to_have_attribute("open", "")
    expect(box).to_have_value("5")

    page.get_by_role("button", name="Present").click()
    page.reload()
    expect(box).to_have_value("")
    page.keyboard.press("Escape")
    expect(box).to_have_value("5")
    expect(verdict).to_contain_text("Right")


def test_the_words_of_a_search_are_marked_on_the_page_and_not_on_the_slides(site, offline):
    page, clear = offline, "rgba(0, 0, 0, 0)"
    page.goto(f"{page_of(site, '04').as_uri()}?highlight=tank")
    word = page.locator("article p .highlighted").first
    expect(word).not_to_have_css("background-color", clear)
    page.get_by_role("button", name="Present").click()
    expect(word).to_have_css("background-color", clear)


def test_the_slides_stay_when_a_keyboard_on_the_screen_ends_the_full_screen(site, offline):
    page = offline
    present(page, site, "04")
    box, here = go_to(page, ".wb-exercise input"), place(page)
    page.wait_for_function("document.fullscreenElement")
    box.click()
    page.evaluate("""() => new Promise(done => {
        document.addEventListener('fullscreenchange', done); document.exitFullscreen() })""")
    page.keyboard.type("5b")
    expect(box).to_have_value("5b")
    assert place(page) == here


def test_the_player_and_an_exercise_work_on_a_slide(site, offline):
    page = offline
    page.set_viewport_size({"width": 1920, "height": 1080})
    page.goto(page_of(site, "02").as_uri())
    start = page.locator(".bl-player output").first.inner_text()
    page.locator(".bl-player input").first.press("End")  # while preparing
    page.get_by_role("button", name="Present").click()
    page.keyboard.press("Home")
    player = go_to(page, ".bl-player")
    expect(player.locator("output")).to_have_text(start)
    axes = player.locator(".axes").bounding_box()
    page.mouse.click(x := axes["x"] + 0.6 * axes["width"], axes["y"] + axes["height"] / 2)
    assert player.locator(".cursor").bounding_box()["x"] == pytest.approx(x, abs=8)
    player.get_by_label("Speed").select_option("0.25")
    player.get_by_role("button", name="Play").press("Space")
    expect(player.get_by_role("button", name="Pause")).to_be_visible()

    form = go_to(page, ".wb-exercise")
    expect(page.locator(".bl-player button").first).to_have_text("Play")
    here = place(page)
    form.locator("input").first.click()
    for key in "9", "Space", "ArrowLeft", "Home", "9", "Enter":
        page.keyboard.press(key)
    expect(form.locator("input").first).to_have_value("99 ")
    expect(form.get_by_role("status")).to_contain_text("Not yet")
    expect(form.get_by_role("status")).to_be_in_viewport(ratio=0.99)
    assert place(page) == here


@pytest.mark.parametrize("name", ["firefox", "webkit"])
def test_a_lesson_in_another_browser(need, site, name, tmp_path):
    def becomes(code):
        deadline = time.monotonic() + 60
        while not other.ask_page(code):
            assert time.monotonic() < deadline, (code, other.ask_page("location.href"))
            time.sleep(0.05)

    need(getattr(other_browsers, f"{name}_path")(), f"{name} or its driver is not installed.")
    fits = "document.querySelector('article').getBoundingClientRect().bottom <= innerHeight + 1"
    slider = "document.querySelector('[data-wb-part=on] .wb-slider input')"
    with getattr(other_browsers, name)(tmp_path) as other:
        other.open(page_of(site, "02"))
        other.ask_page("document.querySelector('.wb-present').focus()")
        other.press(Keys.ENTER)
        for number, _ in presses("02"):
            becomes(f"location.hash.startsWith('#slide-{number}-') && {fits}")
            if other.ask_page(f"Boolean({slider})"):
                value = other.ask_page(f"({slider}.focus(), {slider}.valueAsNumber)")
                other.press(Keys.RIGHT + Keys.LEFT + Keys.PAGE_DOWN)
                becomes(f"!{slider} || {slider}.valueAsNumber === {value}")
            else:
                other.press(Keys.PAGE_DOWN)
        becomes("!location.pathname.includes('/02-') && location.hash === '#slide-1-1'")
        after = presses(LESSONS[LESSONS.index("02") + 1])
        other.press(Keys.PAGE_DOWN * after.index((2, 0)))
        becomes("location.hash === '#slide-2-1'")
        other.ask_page("(window.old = true, location.reload())")
        becomes("!window.old && Boolean(document.querySelector('[data-wb-presenting]'))")
        assert other.ask_page("location.hash") == "#slide-2-1"
        other.press(Keys.ESCAPE)
        becomes("!document.querySelector('[data-wb-presenting]')")
