"""The kinds of bundled example, so that a name given to the wrong command leads to the right one."""

from gettext import gettext as _
from pathlib import Path

from lab.files.bundled import bundled_names
from solver.errors import InputError
from solver.notation import N_

EXAMPLES = Path(__file__).parent / "examples"
_POINTERS = {
    "": N_("“{name}” is a joint. Run: teplolab solve {name}. To copy it: teplolab examples {name} --save"),
    "elements": N_(
        "“{name}” is an element. Run: teplolab check {name}. To copy it: teplolab elements {name} --save"
    ),
    "calculations": N_(
        "“{name}” is a calculation. Run: teplolab calc {name}. To copy it: teplolab calc {name} --save"
    ),
    "transient": N_("“{name}” is a scenario. Run: teplolab transient {name}"),
    "rigs": N_("“{name}” is a rig, for the option --rig. To copy it: teplolab rigs {name} --save"),
    "stocks": N_("“{name}” is a stock of paper. Give it as in: teplolab model corner --stock {name}"),
}


def refuse_other_kind(name_or_path: str | Path, folder: Path) -> None:
    """Unless the name is the user's own file, or an example in `folder`."""
    name = str(name_or_path)
    if name in bundled_names(folder):
        return
    for kind, pointer in _POINTERS.items():
        if name in bundled_names(EXAMPLES / kind) and not Path(name).is_file():
            raise InputError(_(pointer).format(name=name))
