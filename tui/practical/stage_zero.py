"""Before a stage that does not home is connected again, the user confirms that it stands at its zero."""

from gettext import gettext as _

from lab.analogy.bench.rig import Mode, Rig
from solver.progress import Cancelled
from tui.practical.step import Step
from tui.widgets.dialogs import Question


async def confirm_zero(step: Step, rig: Rig | None, mode: Mode) -> None:
    """Call it in a worker. Raises Cancelled if the carriage may be elsewhere and the user does not say."""
    run = step.run
    if run.session or not (run.astray and mode == "stage" and rig and rig.counts_from_where_it_stands):
        return
    text = _(
        "This stage does not home itself: it takes as zero the place where the carriage stands now. "
        "Raise the probe and bring the carriage back to where it stood at the start, or the readings "
        "will be put on the wrong points."
    )
    answers = {"no": _("Cancel"), "yes": _("It is at zero")}
    if await step.app.push_screen_wait(Question(_("Is the carriage at zero?"), text, answers)) != "yes":
        raise Cancelled
    run.astray = False
