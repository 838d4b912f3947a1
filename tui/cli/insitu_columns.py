"""Which column is which in `teplolab insitu`: from its flags, from the proposal, or by asking."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _
from typing import Any

import click

from lab.insitu import Log, Proposal, Zone, propose
from lab.insitu.log import ROLES, Role
from lab.insitu.roles import Between, assumption_notes, find_channel, refuse_unsettled, role_labels
from lab.insitu.summary import log_lines
from solver.errors import InputError
from tui.cli.answers import YES_OR_ENTER
from tui.cli.printing import warn
from tui.plain_text import plain


@dataclass(frozen=True)
class Choice:
    """`guesses` are warnings. `proposed` columns are unconfirmed; `seen` ones were shown just now."""

    zones: Sequence[Zone]
    guesses: list[str]
    proposed: bool = False
    seen: bool = False

    def lines(self) -> list[str]:
        return [] if self.seen else [*[_("Proposed columns:")] * self.proposed, *column_lines(self.zones)]


def column_lines(zones: Sequence[Zone]) -> list[str]:
    return [
        "  " + ": ".join(filter(None, (zone.name, role_labels()[role], name)))
        for zone in zones
        for role, name in zone.columns.items()
    ]


def choose_zones(log: Log, given: dict[str, Any], may_ask: bool) -> Choice:
    named = {role: given[role] for role in ROLES if given[role] is not None}
    if given["zones"] or given["outer_plates"]:
        return Choice(
            *_listed_zones(log, given["zones"], dict(given["outer_plates"]), named, given["between"])
        )
    proposal = propose(log, named, given["between"])
    if may_ask and (proposal.guessed or proposal.unsettled or proposal.assumed):
        return _confirmed(log, proposal)
    refuse_unsettled(log, proposal)
    for note in proposal.notes:
        warn(note)
    return Choice(proposal.zones, guess_notes(proposal.zones, proposal.assumed), bool(proposal.guessed))


def guess_notes(zones: Sequence[Zone], assumed: Sequence[str]) -> list[str]:
    cure = _(
        "Say which with --between surfaces or --between air; for one side, --inside-air or --outside-air."
    )
    return [f"{note} {cure}" for note in assumption_notes(zones, assumed)]


def _listed_zones(
    log: Log,
    listed: Sequence[tuple[str, float, str, str, str]],
    outer: dict[str, str],
    air: dict[Role, str],
    between: Between | None,
) -> tuple[list[Zone], list[str]]:
    names = {zone[0] for zone in listed}
    if strays := sorted(outer.keys() - names):
        raise InputError(_("--zone-outer-flux: no --zone is named “{name}”.").format(name=strays[0]))
    if air.keys() - {"inside_air", "outside_air"} or len(names) < len(listed):
        raise InputError(
            _("Each --zone needs a name of its own, and only the air's columns can be given beside it.")
        )
    zones, assumed = [], list[str]()
    for name, area, flux, inside, outside in listed:
        columns: dict[Role, str] = {"flux": flux, "inside": inside, "outside": outside, **air}
        if name in outer:
            columns["outer_flux"] = outer[name]
        proposal = propose(log, columns, between)
        zones.append(replace(proposal.zones[0], name=name, area=area))
        assumed += proposal.assumed
    return zones, guess_notes(zones, assumed)


def _confirmed(log: Log, proposal: Proposal) -> Choice:
    guesses = assumption_notes(proposal.zones, proposal.assumed)
    shown = [*log_lines(log), _("Proposed columns:"), *column_lines(proposal.zones), *guesses]
    click.echo(plain("\n".join(shown)))
    if not proposal.unsettled:
        answer = click.prompt(
            _("Press Enter to accept, or type anything to choose others"), "", show_default=False
        )
        if answer.strip().casefold() in YES_OR_ENTER:
            return Choice(proposal.zones, guess_notes(proposal.zones, proposal.assumed), seen=True)

    def column(typed: str) -> str:
        try:
            return "" if typed.strip() == "-" else find_channel(log, typed).name
        except InputError as error:
            raise click.BadParameter(plain(str(error))) from error

    click.echo(_("Type each column's heading or number, or - for none."))
    zone = proposal.zones[0]
    answers = {
        role: click.prompt(label, plain(zone.columns.get(role, "-")), value_proc=column)
        for role, label in role_labels().items()
    }
    return Choice([replace(zone, columns={role: name for role, name in answers.items() if name})], [])
