"""What an engineer would do without hxsize: mean properties, ht's default Nu, and effectiveness-NTU."""

import ht
import numpy as np
from scipy.optimize import brentq

from hxsize.core.unit.channels import channel
from hxsize.setup.setup import set_up


def _side(problem, side, duty, length):
    """The mean h and the capacity rate."""
    stream, section = problem.streams[side], channel(problem.hardware, side)
    sign = 1 if problem.tube_heated()[0] == (side == "tube") else -1
    mean = (stream.inlet_temperature + stream.temperature_after(np.array([[sign * duty]]))).item() / 2
    viscosity, conductivity, cp = (
        float(stream.fluid.at(name, mean)) for name in ("viscosity", "conductivity", "specific_heat")
    )
    diameter, flow = section.diameter.item(), stream.flow.item()
    re = flow * diameter / (section.area.item() * viscosity)
    return ht.Nu_conv_internal(
        Re=re, Pr=viscosity * cp / conductivity, Di=diameter, x=length
    ) * conductivity / diameter, flow * cp


def applies(case):
    return not case.geometry.fins and case.geometry.tube_branches == 1 and not case.tube.coefficient


def rate(case, length=None):
    """The duty and the tube's h."""
    problem = set_up(case, length=False).problem
    hardware = problem.hardware
    bore, outer, length = hardware.bore.item(), hardware.outer_diameter.item(), length or hardware.length.item()
    if problem.outer.imposes_heat:
        duty = problem.outer.heat_flux.item() * np.pi * bore * length
        return duty, _side(problem, "tube", duty, length)[0]
    duty = 0.0
    for _ in range(30):
        h, rate = _side(problem, "tube", duty, length)
        h = case.tube.coefficient or h
        resistance = (1 / h + case.tube.fouling) * outer / bore + outer * np.log(outer / bore) / (
            2 * hardware.wall_conductivity.item()
        )
        if case.annulus:
            outer_h, outer_rate = _side(problem, "annulus", duty, length)
            resistance += 1 / outer_h + case.annulus.fouling
        else:
            resistance, outer_rate = resistance + 1 / problem.ambient.medium.h.item(), 1e12
        least, most = sorted((rate, outer_rate))
        effectiveness = ht.effectiveness_from_NTU(
            np.pi * outer * length / resistance / least, least / most, case.geometry.arrangement
        )
        duty = effectiveness * least * abs((problem.outer.driving_temperature - problem.tube.inlet_temperature).item())
    return duty, h


def annulus_h(case):
    problem = set_up(case).problem
    return _side(problem, "annulus", rate(case)[0], problem.hardware.length.item())[0]


def size(case):
    duty = set_up(case, length=False).required_duty()[0]
    return brentq(lambda length: rate(case, length)[0] - duty, 0.01, 1e3)
