"""Share independent jobs among processes, which start afresh as they must on Windows."""

import contextlib
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import TypeVar

from lab.language import current_language, set_language

Result = TypeVar("Result")

MOST_PROCESSES = 4
JOBS_TO_A_PROCESS = 4
"""A process takes about as long to start as a job takes to do."""
_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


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
            with contextlib.redirect_stderr(sys.__stderr__), _one_thread_each():
                context = multiprocessing.get_context("spawn")
                pool = ProcessPoolExecutor(processes, context, _begin, (current_language(),))
                stack.callback(pool.shutdown, cancel_futures=True)
                futures = [pool.submit(job) for job in jobs]
            for future in futures:
                yield future.result()
                done += 1
    for job in jobs[done:]:
        yield job()


@contextlib.contextmanager
def _one_thread_each() -> Iterator[None]:
    """For the processes started meanwhile: the idle threads of one would spin on the core of another."""
    unset = [name for name in _THREAD_COUNTS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            os.environ.pop(name, None)


def _begin(language: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    set_language(language)
