"""What is read off a liquid that is not Newtonian."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hxsize.arrays import Array
from hxsize.core.streams.one_phase import ThickPassage
from hxsize.readout.figures import StreamFigures
from hxsize.readout.streams.one_phase import OnePhaseReadout
from hxsize.readout.survey import Finding, Survey


class ThickReadout(OnePhaseReadout):
    passage: ThickPassage

    def figures(self) -> StreamFigures[Array]:
        passage, table, bulk, shear = self.passage, self.passage.table, self.film.bulk, self.film.conditions.shear
        assert shear
        assert table.rheology
        run = passage.channel.hardware.length / passage.channel.hardware.branches_of(passage.side)
        return replace(
            super().figures(),
            wall_shear_rate=self.solution.grid.mean(shear.d * table.newtonian_rate(bulk)),
            apparent_viscosity=self.solution.grid.mean(table.at("viscosity", bulk)),
            start_pressure=(4.0 * table.rheology.yield_stress * run / passage.channel.diameter)[:, 0],
        )

    def findings(self, survey: Survey) -> Iterator[Finding]:
        c, side = self.film.conditions, self.passage.side
        assert c.shear
        yield from super().findings(survey)
        if self.passage.stream.coefficient is None:
            lower = self.passage.transition(c)[0]
            fast = np.greater(c.re, lower) & (c.shear.weight == 1.0)
            yield from survey.find("thick-turbulent", side, fast, c.re, lower, variable="re")
