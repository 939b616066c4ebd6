"""A lesson of one's own works on the web, or stops the build with the lesson and cell named."""

import base64
import json
import re
import tempfile
import zipfile
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from own_workbook import code, lesson, md, picture, workbook

from publish import Refusal, links
from publish.site import __main__ as site, book, folder, maths

MINE = "notebooks/20-mine.ipynb"
MANUAL = {"docs/web.md": "# Web\n\n## Running a lesson\n"}


@pytest.fixture
def build(tmp_path, monkeypatch):
    """Build the site of a workbook that has these files, in a temporary folder with a comma."""
    (tmp_path / "Beta, Alpha").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "Beta, Alpha"))
    monkeypatch.setattr(site, "ROOT", tmp_path / "mine")
    monkeypatch.setattr(book, "_reference", lambda: "Reference\n=========\n")  # It is slow.

    def build(files, **options):
        workbook(tmp_path / "mine", MANUAL | files)
        site.build(tmp_path / "site", **options)
        return tmp_path / "site"

    return build


def article(path):
    return re.search(r"(?s)<article.*</article>", path.read_text(encoding="utf-8"))[0]


@pytest.mark.parametrize(
    "text, says",
    [
        ("![](fig.png)", "The picture fig.png does not exist"),
        ('<img src="A/Fig.png">', "The picture A/Fig.png does not exist"),
        ("![](../../fig.png)", "is outside the workbook's folder"),
        (r"![](C:\Users\me\fig.png)", r"The picture C:.Users"),
        ("![](attachment:image.png)", "The pasted picture image.png is not stored"),
        ("![](fig.pdf)", "A browser cannot show the picture"),
        ('<iframe src="key.pdf"></iframe>', "key.pdf is held back, as it is named like a key"),
        (r"$\ce{H2O}$", r"\\ce is not known"),
        (r"$$\frac{a}{$$", "a brace or an argument is missing"),
        (r"\begin{tikzcd} a \end{tikzcd}", "the environment tikzcd is not known"),
        ("$$a &= b$$", "& is not known"),
    ],
)
def test_what_cannot_be_shown_stops_the_build_before_anything_runs(build, tmp_path, text, says):
    files = dict.fromkeys(["notebooks/a/fig.png", "notebooks/fig.pdf", "notebooks/key.pdf"], "1")
    where = re.escape('20-mine.ipynb, cell 4 (under "Part 2"): ')
    with pytest.raises(Refusal, match=f"{where}.*{says}"):
        build(files | {MINE: lesson(code("1 / 0"), md("## Part 2"), md(text))})
    assert not (tmp_path / "site").exists()


def test_a_lesson_needs_a_title_and_one_that_is_held_back_cannot_be_chosen(build):
    with pytest.raises(Refusal, match="20-mine.ipynb, cell 1: Start with a Markdown cell"):
        build({MINE: lesson().replace("# Mine", "Mine")})
    with pytest.raises(Refusal, match="20-mine.ipynb is held back, as it sets or marks homework"):
        build({MINE: lesson(code("bl.mark(a, b)"))}, only=["20"])
    with pytest.raises(Refusal, match="There is no lesson 4. Give two digits"):
        build({}, add=["4"])


def test_the_site_names_the_instructors_own_files_before_it_runs_anything(build, capsys):
    with pytest.raises(Refusal, match="The picture lost.png"):
        build(
            {MINE: lesson(md("[a](../docs/a.md) ![](lost.png)")), "docs/a.md": "", "docs/b.md": ""}
        )
    held, _, own = capsys.readouterr().out.partition("Check each:")
    assert own.split() == ["docs/a.md", MINE] and "docs/b.md" in held


@pytest.mark.parametrize("name", ["align", "align*", "aligned", "split", "flalign"])
def test_aligned_equations_are_rows_whose_sides_meet(name):
    latex = (
        rf"\begin{{{name}}} a &= b \label{{x}} \\[2pt] c &= \text{{d<e}} \nonumber \end{{{name}}}"
    )
    rows = ElementTree.fromstring(maths.mathml(latex, "block")).findall(".//{*}mtr")
    cells = [["".join(cell.itertext()) for cell in row] for row in rows]
    assert cells == [["a", "=b"], ["c", "=d<e"]]
    assert "right" in rows[0][0].get("style") and "left" in rows[0][1].get("style")


def test_code_is_neither_a_link_nor_maths():
    text = "`f[0](x)` ``a ` [b](c) $$x$$``\n\n~~~\n![a](b) $\\no$\n~~~\n<!-- [a](b) --> \\$5 \\$6"
    assert links.relinked(text, lambda link: None) == maths.for_sphinx(text) == text
    assert links.targets("$f[i](x)$ [![a](b%20c.png 'T')](../d(1).csv#e)", "in/page.md") == [
        "in/b c.png",
        "d(1).csv",
    ]


