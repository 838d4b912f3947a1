"""The normative checks of the practical's joint, from the measured and from the computed field."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from gettext import gettext as _
from typing import Any

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.comparing.doubts import flow_doubts
from lab.analogy.comparing.result_errors import result_errors
from lab.analogy.diagnosis.text import disagrees
from lab.analogy.warm_side import warm_side
from lab.field.report_blocks import has_film
from lab.language import number
from lab.norms.joint_norms import norms_element
from lab.working.text import calculation_summary, outcome
from solver.errors import InputError
from solver.field import Field
from solver.flanks import find_flanks
from solver.indicators import dew_point, indicators
from solver.meshing.outline import contact
from solver.norms.element import Element, Indoor
from solver.norms.element.joint_checks import Fragment, check_joint, joint_demands
from solver.working import Calculation, NotMade, Verdict, Worksheet

ROOM_TEMPERATURES = (-30, 70)


@dataclass(frozen=True)
class NormChecks:
    """`errors` are those of the measured side of each verdict, by its name and in its unit.

    With no `element` the norm does not apply, and both calculations say why. The measured side is not
    `trusted` when its field disagrees with the computed one.
    """

    element: Element | None
    demands: Calculation
    measured: Calculation
    computed: Calculation
    errors: dict[str, float]
    warnings: tuple[str, ...] = ()
    trusted: bool = True

    @property
    def differing(self) -> list[str]:
        computed = self.computed.verdicts
        measured = self.measured.verdicts.items()
        return [name for name, own in measured if name in computed and own.passed != computed[name].passed]

    @property
    def within_error(self) -> list[str]:
        measured = self.measured.verdicts
        return [name for name, error in self.errors.items() if _margin(measured[name]) <= error]

    def remarks(self) -> Iterator[str]:
        yield from self.warnings
        if not self.trusted:
            yield _(
                "The measured field disagrees with the computed one, so its verdicts are not to be trusted. "
                "Rely on the computed verdicts."
            )
            return
        for name, verdict in self.measured.verdicts.items():
            if name in self.differing:
                text = _("{check}: the verdicts differ. Measured: {measured}. Computed: {computed}.")
                other = outcome(self.computed.verdicts[name])
                yield text.format(check=verdict.label, measured=outcome(verdict), computed=other)
            if name in self.within_error:
                yield _(
                    "{check}: the measured margin, {margin} {unit}, is within the error of the measurement, "
                    "±{error} {unit}, so the model alone does not settle it."
                ).format(
                    check=verdict.label,
                    margin=number(_margin(verdict), ".2g"),
                    error=number(self.errors[name], ".2g"),
                    unit=_("K") if verdict.unit == "°C" else verdict.unit,
                )

    def lines(self) -> list[str]:
        """The verdicts, for a terminal."""
        if self.element is None:
            return []
        if self.trusted:
            title, own = _("Checks by {norm}, from both fields:"), self.measured
        else:
            title, own = _("Checks by {norm}, from the computed field alone:"), self.computed
        lines = [title.format(norm=self.element.edition.title)]
        sides = (own.verdicts, self.computed.verdicts)
        for name, verdict in sides[1].items():
            measured, computed = (outcome(side[name]) if name in side else _("not checked") for side in sides)
            apart = _("measured: {measured}; computed: {computed}").format(
                measured=measured, computed=computed
            )
            lines.append(f"  {verdict.label} — {computed if measured == computed else apart}")
        if left := self.computed.not_made.values():
            lines.append("  " + _("Checks not made") + ":")
            lines += [f"    {labels}: {reason}" for labels, reason in by_reason(left)]
        return [*lines, *(f"  {text}" for text in self.remarks())]

    def summary(self) -> dict[str, Any]:
        element = self.element
        return {
            "norm": element and element.edition.id,
            "building": element and element.building,
            "element": element and element.kind,
            "city": (element and element.climate.city) or None,
            "requirements": calculation_summary(self.demands),
            "measured": calculation_summary(self.measured),
            "computed": calculation_summary(self.computed),
            "measured_trusted": self.trusted,
            "errors": self.errors,
            "verdicts_differ": self.differing,
            "within_error": self.within_error,
            "remarks": list(self.remarks()),
        }


def check_norms(comparison: Comparison, faulty: bool | None = None) -> NormChecks:
    """`faulty` stands in for the sheet's diagnosis, where the model is not a sheet."""
    field = comparison.field
    try:
        element, warnings = _element(field)
        fragment = _fragment(field)
        demands = joint_demands(element, fragment)
    except InputError as reason:
        sheet = Worksheet(_("Normative checks"))
        sheet.add(NotMade("norms", sheet.title, str(reason)))
        return NormChecks(None, Calculation("", ()), sheet.done(), sheet.done(), {})
    flow, coldest = comparison.measured_flow, comparison.coldest_measured
    no_flow = _("the model's heat flow takes the current and the sheet resistance.")
    if flow_doubts(flow, comparison.computed_flow):
        flow, no_flow = None, _("the model's heat flow is many times off. Check the unit of the current.")
    measured = check_joint(
        _("From the readings of the virtual rig")
        if comparison.readings.virtual
        else _("From the measured field"),
        demands,
        fragment,
        no_flow if flow is None else flow,
        _("there is no reading on the inner surface.") if coldest is None else coldest,
    )
    computed = check_joint(
        _("From the computed field"), demands, fragment, comparison.computed_flow, comparison.coldest_computed
    )
    errors, found = result_errors(comparison).values, {}
    for name, verdict in measured.verdicts.items():
        if name in ("sanitary", "resistance"):
            found[name] = verdict.actual.value * errors["flow_error"] / 100
        else:
            outside = demands.design.value if demands.design and name != "dew_point" else fragment.outside
            found[name] = (
                errors["surface_error"] * (fragment.inside - outside) / (fragment.inside - fragment.outside)
            )
    trusted = not (measured.verdicts and faulty is None and disagrees(comparison))
    if trusted and measured.verdicts and (comparison.diagnosis.findings if faulty is None else faulty):
        text = _(
            "The diagnosis finds a fault on the bench, so the measured values may be off by more than their "
            "stated errors. Rely on the computed verdicts."
        )
        warnings = (*warnings, text)
    return NormChecks(element, demands.calculation, measured, computed, found, warnings, trusted)


