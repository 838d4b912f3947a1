"""Write a template in the format that its file's name asks for."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

from lab.analogy.paper.accuracy import advice, assess
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.preparation import Preparation, practical_points
from lab.analogy.template.contents import compose
from lab.analogy.template.pdf import render_pdf
from lab.analogy.template.plot import render_dxf, render_svg
from lab.analogy.template.readings_form import write_readings_form
from lab.files.outputs import write_atomically
from lab.joints.file import JointFile
from lab.records.practical import Position
from solver.errors import InputError

_RENDERERS = {"pdf": render_pdf, "svg": render_svg, "dxf": render_dxf}
FORMATS = tuple(_RENDERERS)


def default_title(joint_file: JointFile) -> str:
    return _("Template of the paper model") + ": " + (joint_file.joint.title or Path(joint_file.name).stem)


def template_format(path: Path) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(_("{path}: end the template's name in .pdf, .svg or .dxf.").format(path=path))
    return kind


def write_template(
    source: Preparation | PaperModel,
    path: Path,
    *,
    title: str = "",
    student: str = "",
    volts: float = 10.0,
    points: Sequence[Position] | None = None,
    warnings: Sequence[str] | None = None,
) -> Path:
    """`volts` is the supply, and `points` replace the practical's.

    A bare model needs no thermal field. It lacks only the last point, which a preparation may add at the
    coldest place of the inner surface, and the `warnings` of a rough model, which a preparation gives
    by default.
    """
    render = _RENDERERS[template_format(path)]
    model = source.model if isinstance(source, Preparation) else source
    probes = _points(source) if points is None else points
    if warnings is None:
        warnings = advice(source, assess(source)) if isinstance(source, Preparation) else ()
    return write_atomically(path, render(compose(model, probes, title, student, volts, warnings)))


def write_template_and_form(
    source: Preparation | PaperModel,
    path: Path,
    *,
    title: str = "",
    student: str = "",
    volts: float = 10.0,
    points: Sequence[Position] | None = None,
    warnings: Sequence[str] | None = None,
) -> tuple[Path, Path]:
    """The template, and beside it NAME-readings.csv to fill in."""
    probes = _points(source) if points is None else points
    written = write_template(
        source, path, title=title, student=student, volts=volts, points=probes, warnings=warnings
    )
    return written, write_readings_form(probes, written.with_name(f"{written.stem}-readings.csv"))


def _points(source: Preparation | PaperModel) -> tuple[Position, ...]:
    return source.points if isinstance(source, Preparation) else practical_points(source)
