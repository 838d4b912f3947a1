"""A guided procedure at a terminal: the prompts go to stderr, and the answers come from stdin."""

import sys
import time
from gettext import gettext as _
from pathlib import Path

from calibration import CalibrationError
from lab.calibration_bench import Guide, Result
from lab.calibration_bench.guide import Look
from lab.calibration_bench.steady import WINDOW
from lab.calibration_bench.typed import parse_repeats, question
from lab.calibration_bench.wording import display_text, item_lines, look_text, point_text, result_lines
from lab.calibrations import Register
from lab.calibrations.certificate import write_certificate
from lab.calibrations.slips import doubts
from lab.files.outputs import fresh_folder
from solver.errors import InputError
from tui.cli.answers import NO, YES_OR_ENTER
from tui.cli.filing_doubts import settle
from tui.cli.printing import ProgressLine, warn


def _way_on(guide: Guide) -> str:
    return _('The points so far are kept. To go on: teplolab calibrations guide --resume "{path}"').format(
        path=guide.journal.path
    )


def _ask(guide: Guide, question: str, *, reading: bool = False) -> str:
    warn(question)
    line = sys.stdin.readline()
    if not line:
        cause = (
            _("The input has ended, and this reading has to be typed, since no linked instrument gives it.")
            if reading
            else _("The input has ended. With --yes, such questions are not asked.")
        )
        raise InputError(f"{cause}\n{_way_on(guide)}")
    return line.strip().lower()


def conduct(guide: Guide, yes: bool, patience: float, *, force: bool = False) -> Result:
    steps = range(len(guide.plan.steps))
    while guide.pending and not guide.journal.filed:
        if not _take(guide, guide.pending[0], yes, patience):
            break
    while not (yes or guide.journal.filed):
        try:
            result = guide.result()
            items = [line for entry in result.entries for line in ("", *item_lines(entry, budget=False))]
            warn("\n".join(["", *result_lines(result), *items, ""]))
        except (InputError, CalibrationError) as error:
            warn(str(error))
        answer = _ask(
            guide, _("Enter files the result; a point's number takes it again; n leaves it unfiled.")
        )
        if answer in NO:
            return guide.result()
        if answer in YES_OR_ENTER:
            break
        if answer.isdecimal() and int(answer) - 1 in steps:
            _take(guide, int(answer) - 1, yes, patience)
    if not guide.journal.filed:
        settle(doubts(guide.result().entries), force=force, may_ask=not yes, cure=_way_on(guide))
    return guide.file()


def _take(guide: Guide, index: int, yes: bool, patience: float) -> bool:
    """False if the user wants no more points."""
    plan, step = guide.plan, guide.plan.steps[index]
    warn(f"\n{index + 1}/{len(plan.steps)}  {step.title}. {step.instruction}")
    if not yes and _ask(guide, _("Enter takes the point; n goes on to the result.")) in NO:
        return False
    deadline = time.monotonic() + patience

    def watch(look: Look) -> None:
        nonlocal deadline
        progress(
            look_text(look) if sys.stderr.isatty() else _("Waiting for a steady reading"), look.taken, WINDOW
        )
        if look.moving and len(look.scans) >= WINDOW and time.monotonic() > deadline:
            if yes:
                raise InputError(look_text(look) + ". " + _("Wait longer (--patience), or widen --steady."))
            if _ask(guide, look_text(look) + ". " + _("Enter waits on; n takes the point as it is.")) in NO:
                guide.hurry()
            deadline = time.monotonic() + patience

    try:
        with ProgressLine() as progress:
            guide.measure(index, watch)
    except InputError as error:
        if yes:
            raise
        warn(str(error))  # a loose lead: the same point is offered again
        return True
    if plan.typed and (shown := display_text(guide)):
        warn(shown)
    while True:
        typed = _typed(guide)
        try:
            warn(point_text(plan, guide.keep(typed)))
            return True
        except InputError as error:
            if not typed:
                raise
            warn(str(error))


def _typed(guide: Guide) -> dict[str, str]:
    plan, typed = guide.plan, {}
    for source in plan.typed:
        while source.key not in typed:
            text = _ask(guide, question(source, plan), reading=True)
            try:
                parse_repeats(text, source, plan)
                typed[source.key] = text
            except InputError as error:
                warn(str(error))
    return typed


def certificates(result: Result, yes: bool, out: Path | None, formats: tuple[str, ...]) -> list[Path]:
    wanted = out is not None or len(formats) > 1
    if result.filed and not (wanted or yes):
        warn(_("Write the certificate? Enter is yes, and n is no."))
        line = sys.stdin.readline()
        wanted = bool(line) and line.strip().lower() in YES_OR_ENTER
    if not (result.filed and wanted):
        return []
    folder = out or fresh_folder("certificate")
    return [write_certificate(Register(), entry.id, folder, formats) for entry in result.entries]
