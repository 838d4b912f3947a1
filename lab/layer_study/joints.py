"""Solved joints are remembered, since a keystroke in a layer does not change them."""

from dataclasses import replace
from pathlib import Path

from lab.files.toml_file import KeyedError
from solver.errors import InputError
from solver.norms.element import Bridge, Element
from solver.progress import Progress

_solved: dict[tuple[Bridge, int, int], Bridge] = {}


def with_known_joints(element: Element) -> Element | None:
    """None if a joint is yet to be solved."""
    bridges = [_solved.get(_stamped(bridge)) if bridge.source else bridge for bridge in element.bridges]
    return None if None in bridges else replace(element, bridges=tuple(filter(None, bridges)))


def with_solved_joints(element: Element, backend: str, progress: Progress) -> Element:
    from lab.norms.element_joints import solved_bridge

    bridges = []
    for index, bridge in enumerate(element.bridges):
        stamp = _stamped(bridge)
        if bridge.source and stamp not in _solved:
            try:
                _solved[stamp] = solved_bridge(bridge, backend, progress)
            except InputError as error:
                raise KeyedError("", ("joints", index), str(error)) from error
        bridges.append(_solved.get(stamp, bridge))
    return replace(element, bridges=tuple(bridges))


def _stamped(bridge: Bridge) -> tuple[Bridge, int, int]:
    try:
        status = Path(bridge.source).stat()
    except (OSError, ValueError):  # a bundled joint, or a name that solving it will refuse
        return bridge, 0, 0
    return bridge, status.st_mtime_ns, status.st_size
