"""Running `nogil` kernels side by side, with the same result on any number of cores."""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

Shard = TypeVar("Shard")
Result = TypeVar("Result")


def thread_count() -> int:
    """All usable cores, unless the environment variable WORKBENCH_THREADS says otherwise."""
    asked = os.environ.get("WORKBENCH_THREADS", "")
    if asked.isdecimal() and int(asked) > 0:
        return int(asked)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool(threads: int, caller: int) -> ThreadPoolExecutor:
    """One for each calling thread, so that the live aligner never queues behind a slow page."""
    return ThreadPoolExecutor(threads, thread_name_prefix="shard")


def map_shards(work: Callable[[Shard], Result], shards: Iterable[Shard]) -> list[Result]:
    """The results in shard order. Cut the shards from the data alone, and do not nest calls."""
    threads = thread_count()
    if threads == 1:
        return [work(shard) for shard in shards]
    return list(_pool(threads, threading.get_ident()).map(work, shards))
