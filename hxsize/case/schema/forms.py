"""The forms that a stream can take, and what the rest of hxsize may ask of each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class StreamForm:
    label: str  # shown after its fluid's name
    flow_is_a_result: bool = False  # a flow that is stated is only the most that there is
    is_saturated: bool = False  # all along: its pressure gives its temperature
    has_regimes: bool = True  # somewhere, its h may follow from a Re, a method and the inlet
    keeps_its_phase: bool = False  # so its temperature shows its heat, and fins or a tape can raise its h
    properties_note: str = ""  # under a table of its properties


ONE_PHASE = StreamForm("", keeps_its_phase=True)
DRAINED_VAPOUR = StreamForm(
    " (condensing)",
    flow_is_a_result=True,
    is_saturated=True,
    has_regimes=False,
    properties_note="A vapour's properties are those of its condensate.",
)
CHANGING_PHASE = StreamForm(
    "", properties_note="Where a stream is in two phases, its density is that of both, and the rest is its liquid's."
)
