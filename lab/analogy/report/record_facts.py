"""What a report says of the run that a record holds."""

from collections.abc import Iterator
from gettext import gettext as _

from lab.analogy.bench.rig import mode_name, role_name
from lab.analogy.bench.survey import survey
from lab.analogy.faults import fault_title
from lab.analogy.resuming import faults_of
from lab.analogy.virtual.hidden_errors import hidden_errors_of
from lab.records.practical import Record


def record_facts(record: Record) -> list[tuple[str, str]]:
    state = survey(record)
    modes = dict.fromkeys(mode_name(mode) for mode, rig_text in record.sittings())
    return [
        *_virtual_facts(record),
        *origin_facts(record),
        (_("Way of measuring"), ", ".join(modes)),
        *instrument_facts(record),
        (_("Points read"), f"{state.points_read} / {len(record.points)}"),
        (_("Readings replaced or undone"), str(state.set_aside)),
    ]


def origin_facts(record: Record) -> list[tuple[str, str]]:
    return [(_("Record"), record.path.name), (_("Started"), record.started[:19].replace("T", " ") + " UTC")]


def instrument_facts(record: Record) -> list[tuple[str, str]]:
    return [(role_name(role), identity) for role, identity in record.instruments()]


def _virtual_facts(record: Record) -> Iterator[tuple[str, str]]:
    if record.virtual:
        yield _("Rig"), _("virtual rig, seed {seed}").format(seed=record.settings["seed"])
    elif record.simulated:
        yield _("Rig"), _("virtual rig")
    if (hidden := hidden_errors_of(record.settings)).parts:
        yield _("Equipment with hidden errors"), hidden.label
    if faults := faults_of(record):
        yield _("Fault made on purpose"), ", ".join(map(fault_title, faults))
