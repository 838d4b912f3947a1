"""What the user has chosen on the analysis screen, and the rows that show it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from gettext import gettext as _
from itertools import count
from pathlib import Path

from lab.insitu import Log, Reading, Settings, Zone, propose
from lab.insitu.analysis import uniform_wall
from lab.insitu.log import ROLES, Role
from lab.insitu.roles import assumption_notes, role_labels
from lab.insitu.selection import sensitivity_of
from lab.language import number
from lab.table_file import parse_number
from solver.errors import InputError


def positive(text: str) -> float:
    value = parse_number(text.strip())
    if value is None or value <= 0:
        raise InputError(_("“{value}” must be greater than zero.").format(value=text))
    return value


@dataclass
class Choices:
    """`doubtful` roles fit several columns, and `assumed` columns the air as well as a surface.

    Both are marked until the user has looked at them.
    """

    path: Path | None = None
    reading: Reading = Reading()
    log: Log | None = None
    zones: list[Zone] = field(default_factory=list)
    current: int = 0
    doubtful: set[Role] = field(default_factory=set)
    assumed: set[str] = field(default_factory=set)
    settings: Settings = field(default_factory=Settings)

    @property
    def zone(self) -> Zone:
        return self.zones[self.current]

    def take(self, log: Log) -> None:
        proposal = propose(log)
        self.log, self.zones, self.doubtful = log, list(proposal.zones), set(proposal.doubtful)
        self.assumed = set(proposal.assumed)

    def guesses(self) -> list[str]:
        return assumption_notes(self.zones, self.assumed)

    def assign(self, role: Role, name: str) -> None:
        """A column leaves the role that it had."""
        columns = {
            each: column for each, column in self.zone.columns.items() if each != role and column != name
        }
        columns |= {role: name} if name else {}
        self.zones[self.current] = replace(
            self.zone, columns={each: columns[each] for each in ROLES if each in columns}
        )
        self.doubtful.discard(role)
        self.assumed.discard(name)

    def add_zone(self) -> None:
        """The new zone shares the air with the last one."""
        air = {role: name for role, name in self.zone.columns.items() if role.endswith("air")}
        self.zones.append(Zone(air))
        taken = {zone.name for zone in self.zones}
        free = (name for n in count(1) if (name := _("Zone {number}").format(number=n)) not in taken)
        self.zones = [replace(zone, name=zone.name or next(free)) for zone in self.zones]
        self.current = len(self.zones) - 1

    def remove_zone(self) -> None:
        del self.zones[self.current]
        self.current = 0

    def set_area(self, text: str) -> None:
        self.zones[self.current] = replace(self.zone, area=positive(text))

    def set_capacity(self, text: str) -> None:
        layers = () if text == "-" else uniform_wall(1000 * positive(text))
        self.settings = replace(self.settings, wall=replace(self.settings.wall, layers=layers))

    def set_element(self, text: str) -> None:
        self.settings = replace(self.settings, element=None if text == "-" else text)

    def switch_light(self) -> None:
        wall = self.settings.wall
        self.settings = replace(
            self.settings, wall=replace(wall, light={None: True, True: False, False: None}[wall.light])
        )

    def set_sensitivity(self, column: str, is_factor: bool, text: str) -> None:
        value = sensitivity_of(positive(text)) if is_factor else positive(text)
        units = self.settings.units
        self.settings = replace(
            self.settings, units=replace(units, sensitivities={**units.sensitivities, column: value})
        )

    def set_temperature_unit(self, letter: str) -> None:
        self.settings = replace(self.settings, units=replace(self.settings.units, temperature=letter))

    def set_thermometer(self, name: str) -> None:
        self.settings = replace(self.settings, units=replace(self.settings.units, thermometer=name))

    def set_cold_junction(self, text: str) -> None:
        self.settings = replace(self.settings, units=replace(self.settings.units, cold_junction=text))

    def questions(self) -> dict[str, tuple[str, Callable[[str], None]]]:
        """For each row that is typed: what is asked, and what takes the answer."""
        return {
            "area": (_("Area of the zone, m²"), self.set_area),
            "capacity": (_("Heat capacity of a uniform wall in kJ/(m²·K), or - for none"), self.set_capacity),
            "element": (_("An element's file or the name of a bundled one, or - for none"), self.set_element),
            "thermometer": (
                _("The temperatures are in mV or ohms. Type of the sensors: K, L, T, Pt100, 50M…"),
                self.set_thermometer,
            ),
            "junction": (
                _("The thermocouples' cold junction: °C, or its column's heading."),
                self.set_cold_junction,
            ),
        }

    def rows(self) -> dict[str, str]:
        wall, several = self.settings.wall, len(self.zones) > 1
        rows = {"analyse": _("The columns are right: analyse")}
        if several:
            rows["zone"] = _("{name} (Enter: the next zone)").format(name=self.zone.name)
            rows["area"] = f"{_('Area of the zone, m²')}: {number(self.zone.area, 'g')}"
        for role, label in role_labels().items():
            rows[role] = f"{label}: {self.zone.columns.get(role, '—')}" + (
                " (?)" if role in self.doubtful or self.zone.columns.get(role) in self.assumed else ""
            )
        for column, value in self.settings.units.sensitivities.items():
            rows[f"plate:{column}"] = f"{column}, {_('µV per W/m²')}: {number(value, '.4g')}"
        if name := self.settings.units.thermometer:
            rows["thermometer"] = _("Type of the thermometers: {name}").format(name=name)
        if junction := self.settings.units.cold_junction:
            rows["junction"] = f"{_('Cold junction, °C')}: {junction}"
        kinds = {
            None: _("by its heat capacity"),
            True: _("light, nights only"),
            False: _("heavy, whole days"),
        }
        rows["element"] = _("Element: {name}").format(name=Path(self.settings.element or "—").name)
        rows["capacity"] = _("Heat capacity, kJ/(m²·K): {value}").format(
            value=number(wall.capacity and wall.capacity / 1000, "g")
        )
        rows["light"] = _("Kind of wall: {kind}").format(kind=kinds[wall.light])
        return rows | {"add": _("Add a zone")} | ({"remove": _("Remove this zone")} if several else {})
