"""The keys that move the stage by hand and register the sheet by its marks."""

from gettext import gettext as _

from textual.binding import Binding

from lab.analogy.bench.typed_place import parse_place
from lab.language import number
from lab.records.practical import Position
from tui.keys import ARROWS
from tui.rig_setup.trial_page import TrialPage

STEPS = (0.01, 0.001, 0.0001, 0.05)


class JoggingPage(TrialPage):
    BINDINGS = [Binding(key, f"jog({x}, {y})", priority=True) for key, (x, y) in ARROWS.items()]

    def __init__(self) -> None:
        super().__init__()
        self._step = 0

    @property
    def step(self) -> float:
        return STEPS[self._step]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self.jogging or action not in ("jog", "probe")

    def action_jogging(self) -> None:
        self.jogging = not self.jogging and self.trial.rig.stage is not None
        self.note = _("The arrows move the stage with the probe up. Z lowers it.") if self.jogging else ""
        if self.jogging:
            self._do(self._connect)

    def _connect(self) -> None:
        self.trial.connect()

    def action_jog(self, right: int, up: int) -> None:
        step = self.step

        def job() -> str:
            self.trial.jog(right * step, up * step)
            return ""

        # A held key must not store up moves that go on after it is let go.
        if not self.jobs:
            self._do(job)

    def action_probe(self) -> None:
        self._do(self.trial.lower_or_lift)

    def action_step(self) -> None:
        self._step = (self._step + 1) % len(STEPS)

    def action_mark(self) -> None:
        def mark(text: str) -> str:
            found = self.trial.mark(millimetres(text))
            if found is None:
                return _("Now bring the probe onto a second mark, far from the first.")
            misfit = number(found.misfit(self.trial.marks) * 1000, ".2f")
            return _("The sheet is registered to {misfit} mm. S saves it.").format(misfit=misfit)

        question = _("Which point of the model is the probe on? Type x and y in mm.")
        self._ask(question, "", lambda text: self._do(lambda: mark(text)))

    def action_clear_marks(self) -> None:
        self.trial.marks = ()


def millimetres(text: str) -> Position:
    return parse_place(text, _("Type x and y in millimetres, with a space between."))
