"""The procedures' names and titles. Apart from the procedures, so that `--help` need not import NumPy."""

from gettext import gettext as _

PROCEDURES = ("channel", "bath", "plate", "probe", "paper")


def procedure_title(name: str) -> str:
    return {
        "channel": _("DAQ channels' gain and offset"),
        "bath": _("Thermometers in a bath"),
        "plate": _("Heat-flux plate's sensitivity"),
        "probe": _("Loading by the probe"),
        "paper": _("Paper's resistance, anisotropy"),
    }[name]
