"""A 2D joint from a DXF drawing, with layers as materials and environments."""

from lab.dxf.importing import Imported, import_dxf

__all__ = ["Imported", "import_dxf"]
