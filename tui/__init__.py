"""What people type into: the command line and the screens."""

__all__: list[str] = []
