"""The [norms] table of a joint file: which norm, building and climate the joint is checked for."""

from collections.abc import Mapping
from dataclasses import replace
from gettext import gettext as _

from lab.files.toml_file import Entry
from lab.joints.file import CLIMATE_KEYS, JointFile
from lab.norms import element_values as read
from lab.norms.element_climate import read_climate
from solver.norms.editions import SNIP_2003
from solver.norms.element import BUILDINGS, Element, Indoor


def norms_element(norms: Mapping[str, object], indoor: Indoor, source: str = "") -> Element:
    """An element with no layers, which stands for the joint before the norm. Raises KeyedError."""
    keys = Entry(dict(norms), source, ("norms",)).table()
    edition = read.edition(keys["norm"]) if "norm" in keys else SNIP_2003
    building, kind = read.building(keys), read.kind(keys)
    written = Entry({key: norms[key] for key in CLIMATE_KEYS if key in norms}, source, ("norms",))
    climate = read_climate(written, keys.get("city"), edition, BUILDINGS[building].threshold)
    adjacent = read.temperature(keys["adjacent_temperature"]) if "adjacent_temperature" in keys else None
    title = _("Normative checks")
    return Element(title, (), indoor, climate, edition, building, kind, adjacent_temperature=adjacent)


def with_norms(joint_file: JointFile, given: Mapping[str, str]) -> JointFile:
    """The joint with these keys put into its table, which is then checked.

    They go into the text, so a record keeps them. A new city brings its own climate.
    """
    if given:
        import tomlkit

        norms = dict(joint_file.joint.norms)
        if "city" in given:
            norms = {key: value for key, value in norms.items() if key not in CLIMATE_KEYS}
        document = tomlkit.parse(joint_file.text.removeprefix("\ufeff"))
        document.pop("norms", None)
        document["norms"] = norms = {**norms, **given}
        joint = replace(joint_file.joint, norms=norms)
        joint_file = JointFile(joint_file.name, tomlkit.dumps(document), joint, joint_file.path)
    if joint_file.joint.norms:
        norms_element(joint_file.joint.norms, Indoor(20), joint_file.name)
    return joint_file
