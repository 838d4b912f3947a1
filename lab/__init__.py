"""The practicals, and the files, records and reports that they share."""

__all__: list[str] = []
