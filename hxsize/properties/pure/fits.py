"""Every source that `thermo` and `chemicals` ship for a pure substance. They are loaded on first use."""

import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from hxsize.arrays import Array

# Each family of methods that was fitted to data, with its say in a dispute. Those under 0.5 are often wrong.
_FAMILIES = {
    "HEOS_FIT": 1.5,
    "REFPROP_FIT": 1.5,
    "Fit 2023": 1.0,
    "DIPPR_PERRY_8E": 1.0,
    "VDI_PPDS": 1.0,
    "ZABRANSKY_": 1.2,
    "WAGNER_": 1.0,
    "ANTOINE_POLING": 1.0,
    "DUTT_PRASAD": 0.8,
    "VDI_TABULAR": 0.7,
    "ANTOINE_": 0.3,
    "VISWANATH_": 0.3,
}
_COPIES = {"VDI_PPDS": "DIPPR_PERRY_8E"}  # fitted to the same data, so the two have one say
PERRY_CP, ESTIMATE, _AT_25_C = "Perry's table 2-153", "corresponding states", ("CRCSTD", "POLING_CONST")
_COMPILED = dict.fromkeys(("OPEN_NTBKM", "COMMON_CHEMISTRY", "WIKIDATA"), 0.5)  # these lists copy each other
_SAME_MELTING_POINT = 3.0  # K
_ROOM, _NEAR_ROOM = 298.15, 25.0
_MODELS = {
    "density": "VolumeLiquid",
    "specific_heat": "HeatCapacityLiquid",
    "viscosity": "ViscosityLiquid",
    "conductivity": "ThermalConductivityLiquid",
    "vapour_pressure": "VaporPressure",
    "gas_viscosity": "ViscosityGas",
    "gas_conductivity": "ThermalConductivityGas",
    "gas_specific_heat": "HeatCapacityGas",
}
_lock = threading.RLock()


class Fit(NamedTuple):
    """One source of one property, on a grid of temperatures: SI, by mass, and NaN beyond its limits."""

    method: str
    family: str
    weight: float
    values: Array
    measured: bool = True  # else it is an estimate, which has a say but is never used


class Constants(NamedTuple):
    molar_mass: float  # g/mol
    melting: float | None  # None unless it was measured
    boiling: float | None
    critical: float | None


@contextmanager
def _thermo() -> Iterator[Any]:
    """Kept from CoolProp: on meeting it, thermo writes a cache into its own folder."""
    with _lock, warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        import thermo.coolprop

        before, thermo.coolprop._has_CoolProp = thermo.coolprop._has_CoolProp, False
        try:
            yield thermo
        finally:
            thermo.coolprop._has_CoolProp = before


def identify(name: str) -> tuple[str, str, list[str]] | None:
    """The usual name, the CAS number, and the names that are its own. Formulas are not read: most are ambiguous."""
    with _thermo():
        from chemicals.identifiers import check_CAS, get_pubchem_db

        names = get_pubchem_db()
        found = (names.search_CAS if check_CAS(name) else names.search_name)(name, autoload=False)
    if not (found and check_CAS(found.CASs)):
        return None
    return found.common_name, found.CASs, [found.common_name, found.iupac_name, found.CASs]


def _melting_point(chemicals: Any, number: str) -> float | None:
    """Returns the measured melting point, or triple point, that has the most support among the sources."""
    melting = [
        (chemicals.Tm(number, each), _COMPILED.get(each, 1.0))
        for each in chemicals.Tm_methods(number)
        if each != "JOBACK"
    ]
    triple = [(chemicals.Tt(number, each), 1.1) for each in chemicals.Tt_methods(number) if each != "MELTING"]
    says: list[tuple[float, float]] = melting + triple

    def support(candidate: float) -> float:
        return sum(weight for value, weight in says if abs(value - candidate) < _SAME_MELTING_POINT)

    most = max((support(value) for value, _ in says), default=0.0)
    return next((value for value, _ in says if support(value) > most - 0.05), None)


@cache
def constants(number: str) -> Constants:
    with _thermo():
        import chemicals

        return Constants(
            chemicals.MW(number), _melting_point(chemicals, number), chemicals.Tb(number), chemicals.Tc(number)
        )


@cache
def heat_of_fusion(number: str) -> float | None:
    with _thermo():
        import chemicals

        heat: float | None = chemicals.Hfus(number)
        return heat


def _sampled(function: Callable[[float], float], t: Array, low: float, high: float) -> Array:
    values = np.full(len(t), np.nan)
    for place in np.flatnonzero((t >= low) & (t <= high)).tolist():
        with suppress(ArithmeticError, ValueError, TypeError):
            values[place] = function(float(t[place]))
    return np.where(values > 0.0, values, np.nan)


def _before_its_pole(viscosity: Array) -> Array:
    """The PPDS formula has a cusp, which for some liquids lies inside its stated range."""
    slope = -np.gradient(np.log(viscosity))
    return np.where(np.logical_or.accumulate(slope > 2.0 * np.fmin.accumulate(slope)), np.nan, viscosity)


def _with_terms(equation: Callable[..., float], terms: list[Any], temperature: float) -> float:
    return equation(temperature, *terms)


