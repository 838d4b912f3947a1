"""Joint files, and the bundled examples."""

from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.example_kinds import refuse_other_kind
from lab.files.bundled import bundled_names, bundled_path
from lab.files.text_file import read_text
from lab.files.toml_file import Entry, parse_toml, suggestion
from lab.joints.materials import read_condition, read_material, with_figures
from lab.language import current_language
from solver.errors import InputError
from solver.joint import ABSOLUTE_ZERO, Box, Circle, Environment, Joint, Point, Polygon, Region, Shape, bounds

EXAMPLES = Path(__file__).parents[1] / "examples"
MOST = {"regions": 5000, "materials": 5000, "environments": 200, "points": 10_000}
MOST_VERTICES = 50_000
MOST_CIRCLES = 500
FARTHEST = 1e6
HOTTEST = 1e6
SHAPES = ("box", "polygon", "circle")
CLIMATE_KEYS = ("design_temperature", "heating_days", "heating_temperature")
NORM_KEYS = ("norm", "building", "element", "city", "adjacent_temperature", *CLIMATE_KEYS)


@dataclass(frozen=True)
class JointFile:
    """A joint with its text. A bundled example has no `path`: it is not saved over.

    `text` has figures in place of catalogue ids, so a record that keeps it means the same on any PC.
    `written` is the text to edit and save.
    """

    name: str
    text: str
    joint: Joint
    path: Path | None = None
    _with_ids: str = ""

    @property
    def written(self) -> str:
        return self._with_ids or self.text

    @classmethod
    def of(cls, name: str, written: str, path: Path | None = None, source: str = "") -> "JointFile":
        joint = parse_joint(written, source)
        text = with_figures(written, joint)
        return cls(name, text, joint, path, "" if text == written else written)


def example_names() -> tuple[str, ...]:
    return bundled_names(EXAMPLES)


def load_joint(name_or_path: str | Path) -> JointFile:
    refuse_other_kind(name_or_path, EXAMPLES)
    path, name = Path(name_or_path), str(name_or_path)
    if path.suffix.lower() in (".dxf", ".dwg"):
        text = _('{path} is a drawing, not a joint file. Make one from its DXF: teplolab import-dxf "{dxf}"')
        raise InputError(
            text.format(path=path, dxf=path if path.suffix.lower() == ".dxf" else path.with_suffix(".dxf"))
        )
    refusal = _("“{name}” is neither a file nor a bundled example.")
    if example := bundled_path(name_or_path, EXAMPLES, refusal):
        return JointFile.of(name, read_text(example), source=name)
    return JointFile.of(path.stem, read_text(path), path.absolute(), name)


def parse_joint(text: str, source: str = "") -> Joint:
    root = parse_toml(text, source)
    tables = root.table(
        ("title", "title_ru", "condition", "materials", "environments", "regions", "points", "norms")
    )
    for key, limit in MOST.items():
        if key in tables and isinstance(held := tables[key].value, list | dict) and len(held) > limit:
            raise tables[key].error(_("more than the limit of {limit} entries.").format(limit=limit))
    condition, entries = read_condition(tables), root.required("materials").table()
    materials = {name: read_material(entry, condition) for name, entry in entries.items()}
    environments = {}
    for name, entry in root.required("environments").table().items():
        if name in materials:
            raise entry.error(_("a material has the same name. Rename one of them."))
        environments[name] = _environment(entry)
    regions = _regions(root.required("regions"), [*materials, *environments])
    fills = {region.fill for region in regions}
    if not fills & materials.keys():
        raise tables["regions"].error(_("no region is filled with a material."))
    if not fills & environments.keys():
        names = ", ".join(name for name in materials if name in fills)
        raise tables["regions"].error(
            _("no region is filled with an environment, so none touches {names}.").format(names=names)
        )
    dimensions = len(bounds(regions[0].shape).low)
    named = tables["points"].table() if "points" in tables else {}
    points = {name: read_point(entry, dimensions) for name, entry in named.items()}
    title = read_title(tables)
    norms = tables["norms"].table(NORM_KEYS) if "norms" in tables else {}
    return Joint(materials, environments, regions, points, title, {k: e.value for k, e in norms.items()})


