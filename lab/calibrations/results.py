"""An entry's results as tables. The terminal, the screen, the report and the certificate all show these."""

import math
from collections.abc import Sequence
from dataclasses import replace
from gettext import gettext as _

import numpy as np

from calibration import Curve, Paper
from lab.calibrations.conformity import Errors, as_found, as_left
from lab.calibrations.entry import Entry
from lab.calibrations.wording import (
    decision_label,
    equation,
    heading,
    influence_label,
    model_label,
    plus_minus,
    rule_label,
    tolerance_label,
    with_unit,
)
from lab.document import Facts, Table
from lab.language import number
from solver.notation import rounded

# An uncertainty under this share of its value is only the arithmetic's: the points are exact.
MOST_PRECISE = 1e-11


def expanded_about(curve: Curve, about: float) -> Curve:
    """The same polynomial, with its coefficients by powers of (reading − `about`)."""
    return replace(curve, centre=curve.centre - about)


def curve_facts(entry: Entry, about: float = 0.0) -> Facts:
    curve = entry.curve
    low, high = (number(end, ".7g") for end in curve.span)
    x = (
        _("x is the reading less {about}").format(about=number(about, "g"))
        if about
        else _("x is the reading")
    )
    symbols = heading(x, entry.reading_unit) + "; " + heading(_("y is the corrected value"), entry.unit)
    scatter = with_unit(_two_digits(curve.residual_sd), entry.unit if curve.dof else "")
    return Facts(
        (
            (model_label(curve.model), equation(curve)),
            (_("Symbols of the curve"), symbols),
            (_("Calibrated range"), with_unit(f"{low} … {high}", entry.reading_unit)),
            (_("Points; degrees of freedom"), f"{len(entry.readings)}; {curve.dof}"),
            (_("Residual standard deviation"), scatter),
        )
    )


def _two_digits(uncertainty: float) -> str:
    return number(float(f"{uncertainty:.2g}"), "g")


def _coefficient_texts(curve: Curve) -> list[str]:
    """To the second digit of each one's uncertainty with the others held.

    Correlated errors cancel and those of rounding do not, so rounding by u itself could move the curve.
    """
    with np.errstate(all="ignore"):
        try:
            held = np.asarray(curve.uncertainties) / np.sqrt(np.diag(np.linalg.inv(curve.correlation)))
        except np.linalg.LinAlgError:
            held = np.zeros(len(curve.names))
    texts = []
    for value, u in zip(curve.coefficients, held, strict=True):
        if value and MOST_PRECISE * abs(value) < u < math.inf:
            digits = max(1, math.floor(math.log10(abs(value))) - math.floor(math.log10(u)) + 2)
            texts.append(number(value, f"#.{digits}g" if digits > 1 else ".1g").rstrip(".,"))
        else:
            texts.append(number(value, ".12g"))
    return texts


def coefficient_table(curve: Curve, correlations: bool = True) -> Table:
    names = curve.names if correlations and curve.dof and 1 < len(curve.names) <= 5 else ()
    rows = tuple(
        (name, value, _two_digits(u), *(number(r, ".4f") for r in row[: len(names)]))
        for name, value, u, row in zip(
            curve.names, _coefficient_texts(curve), curve.uncertainties, curve.correlation, strict=True
        )
    )
    caption = _("Coefficients, their standard uncertainties u and correlations r")
    header = (_("Coefficient"), _("Value"), "u", *(f"r({name})" for name in names))
    return Table(caption if names else _("Coefficients and their standard uncertainties u"), header, rows)


def budget_readings(entry: Entry) -> tuple[float, ...]:
    low, high = min(entry.readings), max(entry.readings)
    return tuple(dict.fromkeys((low, float(f"{(low + high) / 2:.9g}"), high)))


