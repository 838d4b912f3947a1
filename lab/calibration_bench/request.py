"""What a technician asks for: which procedure, on which instruments, against what."""

import math
from dataclasses import dataclass, replace
from gettext import gettext as _

from firmware_iface.connect import METERS, find_model
from lab.analogy.bench.rig import Device
from lab.calibration_bench.procedure_names import PROCEDURES
from lab.calibrations.filing import Filing
from lab.calibrations.standard import Standard
from solver.errors import InputError

TYPED, NONE = "typed", "none"
MOST_STRIPS = 20


@dataclass(frozen=True)
class Request:
    """The fields bear the names of the command's options. With no `rig` and no `handheld`, all is virtual.

    `reference` is a channel's number, "typed" or "none". It is on `reference_meter` ("MODEL ADDRESS") if
    that is given, and otherwise on the rig's meter. Sensitivities are in µV per W/m².
    """

    procedure: str
    rig: str = ""
    handheld: bool = False
    seed: int = 0
    channels: tuple[int, ...] = ()
    names: tuple[str, ...] = ()
    levels: tuple[float, ...] = ()
    degree: int = 1
    type: str = ""
    reference: str = ""
    reference_meter: str = ""
    reference_type: str = ""
    sensitivity: float | None = None
    reference_sensitivity: float | None = None
    resistor: float = 1e5
    strips: int = 3
    squares: float | None = None
    steady: float | None = None
    interval: float | None = None
    standard: Standard = Standard()
    filing: Filing = Filing()

    @property
    def virtual(self) -> bool:
        return not (self.rig or self.handheld)

    @property
    def reference_device(self) -> Device | None:
        if not self.reference_meter.strip():
            return None
        model, _space, address = self.reference_meter.strip().partition(" ")
        find_model(METERS, model)
        if not address.strip():
            raise InputError(_("Give the reference meter as a model and an address, such as scpi-dmm COM7."))
        return Device(model, address.strip())

    def checked(self) -> "Request":
        """Whatever is wrong must show before the first point, not after the last."""
        if self.procedure not in PROCEDURES:
            raise InputError(_("Choose a procedure: {names}.").format(names=", ".join(PROCEDURES)))
        if self.rig and self.handheld:
            raise InputError(_("Give a rig file or a handheld meter, not both."))
        if self.virtual and self.reference_meter:
            raise InputError(_("A real reference meter needs a rig file or a handheld meter beside it."))
        if len({*self.channels}) < len(self.channels) or len({*self.names}) < len(self.names):
            raise InputError(_("A channel or a name is given twice."))
        sizes = (self.sensitivity, self.reference_sensitivity, self.resistor, self.squares, self.steady)
        if not all(size is None or 0 < size < math.inf for size in sizes):
            raise InputError(_("A sensitivity, a resistor, a strip and a steady band must be above zero."))
        if self.seed < 0 or not 0 <= (self.interval or 0) <= 3600:
            raise InputError(_("The seed cannot be negative, and scans must be 0 to 3600 s apart."))
        if not (1 <= self.strips <= MOST_STRIPS and 1 <= self.degree <= 3):
            raise InputError(_("Take 1 to 20 strips each way, and a degree from 1 to 3."))
        if self.reference not in ("", TYPED, NONE) and not self.reference.isdecimal():
            raise InputError(_("The reference is a channel's number, or the word typed or none."))
        self.standard.budget()
        self.filing.entry_fields()
        device = self.reference_device
        if device and not self.reference:
            return replace(self, reference=str(METERS[device.model].first_channel))
        return self
