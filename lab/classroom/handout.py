"""A student's task: the joint, the wall, the climate, and what to do and hand in."""

from gettext import gettext as _

from lab.analogy.paper.summary import size_lines
from lab.catalogue import find_city
from lab.classroom.class_file import Student
from lab.classroom.questions import methods, questions
from lab.classroom.variants import INNER_H, OUTER_H, Variant
from lab.document import Document, Facts, Figure, Items, Paragraph, Section, Table
from lab.figures.joint_drawing import draw_joint
from lab.language import current_language, number


def handout_document(student: Student, variant: Variant, form: str) -> Document:
    """`form` is the name of the answer form."""
    who = ", ".join(filter(None, [student.name, student.group]))
    sections = [_conditions(variant), _joint(variant), _wall(variant), _work(variant, form), _questions()]
    if unconfirmed := variant.unconfirmed:
        text = _("These are recalled, not read in the source. Use them here, but not in a design.")
        sections.append(Section(_("Unconfirmed values and formulas"), (Paragraph(text), Items(unconfirmed))))
    return Document(
        _("Practical: the electro-thermal analogy"),
        _("{title}, variant {code}").format(title=who, code=student.code),
        current_language(),
        tuple(sections),
        identifier=student.code,
    )


def _amount(value: float | None, unit: str) -> str:
    return f"{number(value or 0.0, 'g').replace('-', '−')} {unit}"


def _conditions(variant: Variant) -> Section:
    draw, climate, film = variant.draw, variant.wall.climate, _("W/(m²·K)")
    facts = (
        (_("Norm and building"), _("{norm}, a dwelling").format(norm=variant.wall.edition.title)),
        (_("City"), find_city(draw.city).name),
        (_("Outdoor air, the coldest five days"), _amount(climate.design_temperature, "°C")),
        (
            _("Heating period"),
            _("{days} days at {mean}").format(
                days=number(climate.heating_days or 0, "g"), mean=_amount(climate.heating_temperature, "°C")
            ),
        ),
        (_("Indoor air and its humidity"), f"{draw.indoor} °C; {draw.humidity} %"),
        (_("Coefficient of the inner surface"), _amount(INNER_H, film)),
        (_("Coefficient of the outer surface"), _amount(OUTER_H, film)),
    )
    return Section(_("Your conditions"), (Facts(facts),))


def _joint(variant: Variant) -> Section:
    shape, model = variant.draw.shape, variant.preparation.model
    sizes = tuple((label, _amount(size, _("mm"))) for label, size in shape.sizes())
    caption = _("{title}. The masonry is bare; no heat crosses the uncoloured edges.").format(
        title=shape.title
    )
    text = _("The model is one sheet of conductive paper at 1:{scale}.")
    return Section(
        _("Your joint"),
        (
            Facts(sizes),
            Figure(caption, draw_joint(model.joint)),
            Paragraph(f"{text.format(scale=number(model.length_scale, 'g'))} {size_lines(model)[0]}."),
        ),
    )


def _wall(variant: Variant) -> Section:
    rows = tuple(
        (layer.name, number(1000 * layer.thickness, "g"), number(layer.conductivity or 0.0, "g"))
        for layer in variant.wall.layers
    )
    caption = _("The same masonry, insulated; from inside to outside. The uniformity factor r is {r}.")
    header = (_("Layer"), _("Thickness, mm"), _("λ, W/(m·K)"))
    table = Table(caption.format(r=number(variant.draw.uniformity, "g")), header, rows)
    return Section(_("Your wall"), (table,))


def _work(variant: Variant, form: str) -> Section:
    steps = (
        _("Print template.pdf at 100 %, check its ruler, and cut the model out of conductive paper."),
        _("Measure the resistance of a square of the paper. Clamp the electrodes and apply about 10 V."),
        _(
            "Read the electrodes' voltages, the current and the {count} numbered points. In teplolab, open "
            "{joint} for the practical. Without it, type the readings into {form}."
        ),
        _("Turn the voltages into temperatures and the current into the heat flow. Then calculate the wall."),
        _("Type your answers into {form}. Hand it in with your record, record.sqlite, if you have one."),
    )
    preparation = variant.preparation
    words = {"count": len(preparation.points), "joint": f"{preparation.joint_file.name}.toml", "form": form}
    return Section(_("What to do"), (Items(tuple(step.format(**words) for step in steps), numbered=True),))


def _questions() -> Section:
    how = methods()
    rows = tuple((each.code, each.label, each.unit, how[each.key]) for each in questions())
    caption = _(
        "Give three or four significant digits. Q1 to Q6 are of the bare joint, the rest of the wall."
    )
    header = (_("Code"), _("Question"), _("Unit"), _("Found from"))
    return Section(_("What to find"), (Table(caption, header, rows, (0, 1, 2, 3)),))
