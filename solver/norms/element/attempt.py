"""A check that lacks an input, or leaves its formula's range, is written down as not made."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from gettext import gettext as _

from solver.norms.element.input_names import named_input
from solver.norms.element.layers import Layer
from solver.working import NotMade, Worksheet


class NoVerdict(Exception):
    """Its text says why."""


@contextmanager
def attempt(sheet: Worksheet, name: str, label: str) -> Iterator[None]:
    try:
        yield
    except NoVerdict as reason:
        sheet.add(NotMade(name, label, str(reason)))


def missing(inputs: Mapping[str, object]) -> str:
    """The names of those that are None. `inputs` are keyed as in the element file."""
    return "; ".join(named_input(key) for key, value in inputs.items() if value is None)


def need(inputs: Mapping[str, object]) -> None:
    if keys := missing(inputs):
        raise NoVerdict(_("these inputs are missing: {keys}.").format(keys=keys))


def need_daily_period(hours: float) -> None:
    if hours != 24:
        raise NoVerdict(_("the formula is for a period of 24 hours."))


def either(key: str, other: str) -> str:
    return _("{key} or {other}").format(key=named_input(key), other=named_input(other))


def layer_key(layers: Sequence[Layer], index: int, key: str) -> str:
    return f"{layer_place(index, layers[index].name)}, {named_input(key)}"


def layer_place(index: int, name: str = "") -> str:
    place = _("layer {place}").format(place=index + 1)
    return place if name in ("", place) else f"{place} ({name})"
