"""Time the first screen beside an empty Textual app, and a redraw beside matplotlib drawing the same map."""

import asyncio
import statistics
import subprocess
import sys
import time

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from textual.app import App

from lab.joints.file import load_joint
from solver.steady import solve_joint
from tui.widgets.field_view import FieldView
from tui.widgets.picture import Picture

READINGS = 10_000
FIRST_SCREEN = """
from {module} import {name} as Application
async def leave(pilot):
    await pilot.pause()
    print(flush=True, file=__import__("sys").__stdout__)
    pilot.app.exit()
Application().run(headless=True, auto_pilot=leave)
"""


def first_screen(module, name):
    start = time.perf_counter()
    code = FIRST_SCREEN.format(module=module, name=name)
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as process:
        if not process.stdout.readline():
            sys.exit(f"{name} did not start")
        return time.perf_counter() - start


async def redraw(field, positions, measured):
    """From a new reading to the terminal's escape codes, for a view that fills 160 by 48."""
    app, view, times = App(), FieldView(), []
    async with app.run_test(size=(160, 48)) as pilot:
        await app.mount(view)
        await pilot.pause()
        for count in range(READINGS - 20, READINGS + 1):
            start = time.perf_counter()
            view.show(Picture(field, None, positions[:count], measured[:count]))
            for strip in view.render_lines(view.size.region):
                strip.render(app.console)
            times.append(time.perf_counter() - start)
    return statistics.median(times)


def matplotlib_redraw(positions, measured):
    start = time.perf_counter()
    figure = Figure()
    figure.subplots().tricontourf(*positions.T, measured)
    FigureCanvasAgg(figure).draw()
    return time.perf_counter() - start


def main():
    ours = statistics.median(first_screen("tui.app", "TeplolabApp") for run in range(5))
    bare = statistics.median(first_screen("textual.app", "App") for run in range(5))
    print(f"first screen: {ours:.2f} s (target 1.5 s); an empty Textual app: {bare:.2f} s")
    field = solve_joint(load_joint("corner").joint)
    random = np.random.default_rng(0)
    positions = random.uniform(0, 2, (3 * READINGS, 2))
    positions = positions[np.isfinite(field.at(positions))][:READINGS]
    measured = field.at(positions) + random.normal(0, 0.1, READINGS)
    seconds = asyncio.run(redraw(field, positions, measured))
    peer = statistics.median(matplotlib_redraw(positions, measured) for run in range(3))
    print(
        f"redraw, {READINGS} readings: {1000 * seconds:.0f} ms (target 50); matplotlib: {1000 * peer:.0f} ms"
    )
    return ours > 1.5 or seconds > 0.05


if __name__ == "__main__":
    sys.exit(main())
