"""What a reader does to a widget in the browser."""

import re

from playwright.sync_api import expect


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
