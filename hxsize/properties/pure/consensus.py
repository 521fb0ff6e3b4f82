"""Holds the sources of a property against each other, and against physical bounds."""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.properties.pure.fits import Fit

# The ratio beyond which two sources disagree by much.
TOLERANCE = {
    "density": 1.04,
    "specific_heat": 1.12,
    "viscosity": 1.20,
    "conductivity": 1.15,
    "vapour_pressure": 1.5,
    "gas_viscosity": 1.10,
    "gas_conductivity": 1.15,
}
BOUNDS = {
    "density": (50.0, 15e3),
    "specific_heat": (100.0, 5e4),
    "viscosity": (1e-6, 1e9),
    "conductivity": (0.015, 0.8),
}
_SEAM = 0.15  # two fits that differ by more where they meet are not joined
_CLEAR = 0.35  # the lead that settles a dispute


class Votes(NamedTuple):
    """At each temperature, for some values."""

    support: Array
    against: Array  # of the strongest group that agrees within itself, and not with the values
    rival: Array  # that group's value


class Settled(NamedTuple):
    values: Array
    methods: list[str]
    stretched: Mask  # where they go on past the sound sources
    gap: Array  # as `disputed` gives it


def votes(values: Array, weight: float, others: list[Fit], name: str) -> Votes:
    """A family of methods has one say."""
    limit, families = np.log(TOLERANCE[name]), {each.family: each.weight for each in others}

    def agrees(fit: Fit, value: Array) -> Mask:
        return np.asarray(np.abs(np.log(fit.values / value)) < limit * (1.0 if fit.measured else 1.5))

    def backing(value: Array) -> Array:
        says = (
            say * np.any([agrees(fit, value) for fit in others if fit.family == family], axis=0)
            for family, say in families.items()
        )
        return np.asarray(sum(says, np.zeros(len(value))))

    against, rival = np.zeros(len(values)), np.full(len(values), np.nan)
    for fit in (each for each in others if each.measured):
        say = backing(fit.values) * (np.abs(np.log(fit.values / values)) > limit)
        against, rival = np.maximum(say, against), np.where(say > against, fit.values, rival)
    return Votes(weight + backing(values), against, rival)


def _longest(kept: Mask) -> Mask:
    runs = np.split(places := np.flatnonzero(kept), np.flatnonzero(np.diff(places) > 1) + 1)
    return np.isin(np.arange(len(kept)), max(runs, key=len))


def _possible(fit: Fit, others: list[Fit], name: str) -> Mask:
    """A fit that leaves the bounds anywhere is wrong all through. Only a metal conducts far better than water."""
    low, high = BOUNDS.get(name, (0.0, np.inf))
    metal = name == "conductivity" and np.nanmin(fit.values) > 3.0
    possible = np.isfinite(fit.values) & bool(np.nanmin(fit.values) > low and (metal or np.nanmax(fit.values) < high))
    if name == "viscosity":
        possible &= ~(np.gradient(fit.values) > 0.0)
    for estimate in (each for each in others if not each.measured and name == "specific_heat"):
        possible &= ~(np.abs(np.log(fit.values / estimate.values)) > np.log(2.0))
    return possible


def screened(fits: list[Fit], name: str) -> list[Fit]:
    """Each source where it is possible and not outvoted. One that loses a third of its disputes is left out."""
    kept = []
    for fit in (each for each in fits if each.measured):
        others = [each for each in fits if each.family != fit.family]
        rivals = [each for each in others if not each.measured or _possible(each, fits, name).any()]
        found, possible = votes(fit.values, fit.weight, rivals, name), _possible(fit, others, name)
        outvoted = found.against > found.support + 0.05
        judged = possible & (found.support + found.against > fit.weight)
        if (sound := possible & ~outvoted).sum() > 2 and 3 * (judged & outvoted).sum() <= judged.sum():
            kept.append(fit._replace(values=np.where(_longest(sound), fit.values, np.nan)))
    return kept


def joined(fits: list[Fit], anchor: int, widest: float = _SEAM, ordered: bool = False) -> tuple[Array, list[str]]:
    """The best fit that reaches the anchor, and others beyond it, each scaled to meet the last. NaN where none does."""

    def distance(fit: Fit) -> tuple[bool, int]:
        return fit.weight < 0.5, int(np.abs(np.flatnonzero(np.isfinite(fit.values)) - anchor).min())

    first, *rest = fits if ordered else sorted(fits, key=distance)
    values, used = first.values.copy(), [first.method]
    for fit in rest * 2:
        known, own = np.flatnonzero(np.isfinite(values)), np.flatnonzero(np.isfinite(fit.values))
        for beyond, seam in ((own[own < known[0]], known[0]), (own[own > known[-1]], known[-1])):
            if len(beyond) and own[0] - 1 <= seam <= own[-1] + 1:
                scale = values[seam] / fit.values[min(max(seam, own[0]), own[-1])]
                if abs(scale - 1.0) < widest:
                    values[beyond] = scale * fit.values[beyond]
                    used.append(fit.method)
    return values, list(dict.fromkeys(filter(None, used)))


def stretched(values: Array, fits: list[Fit]) -> tuple[Array, list[str]]:
    """Goes on past their ends in the shape of other fits, however far those lie from them."""
    return joined([Fit("", "", 1.0, values), *fits], int(np.isfinite(values).argmax()), np.inf, ordered=True)


def disputed(values: Array, fits: list[Fit], name: str, weight: float = 0.0) -> Array:
    """How far off a rival is, as a logarithm, where a sound source disagrees and the others do not settle it.

    It is NaN elsewhere. A lesser source that is out by over a factor of two is corrupt, and no rival.
    """
    found = votes(values, weight, fits, name)
    gap = np.abs(np.log(found.rival / values))
    lead = np.where(gap > np.log(2.0), 0.0, _CLEAR)
    return np.where((found.against > 0.5) & (found.support < found.against + lead), gap, np.nan)


def settled(fits: list[Fit], name: str, anchor: int) -> Settled | None:
    """One curve from all the sources of a property; None if none was measured."""
    measured = [each for each in fits if each.measured]
    if not measured:
        return None
    sound = screened(fits, name)
    inner, methods = joined(sound or measured, anchor)
    values, more = stretched(inner, sound + (fits if name == "specific_heat" else measured))
    gap = disputed(values, fits, name) if sound else np.where(np.isfinite(values), np.log(2.0), np.nan)
    return Settled(values, [*methods, *(each for each in more if each not in methods)], np.isnan(inner), gap)