def _perry_cp(number: str, t: Array, critical: float | None) -> Iterator[Fit]:
    """thermo does not load this table."""
    from chemicals import heat_capacity
    from chemicals.dippr import EQ100, EQ114

    forms = [
        (heat_capacity.Cp_data_Perry_Table_153_100, EQ100, ()),
        (heat_capacity.Cp_data_Perry_Table_153_114, EQ114, (critical,)),
    ]
    for data, equation, first in forms:
        for _, *terms, low, high in data[data.index == number].to_numpy().tolist():
            values = _sampled(partial(_with_terms, equation, [*first, *terms][:5]), t, low, high) / 1e3
            yield Fit(PERRY_CP, "DIPPR_PERRY_8E", 1.0, values)


def _estimate(thermo: Any, name: str, number: str, t: Array, known: Constants) -> Array | None:
    """By corresponding states: Rowlinson and Poling's cp, Rackett's volume, and Sato and Riedel's conductivity."""
    import chemicals

    pressure, acentric, critical = chemicals.Pc(number), chemicals.omega(number), known.critical
    if not (pressure and critical and known.boiling) or acentric is None:
        return None
    if name == "density":
        estimate = partial(chemicals.Yamada_Gunn, Tc=critical, Pc=pressure, omega=acentric)
    elif name == "conductivity":
        estimate = partial(chemicals.Sato_Riedel, MW=known.molar_mass, Tb=known.boiling, Tc=critical)
    elif name == "specific_heat":
        gas = thermo.HeatCapacityGas(CASRN=number, MW=known.molar_mass)
        return _sampled(lambda each: chemicals.Rowlinson_Poling(each, critical, acentric, gas(each)), t, 0.0, critical)
    else:
        return None
    return _sampled(estimate, t, 0.0, critical)


def fits(number: str, name: str, t: Array) -> list[Fit]:
    """Those of one property, in the order in which thermo prefers them."""
    known, found = constants(number), list[Fit]()
    with _thermo() as thermo:
        extra = {} if name == "gas_specific_heat" else {"Tc": known.critical}
        model = getattr(thermo, _MODELS[name])(CASRN=number, MW=known.molar_mass, **extra)
        methods = dict.fromkeys([model.method or "", *model.ranked_methods, *sorted(model.all_methods)])
        for method in (each for each in methods if each in model.all_methods):
            if family := next((each for each in _FAMILIES if method.startswith(each)), None):
                low, high = model.T_limits[method]
                values = _sampled(partial(model.calculate, method=method), t, low, high)
                values = _before_its_pole(values) if (name, method) == ("viscosity", "VDI_PPDS") else values
                found.append(Fit(method, _COPIES.get(family, family), _FAMILIES[family], values))
                if high == low and name == "conductivity":  # a lone measurement, as a last resort
                    found.append(Fit(method, "one point", 0.3, np.full(len(t), model.calculate(low, method))))
        estimate = _estimate(thermo, name, number, t, known)
        if name == "specific_heat":
            found += _perry_cp(number, t, known.critical)
            for method in (each for each in _AT_25_C if each in model.all_methods):
                slope = 1.0 if estimate is None else np.nan_to_num(estimate / np.interp(_ROOM, t, estimate), nan=1.0)
                near = np.where(np.abs(t - _ROOM) <= _NEAR_ROOM, model.calculate(_ROOM, method) * slope, np.nan)
                found.append(Fit(method, method, 0.7, near))
        if estimate is not None:
            found.append(Fit(ESTIMATE, ESTIMATE, 0.4, estimate, measured=False))

    def by_mass(values: Array) -> Array:
        if name == "density":
            return 1e-3 * known.molar_mass / values
        return 1e3 * values / known.molar_mass if name.endswith("specific_heat") else values

    return [each._replace(values=by_mass(each.values)) for each in found if np.isfinite(each.values).sum() > 2]


def activity_coefficients(numbers: list[str], shares: list[float], t: Array) -> Array | None:
    """Returns a row for each liquid, by modified UNIFAC (Dortmund), or None if that lacks a group or a pair."""
    with _thermo():
        from thermo import unifac

        groups = [unifac.UNIFAC_group_assignment_DDBST(number, "MODIFIED_UNIFAC") for number in numbers]
        pairs = permutations({unifac.DOUFSG[group].main_group_id for each in groups for group in each}, 2)
        if not all(groups) or any(second not in unifac.DOUFIP2016.get(first, ()) for first, second in pairs):
            return None
        model = unifac.UNIFAC.from_subgroups(_ROOM, shares, groups, unifac.DOUFSG, unifac.DOUFIP2016, version=1)
        return np.array([model.to_T_xs(each, shares).gammas() for each in t.tolist()]).T


def smiles(number: str) -> str:
    with _thermo():
        from chemicals.identifiers import get_pubchem_db

        return str(get_pubchem_db().search_CAS(number, autoload=False).smiles)


def surface_tension(number: str, temperature: float) -> float:
    """Returns it from a fit to data that covers this temperature, or else NaN."""
    from thermo import SurfaceTension

    tension = SurfaceTension(CASRN=number)
    covering = sorted(name for name, (low, high) in tension.T_limits.items() if low <= temperature <= high)
    return float(tension.calculate(temperature, covering[0])) if covering else np.nan
