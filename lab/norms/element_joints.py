"""What a joint adds to an element: from its temperature field, or from a record of the practical."""

from dataclasses import replace
from gettext import gettext as _
from pathlib import Path

from lab.joints.file import load_joint
from solver.errors import InputError
from solver.field import Field
from solver.flanks import find_flanks
from solver.indicators import indicators
from solver.norms.element import Bridge, Passage
from solver.point_bridge import point_transmittance
from solver.progress import Progress
from solver.steady import solve_joint


def solved_bridge(bridge: Bridge, backend: str, progress: Progress) -> Bridge:
    found = _measured(bridge, backend, progress) if bridge.measured else _computed(bridge, backend, progress)
    written = bridge.temperature_factor
    # The working names the file; the folder would tie a report to one computer.
    found = replace(found, source=Path(bridge.source).name)
    return found if written is None else replace(found, temperature_factor=written)


def _computed(bridge: Bridge, backend: str, progress: Progress) -> Bridge:
    joint = load_joint(bridge.source).joint
    if (joint.dimensions == 3) != (bridge.count is not None):
        raise InputError(_("a 2D joint takes a length, and a 3D one a count."))
    field = solve_joint(joint, backend=backend, progress=progress)
    bridge = replace(bridge, temperature_factor=indicators(field).temperature_factor, warnings=field.warnings)
    if joint.dimensions == 2:
        return replace(bridge, passage=_passage(field, bridge))
    if (chi := point_transmittance(field, backend=backend)) is None:
        raise InputError(
            _("this joint gives no chi. Draw plain wall all round the bridge, or write chi out.")
        )
    return replace(bridge, chi=chi)


def _measured(bridge: Bridge, backend: str, progress: Progress) -> Bridge:
    from lab.analogy.practical import compare_record, reopen

    preparation, record = reopen(Path(bridge.source), backend=backend, progress=progress)
    comparison = compare_record(preparation, record)
    if comparison.measured_flow is None:
        raise InputError(_("the record has no current, so it gives no heat flow. Measure the current."))
    passage, joint = _passage(comparison.field, bridge), comparison.field.joint
    coldest, outside = comparison.coldest_measured, joint.environments[joint.coldest].temperature
    return replace(
        bridge,
        passage=replace(passage, flow=comparison.measured_flow),
        temperature_factor=None if coldest is None else (coldest - outside) / passage.difference,
        virtual=record.simulated,
        warnings=comparison.field.warnings,
    )


def _passage(field: Field, bridge: Bridge) -> Passage:
    if indicators(field).psi is None:
        raise InputError(
            _("this joint gives no psi. It needs two air temperatures, and cuts squarely across plain wall.")
        )
    airs = {name: field.joint.environments[name].temperature for name in field.min_surface_temperature}
    low, high = min(airs.values()), max(airs.values())
    warm, cold = ([name for name in airs if airs[name] == level] for level in (high, low))
    flanks = tuple(
        (flank.outer_length if bridge.dimensions == "outer" else flank.inner_length, flank.resistance)
        for flank in find_flanks(field.joint, warm, cold)
    )
    return Passage(sum(field.heat_flow[name] for name in warm), high - low, flanks)
