"""Layered walls under seeded weather, by the exact transfer matrices of the heat equation.

Nothing here comes from teplolab's solver. The weather repeats after 64 days and a test sees only a part of
it, so each wall starts with the heat of weather that was never logged.
"""

import numpy as np

STEP, PERIOD = 600.0, 64 * 86400.0
# Thickness, conductivity, density and heat capacity, from inside to outside.
WALLS = {
    "sandwich panel": [(0.001, 50, 7800, 480), (0.1, 0.04, 40, 1400), (0.001, 50, 7800, 480)],
    "timber frame": [(0.0125, 0.21, 800, 840), (0.15, 0.042, 35, 840), (0.012, 0.13, 600, 1700)],
    "aerated concrete": [(0.3, 0.16, 500, 840)],
    "solid brick": [(0.02, 0.76, 1800, 840), (0.51, 0.7, 1800, 880)],
    "insulated brick": [(0.38, 0.7, 1800, 880), (0.12, 0.041, 30, 1340), (0.01, 0.76, 1800, 840)],
    "three-layer panel": [(0.1, 1.9, 2500, 840), (0.1, 0.045, 30, 1340), (0.06, 1.9, 2500, 840)],
}


def resistance(wall):
    return sum(thickness / conductivity for thickness, conductivity, *rest in WALLS[wall])


def simulate(wall, days, seed):
    """Seconds, inner flux, inner and outer surface temperatures, and outer flux, with the sensors' noise."""
    random = np.random.default_rng(seed)
    seconds = np.arange(0, PERIOD, STEP)
    omega = 2 * np.pi * np.fft.rfftfreq(len(seconds), STEP)

    def weather(mean, swing, wander, hours):
        drift = np.fft.irfft(
            np.fft.rfft(random.normal(size=len(seconds))) / (1 + 1j * omega * hours * 3600) ** 2
        )
        daily = swing * np.sin(2 * np.pi * (seconds / 86400 + random.random()))
        return np.fft.rfft(mean + daily + wander * drift / drift.std())

    room = weather(20, random.uniform(0.2, 1.5), random.uniform(0.2, 0.8), 10)
    street = weather(random.uniform(-12, 3), random.uniform(1.5, 5), 4, 20)
    matrix = np.array([[1, 1 / 8.7], [0, 1]], complex)
    for thickness, conductivity, density, capacity in WALLS[wall]:
        wave = np.sqrt(1j * np.maximum(omega, 1e-16) * density * capacity / conductivity)
        cosh, sinh = np.cosh(wave * thickness), np.sinh(wave * thickness)
        layer = np.array([[cosh, sinh / (conductivity * wave)], [conductivity * wave * sinh, cosh]])
        matrix = matrix @ layer.transpose(2, 0, 1)
    (a, b), (c, d) = (matrix @ np.array([[1, 1 / 23], [0, 1]])).transpose(1, 2, 0)
    inner, outer = (d * room - street) / b, (room - a * street) / b
    count = round(days * 86400 / STEP)
    spectra = ((inner, 0.2), (room - inner / 8.7, 0.02), (street + outer / 23, 0.02), (outer, 0.4))
    return seconds[:count], *(
        np.fft.irfft(part)[:count] + random.normal(0, noise, count) for part, noise in spectra
    )
