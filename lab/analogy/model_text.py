"""How a model is made, in words."""

from gettext import gettext as _

from lab.analogy.making import Part
from lab.analogy.paper_model import PaperModel


def way_text(model: PaperModel, part: Part) -> str:
    text = part.way.describe(name_grade=len(model.choices.stock.grades) > 1)
    if len(part.holes):
        text += " " + _("({count} in all)").format(count=len(part.holes))
    return text


def way_lines(model: PaperModel) -> list[str]:
    return [f"{part.material}: {way_text(model, part)}" for part in model.parts]
