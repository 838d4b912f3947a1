"""Logging a wall for weeks: the logger, its record, and the virtual wall. The report is in `report`."""

from lab.records.wall import Plan, WallRecord, is_wall_record, open_wall_record
from lab.wall_log.logger import Logger
from lab.wall_log.opening import Request, open_logger, record_to_resume
from lab.wall_log.readout import Readout, read_record
from lab.wall_log.watch import Convergence, Snapshot, Watch

__all__ = [
    "Convergence",
    "Logger",
    "Plan",
    "Readout",
    "Request",
    "Snapshot",
    "WallRecord",
    "Watch",
    "is_wall_record",
    "open_logger",
    "open_wall_record",
    "read_record",
    "record_to_resume",
]
