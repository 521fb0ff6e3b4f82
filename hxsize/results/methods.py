"""What `methods` returns."""

from dataclasses import dataclass
from typing import Any

from hxsize.correlations.conditions import Conditions
from hxsize.correlations.sources import Source
from hxsize.results.base import Result, finite

POINT = ("re", "pr", "gr", "x_over_d", "viscosity_ratio")


def source_dict(source: Source) -> dict[str, Any]:
    ranges = {name: [finite(low), finite(high)] for name, (low, high) in source.ranges.items()}
    return dict(vars(source)) | {"ranges": ranges}


@dataclass(frozen=True)
class MethodEntry:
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
    """The methods, and the point at which they were compared."""

    methods: tuple[MethodEntry, ...]
    point: Conditions | None

    @property
    def spread(self) -> dict[str, float] | None:
        """The least and greatest Nu of the methods that are in range, and their ratio."""
        values = [entry.nu for entry in self.methods if entry.nu and entry.in_range]
        return {"least": min(values), "greatest": max(values), "ratio": max(values) / min(values)} if values else None

    def _body(self) -> dict[str, Any]:
        point = self.point and {name: getattr(self.point, name) for name in POINT} | {"inlet": self.point.inlet.name}
        return {"point": point, "methods": [entry.to_dict() for entry in self.methods], "spread": self.spread}
