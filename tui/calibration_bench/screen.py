"""Choose a guided procedure and its instruments, or go on with an unfinished one."""

import asyncio
from collections.abc import Callable
from functools import partial
from gettext import gettext as _

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.widgets import Input

from calibration import CalibrationError
from firmware_iface.errors import SetupError
from lab.calibration_bench import PROCEDURES, Guide, Request
from lab.calibration_bench.journal import Journal, journal_folder, unfinished
from lab.calibration_bench.procedure_names import procedure_title
from lab.calibration_bench.request import NONE, TYPED
from lab.calibrations.wording import marked
from solver.errors import InputError
from tui.calibration_bench.points_page import PointsPage
from tui.cli.calibration_options import request
from tui.page import Hint, Words
from tui.register.common_fields import budget_fields, filing, filing_fields, listed, standard
from tui.register.form import Field, FormPage
from tui.widgets.dialogs import FileChoice, Question

_OWN = {
    "channel": {"channels", "levels", "degree", "reference", "reference_meter"},
    "bath": {"channels", "names", "levels", "type", "reference", "reference_meter", "reference_type"},
    "plate": {"channels", "names", "levels", "reference", "reference_meter"}
    | {"sensitivity", "reference_sensitivity"},
    "probe": {"channels", "resistor"},
    "paper": {"channels", "names", "strips", "squares"},
}
_NOT_VIRTUAL = {"rig", "names", "type", "reference_meter", "reference_type", "reference_sensitivity"}
_MOST_OFFERED = 4


def _about(procedure: str) -> str:
    return {
        "channel": _("The channels and a better voltmeter read the same supply at several levels."),
        "bath": _("All the thermometers lie together in a stirred bath, at one temperature or several."),
        "plate": _("The same heat passes through the plate and a reference, at several levels."),
        "probe": _("One resistor shows how far the meter pulls the paper's potential down."),
        "paper": _("An ohmmeter reads strips cut along the roll and across it."),
    }[procedure]


def _lines() -> list[Field | str]:
    sources = {
        "virtual": _("virtual, with hidden errors"),
        "rig": _("those of a rig file"),
        "handheld": _("a handheld meter, read by eye"),
    }
    return [
        Field("procedure", _("Procedure"), choices={name: procedure_title(name) for name in PROCEDURES}),
        Field("source", _("Instruments to use"), choices=sources),
        Field("rig", _("The rig file"), hint=_("F3 picks a file")),
        Field("seed", _("Number of the virtual equipment"), "whole", "0"),
        Field("channels", _("Channels to calibrate"), "numbers", _("as in the rig")),
        Field("names", _("Name or serial; several parted by ;")),
        Field("type", _("Type of sensor"), hint="K, T, Pt100, 100П, 50М, NTC"),
        Field("levels", _("Levels, in V, °C or W/m²"), "numbers", _("the usual ones")),
        Field("degree", _("Degree of the polynomial"), "whole", "1"),
        Field("sensitivity", _("Sensitivity until now, µV per W/m²"), "number"),
        Field("resistor", _("The resistor, Ω"), "number", "100000"),
        Field("strips", _("Strips each way"), "whole", "3"),
        Field("squares", _("A strip's length over its width"), "number", "10"),
        Field("reference", _("The reference is"), choices=_references()),
        Field("reference_channel", _("The reference's channel"), "whole"),
        Field("reference_meter", _("Its own meter: model and address"), hint=_("the rig's meter")),
        Field("reference_type", _("Type of the reference thermometer")),
        Field("reference_sensitivity", _("Reference's sensitivity, µV per W/m²"), "number"),
        Field("steady", _("Steady within, in the reading's unit"), "number"),
        Field("interval", _("Seconds between scans"), "number"),
        *budget_fields(),
        _("For the register"),
        *filing_fields(),
    ]


def _references() -> dict[str, str]:
    return {
        "": _("as usual for the procedure"),
        TYPED: _("read by eye and typed"),
        "channel": _("on a meter's channel"),
        NONE: _("absent: match to each other"),
    }


