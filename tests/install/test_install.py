"""run.py, the package outside the checkout, and the code in the docs."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys

import pytest
from plants import ROOT

USE = """
import sys, batchlib as bl
assert not {"matplotlib", "ipywidgets"} & set(sys.modules)
s = bl.schedule(bl.examples.paper())
bl.gantt(s).figure.savefig("chart.png")
print(s.makespan, bl.__file__)
"""


@pytest.fixture
def source(tmp_path):
    """A copy of what an install needs."""
    folder = tmp_path / "my workbook"
    shutil.copytree(ROOT / "batchlib", folder / "batchlib")
    for name in "run.py", "requirements.txt", "pyproject.toml", "README.md", ".gitignore":
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture
def run(source, monkeypatch):
    """run.py in the copy. It lists its commands in `.calls`, and those in `.failing` fail."""
    spec = importlib.util.spec_from_file_location("run", source / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.calls, module.failing = [], []

    def call(command, **_):
        module.calls.append(command[2])
        module.BIN.mkdir(parents=True, exist_ok=True)
        module.PYTHON.touch()
        return int(command[2] in module.failing)

    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: subprocess.CompletedProcess([], 0))
    monkeypatch.setattr(module.signal, "signal", lambda *_: None)
    return module


def test_run_installs_only_when_something_changed(run, source):
    run.main([])
    run.main([])
    (source / "requirements.txt").write_text("pandas")
    run.main([])
    assert run.calls == ["venv", "pip", "jupyterlab", "jupyterlab", "pip", "jupyterlab"]


def test_a_failed_install_is_tried_again_and_a_failed_test_is_reported(run):
    run.failing = ["pip"]
    with pytest.raises(SystemExit, match="The install failed"):
        run.main(["test"])
    run.failing = ["pytest"]
    assert run.main(["test"]) == 1
    assert run.calls == ["venv", "pip", "pip", "pytest"]


def test_an_old_python_is_told_so(source):
    old = "import sys; sys.version_info = (3, 10); exec(open('run.py').read())"
    done = subprocess.run([sys.executable, "-c", old], cwd=source, capture_output=True, text=True)
    assert done.returncode and "needs Python 3.11 or later" in done.stderr


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_installed_outside_the_checkout_it_computes_and_draws(need, source, tmp_path, way):
    def pip(command, *args):
        options = ["--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir"]
        subprocess.run([sys.executable, "-m", "pip", command, *options, *args], check=True)

    if way == "wheel":
        pip("wheel", "-w", tmp_path, source)
        (package,) = tmp_path.glob("*.whl")
    else:
        need(shutil.which("git"), "git is not installed.")
        git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
        for args in ["init"], ["add", "."], ["commit", "-m", "Copy"]:
            subprocess.run(git + args, cwd=source, check=True)
        package = f"git+{source.as_uri()}"
    pip("install", "--target", tmp_path / "site", package)
    env = {**os.environ, "PYTHONPATH": str(tmp_path / "site"), "MPLBACKEND": "Agg"}
    said = subprocess.check_output([sys.executable, "-c", USE], cwd=tmp_path, env=env, text=True)
    assert said.startswith(f"109 {tmp_path / 'site'}")
    assert (tmp_path / "chart.png").stat().st_size > 20_000


@pytest.mark.parametrize(
    "page", ["README.md", "docs/model.md", "docs/files.md", "docs/teaching.md"]
)
def test_the_code_in_the_docs_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    assert blocks
    exec("\n".join(blocks), {})
