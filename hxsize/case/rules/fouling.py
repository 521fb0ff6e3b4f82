"""Chooses a service's fouling resistance, from the streams as they enter."""

import numpy as np

from hxsize.case.catalogue.foulings import FAST, HOT_MEDIUM, HOT_WATER, Service, service
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.units import kinds


def _flow_area(values: Values, side: Side) -> float:
    """Of all branches; NaN if the case does not give it."""
    geometry, (bore, outer, shell) = (
        values.case.geometry,
        (np.nan if d is None else d.item() for d in values.diameters()),
    )
    fins = geometry.fins.count * geometry.fins.height * geometry.fins.thickness if geometry.fins else 0.0
    if side == "tube":
        return np.pi / 4 * bore**2 * geometry.tubes * geometry.tube_branches
    return (np.pi / 4 * shell**2 - geometry.tubes * (np.pi / 4 * outer**2 + fins)) * geometry.annulus_branches


def _velocity(values: Values, side: Side) -> float:
    stream, inlet, fluid = values.case.streams[side], values.inlet(side), values.substance(side)
    if stream.flow is None or inlet is None or fluid is None or not stream.form.keeps_its_phase:
        return np.nan
    if stream.flow.kind == kinds.VELOCITY:
        return float(stream.flow)
    table = fluid.table(float(stream.pressure), int(fluid.phase(float(stream.pressure), inlet).item()))
    volume = stream.flow / (table.at("density", inlet).item() if stream.flow.kind == kinds.MASS_FLOW else 1.0)
    return volume / _flow_area(values, side)


def chosen_foulings(values: Values) -> dict[Side, Service]:
    """With no velocity yet, it is the value for slow water."""
    chosen = {}
    for side, stream in values.case.streams.items():
        if isinstance(stream.fouling, Service) and stream.fouling.varies:
            own, far = (np.nan if each is None else each.item() for each in (values.inlet(side), values.far(side)))
            hot = own > HOT_WATER or HOT_MEDIUM < far < np.inf
            chosen[side] = service(stream.fouling.text, hot, _velocity(values, side) > FAST)
    return chosen
