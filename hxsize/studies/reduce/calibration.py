"""What the rows say together: a fouling, a factor on h, which of them they can tell apart, and how surely."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Number
from hxsize.correlations.scatter import TUBE_H
from hxsize.results.reduction import Calibration
from hxsize.studies.reduce.fitting import Fitted, Rows, fitted

_SURE = 0.1  # the standard error within which a factor counts as found
_MOST_FOULING = 2e-3  # m2 K/W
_PROVEN = 2.0  # deviations of the correlations, beyond which they do not explain a resistance


def _one_factor(rows: Rows) -> tuple[float, Fitted] | None:
    """The factor on the tube's h that alone explains the rows. Fitted as a resistance, it has no bias."""
    film = rows.known.scaled_film
    if (known := np.isfinite(rows.factors * film)).mean() < 0.8:
        return None
    found = fitted((film * rows.factors)[known, None], film[known], rows.noise[known])
    residual = np.zeros_like(film)
    residual[known] = found.residual
    return 1.0 / float(found.values[0]), found._replace(residual=residual)


def _by_the_tube(rows: Rows, own_factor: float) -> tuple[Calibration, Fitted]:
    """Fouling adds a fixed resistance and a factor scales the film's, so a line through the rows parts them."""
    extra, film, outer, count = rows.extra, rows.known.film, rows.known.outer_film, len(rows.extra)
    level, (factor, scaled) = rows.fit(extra, 1.0), _one_factor(rows) or (None, None)
    varies = count >= 5 and film.max() > 1.5 * film.min()
    line = rows.fit(extra, 1.0, film) if varies else level
    stated = float(np.median(rows.known.stated_fouling))
    if varies and line.errors[1] < _SURE / 2 and line.values[1] > -0.9:
        constant, slope = line.values.tolist()
        gain = (
            np.square(scaled.residual / rows.noise).sum() - np.square(line.residual / rows.noise).sum()
            if scaled
            else np.inf
        )
        if scaled and (gain < 0.0 or abs(constant - stated) < 2.0 * line.errors[0]):
            return Calibration(stated, factor, rows.misfit(scaled), separable=True), scaled
        found = Calibration(
            max(constant, 0.0), own_factor / (1.0 + slope), rows.misfit(line), separable=True, terms=("fouling", "tube")
        )
        unstated, usual = constant - stated, float(np.median(outer))
        if (
            usual
            and unstated > -0.8 * usual
            and (constant < 0.0 or abs(unstated) < _PROVEN * np.median(rows.known.outer_scatter))
        ):
            return replace(
                found, tube_fouling=stated, annulus_factor=usual / (usual + unstated), terms=("annulus", "tube")
            ), line
        if constant >= 0.0:
            return found, line
        if scaled:  # no deposit is negative
            return Calibration(stated, factor, rows.misfit(scaled), separable=True), scaled
    fouling = float(level.values[0])
    proven = fouling - stated > _PROVEN * np.median(rows.known.scatter)
    if (
        not proven
        and np.median(outer) > 2.0 * np.median(film)
        and (weak := rows.fit(rows.known.surplus, outer)).values[0] > -0.8
    ):
        return Calibration(
            None, None, rows.misfit(weak), terms=("annulus",), annulus_factor=1.0 / (1.0 + float(weak.values[0]))
        ), weak
    if scaled and not proven:
        return Calibration(None, factor, rows.misfit(scaled)), scaled
    return Calibration(max(fouling, 0.0), factor, rows.misfit(level)), level


def _layers(rows: Rows) -> dict[str, Number]:
    known = rows.known
    films = {"tube": known.film, "annulus": known.outer_film}
    return {"fouling": 1.0, **films, "insulation": known.insulation, "outside": known.outside}


def _adjusted(fit: Calibration, rows: Rows, own_factor: float) -> tuple[Calibration, Fitted]:
    """With each of its `terms` moved so as to take up what the rows' own case leaves unexplained."""
    line = rows.fit(rows.known.surplus, *(_layers(rows)[name] for name in fit.terms))
    for name, more in zip(fit.terms, line.values.tolist(), strict=True):
        gain = 1.0 / (1.0 + max(more, -0.95))
        if name == "fouling":
            stated = float(np.median(rows.known.stated_fouling)) if fit.tube_fouling is None else fit.tube_fouling
            fit = replace(fit, tube_fouling=max(stated + more, 0.0))
        elif name == "tube":
            fit = replace(fit, coefficient_factor=gain * (fit.coefficient_factor or own_factor))
        elif name == "annulus":
            fit = replace(fit, annulus_factor=gain * (fit.annulus_factor or 1.0))
        elif name == "outside":
            fit = replace(fit, outside_factor=gain * (fit.outside_factor or 1.0))
        else:
            fit = replace(fit, insulation_conductivity=gain * float(np.mean(rows.known.insulation_conductivity)))
    return fit, line


