"""What step 3 asks and tells about the circuit's values, where the program cannot see for itself."""

from gettext import gettext as _

from lab.analogy.bench.survey import COLD, HOT, circuit_labels
from lab.analogy.bench.typed_units import typed_value
from lab.analogy.comparing.doubts import flow_doubts
from lab.analogy.paper.wiring import quoted, tapped_groups
from lab.language import number
from solver.progress import Cancelled
from tui.practical.run import Run
from tui.practical.step import Step
from tui.widgets.dialogs import Question


async def is_slip(step: Step, quantity: str, text: str) -> bool:
    """Whether an electrode's new voltage holds for the readings already taken. Call it in a worker."""
    state = step.run.survey
    if quantity not in (HOT, COLD) or state is None or (old := state.last_typed(quantity)) is None:
        return False
    if not any(entry.sitting >= old.sitting for entry in state.standing):
        return False
    question = _(
        "It was {old} V and is now {new} V. If the old value was a mistake, the new one holds for the "
        "readings already taken. If the supply has changed, they keep the old one."
    ).format(old=number(old.value, ".5g"), new=number(typed_value(quantity, text), ".5g"))
    answers = {"changed": _("The supply has changed"), "slip": _("It was a mistake")}
    answer = await step.app.push_screen_wait(Question(circuit_labels()[quantity], question, answers))
    if answer is None:
        raise Cancelled
    return answer == "slip"


def circuit_notes(run: Run) -> list[str]:
    """For a real bench: a value in the wrong unit, and the electrodes that no channel reads."""
    state, preparation = run.survey, run.preparation
    if run.rig is None or preparation is None or state is None or state.electrodes is None:
        return []
    (hot, cold), amps = state.electrodes, state.current
    flow = None if amps is None else state.scales(preparation).heat_flow(amps)
    check = _("Check with the meter that {names} is at {volts} V.")
    return flow_doubts(flow, preparation.twin.heat_flow) + [
        check.format(names=quoted(names), volts=number(cold + level * (hot - cold)))
        for level, names in tapped_groups(preparation.model.levels).items()
    ]
