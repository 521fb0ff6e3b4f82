"""Where a mixture of gases starts to condense, or to lay down frost."""

from functools import lru_cache

import numpy as np

from hxsize.arrays import Array
from hxsize.properties import library
from hxsize.properties.library import GasStates, LibraryFluid
from hxsize.properties.table import GAS_CONSTANT, Edge

Shares = tuple[tuple[LibraryFluid, float], ...]  # by mole
_RAOULT_UP_TO = 3e5  # Pa; so far Raoult's law finds a dew point within about a kelvin
# In J/(mol K). Any other solid takes Walden's rule, which is mostly too great, and so errs toward frost.
_ENTROPY_OF_FUSION, _WALDEN = {"Water": 22.0, "CarbonDioxide": 41.6}, 56.5
_RUNS_AWAY = 2e8  # Pa; an envelope that is open at the top means nothing beyond this


def dry(shares: Shares) -> tuple[Shares, float]:
    """Returns the mixture without its water, and the share of the whole that this is."""
    rest = [(gas, share) for gas, share in shares if gas.key != "Water"]
    whole = sum(share for _, share in rest)
    return tuple((gas, share / whole) for gas, share in rest), whole


def _frost_point(gas: LibraryFluid, partial_pressure: float) -> float:
    """Returns where the pure solid forms, by Clausius and Clapeyron from the triple point, or 0 if a liquid forms."""
    if (curve := library.boiling_curve(gas)) is None or np.log(partial_pressure) > curve[1][0]:
        return 0.0
    (triple, above), (at_triple, at_above) = curve[0][:2], curve[1][:2]
    evaporation = (at_above - at_triple) / (1.0 / triple - 1.0 / above)
    sublimation = evaporation + triple * _ENTROPY_OF_FUSION.get(gas.key, _WALDEN) / GAS_CONSTANT
    return float(1.0 / (1.0 / triple + (at_triple - np.log(partial_pressure)) / sublimation))


def _by_raoults_law(shares: Shares, pressure: float) -> float:
    t = np.arange(20.0, 700.0, 0.1)
    curves = ((share, curve) for gas, share in shares if (curve := library.boiling_curve(gas)) is not None)
    excess = sum((share * pressure * np.exp(-np.interp(t, *curve, right=np.inf)) for share, curve in curves), 0.0 * t)
    return float(t[excess >= 1.0].max(initial=0.0))


@lru_cache(maxsize=64)
def envelope(shares: Shares) -> tuple[Array, Array] | None:
    """Returns the temperatures and the logarithms of the pressures round the two phases, if CoolProp has them."""
    from scipy.interpolate import PchipInterpolator

    if len(shares) == 1:
        return library.boiling_curve(shares[0][0])
    try:
        found = GasStates(dict(shares)).envelope()
    except ValueError:  # it lacks one of the pairs
        return None
    if found is None:
        return None
    sound = np.logical_and.accumulate((found[1] > 0.0) & (found[1] < _RUNS_AWAY))
    t, log = found[0][sound], np.log(found[1][sound])
    # A trace that stopped on its way up has not found the top.
    if len(t) < 4 or (sound.all() and log[-1] > log.max() - 0.01):
        return None
    points = np.arange(len(t))
    t, log = PchipInterpolator(points, [t, log], axis=1)(np.arange(0.0, points[-1], 0.1))
    return t, log


def _of_the_dry_gas(shares: Shares, pressure: float) -> Edge:
    """Above its envelope a mixture never condenses, but it is only a gas where it is hotter than all of that."""
    if pressure <= _RAOULT_UP_TO or (found := envelope(shares)) is None:
        return Edge(_by_raoults_law(shares, pressure), "condense")
    t, over = found[0], found[1] - np.log(pressure)
    if not len(at := np.flatnonzero(over[:-1] * over[1:] <= 0.0)):
        return Edge(float(t.max()) if over.max() < 0.0 else 0.0, "data")
    return Edge(float((t[at] + (t[at + 1] - t[at]) * over[at] / (over[at] - over[at + 1] + 1e-300)).max()), "condense")


def lowest_temperature(shares: Shares, pressure: float) -> Edge:
    """Returns the highest of the dry gas's dew point, that of its water, and the frost point of any of its parts."""
    rest, whole = dry(shares)
    points = [_frost_point(gas, share * pressure) for gas, share in shares]
    for gas, share in shares:
        if gas.key == "Water" and (dew := library.saturation(gas, min(share * pressure, 2.2e7))):
            points.append(dew[0])
    edges = Edge(max(points), "condense"), _of_the_dry_gas(rest, whole * pressure)
    return max(edges, key=lambda edge: edge.temperature)
