"""Which correlations exist, and what does each give here?"""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from hxsize.case.parts import Geometry
from hxsize.case.readers import measured
from hxsize.case.table import read_value
from hxsize.correlations.conditions import Conditions, Shape
from hxsize.correlations.inlets import INLETS
from hxsize.correlations.methods import METHODS, REGIMES, Method, join, regime_index
from hxsize.correlations.ranges import Excursion, excursions
from hxsize.correlations.sources import VARIABLES, Source
from hxsize.errors import CaseError
from hxsize.studies.result import Result, finite
from hxsize.units.display import bound
from hxsize.units.kinds import NUMBER

_LIMITS = {
    "re": (1e-3, 1e9),
    "pr": (1e-3, 1e8),
    "gr": (0, 1e15),
    "x_over_d": (1e-3, 1e9),
    "viscosity_ratio": (1e-6, 1e6),
}


def method_sources(method: Method) -> tuple[Source, ...]:
    """Every source that a method relies on in any situation."""
    shapes: tuple[Shape, ...] = ("tube", "annulus", "bundle") if method.in_shell else ("tube",)
    found: dict[str, Source] = {}
    for shape, horizontal, heated, inlet in product(shapes, (True, False), (True, False), INLETS.values()):
        c = Conditions(1.0, 1.0, shape=shape, horizontal=horizontal, heated=heated, inlet=inlet)
        found |= {use.source.name: use.source for use in method.choose(c).uses(c)}
    return tuple(found.values())


def source_dict(source: Source) -> dict[str, Any]:
    ranges = {name: [finite(low), finite(high)] for name, (low, high) in source.ranges.items()}
    return dict(vars(source)) | {"ranges": ranges}


def _outside(out: Excursion) -> str:
    if out.limit is None:
        return f"{out.source.name}: {out.variable}"
    return f"{out.source.name}: {VARIABLES[out.variable]} {'over' if out.above else 'under'} {bound(out.limit)}"


@dataclass(frozen=True)
class Entry:
    """A method and, given a point, what it makes of it. `outside` names each range that the point leaves."""

    name: str
    summary: str
    in_annulus: bool
    sources: tuple[Source, ...]
    nu: float | None = None
    regime: str | None = None
    outside: tuple[str, ...] = ()

    @property
    def in_range(self) -> bool:
        return not self.outside

    def to_dict(self) -> dict[str, Any]:
        sources = [source_dict(source) for source in self.sources]
        entry = {"name": self.name, "summary": self.summary, "in_annulus": self.in_annulus, "sources": sources}
        entry["ranges"] = {source["name"]: source["ranges"] for source in sources}
        if self.nu is not None:
            entry |= {"nu": self.nu, "regime": self.regime, "in_range": self.in_range, "outside": list(self.outside)}
        return entry


@dataclass(frozen=True, eq=False)
class MethodIndex(Result):
    methods: tuple[Entry, ...]
    point: Conditions | None

    @property
    def spread(self) -> dict[str, float] | None:
        """The least and greatest Nu of the methods that are in range, and their ratio."""
        values = [entry.nu for entry in self.methods if entry.nu and entry.in_range]
        return {"least": min(values), "greatest": max(values), "ratio": max(values) / min(values)} if values else None

    def _body(self) -> dict[str, Any]:
        point = self.point and {name: getattr(self.point, name) for name in _LIMITS} | {"inlet": self.point.inlet.name}
        return {"point": point, "methods": [entry.to_dict() for entry in self.methods], "spread": self.spread}


def methods(
    re: object = None,
    pr: object = None,
    gr: object = None,
    x_over_d: object = None,
    viscosity_ratio: object = None,
    inlet: str | None = None,
) -> MethodIndex:
    """The methods. Given Re and Pr, each one's local Nu too: a heated liquid, horizontal, under uniform flux."""
    entries = [Entry(each.name, each.summary, each.in_shell, method_sources(each)) for each in METHODS.values()]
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
    for place, entry in enumerate(entries):
        chosen = join(entry.name, point)
        entries[place] = replace(
            entry,
            nu=float(np.asarray(chosen.nusselt(point))),
            regime=REGIMES[int(regime_index(point.re, *chosen.limits(point)))],
            outside=tuple(map(_outside, excursions(chosen, point))),
        )
    return MethodIndex(tuple(entries), point)
