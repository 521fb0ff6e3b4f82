"""Spreads a long job over processes. The library only does so when asked."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

from hxsize.case.case import Case
from hxsize.case.readers import count
from hxsize.case.schema.keys import read_value
from hxsize.properties.library import start_quickly

Job = TypeVar("Job")
Done = TypeVar("Done")


def worker_count(workers: int, case: Case) -> int:
    """0 asks for one on each core. A user's own function stays in the user's process."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    wanted = read_value("workers", workers, count(256, 0)) or min(cores, 32)
    return 1 if any(callable(stream.method) for stream in case.streams.values()) else wanted


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers it
    start_quickly()


def spread(work: Callable[[Job], Done], jobs: Sequence[Job], workers: int) -> Iterator[Done]:
    """Each job's result, in order."""
    if min(workers, len(jobs)) < 2:
        yield from map(work, jobs)
        return
    # Forking costs no start-up, but is only safe on Linux and with no other thread.
    context = multiprocessing.get_context(
        "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"
    )
    pool = ProcessPoolExecutor(min(workers, len(jobs)), context, _start)
    try:
        yield from pool.map(work, jobs)
    finally:
        pool.shutdown(cancel_futures=True)
