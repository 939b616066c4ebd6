"""The parts of the benchmark that need a browser or a kernel."""

import statistics
import tempfile
from pathlib import Path

import lab
import lessons
import nbformat

OURS = "import batchlib as bl\nplant = bl.examples.paper()\nbl.explorer(plant)"
USUAL = """
import matplotlib.pyplot as plt
from ipywidgets import interact

@interact(limit=(10, 30))
def draw(limit=10):
    s = bl.schedule(plant.with_limit(limit, "U2"))
    fig, ax = plt.subplots(figsize=(9.2, 4.48), dpi=100)
    for bar in s.activities:
        colour = f"C{plant.position[bar.product]}"
        ax.barh(bar.equipment, bar.end - bar.start, left=bar.start, color=colour, edgecolor="k")
    ax.set_title(f"limit {limit}")
    plt.show()
"""
# What the browser and the messages cost alone: a slider that swaps pictures drawn beforehand.
FLOOR = """
import ipywidgets as w

e, pictures = bl.explorer(plant), []
for limit in range(10, 16):
    e.sliders["U2"].value = limit
    pictures.append(e.picture.value)
slider, image = w.IntSlider(max=5), w.Image(value=pictures[0])
slider.observe(lambda change: setattr(image, "value", pictures[change.new]), "value")
w.VBox([slider, image])
"""
# Milliseconds from the next key press to the frame that shows a new, decoded picture.
STOPWATCH = """cell => { window.lap = new Promise(done => {
    const old = cell.querySelector('img').src;
    document.addEventListener('keydown', press => {
        const watch = new MutationObserver(async () => {
            const image = cell.querySelector('img');
            if (!image || !image.src || image.src === old) return;
            watch.disconnect();
            await image.decode();
            requestAnimationFrame(() => done(performance.now() - press.timeStamp));
        });
        watch.observe(cell, {subtree: true, childList: true, attributes: true});
    }, {once: true, capture: true});
}) }"""


def slider():
    """Key press to new picture in Chromium, on the paper's plant, beside interact with barh."""
    if not lab.chromium():
        yield "not measured: Chromium is not on PATH, and CHROMIUM does not name a browser"
        return
    with tempfile.TemporaryDirectory() as folder, lab.running(Path(folder)) as server:
        server.add("race.ipynb", OURS, USUAL, FLOOR)
        with server.notebook("race.ipynb") as page:
            lab.run_all(page)
            cells, laps = page.locator(".jp-CodeCell").all()[:3], ([], [], [])
            cells[1].locator("img").wait_for()
            for key in (["ArrowRight"] * 5 + ["ArrowLeft"] * 5) * 4:
                for cell, times in zip(cells, laps, strict=True):
                    cell.locator(".noUi-handle").first.focus()
                    cell.locator("img").scroll_into_view_if_needed()
                    cell.evaluate(STOPWATCH)
                    page.wait_for_timeout(400)  # for the page to settle after the change of cell
                    page.keyboard.press(key)
                    times.append(page.evaluate("window.lap"))
    ours, usual, floor = map(statistics.median, laps)
    yield f"medians: interact {usual:.0f} ms, explorer {ours:.0f} ms: {usual / ours:.1f} times"
    yield f"the explorer's slowest: {max(laps[0]):.0f} ms; with no drawing at all: {floor:.0f} ms"


# In five seconds: the frames that the browser offers, and those in which the cursor moves.
COUNT_FRAMES = """player => new Promise(done => {
    const cursor = player.querySelector('.cursor'), start = performance.now();
    let offered = 0, moved = 0, place;
    requestAnimationFrame(function count(now) {
        offered++;
        if (cursor.style.left !== place) moved++;
        place = cursor.style.left;
        now - start < 5000 ? requestAnimationFrame(count) : done([offered / 5, moved / 5]);
    });
})"""


def frames():
    """The player's frames in Chromium, on the paper's plant, beside the same page at rest."""
    if not lab.chromium():
        yield "not measured: Chromium is not on PATH, and CHROMIUM does not name a browser"
        return
    with tempfile.TemporaryDirectory() as folder, lab.running(Path(folder)) as server:
        server.add(
            "play.ipynb", "import batchlib as bl\nbl.player(bl.schedule(bl.examples.paper()))"
        )
        with server.notebook("play.ipynb", 900) as page:
            lab.run_all(page)
            player = page.locator(".bl-player")
            at_rest, _ = player.evaluate(COUNT_FRAMES)
            player.get_by_label("Time").fill("30")
            player.get_by_role("button", name="Play").click()
            _, playing = player.evaluate(COUNT_FRAMES)
    yield f"{playing:.0f} frames a second: {playing / at_rest:.0%} of the {at_rest:.0f} at rest"


def memory():
    """A kernel's resident memory."""
    peaks = {}
    for path in lessons.PATHS:
        with lessons.kernel(nbformat.read(path, 4)) as run:
            peaks[path.stem] = run(lessons.MEGABYTES)
    yield f"after a whole lesson: {min(peaks.values()):.0f} to {max(peaks.values()):.0f} MB"
    before, after = lessons.memory_round_moves()
    yield f"before and after 1,000 slider moves: {before:.1f} and {after:.1f} MB"
