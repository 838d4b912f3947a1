"""The norm's short tables whose rows an element file can name."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """`thickness` is that of the sample which the value is for, where the table gives one."""

    value: float
    recalled: bool = False
    thickness: float | None = None


UNIFORMITIES = {
    "brick-510": Row(0.74, True),
    "brick-640": Row(0.69),
    "brick-780": Row(0.64, True),
    "one-layer-panel": Row(0.90, True),
    "panel-flexible-ties": Row(0.70, True),
    "panel-concrete-ribs": Row(0.50, True),
}
SHAPE_FACTORS = {"corner-outer-dimensions": Row(0.68, True), "corner-inner-dimensions": Row(1.18, True)}
VAPOUR_RESISTANCES = {
    "cardboard": Row(0.016, thickness=0.0013),
    "asbestos-cement": Row(0.3, thickness=0.006),
    "plasterboard": Row(0.12, thickness=0.01),
    "hard-fibreboard": Row(0.11, thickness=0.01),
    "soft-fibreboard": Row(0.05, thickness=0.0125),
    "bitumen-one-coat": Row(0.3),
    "bitumen-two-coats": Row(0.48),
    "oil-paint": Row(0.64),
    "enamel": Row(0.48),
    "glassine": Row(0.33, thickness=0.0004),
    "polyethylene": Row(7.3, thickness=0.00016),
    "roofing-felt": Row(1.1, thickness=0.0015),
    "tar-paper": Row(0.4, thickness=0.0019),
    "plywood": Row(0.15, thickness=0.003),
}
MOISTURE_GAINS = {
    "clay-brick": Row(1.5),
    "sand-lime-brick": Row(2),
    "lightweight-concrete": Row(5),
    "aerated-concrete": Row(6),
    "foam-glass": Row(1.5),
    "wood-wool": Row(7.5),
    "mineral-wool": Row(3),
    "polystyrene": Row(25),
    "polyurethane": Row(25),
    "extruded-polystyrene": Row(1.5),
    "phenolic-foam": Row(50, True),
    "fill": Row(3),
    "heavy-concrete": Row(2),
    "mortar": Row(2),
}
AIR_RESISTANCES = {
    "concrete": Row(19620, thickness=0.1),
    "cement-plaster": Row(373, thickness=0.015),
    "lime-plaster": Row(142, True, 0.015),
    "solid-brick": Row(18, thickness=0.25),
    "solid-half-brick": Row(2, True, 0.12),
    "hollow-brick": Row(2, thickness=0.12),
    "polystyrene": Row(79, thickness=0.05),
    "gas-silicate": Row(21, thickness=0.14),
    "shell-limestone": Row(6, thickness=0.5),
    "lightweight-blocks": Row(13, thickness=0.4),
    "foam-concrete-autoclaved": Row(1960, True, 0.1),
    "foam-concrete": Row(196, True, 0.1),
    "rigid-mineral-wool": Row(2, True, 0.05),
    "cardboard": Row(64),
    "wallpaper": Row(20),
    "plasterboard": Row(20),
    "butted-boards": Row(0.1),
    "tongued-boards": Row(1.5),
    "asbestos-cement": Row(200, thickness=0.006),
    "plywood": Row(2940, True),
    "tar-paper": Row(490, True),
    "roofing-felt": Row(math.inf, True),
    "foam-glass": Row(math.inf, True),
    "fill": Row(0, True),
    "soft-wool": Row(0, True),
    "airtight": Row(math.inf),
}
AIR_PERMEABILITIES = {"mineral-wool": Row(0.044), "foam-concrete": Row(5.3e-4), "concrete": Row(5.1e-6)}
ABSORPTANCES = {
    "aluminium": Row(0.5, True),
    "asbestos-cement": Row(0.65, True),
    "asphalt": Row(0.9, True),
    "concrete": Row(0.7, True),
    "bare-wood": Row(0.6, True),
    "red-brick": Row(0.7, True),
    "sand-lime-brick": Row(0.6, True),
    "whitewash": Row(0.3, True),
    "sanded-felt": Row(0.9, True),
    "galvanised-steel": Row(0.65, True),
    "light-gravel": Row(0.65, True),
}
SLAB_VOID = 0.15
"""m²·K/W of the air in a hollow-core slab."""
