"""Refuse a rig that cannot measure this model in this way."""

from gettext import gettext as _

import shapely

from lab.analogy.bench.rig import Mode, Rig, mode_name
from lab.analogy.paper.preparation import Preparation
from lab.language import number
from lab.records.practical import Position
from solver.errors import InputError


def not_wired(mode: str) -> InputError:
    text = _("The rig is not wired for this run ({mode}). Choose another mode or another rig file.")
    return InputError(text.format(mode=mode_name(mode)))


def check_fit(preparation: Preparation, rig: Rig, mode: Mode, points: tuple[Position, ...]) -> None:
    if mode not in rig.modes or (mode == "pins" and tuple(pin.at for pin in rig.pins) != points):
        raise not_wired(mode)
    if refusal := rig.refusal():
        raise InputError(refusal)
    body = preparation.model.body.buffer(1e-6)
    for index, at in enumerate(points):
        place = {"x": number(at[0] * 1000, ".1f"), "y": number(at[1] * 1000, ".1f")}
        if mode == "pins" and not shapely.intersects_xy(body, *at):
            raise InputError(
                _(
                    "The pin on channel {channel}, at ({x}; {y}) mm, is off the wall of the 1:{scale} model. "
                    "Check the pin and sheet.length_scale in the rig file."
                ).format(
                    channel=rig.pins[index].channel,
                    scale=number(preparation.model.length_scale, "g"),
                    **place,
                )
            )
        if mode == "stage" and not rig.reaches(rig.on_stage(at)):
            raise InputError(
                _(
                    "The stage cannot reach the model's point ({x}; {y}) mm. Check stage.origin, "
                    "stage.travel and sheet.length_scale in the rig file."
                ).format(**place)
            )
