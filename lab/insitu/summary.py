"""A log and its analysis as lines of text, and as the values of `--json`."""

from gettext import gettext as _
from typing import Any

import numpy as np

from lab.files.units import FLUX, MILLIVOLT
from lab.insitu.analysis import Analysis
from lab.insitu.log import Channel, Log
from lab.insitu.roles import Zone
from lab.insitu.screening import flag_labels
from lab.insitu.spans import span_text
from lab.language import number
from lab.working.text import calculation_summary, inequality, verdict_line, warnings
from solver.insitu import Estimate, ZoneResult, condition_labels
from solver.insitu.air_to_air import LEAST_DAYS
from solver.insitu.conventions import resistance_unit
from solver.insitu.series import HOUR
from solver.notation import rounded

_GOST = ("gost_duration", "gost_error")


def virtual_line() -> str:
    return _("Readings from a virtual wall: simulated, not measured.")


def plus_minus(estimate: Estimate | None) -> str:
    if estimate is None:
        return "—"
    return " ± ".join(rounded(each, estimate.uncertainty) for each in (estimate.value, estimate.uncertainty))


def moment(log: Log, seconds: float) -> str:
    clock = log.clock(seconds)
    return (
        f"{number(seconds / HOUR, '.4g')} {_('hours')}"
        if clock is None
        else str(clock.replace(microsecond=0))
    )


def log_line(log: Log) -> str:
    text = _("Rows: {rows}, every {step} s, from {start} to {end}")
    return text.format(
        rows=len(log.seconds),
        step=number(log.step, ".6g"),
        start=moment(log, 0),
        end=moment(log, log.seconds[-1]),
    )


def channel_values(channel: Channel) -> dict[str, Any]:
    known = channel.values[np.isfinite(channel.values)]
    mean, low, high = (float(measure(known)) if len(known) else None for measure in (np.mean, np.min, np.max))
    return {
        "name": channel.name,
        "column": channel.column,
        "unit": channel.unit or None,
        "readings": len(known),
        "overloads": channel.overloads,
        "mean": mean,
        "min": low,
        "max": high,
        "flags": list(channel.flags),
    }


def channel_line(channel: Channel) -> str:
    values = channel_values(channel)
    facts = [flag_labels()[flag] for flag in channel.flags]
    if values["readings"]:
        mean, low, high = (number(values[key], ".5g") for key in ("mean", "min", "max"))
        unit = {FLUX: _("W/m²"), MILLIVOLT: _("mV")}.get(channel.unit, channel.unit)
        text = _("mean {mean} {unit} ({low} … {high}), readings: {count}")
        facts.insert(
            0,
            text.format(mean=mean, unit=unit, low=low, high=high, count=values["readings"]).replace(
                "  ", " "
            ),
        )
    if channel.overloads:
        facts.append(_("overloads: {count}").format(count=channel.overloads))
    return f"{channel.name}: {'; '.join(facts)}"


def log_values(log: Log) -> dict[str, Any]:
    start, end = (
        None if clock is None else clock.isoformat(timespec="seconds")
        for clock in map(log.clock, (0, log.seconds[-1]))
    )
    return {
        "format": log.format,
        "virtual": log.virtual,
        "rows": len(log.seconds),
        "start": start,
        "end": end,
        "step": log.step,
        "gaps": [{"after_seconds": before, "seconds": after - before} for before, after in log.gaps],
        "channels": [channel_values(channel) for channel in log.channels],
    }


def log_lines(log: Log) -> list[str]:
    lines = [virtual_line()] if log.virtual else []
    lines += [
        log_line(log),
        *(f"{channel.column or '':>4}  {channel_line(channel)}" for channel in log.channels),
    ]
    text = _("No rows between {start} and {end}")
    lines += [
        text.format(start=moment(log, before), end=moment(log, after)) for before, after in log.gaps[:10]
    ]
    return lines + ["…"] * (len(log.gaps) > 10)


def between(result: ZoneResult) -> str:
    kinds = {(False, False): "surfaces", (True, True): "air"}
    return kinds.get((result.series.inside_is_air, result.series.outside_is_air), "mixed")


def estimates(result: ZoneResult) -> list[tuple[str, Estimate]]:
    ends = {"surfaces": _("surface to surface"), "air": _("air to air"), "mixed": _("air to surface")}
    found = (
        (f"{_('Average method')}, {ends[between(result)]}", result.average),
        (_("Corrected for storage"), result.corrected),
        (_("Dynamic estimate"), result.dynamic),
        (_("Air to air, by GOST"), result.air_to_air),
    )
    return [(label, estimate) for label, estimate in found if estimate is not None]


def condition_lines(result: ZoneResult) -> list[str]:
    verdicts, left = result.calculation.verdicts, result.calculation.not_made
    lines = []
    for name, met in result.conditions.items():
        detail = left[name].reason.rstrip(".") if met is None else inequality(verdicts[name])
        lines.append(f"{condition_labels()[name]}: {_state(met)} ({detail})")
    return lines


def gost_lines(result: ZoneResult) -> list[str]:
    verdicts = (result.calculation.verdicts[name] for name in _GOST)
    return [f"{each.label}: {_state(each.passed)} ({inequality(each)})" for each in verdicts]


