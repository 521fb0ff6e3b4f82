"""The tube stream's dimensionless groups, from measurements (Bashir, Everts and Meyer 2019, section 2.6)."""

from collections.abc import Mapping

import numpy as np

from hxsize.arrays import Array, column
from hxsize.core.passage import channel
from hxsize.core.problem import Problem

Readings = Mapping[str, Array]


def tube_groups(
    problem: Problem, readings: Readings, outlet: Array, bulk: Array, h: Array, heat_flux: Array
) -> dict[str, Array]:
    """Groups at a bulk temperature. f takes the whole measured drop as wall friction over one path's length."""
    hardware, stream, each = problem.hardware, problem.tube, problem.each
    bore, inlet, fluid = each(hardware.bore), each(stream.inlet_temperature), stream.fluid
    mass_flux = each(stream.flow / (hardware.tube_branches * channel(hardware, "tube").area))
    (viscosity, pr), (conductivity, buoyancy) = fluid.viscous(bulk), fluid.thermal(bulk)
    re, nu = mass_flux * bore / viscosity, h * bore / conductivity
    gr = np.abs(buoyancy * heat_flux / h) * bore**3
    groups = {
        "re": re,
        "re_in": mass_flux * bore / fluid.viscous(inlet)[0],
        "re_out": mass_flux * bore / fluid.viscous(outlet)[0],
        "pr": pr,
        "h": h,
        "nu": nu,
        "j": nu / (re * np.cbrt(pr)),
        "gr": gr,
        "gr_star": gr * nu,
        "ra": gr * pr,
    }
    if "tube.pressure_drop" in readings:
        head = mass_flux**2 / (2.0 * fluid.at("density", (inlet + outlet) / 2))
        groups["f"] = readings["tube.pressure_drop"] / head * bore / each(hardware.length / hardware.tube_branches)
    return groups


def model_friction(problem: Problem, figures: Mapping[str, Array]) -> Array:
    """The model's mean f, reduced as a measurement is."""
    outlet, unused = figures["tube.outlet_temperature"], problem.each(column(1.0))
    return tube_groups(problem, {"tube.pressure_drop": figures["tube.drop.friction"]}, outlet, outlet, unused, unused)[
        "f"
    ]
