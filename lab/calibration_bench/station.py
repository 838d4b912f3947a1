"""The instruments of a procedure, connected: the rig's meter and supply, and a reference meter."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from gettext import gettext as _

from firmware_iface.errors import InstrumentError
from lab.analogy.bench.instruments import Bench, open_bench
from lab.analogy.bench.rig import Channels, Rig
from lab.calibration_bench.plan import METER, REFERENCE, Input, Plan, Step
from lab.calibration_bench.request import Request
from lab.calibration_bench.virtual import VirtualEquipment

AT_THE_LIMIT = 0.95


class Station:
    """Only the instruments that the plan uses are opened, and they stay open until `resources` closes."""

    def __init__(self, request: Request, rig: Rig, plan: Plan, resources: contextlib.ExitStack) -> None:
        self.virtual = VirtualEquipment(request) if request.virtual else None
        reference = request.reference_device
        if self.virtual:
            rig, reference = self.virtual.serve(resources)
        used = {each.device for each in plan.linked}
        supply = rig.supply if any(step.volts is not None for step in plan.steps) else None
        rig = replace(rig, meter=rig.meter if METER in used else None, supply=supply, channels=Channels())
        self.bench = resources.enter_context(open_bench(rig, with_stage=False))
        self._meters: dict[str, Bench] = {METER: self.bench}
        self.identities = dict(self.bench.identities)
        if REFERENCE in used:
            self._meters[REFERENCE] = resources.enter_context(open_bench(Rig(reference), with_stage=False))
            self.identities[REFERENCE] = self._meters[REFERENCE].identities[METER]

    def set_up(self, step: Step) -> None:
        if self.virtual:
            self.virtual.arrange(step)
        if step.volts is not None and self.bench.rig.supply:
            self.bench.rig = replace(self.bench.rig, volts=step.volts)
            self.bench.switch_on()

    def check_supply(self) -> None:
        current = self.bench.circuit().current if self.bench.powered else None
        if current and (current.value or 0.0) >= AT_THE_LIMIT * self.bench.rig.current_limit:
            raise InstrumentError(
                _("The supply is at its current limit. Look for a short circuit, and take the point again.")
            )

    def scan(self, inputs: Sequence[Input]) -> dict[str, float | None]:
        """What the instruments say, with None for a gap."""
        if self.virtual:
            self.virtual.pass_time()
        groups: dict[tuple[str, str, str], dict[str, int]] = {}
        for each in inputs:
            assert each.channel is not None
            groups.setdefault((each.device, each.reads, each.thermocouple), {})[each.key] = each.channel
        scan: dict[str, float | None] = {}
        for (device, unit, thermocouple), channels in groups.items():
            readings = self._meters[device].uncorrected(sorted({*channels.values()}), unit, thermocouple)
            values = {reading.channel: reading.value for reading in readings}
            scan.update({key: values[channel] for key, channel in channels.items()})
        return scan
