"""`teplolab import-dxf`: a joint file from a drawing."""

from collections.abc import Callable
from gettext import gettext as _
from pathlib import Path
from typing import Any, TypeVar

import click

from lab.files.outputs import write_atomically
from lab.files.units import LENGTHS
from lab.language import number
from solver.errors import InputError
from tui.cli.options import decimal, json_option, language_option
from tui.cli.printing import emit, warn

METRES = {name: LENGTHS[name] for name in ("mm", "cm", "m", "in")} | {"ft": 0.3048}
T = TypeVar("T")
Pairs = tuple[tuple[str, float], ...]


def _by_layer(name: str, value: str, text: str, kind: Any = decimal) -> Callable[[Any], Any]:
    return click.option(name, type=(str, kind), multiple=True, metavar=f"LAYER {value}", help=text)


@click.command(
    "import-dxf", help=_("Make a joint file from a DXF drawing, with layers as materials and air.")
)
@click.argument("drawing", type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="JOINT.toml",
    help=_("The joint file to write."),
)
@_by_layer(
    "--material", "CONDUCTIVITY", _("A layer of material: W/(m·K), or a catalogue id. Repeat for each."), str
)
@_by_layer("--environment", "TEMPERATURE", _("A layer of air, in °C. Repeat for each."))
@_by_layer(
    "--film", "H", _("An environment's surface coefficient, in W/(m²·K). Without it the surface is held.")
)
@_by_layer("--humidity", "PERCENT", _("An environment's relative humidity."))
@click.option("--unit", type=click.Choice(list(METRES)), help=_("The drawing's unit, in place of its own."))
@click.option("--force", is_flag=True, help=_("Replace the joint file if it exists."))
@json_option
@language_option
def command(
    drawing: Path,
    out: Path | None,
    material: tuple[tuple[str, str], ...],
    environment: Pairs,
    film: Pairs,
    humidity: Pairs,
    unit: str | None,
    force: bool,
    as_json: bool,
) -> None:
    from lab.dxf import import_dxf

    if out and (out.resolve() == drawing.resolve() or (out.exists() and not force)):
        raise InputError(
            _("{path} exists. Choose another name, or replace a joint with --force.").format(path=out)
        )
    materials = {name: _material(name, keys["typed"]) for name, keys in _settings(material, "typed").items()}
    airs = _settings(environment, "temperature")
    by_key = {name.casefold(): keys for name, keys in airs.items()}
    for name, keys in (*_settings(film, "h").items(), *_settings(humidity, "humidity").items()):
        if name.casefold() not in by_key:
            raise InputError(
                _("The layer “{name}” has no temperature. Give it with --environment.").format(name=name)
            )
        by_key[name.casefold()].update(keys)
    imported = import_dxf(drawing, materials, airs, METRES[unit] if unit else None)
    # Asked for last, so that the bare command lists the drawing's layers.
    if out is None:
        raise InputError(_("Name the joint file to write, as in --out joint.toml"))
    path = write_atomically(out, imported.text)
    for warning in imported.warnings:
        warn(warning)
    regions, (width, height) = len(imported.joint.regions), imported.size
    line = _("{path}: regions: {regions}; the solid is {width} × {height} m").format(
        path=path, regions=regions, width=number(width, ".4g"), height=number(height, ".4g")
    )
    values = {"joint": path, "regions": regions, "size": imported.size, "warnings": imported.warnings}
    emit(as_json, values, [line])


def _material(layer: str, typed: str) -> dict[str, float | str]:
    from lab.catalogue import find_material
    from lab.table_file import parse_number

    if (conductivity := parse_number(typed.strip())) is not None:
        return {"conductivity": conductivity}
    try:
        return {"material": find_material(typed).id}
    except InputError as error:
        text = _("--material {layer}: give λ in W/(m·K), or a material of the catalogue. {cause}")
        raise InputError(text.format(layer=layer, cause=error)) from None


def _settings(pairs: tuple[tuple[str, T], ...], key: str) -> dict[str, dict[str, T]]:
    settings = {}
    for name, value in pairs:
        if name in settings:
            raise InputError(_("The layer “{name}” is given twice. Keep one.").format(name=name))
        settings[name] = {key: value}
    return settings