class ProceduresScreen(FormPage):
    AUTO_FOCUS = "Select"
    BINDINGS = [Binding("f3", "pick"), Binding("f4", "resume"), Binding("f5", "start")]

    def __init__(self) -> None:
        super().__init__({})

    @property
    def help_text(self) -> str:
        return _(
            "Choose a procedure and press F5; an empty field takes its usual value. The arrows move between "
            "the fields, and Enter opens a list. Every scan is kept in {path}, so F4 can go on with a "
            "procedure that was left or that crashed."
        ).format(path=journal_folder())

    def heading(self) -> str:
        return _("Guided calibration")

    def hints(self) -> list[Hint]:
        pick = [Hint("F3", _("Pick the file"), "screen.pick")] if self.typed.get("source") == "rig" else []
        return [
            Hint("F5", _("Begin the procedure"), "screen.start"),
            *pick,
            Hint("F4", _("Unfinished ones"), "screen.resume"),
            Hint("Esc", _("Back"), "screen.dismiss"),
        ]

    def body(self) -> ComposeResult:
        yield VerticalScroll(*self.rows(_lines()), id="fields", can_focus=False)
        yield Words(id="status")

    def _hidden(self) -> set[str]:
        procedure, source = self.typed["procedure"], self.typed["source"]
        own = _OWN[procedure]
        hidden = set().union(*_OWN.values()) - own
        if source == "virtual":
            hidden |= _NOT_VIRTUAL | {"reference_channel"} | (set() if "levels" in own else {"channels"})
        elif source == "handheld":
            hidden = (hidden | {"rig", "seed", "channels", "type"}) - {"names"}
        else:
            hidden.add("seed")
        if "reference" in hidden or self.typed["reference"] != "channel":
            hidden |= {"reference_channel", "reference_meter", "reference_type", "reference_sensitivity"}
        return hidden

    def fill(self) -> None:
        hidden = self._hidden()
        for row in self.query("#fields > .field"):
            row.display = row.id not in hidden
        self.report(_about(self.typed["procedure"]))

    def changed(self, key: str) -> None:
        if key in ("procedure", "source", "reference"):
            self.redraw()

    def _request(self) -> Request:
        hidden, source = self._hidden(), self.typed["source"]
        answers = self.answers([f for f in _lines() if isinstance(f, Field) and f.key not in hidden])
        if source == "rig" and "rig" not in answers:
            raise InputError(_("Give the rig file. F3 picks one."))
        if not all(number.is_integer() for number in answers.get("channels", ())):
            raise InputError(_("a channel is a whole number, as on the meter."))
        if answers.get("reference") == "channel":
            if source != "virtual" and not answers.keys() & {"reference_channel", "reference_meter"}:
                raise InputError(_("Give the reference's channel, or its own meter."))
            answers["reference"] = str(answers.get("reference_channel", ""))
        answers.update(
            rig=answers.get("rig", "").strip('"'),
            handheld=source == "handheld",
            channels=tuple(map(int, answers.get("channels", ()))),
            names=listed(answers.get("names", "")),
        )
        return request(Request, {**answers, "standard": standard(answers), "filing": filing(answers)})

    async def _open(self, make: Callable[[], Guide]) -> None:
        try:
            guide = await asyncio.to_thread(make)
        except (InputError, SetupError, CalibrationError) as error:
            self.report(str(error), fault=True)
            return
        self.report(_about(self.typed["procedure"]))
        self.app.push_screen(PointsPage(guide))

    @work(exclusive=True)
    async def action_start(self) -> None:
        await self._open(lambda: Guide.start(self._request()))

    @work(exclusive=True)
    async def action_pick(self) -> None:
        if self.typed["source"] == "rig" and (
            path := await self.app.push_screen_wait(FileChoice(_("The rig file"), ".toml"))
        ):
            self.query_one("#rig Input", Input).value = str(path)

    @work(exclusive=True)
    async def action_resume(self) -> None:
        journals = (await asyncio.to_thread(unfinished))[:_MOST_OFFERED]
        text = "\n".join(f"{place}. {_described(each)}" for place, each in enumerate(journals, start=1))
        answers = {f"run{place}": str(place + 1) for place in range(len(journals))}
        answers["file"] = _("Pick the file")
        question = Question(_("Unfinished ones"), text or _("No procedure is unfinished."), answers)
        if (answer := await self.app.push_screen_wait(question)) == "file":
            path = await self.app.push_screen_wait(FileChoice(str(journal_folder()), ".jsonl"))
        else:
            path = journals[int(answer[3:])].path if answer else None
        if path:
            await self._open(partial(Guide.resume, path))


def _described(journal: Journal) -> str:
    latest = max(point.time for point in journal.points.values())[:16].replace("T", " ")
    text = _("{time}  {title}; points: {count}").format(
        time=latest, title=procedure_title(journal.request.procedure), count=len(journal.points)
    )
    return marked(text, journal.request.virtual)
