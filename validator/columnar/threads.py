"""Shares work among the machine's cores. Arrow and numpy let go of Python's lock while they run."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Made = TypeVar("Made")

_MOST = 4  # Each holds a batch in memory, and more would mostly wait for the lock.
_KEPT_BYTES = 30_000_000


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST)


def in_parallel(work: Callable[[Item], Made], items: Iterable[Item]) -> Iterator[Made]:
    """In order, and never far ahead of whoever is taking the results."""
    # Once glibc has freed a block this large, it reuses smaller ones and stops asking the system for each.
    bytes(_KEPT_BYTES)
    threads, waiting = thread_count(), deque[Future[Made]]()
    pool = ThreadPoolExecutor(threads)
    try:
        for item in items:
            waiting.append(pool.submit(work, item))
            if len(waiting) > threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
