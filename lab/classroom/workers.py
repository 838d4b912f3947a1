"""Share independent jobs among processes, which start afresh as they must on Windows."""

import contextlib
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import TypeVar

from lab.language import current_language, set_language

Result = TypeVar("Result")

MOST_PROCESSES = 4
JOBS_TO_A_PROCESS = 4
"""A process takes about as long to start as a job takes to do."""


def worth_starting(jobs: int) -> int:
    return max(1, min(os.cpu_count() or 1, MOST_PROCESSES, jobs // JOBS_TO_A_PROCESS))


def results(jobs: Sequence[Callable[[], Result]], processes: int) -> Generator[Result, None, None]:
    """In the order of the jobs. Closing it drops those not begun. If processes fail, it goes on here."""
    done = 0
    if processes > 1:
        with (
            contextlib.suppress(BrokenExecutor, OSError, NotImplementedError),
            contextlib.ExitStack() as stack,
        ):
            # The screens replace stderr with an object that has no descriptor for a child to inherit.
            with contextlib.redirect_stderr(sys.__stderr__):
                context = multiprocessing.get_context("spawn")
                pool = ProcessPoolExecutor(processes, context, _begin, (current_language(),))
                stack.callback(pool.shutdown, cancel_futures=True)
                futures = [pool.submit(job) for job in jobs]
            for future in futures:
                yield future.result()
                done += 1
    for job in jobs[done:]:
        yield job()


def _begin(language: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    set_language(language)
