"""Runs long studies in processes of their own, so that the page stays quick meanwhile."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from itertools import count
from typing import Any

from hxsize.case.examples import examples
from hxsize.case.loading import load
from hxsize.properties.library import start_quickly
from hxsize.results.base import Result
from hxsize.studies.rate import rate
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.workers import starting_workers

_SLOTS = 1024
Study = Callable[[Progress], Result]
WORKER_DIED = "The process that ran this study has stopped, perhaps for lack of memory. Run it again."
_shared: list[Any] = []  # in a worker: each job's share that is done, and then whether each is cancelled


class Cancelled(Exception):
    """Its caller no longer wants the result."""


def warm_up() -> None:
    """Loads what the first study would otherwise wait for."""
    rate(load(examples()["glycol_heater"])).to_dict()


def _start(progress: Any) -> None:
    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server answers it
    threading.Thread(target=follow_parent, daemon=True).start()
    _shared.append(progress)
    start_quickly()


def _work(study: Study, slot: int, finish: Callable[[Result], Any] | None) -> Any:
    def progress(done: int, total: int) -> None:
        if _shared[0][_SLOTS + slot]:
            raise Cancelled
        _shared[0][slot] = done / max(total, 1)

    progress(0, 1)
    result = study(progress)
    return finish(result) if finish else result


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
        """It stops at its next step."""
        if not self.future.done():
            self._progress[_SLOTS + self._slot] = 1.0


class Jobs:
    def __init__(self) -> None:
        self._context, self._tickets = multiprocessing.get_context("spawn"), count()
        # It has no lock, which a worker that is killed could hold for ever.
        self._progress, self._lock = self._context.RawArray("d", 2 * _SLOTS), threading.Lock()
        self._pool = self._new_pool()

    def _new_pool(self) -> ProcessPoolExecutor:
        pool = ProcessPoolExecutor(2, self._context, _start, (self._progress,))
        with starting_workers():
            pool.submit(warm_up)
        return pool

    def submit(self, study: Study, finish: Callable[[Result], Any] | None = None) -> LongJob:
        """`finish` is applied to the result in the worker."""
        slot = next(self._tickets) % _SLOTS
        self._progress[slot] = self._progress[_SLOTS + slot] = 0.0
        with self._lock, starting_workers():
            try:
                future = self._pool.submit(_work, study, slot, finish)
            except BrokenProcessPool:  # a worker was killed, perhaps for its memory
                self._pool = self._new_pool()
                future = self._pool.submit(_work, study, slot, finish)
        return LongJob(future, self._progress, slot)

    def close(self) -> None:
        for worker in multiprocessing.active_children():
            worker.terminate()
        self._pool.shutdown()  # a pool that is still closing as Python exits may print a traceback
