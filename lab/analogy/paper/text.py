"""How a model is made, in words."""

from gettext import gettext as _

from lab.analogy.making import Part
from lab.analogy.paper.design import PaperModel
from lab.shown_names import shown


def way_text(model: PaperModel, part: Part) -> str:
    text = part.way.describe(name_grade=len(model.choices.stock.grades) > 1)
    if len(part.holes):
        text += " " + _("({count} in all)").format(count=len(part.holes))
    return text


def way_lines(model: PaperModel) -> list[str]:
    return [f"{shown(part.material)}: {way_text(model, part)}" for part in model.parts]


def assembly_lines(model: PaperModel) -> list[str]:
    """What the twin takes for granted in a model of several materials."""
    lines = [
        _("For the scales, measure the sheet resistance on a single unpunched sheet of “{grade}”.").format(
            grade=model.grade.title
        )
    ]
    if any(layer.number > 1 for layer in model.layers):
        lines.append(
            _(
                "Join stacked sheets over their whole area with a thin conductive glue. Cut fingers "
                "through all the layers of the material that they leave."
            )
        )
    if len({layer.grade for layer in model.layers}) > 1:
        lines.append(
            _(
                "Join grades edge to edge with conductive glue. Silver paint would short the seam "
                "along its length."
            )
        )
    if not model.holes.is_empty:
        lines.append(_("Punch the holes through all the layers, and probe midway between four of them."))
    if not model.foil.is_empty:
        lines.append(_("Glue the foil onto the paper with conductive glue, in one piece for each part."))
    if not model.cut_outs.is_empty:
        lines.append(_("A cut-out passes no current, so the model has no temperatures inside it."))
    return lines
