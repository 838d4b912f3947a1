"""A wall's resistance from a log. The report is in `report`, apart, since matplotlib is slow to load."""

from lab.insitu.analysis import Analysis, Settings, analyse_log
from lab.insitu.dates import AmbiguousDates
from lab.insitu.log import Channel, Log
from lab.insitu.log_file import Reading, read_log
from lab.insitu.roles import Proposal, Zone, propose
from lab.insitu.selection import Units, select

__all__ = [
    "AmbiguousDates",
    "Analysis",
    "Channel",
    "Log",
    "Proposal",
    "Reading",
    "Settings",
    "Units",
    "Zone",
    "analyse_log",
    "propose",
    "read_log",
    "select",
]
