"""Measure a network on a rig or the virtual rig, with the practical's own session and record."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path

from lab.analogy.bench.instruments import open_bench
from lab.analogy.bench.measuring import Session, probing_stage
from lab.analogy.bench.rig import Mode, Pin, Rig
from lab.analogy.bench.rig_fit import not_wired
from lab.analogy.faults import known_faults
from lab.analogy.network.design import SERIES, Wishes
from lab.analogy.network.faults import NETWORK_FAULTS
from lab.analogy.network.preparation import NetworkPreparation, prepare_network
from lab.analogy.network.virtual import VirtualNetwork, pin_nodes
from lab.analogy.resuming import joint_of
from lab.language import number
from lab.records.file import damaged, held
from lab.records.practical import Entry, Position, Record, create_record, open_record, record_paths
from solver.errors import InputError
from solver.progress import Progress, silent

FORMAT = 1
MODES: tuple[Mode, ...] = ("pins", "hand", "typed")


def begin(
    preparation: NetworkPreparation,
    folder: Path,
    *,
    rig: Rig | None = None,
    mode: Mode | None = None,
    seed: int = 0,
    faults: Sequence[str] = (),
) -> Record:
    """A new record in the folder, or an unfinished one there that is of the same run.

    `rig=None` is the virtual rig. Its hand probe reaches every node, and its pins forty.
    """
    possible = [each for each in MODES if each in rig.modes] if rig else ["hand", "pins"]
    if (chosen := mode or possible[0]) not in possible:
        raise not_wired(chosen)
    faults, points = known_faults(faults, NETWORK_FAULTS), preparation.points
    if chosen == "pins":
        points = _pin_points(preparation, rig) if rig else tuple(points[n] for n in pin_nodes(preparation))
    if rig and (refusal := rig.refusal()):
        raise InputError(refusal)
    design = _design(preparation) | {"faults": [] if rig else sorted(faults)}
    run = {"mode": chosen, "seed": None if rig else seed, "network": design}
    for path in record_paths(folder):
        with contextlib.suppress(InputError):  # a damaged record is no reason to refuse a new one
            record = open_record(path)
            same = run.items() <= record.settings.items() and record.joint_text == preparation.joint_file.text
            if same and record.points == points and not record.finished:
                return record
    return create_record(
        folder,
        virtual=rig is None,
        joint_name=preparation.joint_file.name,
        joint_text=preparation.joint_file.text,
        settings={**run, "rig_text": rig.text if rig else "", "backend": preparation.field.backend},
        points=points,
    )


def _design(preparation: NetworkPreparation) -> dict[str, object]:
    network = preparation.network
    wishes = {"series": network.series, "pitch": network.pitch, "tolerance": network.tolerance}
    return {"format": FORMAT, **wishes, "ohms": network.ohms.tolist()}


def _pin_points(preparation: NetworkPreparation, rig: Rig) -> tuple[Position, ...]:
    scale = rig.length_scale or 1.0
    nodes = preparation.twin.nodes_at([(pin.at[0] * scale, pin.at[1] * scale) for pin in rig.pins]).tolist()
    for pin in (pin for pin, node in zip(rig.pins, nodes, strict=True) if node < 0):
        x, y = (number(value, "g") for value in pin.at)
        text = _(
            "The pin on channel {channel}, at ({x}; {y}) m, is on no node of the network. Copy the pins from "
            "the design's pins.toml into the rig file, and leave out sheet.length_scale."
        )
        raise InputError(text.format(channel=pin.channel, x=x, y=y))
    return tuple(preparation.points[node] for node in nodes)


def reopen(record: Record, *, backend: str = "auto", progress: Progress = silent) -> NetworkPreparation:
    """The network that a record is of. It needs no other file."""
    kept = record.settings.get("network")
    if not isinstance(kept, dict) or not isinstance(kept.get("format"), int):
        raise damaged(record.path, "run.settings")
    other = _("{path}: this network was designed by another version of teplolab. Open it with that one.")
    if kept["format"] > FORMAT:
        raise InputError(other.format(path=record.path))
    sizes = [kept.get("pitch"), kept.get("tolerance")]
    if kept.get("series") not in list(SERIES) or not all(isinstance(size, int | float) for size in sizes):
        raise damaged(record.path, "run.settings")
    preparation = prepare_network(
        joint_of(record),
        Wishes(kept["series"], kept["pitch"], tolerance=kept["tolerance"]),
        backend=backend,
        progress=progress,
    )
    if preparation.network.ohms.tolist() != kept.get("ohms"):
        raise InputError(other.format(path=record.path))
    return preparation


def connect(preparation: NetworkPreparation, record: Record, rig: Rig | None = None) -> Session:
    """Open the instruments, with the supply off. A virtual record gets its own seeded network back."""
    mode: Mode = record.settings["mode"]
    pins = record.points if mode == "pins" else ()
    with contextlib.ExitStack() as resources:
        resources.enter_context(held(record.path))
        virtual = None
        if rig is None:
            seed, faults = record.settings["seed"], record.settings["network"]["faults"]
            virtual = resources.enter_context(VirtualNetwork(preparation, seed, pins, faults))
            rig = virtual.rig
        # What a rig file says of its paper would make a sound network look shorted or open.
        rig = replace(
            rig,
            pins=tuple(Pin(pin.channel, at) for pin, at in zip(rig.pins, pins, strict=False)),
            strip_squares=None,
            sheet_resistance=preparation.twin.square_ohms,
        )
        bench = resources.enter_context(open_bench(rig, with_stage=False))
        sitting = record.begin_sitting(mode, rig.text, bench.identities)
        return Session(preparation, record, sitting, mode, bench, virtual, resources.pop_all())


def read_node(session: Session, point: int) -> Entry:
    """The virtual rig moves its own hand probe. On a real rig the user holds it on the node."""
    session.place_probe(session.record.points[point])
    return session.read_point(point)


def read_all(
    session: Session, progress: Progress = silent, take: Callable[[int], object] | None = None
) -> None:
    """Read the pending points: by the pins, or one by one with `take`, which may involve the user."""
    if session.mode == "pins":
        session.scan(progress)
        return
    stage, pending = probing_stage(session.record), session.survey().pending
    for done, point in enumerate(pending):
        if take:
            take(point)
        else:
            progress(stage, done, len(pending))
            read_node(session, point)
