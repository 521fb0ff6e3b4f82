"""The tube stream's dimensionless groups, from measurements (Bashir, Everts and Meyer 2019, section 2.6)."""

from collections.abc import Mapping

import numpy as np

from hxsize.arrays import Array
from hxsize.core.problem import Problem
from hxsize.core.unit.channels import channel
from hxsize.readout.figures import Figures
from hxsize.records import ABSENT, present
from hxsize.results.reduction import Reduced

Readings = Mapping[str, Array]


def tube_groups(
    problem: Problem, readings: Readings, outlet: Array, bulk: Array, h: Array, heat_flux: Array
) -> Reduced:
    """Groups at a bulk temperature."""
    hardware, stream, each = problem.hardware, problem.tube, problem.per_point
    bore, inlet, fluid = each(hardware.bore), each(stream.inlet_temperature), stream.flowing(hardware, "tube")
    mass_flux, bore = _mass_flux(problem), bore if hardware.has_bore else np.nan * bore
    (viscosity, pr), (conductivity, buoyancy) = fluid.viscous(bulk), fluid.thermal(bulk)
    re, nu = mass_flux * bore / viscosity, h * bore / conductivity
    gr = np.abs(buoyancy * heat_flux / h) * bore**3
    return Reduced(
        re=re,
        re_in=mass_flux * bore / fluid.viscous(inlet)[0],
        re_out=mass_flux * bore / fluid.viscous(outlet)[0],
        pr=pr,
        h=h,
        nu=nu,
        j=nu / (re * np.cbrt(pr)),
        gr=gr,
        gr_star=gr * nu,
        ra=gr * pr,
        f=friction_factor(problem, readings.get("tube.pressure_drop", ABSENT), outlet),
    )


def _mass_flux(problem: Problem) -> Array:
    """NaN if there is no tube."""
    return problem.per_point(
        problem.tube.flow / (problem.hardware.tube_branches * channel(problem.hardware, "tube").area)
    )


def friction_factor(problem: Problem, drop: Array, outlet: Array) -> Array:
    """The mean f, with the whole drop taken as wall friction over one path's length."""
    hardware, stream, each = problem.hardware, problem.tube, problem.per_point
    if not present(drop):
        return drop
    head = _mass_flux(problem) ** 2 / (2.0 * stream.fluid.at("density", (each(stream.inlet_temperature) + outlet) / 2))
    return drop / head * each(hardware.bore) / each(hardware.length / hardware.tube_branches)


def model_friction(problem: Problem, figures: Figures[Array]) -> Array:
    """The model's mean f, reduced as a measurement is."""
    return friction_factor(problem, figures.tube.drop_parts.friction, figures.tube.outlet_temperature)
