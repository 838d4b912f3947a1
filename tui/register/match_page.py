"""Match thermometers from the logs of their baths, and add the result to the register."""

from collections.abc import Callable, Sequence
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import Any

from lab.calibrations import Register
from lab.calibrations.log_matching import Baths, match_logs
from lab.calibrations.matched_group import MatchedGroup, filed_group_text, match_lines
from lab.calibrations.slips import doubts
from tui.cli.calibration_options import request
from tui.page import Hint, Page
from tui.register.common_fields import budget_fields, dates_field, filing, filing_fields, listed, standard
from tui.register.file_form import FileForm
from tui.register.form import Field
from tui.register.result_page import DraftPage


class MatchForm(FileForm):
    SEVERAL = True

    @property
    def help_text(self) -> str:
        return _("Give one logger's file for each bath; F3 adds one. F5 matches the thermometers in them.")

    def heading(self) -> str:
        return _("Match from logs")

    def lines(self) -> list[Field | str]:
        return [
            Field("file", _("Logger's files, parted by ;"), hint=_("F3 picks a file")),
            Field("reference", _("Column of reference values"), hint=_("the mean of the sound ones")),
            Field("columns", _("Columns, parted by ;"), hint=_("all that suit")),
            Field("farthest", _("Reject if further off than, K"), "number", "5"),
            dates_field(),
            *budget_fields(),
            _("For the register"),
            Field("instrument", _("The logger's identity")),
            Field("date", _("Date of the calibration"), hint=_("today, or 31.03.2025")),
            *filing_fields(),
        ]

    def outcome(self, answers: dict[str, Any]) -> Callable[[], Page]:
        baths = request(Baths, {**answers, "logs": tuple(map(Path, listed(answers["file"])))})
        return partial(MatchPage, match_logs(baths, standard(answers), filing(answers)))


class MatchPage(DraftPage):
    def __init__(self, found: MatchedGroup) -> None:
        super().__init__()
        self.found = found

    def heading(self) -> str:
        return _("Match from logs")

    def hints(self) -> list[Hint]:
        return [*self.filing_hints(), *super().hints()]

    def lines(self) -> Sequence[str]:
        added = [filed_group_text(self.found)] if self.filed else []
        return [*added, *self.found.warnings, *match_lines(self.found)]

    def doubts(self) -> Sequence[str]:
        return doubts(self.found.entries.values())

    def file(self) -> None:
        Register().add_all(list(self.found.entries.values()))
