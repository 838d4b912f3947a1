"""The words of the rig screen's panels."""

from collections.abc import Sequence
from gettext import gettext as _

from lab.analogy.bench.rig import Rig, role_name
from lab.analogy.bench.rig_trial import RigTrial, Value
from lab.calibrations.wording import unit_label
from lab.language import number
from lab.records.practical import Position


def instruments(rig: Rig) -> str:
    devices = {"meter": rig.meter, "supply": rig.supply, "stage": rig.stage}
    return "\n".join(
        f"{role_name(role)}: " + (f"{device.model}, {device.address}" if device else _("none in the rig"))
        for role, device in devices.items()
    )


def live_heading(trial: RigTrial) -> str:
    bench, rig = trial.bench, trial.rig
    if bench is None:
        return _("Not connected.")
    parts = [_("Live values (virtual rig)") if bench.simulated else _("Live values")]
    if rig.supply and bench.powered:
        parts.append(_("{volts} V ON").format(volts=number(rig.volts, "g")))
    elif rig.supply:
        parts.append(_("supply off"))
    return ", ".join(parts)


def values(shown: Sequence[Value]) -> str:
    width = max([20, *(len(value.name) for value in shown)])
    return "\n".join(f"{value.name:<{width}} {_amount(value)}" for value in shown)


def stage(trial: RigTrial, step: float) -> str:
    rig = trial.rig
    if rig.stage is None:
        return ""
    probe = "" if trial.carriage is None else ", " + (_("probe down") if trial.lowered else _("probe up"))
    lines = [
        _("Carriage: {at} mm").format(at=_millimetres(trial.carriage)) + probe,
        _("Step: {step} mm. Marks: {count}").format(step=number(step * 1000, "g"), count=len(trial.marks)),
        _("Sheet: {at} mm, {angle}°").format(at=_millimetres(rig.origin), angle=number(rig.rotation, ".2f")),
    ]
    return "\n".join([*lines, _("The stage's axes mirror the sheet's.")] if rig.mirrored else lines)


def _amount(value: Value) -> str:
    if value.sample.value is not None:
        return f"{number(value.sample.value, '.5g')} {unit_label(value.unit)}"
    gaps = {"overload": _("overload or open input"), "too-small": _("too small to read")}
    return gaps.get(value.sample.status, _("no valid reading"))


def _millimetres(at: Position | None) -> str:
    return "—" if at is None else f"({number(at[0] * 1000, '.1f')}; {number(at[1] * 1000, '.1f')})"
