"""The commands and what each does. `teplolab --help` reads this, and so loads none of them."""

from gettext import gettext as _


def command_groups() -> dict[str, dict[str, str]]:
    return {
        _("The analogy practical"): {
            "model": _("Design a paper model, and say how accurate it will be."),
            "template": _("Draw the model at full size, to print and cut."),
            "network": _("Design and compare a resistor-network model."),
            "run": _("Measure a model on a rig, or on the virtual one."),
            "compare": _("Compare a file of readings with the computed field."),
            "inspect": _("Find bad readings in a map, with no joint."),
            "report": _("Make a record's report again, or the student's report."),
        },
        _("Teaching a class"): {
            "variants": _("Make variants, handouts and an answer key from a roster."),
            "mark": _("Mark a folder of submissions."),
        },
        _("Temperature fields"): {
            "solve": _("Solve a 2D or 3D joint."),
            "transient": _("Follow a wall or a joint through time."),
            "examples": _("List or copy the bundled joints."),
            "import-dxf": _("Make a joint file from a drawing."),
        },
        _("Building norms"): {
            "check": _("Check a wall, roof, floor or window against a norm."),
            "elements": _("List or copy the bundled elements."),
            "calc": _("Calculate a room, a building, the climate or moisture."),
            "catalogue": _("Search or extend the materials and cities."),
        },
        _("Real walls"): {
            "log": _("Record heat flux and temperatures."),
            "insitu": _("Find a wall's resistance from a log."),
            "rapid": _("Estimate it from a few hours of the outer surface."),
        },
        _("Instruments and sensors"): {
            "rigs": _("List or copy the bundled rig files."),
            "read": _("Read an instrument once."),
            "virtual": _("Serve a virtual instrument."),
            "sensor": _("Convert between a sensor's signal and temperature."),
            "calibrate": _("Fit a calibration to a file of points."),
            "calibrations": _("Keep the register, follow procedures, print certificates."),
        },
        _("This installation"): {
            "validate": _("Print published results beside computed ones."),
            "doctor": _("Check and time the solver's back ends."),
        },
    }


def command_names() -> list[str]:
    return [name for summaries in command_groups().values() for name in summaries]
