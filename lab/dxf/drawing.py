"""Read a DXF file into plane curves by layer, in the drawing's own unit."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from gettext import gettext as _
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import bbox, filemanagement, recover, units
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.validator import is_binary_dxf_file
from ezdxf.path import from_hatch, make_path

from lab.files.causes import cause_of
from solver.arrays import FloatArray
from solver.errors import InputError

CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "SOLID", "TRACE"}
NOTES = {"TEXT", "MTEXT", "ATTDEF", "ATTRIB", "DIMENSION", "LEADER", "MULTILEADER", "POINT"}
DEEPEST_BLOCK = 16
MOST_ENTITIES = 100_000
LARGEST_DRAWING = 50_000_000
SAG = 2.5e-5
"""How far a chord may stray from its curve, as a share of the layer's size."""


@dataclass(frozen=True)
class Layer:
    """`hatches` holds the loops of each hatch; `unread` counts the entities of other kinds."""

    curves: list[FloatArray] = field(default_factory=list)
    hatches: list[list[FloatArray]] = field(default_factory=list)
    unread: Counter[str] = field(default_factory=Counter)


@dataclass(frozen=True)
class Drawing:
    """`metres` is the length of the drawing's unit, or None if the file does not say."""

    layers: dict[str, Layer]
    metres: float | None


def read_drawing(path: Path) -> Drawing:
    try:
        if path.exists() and (not path.is_file() or path.stat().st_size > LARGEST_DRAWING):
            raise InputError(
                _("it is not a file of at most {limit} MB").format(limit=LARGEST_DRAWING // 10**6)
            )
        binary = is_binary_dxf_file(str(path))
        document = filemanagement.readfile(path) if binary else recover.readfile(path)[0]
        entities: dict[str, list[Any]] = {}
        spellings: dict[str, str] = {}
        if _count(document.modelspace(), {}, 0) > MOST_ENTITIES:
            raise InputError(_("more than {limit} entities").format(limit=MOST_ENTITIES))
        for name, entity in _exploded(document.modelspace(), "0"):
            entities.setdefault(spellings.setdefault(name.casefold(), name), []).append(entity)
        layers = {name: _layer(found) for name, found in entities.items()}
        # A file older than R2000 has no unit, whatever default the library fills in.
        stated = document.units if (document.loaded_dxfversion or "") >= "AC1015" else 0
        return Drawing(layers, units.conversion_factor(stated, units.M) if stated else None)  # type: ignore[arg-type]
    except OSError as error:
        cause = cause_of(error) if error.errno else _("it is not a DXF file")
    except (DXFError, ArithmeticError, LookupError, StopIteration, TypeError, ValueError) as error:
        cause = cause_of(error)
    raise InputError(
        _(
            "Cannot read it as a drawing: {cause}. Check the name, and save the drawing as DXF, not DWG."
        ).format(cause=cause.rstrip("."))
    )


def _count(entities: Iterable[Any], counted: dict[str, int], depth: int) -> int:
    """How many entities the blocks would unfold into. A few references to references can make billions."""
    total = 0
    for entity in entities:
        if entity.dxftype() != "INSERT":
            total += 1
            continue
        if depth == DEEPEST_BLOCK:
            raise InputError(_("blocks are nested too deeply"))
        if entity.dxf.name not in counted:
            counted[entity.dxf.name] = _count(entity.block() or (), counted, depth + 1)
        total += max(1, entity.mcount) * (1 + counted[entity.dxf.name])
    return total


def _exploded(entities: Iterable[Any], inherited: str) -> Iterator[tuple[str, Any]]:
    """What a block holds on layer 0 takes the layer of the block's reference."""
    for entity in entities:
        name = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        name = inherited if name == "0" else name
        if entity.dxftype() != "INSERT":
            yield name, entity
        else:
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _exploded(copy.virtual_entities(), name)


def _layer(entities: list[Any]) -> Layer:
    layer, drawn = Layer(), []
    for entity in entities:
        kind = entity.dxftype()
        mesh = kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)
        if (kind in CURVES and not mesh) or kind == "HATCH":
            drawn.append(entity)
        elif kind not in NOTES:
            layer.unread[kind] += 1
    box = bbox.extents(drawn, fast=True)
    sag = SAG * box.size.magnitude if box.has_data else 0
    if not np.isfinite(sag):
        raise InputError(_("a coordinate is not a finite number"))
    for entity in drawn if sag else ():
        hatch = entity.dxftype() == "HATCH"
        paths = from_hatch(entity) if hatch else [make_path(entity, segments=8)]
        curves = [
            np.array([(p.x, p.y) for p in path.flattening(sag, segments=8)]) for path in paths if len(path)
        ]
        if hatch:
            layer.hatches.append(curves)
        else:
            layer.curves.extend(curves)
    return layer
