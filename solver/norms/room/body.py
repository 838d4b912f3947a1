"""The heat balance of the human body."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import lectures
from solver.norms.inputs import Inputs, Measure, given
from solver.notation import N_
from solver.working import Calculation, Worksheet
from solver.working.terms import total

BODY = Measure(N_("W"), -500, 2000)


@dataclass(frozen=True, kw_only=True)
class BodyInputs(Inputs):
    produced: float = given(N_("Heat that the body produces"), "Q", Measure(N_("W"), 20, 2000))
    radiation: float = given(N_("Given off by radiation"), "Q_rad", BODY)
    convection: float = given(N_("Given off by convection"), "Q_conv", BODY)
    evaporation: float = given(N_("Given off by evaporation"), "Q_ev", BODY)
    work: float = given(N_("Spent on mechanical work"), "Q_w", BODY, 0.0)
    physiological: float = given(N_("Spent on physiological needs"), "Q_ph", BODY, 0.0)


def body_balance(inputs: BodyInputs) -> Calculation:
    sheet = Worksheet(_("Heat balance of the body"))
    term = total(inputs.terms("radiation", "convection", "evaporation", "work", "physiological"))
    spent = sheet.work(_("Heat given off and spent"), "Q_out", term, _("W"), lectures(), key="spent")
    label = _("Imbalance: zero in comfort, positive when too warm")
    sheet.work(label, "ΔQ", inputs.term("produced") - spent, _("W"), lectures(), key="imbalance")
    return sheet.done()
