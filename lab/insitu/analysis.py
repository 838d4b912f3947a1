"""A log's zones analysed, reduced to one resistance, and set beside the design."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from gettext import gettext as _
from pathlib import Path

from lab.insitu.log import Log
from lab.insitu.roles import Zone, assumption_notes, find_channel, propose, refuse_unsettled
from lab.insitu.selection import Units, select
from solver.errors import InputError
from solver.insitu import Estimate, Sensors, Wall, ZoneResult, analyse_series
from solver.insitu.air_to_air import Design, beside_design, reduced_resistance
from solver.progress import Progress, silent
from solver.working import Calculation, NotMade, Part, Remark, Verdict, Worksheet


@dataclass(frozen=True)
class Settings:
    """What is set in `sensors` and `wall` wins over the log's calibrations and the element's layers."""

    units: Units = field(default_factory=Units)
    wall: Wall = Wall()
    sensors: Sensors = Sensors()
    element: str | Path | None = None
    backend: str = "auto"


@dataclass(frozen=True, eq=False)
class Analysis:
    """`calculation` is the working of every zone and of the whole. `reduced` needs two zones with areas."""

    log: Log
    zones: tuple[Zone, ...]
    results: tuple[ZoneResult, ...]
    reduced: Estimate | None
    design: Design | None
    calculation: Calculation

    @property
    def converged(self) -> bool:
        return all(result.converged for result in self.results)

    @property
    def conditions(self) -> Mapping[str, bool | None]:
        """A condition fails if it fails in any zone, and is met only if it is met in all."""
        met = {
            name: {result.conditions.get(name) for result in self.results}
            for name in self.results[0].conditions
        }
        return {
            name: False if False in found else None if None in found else True for name, found in met.items()
        }


def uniform_wall(capacity: float) -> tuple[tuple[float, float], ...]:
    """One layer of this many J/(m²·K). Only ratios of resistances matter, so its own is nominal."""
    return ((1.0, capacity),)


def analyse_log(
    log: Log, zones: Sequence[Zone] = (), settings: Settings | None = None, *, progress: Progress = silent
) -> Analysis:
    """With no `zones`, those that the log states or that its headings make plain."""
    settings = settings or Settings()
    if not zones:
        proposal = propose(log)
        refuse_unsettled(log, proposal)
        zones = proposal.zones
        log = log.noted(assumption_notes(zones, proposal.assumed))
    zones = [
        replace(zone, columns={role: find_channel(log, name).name for role, name in zone.columns.items()})
        for zone in zones
    ]
    layers, design, notes = log.layers, log.design, [*log.notes, *_gap_notes(log)]
    if settings.element is not None:
        from lab.insitu.design import read_design

        drawn = read_design(settings.element, settings.backend, progress)
        design, layers = drawn.design, drawn.layers or layers
        if drawn.unknown and not (layers or settings.wall.layers):
            notes.append(drawn.lack())
    wall = replace(settings.wall, layers=settings.wall.layers or layers)
    results = []
    for done, zone in enumerate(zones):
        progress(_("Fitting the wall"), done, len(zones))
        series, sensors = select(log, zone, settings.units, notes)
        stated = {name: value for name, value in vars(settings.sensors).items() if value is not None}
        try:
            results.append(analyse_series(series, wall, replace(sensors, **stated)))
        except InputError as error:
            raise InputError(f"{', '.join(filter(None, (log.source, zone.name)))}: {error}") from error
    sheet = Worksheet(results[0].calculation.title)
    reduced = _whole_wall(sheet, zones, results, design)
    parts = (
        [Part(_("Reading the log"), tuple(Remark(note, True) for note in dict.fromkeys(notes)))]
        if notes
        else []
    )
    for zone, result in zip(zones, results, strict=True):
        parts += [_of_zone(part, zone.name) if len(zones) > 1 else part for part in result.calculation.parts]
    calculation = Calculation(sheet.title, (*parts, *sheet.done().parts))
    return Analysis(log, tuple(zones), tuple(results), reduced, design, calculation)


def _whole_wall(
    sheet: Worksheet, zones: Sequence[Zone], results: Sequence[ZoneResult], design: Design | None
) -> Estimate | None:
    reduced = None
    if len(zones) > 1:
        sheet.begin(_("The whole wall"))
        measured = [
            (zone.area, result.air_to_air) for zone, result in zip(zones, results, strict=True) if zone.area
        ]
        if len(measured) == len(zones):
            reduced = reduced_resistance(sheet, measured)
        else:
            sheet.add(
                NotMade(
                    "reduced", _("Reduced resistance over the zones"), _("it needs the area of each zone.")
                )
            )
    if design is not None:
        sheet.begin(_("Beside the design: {name}").format(name=design.name))
        beside_design(sheet, reduced or results[0].air_to_air, reduced is not None, design)
        if not all(result.converged for result in results):
            sheet.add(
                Remark(
                    _("The test has not converged, so the comparison with the design is provisional."), True
                )
            )
    return reduced


def _of_zone(part: Part, name: str) -> Part:
    """Warnings and verdicts are also listed away from their parts, so each must name its zone."""
    lines = []
    for line in part.lines:
        if isinstance(line, Remark):
            line = replace(line, text=f"{name}: {line.text}") if line.warning else line
        elif isinstance(line, NotMade | Verdict):
            line = replace(line, name=f"{name}.{line.name}", label=f"{name}: {line.label}")
        lines.append(line)
    return Part(f"{name}: {part.title}", tuple(lines))


def _gap_notes(log: Log) -> list[str]:
    if not log.gaps or log.format == "teplolab":  # a record names its gaps itself, with their causes
        return []
    longest = max(end - start for start, end in log.gaps)
    text = _("Gaps in time: {count}, the longest {minutes} min.")
    return [text.format(count=len(log.gaps), minutes=round(longest / 60))]
