"""Pure liquids from the `thermo` package, which is loaded on first use. Only what was fitted to data is taken."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np

from hxsize.arrays import Array
from hxsize.errors import CaseError
from hxsize.properties import library
from hxsize.properties.given import liquid_table
from hxsize.properties.table import Edge, Fluid, PropertyTable

_FITTED = (
    "HEOS_FIT",
    "REFPROP_FIT",
    "Fit 2023",
    "DIPPR_PERRY_8E",
    "VDI_",
    "ZABRANSKY_",
    "WAGNER_",
    "ANTOINE_",
    "DUTT_PRASAD",
    "VISWANATH_",
)
_AT_25_C = ("POLING_CONST", "CRCSTD")  # single measurements of cp
_ROOM, _NEAR_ROOM = 298.15, 25.0
_HOTTEST = 0.9  # of the critical temperature; beyond it, pressure matters
_SEAM = 0.15  # two fits that differ by more where they meet are not joined
_PROPERTIES = {
    "density": "VolumeLiquid",
    "specific heat": "HeatCapacityLiquid",
    "viscosity": "ViscosityLiquid",
    "conductivity": "ThermalConductivityLiquid",
    "vapour pressure": "VaporPressure",
}
_lock = threading.RLock()


class _Piece(NamedTuple):
    method: str
    low: float
    high: float
    at: Callable[[float], float]


@cache
def listed() -> dict[str, str]:
    """Each liquid that has every property, with its CAS number. `python -m tests.tools.make_liquids` writes it."""
    lines = (files(__package__) / "liquids.txt").read_text(encoding="utf-8").splitlines()
    return {name: number for number, _, name in (line.partition(" ") for line in lines)}


def identify(name: str) -> tuple[str, str] | None:
    """The usual name and the CAS number. Formulas are not read: most stand for several liquids."""
    from chemicals.identifiers import check_CAS, get_pubchem_db

    with _lock:
        names = get_pubchem_db()
        found = (names.search_CAS if check_CAS(name) else names.search_name)(name, autoload=False)
    return (found.common_name, found.CASs) if found else None


def _pieces(model: Any, lowest: float, highest: float) -> list[_Piece]:
    """Each fit within its own limits and the liquid's, best first."""
    pieces = []
    for method in dict.fromkeys([model.method or "", *model.ranked_methods, *sorted(model.all_methods)]):
        if method in model.all_methods and method.startswith(_FITTED):
            low, high = max(model.T_limits[method][0], lowest), min(model.T_limits[method][1], highest)
            if high > low + 1.0:
                pieces.append(_Piece(method, low, high, lambda t, method=method: float(model.calculate(t, method))))  # type: ignore[misc]
    return pieces


def _through_room(model: Any, pieces: list[_Piece], lowest: float) -> list[_Piece]:
    """Where no fit of cp reaches 25 C: the value measured there, and a line from it to the first fit."""
    method = next((each for each in _AT_25_C if each in model.all_methods), None)
    if method is None or lowest > _ROOM or any(piece.low <= _ROOM for piece in pieces):
        return []
    value, first = float(model.calculate(_ROOM, method)), min(pieces, key=lambda piece: piece.low, default=None)
    end, last = (first.low, first.at(first.low)) if first else (_ROOM + _NEAR_ROOM, value)
    slope = (last - value) / (end - _ROOM)
    return [_Piece(method, max(lowest, _ROOM - _NEAR_ROOM), end, lambda t: value + slope * (t - _ROOM))]


def _joined(pieces: list[_Piece], t: Array, anchor: float) -> tuple[Array, list[str]]:
    """The best fit that reaches the anchor, and others beyond it, each scaled to meet the last. NaN where none does."""
    values, used = np.full(len(t), np.nan), list[str]()
    nearest = sorted(pieces, key=lambda piece: max(piece.low - anchor, anchor - piece.high, 0.0))
    for piece in nearest * 2:
        (known,), (own,) = np.isfinite(values).nonzero(), ((t >= piece.low) & (t <= piece.high)).nonzero()
        for beyond, seam in (
            [(own[own < known[0]], known[0]), (own[own > known[-1]], known[-1])] if used else [(own, None)]
        ):
            if len(beyond) and (seam is None or own[0] - 1 <= seam <= own[-1] + 1):
                scale = 1.0 if seam is None else values[seam] / piece.at(min(max(t[seam], piece.low), piece.high))
                found = scale * np.array([piece.at(each) for each in t[beyond].tolist()])
                if abs(scale - 1.0) < _SEAM and (found > 0.0).all():
                    values[beyond] = found
                    used.append(piece.method)
    return values, list(dict.fromkeys(used))


