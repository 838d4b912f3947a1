"""The two conditions of comfort: the room as a whole, and the skin near a warm or a cold surface."""

from dataclasses import dataclass
from gettext import gettext as _
from typing import Any

from solver.norms.citations import lectures, recalled_relation
from solver.norms.inputs import BadInput, Inputs, Measure, choice, given, own_name, rows
from solver.norms.measures import AREA, HUMIDITY, LENGTH, POSITIVE_SHARE, SURFACE
from solver.norms.moist_air import dew_point_term, saturation_origin, saturation_term
from solver.norms.room.rectangles import corner_factor
from solver.notation import N_
from solver.working import Calculation, Chart, Curve, NotMade, Quantity, Term, Verdict, Worksheet, quantity
from solver.working.terms import absolute, indexed, total

SEASONS = {"winter": N_("winter"), "summer": N_("summer")}
ACTIVITIES = {
    "rest": N_("at rest"),
    "light": N_("light work"),
    "moderate": N_("moderate work"),
    "heavy": N_("heavy work"),
}
COMFORTABLE: dict[str, dict[str, float]] = {
    "winter": {"rest": 23, "light": 21, "moderate": 18.5, "heavy": 16},
    "summer": {"rest": 26, "light": 26, "moderate": 24, "heavy": 22},
}
KINDS = {
    "plain": N_("ordinary surface"),
    "heated": N_("heated surface"),
    "cooled": N_("cooled surface"),
    "window": N_("window"),
}
# A limit on a surface's temperature is a + b/φ.
LIMITS: dict[str, dict[str, tuple[float, float]]] = {
    "winter": {"heated": (19.2, 8.7), "cooled": (23, -5), "window": (14, -4.4)},
    "summer": {"heated": (29, 4.7), "cooled": (25, -5)},
}
SKIN_LIMITS = {"strict": N_("strict: 12 to 70 W/m²"), "loose": N_("loose: 0 to 93 W/m²")}
ROOM_AIR = Measure("°C", -10, 50)


def activity_input() -> Any:
    return choice(N_("Activity"), ACTIVITIES, "light")


@dataclass(frozen=True, kw_only=True)
class FeltSurface(Inputs):
    name: str = own_name()
    kind: str = choice(N_("Kind of surface"), KINDS, "plain")
    temperature: float = given(N_("Temperature of the surface"), "τ", SURFACE)
    area: float | None = given(N_("Area (empty: width × height)"), "A", AREA, None)
    view_factor: float | None = given(N_("View factor from the skin"), "φ", POSITIVE_SHARE, None)
    width: float | None = given(N_("Width of the surface"), "a", LENGTH, None)
    height: float | None = given(N_("Height or length of the surface"), "b", LENGTH, None)
    distance: float | None = given(N_("Distance from the skin to its middle"), "h", LENGTH, None)

    def check(self) -> None:
        if self.area is None and not (self.width and self.height):
            raise self.missing("area")
        if self.distance is not None:
            self.terms("width", "height")
            if self.view_factor is not None:
                raise BadInput(
                    "view_factor", _("give either this or {other}.").format(other=self.named("distance"))
                )

    def extent(self, n: int) -> Term:
        return self.term("area", n) if self.area else self.term("width", n) * self.term("height", n)


@dataclass(frozen=True, kw_only=True)
class ComfortInputs(Inputs):
    season: str = choice(N_("Season"), SEASONS, "winter")
    activity: str = activity_input()
    air_temperature: float = given(N_("Indoor air temperature"), "t_i", ROOM_AIR)
    humidity: float | None = given(N_("Relative humidity"), "φ_i", HUMIDITY, None)
    radiant_temperature: float | None = given(N_("Radiant (empty: from the surfaces)"), "t_R", SURFACE, None)
    comfortable_temperature: float | None = given(
        N_("Comfortable (empty: by activity)"), "t_p", ROOM_AIR, None
    )
    skin_loss: float | None = given(
        N_("Loss of a patch of skin"), "q_skin", Measure(N_("W/m²"), -999, 999), None
    )
    skin_limits: str = choice(N_("Limits on that loss"), SKIN_LIMITS, "strict")
    surfaces: tuple[FeltSurface, ...] = rows(N_("Surfaces"), FeltSurface, least=0)

    def check(self) -> None:
        if self.radiant_temperature is None and not self.surfaces:
            raise self.missing("radiant_temperature")


def comfortable_temperature(season: str, activity: str) -> Quantity:
    return quantity("t_p", COMFORTABLE[season][activity], origin=recalled_relation())


def write_first_condition(
    sheet: Worksheet, season: str, wanted: Quantity, air: Quantity, radiant: Quantity
) -> None:
    def centre(t_i: Term) -> Term:
        # The two factors differ by 1, or a room that is at t_p throughout would sit off the centre.
        if season == "winter":
            return 1.57 * wanted - quantity("k", 0.57, origin=recalled_relation()) * t_i
        return 1.5 * wanted - 0.5 * t_i

    sheet.work(_("Room temperature"), "t_room", (air + radiant) / 2, "°C", lectures(), key="room_temperature")
    label = _("Comfortable radiant temperature")
    best = sheet.work(label, "t_R,opt", centre(air), "°C", lectures(), key="comfortable_radiant_temperature")
    off = sheet.work(_("Departure from it"), "Δt_R", absolute(radiant - best), _("K"), key="departure")
    label = _("First condition of comfort")
    sheet.add(Verdict("first", label, off, "≤", quantity("Δt_max", 1.5), _("K"), lectures()))
    span = (min(air.value, wanted.value) - 4, max(air.value, wanted.value) + 4)
    edges = (
        Curve(name, span, tuple(centre(quantity("t", t)).evaluate() + shift for t in span))
        for name, shift in ((_("too warm above"), 1.5), (_("too cold below"), -1.5))
    )
    cross = Curve(
        _("this room"),
        tuple(air.value + step for step in (-0.25, 0.25, 0, 0, 0)),
        tuple(radiant.value + step for step in (0, 0, 0, -0.25, 0.25)),
    )
    sheet.add(Chart("zone", _("Comfort zone"), _("Air, °C"), _("Radiant temperature, °C"), (*edges, cross)))


