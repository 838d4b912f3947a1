"""The control questions. The student's report has the questions alone; the answers are the instructor's."""

from dataclasses import dataclass
from gettext import gettext as _

from lab.document import Items, Section


@dataclass(frozen=True)
class ControlQuestion:
    question: str
    answer: str


def control_questions() -> tuple[ControlQuestion, ...]:
    pairs = (
        (
            _("Why can a current in a sheet stand for heat in a wall? Which quantities correspond?"),
            _(
                "Both steady fields obey Laplace's equation with boundary conditions of the same kind. "
                "Voltage stands for temperature, current for heat flow, and electrical conductance for "
                "thermal conductivity."
            ),
        ),
        (
            _("What stands for the surface films on the model, and why are the strips slit?"),
            _(
                "A strip of width λ/(α·m), where m is the length scale, or resistors of the same resistance. "
                "A film passes heat only across itself; without slits, current would run along the strip "
                "and even out the surface temperature."
            ),
        ),
        (
            _("How do the results change if the supply voltage is doubled, or the size of the model?"),
            _(
                "They do not. Voltages and the current double while the temperature scale halves. The "
                "resistance of a square of paper does not depend on its size, so a larger model carries the "
                "same current; it only makes the probe's position matter less."
            ),
        ),
        (
            _("At what angle do isotherms meet a free edge of the paper, and what does that edge stand for?"),
            _(
                "At a right angle. No current crosses the edge, so it is an adiabatic boundary: a plane of "
                "symmetry, or a cut across the wall far enough from the joint."
            ),
        ),
        (
            _("How do the isotherms show where the heat flux is greatest?"),
            _(
                "The flux is λ times the temperature gradient, at right angles to the isotherms. Within one "
                "material it is greatest where they lie closest together."
            ),
        ),
        (
            _("Why is the inner surface colder at an outside corner or a rib than on plain wall?"),
            _(
                "At a corner a small inner surface feeds a larger outer one; a rib conducts better than what "
                "is around it. More heat passes each square metre of the inner film, so the temperature "
                "drop across the film is greater."
            ),
        ),
        (
            _("When does water condense on the inner surface, and how can that be prevented?"),
            _(
                "When the surface is below the dew point of the room air. Insulate the joint from outside, "
                "break the bridge, round or heat the corner, or lower the humidity by ventilation."
            ),
        ),
        (
            _("What do the reduced resistance, the uniformity r and ψ tell? Can ψ be negative?"),
            _(
                "The reduced resistance is that of a uniform wall which loses as much heat, and r is its "
                "ratio to the resistance of plain wall. ψ is the added loss per metre of joint and per "
                "kelvin. On external dimensions a corner is counted twice, so its ψ is negative."
            ),
        ),
        (
            _("Which errors of the model remain however often the readings are repeated?"),
            _(
                "The systematic ones: uneven or anisotropic paper, the contact resistance of the electrodes, "
                "the current drawn by the voltmeter, the slits and corners of the strips, and inexact "
                "cutting. Repeating lessens only the noise and the scatter of the probe's position."
            ),
        ),
    )
    return tuple(ControlQuestion(*pair) for pair in pairs)


def answers_section() -> Section:
    """For an answer key, numbered as in the student's report."""
    texts = tuple(f"{each.question} — {each.answer}" for each in control_questions())
    return Section(_("Answers to the control questions"), (Items(texts, numbered=True),))
