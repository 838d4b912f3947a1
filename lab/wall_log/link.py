"""The logger's connection to a rig's meter. A supply or a stage in the same rig is left alone."""

import contextlib
from gettext import gettext as _

from firmware_iface.connect import open_meter
from firmware_iface.errors import InstrumentError, SetupError
from firmware_iface.roles import Meter, Reading, is_virtual
from lab.analogy.bench.rig import Rig
from lab.records.wall import WallRecord
from lab.rigs.sensor_values import scan
from solver.errors import InputError


class Link:
    """Until it `has_worked`, a meter that refuses a channel or a quantity shows a fault in the rig file."""

    def __init__(self, rig: Rig) -> None:
        if rig.meter is None or not rig.sensors:
            raise InputError(
                _("This rig has no [[sensors]] to log. For an example: teplolab rigs wall-logger --save")
            )
        self.rig, self._device = rig, rig.meter
        self.identity, self.has_worked = "", False
        self._meter: Meter | None = None

    @property
    def connected(self) -> bool:
        return self._meter is not None

    def connect(self) -> Meter:
        self._meter = open_meter(self._device.model, self._device.address, self._device.link)
        self.identity = self._meter.identity
        return self._meter

    def scan(self) -> list[Reading]:
        try:
            readings = scan(self._meter or self.connect(), self.rig.sensors)
        except SetupError as error:
            if any(sensor.thermocouple and sensor.companion is None for sensor in self.rig.sensors):
                cure = _(
                    "A thermocouple with a cold_junction in the rig file is read as a voltage, by any meter."
                )
                raise SetupError(f"{error} {cure}") from error
            raise
        self.has_worked = True
        return readings

    def check_kind(self, record: WallRecord) -> None:
        if is_virtual(self.identity) != record.virtual:
            raise InputError(
                _(
                    "Readings from the virtual rig and from a real one cannot share the record {path}. "
                    "Use another folder."
                ).format(path=record.path)
            )

    def close(self) -> None:
        meter, self._meter = self._meter, None
        if meter:
            with contextlib.suppress(InstrumentError):
                meter.close()
