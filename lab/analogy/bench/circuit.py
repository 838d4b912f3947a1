"""What the electrodes and the current tell about the model: sound, shorted, open or overdriven."""

from dataclasses import dataclass, replace
from gettext import gettext as _

from lab.analogy.bench.rig import Rig
from lab.language import number

# A model's resistance is this many times off what its test strip foretells only if it is shorted or cut.
FAR_OFF = 10.0
OPEN_OHMS = 2e6
# A bench supply's ammeter steps by about a milliampere.
LEAST_SUPPLY_AMPS = 0.005
# A supply that is set to the limit itself reads a little above it.
LIMIT_TOLERANCE = 1.05
SUPPLY_OFF, NO_VOLTAGE, OPEN = "supply-off", "no-voltage", "open"


@dataclass(frozen=True)
class Sample:
    """A value on its way to the record. `raw` is the instrument's number, where `value` is worked from it."""

    value: float | None
    status: str
    source: str
    raw: float | None = None

    def flagged(self, status: str) -> "Sample":
        return replace(self, value=None, status=status, raw=self.value if self.raw is None else self.raw)


@dataclass(frozen=True)
class Circuit:
    """The electrodes and the current at one moment; None where the rig cannot tell."""

    hot: Sample | None
    cold: Sample | None
    current: Sample | None
    supply_volts: float | None = None
    supply_amps: float | None = None


@dataclass(frozen=True)
class Fault:
    status: str
    message: str


def beyond_limits(rig: Rig, volts: float, amps: float | None) -> str:
    """What to tell the user if the model has more than the rig allows; otherwise nothing."""
    limits, volts = rig.limits, abs(volts)
    watts = volts * abs(amps or 0.0)
    if volts <= LIMIT_TOLERANCE * limits.volts and watts <= LIMIT_TOLERANCE * limits.watts:
        return ""
    return _(
        "The model has {volts} V and {watts} W, and the rig allows {most_volts} V and {most_watts} W. "
        "Turn the supply down."
    ).format(
        volts=number(volts, ".3g"),
        watts=number(None if amps is None else watts, ".3g"),
        most_volts=number(limits.volts, "g"),
        most_watts=number(limits.watts, "g"),
    )


def check_circuit(circuit: Circuit, rig: Rig, expected_ohms: float | None) -> Fault | None:
    """Tell a shorted model, an open one and a loose electrode lead from a sound circuit."""
    limited = (circuit.supply_amps or 0) >= 0.95 * rig.current_limit
    sagging = circuit.supply_volts is not None and circuit.supply_volts < 0.5 * rig.volts
    short = _(
        "The model is shorted, or draws more than the limit of {limit} mA. Switch off, and look for "
        "electrodes or leads that touch."
    ).format(limit=number(rig.current_limit * 1000, "g"))
    if limited or (sagging and (circuit.supply_amps or 0) >= LEAST_SUPPLY_AMPS):
        return Fault("short", short)
    if sagging:
        return Fault(
            SUPPLY_OFF, _("The supply's output has gone off. Check its mains lead and its protection.")
        )
    if circuit.hot is None or circuit.cold is None:
        return None
    hot, cold = circuit.hot.value, circuit.cold.value
    if hot is None or cold is None or abs(hot - cold) < 0.05 * rig.volts:
        return Fault(
            NO_VOLTAGE,
            _(
                "The meter finds no voltage between the electrodes. "
                "Check their leads and the channel numbers."
            ),
        )
    current = circuit.current
    if refusal := beyond_limits(rig, hot - cold, current.value if current else None):
        return Fault("over-limit", refusal)
    if current is None:
        return None
    most_amps = abs(hot - cold) * FAR_OFF / expected_ohms if expected_ohms else float("inf")
    least_amps = abs(hot - cold) / (expected_ohms * FAR_OFF if expected_ohms else OPEN_OHMS)
    if current.value is not None and abs(current.value) > most_amps:
        return Fault("short", short)
    if current.source == "supply":
        # Its zero proves a break only where a sound model would have shown on it.
        should_show = expected_ohms is not None and least_amps * FAR_OFF > LEAST_SUPPLY_AMPS
        broken = should_show and (circuit.supply_amps or 0) < least_amps
    else:
        broken = current.value is not None and abs(current.value) < least_amps
    if broken:
        return Fault(
            OPEN,
            _(
                "No current flows through the model. "
                "Check the electrode clamps, the leads and the paper for a tear."
            ),
        )
    return None
