"""The download link and the uploader, without a browser."""

import base64
import re

import pytest

import batchlib as bl


def offered(widget):
    """The name and the bytes that a download link holds."""
    name, data = re.search(r'download="(.*?)".*base64,(.*?)"', widget.children[0].value).groups()
    return name, base64.b64decode(data)


def test_any_file_is_offered_by_its_path(tmp_path):
    path, data = tmp_path / "sheets.pdf", bytes(range(256))
    path.write_bytes(data)
    assert offered(bl.download(path)) == ("sheets.pdf", data)
    assert offered(bl.download(str(path), "week 3.pdf")) == ("week 3.pdf", data)
    with pytest.raises(bl.PlantError, match="no file .*key.pdf"):
        bl.download(tmp_path / "key.pdf")
