"""A map over all cores, for batches long enough to repay the start of other processes."""

import gc
import os
import signal
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

# In seconds: the first items are timed for TRIAL, the rest are shared out if they would take
# over WORTHWHILE, and a worker gets about CHUNK of work at once.
TRIAL, WORTHWHILE, CHUNK = 0.4, 3.0, 0.2

_task: list[Callable[[Any], Any]] = []


def ordered_map(function: Callable[[T], R], items: Sequence[T]) -> Iterator[R]:
    """As `map`. The function goes to each worker once, so a `partial` may carry a whole exam.

    Only a few results wait at a time. PERNO_JOBS caps the number of processes.
    """
    spent = 0.0
    for done, item in enumerate(items):
        left = spent / (done or 1) * (len(items) - done)
        # The first item also pays for imports, so it says little about the others.
        if done > 1 and spent >= TRIAL and left >= WORTHWHILE and (jobs := _jobs()) > 1:
            size = max(1, int(CHUNK * done / spent))
            yield from _shared_out(function, items[done:], jobs, size)
            return
        start = time.process_time()
        result = function(item)
        spent += time.process_time() - start
        yield result


def shared_map(function: Callable[[T], R], items: Sequence[T], most_jobs: int) -> Iterator[R]:
    """As `ordered_map`, for items that are known to take a second or more each."""
    jobs = min(_jobs(), most_jobs, len(items)) if most_jobs > 1 else 1
    return _shared_out(function, items, jobs, 1) if jobs > 1 else map(function, items)


def _jobs() -> int:
    from multiprocessing import current_process

    from loky import cpu_count

    if _task or current_process().daemon:
        return 1
    asked = os.environ.get("PERNO_JOBS", "")
    return min(int(cpu_count()), int(asked) if asked.isdecimal() else 32)


def _shared_out(
    function: Callable[[T], R], items: Sequence[T], jobs: int, size: int
) -> Iterator[R]:
    # Unlike multiprocessing, loky never runs the caller's script again in its workers.
    from loky import ProcessPoolExecutor

    try:
        pool = ProcessPoolExecutor(jobs, initializer=_start, initargs=(function,))
    except (OSError, NotImplementedError):  # no semaphores, as in some containers
        yield from map(function, items)
        return
    waiting: deque[Future[list[R]]] = deque()
    try:
        for start in range(0, len(items), size):
            waiting.append(pool.submit(_run, items[start : start + size]))
            if len(waiting) > 2 * jobs:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()
        pool.shutdown()


def _start(function: Callable[[Any], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to report
    _task.append(function)
    # Most of what a worker holds lives as long as it does: collecting it again and again is waste.
    gc.freeze()
    gc.set_threshold(20_000)


def _run(items: Sequence[Any]) -> list[Any]:
    return [_task[0](item) for item in items]
