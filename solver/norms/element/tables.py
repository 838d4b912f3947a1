"""The norm's short tables whose rows an element file can name."""

import math
from dataclasses import dataclass

from solver.notation import N_


@dataclass(frozen=True)
class Row:
    """`thickness` is that of the sample which the value is for, where the table gives one."""

    title: str
    value: float
    recalled: bool = False
    thickness: float | None = None


UNIFORMITIES = {
    "brick-510": Row(N_("brick wall of 510 mm with windows"), 0.74, True),
    "brick-640": Row(N_("brick wall of 640 mm with windows"), 0.69),
    "brick-780": Row(N_("brick wall of 780 mm with windows"), 0.64, True),
    "one-layer-panel": Row(N_("one-layer panel"), 0.90, True),
    "panel-flexible-ties": Row(N_("panel with flexible ties"), 0.70, True),
    "panel-concrete-ribs": Row(N_("panel with concrete ribs"), 0.50, True),
}
SHAPE_FACTORS = {
    "corner-outer-dimensions": Row(N_("outer corner, on outer dimensions"), 0.68, True),
    "corner-inner-dimensions": Row(N_("outer corner, on inner dimensions"), 1.18, True),
}
VAPOUR_RESISTANCES = {
    "cardboard": Row(N_("cardboard"), 0.016, thickness=0.0013),
    "asbestos-cement": Row(N_("asbestos cement"), 0.3, thickness=0.006),
    "plasterboard": Row(N_("plasterboard"), 0.12, thickness=0.01),
    "hard-fibreboard": Row(N_("hard fibreboard"), 0.11, thickness=0.01),
    "soft-fibreboard": Row(N_("soft fibreboard"), 0.05, thickness=0.0125),
    "bitumen-one-coat": Row(N_("hot bitumen, one coat"), 0.3),
    "bitumen-two-coats": Row(N_("hot bitumen, two coats"), 0.48),
    "oil-paint": Row(N_("oil paint"), 0.64),
    "enamel": Row(N_("enamel"), 0.48),
    "glassine": Row(N_("glassine"), 0.33, thickness=0.0004),
    "polyethylene": Row(N_("polyethylene"), 7.3, thickness=0.00016),
    "roofing-felt": Row(N_("roofing felt"), 1.1, thickness=0.0015),
    "tar-paper": Row(N_("tar paper"), 0.4, thickness=0.0019),
    "plywood": Row(N_("plywood"), 0.15, thickness=0.003),
}
MOISTURE_GAINS = {
    "clay-brick": Row(N_("clay brick"), 1.5),
    "sand-lime-brick": Row(N_("sand-lime brick"), 2),
    "lightweight-concrete": Row(N_("lightweight concrete"), 5),
    "aerated-concrete": Row(N_("aerated concrete"), 6),
    "foam-glass": Row(N_("foam glass"), 1.5),
    "wood-wool": Row(N_("wood wool"), 7.5),
    "mineral-wool": Row(N_("mineral wool"), 3),
    "polystyrene": Row(N_("polystyrene"), 25),
    "polyurethane": Row(N_("polyurethane"), 25),
    "extruded-polystyrene": Row(N_("extruded polystyrene"), 1.5),
    "phenolic-foam": Row(N_("phenolic foam"), 50, True),
    "fill": Row(N_("loose fill"), 3),
    "heavy-concrete": Row(N_("heavy concrete"), 2),
    "mortar": Row(N_("mortar"), 2),
}
AIR_RESISTANCES = {
    "concrete": Row(N_("concrete"), 19620, thickness=0.1),
    "cement-plaster": Row(N_("cement plaster"), 373, thickness=0.015),
    "lime-plaster": Row(N_("lime plaster"), 142, True, 0.015),
    "solid-brick": Row(N_("solid brick"), 18, thickness=0.25),
    "solid-half-brick": Row(N_("solid brick, half a brick thick"), 2, True, 0.12),
    "hollow-brick": Row(N_("hollow brick"), 2, thickness=0.12),
    "polystyrene": Row(N_("polystyrene"), 79, thickness=0.05),
    "gas-silicate": Row(N_("gas silicate"), 21, thickness=0.14),
    "shell-limestone": Row(N_("shell limestone"), 6, thickness=0.5),
    "lightweight-blocks": Row(N_("lightweight blocks"), 13, thickness=0.4),
    "foam-concrete-autoclaved": Row(N_("autoclaved foam concrete"), 1960, True, 0.1),
    "foam-concrete": Row(N_("foam concrete"), 196, True, 0.1),
    "rigid-mineral-wool": Row(N_("rigid mineral wool"), 2, True, 0.05),
    "cardboard": Row(N_("cardboard"), 64),
    "wallpaper": Row(N_("wallpaper"), 20),
    "plasterboard": Row(N_("plasterboard"), 20),
    "butted-boards": Row(N_("butted boards"), 0.1),
    "tongued-boards": Row(N_("tongued boards"), 1.5),
    "asbestos-cement": Row(N_("asbestos cement"), 200, thickness=0.006),
    "plywood": Row(N_("plywood"), 2940, True),
    "tar-paper": Row(N_("tar paper"), 490, True),
    "roofing-felt": Row(N_("roofing felt"), math.inf, True),
    "foam-glass": Row(N_("foam glass"), math.inf, True),
    "fill": Row(N_("loose fill"), 0, True),
    "soft-wool": Row(N_("soft wool"), 0, True),
    "airtight": Row(N_("airtight layer"), math.inf),
}
AIR_PERMEABILITIES = {
    "mineral-wool": Row(N_("mineral wool"), 0.044),
    "foam-concrete": Row(N_("foam concrete"), 5.3e-4),
    "concrete": Row(N_("concrete"), 5.1e-6),
}
ABSORPTANCES = {
    "aluminium": Row(N_("aluminium sheet"), 0.5, True),
    "asbestos-cement": Row(N_("asbestos cement"), 0.65, True),
    "asphalt": Row(N_("asphalt"), 0.9, True),
    "concrete": Row(N_("concrete"), 0.7, True),
    "bare-wood": Row(N_("bare wood"), 0.6, True),
    "red-brick": Row(N_("red brick"), 0.7, True),
    "sand-lime-brick": Row(N_("sand-lime brick"), 0.6, True),
    "whitewash": Row(N_("whitewash"), 0.3, True),
    "sanded-felt": Row(N_("sanded felt"), 0.9, True),
    "galvanised-steel": Row(N_("galvanised steel"), 0.65, True),
    "light-gravel": Row(N_("light gravel"), 0.65, True),
}
SLAB_VOID = 0.15
"""m²·K/W of the air in a hollow-core slab."""
