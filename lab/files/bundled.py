"""Find what the user named: a file of their own, or one bundled in a folder of the package."""

from pathlib import Path

from lab.files.toml_file import suggestion
from solver.errors import InputError


def bundled_names(folder: Path) -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in folder.glob("*.toml")))


def bundled_path(name_or_path: str | Path, folder: Path, refusal: str) -> Path | None:
    """None for the user's own file, which wins. A bare word that is neither gets `refusal`, with {name}."""
    path, name, names = Path(name_or_path), str(name_or_path), bundled_names(folder)
    if name in names and not path.is_file():
        return folder / f"{name}.toml"
    if not path.suffix and path.name == name and not path.exists():
        raise InputError(f"{refusal.format(name=name)} {suggestion(name, names)}")
    return None