def write_skin_factor(sheet: Worksheet, width: Term, height: Term, distance: Term, key: str) -> Quantity:
    """The patch faces the panel's middle, and so a corner of each of its quarters."""
    x = sheet.work(_("Ratio of sizes"), "X", width / (2 * distance))
    y = sheet.work(_("Ratio of sizes"), "Y", height / (2 * distance))
    return sheet.work(
        _("View factor from the skin"), "φ_s", 4 * corner_factor(x, y), origin=recalled_relation(), key=key
    )


def write_second_condition(
    sheet: Worksheet, key: str, label: str, season: str, kind: str, surface: Quantity, factor: Quantity
) -> None:
    a, b = LIMITS[season][kind]
    term = a + b / factor if b > 0 else a - (-b) / factor
    limit = sheet.work(_("Limit on its temperature"), "τ_lim", term, "°C", lectures(), key=f"limit_{key}")
    sheet.add(Verdict(key, label, surface, "≤" if b > 0 else "≥", limit, "°C", lectures()))
    if (season, kind) == ("summer", "heated"):
        sheet.work(_("The same after Bogoslovsky"), "τ_lim,B", 29.3 + 2.7 / factor, "°C", recalled_relation())


def comfort_conditions(inputs: ComfortInputs) -> Calculation:
    sheet = Worksheet(_("Conditions of comfort"))
    air, parts = inputs.term("air_temperature"), list(enumerate(inputs.surfaces, 1))
    sheet.begin(_("First condition of comfort"))
    if inputs.radiant_temperature is None:
        weighted = total(part.extent(n) * part.term("temperature", n) for n, part in parts)
        term = weighted / total(part.extent(n) for n, part in parts)
        radiant = sheet.work(
            _("Radiant temperature"), "t_R", term, "°C", lectures(), key="radiant_temperature"
        )
    else:
        radiant = inputs.term("radiant_temperature")
    wanted = comfortable_temperature(inputs.season, inputs.activity)
    if inputs.comfortable_temperature is not None:
        wanted = inputs.term("comfortable_temperature")
    write_first_condition(sheet, inputs.season, wanted, air, radiant)
    for n, part in parts:
        if part.kind != "plain":
            with sheet.renaming(indexed(n, "a", "b", "h", "X", "Y", "φ", "φ_s", "τ_lim", "τ_lim,B")):
                _surface(sheet, inputs, part, n)
    if inputs.skin_loss is not None:
        sheet.begin(label := _("Loss of a patch of skin"))
        low, high = (12, 70) if inputs.skin_limits == "strict" else (0, 93)
        loss, unit = inputs.term("skin_loss"), _("W/m²")
        sheet.add(
            Verdict("skin_least", label, loss, "≥", quantity("q_min", low), unit, lectures()),
            Verdict("skin_most", label, loss, "≤", quantity("q_max", high), unit, lectures()),
        )
    return sheet.done()


def _surface(sheet: Worksheet, inputs: ComfortInputs, part: FeltSurface, n: int) -> None:
    name = part.name or f"{part.chosen('kind')} ({n})"
    key, label = f"second_{n}", _("Second condition: {name}").format(name=name)
    surface = part.term("temperature", n)
    sheet.begin(label)
    if part.kind not in LIMITS[inputs.season]:
        sheet.add(NotMade(key, label, _("There is no limit on a window in summer.")))
    elif part.view_factor is None and part.distance is None:
        reason = _(
            "It needs the view factor (view_factor), or the sizes and the distance (width, height, distance)."
        )
        sheet.add(NotMade(key, label, reason))
    else:
        if part.view_factor is None:
            width, height, distance = part.terms("width", "height", "distance")
            factor = write_skin_factor(sheet, width, height, distance, f"view_factor_{n}")
        else:
            factor = part.term("view_factor")
        write_second_condition(sheet, key, label, inputs.season, part.kind, surface, factor)
    if part.kind != "cooled":
        return
    key, label = f"dry_{n}", _("{name}: above the dew point").format(name=name)
    if inputs.humidity is None:
        sheet.add(inputs.not_made_without(key, label, "humidity"))
        return
    term = inputs.term("humidity") / 100 * saturation_term(inputs.term("air_temperature"))
    pressure = sheet.work(_("Vapour pressure"), "e", term, _("Pa"), saturation_origin())
    dew = sheet.work(
        _("Dew point"), "t_d", dew_point_term(pressure), "°C", saturation_origin(), key="dew_point"
    )
    sheet.add(Verdict(key, label, surface, "≥", dew, "°C", lectures()))
