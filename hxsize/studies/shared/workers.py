"""Spreads a long job over processes. The library only does so when asked."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from hxsize.case.case import Case
from hxsize.case.readers import count
from hxsize.case.schema.keys import read_value
from hxsize.properties.library import start_quickly

Job = TypeVar("Job")
Done = TypeVar("Done")
_WORTH_STARTING = 6.0  # seconds of work that are left
_MOST_ON_WINDOWS = 61  # Python can wait for no more there
WORKER_DIED = "A process that was running this study has stopped, perhaps for lack of memory. Run it again."


def worker_count(workers: int, case: Case) -> int:
    """0 asks for one on each core. A user's own function stays in the user's process."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    wanted = read_value("workers", workers, count(256, 0)) or min(cores, 32)
    wanted = min(wanted, _MOST_ON_WINDOWS) if sys.platform == "win32" else wanted
    return 1 if any(callable(stream.method) for stream in case.streams.values()) else wanted


@contextmanager
def starting_workers() -> Iterator[None]:
    """A process that is started within inherits a hold on Ctrl-C, which would else end its imports in a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def start_worker() -> None:
    """A worker leaves Ctrl-C to its parent, and ends when that does, however it ends."""

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()
    start_quickly()


def spread(work: Callable[[Job], Done], jobs: Sequence[Job], workers: int) -> Iterator[Done]:
    """Each job's result, in order. Workers take seconds to start, so only a job that will last longer gets any.

    They are spawned, since a fork is not safe beside another library's threads, and Windows has none.
    """
    start = time.monotonic()
    for done, job in enumerate(jobs):
        left = len(jobs) - done
        if min(workers, left) > 1 and done > 1 and (time.monotonic() - start) / (done - 1) * left > _WORTH_STARTING:
            pool = ProcessPoolExecutor(min(workers, left), multiprocessing.get_context("spawn"), start_worker)
            others = set(multiprocessing.active_children())
            try:
                with starting_workers():
                    results = pool.map(work, jobs[done:])
                yield from results
            except BaseException:  # nobody will read what they are working on
                for worker in set(multiprocessing.active_children()) - others:
                    worker.terminate()
                raise
            finally:
                pool.shutdown(cancel_futures=True)
            return
        yield work(job)
        start = start if done else time.monotonic()  # the first also loads and tabulates