def budget_table(entry: Entry, readings: Sequence[float] = ()) -> Table:
    readings = readings or budget_readings(entry)
    result = entry.correct(readings)
    rows = [(heading(_("Corrected value"), entry.unit), *map(rounded, result.value, result.expanded))]
    for name, sizes in result.budget.items():
        absent = name in ("reference", "resolution") and not sizes.any()
        rows.append((influence_label(name), *(_("not given") if absent else number(u, ".2g") for u in sizes)))
    rows += [
        (_("Combined uncertainty u"), *(number(u, ".2g") for u in result.uncertainty)),
        (_("Effective degrees of freedom"), *(number(n, ".0f") if n < 1e4 else "∞" for n in result.dof)),
        (_("Coverage factor k"), *(number(k, ".2f") for k in result.coverage_factor)),
        (_("Expanded uncertainty U, 95 %"), *(rounded(u, u) for u in result.expanded)),
    ]
    header = (heading(_("At the reading"), entry.reading_unit), *(number(x, ".7g") for x in readings))
    return Table(heading(_("Uncertainty budget of one corrected reading"), entry.unit), header, tuple(rows))


def point_table(entry: Entry) -> Table:
    found, left = as_found(entry), as_left(entry)
    columns = {
        heading(_("Reading of the item"), entry.reading_unit): [number(x, ".8g") for x in entry.readings],
        heading(_("Reference value"), entry.unit): list(map(_reference, entry.references, left.expanded)),
    }
    for name, errors in ((_("Error as found"), found), (_("Error as left"), left)):
        if errors:
            marks = [{"pass": "", "undecided": " ?", "fail": " !"}[each] for each in errors.decisions]
            texts = map(rounded, errors.errors, errors.expanded)
            columns[name] = [
                text + mark for text, mark in zip(texts, marks or [""] * len(left.errors), strict=True)
            ]
    columns["U"] = [rounded(u, u) for u in left.expanded]
    columns["k"] = [number(k, ".2f") for k in entry.correct(entry.readings).coverage_factor]
    caption = heading(_("Errors (indication less reference) and their expanded uncertainty U"), entry.unit)
    if entry.tolerance:
        caption += ". " + _("! is out of tolerance; ? is too near the limit to accept")
    return Table(caption, tuple(columns), tuple(zip(*columns.values(), strict=True)), text_columns=())


def _reference(value: float, expanded: float) -> str:
    """As it was given, unless it is a mean whose digits run far past its uncertainty."""
    given, short = number(value, ".8g"), rounded(value, expanded / 10)
    return short if "e" in given or len(short) < len(given) else given


def paper_tables(paper: Paper) -> tuple[Table, Table]:
    square = _("Ω per square")
    results = (
        (heading(_("Along the roll"), square), paper.along),
        (heading(_("Across the roll"), square), paper.across),
        (heading(_("Geometric mean"), square), paper.sheet_resistance),
        (_("Anisotropy, across over along"), paper.anisotropy),
    )
    rows = tuple(
        (name, plus_minus(float(value), float(value.expanded)), number(float(value.coverage_factor), ".2f"))
        for name, value in results
    )
    strips = ((_("Along the roll"), paper.strips_along), (_("Across the roll"), paper.strips_across))
    return (
        Table(_("Sheet resistance, with 95 % intervals"), (_("Result"), _("Value"), "k"), rows),
        Table(
            heading(_("The strips, one by one"), square),
            (_("Direction of the cut"), _("Value")),
            tuple((name, "; ".join(number(ohms, ".6g") for ohms in each)) for name, each in strips),
        ),
    )


def conformity_facts(entry: Entry) -> Facts:
    if entry.paper:
        states = [(_("Anisotropy less one"), _state(as_left(entry), ""))]
    else:
        found = as_found(entry)
        unknown = _("unknown: the readings had no earlier calibration")
        states = [
            (_("Largest error as found"), _state(found, entry.unit) if found else unknown),
            (_("Largest error as left"), _state(as_left(entry), entry.unit)),
        ]
    if entry.tolerance:
        states.append((_("Tolerance of the error"), tolerance_label(entry.tolerance, entry.unit)))
        states.append((_("Decision rule"), rule_label(entry.tolerance.rule)))
    return Facts(tuple(states))


def _state(errors: Errors, unit: str) -> str:
    worst = int(np.abs(errors.errors).argmax())
    text = plus_minus(float(errors.errors[worst]), float(errors.expanded[worst]), unit)
    return f"{text}: {decision_label(errors.decision)}" if errors.decision else text
