"""How a long study tells its caller how far it is."""

from collections.abc import Callable

# Told how much is done, and of how much.
Progress = Callable[[int, int], None]


def quiet(done: int, total: int) -> None:
    """Progress that nobody watches."""


def half_of(progress: Progress, halves_before: int) -> Progress:
    """Returns the progress of one half of a job, which is told as that of the whole."""
    return lambda done, total: progress(halves_before * total + done, 2 * total)
