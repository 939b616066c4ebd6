"""Record the README's picture, docs/player.gif, from the player in real JupyterLab."""

import io
import tempfile
from pathlib import Path

import lab
from lessons import FOLDER
from PIL import Image

CELL = "import batchlib as bl\nbl.player(bl.schedule(bl.examples.paper()))"

if __name__ == "__main__":
    frames = []
    with tempfile.TemporaryDirectory() as home, lab.running(Path(home)) as server:
        server.add("record.ipynb", CELL)
        with server.notebook("record.ipynb", 1000) as page:
            lab.run_all(page)
            for step in range(32, 132):
                page.get_by_label("Time").fill(f"{step / 2:g}")
                shot = page.locator(".bl-player .sheet").screenshot()
                frames.append(Image.open(io.BytesIO(shot)).convert("RGB"))
    colours = frames[60].quantize(128)
    first, *rest = (frame.quantize(palette=colours, dither=Image.Dither.NONE) for frame in frames)
    target = FOLDER.parent / "docs" / "player.gif"
    first.save(target, save_all=True, append_images=rest, duration=160, loop=0, optimize=True)
