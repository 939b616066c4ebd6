"""What a clicker does, which is the same in JupyterLab's deck and in the web edition's."""

import io

import lab
import pytest
import small_course
from own_workbook import workbook
from PIL import Image
from playwright.sync_api import expect

from publish.site import __main__ as site, book

pytestmark = pytest.mark.thorough  # It builds a site, and starts many kernels.

# The last words on show, at the start of a lesson and after each press.
LECTURE = ["the last.", "Which delay works?", "Delay", "Answer", "A delay of 3.", "The summary"]
EXERCISES = ["Exercises", "delay = ...", "Show me", "Solution"]


class InJupyterLab:
    def __init__(self, page):
        self.page, self.reading = page, page.get_by_role("tabpanel", name="01-first.ipynb")

    def start(self):
        lab.start_deck(self.page)

    def reopen(self):
        lab.leave_deck(self.page)
        self.page.wait_for_function(
            f"{lab.NOTEBOOK}?.content.node.contains(document.activeElement)"
        )
        lab.command(self.page, "docmanager:open", path="notebooks/clicker/01-first.ipynb")
        self.reading.get_by_role("heading", name="01-first").scroll_into_view_if_needed()


class OnTheWeb:
    def __init__(self, page, address):
        self.page, self.address, self.reading = page, address, page.locator("article")

    def start(self):
        box = self.page.get_by_role("button", name="Present").bounding_box()
        self.page.mouse.click(box["x"] + 9, box["y"] + 9)  # A locator's click would scroll first.

    def reopen(self):
        self.page.goto(self.address)


@pytest.fixture(scope="module", params=["JupyterLab", "web"])
def either(request, browser, tmp_path_factory):
    if request.param == "JupyterLab":
        server = request.getfixturevalue("server")
        small_course.write(server.folder / "notebooks" / "clicker")
        with server.notebook("clicker/01-first.ipynb") as page:
            yield InJupyterLab(page)
        return
    folder = tmp_path_factory.mktemp("clicker")
    files = {f"notebooks/{name}": text for name, text in small_course.files().items()}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(site, "ROOT", workbook(folder / "mine", files))
        patch.setattr(book, "_reference", lambda: "Reference\n=========\n")  # It is slow.
        site.build(folder / "site")
    with browser.new_context(viewport=lab.PROJECTOR, reduced_motion="reduce") as context:
        deck = OnTheWeb(context.new_page(), (folder / "site" / "01-first.html").as_uri())
        deck.reopen()
        yield deck


@pytest.fixture
def deck(either):
    yield either
    either.reopen()


def shows(page, words):
    """Wait for these words, and see that the class sees no notes and no solution."""
    expect(page.locator("[data-wb-part=on]").last).to_contain_text(words, use_inner_text=True)
    seen = page.locator("#bl-stage, article").inner_text()
    assert "Words for the reader" not in seen and "Given away" not in seen


def click_through(page, key, every):
    for words in every:
        page.keyboard.press(key)
        shows(page, words)


def is_in(page, name):
    expect(page.locator("#bl-stage, article").locator("h1")).to_contain_text(name)
    expect(page.locator(".wb-slide-bar")).to_be_visible()


def tick(page, labels, on):
    page.get_by_role("button", name="Plan").click()
    for label in labels:
        page.get_by_role("checkbox", name=label).set_checked(on)
    page.get_by_role("button", name="Done").click()


def test_escape_leaves_the_reader_at_the_slide_of_the_lesson_that_is_on_show(deck):
    page = deck.page
    deck.start()
    page.locator("[data-wb-part=on]").get_by_role("link", name="the last").click()
    is_in(page, "04-last")
    click_through(page, "PageDown", LECTURE[1:])
    page.keyboard.press("Escape")
    expect(page.locator(".wb-slide-bar")).to_be_hidden()
    lesson = page.get_by_role("tabpanel", name="04-last.ipynb").or_(page.locator("article"))
    expect(lesson.locator("p", has_text="The summary")).to_be_in_viewport()


