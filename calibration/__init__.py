"""Reserved for sensor laws and fits. No reading is corrected in this version."""

__all__: list[str] = []
