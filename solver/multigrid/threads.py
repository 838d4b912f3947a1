"""Share a loop that releases the GIL among the processor's cores.

Numba's own parallel loops take several times longer to compile, and its fallback threading layer aborts the
process when two threads solve at once, as the screens may.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from numba import config

Result = TypeVar("Result")

# A smaller share is done sooner than a thread wakes up.
NODES_PER_THREAD = 120_000
# The loops are bound by memory, which a few cores saturate.
THREADS = min(int(config.NUMBA_NUM_THREADS), 8)  # type: ignore[attr-defined]


def cuts_of(low: int, high: int, nodes: int) -> list[int]:
    """The ends of the parts that `share` makes."""
    parts = max(1, min(THREADS, nodes // NODES_PER_THREAD))
    return [low + (high - low) * part // parts for part in range(parts + 1)]


def share(loop: Callable[..., Result], low: int, high: int, nodes: int, *arguments: object) -> list[Result]:
    """Call `loop(from, to, *arguments)` on parts of [low, high), a job that touches `nodes` nodes."""
    cuts = cuts_of(low, high, nodes)
    parts = len(cuts) - 1
    others = [_pool(os.getpid()).submit(loop, cuts[k], cuts[k + 1], *arguments) for k in range(1, parts)]
    return [loop(cuts[0], cuts[1], *arguments), *(other.result() for other in others)]


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One to a process, because a forked child inherits the pool but not its threads."""
    return ThreadPoolExecutor(THREADS - 1, thread_name_prefix="multigrid")
