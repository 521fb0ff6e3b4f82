"""Runs long studies in processes of their own, so that the page stays quick meanwhile."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from itertools import count
from typing import Any

from hxsize.case.examples import examples
from hxsize.case.loading import load
from hxsize.interruption import Interrupted, checkpoint, interrupted_when
from hxsize.results.base import Result
from hxsize.studies.rate import rate
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.workers import start_worker, starting_workers

_SLOTS = 1024
_WARM_WORKERS, _MOST_WORKERS = 2, 4
_GRACE = 0.7  # seconds in which a cancelled job must stop by itself, or its process is ended
Study = Callable[[Progress], Result]
_shared: list[Any] = []  # in a worker: each job's share that is done, and then whether each is cancelled


class Cancelled(Exception):
    """Its caller no longer wants the result."""


def warm_up() -> None:
    """Loads what the first study would otherwise wait for."""
    rate(load(examples()["glycol_heater"])).to_dict()


def _start(progress: Any) -> None:
    _shared.append(progress)
    start_worker()


def _work(study: Study, slot: int, finish: Callable[[Result], Any] | None) -> Any:
    def progress(done: int, total: int) -> None:
        checkpoint()
        _shared[0][slot] = done / max(total, 1)

    def is_cancelled() -> bool:
        return bool(_shared[0][_SLOTS + slot])

    def end_if_it_goes_on() -> None:
        """Some work has no checkpoint, such as the reading of a long workbook."""
        while not has_ended.wait(0.1):
            if is_cancelled() and not has_ended.wait(_GRACE):
                os._exit(0)

    has_ended = threading.Event()
    threading.Thread(target=end_if_it_goes_on, daemon=True).start()
    try:
        with interrupted_when(is_cancelled):
            progress(0, 1)
            result = study(progress)
            return finish(result) if finish else result
    except Interrupted:
        raise Cancelled from None
    finally:
        has_ended.set()


@dataclass(frozen=True)
class LongJob:
    future: "Future[Any]"
    _progress: Any
    _slot: int

    @property
    def done(self) -> float:
        """A share, from 0 to 1."""
        return float(self._progress[self._slot])

    def cancel(self) -> None:
        """It stops within a second."""
        if not self.future.done():
            self._progress[_SLOTS + self._slot] = 1.0


class _Worker:
    """One process. Each has a pool of its own, so that its end spoils no other's job."""

    def __init__(self, progress: Any) -> None:
        self.pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start, (progress,))
        self.jobs: list[Future[Any]] = []
        with starting_workers():
            self.pool.submit(warm_up)

    @property
    def load(self) -> int:
        self.jobs = [each for each in self.jobs if not each.done()]
        return len(self.jobs)


class Jobs:
    def __init__(self) -> None:
        # It has no lock, which a worker that is killed could hold for ever.
        self._progress = multiprocessing.get_context("spawn").RawArray("d", 2 * _SLOTS)
        self._tickets, self._lock = count(), threading.Lock()
        self._workers = [_Worker(self._progress) for _ in range(_WARM_WORKERS)]

    def _freest(self) -> _Worker:
        """A job that has just been cancelled is worth a moment's wait, since a new worker takes seconds to start."""
        if all(each.load for each in self._workers):
            wait([job for each in self._workers for job in each.jobs], 0.2, FIRST_COMPLETED)
        if all(each.load for each in self._workers) and len(self._workers) < _MOST_WORKERS:
            self._workers.append(_Worker(self._progress))
        return min(self._workers, key=lambda each: each.load)

    def submit(self, study: Study, finish: Callable[[Result], Any] | None = None) -> LongJob:
        """`finish` is applied to the result in the worker."""
        slot = next(self._tickets) % _SLOTS
        self._progress[slot] = self._progress[_SLOTS + slot] = 0.0
        with self._lock:
            while True:
                worker = self._freest()
                try:
                    worker.jobs.append(future := worker.pool.submit(_work, study, slot, finish))
                    return LongJob(future, self._progress, slot)
                except BrokenProcessPool:  # its successor goes last, so that one which is warm is taken first
                    self._workers.remove(worker)
                    self._workers.append(_Worker(self._progress))

    def close(self) -> None:
        for process in multiprocessing.active_children():
            process.terminate()
        for worker in self._workers:
            worker.pool.shutdown()  # a pool that is still closing as Python exits may print a traceback
