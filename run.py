"""Set up the workbook in .venv, and then do one thing with it.

python run.py            open the first notebook in JupyterLab
python run.py test       run the tests and the notebooks
python run.py lint       run ruff and mypy
python run.py refresh    run the notebooks and store their outputs
python run.py bench      measure speed, beside other libraries

Anything after the command is passed on, as in: python run.py test -k explorer
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        "This workbook needs Python 3.11 or later, and this is Python "
        + sys.version.split()[0]
        + ". Get a newer one from https://www.python.org/downloads/"
    )

import hashlib
import os
import signal
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
FIRST = "/lab/tree/notebooks/00-start-here.ipynb"

# Each command: the extras that it needs from pyproject.toml, and what Python is to run.
COMMANDS = {
    "lab": ("notebooks", [["-m", "jupyterlab", "--LabApp.default_url=" + FIRST]]),
    "test": ("test", [["-m", "pytest"]]),
    "lint": (
        "lint",
        [["-m", "ruff", "check"], ["-m", "ruff", "format", "--check"], ["-m", "mypy"]],
    ),
    "refresh": ("notebooks", [["tests/helpers/refresh.py"]]),
    "bench": ("test,bench", [["tests/benchmark/measure.py"]]),
}


def set_up(extras: str) -> None:
    """Make .venv and install into it, unless that was done with these same files."""
    stamp = VENV / ("installed-" + extras)
    files = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    wanted = hashlib.sha256(b"".join(files) + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv. The first time, this takes a few minutes.")
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"]
    if not PYTHON.exists() or subprocess.run(pip + ["--version"], capture_output=True).returncode:
        if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
    install = ["install", "-r", "requirements.txt", "-e", ".[" + extras + "]"]
    if subprocess.call(pip + install, cwd=ROOT):
        sys.exit("The install failed; pip says why above. Check the network, and run this again.")
    stamp.write_text(wanted)


def main(args: "list[str]") -> int:
    command = args.pop(0) if args and not args[0].startswith("--") else "lab"
    if command not in COMMANDS or (command, args) == ("lab", ["--help"]):
        sys.exit(__doc__)
    extras, steps = COMMANDS[command]
    set_up(extras)
    env = dict(os.environ, PATH=str(BIN) + os.pathsep + os.environ.get("PATH", ""))
    if command == "bench":
        env["PYTHONPATH"] = str(ROOT / "tests" / "helpers")
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the program that we start.
    return max(subprocess.call([str(PYTHON)] + step + args, cwd=ROOT, env=env) for step in steps)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
