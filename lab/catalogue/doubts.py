"""Figures that each lie in their range, yet do not go together: a lost minus, a wrong unit, a swap.

These are warnings, since an unusual material or climate may be real.
"""

from collections.abc import Iterator, Mapping
from gettext import gettext as _
from itertools import combinations

from lab.catalogue.columns import figure_columns, kind_of
from lab.catalogue.rows import CONDITIONS, TEMPERATURE_COLUMNS, CatalogueRow
from lab.language import number

LIGHTEST_METAL = 2600
"""kg/m³: aluminium, as the norm lists it."""
_MEANS = ("heating_temperature_8", "heating_temperature_10")
Doubt = tuple[tuple[str, ...], str]
"""The columns in question, and the advice."""


def row_doubts(row: CatalogueRow) -> list[str]:
    """One line for each piece of advice, with the first figures that called for it."""
    kind = kind_of(row)
    columns, lines = figure_columns(kind), dict[str, str]()
    for keys, advice in (_material if kind == "materials" else _city)(row.figures):
        figures = "; ".join(
            f"{columns[key].label}: {number(row.figures[key], 'g')} {columns[key].unit}" for key in keys
        )
        text = _("Check “{name}”. {figures}. {advice}")
        lines.setdefault(advice, text.format(name=row.name, figures=figures, advice=advice))
    return list(lines.values())


def _material(figures: Mapping[str, float]) -> Iterator[Doubt]:
    density = figures.get("density", 0)
    beside = ("density",) if density else ()
    # The bounds leave room for ice, 2.2 W/(m·K) at 917 kg/m³, and for aerogel, 0.013.
    most, least = 0.3 + density / 400 if density else 10, max(0.012, min(density / 10_000, 0.15))
    conductivities = _given(figures, *(f"conductivity_{condition}" for condition in CONDITIONS))
    for key in conductivities:
        if figures[key] > most and density < LIGHTEST_METAL:
            advice = _("That conducts too well for anything but a metal. Is λ in mW, or ρ in t/m³?")
            yield (key, *beside), advice
        elif figures[key] < least:
            yield (key, *beside), _("That conducts unusually little. Is there a zero too many?")
    for name in ("conductivity", "moisture", "absorptivity"):
        for drier, wetter in combinations(_given(figures, *(f"{name}_{each}" for each in CONDITIONS)), 2):
            if figures[drier] > figures[wetter]:
                yield (drier, wetter), _("The wetter material should have the larger figure.")
            elif name != "moisture" and figures[wetter] > 4 * figures[drier]:
                yield (drier, wetter), _("Moisture does not change it so much. Check the decimal mark.")


def _city(figures: Mapping[str, float]) -> Iterator[Doubt]:
    minus = _("That is too warm. Is a minus missing?")
    means, months = _given(figures, *_MEANS), _given(figures, *TEMPERATURE_COLUMNS)
    coldest = sorted(months, key=figures.__getitem__)[:1]
    # From cold to warm: the coldest five days, the coldest month, the heating period.
    for colder, warmer in combinations([*_given(figures, "design_temperature"), *coldest, *means], 2):
        if colder not in means and figures[colder] > figures[warmer]:
            yield (colder, warmer), minus
    design = figures.get("design_temperature", 0)
    if design > 10:
        yield ("design_temperature",), minus
    for mean in means:
        if figures[mean] > 0 and design < -25:
            yield (mean, "design_temperature"), minus
    for place, month in enumerate(months):
        before, after = months[place - 1], months[(place + 1) % 12]
        rises = (figures[month] - figures[before], figures[month] - figures[after])
        if min(rises) > 8 or max(rises) < -8:
            yield (before, month, after), _("The month stands out from its neighbours. Check the sign.")
    for name, widest in (("heating_days", 120), ("heating_temperature", 3)):
        pair = _given(figures, f"{name}_8", f"{name}_10")
        if len(pair) == 2 and not 0 <= figures[pair[1]] - figures[pair[0]] <= widest:
            yield pair, _("The period up to 10 °C should be a little longer and warmer than that up to 8 °C.")


def _given(figures: Mapping[str, float], *keys: str) -> tuple[str, ...]:
    return tuple(key for key in keys if key in figures)
