"""Thermometers that were matched together, from logs or in a guided bath: their table, words and JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from calibration import Matching, Model
from lab.calibrations.entry import Entry
from lab.calibrations.summary import block_lines
from lab.calibrations.wording import plus_minus, virtual_stamp
from lab.document import Table
from lab.language import number


@dataclass(frozen=True)
class MatchedGroup:
    """The entries, by thermometer, are not in the register until they are added."""

    matching: Matching
    entries: Mapping[str, Entry]
    warnings: tuple[str, ...]

    @property
    def virtual(self) -> bool:
        return any(entry.virtual for entry in self.entries.values())


def group_standard(matching: Matching) -> str:
    """What a certificate names as the standard where there was no reference."""
    return _("The mean of {count} thermometers in one bath").format(count=len(matching.matched))


def rejections(matching: Matching) -> list[str]:
    return [_("Rejected {name}: {cause}.").format(name=n, cause=c) for n, c in matching.rejected.items()]


def matching_limits(matching: Matching, reference: str | None) -> list[str]:
    warnings = []
    if next(iter(matching.matched.values())).correction.curve.model is Model.OFFSET:
        warnings.append(_("There is one temperature only, so offsets are found and gains are not."))
    if reference is None:
        warnings.append(_("With no reference, differences are corrected, and the common error is not."))
    return warnings


def _offsets(entry: Entry, levels: Sequence[float]) -> tuple[list[float], list[float]]:
    """The corrections to add at each bath's temperature, and their 95 % half-widths."""
    result = entry.correct(levels).systematic()
    return (result.value - np.array(levels)).tolist(), result.expanded.tolist()


def match_table(found: MatchedGroup) -> Table:
    levels = found.matching.levels
    rows = tuple((name, *map(plus_minus, *_offsets(entry, levels))) for name, entry in found.entries.items())
    header = (_("Thermometer"), *(f"{number(level, '.2f')} °C" for level in levels))
    return Table(_("Corrections to add, in kelvins, with 95 % intervals"), header, rows)


def match_lines(found: MatchedGroup) -> list[str]:
    stamp, table, rejected = virtual_stamp(found.virtual), match_table(found), rejections(found.matching)
    return [*filter(None, [stamp]), *block_lines(table), *([""] if rejected else []), *rejected]


def filed_group_text(found: MatchedGroup) -> str:
    return _("Added to the register: {count}.").format(count=len(found.entries))


def match_values(found: MatchedGroup, saved: bool) -> dict[str, object]:
    levels, matched = found.matching.levels, {}
    for name, entry in found.entries.items():
        corrections, expanded = _offsets(entry, levels)
        matched[name] = {
            "model": entry.curve.model.value,
            "coefficients": entry.curve.coefficients.tolist(),
            "uncertainties": entry.curve.uncertainties.tolist(),
            "residual_sd": entry.curve.residual_sd,
            "corrections": corrections,
            "expanded": expanded,
            "id": entry.id if saved else None,
        }
    return {
        "levels": levels,
        "scans": found.matching.scans,
        "matched": matched,
        "rejected": found.matching.rejected,
        "virtual": found.virtual,
        "warnings": found.warnings,
    }
