"""A screen that holds instruments: one thread to them, and letting them go however the screen ends."""

import asyncio
from abc import abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from firmware_iface.errors import InstrumentError
from solver.progress import Cancelled
from tui.failures import INSTRUMENT_FAULT
from tui.page import Page

T = TypeVar("T")


class InstrumentPage(Page):
    """The application's emergency stop calls `halt`, and then `emergency_stop` in a thread."""

    def __init__(self) -> None:
        super().__init__()
        self.released = False
        # One thread, so that calls reach the instruments one at a time and in the order asked.
        self._lane = ThreadPoolExecutor(1, "instruments")

    @abstractmethod
    def halt(self) -> None: ...

    @abstractmethod
    def emergency_stop(self) -> str: ...

    @abstractmethod
    def disconnect(self) -> None: ...

    async def in_turn(self, job: Callable[[], T]) -> T:
        if self.released:
            raise Cancelled
        return await asyncio.wrap_future(self._lane.submit(job))

    def close(self) -> None:
        self.halt()
        self.released = True
        self._lane.shutdown(cancel_futures=True)
        self.disconnect()

    def on_unmount(self) -> None:
        try:
            self.close()
        except InstrumentError as error:
            self.app.exit(return_code=INSTRUMENT_FAULT, message=str(error))