def read_title(keys: Mapping[str, Entry]) -> str:
    """In the language in force if the file has that one, and otherwise whichever it has."""
    titles = {key: keys[key].text() for key in ("title", "title_ru") if key in keys}
    return titles.get(f"title_{current_language()}") or next(iter(titles.values()), "")


def read_temperature(entry: Entry) -> float:
    return entry.number(ABSOLUTE_ZERO, HOTTEST)


def check_one_film(keys: Mapping[str, Entry]) -> None:
    if "h" in keys and "resistance" in keys:
        raise keys["resistance"].error(_("give h or resistance, not both."))


def _environment(entry: Entry) -> Environment:
    keys = entry.table(("temperature", "h", "resistance", "humidity"))
    check_one_film(keys)
    resistance = 0.0
    if "h" in keys:
        resistance = 1 / keys["h"].positive()
    elif "resistance" in keys:
        resistance = keys["resistance"].number(0)
    humidity = keys["humidity"].positive(100) if "humidity" in keys else None
    return Environment(read_temperature(entry.required("temperature")), resistance, humidity)


def _regions(entry: Entry, fills: list[str]) -> tuple[Region, ...]:
    regions: list[Region] = []
    vertices = circles = 0
    for item in entry.items():
        keys = item.table(("fill", *SHAPES))
        fill = item.required("fill").text()
        if fill not in fills:
            cause = _("“{name}” is neither a material nor an environment.").format(name=fill)
            raise keys["fill"].error(f"{cause} {suggestion(fill, fills)}")
        given = [kind for kind in SHAPES if kind in keys]
        if len(given) != 1:
            raise item.error(_("a region needs exactly one of box, polygon and circle."))
        circles += "circle" in keys
        vertices += len(list(keys["polygon"].items())) if "polygon" in keys else 0
        if circles > MOST_CIRCLES or vertices > MOST_VERTICES:
            cause = _("more than the limit of {circles} circles or {vertices} vertices of polygons in all.")
            raise entry.error(cause.format(circles=MOST_CIRCLES, vertices=MOST_VERTICES))
        shape = _shape(given[0], keys[given[0]])
        if regions and len(bounds(shape).low) != len(bounds(regions[0].shape).low):
            raise keys[given[0]].error(_("2D and 3D regions cannot be mixed in one joint."))
        regions.append(Region(fill, shape))
    return tuple(regions)


def _shape(kind: str, entry: Entry) -> Shape:
    if kind == "circle":
        entry.table(("center", "radius"))
        return Circle(read_point(entry.required("center"), 2), entry.required("radius").positive(FARTHEST))
    return _polygon(entry) if kind == "polygon" else _box(entry)


def _box(entry: Entry) -> Box:
    corners = list(entry.items())
    if len(corners) != 2:
        raise entry.error(_("a box needs two opposite corners: [[x0, y0], [x1, y1]]."))
    first = read_point(corners[0])
    second = read_point(corners[1], len(first))
    if any(a == b for a, b in zip(first, second, strict=True)):
        raise entry.error(_("the box has no thickness: its corners must differ in every coordinate."))
    return Box(tuple(map(min, first, second)), tuple(map(max, first, second)))


def _polygon(entry: Entry) -> Polygon:
    import shapely

    vertices = tuple(read_point(item, 2) for item in entry.items())
    if len(set(vertices)) < 3 or not shapely.Polygon(vertices).is_valid:
        raise entry.error(
            _("a polygon needs three or more vertices, and sides that do not cross or overlap.")
        )
    return Polygon(vertices[:-1] if vertices[0] == vertices[-1] else vertices)


def read_point(entry: Entry, dimensions: int | None = None) -> Point:
    """In a wall, which has one dimension, the depth needs no brackets."""
    items = [entry] if dimensions == 1 and not isinstance(entry.value, list) else entry.items()
    point = tuple(item.number(-FARTHEST, FARTHEST) for item in items)
    if len(point) not in ((dimensions,) if dimensions else (2, 3)):
        raise entry.error(
            _("expected {expected} coordinates, found {found}. Numbers take a decimal point.").format(
                expected=dimensions or 2, found=len(point)
            )
        )
    return point