def _state(met: bool | None) -> str:
    return {True: _("condition met"), False: _("condition NOT met"), None: _("cannot be checked")}[met]


def meets_gost(analysis: Analysis) -> bool:
    return all(result.calculation.verdicts[name].passed for result in analysis.results for name in _GOST)


def gost_reminder() -> str:
    return _("GOST asks for {days} days at least (recalled, unconfirmed).").format(days=LEAST_DAYS)


def advice_lines(analysis: Analysis) -> list[str]:
    """What stands between this result and one that can be handed in."""
    lines = []
    if failed := [condition_labels()[name] for name, met in analysis.conditions.items() if met is False]:
        text = _("Not met: {conditions}. The weather has not averaged out yet, so log for more days.")
        lines.append(text.format(conditions="; ".join(failed)))
    if not meets_gost(analysis):
        lines.append(_("GOST's own conditions are NOT met, so this is not a result by GOST."))
    return lines


def convergence_line(analysis: Analysis) -> str:
    if not analysis.converged and False not in analysis.conditions.values():
        return _("NOT converged: no condition fails, but the dynamic estimate contradicts the average.")
    if not analysis.converged:
        return _("NOT converged: do not rely on the average yet.")
    if "nights" not in analysis.conditions and None in analysis.conditions.values():
        return _("Converged, as far as the conditions of ISO 9869-1 can be checked.")
    return _("Converged: every condition of ISO 9869-1 is met.")


def analysis_lines(analysis: Analysis) -> list[str]:
    lines = [virtual_line()] if analysis.log.virtual else []
    lines += [convergence_line(analysis), *advice_lines(analysis)]
    for zone, result in zip(analysis.zones, analysis.results, strict=True):
        heading = _("R, {unit}, with 95 % intervals, from {span} of readings").format(
            unit=resistance_unit(), span=span_text(result.hours * HOUR)
        )
        lines += ["", f"{zone.name}: {heading}" if zone.name else heading]
        lines += [f"  {label}: {plus_minus(estimate)}" for label, estimate in estimates(result)]
        lines += [_("Conditions of ISO 9869-1"), *(f"  {line}" for line in condition_lines(result))]
        lines += [_("Conditions of GOST 26254"), *(f"  {line}" for line in gost_lines(result))]
    if analysis.reduced:
        lines += [
            "",
            f"{_('Reduced resistance over the zones')}: {plus_minus(analysis.reduced)} {resistance_unit()}",
        ]
    values, verdicts = analysis.calculation.values, analysis.calculation.verdicts
    if "designed" in values:
        text = _("Designed: {designed} {unit}; the measured value differs by {percent} %")
        lines += [
            "",
            text.format(
                designed=number(values["designed"], ".4g"),
                unit=resistance_unit(),
                percent=number(values["departure"], "+.1f"),
            ),
        ]
    if "required" in verdicts:
        lines.append(verdict_line(verdicts["required"]))
    return [
        *lines,
        "",
        _("The standards' formulas and the usual errors of a plate are recalled, unconfirmed."),
    ]


def _estimate_values(prefix: str, estimate: Estimate | None) -> dict[str, Any]:
    budget = estimate and [
        {
            "source": part.name,
            "standard": part.standard,
            "recalled": bool(part.origin and part.origin.recalled),
        }
        for part in estimate.budget
    ]
    return {
        f"{prefix}resistance": estimate and estimate.value,
        f"{prefix}uncertainty": estimate and estimate.uncertainty,
        f"{prefix}interval": estimate and estimate.interval,
        f"{prefix}budget": budget,
    }


def _zone_values(zone: Zone, result: ZoneResult) -> dict[str, Any]:
    return {
        "samples": result.samples,
        "hours": result.hours,
        "between": between(result),
        **_estimate_values("", result.average),
        "converged": result.converged,
        "conditions": dict(result.conditions),
        **_estimate_values("corrected_", result.corrected),
        **_estimate_values("dynamic_", result.dynamic),
        **_estimate_values("air_to_air_", result.air_to_air),
        "transmittance": 1 / result.air_to_air.value,
        "steady_spell_resistance": result.calculation.values.get("steady_spell_resistance"),
        "columns": dict(zone.columns),
    }


def analysis_values(analysis: Analysis) -> dict[str, Any]:
    """The first zone's results stand at the top level. `converged` and `conditions` are of all the zones."""
    zones = [_zone_values(*pair) for pair in zip(analysis.zones, analysis.results, strict=True)]
    working = calculation_summary(analysis.calculation)
    return {
        **zones[0],
        "converged": analysis.converged,
        "conditions": dict(analysis.conditions),
        "zones": [
            {"name": zone.name, "area": zone.area, **values}
            for zone, values in zip(analysis.zones, zones, strict=True)
        ],
        **_estimate_values("reduced_", analysis.reduced),
        "designed_resistance": working["values"].get("designed"),
        "required_resistance": analysis.design and analysis.design.required,
        **{key: working[key] for key in ("checks", "not_made", "unconfirmed")},
        "warnings": warnings(analysis.calculation),
        "virtual": analysis.log.virtual,
        "log": log_values(analysis.log),
    }
