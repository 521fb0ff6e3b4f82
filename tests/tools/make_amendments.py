"""Holds each of CoolProp's fluids against every other source that the libraries ship, and against physical bounds.

    python -m tests.tools.make_amendments

It rewrites hxsize/properties/amendments.json, and the values of thermo's liquids that a test pins.
"""

import json

import numpy as np

from hxsize.properties import library
from hxsize.properties.pure import liquids
from hxsize.properties.pure.consensus import TOLERANCE, disputed, settled, votes
from hxsize.properties.pure.fits import fits, identify
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import Doubt, doubts_where
from tests.support import ROOT

AMENDMENTS, PINNED = ROOT / "hxsize/properties/amendments.json", ROOT / "tests/properties/pinned_liquids.json"
_LETTERS = dict(zip(SCALABLE, "DCVL", strict=True))
_OUTVOTED = "other sources agree on another value"
_NO_ORDINARY_LIQUID = ("Air", "LiqNa", "LBE", "NaK", "IceEA", "IceNA", "IcePG")
# The same substance elsewhere in CoolProp, in the newer or the more exact form. A name that ends in 2 has one too.
_BETTER = {"Water": "HEOS::Water", "NBS": "HEOS::Water", "Ethanol": "HEOS::Ethanol", "Hexane": "HEOS::n-Hexane"}


def raw(key, name, t, *state):
    """CoolProp's own values."""

    def one(temperature):
        try:
            return library._coolprop().CoolProp.PropsSI(_LETTERS[name], "T", temperature, *state, key)
        except ValueError:
            return np.nan

    return np.array([one(each) for each in t.tolist()])


def _replaced(name, gas, t, values, source):
    kept = np.flatnonzero(np.isfinite(values))
    kept = np.unique(np.r_[kept[::5], kept[-1]])
    return [name, gas, np.round(t[kept], 2).tolist(), [float(f"{each:.4g}") for each in values[kept]], source]


def _pure(key):
    """A property of transport that is outvoted over a quarter of its range is replaced. Less is a doubt."""
    find, number, replaced, doubts = library._coolprop().CoolProp.PropsSI, library.cas_number(key), [], []
    coldest, critical, hottest = (find(name, key) for name in ("Ttriple", "Tcrit", "Tmax"))
    for name, gas in (*((name, False) for name in SCALABLE), ("viscosity", True), ("conductivity", True)):
        t = (
            np.linspace(0.6 * critical, min(hottest, 1000.0), 121)
            if gas
            else np.linspace(coldest + 0.02, 0.9 * critical, 121)
        )
        label, values = "gas_" * gas + name, raw(key, name, t, *(("P|gas", 100.0) if gas else ("Q", 0.0)))
        others = fits(number, label, t) if number[-1].isdigit() and identify(number) else []
        found = votes(values, 1.0, others, label)
        outvoted = found.against > found.support + 0.05
        if outvoted.mean() > 0.25 and name in ("viscosity", "conductivity"):
            curve = settled(others, label, int(np.abs(t - 293.15).argmin()))
            replaced.append(_replaced(name, gas, t, curve.values, ", ".join(curve.methods)))
            own = doubts_where(name, t, curve.gap / 1.5, liquids.DISPUTE, True)
        else:
            gap = disputed(values, others, label, 1.0)
            own = doubts_where(name, t, np.where(outvoted, gap, np.nan), _OUTVOTED, True)
            own += doubts_where(name, t, np.where(outvoted, np.nan, gap / 1.5), liquids.DISPUTE, True)
        doubts += [(gas, each) for each in own]
    return replaced, doubts


def _incompressible(key, share=""):
    """A viscosity that rises when hot is carried on along its own line from 60 K before its least."""
    find, known = (
        library._coolprop().CoolProp.PropsSI,
        {*library.incompressibles(True), *library.incompressibles(False)},
    )
    spelt, replaced, doubts = f"INCOMP::{key}{share}", [], []
    t = np.linspace(find("Tmin", spelt), find("Tmax", spelt), 121)
    better = _BETTER.get(key) or (f"INCOMP::{key[:-1]}{share}" if key.endswith("2") and key[:-1] in known else None)
    for name in SCALABLE:
        values = raw(spelt, name, t, "P", 5e6)
        if key in _NO_ORDINARY_LIQUID or key.startswith("Example") or key == "HFE":  # the last two are never rated
            continue
        if name == "viscosity" and np.nanargmin(values) < np.flatnonzero(np.isfinite(values))[-1]:
            last = t.searchsorted(t[np.nanargmin(values)] - 60.0)
            slope = np.log(values[last] / values[last - 4]) / (1 / t[last] - 1 / t[last - 4])
            line = np.where(t > t[last], values[last] * np.exp(slope * (1 / t - 1 / t[last])), values)
            replaced += [] if share else [_replaced(name, False, t, line, "its own trend when cooler")]
            start = t[last + 1 + np.argmax(values[last + 1 :] > TOLERANCE[name] * line[last + 1 :])]
            doubts.append(Doubt(name, start, t[-1], 0.2, "CoolProp's fit turns upward when hot", bool(share)))
        elif better and key != "HFE2":
            gap = np.abs(np.log(raw(better, name, t, "P", 5e6) / values))
            reason = f"{better.partition('[')[0]} is the same fluid, and disagrees"
            doubts += doubts_where(name, t, np.where(gap > np.log(TOLERANCE[name]), gap, np.nan), reason, True)
    return replaced, [(False, each) for each in doubts]


def amendments():
    pure = sorted({key for key in library.pure_fluids().values() if library.has_transport(key)})
    with np.errstate(all="ignore"):
        found = {f"HEOS::{key}": _pure(key) for key in pure}
        for solution in (False, True):
            for key in sorted(library.incompressibles(solution)):
                share = f"[{np.mean(library.fraction_range(key)[:2]):.3f}]" if solution else ""
                if np.isfinite(
                    raw(f"INCOMP::{key}{share}", "viscosity", np.arange(240.0, 700.0, 10.0), "P", 5e6)
                ).any():
                    found[f"INCOMP::{key}"] = _incompressible(key, share)
    return {
        key: {
            "replaced": replaced,
            "doubts": [
                [gas, d.name, round(d.low, 1), round(d.high, 1), round(d.deviation, 2), *d[4:]] for gas, d in doubts
            ],
        }
        for key, (replaced, doubts) in found.items()
        if replaced or doubts
    }


def pinned():
    """Each listed liquid's range in K, and its properties a quarter and three quarters of the way through."""
    found = {}
    for name, number in liquids.listed().items():
        data = liquids._data(name, number)
        values = data.properties[:, [len(data.temperature) // 4, 3 * len(data.temperature) // 4]].ravel()
        found[name] = [float(f"{each:.3g}") for each in (*data.temperature[[0, -1]], *values)]
    return found


def _written(entries):
    return "{\n" + ",\n".join(f"{json.dumps(key)}: {json.dumps(each)}" for key, each in entries.items()) + "\n}\n"


if __name__ == "__main__":
    AMENDMENTS.write_text(_written(amendments()), encoding="utf-8")
    PINNED.write_text(_written(pinned()), encoding="utf-8")
