"""The paper of a file of readings: a roll from the register, or an anisotropy given outright."""

from gettext import gettext as _

from lab.analogy.calibrated.corrections import Use
from lab.analogy.calibrated.effect import Effect
from lab.analogy.calibrated.warnings import calibration_warnings
from lab.calibrations import Kind, Subject, in_force
from lab.calibrations.entry import now
from solver.errors import InputError

WIDEST = 5.0


def stated_paper(anisotropy: float | None, roll: str, direction: str) -> tuple[Effect, float | None]:
    """What the paper comes to, and the roll's sheet resistance if a roll is named."""
    if bool(roll) != bool(direction) or (roll and anisotropy is not None):
        raise InputError(_("Give --roll together with --roll-direction, or else --anisotropy."))
    if not roll:
        if anisotropy is not None and not 1 / WIDEST <= anisotropy <= WIDEST:
            raise InputError(_("--anisotropy is the ratio Rx/Ry, from 0.2 to 5. Even paper has 1."))
        return Effect((), (), anisotropy or 1.0), None
    subject = Subject(Kind.PAPER, roll)
    use = Use(subject, now(), in_force(subject), unit="", direction=direction)
    if use.entry is None or use.entry.paper is None or use.stretch is None:
        text = _("The register has no roll “{name}”. See teplolab calibrations list paper.")
        raise InputError(text.format(name=roll))
    effect = Effect((use,), tuple(calibration_warnings([use])), float(use.stretch))
    return effect, float(use.entry.paper.sheet_resistance)
