"""Install teplolab into .venv beside this file, then run it: `python start.py run`, `python start.py test`.

It needs only the standard library, and leaves the system's Python alone.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras):
    """Install again only when the list of dependencies has changed or the checkout has moved."""
    wanted = str(ROOT).encode("utf-8") + (ROOT / "pyproject.toml").read_bytes()
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing / Установка: {ENVIRONMENT}", file=sys.stderr, flush=True)
    if not PYTHON.exists() or subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode:
        venv.create(ENVIRONMENT, clear=True, symlinks=os.name != "nt", with_pip=True)
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--editable", f".{extras}"]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed: check the network. / Установка не удалась: проверьте сеть.")
    stamp.write_bytes(wanted)


def started_as():
    """The words with which the program's messages begin a command that they suggest."""
    return subprocess.list2cmdline(["py" if os.name == "nt" else "python3", sys.argv[0]])


def main(words):
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an old Python meets first
        sys.exit("teplolab needs Python 3.11 or later. / Нужен Python 3.11 или новее.")
    testing = words[:1] == ["test"]
    install("[dev]" if testing else "")
    if testing:
        return subprocess.call(
            [PYTHON, "-m", "pytest", "-n", "3", "--dist", "worksteal", *words[1:]], cwd=ROOT
        )
    # -P keeps a user's own folder called "lab" or "solver" from shadowing the packages.
    program = subprocess.Popen(
        [PYTHON, "-P", "-m", "tui", *words], env=os.environ | {"TEPLOLAB_STARTED_AS": started_as()}
    )
    while True:
        try:
            return program.wait()
        except KeyboardInterrupt:
            continue  # the program has the Ctrl+C too, and needs time to switch the supply off


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
