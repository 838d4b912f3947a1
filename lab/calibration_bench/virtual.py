"""A calibration bench with hidden errors behind virtual instruments, and a hand that does the wiring."""

import contextlib
import math
from dataclasses import replace

import numpy as np

from calibration import Platinum, find_thermometer
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.rigol_dp800 import VirtualDP800
from firmware_iface.virtual.scpi_dmm import Virtual34401A
from firmware_iface.virtual.server import LoopbackServer
from lab.analogy.bench.rig import Device, Rig
from lab.analogy.virtual.hidden_errors import VirtualDaq, VirtualProbe, VirtualRoll, serial
from lab.analogy.virtual.rig import WIRING
from lab.calibration_bench import paper, probe
from lab.calibration_bench.plan import Step
from lab.calibration_bench.request import NONE, TYPED, Request
from lab.calibrations.standard import Standard

METER_MODEL, SUPPLY_MODEL, REFERENCE_MODEL = "keysight-34970a", "rigol-dp800", "scpi-dmm"
LOAD_OHMS, PLATE_SENSITIVITY = 1000.0, 50.0
# The references' certificates, as standard uncertainties. Their own errors are drawn from these.
STANDARDS = {
    "channel": Standard(reference_percent=0.001),
    "bath": Standard(reference_uncertainty=0.01),
    "plate": Standard(reference_percent=1.0),
    "paper": Standard(reference_percent=0.05),
}
# What is left, after one scan, of the way to a new level.
LAG = 0.4
CHANNEL_NOISE, BATH_NOISE, PLATE_NOISE, STRIP_SCATTER = 1e-4, 0.015, 2e-6, 0.008


def virtual_rig(seed: int) -> Rig:
    """As far as a plan needs it; the addresses come when the instruments are served."""
    name = serial(seed)
    return Rig(Device(METER_MODEL, ""), Device(SUPPLY_MODEL, ""), channels=WIRING, roll=name, probe_name=name)


def virtual_request(request: Request) -> Request:
    """With what the virtual bench has in place of what was left open."""
    name, usual = request.procedure, STANDARDS.get(request.procedure, Standard())
    if not request.standard.stated and request.reference != NONE:
        others, resolution = request.standard.others, request.standard.resolution
        request = replace(request, standard=replace(usual, others=others, resolution=resolution))
    if name in ("probe", "paper"):
        return replace(request, channels=(), names=())
    if request.reference not in (NONE, TYPED):
        request = replace(request, reference="1", reference_meter=f"{REFERENCE_MODEL} virtual")
    if name == "bath":
        channels = request.channels or tuple(range(101, 109))
        return replace(request, channels=channels, type="T", reference_type="Pt100")
    if name == "plate":
        return replace(
            request,
            channels=request.channels or (105,),
            names=request.names or (serial(request.seed),),
            sensitivity=request.sensitivity or PLATE_SENSITIVITY,
            reference_sensitivity=PLATE_SENSITIVITY,
        )
    return request


class VirtualEquipment:
    """`daq`, `probe`, `roll`, `thermometer` and `plate_sensitivity` are the truth to be found."""

    def __init__(self, request: Request) -> None:
        self.request, seed = request, request.seed
        self.daq, self.probe, self.roll = VirtualDaq(seed), VirtualProbe(seed), VirtualRoll(seed)
        hidden, self._noise = np.random.default_rng([seed, 21]), np.random.default_rng([seed, 22])
        self.plate_sensitivity = PLATE_SENSITIVITY * float(hidden.uniform(0.85, 1.15))
        standard, draw = STANDARDS.get(request.procedure, Standard()), float(hidden.normal())
        self._bias = draw * standard.reference_uncertainty, draw * standard.reference_percent / 100
        self._step, self._level = Step("", ""), 0.0
        self.supply = VirtualDP800(LOAD_OHMS)

    def serve(self, resources: contextlib.ExitStack) -> tuple[Rig, Device]:
        """The rig and the reference meter, on loopback until `resources` closes."""
        seed = self.request.seed
        meter = Virtual34970A(self.volts, self.ohms, seed, celsius=self.celsius, serial=serial(seed))
        reference = Virtual34401A(self._reference_volts, self._reference_ohms, seed + 1)
        devices = [
            Device(model, resources.enter_context(LoopbackServer(device)).address)
            for model, device in (
                (METER_MODEL, meter),
                (SUPPLY_MODEL, self.supply),
                (REFERENCE_MODEL, reference),
            )
        ]
        return replace(virtual_rig(seed), meter=devices[0], supply=devices[1]), devices[2]

    def arrange(self, step: Step) -> None:
        self._step = step

    def pass_time(self) -> None:
        self._level = self._step.level + LAG * (self._level - self._step.level)

    def thermometer(self, channel: int) -> tuple[float, float]:
        """It reads gain × temperature + offset."""
        gain, offset = np.random.default_rng([self.request.seed, 23, channel]).uniform(-1, 1, 2).tolist()
        return 1 + 0.0075 * gain, 0.5 * offset

    def reference(self) -> float:
        """What the reference shows, in the procedure's unit."""
        true = self.supply.output.volts if self.request.procedure == "channel" else self._level
        return true * (1 + self._bias[1]) + self._bias[0]

    def _reference_volts(self, channel: int) -> float:
        return self.reference() * (PLATE_SENSITIVITY * 1e-6 if self.request.procedure == "plate" else 1)

    def _reference_ohms(self, channel: int) -> float | None:
        pt100, celsius = find_thermometer("Pt100"), self.reference()
        assert isinstance(pt100, Platinum)
        return pt100.resistance(celsius) if pt100.span[0] < celsius < pt100.span[1] else None

    def volts(self, channel: int) -> float:
        if self.request.procedure == "plate":
            return float(self._noise.normal(self._level * self.plate_sensitivity * 1e-6, PLATE_NOISE))
        volts = self.supply.output.volts
        if self.request.procedure == "probe":
            return self._loaded(volts * self._step.level)
        return float(self._noise.normal(self.daq.reads(channel, volts), CHANNEL_NOISE))

    def _loaded(self, volts: float) -> float:
        wiring, resistor = self._step.wiring, self.request.resistor
        source = {probe.DIRECT: 0.0, probe.SERIES: resistor}.get(
            wiring, self.probe.tip_ohms(self._step.level)
        )
        load = 1 / self.probe.input_ohms + (1 / resistor if wiring == probe.SHUNTED else 0.0)
        return volts / (1 + source * load)

    def ohms(self, channel: int) -> float:
        along = self._step.wiring == paper.ALONG
        cut = np.random.default_rng([self.request.seed, 24, along, int(self._step.level)]).normal()
        squares = (self.request.squares or paper.SQUARES) * math.exp(STRIP_SCATTER * cut)
        return self.roll.ohms_per_square(along) * squares * (1 + self._bias[1])

    def celsius(self, channel: int) -> float:
        gain, offset = self.thermometer(channel)
        return float(self._noise.normal(gain * self._level + offset, BATH_NOISE))