def test_the_clicker_opens_the_answers_and_shows_no_notes_and_no_solution(deck):
    page, every = deck.page, LECTURE + EXERCISES
    deck.start()
    click_through(page, "PageDown", every[1:])
    click_through(page, "PageUp", every[-2::-1])
    click_through(page, "PageDown", [*every[1:], every[0]])
    is_in(page, "03-middle")  # and not the homework


def test_a_click_opens_a_solution_in_place_of_its_exercise_until_the_slide_is_turned(deck):
    page = deck.page
    deck.start()
    for key in "End", "PageUp":
        page.keyboard.press(key)
    exercise = page.locator("[data-wb-part=on]", has_text="delay = ...")
    expect(exercise).to_be_visible()
    page.locator("[data-wb-part=on] summary").click()
    expect(page.locator("details[open] p")).to_be_in_viewport(ratio=0.99)
    expect(exercise).to_be_hidden()
    click_through(page, "PageDown", ["Solution"])
    click_through(page, "PageUp", ["Show me"])
    expect(exercise).to_be_visible()


def test_a_plan_leaves_out_lessons_and_exercises_and_outlives_a_reload(deck):
    page, left_out = deck.page, ["03-middle", "The exercises"]
    deck.start()
    tick(page, left_out, False)
    page.reload()
    shows(page, LECTURE[0])
    click_through(page, "PageDown", [*LECTURE[1:], LECTURE[0]])
    is_in(page, "04-last")
    click_through(page, "PageDown", [*LECTURE[1:], LECTURE[-1]])
    expect(page.locator(".wb-slide-bar output")).to_have_text("3 / 3")
    expect(page.locator(".wb-slide-note")).to_contain_text("no more lessons")
    click_through(page, "PageUp", [*LECTURE[-2::-1], LECTURE[-1]])
    is_in(page, "01-first")
    tick(page, left_out, True)
    click_through(page, "PageDown", EXERCISES[:1])


@pytest.mark.parametrize(
    "reading, slide",
    [
        ("More about the delay", "Which delay works?"),  # notes under a slide
        ("A new section", "The summary"),  # notes that lead to one
        ("The summary", "The summary"),
    ],
)
def test_the_slides_start_at_the_place_that_is_being_read(deck, reading, slide):
    words = deck.reading.locator("p, h2").filter(has_text=reading)
    for _ in range(2):  # JupyterLab learns a cell's height when it comes into view.
        words.evaluate("node => node.scrollIntoView({block: 'center', behavior: 'instant'})")
        lab.settle(deck.page)
    deck.page.mouse.move(800, 400)
    deck.page.mouse.wheel(0, words.bounding_box()["y"] - 130)
    deck.page.wait_for_function(
        "node => node.getBoundingClientRect().top < 140", arg=words.element_handle()
    )
    deck.start()
    shows(deck.page, slide)


def test_b_blanks_the_screen_until_the_next_key(deck):
    page = deck.page
    deck.start()
    for blank, wake in ("b", "b"), ("B", "PageDown"), (".", "Escape"):
        page.keyboard.press(blank)
        assert Image.open(io.BytesIO(page.screenshot())).convert("L").getextrema() == (0, 0)
        page.keyboard.press(wake)
        expect(page.locator(".wb-slide-blank")).to_be_hidden()
        shows(page, LECTURE[0])


def test_a_link_leads_to_a_lessons_slides_and_no_other_link_stops_the_clicker(deck):
    page = deck.page
    deck.start()
    on_show = page.locator("[data-wb-part=on]")
    on_show.get_by_role("link", name="companion").click()
    if isinstance(deck, InJupyterLab):
        expect(page.locator(".wb-slide-note")).to_contain_text("more.md is now open behind")
    page.bring_to_front()
    click_through(page, "PageDown", LECTURE[1:2])
    click_through(page, "PageUp", LECTURE[:1])
    on_show.get_by_role("link", name="the last").click()
    is_in(page, "04-last")
    click_through(page, "PageDown", LECTURE[1:2])
