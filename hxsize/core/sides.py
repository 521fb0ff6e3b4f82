"""The two sides of the wall."""

from typing import Literal

Side = Literal["tube", "annulus"]
SIDES: tuple[Side, Side] = ("tube", "annulus")
