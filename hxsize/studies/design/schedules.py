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


def strengthened(plain: list[Layout], case: Case, setup: Setup, catalogue: Catalogue) -> list[Layout]:
    """The layouts whose pipes can hold or, if none can, the strongest. `setup` is of any one of them.

    The usual pipes are thickened where they must be. A wall lies between the two inlet temperatures, and where
    those call for different schedules, each is tried.
    """
    inlets = sorted(feed.inlet_temperature.item() for feed in setup.problem.streams.values())
    fixed = dict(zip(("annulus", "tube"), fixed_pipes(case), strict=True))

    @cache
    def utilisation(side: Side, pipe: Pipe, temperature: float) -> float:
        sized = {f"geometry.{'tube' if side == 'tube' else 'shell'}_size": pipe} if pipe.text else {}
        return weakness(replace(setup, values=Values(setup.case.varied(sized))), side, temperature)

    @cache
    def schedules(side: Side, pipe: Pipe) -> list[Pipe]:
        pipes = [pipe, *thicker(pipe)]
        holding = ((place for place, each in enumerate(pipes) if utilisation(side, each, t) <= 1.0) for t in inlets)
        cold, hot = (next(places, len(pipes) - 1) for places in holding)
        return pipes[cold : hot + 1]

    def options(layout: Layout, side: Side, pipe: Pipe) -> list[Pipe]:
        finned = layout.fins and not case.geometry.fins
        usual = catalogue.finned == Catalogue.finned if finned else catalogue.pairs == Catalogue.pairs
        return schedules(side, pipe) if usual and not fixed[side] else [pipe]

    found = [
        (
            replace(layout, shell=shell, tube=tube),
            utilisation("annulus", shell, inlets[0]) + utilisation("tube", tube, inlets[0]),
        )
        for layout in plain
        for shell, tube in product(options(layout, "annulus", layout.shell), options(layout, "tube", layout.tube))
    ]
    least = min(each for _, each in found)
    return [layout for layout, each in found if each <= least]
