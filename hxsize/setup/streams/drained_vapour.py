"""A drained vapour, as the solver takes it."""

import numpy as np

from hxsize.arrays import column
from hxsize.case.case import Case
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.core.streams.drained_vapour import DrainedVapour
from hxsize.errors import CaseError
from hxsize.properties.table import GAS
from hxsize.properties.vapour import saturation_line
from hxsize.setup.streams.common import film_keys, inlet_of
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase


def vapour_feed(values: Values, side: Side) -> DrainedVapour:
    stream, saturation, entering = (
        values.case.streams[side],
        inlet_of(values, side),
        values.find(f"{side}.inlet_temperature"),
    )
    fluid, superheat = stream.fluid.substance, column(0.0)
    line, entering = saturation_line(fluid), saturation if entering is None else np.maximum(entering, saturation)
    if (entering > saturation + 1e-6).any():
        gas = fluid.table(float(values[f"{side}.pressure"].min()), GAS)
        superheat = gas.enthalpy(entering) - gas.enthalpy(saturation)
    pressure = values[f"{side}.pressure"] if stream.has("pressure") else line.pressure(saturation)
    return DrainedVapour(
        fluid=line.liquid,
        pressure=pressure,
        stated_pressure=pressure,
        pressure_is_stated=True,
        flow=column(np.nan),
        inlet_temperature=saturation,
        **film_keys(values, side),
        line=line,
        entering_temperature=entering,
        superheat=superheat,
        supply=values.find(f"{side}.flow"),
    )


def _heat_of_all(case: Case, side: Side) -> Measure:
    return Measure(case.get(f"{side}.flow") * vapour_feed(Values(case), side).heat_of_a_kilogram.item(), kinds.POWER)


def condensing_all(case: Case) -> Case:
    """With no target, all of a vapour's stated flow is to condense. This returns the case with that as its duty."""
    for side, stream in case.streams.items() if isinstance(case, Case) and not case.target.aims else ():
        if stream.condensing and stream.flow is not None and Values(case).inlet(side) is not None:
            if case.annulus and case.outside and side == "annulus":
                raise CaseError(
                    phrase(
                        "<target>: it is missing. Where the shell loses heat, the flow of vapour does not "
                        "settle the duty. Give a duty."
                    )
                )
            changes: dict[str, object] = {f"{side}.flow": None, "target.duty": _heat_of_all(case, side)}
            for name in case.cases:
                own, key = case.in_operation(name), f"cases.{name}.{side}.flow"
                if own.target.aims or own.get(f"{side}.flow") is None:
                    changes[key] = own.get(f"{side}.flow") or "none"
                    changes |= {} if own.target.has("duty") else {f"cases.{name}.target.duty": "none"}
                else:
                    changes |= {key: "none", f"cases.{name}.target.duty": _heat_of_all(own, side)}
            return case.varied(changes)
    return case
