"""The full check of an element file: its joints and mixed layers are solved first."""

from collections.abc import Sequence
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path
from typing import Any

from lab.files.toml_file import KeyedError
from lab.norms.element_file import ElementFile
from lab.working.reading import keyless_element
from lab.working.text import calculation_summary
from solver.errors import InputError
from solver.norms.element import Bridge, Element, check_element
from solver.norms.element.mixed import repeating_cell
from solver.progress import Progress, silent
from solver.working import Calculation

_ALWAYS_GIVEN = (
    *("degree_days", "required_resistance", "resistance", "reduced_resistance", "dew_point"),
    *("inner_surface_temperature", "vapour_resistance_to_plane", "required_vapour_resistance_year"),
    *("sanitary_resistance", "required_vapour_resistance_frost", "air_resistance", "required_air_resistance"),
)


def check_file(
    element_file: ElementFile, *, backend: str = "auto", progress: Progress = silent
) -> Calculation:
    bridges = tuple(
        solve_listed_joint(element_file, index, backend, progress) if bridge.unsolved else bridge
        for index, bridge in enumerate(element_file.element.bridges)
    )
    element = replace(element_file.element, bridges=bridges)
    if cell := repeating_cell(element):
        from solver.steady import solve_joint

        joint, area = cell
        flow = solve_joint(joint, backend=backend, progress=progress).heat_flow["inside"]
        element = replace(element, field_resistance=area / flow)
    return check_element(element)


def solve_listed_joint(element_file: ElementFile, index: int, backend: str, progress: Progress) -> Bridge:
    """One of the file's [[joints]]. A refusal names that entry."""
    from lab.norms.element_joints import solved_bridge  # NumPy, which most checks do without

    bridge = element_file.element.bridges[index]
    try:
        return solved_bridge(bridge, backend, progress)
    except InputError as error:
        key = ("joints", index, "record" if bridge.measured else "joint")
        raise KeyedError(element_file.name, key, str(error)) from error


def check_summary(element: Element, calculation: Calculation) -> dict[str, Any]:
    summary = calculation_summary(calculation)
    summary["values"] = dict.fromkeys(_ALWAYS_GIVEN) | summary["values"]
    facts = {
        "title": element.title,
        "norm": element.edition.id,
        "building": element.building,
        "element": element.kind,
    }
    return facts | summary


def write_check_report(
    element: Element, calculation: Calculation, folder: Path, formats: Sequence[str] = ("html",)
) -> Path:
    from lab.document.writing import write_document
    from lab.working.report import calculation_document

    subtitle = _("Thermal protection by {norm}").format(norm=element.edition.title)
    return write_document(calculation_document(keyless_element(calculation), subtitle), folder, formats)