def _by(rows: Rows, own_factor: float, *terms: str) -> tuple[Calibration, Fitted]:
    found, line = _adjusted(Calibration(None, None, 0.0, separable=True, terms=terms), rows, own_factor)
    return replace(found, misfit=rows.misfit(line)), line


def _by_the_annulus(rows: Rows, own_factor: float) -> tuple[Calibration, Fitted]:
    """A second term must earn its place. A constant is only called fouling if the tube's film cannot explain it."""
    alone, fouled, both = (_by(rows, own_factor, "annulus", *more) for more in ((), ("fouling",), ("tube",)))
    proven = fouled[1].values[1] > _PROVEN * TUBE_H[2] * np.median(rows.known.film)
    second = fouled if proven and not rows.beats(both[1], fouled[1]) else both
    return second if len(rows.extra) > 4 and alone[0].misfit > 0.005 and rows.beats(second[1], alone[1]) else alone


def _by_the_surroundings(rows: Rows, own_factor: float) -> tuple[Calibration, Fitted] | None:
    """Of a single tube, if they hold most of the resistance and no usual deposit explains the rows."""
    shares = {name: np.median(getattr(rows.known, name) / rows.known.whole) for name in ("insulation", "outside")}
    layer, surplus = max(shares, key=lambda name: shares[name]), np.median(rows.known.surplus)
    inside = np.median(rows.known.film / rows.known.whole)
    if sum(shares.values()) < 2.0 * inside or (
        0.0 < surplus < _MOST_FOULING and np.median(rows.known.whole) < 10.0 * _MOST_FOULING
    ):
        return None
    return _by(rows, own_factor, layer)


def last_rows(count: int) -> slice:
    """Those for which a drifting calibration holds."""
    return slice(-max(3, count // 20), None)


def _drifting(rows: Rows) -> tuple[Calibration, Fitted] | None:
    if rows.seconds is None or not rows.grows_with_time():
        return None
    line, count = rows.fit(rows.extra, 1.0, *rows.varying_layers), len(rows.extra)
    drift = np.corrcoef(line.residual / rows.known.whole, np.arange(count))[0, 1]
    if rows.misfit(line) < 0.01 or drift < max(0.7, 2.6 / np.sqrt(count + 2.0)):
        return None
    last = last_rows(count)
    latest = fitted(np.ones((len(rows.extra[last]), 1)), rows.extra[last], rows.noise[last])
    return Calibration(max(float(latest.values[0]), 0.0), None, rows.misfit(line), drifting=True), latest


def _explained(rows: Rows, own_factor: float) -> tuple[Calibration, Fitted]:
    if found := _by_the_surroundings(rows, own_factor) or _drifting(rows):
        return found
    usual = _by_the_tube(rows, own_factor)
    if len(rows.extra) >= 4 and any(each is rows.known.outer_film for each in rows.varying_layers):
        other = _by_the_annulus(rows, own_factor)
        return other if rows.beats(other[1], usual[1]) or usual[0].annulus_factor else usual
    return usual


def calibrate(rows: Rows, own_factor: float) -> Calibration:
    found, fit = _explained(rows, own_factor)
    applied = found.coefficient_factor if found.separable or found.tube_fouling is None else None
    conductivity = float(np.mean(rows.known.insulation_conductivity))
    gains = {
        "tube": (applied or own_factor) / own_factor,
        "annulus": found.annulus_factor or 1.0,
        "insulation": found.insulation_conductivity / conductivity if found.insulation_conductivity else 1.0,
        "outside": found.outside_factor or 1.0,
    }
    layers = {name: float(np.median(_layers(rows)[name])) / gain for name, gain in gains.items()}
    layers["insulation"] *= bool(found.insulation_conductivity)  # a named one has no single figure to be unsure of
    greatest, doubt = max(layers, key=lambda name: layers[name]), float(np.median(fit.doubt))
    if not (found.separable or found.drifting) and len(rows.extra) >= 5:
        # One term was chosen where two might hold. What the second would add, beyond noise, is in doubt too.
        second = np.var(fit.residual - rows.fit(fit.residual, 1.0, rows.known.film).residual)
        doubt = float(np.sqrt(doubt**2 + np.maximum(second - np.median(rows.noise) ** 2 / len(rows.extra), 0.0)))
    whole = float(np.median(rows.known.whole + np.minimum(rows.extra, 0.0)))
    return replace(found, doubt=doubt / (layers[greatest] or np.nan), greatest=greatest, whole_doubt=doubt / whole)


def polished(fit: Calibration, rows: Rows | None, own_factor: float) -> Calibration:
    """Resistances only nearly add. `rows` are of the calibrated case: what they leave is put right."""
    return fit if rows is None or len(rows.extra) < len(fit.terms) else _adjusted(fit, rows, own_factor)[0]
