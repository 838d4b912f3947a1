"""Step 2: the paper model and its scales."""

from gettext import gettext as _

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll

from lab.analogy.measuring import parse_number
from lab.analogy.paper_model import design_model
from lab.analogy.preparation import Preparation
from lab.analogy.rig import Rig
from lab.language import number
from tui.keys import keys
from tui.page import Hint, Words
from tui.practical.paper_view import PaperView
from tui.practical.step import MODEL, Step
from tui.prompt import Prompt


class ModelStep(Step):
    INDEX = MODEL
    AUTO_FOCUS = ".side"
    BINDINGS = [Binding(keys("s"), "scale"), Binding("enter", "next")]

    @property
    def help_text(self) -> str:
        return _(
            "Current in conductive paper obeys the same equation as heat in a wall, so voltage stands for "
            "temperature and current for heat flow. A slit strip along a surface stands for the resistance "
            "of the air film. If your model is already cut, give its length scale with S."
        )

    def hints(self) -> list[Hint]:
        return [Hint("S", _("Length scale"), "screen.scale"), *super().hints()]

    def panels(self) -> ComposeResult:
        with Horizontal():
            yield VerticalScroll(Words(id="facts"), classes="side")
            yield PaperView()

    def on_mount(self) -> None:
        self.attempt(self._prepare)

    async def _prepare(self) -> None:
        backend = self.lab.backend
        await self.run.call(lambda: self.run.prepare(backend))

    def fill(self) -> None:
        preparation = self.run.preparation
        self.query_one(PaperView).show(preparation.model if preparation else None)
        waiting = "" if self.jobs else _("There is no model. Press Esc to change the joint.")
        self.query_one("#facts", Words).say("\n".join(_facts(preparation)) if preparation else waiting)

    def action_scale(self) -> None:
        def take(text: str | None) -> None:
            async def job() -> None:
                if text and self.run.joint_file:
                    joint, scale = self.run.joint_file.joint, parse_number(text.removeprefix("1:"))
                    self.run.interrupted.clear()
                    # A scale that does not fit is refused before the present model is given up.
                    await self.run.call(lambda: design_model(joint, length_scale=scale))
                    self.run.rescale(scale)
                    await self._prepare()

            self.attempt(job)

        now = number(self.run.preparation.model.length_scale, "g") if self.run.preparation else ""
        self.app.push_screen(Prompt(_("Length scale: 10 for a model at 1:10."), now), take)


def _facts(preparation: Preparation) -> list[str]:
    model, scales = preparation.model, preparation.scales(Rig.volts)
    width, height = (number(side * 1000, ".0f") for side in model.size)
    lines = [
        _("Length scale 1:{scale}").format(scale=number(model.length_scale, "g")),
        _("Temperature scale {scale} K/V at {volts} V").format(
            scale=number(scales.temperature, ".3g"), volts=number(Rig.volts, "g")
        ),
        _("Resistance scale (1/λ)/R, once the sheet's R is measured"),
        "",
        _("Paper {width} × {height} mm").format(width=width, height=height),
        _("Narrowest part {width} mm").format(width=number(model.narrowest * 1000, ".1f")),
    ]
    for name, strip in model.strip_widths.items():
        if strip:
            lines.append(_("Strip “{name}” {width} mm").format(name=name, width=number(strip * 1000, ".1f")))
    if model.resistors:
        squares = "; ".join(number(resistor.squares, ".3g") for resistor in model.resistors)
        lines.append(_("Resistors, in units of R: {squares}").format(squares=squares))
    return [*lines, _("Points to probe: {count}").format(count=len(preparation.points))]
