"""The aim of the practical and its theory, in short."""

from gettext import gettext as _

from lab.document import Items, Paragraph, Section, Table


def aim_section() -> Section:
    aim = _(
        "To find the steady temperature field of a joint of the building envelope on an electrical model, "
        "and to judge from it how well the joint keeps heat in."
    )
    tasks = (
        _("Work out the scales that tie the model to the joint."),
        _("Measure the voltages on the model, turn them into temperatures and draw the isotherms."),
        _("Compare them with the computed field, and estimate the errors."),
        _("Find the reduced resistance and the coldest inner point, and check them against the norm."),
    )
    return Section(_("Aim of the work"), (Paragraph(aim), Items(tasks, numbered=True)))


def theory_section() -> Section:
    equation = _(
        "Near a corner, a rib or an opening, heat does not go straight across a wall, and the formulas for "
        "plane layers fail. In a uniform material the steady temperature obeys Laplace's equation, "
        "∂²t/∂x² + ∂²t/∂y² = 0. The voltage in a conductive sheet obeys the same one: ∂²U/∂x² + ∂²U/∂y² = 0. "
        "If the sheet has the shape of the joint and like conditions at its edges, its lines of equal "
        "voltage are the joint's isotherms."
    )
    edges = _(
        "The air on each side is an electrode. The resistance 1/α between the air and the surface equals "
        "that of a layer of the wall's material λ/α thick, so the model has such a layer, or resistors in "
        "its place. No current crosses a free edge of the sheet, just as no heat crosses a plane of symmetry."
    )
    rows = (
        (_("Temperature t, °C"), _("Voltage U, V")),
        (_("Heat flow per metre of joint Q, W/m"), _("Current I, A")),
        (_("Thermal resistivity 1/λ, m·K/W"), _("Resistance of a square of the sheet, Ω")),
        (_("Fourier's law"), _("Ohm's law")),
        (_("Isotherm of the field"), _("Line of equal voltage")),
    )
    table = Table(_("What stands for what."), (_("In the joint"), _("On the model")), rows, (0, 1))
    return Section(_("Theory in short"), (Paragraph(equation), table, Paragraph(edges)))
