"""Export a field as a legacy binary VTK rectilinear grid, which ParaView and VisIt open."""

from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from lab.files.outputs import write_atomically
from solver.field import Field
from solver.flux import cell_fluxes, conductivities

FIELD_VTK = "field.vtk"


def write_vtk(field: Field, path: Path) -> Path:
    """Outside the solid `material` is -1 and the other arrays are NaN."""
    axes = [*field.axes, np.zeros(1)][:3]
    material, components = cell_fluxes(field)
    vectors = np.zeros((3, *material.shape), dtype=">f4", order="F")
    for k, component in enumerate(components):
        vectors[k] = component
    sizes = " ".join(str(len(axis)) for axis in axes)
    parts = [
        f"# vtk DataFile Version 3.0\nteplolab steady field\nBINARY\nDATASET RECTILINEAR_GRID\n"
        f"DIMENSIONS {sizes}\n".encode(),
        *(_block(f"{n}_COORDINATES {len(a)} double", a, ">f8") for n, a in zip("XYZ", axes, strict=True)),
        f"POINT_DATA {field.temperature.size}\n".encode(),
        _block("SCALARS temperature float 1\nLOOKUP_TABLE default", field.temperature, ">f4"),
        f"CELL_DATA {material.size}\n".encode(),
        _block("SCALARS material int 1\nLOOKUP_TABLE default", material, ">i4"),
        _block("VECTORS heat_flux float", vectors, ">f4"),
        # VTK's reader takes only the first SCALARS of a kind by default, but every array of a FIELD.
        _block(
            f"FIELD properties 1\nconductivity 1 {material.size} float",
            conductivities(field.joint)[material],
            ">f4",
        ),
    ]
    return write_atomically(path, b"".join(parts))


def _block(heading: str, values: ArrayLike, kind: str) -> bytes:
    """The format is big-endian, and x varies fastest."""
    return b"".join([heading.encode(), b"\n", np.asarray(values, dtype=kind).tobytes(order="F"), b"\n"])
