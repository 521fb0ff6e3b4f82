"""The forms that a stream can take, and what the rest of hxsize may ask of each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class StreamForm:
    label: str  # shown after its fluid's name
    flow_is_a_result: bool  # a flow that is stated is only the most that there is
    is_saturated: bool  # its pressure gives its temperature, so its outlet does not show its heat
    has_regimes: bool  # its h follows from a Re, a method and the inlet, and a tape can raise it
    takes_fins: bool
    properties_note: str = ""  # under a table of its properties


ONE_PHASE = StreamForm("", flow_is_a_result=False, is_saturated=False, has_regimes=True, takes_fins=True)
DRAINED_VAPOUR = StreamForm(
    " (condensing)",
    flow_is_a_result=True,
    is_saturated=True,
    has_regimes=False,
    takes_fins=False,
    properties_note="A vapour's properties are those of its condensate.",
)
