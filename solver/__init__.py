"""Physics: joints, grids and temperature fields."""

__all__: list[str] = []
