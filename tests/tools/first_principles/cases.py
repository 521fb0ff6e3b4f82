"""Draws laminar cases, solves a case from first principles, and compares hxsize with that."""

import numpy as np

import hxsize
from tests.support import without_friction_heat
from tests.tools.first_principles.double_pipe import double_pipe
from tests.tools.first_principles.duct import duct
from tests.tools.first_principles.fins import Section, finned
from tests.tools.first_principles.rings import Liquid, PowerLawRings, Rings

KINDS = ("double pipe", "tube", "annulus", "fins", "oil on fins", "power law in a tube", "power law in an annulus")
# So great a capacity rate keeps its temperature.
_RESERVOIR = {"density": "1000 kg/m3", "specific_heat": "1e7 J/kg K", "viscosity": "1 cP", "conductivity": "0.6 W/m K"}


def _liquid(stream):
    fluid = stream.fluid
    knots, viscosity = (
        np.atleast_1d(fluid.temperature or 0.0),
        np.log(np.atleast_1d(fluid.consistency or fluid.viscosity)),
    )
    return Liquid(
        fluid.density, fluid.specific_heat, fluid.conductivity, lambda t: np.exp(np.interp(t, knots, viscosity))
    )


def solved(case):
    """The duty, and the friction of each laminar side: one that has no fixed `coefficient`."""
    g, streams = case.geometry, case.streams
    radii = [size / 2 for size in (g.tube_inner_diameter, g.tube_outer_diameter, g.shell_inner_diameter or 0.0)]
    spans, wall = {"tube": (0.0, radii[0]), "annulus": radii[1:]}, g.wall.conductivity
    laminar = {side: stream for side, stream in streams.items() if not stream.coefficient}
    films = [(radii[0], case.tube.coefficient), (radii[1], (case.annulus or case.outside).coefficient)]
    resistance = sum(1 / (2 * np.pi * radius * h) for radius, h in films if h)
    (side, stream), *_ = laminar.items()
    if case.outside or (side == "annulus" and case.tube.flow * case.tube.fluid.specific_heat > 1e6):
        held = case.outside.temperature if case.outside else case.tube.inlet_temperature
        common = _liquid(stream), stream.flow, float(stream.inlet_temperature), g.length, float(held)
        if g.fins:
            section = Section(radii, g.fins.count, g.fins.height, g.fins.thickness, cells=24)
            duty, drop = finned(section, wall, *common, case.tube.coefficient)
        else:
            index, volume_flow = stream.fluid.flow_index, stream.flow / stream.fluid.density
            rings = PowerLawRings(*spans[side], index, volume_flow) if index else Rings(*spans[side])
            duty, drop = duct(rings, *common, resistance + np.log(radii[1] / radii[0]) / (2 * np.pi * wall))
        return duty, {side: drop}
    liquids = [_liquid(each) if side in laminar else None for side, each in streams.items()]
    flows = [each.flow * (1.0 if side in laminar else each.fluid.specific_heat) for side, each in streams.items()]
    per_kelvin = double_pipe(radii, wall, g.length, liquids, flows, g.arrangement == "counterflow", resistance)
    drops = {
        side: Rings(*spans[side]).flow(np.full(80, s.fluid.viscosity))[1] * s.flow / s.fluid.density * g.length
        for side, s in laminar.items()
    }
    return per_kelvin * abs(case.tube.inlet_temperature - case.annulus.inlet_temperature), drops


@without_friction_heat()
def errors(case, duty, drops):
    """`auto`'s error in the duty, and in each friction, as shares; and whether it says that it is out of range."""
    rating = hxsize.rate(case)
    frictions = [rating.streams[side].pressure_drop_parts["friction"].m / drop - 1 for side, drop in drops.items()]
    warned = any(notice.code == "out-of-range" for notice in rating.notices)
    return rating.duty.m / duty - 1, frictions, warned


def drawn(kind, seed):
    """A case with Gz from 5 to 1000, so viscous that the velocity develops at once. One density gives no buoyancy."""
    random = np.random.default_rng([KINDS.index(kind), seed])

    def between(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    outer, length, (hot, cold) = between(0.015, 0.07), between(2, 8), random.permutation([370.0, 290.0]).tolist()
    shell, blocked, flanks = outer / random.uniform(0.3, 0.9), 0.0, 0.0
    geometry = {"wall": f"{between(15, 380)} W/m K", "inlet": "developed", "length": f"{length} m"}
    if "fins" in kind:
        outer, count = between(0.025, 0.075), int(random.integers(16, 41))
        gap = np.pi * outer / count - 0.0009
        height = min(between(1.0, 4.0) * gap * 1.5, 0.025)
        shell, blocked, flanks = (
            outer + 2 * (height + between(0.001, 0.008)),
            count * height * 0.0009,
            count * 2 * height,
        )
        geometry["fins"] = {"count": count, "height": f"{height} m", "thickness": "0.9 mm"}
    geometry |= {"tube_inner_diameter": f"{outer / 1.15} m", "tube_outer_diameter": f"{outer} m"}

    def stream(side, inlet, oil=False):
        area = np.pi / 4 * ((outer / 1.15) ** 2 if side == "tube" else shell**2 - outer**2) - blocked
        diameter = outer / 1.15 if side == "tube" else 4 * area / (np.pi * (shell + outer) + flanks)
        fluid = {"density": "880 kg/m3", "specific_heat": "2000 J/kg K", "conductivity": "0.14 W/m K"}
        fluid["viscosity"] = "0.3 Pa s"
        if oil:  # an oil that is up to 30 times as thick at the cold end
            knots = np.linspace(280, 380, 11)
            thickening = between(1.5, 30) ** ((1 / knots - 1 / 370) / (1 / 290 - 1 / 370))
            fluid |= {"temperature": [f"{t} K" for t in knots], "viscosity": [f"{0.3 * m} Pa s" for m in thickening]}
        if oil and "power law" in kind:  # up to ten times as thick
            consistency = 20.0 * between(1.0, 10.0) ** ((1 / knots - 1 / 370) / (1 / 290 - 1 / 370))
            fluid |= {"viscosity": None, "consistency": consistency.tolist(), "flow_index": random.uniform(0.3, 1.0)}
        flow = between(5, 1000) * 0.14 * length * area / (2000 * diameter**2)
        return {"fluid": fluid, "flow": f"{flow} kg/s", "inlet_temperature": f"{inlet} K"}

    film = f"{between(300, 1e5) if 'fins' in kind else between(20, 1e5)} W/m2K"
    if kind.endswith("tube"):
        tables = {"tube": stream("tube", hot, oil=True), "outside": {"temperature": f"{cold} K", "coefficient": film}}
        return hxsize.Case.from_dict({"geometry": geometry, **tables})
    geometry["shell_inner_diameter"] = f"{shell} m"
    if kind == "double pipe":
        tube, annulus = stream("tube", hot), stream("annulus", cold)
        annulus["flow"] = f"{float(tube['flow'].split()[0]) * between(0.2, 5)} kg/s"
        geometry["arrangement"] = "counterflow" if random.random() < 0.7 else "parallel"
    else:
        tube = {"fluid": _RESERVOIR, "flow": "10 kg/s", "inlet_temperature": f"{cold} K", "coefficient": film}
        annulus = stream("annulus", hot, oil=kind != "fins")
    return hxsize.Case.from_dict({"geometry": geometry, "tube": tube, "annulus": annulus})
