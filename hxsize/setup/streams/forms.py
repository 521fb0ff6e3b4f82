"""Which feed goes with which form of stream."""

from collections.abc import Callable
from typing import Any, NamedTuple

from numpy.typing import NDArray

from hxsize.case.schema.forms import CHANGING_PHASE, DRAINED_VAPOUR, ONE_PHASE
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.core.streams.base import Feed
from hxsize.core.unit.hardware import Hardware
from hxsize.setup.streams.changing_phase import changing_feed, changing_kinds
from hxsize.setup.streams.drained_vapour import vapour_feed
from hxsize.setup.streams.one_phase import one_phase_feed, one_phase_kinds


class FormSetup(NamedTuple):
    feed: Callable[[Values, Hardware, Side], Feed]
    kinds: Callable[[Values, Side], list[NDArray[Any]]]  # labels of the points that one feed can hold


FORM_SETUPS = {
    ONE_PHASE: FormSetup(one_phase_feed, one_phase_kinds),
    CHANGING_PHASE: FormSetup(changing_feed, changing_kinds),
    DRAINED_VAPOUR: FormSetup(lambda values, _, side: vapour_feed(values, side), lambda values, side: []),
}
