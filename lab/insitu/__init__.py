"""A wall's resistance from a logger's file: `log_file.read_log`, `analysis.analyse_log`, `report.write_report`."""

from lab.insitu.log import Channel, Log

__all__ = ["Channel", "Log"]
