"""A copy of a bundled rig file to edit, with its comments and sensors' names in the user's language.

`load_rig` gives the same names in any language, because a calibration is found by its sensor's name.
"""

import re
from gettext import gettext as _
from pathlib import Path

from lab.analogy.bench.rig import Rig
from lab.rigs.file import load_rig, parse_rig
from solver.notation import N_

WORDS = (
    N_(
        "An Arduino Uno with StandardFirmata reads a hand probe, "
        "and its 5 V pin feeds the model through 220 ohms."
    ),
    N_("Spring pins on the 1:10 model of the bundled corner. Set the two addresses."),
    N_(
        "A GRBL pen plotter carries the probe. "
        "Set the three addresses, then register the sheet on the rig screen."
    ),
    N_(
        "Thermocouples and a heat-flux plate on a real wall. "
        "Set the address, and the plate's own sensitivity."
    ),
    N_("To apply a sensor's calibration, take the # off its id and write its name in the register there."),
    N_("µV per W/m²; or, as GOST certificates state it, factor = 20 in W/(m²·mV)"),
    *(N_("inside air"), N_("inner surface"), N_("outer surface"), N_("outside air"), N_("heat flux")),
)
_COMMENT_OR_NAME = re.compile(r'(?<=# ).+|(?<=^name = ")[^"]+', re.MULTILINE)


def rig_to_edit(name_or_path: str | Path) -> Rig:
    """The user's own file is left as it is."""
    rig = load_rig(name_or_path)
    if Path(name_or_path).is_file():
        return rig
    text = _COMMENT_OR_NAME.sub(lambda found: _(found[0]) if found[0] in WORDS else found[0], rig.text)
    return parse_rig(text, str(name_or_path))
