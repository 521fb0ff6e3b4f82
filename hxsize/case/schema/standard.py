"""The reference state of a gas's normal or standard volume."""

from hxsize.case.readers import measured
from hxsize.case.schema.keys import Key, KeySet, optional
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure
from hxsize.units.spelling import ATMOSPHERE

USUAL_TEMPERATURES: dict[Kind, float] = {
    kinds.NORMAL_FLOW: 273.15,
    kinds.STANDARD_FLOW: 288.15,
    kinds.US_STANDARD_FLOW: 519.67 / 1.8,
}
USUAL_PRESSURE = ATMOSPHERE


class StandardConditions(KeySet):
    """The basis of a flow in Nm3, Sm3 or scf."""

    temperature: Key[Measure | None] = optional(
        measured(kinds.TEMPERATURE, 250, 320),
        "The temperature of the basis. If it is left out, it is 0 °C for Nm3, 15 °C for Sm3 and 60 °F for scf",
    )
    pressure: Key[Measure | None] = optional(
        measured(kinds.PRESSURE, 8e4, 1.2e5), "The pressure of the basis. If it is left out, it is 1 atm"
    )
