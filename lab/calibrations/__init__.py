"""The register of calibrations, and what is made from it.

To correct readings:

    subject = Subject(Kind.CHANNEL, instrument=meter.identity, channel=101)
    entry = in_force(subject, unit="V")  # keep entry.to_json() with the readings
    warnings = cautions(subject, entry, raw=volts)
    mean = entry.correct(volts).mean()  # mean.value, mean.uncertainty, mean.expanded
"""

from lab.calibrations.cautions import cautions
from lab.calibrations.conformity import Errors, as_found, as_left
from lab.calibrations.drafting import fitted_entry, matched_entry, paper_entry
from lab.calibrations.entry import Entry, Particulars, Withdrawal
from lab.calibrations.exchange import export_register, import_register
from lab.calibrations.register import Register, in_force
from lab.calibrations.subject import Kind, Subject

__all__ = [
    "Entry",
    "Errors",
    "Kind",
    "Particulars",
    "Register",
    "Subject",
    "Withdrawal",
    "as_found",
    "as_left",
    "cautions",
    "export_register",
    "fitted_entry",
    "import_register",
    "in_force",
    "matched_entry",
    "paper_entry",
]
