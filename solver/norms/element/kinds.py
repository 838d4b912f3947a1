"""The kinds of building and of element, with the rows and columns of the norm's tables that they select."""

from dataclasses import dataclass
from gettext import gettext as _


@dataclass(frozen=True)
class Building:
    """`group` is the row of the required resistances, and `threshold` starts the heating period, °C."""

    group: int
    threshold: int = 8


BUILDINGS = {
    "residential": Building(1),
    "medical": Building(1, 10),
    "preschool": Building(1, 10),
    "care-home": Building(1, 10),
    "school": Building(1),
    "hotel": Building(1),
    "public": Building(2),
    "office": Building(2),
    "industrial": Building(3),
}


@dataclass(frozen=True)
class Kind:
    """`resistance` and `drop` name the columns of the required resistance and of Δt_n."""

    resistance: str | None
    drop: str | None
    outer_h: float = 23
    position_factor: float = 1
    inner_h: float = 8.7

    @property
    def glazed(self) -> bool:
        return self.resistance in ("window", "skylight")

    @property
    def underfoot(self) -> bool:
        return self.drop == "floor"

    @property
    def opening(self) -> bool:
        """It is made and tested as a whole, so it needs no layers."""
        return self.glazed or self.drop is None


KINDS = {
    "wall": Kind("wall", "wall"),
    "roof": Kind("roof", "roof"),
    "attic-floor": Kind("attic", "roof", 12),
    "attic-floor-felt": Kind("attic", "roof", 12, 0.9),
    "passage-floor": Kind("roof", "floor"),
    "cold-basement-floor": Kind("attic", "floor", 17, 0.9),
    "basement-floor": Kind("attic", "floor", 12, 0.75),
    "windowless-basement-floor": Kind("attic", "floor", 6, 0.6),
    "crawl-space-floor": Kind("attic", "floor", 6, 0.4),
    "partition": Kind(None, "wall", 8.7),
    "window": Kind("window", None, inner_h=8.0),
    "skylight": Kind("skylight", "skylight", inner_h=9.9),
    "balcony-door": Kind("balcony-door", None),
    "door": Kind("door", None),
    "flat-door": Kind("door", None),
    "gate": Kind("door", None),
}


def building_titles() -> dict[str, str]:
    return {
        "residential": _("residential building"),
        "medical": _("medical building"),
        "preschool": _("children's institution"),
        "care-home": _("care home"),
        "school": _("school building"),
        "hotel": _("hotel or hostel"),
        "public": _("public building"),
        "office": _("office building"),
        "industrial": _("industrial building"),
    }


def kind_titles() -> dict[str, str]:
    return {
        "wall": _("outer wall"),
        "roof": _("roof of a building"),
        "attic-floor": _("attic floor under tiles or sheets"),
        "attic-floor-felt": _("attic floor under rolled felt"),
        "passage-floor": _("floor over a passage"),
        "cold-basement-floor": _("floor over a cold basement open to outdoor air"),
        "basement-floor": _("floor over an unheated basement with windows"),
        "windowless-basement-floor": _("floor over an unheated basement without windows"),
        "crawl-space-floor": _("floor over a crawl space below ground"),
        "partition": _("inner partition"),
        "window": _("window or glazed door"),
        "skylight": _("skylight"),
        "balcony-door": _("solid part of a balcony door"),
        "door": _("entrance door"),
        "flat-door": _("door of a flat"),
        "gate": _("gate of a building"),
    }
