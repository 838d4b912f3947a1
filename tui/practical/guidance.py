"""What the measuring step tells the student, in each mode and state."""

from gettext import gettext as _

from lab.analogy.bench.gaps import gap_cause
from lab.language import number
from lab.records.practical import Position
from tui.practical.probing import Probing

BAR_CELLS = 30


def panel(probing: Probing) -> dict[str, str]:
    """The text of each line of the side panel, by its id."""
    task, advice = _task(probing)
    return {
        "count": _count(probing),
        "task": task,
        "advice": advice,
        "live": _live(probing),
        "last": _last(probing),
    }


def telling_line(probing: Probing) -> str:
    point = probing.most_telling()
    if point is None:
        return ""
    place = _place(probing.survey.record.points[point])
    return _("Point {index} would tell most: {place}. B goes there.").format(index=point + 1, place=place)


def near_line(probing: Probing, cursor: Position) -> str:
    """The point that R would measure again."""
    point = probing.nearest(cursor)
    entry = probing.survey.probes.get(point)
    volts = number(entry.value if entry else None, ".3f")
    return _("At the cursor: № {index}, {volts} V").format(index=point + 1, volts=volts)


def help_text(probing: Probing) -> str:
    common = _(
        "Each reading is on the disk before it is shown. P pauses and resumes; S also switches the supply "
        "off and lets the instruments go. R measures the point nearest to the cursor again, and U undoes "
        "the last reading; the record keeps the old ones too."
    )
    common += " " + _("J puts the cursor on a point by its number.")
    by_hand = _(
        "T changes between the grid and tracing an isotherm. Coordinates are millimetres on the paper. "
        "On the virtual rig the cursor is the probe, and G puts it on the next point."
    )
    return common if probing.automatic else f"{common}\n\n{by_hand}"


def _place(at: Position) -> str:
    return _("x {x}, y {y} mm").format(x=number(at[0] * 1000, ".1f"), y=number(at[1] * 1000, ".1f"))


def _count(probing: Probing) -> str:
    survey = probing.survey
    read, total = survey.points_read, len(survey.record.points)
    text = _("Points read: {read} of {total}").format(read=read, total=total)
    if survey.traced or probing.isotherm is not None:
        return text + "\n" + _("Places on isotherms: {count}").format(count=len(survey.traced))
    return text + "\n" + ("█" * (BAR_CELLS * read // total)).ljust(BAR_CELLS, "░")


def _task(probing: Probing) -> tuple[str, str]:
    run, target = probing.run, probing.target
    if probing.isotherm is not None and probing.active:
        volts = probing.survey.scales(probing.preparation).volts(probing.isotherm)
        task = _("Isotherm {temperature} °C: look for {volts} V").format(
            temperature=number(probing.isotherm, "g"), volts=number(volts, ".3f")
        )
        if probing.virtual:
            return task, _(
                "Move the probe with the arrows (finer with Shift) and press Enter at that voltage."
            )
        return task, _("Where the probe finds it, type x and y in mm, or put the cursor there. Press Enter.")
    if target is None:
        return _("Every point has a reading."), _("Press N to compare with the computed field.")
    if not probing.active:
        state = _("Paused.") if run.checked else _("Stopped.")
        return state, _("Press P to go on, or N to compare what there is.")
    task = _("Point {index}: {place}").format(
        index=target + 1, place=_place(probing.survey.record.points[target])
    )
    if probing.automatic:
        return task, _("The rig reads the points by itself.")
    moving = _("Move the probe to the green cross: arrows, mouse or G.")
    if run.mode == "hand":
        return task, moving if probing.virtual else _(
            "Hold the probe there until the reading is taken, then lift it."
        )
    typing = _("Type the voltage there and press Enter.")
    return task, f"{moving} {typing}" if probing.virtual else typing


def _live(probing: Probing) -> str:
    live = probing.live
    if live is None:
        return ""
    if live.volts is None:
        return _("Meter: no contact")
    text = _("Meter: {volts} V").format(volts=number(live.volts, ".3f"))
    return text + ", " + _("steady") if live.steady else text


def _last(probing: Probing) -> str:
    last = probing.survey.last_reading
    if last is None:
        return ""
    place = _place((last.x or 0.0, last.y or 0.0))
    if last.value is None:
        return _("Last: no reading ({status})").format(status=gap_cause(last.status)) + f"\n{place}"
    return _("Last: {volts} V").format(volts=number(last.value, ".3f")) + f"\n{place}"
