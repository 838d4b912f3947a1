"""Install teplolab as a lab would, outside the checkout, and use it there with no network.

python scripts/check_install.py          from wheels gathered in a folder, as for an offline PC
python scripts/check_install.py --git    from this repository's last commit, by its file URL
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def install(folder, from_git):
    venv.create(folder / "environment", with_pip=True)
    python = folder / "environment" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    pip = [python, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    if from_git:
        subprocess.run([*pip, "install", f"git+{ROOT.as_uri()}"], check=True)
    else:
        wheels = folder / "wheels"
        subprocess.run([*pip, "wheel", "--wheel-dir", wheels, ROOT], check=True)
        subprocess.run([*pip, "install", "--no-index", "--find-links", wheels, "teplolab"], check=True)
    return python


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        python = install(Path(name), "--git" in sys.argv)
        work = Path(name) / "Мои работы"
        work.mkdir()
        subprocess.run([python.with_name("teplolab"), "--version"], check=True, cwd=work)
        tour = [python, "-I", "-X", "utf8", ROOT / "scripts" / "installed_tour.py"]
        sys.exit(subprocess.call(tour, cwd=work, env={**os.environ, "TEPLOLAB_HOME": str(work / "home")}))
