"""Lets a front end stop a study between two iterations of the solver."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_should_stop: ContextVar[Callable[[], bool] | None] = ContextVar("should_stop", default=None)


class Interrupted(BaseException):
    """The study was stopped. It is no `Exception`, so that nothing on the way takes it for a fault of one point."""


@contextmanager
def interrupted_when(should_stop: Callable[[], bool]) -> Iterator[None]:
    token = _should_stop.set(should_stop)
    try:
        yield
    finally:
        _should_stop.reset(token)


def checkpoint() -> None:
    if (should_stop := _should_stop.get()) and should_stop():
        raise Interrupted
