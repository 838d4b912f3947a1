"""Run the practical, every screen and every kind of report in the current folder, with the network barred.

`check_install.py` runs this with the Python of a new environment, so it finds what a wheel has left out.
"""

import asyncio
import contextlib
import io
import json
import shlex
import sys
from pathlib import Path

import tui
from tui.cli import main

FILES = {
    "points.csv": "reading,reference\n0.1,0\n10.2,10\n20.2,20\n30.4,30\n",
    "series.csv": "time (h),surface,air,h\n0,-1.8,-4.8,10\n1,-3.8,-4.8,10\n2,-3.6,-4.25,9\n",
    "roster.csv": "№;ФИО\n1;Студент А\n2;Студент Б\n",
}
REPORTS = [
    "run --out run",
    "report run --form student --out student",
    "compare corner run/readings.csv --out compare",
    "model panel-rib --stock three-grades --out model",
    "network wall --out network",
    "solve corner --out solve",
    "transient summer-wall --out transient",
    "check penza-wall --out check",
    "calc heat-demand --out calc",
    "log --duration 4d --speed 1000000 --out log",
    "rapid series.csv --thickness 0.27 --heat-capacity 1023 --density 1683 --out rapid",
    "calibrate points.csv --out calibrate",
    "calibrations certificate {number} --out certificate",
]
OTHERS = [
    "template corner --out template.pdf",
    "template corner --out template.svg",
    "template corner --out template.dxf",
    "variants roster.csv --out class",
    "mark class class/students --out marks.xlsx",
    "catalogue кирпич",
    "sensor ТХК --emf 1.619",
    "rigs stage",
    "validate",
    "doctor",
]


def only_loopback(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in ("127.0.0.1", "::1", "localhost"):
        raise SystemExit(f"The program reached for the network: {host}")


def run(line):
    print("teplolab", line, flush=True)
    out, errors = io.StringIO(), io.StringIO()
    try:
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(errors):
            main([*shlex.split(line), "--json", "--lang", "ru"])
    except SystemExit as ending:
        if ending.code:
            sys.exit(f"{errors.getvalue()}Exit status: {ending.code}")
    return json.loads(out.getvalue())


async def open_every_screen():
    from tui.app import TeplolabApp
    from tui.home import SCREENS

    app = TeplolabApp()
    async with app.run_test() as pilot, asyncio.timeout(300):
        await pilot.pause()
        home = app.screen
        for action in [*(f"open_screen('{name}')" for name in SCREENS), "practical"]:
            await app.run_action(action, home)
            while app.screen is home:
                await pilot.pause(0.1)
            await pilot.pause()
            print("screen", type(app.screen).__name__, flush=True)
            while app.screen is not home:
                await app.pop_screen()


if __name__ == "__main__":
    if not Path(tui.__file__).is_relative_to(sys.prefix):
        sys.exit(f"This is the checkout, not an installed copy: {tui.__file__}")
    sys.addaudithook(only_loopback)
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")
    number = run("calibrations add points.csv --kind thermometer --sensor T1")["id"]
    for line in REPORTS:
        run(line.format(number=number) + " --format all")
        written = {path.suffix for path in Path(line.split()[-1]).iterdir() if path.stat().st_size}
        if missing := {".html", ".pdf", ".docx"} - written:
            sys.exit(f"Not written: {sorted(missing)}")
    for line in [*OTHERS, f"insitu {next(Path('log').glob('*.sqlite')).as_posix()} --format all"]:
        run(line)
    asyncio.run(open_every_screen())
