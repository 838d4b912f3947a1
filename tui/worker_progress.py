"""The progress callback that lets Textual stop a long calculation."""

from textual.worker import get_current_worker

from solver.progress import Cancelled, Progress, silent


def worker_progress(show: Progress = silent) -> Progress:
    """Call it in a worker. The callback raises `Cancelled`, in any thread, once that worker is cancelled."""
    worker = get_current_worker()

    def progress(stage: str, done: int, total: int) -> None:
        if worker.is_cancelled:
            raise Cancelled
        show(stage, done, total)

    return progress
