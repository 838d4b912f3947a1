"""Step 2: the paper model and its scales."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll

from lab.analogy.bench.rig import Rig
from lab.analogy.making import Choices, load_stock, stock_names
from lab.analogy.paper.accuracy import Accuracy, advice, assess
from lab.analogy.paper.design import design_model
from lab.analogy.paper.preparation import Preparation
from lab.analogy.paper.summary import cost_lines, material_lines, size_lines
from lab.analogy.paper.wiring import wiring_lines
from lab.files.outputs import fresh_folder
from lab.language import number
from lab.table_file import typed_number
from tui.keys import keys
from tui.page import Hint, Words
from tui.practical.network_screen import NetworkScreen
from tui.practical.paper_view import PaperView
from tui.practical.step import MODEL, Step
from tui.practical.template_key import save_template
from tui.practical.ways_form import WaysForm
from tui.report_saving import save_report
from tui.widgets.prompt import Prompt


class ModelStep(Step):
    INDEX = MODEL
    AUTO_FOCUS = ".side"
    BINDINGS = [
        Binding(keys("s"), "scale"),
        Binding(keys("m"), "ways"),
        Binding(keys("f"), "films"),
        Binding(keys("k"), "stock"),
        Binding(keys("r"), "report"),
        Binding(keys("t"), "template"),
        Binding(keys("w"), "network"),
        Binding("enter", "next"),
    ]
    _assessed: tuple[Preparation, Accuracy] | None = None

    @property
    def help_text(self) -> str:
        analogy = _(
            "Current in conductive paper obeys the same equation as heat in a wall, so voltage stands for "
            "temperature and current for heat flow. A slit strip along a surface stands for the resistance "
            "of the air film. If your model is already cut, give its length scale with S."
        )
        making = _(
            "The twin is the model solved as it will be cut, so it tells the error of the method beforehand. "
            "M chooses how each material is made, F changes the films between slit strips and resistors, K "
            "loads the lab's stock, and R saves the design. The arrows scroll the text."
        )
        return f"{analogy}\n\n{making}"

    def hints(self) -> list[Hint]:
        return [
            Hint("S", _("Length scale"), "screen.scale"),
            Hint("M", _("Materials"), "screen.ways"),
            Hint("F", _("Films"), "screen.films"),
            Hint("K", _("Stock"), "screen.stock"),
            Hint("R", _("Save the design"), "screen.report"),
            Hint("T", _("Template"), "screen.template"),
            Hint("W", _("Resistor network"), "screen.network"),
            *super().hints(),
        ]

    def panels(self) -> ComposeResult:
        with Horizontal():
            yield VerticalScroll(Words(id="facts"), classes="side")
            yield PaperView()

    def on_mount(self) -> None:
        self.attempt(self._prepare)

    async def _prepare(self) -> None:
        backend = self.lab.backend

        def work() -> None:
            preparation = self.run.prepare(backend)
            if self._assessed is None or self._assessed[0] is not preparation:
                self._assessed = preparation, assess(preparation)

        await self.run.call(work)

    def _present(self) -> tuple[Preparation, Accuracy] | None:
        return self._assessed if self._assessed and self._assessed[0] is self.run.preparation else None

    def fill(self) -> None:
        present = self._present()
        self.query_one(PaperView).show(present[0].model if present else None)
        waiting = (
            ""
            if self.jobs
            else _("There is no model. Change how it is made, or press Esc to change the joint.")
        )
        self.query_one("#facts", Words).say("\n".join(_facts(*present)) if present else waiting)

    def _change(self, wanted: Callable[[], tuple[float | None, Choices]]) -> None:
        """`wanted` gives the new scale and choices, or raises InputError."""

        async def job() -> None:
            if self.run.joint_file:
                joint, (scale, choices) = self.run.joint_file.joint, wanted()
                self.run.interrupted.clear()
                # A model that cannot be made is refused before the present one is given up.
                await self.run.call(lambda: design_model(joint, length_scale=scale, choices=choices))
                self.run.choices = choices
                self.run.rescale(scale)
                await self._prepare()

        self.attempt(job)

    def action_scale(self) -> None:
        def take(text: str | None) -> None:
            if text:
                self._change(lambda: (typed_number(text.removeprefix("1:")), self.run.choices))

        now = number(self.run.preparation.model.length_scale, "g") if self.run.preparation else ""
        self.app.push_screen(Prompt(_("Length scale: 10 for a model at 1:10."), now), take)

    def action_films(self) -> None:
        films = "resistors" if self.run.choices.films == "strips" else "strips"
        self._change(lambda: (self.run.length_scale, replace(self.run.choices, films=films)))

    def action_stock(self) -> None:
        def take(text: str | None) -> None:
            if text:
                self._change(
                    lambda: (self.run.length_scale, Choices(load_stock(text), self.run.choices.films))
                )

        question = _("What the lab has: the path of a stock file, or one of {names}.")
        self.app.push_screen(Prompt(question.format(names=", ".join(stock_names())), ""), take)

    def action_ways(self) -> None:
        def take(choices: Choices | None) -> None:
            if choices:
                self._change(lambda: (self.run.length_scale, choices))

        if self.run.joint_file:
            made = self.run.preparation.model if self.run.preparation else None
            self.app.push_screen(WaysForm(self.run.joint_file.joint, self.run.choices, made), take)

    def action_template(self) -> None:
        if preparation := self.run.preparation:
            folder = fresh_folder(preparation.joint_file.name, self.run.folder)
            self.app.run_worker(save_template(self.app, preparation, folder), group="report")

    def action_network(self) -> None:
        if self.run.joint_file:
            self.app.push_screen(NetworkScreen(self.run.joint_file, self.run.folder, self.lab.backend))

    def action_report(self) -> None:
        if present := self._present():
            folder = fresh_folder(present[0].joint_file.name, self.run.folder)

            def write(formats: Sequence[str]) -> Path:
                from lab.analogy.report.design import write_design_report  # matplotlib is slow to load

                return write_design_report(*present, folder, Rig.volts, formats)

            save_report(self, write)


def _facts(preparation: Preparation, accuracy: Accuracy) -> list[str]:
    model, scales = preparation.model, preparation.scales(Rig.volts)
    paragraphs = [
        [
            _("Length scale 1:{scale}").format(scale=number(model.length_scale, "g")),
            _("Temperature scale {scale} K/V at {volts} V").format(
                scale=number(scales.temperature, ".3g"), volts=number(Rig.volts, "g")
            ),
        ],
        advice(preparation, accuracy),
        [_("The twin against the thermal field:"), *cost_lines(model, accuracy)],
        material_lines(model, accuracy),
        wiring_lines(model, Rig.volts),
        [
            *size_lines(model),
            _("Resistance scale (1/λ)/R, once the sheet's R is measured"),
            _("Points to probe: {count}").format(count=len(preparation.points)),
        ],
    ]
    return [line for paragraph in paragraphs if paragraph for line in ("", *paragraph)][1:]
