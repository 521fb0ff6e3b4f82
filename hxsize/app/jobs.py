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

from hxsize.app.calls import Call
from hxsize.case.examples import examples
from hxsize.case.loading import load
from hxsize.properties.library import start_quickly
from hxsize.results.base import Result
from hxsize.studies.rate import rate

_SLOTS = 1024
_CANCELLED = -1.0
_shared: list[Any] = []  # in a worker: each job's share that is done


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


def _work(call: Call, slot: int, finish: Callable[[Result], Any] | None) -> Any:
    def progress(done: int, total: int) -> None:
        with _shared[0].get_lock():
            if _shared[0][slot] == _CANCELLED:
                raise Cancelled
            _shared[0][slot] = done / max(total, 1)

    progress(0, 1)
    result = call.run(progress)
    return finish(result) if finish else result


@dataclass(frozen=True)
class LongJob:
    future: "Future[Any]"
    _progress: Any
    _slot: int

    @property
    def done(self) -> float:
        """A share, from 0 to 1."""
        return max(float(self._progress[self._slot]), 0.0)

    def cancel(self) -> None:
        """It stops at its next step."""
        if not self.future.done():
            self._progress[self._slot] = _CANCELLED


class Jobs:
    def __init__(self) -> None:
        self._context, self._tickets = multiprocessing.get_context("spawn"), count()
        self._progress = self._context.Array("d", _SLOTS)
        self._pool = self._new_pool()

    def _new_pool(self) -> ProcessPoolExecutor:
        pool = ProcessPoolExecutor(2, self._context, _start, (self._progress,))
        pool.submit(warm_up)
        return pool

    def submit(self, call: Call, finish: Callable[[Result], Any] | None = None) -> LongJob:
        """`finish` is applied to the result in the worker."""
        slot = next(self._tickets) % _SLOTS
        self._progress[slot] = 0.0
        try:
            future = self._pool.submit(_work, call, slot, finish)
        except BrokenProcessPool:  # a worker was killed, perhaps for its memory
            self._pool = self._new_pool()
            future = self._pool.submit(_work, call, slot, finish)
        return LongJob(future, self._progress, slot)

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
        for worker in multiprocessing.active_children():
            worker.terminate()
