"""The resistor network of a joint: design it, save it, and measure it."""

import asyncio
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import DataTable

from firmware_iface.errors import InstrumentError
from lab.analogy.network import Wishes, summary
from lab.analogy.network.sitting import NetworkSitting
from lab.joints.file import JointFile
from lab.language import number
from lab.records.practical import Record
from lab.rigs.file import load_rig
from lab.table_file import typed_number
from solver.errors import InputError
from solver.progress import Cancelled
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.report_saving import save_report
from tui.widgets.dialogs import FileChoice, Question
from tui.widgets.prompt import Prompt


class NetworkScreen(Page):
    AUTO_FOCUS = "DataTable"
    DEFAULT_CSS = "NetworkScreen .side { width: 1fr; } NetworkScreen DataTable { width: 46; height: 1fr; }"
    BINDINGS = [
        Binding(keys("s"), "series"),
        Binding(keys("p"), "pitch"),
        Binding(keys("v"), "virtual"),
        Binding(keys("g"), "rig"),
        Binding(keys("o"), "readings"),
        Binding(keys("r"), "report"),
        Binding("escape", "leave"),
    ]

    def __init__(
        self, joint_file: JointFile, folder: Path, backend: str, record: Record | None = None
    ) -> None:
        super().__init__()
        self._opened = record
        self._interrupted = threading.Event()
        self.sitting = NetworkSitting(joint_file, folder, backend, self._progress)
        self.jobs = 0
        # One thread, so that calls reach the instruments one at a time.
        self._lane = ThreadPoolExecutor(1, "network")

    @property
    def help_text(self) -> str:
        return _(
            "A grid of resistors stands for the joint. R saves the schematic, the parts list and the "
            "netlist, or the report once there are readings. V measures a virtual network, and O opens a "
            "table of readings. G takes a rig file: its pins are scanned, and with a hand probe Enter reads "
            "the node under the cursor. Tab goes to the text."
        )

    def heading(self) -> str:
        virtual = self.sitting.result and self.sitting.result.comparison.readings.virtual
        return " · ".join(
            [*([_("virtual rig")] if virtual else []), _("Resistor network"), self.sitting.joint_file.name]
        )

    def hints(self) -> list[Hint]:
        return [
            Hint("S", "E24/E96", "screen.series"),
            Hint("P", _("Grid pitch"), "screen.pitch"),
            Hint("V", _("Measure virtually"), "screen.virtual"),
            Hint("G", _("Rig"), "screen.rig"),
            Hint("O", _("Readings"), "screen.readings"),
            Hint("R", _("Report") if self.sitting.result else _("Save the design"), "screen.report"),
            Hint("Esc", _("Back"), "screen.leave"),
        ]

    def body(self) -> ComposeResult:
        with Horizontal():
            yield VerticalScroll(Words(id="facts"), classes="side")
            yield DataTable(cursor_type="row", header_height=2)
        yield Words(id="status")

    def on_mount(self) -> None:
        record = self._opened
        self._attempt(lambda: self.sitting.reopen(record) if record else self.sitting.design(Wishes()))

    def fill(self) -> None:
        sitting, table = self.sitting, self.query_one(DataTable)
        self.query_one("#title", Words).say("teplolab  " + self.heading())
        waiting = _("Hold the probe on the node under the cursor and press Enter.") if sitting.session else ""
        self.query_one("#status", Words).say(_("Working") + "…" if self.jobs else waiting)
        if (preparation := sitting.preparation) is None:
            return
        hot, cold = sitting.terminals
        lines = [*summary.advice(preparation, hot - cold), *summary.size_lines(preparation), ""]
        lines += [*summary.cost_lines(preparation), "", *summary.electrode_lines(preparation, hot, cold)]
        read: dict[int, tuple[str, str]] = {}
        if result := sitting.result:
            comparison = result.comparison
            found = zip(result.nodes, comparison.readings.volts, comparison.measured, strict=True)
            read = {node: (number(volts, ".3f"), number(celsius, ".1f")) for node, volts, celsius in found}
            deviation = _("Measured − computed: {rms} K rms, {largest} K at most")
            told = deviation.format(rms=number(comparison.rms_kelvin), largest=number(comparison.max_kelvin))
            lines[:0] = [told, *result.finding_lines(), *comparison.warnings, ""]
        self.query_one("#facts", Words).say("\n".join(lines))
        row = table.cursor_row
        table.clear(columns=True)
        places = (_("{axis}, mm").format(axis=axis) for axis in "xy")
        headings = (_("Node"), *places, _("Twin, °C"), _("U, V"), _("Meas., °C"))
        table.add_columns(*(heading.replace(", ", ",\n") for heading in headings))
        for node, (at, celsius) in enumerate(
            zip(preparation.points, preparation.twin.solution.temperatures, strict=True)
        ):
            cells = (*(number(round(1000 * value) + 0.0, ".0f") for value in at), number(celsius, ".1f"))
            table.add_row(str(node + 1), *cells, *read.get(node, ("", "")))
        table.move_cursor(row=row)

    def _progress(self, stage: str, done: int, total: int) -> None:
        if self._interrupted.is_set():
            raise Cancelled

    def _attempt(self, job: Callable[[], object], then: Callable[[], object] | None = None) -> None:
        async def guarded() -> None:
            try:
                await asyncio.wrap_future(self._lane.submit(job))
                if then:
                    then()
            except Cancelled:
                pass
            except InstrumentError as error:
                self.app.push_screen(Question(_("Instrument fault"), str(error)))
            except InputError as error:
                self.app.push_screen(Question(_("This cannot be done"), str(error)))
            finally:
                self.jobs -= 1
            self.redraw()

        self._interrupted.clear()
        self.jobs += 1
        self.run_worker(guarded())
        self.redraw()

    def action_series(self) -> None:
        wishes = self.sitting.wishes
        self._attempt(
            lambda: self.sitting.design(replace(wishes, series="E96" if wishes.series == "E24" else "E24"))
        )

    def action_pitch(self) -> None:
        def take(text: str | None) -> None:
            if text:
                self._attempt(
                    lambda: self.sitting.design(replace(self.sitting.wishes, pitch=typed_number(text)))
                )

        now = number(self.sitting.preparation.network.pitch, "g") if self.sitting.preparation else ""
        self.app.push_screen(Prompt(_("The largest step of the grid, in metres of the joint."), now), take)

    def action_virtual(self) -> None:
        self._attempt(lambda: self.sitting.measure(None))

    def action_rig(self) -> None:
        def take(path: Path | None) -> None:
            if path:
                self._attempt(lambda: self.sitting.measure(load_rig(path)))

        self.app.push_screen(FileChoice(_("Rig"), ".toml"), take)

    def action_readings(self) -> None:
        def take(path: Path | None) -> None:
            if path:
                self._attempt(lambda: self.sitting.load(path))

        self.app.push_screen(FileChoice(_("Readings"), ".csv .txt .xlsx"), take)

    def on_data_table_row_selected(self, event: DataTable.RowSelected) -> None:
        if self.sitting.session and not self.jobs:
            node = event.cursor_row
            self._attempt(lambda: self.sitting.read(node), lambda: event.data_table.move_cursor(row=node + 1))

    def action_report(self) -> None:
        def write(formats: Sequence[str]) -> Path:
            return self._lane.submit(self.sitting.write, formats).result()

        if self.sitting.preparation:
            save_report(self, write)

    def action_leave(self) -> None:
        self._attempt(self.sitting.disconnect, lambda: self.is_current and self.dismiss())
        self.halt()

    def halt(self) -> None:
        self._interrupted.set()

    def emergency_stop(self) -> str:
        return self.sitting.emergency_stop()

    def close(self) -> None:
        self.halt()
        self._lane.submit(self.sitting.disconnect).result()
