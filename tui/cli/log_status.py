"""What `teplolab log` says while it runs."""

import contextlib
import re
import shutil
import sys
import threading
from gettext import gettext as _

import click

from lab.wall_log import Logger, Watch
from lab.wall_log.wording import progress_line, resistance_line, trouble_lines
from solver.errors import InputError
from solver.insitu.series import HOUR
from tui.cli.printing import warn
from tui.plain_text import plain

LOOK_SECONDS = 1.0
# In the log's own time, when the status goes to a file and cannot be redrawn.
LINE_SECONDS = 6 * HOUR


class StatusLine:
    """It has a thread of its own, so that neither its sums nor a paused console can delay a sample."""

    def __init__(self, logger: Logger) -> None:
        self.told: set[str] = set()
        self._logger, self._watch = logger, Watch(logger.record)
        self._troubles: list[str] = []
        self._line, self._width = -1.0, 0
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._follow, name="log status", daemon=True)

    def __enter__(self) -> None:
        self._thread.start()

    def __exit__(self, *exception: object) -> None:
        self._closed.set()
        self._thread.join()
        with contextlib.suppress(OSError):
            self._draw("")

    def _follow(self) -> None:
        pause = LOOK_SECONDS
        while not self._closed.wait(pause):
            with contextlib.suppress(InputError, OSError):  # a busy record, or a terminal that has gone
                self._tell_troubles()
                self._show()
            interval = 0.0 if self._logger.record.plan.simulation else self._logger.record.plan.interval
            pause = min(max(LOOK_SECONDS, interval / 2), 10 * LOOK_SECONDS)

    def _tell_troubles(self) -> None:
        before, self._troubles = self._troubles, trouble_lines(self._logger)
        if len(before) != len(self._troubles):
            self._draw("")
            warn("\n".join(self._troubles) or _("Logging goes on."))

    def _show(self) -> None:
        snapshot = self._watch.update()
        for note in snapshot.notes:
            # A count that grows is no news.
            if (kind := re.sub(r": \d+\.", "", note)) not in self.told:
                self.told |= {kind, note}
                self._draw("")
                warn(note)
        parts = [_("virtual wall")] if self._logger.record.virtual else []
        parts += [
            progress_line(snapshot),
            *(resistance_line(zone.name, each) for zone, each in snapshot.zones),
        ]
        line = "; ".join([*parts, _("converged")] if snapshot.converged else parts)
        if sys.stderr.isatty():
            self._draw(plain(line)[: shutil.get_terminal_size().columns - 1])
        elif snapshot.seconds // LINE_SECONDS != self._line:
            self._line = snapshot.seconds // LINE_SECONDS
            warn(line)

    def _draw(self, line: str) -> None:
        if line or self._width:
            click.echo(line.ljust(self._width) + "\r", err=True, nl=False)
        self._width = len(line)
