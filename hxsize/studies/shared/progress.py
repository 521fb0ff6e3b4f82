"""How a long study tells its caller how far it is."""

from collections.abc import Callable

# Told how much is done, and of how much.
Progress = Callable[[int, int], None]


def quiet(done: int, total: int) -> None:
    """Progress that nobody watches."""


def half_of(progress: Progress, halves_before: int) -> Progress:
    """Returns a function that reports the first or the second half of a job as progress through the whole job."""
    return lambda done, total: progress(halves_before * total + done, 2 * total)
