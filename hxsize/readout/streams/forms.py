"""Which readout goes with which form of stream."""

from hxsize.core.solver.solution import Solution
from hxsize.core.streams.base import Passage
from hxsize.core.streams.changing_phase import ChangingPassage
from hxsize.core.streams.drained_vapour import CondensingPassage
from hxsize.core.streams.one_phase import OnePhasePassage, ThickPassage
from hxsize.readout.streams.base import StreamReadout
from hxsize.readout.streams.changing_phase import ChangingReadout
from hxsize.readout.streams.drained_vapour import DrainedVapourReadout
from hxsize.readout.streams.one_phase import OnePhaseReadout
from hxsize.readout.streams.thick import ThickReadout
from hxsize.readout.walls import Walls

_READOUTS: dict[type[Passage], type[StreamReadout]] = {
    OnePhasePassage: OnePhaseReadout,
    ThickPassage: ThickReadout,
    ChangingPassage: ChangingReadout,
    CondensingPassage: DrainedVapourReadout,
}


def stream_readouts(solution: Solution) -> list[StreamReadout]:
    walls = Walls(solution)
    return [_READOUTS[type(passage)](solution, passage, film, walls) for passage, film in solution.sides]
