"""A logger on a thread of its own, for the screen that follows it."""

import threading
from pathlib import Path

from firmware_iface.errors import InstrumentError
from lab.wall_log import Logger, Request, WallRecord, open_logger
from solver.errors import InputError
from tui.recent import remember

# A meter that has fallen silent holds the thread longer. Every sample is committed, so it can be left.
CLOSING_SECONDS = 2.0


class LogRun:
    """`logger` appears once the record is open. `error` is why the thread ended, if not by request."""

    def __init__(self, place: Path | WallRecord, request: Request) -> None:
        self.logger: Logger | None = None
        self.error = ""
        self._stop, self._finishing = threading.Event(), False
        self._thread = threading.Thread(target=self._run, args=(place, request), daemon=True)
        self._thread.start()

    @property
    def alive(self) -> bool:
        return self._thread.is_alive()

    def stop(self, *, finish: bool = False) -> None:
        self._finishing = self._finishing or finish
        self._stop.set()

    def close(self) -> None:
        self.stop()
        self._thread.join(CLOSING_SECONDS)

    def _run(self, place: Path | WallRecord, request: Request) -> None:
        try:
            with open_logger(place, request) as self.logger:
                remember(self.logger.record.path)
                self.logger.run(self._stop)
                if self._finishing:
                    self.logger.finish()
        except (InputError, InstrumentError) as error:
            self.error = str(error)