@pytest.mark.thorough
def test_each_kind_of_picture_link_and_equation_reaches_the_page(build, capfd):
    red, blue, green, grey = picture("red"), picture("blue"), picture(90, "JPEG"), picture("grey")
    pasted = {"my image.png": {"image/png": base64.b64encode(grey).decode()}}
    cells = [
        md("![](a/fig.png) ![](b/fig.png) ![](<내 사진.JPG>) ![][it]\n\n[it]: b/fig.png"),
        md('![](attachment:my%20image.png) <img width="9" src="a/fig.png">', attachments=pasted),
        md("[Write](mailto:a@example.org) to the [class](week.csv), of [this](plant.csv)."),
        md("So\n\\begin{align}a&=b\\\\c&=d\\end{align}\n\nHere $$x_1$$ is.\n$$y$$ too"),
        md("<details><summary>Answer</summary>It is $z$.</details>"),
        code("from IPython.display import *\ndisplay(Latex('so $w$'), Image(url='b/fig.png'))"),
        code("import os\nprint(sorted(os.listdir()))"),
    ]
    files = {"a/fig.png": red, "b/fig.png": blue, "내 사진.JPG": green, "plant.csv": ",A\nU1,2\n"}
    files |= {"week.csv": "ID,Name\n1,GIVEN AWAY\n", "20-mine.ipynb": lesson(*cells)}
    built = build({f"notebooks/{name}": data for name, data in files.items()})
    page = article(built / "20-mine.html")
    shown = [(built / unquote(src)).read_bytes() for src in re.findall('<img.*? src="(.*?)"', page)]
    assert shown == [red, blue, green, blue, grey, red, blue]
    assert '<a href="mailto:a@example.org">Write</a>' in page
    assert (built / re.search(r'href="([^"]*plant\.csv)"', page)[1]).is_file()
    words = re.sub(r"(?s)<pre.*?</pre>|<script.*?</script>|<[^>]*>", "", page)
    assert page.count("<math") == 5 and page.count('display="block"') == 3
    assert not re.search(r"[$\\]", words) and "week.csv" not in page
    assert not any(b"GIVEN AWAY" in p.read_bytes() for p in built.rglob("*") if p.is_file())
    assert (built / "_static" / "workbook.js").is_file()
    said = capfd.readouterr()
    assert "week.csv looks like a class list" in said.out and "WARNING" not in said.err.upper()


@pytest.mark.thorough
@pytest.mark.parametrize(
    "cell, says",
    [
        (code("order = ...\nbl.check.order(order, plant, 101)", "Exercise"), "102"),
        (code("open('week' + '.csv')"), "FileNotFoundError.*\n.*published files alone"),
    ],
)
def test_a_fault_in_running_names_its_cell(build, cell, says):
    start = code("import batchlib as bl\nplant = bl.examples.paper()")
    with pytest.raises(Refusal, match=f"20-mine.ipynb, cell 3 .* stops with .*{says}"):
        build({MINE: lesson(start, cell), "notebooks/week.csv": "ID,Name\n1,Alpha\n"})


@pytest.mark.thorough
def test_a_lesson_a_week(build, capsys):
    files = {"notebooks/tanks.csv": "1", "README.md": "# It\n\n[Tanks](notebooks/21-tanks.ipynb)"}
    files[MINE] = lesson(md("Aardvark. [Next](21-tanks.ipynb#The-Tank:-why?)"))
    files["notebooks/21-tanks.ipynb"] = lesson(
        md("## The Tank: why?\nOkapi [it](tanks.csv)", "Solutions")
    )

    def holding(word):
        """The site's files that have this word."""
        with zipfile.ZipFile(built / "workbook.zip") as archive:
            found = {name: archive.read(name) + name.encode() for name in archive.namelist()}
        found |= {p.name: p.read_bytes() + p.name.encode() for p in built.rglob("*") if p.is_file()}
        return {name for name, data in found.items() if word in data.lower()}

    built = build(files, only=["20"])
    assert not holding(b"okapi") | holding(b"21-tanks") | holding(b"tanks.csv")
    assert "workbook.zip have lesson 20, without solutions." in capsys.readouterr().out

    build(files, add=["21"])
    assert "20, 21, with solutions.\nAdded: lesson 21." in capsys.readouterr().out
    assert {"21-tanks.html", "21-tanks.ipynb", "workbook/notebooks/21-tanks.ipynb"} < holding(
        b"okapi"
    )
    assert 'href="21-tanks.html#the-tank-why"' in article(built / "20-mine.html")

    build(files, only=["21"])
    assert "Taken out: lesson 20. To keep a site's lessons, use --add" in capsys.readouterr().out
    assert not holding(b"aardvark") | holding(b"20-mine")


def test_the_lessons_of_a_site_are_read_from_the_record_that_releases_wrote(tmp_path, capsys):
    record = {"04-zw-nis.html": "6b86b273ff34fce1", "frames/04/a.webp": "6b86b273ff34fce1"}
    record["notebooks/04-zw-nis.ipynb"] = "6b86b273ff34fce1"  # SHA-256 of "1"
    old = workbook(
        tmp_path / "site", dict.fromkeys(record, "1") | {folder.RECORD: json.dumps(record)}
    )
    assert folder.lessons_in(old) == {"04"}
    (old / "notebooks" / "04-zw-nis.ipynb").write_bytes(b"mine")
    for _ in range(2):
        folder.deliver(workbook(tmp_path / "built", {"05-nis-zw.html": "2"}), old)
        assert "04-zw-nis.ipynb is no part of this site" in capsys.readouterr().out
    assert folder.lessons_in(old) == {"05"} and not (old / "frames").exists()
