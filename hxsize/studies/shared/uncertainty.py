"""The causes of spread in a case, and their draws."""

from functools import lru_cache

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.case.readers import count
from hxsize.case.rules.missing import has_film
from hxsize.case.schema.fluids.form import is_thick
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.paths import INPUTS, MODEL_ERRORS, numeric
from hxsize.case.values import Series, Values
from hxsize.core.sides import Side
from hxsize.correlations.scatter import BELL_MOUTH_ONSET, ONSET, OUTSIDE_H
from hxsize.errors import CaseError
from hxsize.properties.table import Property
from hxsize.properties.vapour import saturation_line
from hxsize.results.margin import Uncertainty
from hxsize.setup.setup import Setup
from hxsize.setup.variation import varies_in_a_setup
from hxsize.studies.shared.points import check_work
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

SAMPLES = 1024
MAX_SAMPLES = 2**17
_MOST_WORK = 20_000_000  # samples times cells; a study rates them about ten times
_LEVELS = 16  # for an input whose every value needs a fluid table of its own


def _scatter(case: Case, side: Side) -> dict[Property, float]:
    """A typical fluid's own, widened by each doubt between the stream's inlet and the other side's."""
    values, stream = Values(case), case.streams[side]
    fluid, inlet, far = stream.fluid.substance, values.inlet(side), values.far(side)
    found = dict(fluid.scatter)
    if inlet is None:
        return found
    ends = inlet.item(), inlet.item() if far is None or np.isinf(far) or stream.form.is_saturated else far.item()
    table = (
        saturation_line(fluid).liquid
        if stream.form.is_saturated
        else fluid.table(float(stream.pressure), int(fluid.phase(float(stream.pressure), inlet).item()))
    )
    for doubt in table.doubts:
        if max(doubt.low, table.low.temperature, min(ends)) <= min(doubt.high, table.high.temperature, max(ends)):
            found[doubt.name] = max(doubt.deviation, found.get(doubt.name, 0.0))
    return found


def _onset(case: Case, side: Side) -> float:
    """Returns the deviation of the Re at which transition sets in. A bell-mouth was only measured in one situation."""
    geometry, stream = case.geometry, case.streams[side]
    if side != "tube" or geometry.inlet != "bell-mouth" or stream.transition or geometry.tape or geometry.coil:
        return ONSET
    values = Values(case)
    inlet, far = values.inlet(side), values.far(side)
    if inlet is None or far is None:
        return ONSET
    is_gas = stream.fluid.substance.gas_weight(float(stream.pressure), inlet).item() > 0.0
    return ONSET if geometry.orientation == "horizontal" and far >= inlet and not is_gas else BELL_MOUTH_ONSET


def uncertainties(case: Case) -> list[Uncertainty]:
    assumed: dict[str, Measure | None] = {}
    for side in case.streams:
        assumed |= {f"{side}.correlation": None} if has_film(case, side) else {}
        assumed |= (
            {f"{side}.transition": Measure(_onset(case, side), kinds.SHARE)}
            if case.streams[side].form.has_regimes
            else {}
        )
        assumed |= {f"{side}.friction": None}
    if case.get("outside.fluid") or case.get("outside.soil"):
        assumed["outside.correlation"] = Measure(OUTSIDE_H, kinds.SHARE)
    found = [
        Uncertainty(name, case.uncertainty[name], "stated")
        if name in case.uncertainty
        else Uncertainty(name, assumed[name], "assumed")
        for name in MODEL_ERRORS
        if name in assumed or name in case.uncertainty
    ]
    inputs = [path for path in case.uncertainty if path in INPUTS and path not in MODEL_ERRORS]
    typical = {
        f"{side}.fluid.{'consistency' if name == 'viscosity' and is_thick(stream.fluid) else name}": Measure(
            deviation, kinds.SHARE
        )
        for side, stream in case.streams.items()
        if stream.form.keeps_its_phase or stream.form.is_saturated
        for name, deviation in _scatter(case, side).items()
    }
    found += [Uncertainty(path, each, "assumed") for path, each in typical.items() if path not in case.uncertainty]
    return found + [Uncertainty(path, case.uncertainty[path], "stated") for path in inputs]


def draws(dimensions: int, samples: int, seed: int) -> Array:
    """Standard normal numbers from scrambled Sobol points."""
    return _draws(
        dimensions, read_value("samples", samples, count(MAX_SAMPLES, 2)), read_value("seed", seed, count(2**32 - 1, 0))
    )


@lru_cache(maxsize=4)
def _draws(dimensions: int, samples: int, seed: int) -> Array:
    from scipy.special import ndtri
    from scipy.stats import qmc

    points = qmc.Sobol(dimensions, rng=seed).random_base2(int(np.ceil(np.log2(samples))))
    normal: Array = ndtri(points[:samples] + 2.0**-31)
    normal.flags.writeable = False
    return normal


def check_samples(setup: Setup, samples: int) -> None:
    check_work(setup.problem, read_value("samples", samples, count(MAX_SAMPLES)), "samples", _MOST_WORK)


def levels() -> Array:
    """Equally likely values of a standard normal number, with its variance."""
    from scipy.special import ndtri

    middles = ndtri((np.arange(_LEVELS) + 0.5) / _LEVELS)
    scaled: Array = middles / middles.std()
    return scaled


def absolute(path: str, deviation: Measure, values: Array, kind: Kind) -> Array:
    """A deviation in SI, for each value."""
    if deviation.kind == kinds.SHARE:
        return float(deviation) * np.abs(values)
    if deviation.kind.unit != kind.unit:
        raise CaseError(
            phrase(
                "<uncertainty.{path}>: the value is a {name}. Give its deviation as one too, or in %.",
                path=path,
                name=kind.name,
            )
        )
    return np.full_like(values, float(deviation))


def sampled_input(case: Case, path: str, deviation: Measure, normal: Array) -> Series:
    names = ("tube_inner_diameter", "tube_outer_diameter", "shell_inner_diameter")
    values, reader, given = Values(case), numeric(path), case.get(path)
    derived = {f"geometry.{name}": size for name, size in zip(names, values.diameters(), strict=True)}
    nominal = (derived | {"geometry.length": values.length()}).get(path, values.find(path))
    if nominal is None or nominal.size > 1 or reader is None:
        raise CaseError(
            phrase(
                "<uncertainty.{path}>: the case gives no single value for this key. Give one, or remove this.",
                path=path,
            )
        )
    kind = getattr(given, "kind", reader.kinds[0])
    if not varies_in_a_setup(case, path):
        normal = np.where(normal == 0.0, 0.0, levels()[np.abs(normal[:, None] - levels()).argmin(axis=1)])
    drawn = nominal.item() + absolute(path, deviation, nominal[0], kind) * normal
    # A fouling or roughness drawn below zero is a clean or smooth wall.
    return Series(np.maximum(drawn, 0.0) if reader.least == 0.0 else drawn, kind)
