"""What a report says of the run that a record holds."""

from gettext import gettext as _

from lab.analogy.bench.rig import mode_name, role_name
from lab.analogy.bench.survey import survey
from lab.analogy.faults import fault_title
from lab.analogy.virtual.hidden_errors import hidden_errors_of
from lab.records.practical import Record


def faults_of(record: Record) -> tuple[str, ...]:
    """The faults that its virtual rig was given."""
    return tuple(record.settings.get("faults", ()))


def record_facts(record: Record) -> list[tuple[str, str]]:
    state = survey(record)
    modes = dict.fromkeys(mode_name(mode) for mode, rig_text in record.sittings())
    facts = [
        (_("Record"), record.path.name),
        (_("Started"), record.started[:19].replace("T", " ") + " UTC"),
        (_("Way of measuring"), ", ".join(modes)),
        *((role_name(role), identity) for role, identity in record.instruments()),
        (_("Points read"), f"{len(record.points) - len(state.pending)} / {len(record.points)}"),
        (_("Readings replaced or undone"), str(state.set_aside)),
    ]
    if faults := faults_of(record):
        facts.insert(0, (_("Fault made on purpose"), ", ".join(map(fault_title, faults))))
    if (hidden := hidden_errors_of(record.settings)).parts:
        facts.insert(0, (_("Equipment with hidden errors"), hidden.label))
    if record.virtual:
        facts.insert(0, (_("Rig"), _("virtual rig, seed {seed}").format(seed=record.settings["seed"])))
    elif record.simulated:
        facts.insert(0, (_("Rig"), _("virtual rig")))
    return facts
