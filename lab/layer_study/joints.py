"""Solved joints are remembered, since a keystroke in a layer does not change them."""

from dataclasses import replace
from pathlib import Path

from lab.norms.checking import solve_listed_joint
from lab.norms.element_file import ElementFile
from solver.norms.element import Bridge, Element
from solver.progress import Progress

_solved: dict[tuple[Bridge, int, int], Bridge] = {}


def with_known_joints(element: Element) -> Element | None:
    """None if a joint is yet to be solved."""
    bridges = [_solved.get(_stamped(bridge)) if bridge.source else bridge for bridge in element.bridges]
    return None if None in bridges else replace(element, bridges=tuple(filter(None, bridges)))


def with_solved_joints(element_file: ElementFile, backend: str, progress: Progress) -> ElementFile:
    bridges = []
    for index, bridge in enumerate(element_file.element.bridges):
        stamp = _stamped(bridge)
        if bridge.source and stamp not in _solved:
            _solved[stamp] = solve_listed_joint(element_file, index, backend, progress)
        bridges.append(_solved.get(stamp, bridge))
    return replace(element_file, element=replace(element_file.element, bridges=tuple(bridges)))


def _stamped(bridge: Bridge) -> tuple[Bridge, int, int]:
    try:
        status = Path(bridge.source).stat()
    except (OSError, ValueError):  # a bundled joint, or a name that solving it will refuse
        return bridge, 0, 0
    return bridge, status.st_mtime_ns, status.st_size
