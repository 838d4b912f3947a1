"""The practicals, and the files, records and reports that they share."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lab.analogy.practical import run_practical
    from lab.joint_file import load_joint, parse_joint
    from lab.language import set_language

__all__ = ["load_joint", "parse_joint", "run_practical", "set_language"]

# Every command imports this package, and few need the numerics.
_LAZY = {
    "load_joint": "lab.joint_file",
    "parse_joint": "lab.joint_file",
    "run_practical": "lab.analogy.practical",
    "set_language": "lab.language",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(name)
    return getattr(import_module(_LAZY[name]), name)