class _Data(NamedTuple):
    temperature: Array
    properties: Array  # density, cp, viscosity and conductivity
    low: Edge
    curve: tuple[Array, Array]
    methods: dict[str, list[str]]


@lru_cache(maxsize=256)
def _data(name: str, number: str) -> _Data:
    library.pure_fluids()  # thermo would load CoolProp in its own, slow way
    import chemicals
    import thermo

    with _lock:
        mass, melting, critical = chemicals.MW(number), chemicals.Tm(number), chemicals.Tc(number)
        if melting is None or chemicals.Tm_methods(number) == ["JOBACK"]:
            raise CaseError(f"{name} has no measured freezing point in the thermo package.")
        highest = _HOTTEST * critical if critical else melting + 300.0
        t, rows, methods = np.arange(melting, max(highest, melting + 1.0), 0.5), [], {}
        anchor = min(max(293.15, melting + 5.0), chemicals.Tb(number) or np.inf)
        for label, kind in _PROPERTIES.items():
            model = getattr(thermo, kind)(CASRN=number, MW=mass, Tc=critical)
            pieces = _pieces(model, melting, highest)
            pieces += _through_room(model, pieces, melting) if label == "specific heat" else []
            values, methods[label] = _joined(pieces, t, anchor)
            rows.append(values)
    if missing := [label for label, used in methods.items() if not used]:
        raise CaseError(f"{name} has no {' or '.join(missing)} that was fitted to data; estimates are not used.")
    volume, molar_heat, viscosity, conductivity, pressure = rows
    properties = np.array([1e-3 * mass / volume, 1e3 * molar_heat / mass, viscosity, conductivity])
    curve = t[pressure > 0.0], np.log(pressure[pressure > 0.0])
    known = np.isfinite(properties.sum(axis=0)) & (t <= curve[0][-1])
    if known.sum() < 20:
        raise CaseError(f"{name} has no range of temperature in which all its properties were fitted to data.")
    return _Data(t[known], properties[:, known], Edge(t[known][0], "freeze" if known[0] else "data"), curve, methods)


@dataclass(frozen=True)
class PureLiquid(Fluid):
    name: str
    number: str  # CAS
    asked_as: str | None = None  # a synonym

    def __post_init__(self) -> None:
        _data(self.name, self.number)  # refuses one that lacks a property

    @property
    def source(self) -> str:
        methods = "; ".join(
            f"{label} {', '.join(used)}" for label, used in _data(self.name, self.number).methods.items()
        )
        return f"the thermo package, CAS {self.number}: {methods}"

    @property
    def remarks(self) -> dict[str, str]:
        words = f'"{self.asked_as}" is read as pure {self.name}, CAS {self.number}.'
        return {"name-taken-for": words} if self.asked_as else {}

    def table(self, pressure: float, phase: int) -> PropertyTable:
        return _tabulate(self, pressure)


@lru_cache(maxsize=256)
def _tabulate(liquid: PureLiquid, pressure: float) -> PropertyTable:
    data = _data(liquid.name, liquid.number)

    def properties(t: Array) -> list[Array]:
        return [np.exp(np.interp(t, data.temperature, np.log(row))) for row in data.properties]

    table = liquid_table(properties, data.low, data.temperature[-1], data.curve, pressure)
    if table is None:
        raise CaseError(
            f"only liquid {liquid.name} is known, and at {pressure / 1e5:.3g} bar it boils below its data. "
            "Raise the pressure, or give the vapour's properties."
        )
    return table
