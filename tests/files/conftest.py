import openpyxl
import pytest

import batchlib as bl


@pytest.fixture
def read(tmp_path):
    """Read a plant from text, from bytes, or from a dict of sheets."""

    def reader(content, *args, **options):
        path = tmp_path / ("plant.xlsx" if isinstance(content, dict) else "plant.csv")
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return bl.read_plant(path, *args, **options)

    return reader
