"""The pipes that hold a case's pressures."""

from dataclasses import replace
from functools import cache
from itertools import product

from hxsize.case.case import Case
from hxsize.case.catalogue.pipes import Pipe, thicker
from hxsize.case.values import Values
from hxsize.checks.strength import weakness
from hxsize.core.sides import Side
from hxsize.setup.setup import Setup
from hxsize.studies.design.catalogue import Catalogue, Layout, fixed_pipes


def strengthened(plain: list[Layout], case: Case, setups: list[Setup], catalogue: Catalogue) -> list[Layout]:
    """The layouts whose pipes can hold or, if none can, the strongest. `setups` are any one of them in each case.

    The usual pipes are thickened where they must be. A wall lies between the two inlet temperatures, and where
    those call for different schedules, each is tried.
    """
    inlets = [sorted(feed.inlet_temperature.item() for feed in each.problem.streams.values()) for each in setups]
    fixed = dict(zip(("annulus", "tube"), fixed_pipes(case), strict=True))

    @cache
    def utilisation(side: Side, pipe: Pipe, end: int) -> float:
        """Returns the worst in any case, at its colder inlet (0) or its hotter one (1)."""
        sized = {f"geometry.{'tube' if side == 'tube' else 'shell'}_size": pipe} if pipe.text else {}
        piped = (replace(each, values=Values(each.case.varied(sized))) for each in setups)
        return max(weakness(each, side, own[end]) for each, own in zip(piped, inlets, strict=True))

    @cache
    def schedules(side: Side, pipe: Pipe) -> list[Pipe]:
        pipes = [pipe, *thicker(pipe)]
        holding = ((place for place, each in enumerate(pipes) if utilisation(side, each, end) <= 1.0) for end in (0, 1))
        cold, hot = (next(places, len(pipes) - 1) for places in holding)
        return pipes[cold : hot + 1]

    def options(layout: Layout, side: Side, pipe: Pipe) -> list[Pipe]:
        finned = layout.fins and not case.geometry.fins
        usual = catalogue.finned == Catalogue.finned if finned else catalogue.pairs == Catalogue.pairs
        return schedules(side, pipe) if usual and not fixed[side] else [pipe]

    found = [
        (
            replace(layout, shell=shell, tube=tube),
            utilisation("annulus", shell, 0) + utilisation("tube", tube, 0),
        )
        for layout in plain
        for shell, tube in product(options(layout, "annulus", layout.shell), options(layout, "tube", layout.tube))
    ]
    least = min(each for _, each in found)
    return [layout for layout, each in found if each <= least]
