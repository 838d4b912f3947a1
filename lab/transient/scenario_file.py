"""Scenario files: a joint or a wall, with all that depends on time or temperature."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path

import tomlkit

from lab.example_kinds import refuse_other_kind
from lab.files.bundled import bundled_names, bundled_path
from lab.files.text_file import read_text
from lab.files.toml_file import Entry, KeyedError, parse_toml, suggestion
from lab.joints.file import (
    HOTTEST,
    check_one_film,
    load_joint,
    parse_joint,
    read_point,
    read_temperature,
    read_title,
)
from lab.joints.file import example_names as joint_names
from lab.joints.materials import material_keys, read_condition
from lab.transient.material_entries import (
    PROPERTIES,
    Substance,
    element_materials,
    read_layers,
    read_substance,
)
from lab.transient.signal_entries import read_signal, read_span
from solver.errors import InputError
from solver.joint import ABSOLUTE_ZERO, Environment, Joint
from solver.progress import Progress, silent
from solver.transient import SCHEMES, Boundary, History, Problem, layered_wall, solve_transient
from solver.transient.problem import SIDES

EXAMPLES = Path(__file__).parents[1] / "examples" / "transient"
ELEMENTS = EXAMPLES.parent / "elements"
BODIES = ("joint", "element", "layers")
SETTINGS = ("title", "title_ru", "condition", "duration", "initial", "scheme", "step", "cell")
GREATEST_FLUX = 1e9


@dataclass(frozen=True)
class Scenario:
    name: str
    title: str
    problem: Problem
    scheme: str = SCHEMES[0]
    step: float | None = None
    cell: float | None = None

    def solve(self, backend: str = "auto", progress: Progress = silent) -> History:
        """A refusal names the scenario."""
        try:
            return solve_transient(
                self.problem,
                scheme=self.scheme,
                step=self.step,
                cell=self.cell,
                backend=backend,
                progress=progress,
            )
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from error


def example_names() -> tuple[str, ...]:
    return bundled_names(EXAMPLES)


def load_scenario(name_or_path: str | Path) -> Scenario:
    refuse_other_kind(name_or_path, EXAMPLES)
    refusal = _("“{name}” is neither a file nor a bundled scenario.")
    path, name = bundled_path(name_or_path, EXAMPLES, refusal) or Path(name_or_path), str(name_or_path)
    return parse_scenario(read_text(path), name, path.parent)


def parse_scenario(text: str, source: str = "", folder: Path = Path()) -> Scenario:
    """The files that a scenario names are looked for from `folder`."""
    root = parse_toml(text, source)
    if root.table().keys() & {"regions", "climate"}:
        raise root.error(
            _(
                "this is a joint or an element, not a scenario. Write a scenario that names it, "
                'with joint = "…" or element = "…", and gives a duration.'
            )
        )
    keys = root.table((*SETTINGS, *BODIES, "materials", "boundaries", "points"))
    if len(keys.keys() & BODIES) != 1:
        raise root.error(_("a scenario needs exactly one of joint, element and layers."))
    materials, sides, points = (
        keys[key].table() if key in keys else {} for key in ("materials", "boundaries", "points")
    )
    if "joint" in keys:
        joint, substances = _joint(keys["joint"], materials, folder, read_condition(keys))
    else:
        joint, substances = _wall(root, materials, folder)
    _check_known(sides, joint.environments)
    boundaries = {name: _boundary(entry) for name, entry in sides.items()}
    airs = {name: _air(entry, joint.environments[name]) for name, entry in sides.items()}
    joint = replace(
        joint,
        materials={name: substance.material for name, substance in substances.items()},
        environments={**joint.environments, **airs},
        points={
            **joint.points,
            **{name: read_point(entry, joint.dimensions) for name, entry in points.items()},
        },
    )
    problem = Problem(
        joint,
        read_span(root.required("duration")),
        _initial(keys["initial"]) if "initial" in keys else None,
        boundaries,
        {name: substance.curve for name, substance in substances.items() if substance.curve},
        {name: substance.melting for name, substance in substances.items() if substance.melting},
    )
    scheme = keys["scheme"].choice(SCHEMES) if "scheme" in keys else SCHEMES[0]
    title = read_title(keys) or joint.title or Path(source).stem
    step = read_span(keys["step"]) if "step" in keys else None
    cell = keys["cell"].positive() if "cell" in keys else None
    return Scenario(source, title, problem, scheme, step, cell)


def _joint(
    entry: Entry, additions: Mapping[str, Entry], folder: Path, condition: str
) -> tuple[Joint, dict[str, Substance]]:
    if isinstance(entry.value, dict):
        try:
            joint = parse_joint(tomlkit.dumps({"condition": condition, **entry.value}))
        except KeyedError as error:
            raise KeyedError(entry.source, (*entry.key, *error.key), error.cause) from None
    else:
        name = entry.text()
        bundled = name in joint_names() and not (folder / name).is_file()
        joint = load_joint(name if bundled else folder / name).joint
    _check_known(additions, joint.materials)
    return joint, {
        name: read_substance(
            material_keys(additions[name], PROPERTIES) if name in additions else {}, material, condition
        )
        for name, material in joint.materials.items()
    }


def _wall(root: Entry, additions: Mapping[str, Entry], folder: Path) -> tuple[Joint, dict[str, Substance]]:
    holder, bases = root, None
    if "element" in root.table():
        name = root.required("element").text()
        path = folder / name
        if not path.is_file() and name in bundled_names(ELEMENTS):
            path = ELEMENTS / f"{name}.toml"
        text = read_text(path)
        holder = parse_toml(text, str(path))
        bases = element_materials(holder, text, path.parent)
    layers, written = read_layers(holder.required("layers"), additions, read_condition(root.table()), bases)
    _check_known(additions, written)
    root.required("boundaries").table(SIDES)
    for side in map(root.required("boundaries").required, SIDES):
        # A wall has no joint file to take a temperature from.
        keys = side.table()
        if keys.keys() != {"flux"} and not ("h" in keys and keys["h"].value == 0):
            side.required("temperature")
    stack = [(name, thickness, substance.material) for name, thickness, substance in layers]
    wall = layered_wall(stack, Environment(0), Environment(0))
    return wall, {name: substance for name, _thickness, substance in layers}


def _boundary(entry: Entry) -> Boundary:
    keys = entry.table(("temperature", "flux", "h", "resistance"))
    return Boundary(
        read_signal(keys["temperature"], ABSOLUTE_ZERO, HOTTEST) if "temperature" in keys else None,
        read_signal(keys["flux"], -GREATEST_FLUX, GREATEST_FLUX) if "flux" in keys else None,
    )


def _air(entry: Entry, own: Environment) -> Environment:
    keys = entry.table()
    check_one_film(keys)
    if "h" in keys:
        return replace(own, resistance=1 / keys["h"].positive() if keys["h"].number(0) else math.inf)
    if "resistance" in keys:
        return replace(own, resistance=keys["resistance"].number(0, 1e6))
    flux_alone = keys.keys() == {"flux"} and own.resistance == 0
    return replace(own, resistance=math.inf) if flux_alone else own


def _initial(entry: Entry) -> float | None:
    if isinstance(entry.value, str) and entry.value != "steady":
        raise entry.error(_('expected a temperature, or "steady".'))
    return None if entry.value == "steady" else read_temperature(entry)


def _check_known(entries: Mapping[str, Entry], known: Collection[str]) -> None:
    for name, entry in entries.items():
        if name not in known:
            raise entry.error(
                _("the joint or wall has nothing of this name.") + " " + suggestion(name, known)
            )
