"""Give a drawing's layers their meaning, and write the joint file."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

import numpy as np
import shapely
import tomlkit

from lab.dxf.areas import layer_areas, polygons, without_cracks, without_holes
from lab.dxf.drawing import Drawing, Layer, read_drawing
from lab.files.toml_file import suggestion
from lab.joints.file import parse_joint
from solver.errors import InputError
from solver.joint import Joint
from solver.joint_size import LARGEST_USUAL
from solver.meshing.body import body_of, check_body
from solver.meshing.outline import Geometry, contact, solid

Settings = Mapping[str, Mapping[str, float | str]]
"""By layer, the keys of its material or environment in a joint file."""

GAP = 1e-4
"""Gaps below this share of the solid's size are slips of draughting."""
DECIMALS = 10
USUAL_SIZES = (0.01, LARGEST_USUAL)


@dataclass(frozen=True)
class Imported:
    """`size` is the solid's width and height in metres."""

    text: str
    joint: Joint
    size: tuple[float, float]
    warnings: tuple[str, ...]


def import_dxf(
    path: Path, materials: Settings, environments: Settings, metres: float | None = None
) -> Imported:
    """`metres` is the length of the drawing's unit, in place of what the file says."""
    try:
        return _convert(read_drawing(path), path.stem, materials, environments, metres)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _convert(
    drawing: Drawing, title: str, materials: Settings, environments: Settings, metres: float | None
) -> Imported:
    if not materials or not environments:
        raise InputError(
            _(
                "Name at least one layer with --material and one with --environment. The layers are: {names}."
            ).format(names=", ".join(drawing.layers) or "—")
        )
    layers = _chosen(drawing, [*materials, *environments])
    metres = metres or drawing.metres
    if metres is None:
        raise InputError(_("The drawing does not state its unit. Give it with --unit."))
    lines = [f"title = {tomlkit.item(title).as_string()}"]
    for heading, settings in (("materials", materials), ("environments", environments)):
        lines += ["", f"[{heading}]"]
        for name, keys in settings.items():
            values = ", ".join(f"{key} = {tomlkit.item(value).as_string()}" for key, value in keys.items())
            lines.append(f"{tomlkit.key(name).as_string()} = {{ {values} }}")
    for name, area in _painting_order(_areas(layers, materials), materials):
        for part in without_holes(shapely.transform(area, lambda xy: xy * metres)):
            for shape in _shapes(part):
                lines += ["", "[[regions]]", f"fill = {tomlkit.item(name).as_string()}", shape]
    text = "\n".join(lines) + "\n"
    joint = parse_joint(text)
    check_body(body_of(joint))
    x0, y0, x1, y1 = solid(joint).bounds
    size = (x1 - x0, y1 - y0)
    return Imported(text, joint, size, _warnings(drawing, layers, joint, max(size)))


def _chosen(drawing: Drawing, names: list[str]) -> dict[str, Layer]:
    """CAD programs ignore the case of a layer's name."""
    by_key = {name.casefold(): layer for name, layer in drawing.layers.items()}
    keys = [name.casefold() for name in names]
    for name, key in zip(names, keys, strict=True):
        if keys.count(key) > 1:
            raise InputError(_("The layer “{name}” is given twice. Keep one.").format(name=name))
        if key not in by_key or not (by_key[key].curves or by_key[key].hatches):
            cause = _("There is no line or hatch on a layer “{name}”.").format(name=name)
            others = [other for other in drawing.layers if other.casefold() != key]
            raise InputError(f"{cause} {suggestion(name, others)}")
    return {name: by_key[key] for name, key in zip(names, keys, strict=True)}


def _areas(layers: dict[str, Layer], materials: Collection[str]) -> dict[str, Geometry]:
    curves = [c for name in materials for each in (layers[name].curves, *layers[name].hatches) for c in each]
    gap = GAP * float(np.ptp(np.concatenate(curves), axis=0).max())
    areas, surfaces = {}, {}
    for name, layer in layers.items():
        areas[name], surfaces[name] = layer_areas(layer, gap)
        if name in materials and not surfaces[name].is_empty:
            x, y = shapely.get_coordinates(surfaces[name])[0]
            raise InputError(
                _(
                    "An outline on the layer “{name}” is open at ({x:g}, {y:g}). "
                    "Close it, or move the line to another layer."
                ).format(name=name, x=x, y=y)
            )
    body = shapely.union_all([areas[name] for name in materials])
    for name, line in surfaces.items():
        # An open line marks a surface: it stands for a thin strip of air there.
        strip = line.buffer(5 * gap, cap_style="flat", join_style="mitre").difference(body)
        areas[name] = shapely.union_all([areas[name], strip])
    return dict(zip(areas, without_cracks(list(areas.values()), gap), strict=True))


def _painting_order(areas: dict[str, Geometry], materials: Collection[str]) -> list[tuple[str, Geometry]]:
    """An area goes over one that it lies within; otherwise material over air, and small over large."""
    parts = [(name, part) for name, area in areas.items() for part in polygons(area)]
    shapes = [part for name, part in parts]
    tree, depths = shapely.STRtree(shapes), [0] * len(parts)
    for k in sorted(range(len(parts)), key=lambda k: -shapes[k].area):
        for other in tree.query(shapes[k], "intersects"):
            larger = shapes[other].area > shapes[k].area
            if larger and shapes[other].intersection(shapes[k]).area > 0.999 * shapes[k].area:
                depths[k] = max(depths[k], depths[other] + 1)
    order = sorted(range(len(parts)), key=lambda k: (depths[k], parts[k][0] in materials, -shapes[k].area))
    return [parts[k] for k in order]


def _shapes(area: Geometry) -> list[str]:
    """As lines of a joint file. Rounding may pinch an area in two, or leave nothing of a sliver."""
    rounded = shapely.make_valid(shapely.transform(area, lambda xy: xy.round(DECIMALS) + 0.0))
    shapes = []
    for part in without_holes(rounded.simplify(0)):
        if part.equals(part.envelope):
            shapes.append(f"box = {np.reshape(part.bounds, (2, 2)).tolist()}")
        else:
            vertices = shapely.get_coordinates(part)[:-1].tolist()
            shapes.append("polygon = [\n" + "".join(f"  {vertex},\n" for vertex in vertices) + "]")
    return shapes


def _warnings(drawing: Drawing, layers: dict[str, Layer], joint: Joint, size: float) -> tuple[str, ...]:
    warnings, used = [], {name.casefold() for name in layers}
    if unused := [name for name in drawing.layers if name.casefold() not in used]:
        warnings.append(_("Layers left out: {names}.").format(names=", ".join(unused)))
    for name, layer in layers.items():
        if layer.unread:
            kinds = ", ".join(f"{kind} × {count}" for kind, count in layer.unread.items())
            text = _("Not read on the layer “{name}”: {kinds}. Redraw them as polylines or hatches.")
            warnings.append(text.format(name=name, kinds=kinds))
        if name in joint.environments and contact(joint, name).is_empty:
            warnings.append(_("The environment “{name}” does not touch the solid.").format(name=name))
        elif name in joint.environments and not joint.environments[name].resistance:
            text = _(
                "“{name}” has no surface coefficient, so its surface is held at the air's temperature and "
                "shows no cold spot. Give it with --film: usually 8.7 indoors and 23 outdoors."
            )
            warnings.append(text.format(name=name))
    if not USUAL_SIZES[0] <= size <= USUAL_SIZES[1]:
        warnings.append(_("The solid is {size:g} m across. If that is wrong, give --unit.").format(size=size))
    return tuple(warnings)