def by_reason(lines: Iterable[NotMade]) -> list[tuple[str, str]]:
    """The labels of the checks that were not made for one reason, and that reason."""
    labels: dict[str, list[str]] = {}
    for line in lines:
        labels.setdefault(line.reason, []).append(line.label)
    return [
        ("; ".join(names[:1] + [name[0].lower() + name[1:] for name in names[1:]]), reason)
        for reason, names in labels.items()
    ]


def _margin(verdict: Verdict) -> float:
    return abs(verdict.actual.value - verdict.required.value)


def _element(field: Field) -> tuple[Element, tuple[str, ...]]:
    """Of several rooms, the one nearest to condensation is checked."""
    joint, lowest = field.joint, field.min_surface_temperature
    rooms = {name: joint.environments[name] for name in warm_side(field)}
    damp = {name: air for name, air in rooms.items() if air.humidity}
    room, outdoors = joint.environments[joint.warmest], joint.environments[joint.coldest]
    if not ROOM_TEMPERATURES[0] <= room.temperature <= ROOM_TEMPERATURES[1]:
        raise InputError(_("the warm side is not at the temperature of a room."))
    if damp:
        room = damp[min(damp, key=lambda n: lowest[n] - dew_point(room.temperature, damp[n].humidity or 0))]
    if not (room.resistance and has_film(field)):
        raise InputError(_("the warm surface is held at its temperature, so it is not a wall of a room."))
    indoor, warnings = Indoor(room.temperature, room.humidity), []
    try:
        element = norms_element(joint.norms, indoor)
    except InputError as error:
        # A record may name a city that only the catalogue of another computer has.
        element = norms_element({key: v for key, v in joint.norms.items() if key != "city"}, indoor)
        warnings.append(str(error))
    # The zone only chooses conductivities from the catalogue, and a joint has its own.
    climate = replace(element.climate, humidity_zone=None)
    if climate.design_temperature is None:
        climate = replace(climate, design_temperature=outdoors.temperature)
    elif climate.design_temperature >= room.temperature:
        raise InputError(_("the design temperature is not below that of the room."))
    if element.adjacent_temperature is not None and element.adjacent_temperature >= room.temperature:
        raise InputError(_("the adjoining space is not colder than the room."))
    adjacent = outdoors.temperature if element.kind == "partition" else element.adjacent_temperature
    outer_h = 1 / outdoors.resistance if outdoors.resistance else None
    return replace(
        element, climate=climate, inner_h=1 / room.resistance, outer_h=outer_h, adjacent_temperature=adjacent
    ), tuple(warnings)


def _fragment(field: Field) -> Fragment:
    joint, warm = field.joint, warm_side(field)
    airs = {name: joint.environments[name].temperature for name in field.min_surface_temperature}
    inside, outside = (joint.environments[name].temperature for name in (joint.warmest, joint.coldest))
    cold = [name for name in airs if airs[name] == outside]
    flanks = find_flanks(joint, warm, cold) if indicators(field).psi is not None else []
    length = sum(contact(joint, name).length for name in warm)
    return Fragment(inside, outside, set(airs.values()) == {inside, outside}, length, tuple(flanks))
