"""Heat-flux plates. Millivolts and W/m²."""

from dataclasses import dataclass
from gettext import gettext as _

from calibration.errors import CalibrationError
from calibration.ranges import within

# A linear temperature correction means nothing far from the temperature of calibration.
_FARTHEST_KELVIN = 100.0


@dataclass(frozen=True)
class FluxPlate:
    """`sensitivity` is in µV per W/m² at `calibrated_at` °C, and grows by the fraction `drift` per kelvin."""

    sensitivity: float
    drift: float = 0.0
    calibrated_at: float = 20.0

    def __post_init__(self) -> None:
        _check_positive(self.sensitivity)
        if abs(self.drift) * _FARTHEST_KELVIN >= 1:
            raise CalibrationError(_("A plate's temperature coefficient must be under 1 % per kelvin."))

    @classmethod
    def from_factor(cls, factor: float, drift: float = 0.0, calibrated_at: float = 20.0) -> "FluxPlate":
        """GOST 25380 states the reciprocal, in W/(m²·mV). `drift` is still that of the sensitivity."""
        return cls(1000 / _check_positive(factor), drift, calibrated_at)

    def flux(self, emf: float, temperature: float | None = None) -> float:
        return 1000 * emf / self.sensitivity_at(temperature)

    def emf(self, flux: float, temperature: float | None = None) -> float:
        return flux * self.sensitivity_at(temperature) / 1000

    def sensitivity_at(self, temperature: float | None) -> float:
        if temperature is None:
            return self.sensitivity
        span = (self.calibrated_at - _FARTHEST_KELVIN, self.calibrated_at + _FARTHEST_KELVIN)
        rise = within(temperature, span, "°C", _("the plate's temperature correction")) - self.calibrated_at
        return self.sensitivity * (1 + self.drift * rise)


def _check_positive(constant: float) -> float:
    if not constant > 0:
        raise CalibrationError(_("A plate's constant must be above zero. Take it from its certificate."))
    return constant
