"""How a long study tells its caller how far it is."""

from collections.abc import Callable

# Told how much is done, and of how much.
Progress = Callable[[int, int], None]


def quiet(done: int, total: int) -> None:
    """Progress that nobody watches."""
