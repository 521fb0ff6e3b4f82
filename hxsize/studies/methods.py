"""Which correlations exist, and what does each give here?"""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from hxsize.case.readers import measured
from hxsize.case.schema.geometry import Geometry
from hxsize.case.schema.keys import read_value
from hxsize.correlations.bundle import bundle_section
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.fins import finned_section
from hxsize.correlations.inlets import INLETS
from hxsize.correlations.methods import METHODS, REGIMES, Method, join, regime_index
from hxsize.correlations.ranges import Excursion, excursions
from hxsize.correlations.sources import BEYOND_THE_PLAIN, VARIABLES, Source
from hxsize.correlations.tape import Twist
from hxsize.errors import CaseError
from hxsize.results.methods import MethodEntry, MethodIndex
from hxsize.units.display import bound
from hxsize.units.kinds import NUMBER

_ANY_FINS = finned_section(0.078, 0.048, 36, 0.0127, 0.0009)
_LIMITS = {
    "re": (1e-3, 1e9),
    "pr": (1e-3, 1e8),
    "gr": (0, 1e15),
    "x_over_d": (1e-3, 1e9),
    "viscosity_ratio": (1e-6, 1e6),
}


def method_sources(method: Method) -> tuple[Source, ...]:
    """Every source that a method relies on in any situation."""
    shells: list[dict[str, Any]] = [{"shape": "annulus"}, {"shape": "bundle"}, {"shape": "bundle", "fins": _ANY_FINS}]
    shells.append({"shape": "bundle", "bundle": bundle_section(7, 4.0)})
    found: dict[str, Source] = {}
    shells = shells if method.in_shell else []
    for channel, horizontal, heated, inlet in product(
        [{}, *shells, *([{"tape": Twist(3.0, 0.05)}] if method.name == "auto" else [])],
        (True, False),
        (True, False),
        INLETS.values(),
    ):
        c = Conditions(1.0, 1.0, horizontal=horizontal, heated=heated, inlet=inlet, **channel)
        found |= {use.source.name: use.source for use in method.choose(c).uses(c)}
    return (*found.values(), *(BEYOND_THE_PLAIN if method.name == "auto" else ()))


def _outside(out: Excursion) -> str:
    if out.limit is None:
        return f"{out.source.name}: {out.variable}"
    return f"{out.source.name}: {VARIABLES[out.variable]} {'over' if out.above else 'under'} {bound(float(out.limit))}"


def methods(
    re: object = None,
    pr: object = None,
    gr: object = None,
    x_over_d: object = None,
    viscosity_ratio: object = None,
    inlet: str | None = None,
) -> MethodIndex:
    """Lists the methods for the film coefficient.

    If Re and Pr are given, it also finds each method's local Nu for a liquid in a horizontal tube under uniform flux.

    Args:
        re, pr, gr: The Reynolds, Prandtl and Grashof numbers. Gr is 0 if left out.
        x_over_d: The distance from the inlet in diameters. It is 100 if left out.
        viscosity_ratio: The bulk's viscosity over the wall's, which is also the ratio of Pr. It is 1 if left out.
        inlet: The shape of the inlet. It is The shape of the tube's inlet. It is square-edged if left out.

    Returns:
        A `MethodIndex`, with each method's sources and ranges.

    Raises:
        CaseError: A value is out of bounds, or the point lacks `re` or `pr`.
    """
    entries = [MethodEntry(each.name, each.summary, each.in_shell, method_sources(each)) for each in METHODS.values()]
    given = {
        name: value
        for name, value in zip(_LIMITS, (re, pr, gr, x_over_d, viscosity_ratio), strict=True)
        if value is not None
    }
    if not given and inlet is None:
        return MethodIndex(tuple(entries), None)
    if re is None or pr is None:
        raise CaseError("A point needs both re and pr, as in --re 3000 --pr 20.")
    numbers: dict[str, Any] = {
        name: float(read_value(name, value, measured(NUMBER, *_LIMITS[name]))) for name, value in given.items()
    }
    shape = INLETS[read_value("inlet", inlet or Geometry.inlet.default, Geometry.inlet.reader)]
    point = Conditions(**numbers, prandtl_ratio=numbers.get("viscosity_ratio", 1.0), uniform_flux=True, inlet=shape)
    entries = [entry for entry in entries if not METHODS[entry.name].why_not(point)]
    for place, entry in enumerate(entries):
        chosen = join(entry.name, point)
        entries[place] = replace(
            entry,
            nu=float(np.asarray(chosen.nusselt(point))),
            regime=REGIMES[int(regime_index(point.re, *chosen.limits(point)))],
            outside=tuple(map(_outside, excursions(chosen.uses(point), point))),
        )
    return MethodIndex(tuple(entries), point)
