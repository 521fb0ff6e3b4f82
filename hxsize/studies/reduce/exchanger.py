"""Reduces the terminal temperatures of a double pipe (Huber and Walter 2010, section IV), or of a tube in a bath."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from hxsize.arrays import Array, Mask, column, fill
from hxsize.case.build import Batch
from hxsize.core.balance import log_mean
from hxsize.core.problem import Problem, Side
from hxsize.core.sizing import pinch, required_factor, required_fouling
from hxsize.core.summary import summarise
from hxsize.studies.batch import CROSS, crossed
from hxsize.studies.notices import leaves_range
from hxsize.studies.reduce.groups import Readings, model_friction, tube_groups
from hxsize.studies.trials import absolute
from hxsize.units import kinds
from hxsize.units.measure import Measure

Deviations = Mapping[str, Measure]


def _signs(problem: Problem) -> dict[Side, Array]:
    sign = np.where(problem.tube_heated(), 1.0, -1.0)
    return {side: sign if side == "tube" else -sign for side in problem.streams}


def _duties(problem: Problem, outlets: Mapping[Side, Array]) -> dict[Side, Array]:
    signs = _signs(problem)
    return {
        side: signs[side] * problem.each(problem.streams[side].heat_to_reach(column(t))) for side, t in outlets.items()
    }


def _ends(problem: Problem, duty: Array, outlets: Mapping[Side, Array]) -> tuple[list[Array], list[Array]]:
    """Inlets and outlets, tube first. An outlet that was not measured follows from the duty."""
    far = problem.each(problem.far_temperature())  # type: ignore[arg-type]
    signs, found = _signs(problem), []
    for side, stream in problem.streams.items():
        found.append(
            outlets[side] if side in outlets else problem.each(stream.temperature_after(column(signs[side] * duty)))
        )
    return [problem.each(problem.tube.inlet_temperature), far], [*found, far][:2]


def _lmtd(problem: Problem, duty: Array, outlets: Mapping[Side, Array]) -> Array:
    (tube_in, far_in), (tube_out, far_out) = _ends(problem, duty, outlets)
    near, away = (far_out, far_in) if problem.hardware.counterflow else (far_in, far_out)
    sign = _signs(problem)["tube"]
    return log_mean(sign * (near - tube_in), sign * (away - tube_out))


def flow_share(batch: Batch, side: Side, deviations: Deviations) -> Array:
    """A flow meter's deviation, as a share of its reading."""
    if not (deviation := deviations.get(f"{side}.flow")):
        return column(0.0)
    flow, given = batch.values.find(f"{side}.flow"), batch.case.streams[side].flow
    if flow is None or given is None:  # the target gave it
        flow, kind = batch.problem.streams[side].flow, kinds.MASS_FLOW
    else:
        kind = given.kind
    return absolute(f"{side}.flow", deviation, flow, kind) / flow


def _nudged(
    batch: Batch, outlets: dict[Side, Array], deviations: Deviations
) -> Iterator[tuple[Problem, dict[Side, Array]]]:
    """The inputs with each instrument's reading moved by a hundredth of its deviation."""
    problem = batch.problem
    for side, stream in problem.streams.items():
        if (share := flow_share(batch, side, deviations)).any():
            yield problem.with_stream(side, flow=stream.flow * (1.0 + 0.01 * share)), outlets
        if deviation := deviations.get(f"{side}.inlet_temperature"):
            yield (problem.with_stream(side, inlet_temperature=stream.inlet_temperature + 0.01 * deviation), outlets)
        if side in outlets and (deviation := deviations.get(f"{side}.outlet_temperature")):
            yield problem, outlets | {side: outlets[side] + 0.01 * deviation}


def _spread(nominal: Array, nudged: list[Array]) -> Array:
    return 100.0 * np.sqrt(sum(((each - nominal) ** 2 for each in nudged), np.zeros_like(nominal)))


def _balance(batch: Batch, outlets: dict[Side, Array], deviations: Deviations) -> dict[str, Array]:
    """Both duties, their mean weighted by the inverse of their variances, and what follows with no model."""
    problem, trials = batch.problem, list(_nudged(batch, outlets, deviations))
    duties, nudged = _duties(problem, outlets), [_duties(*trial) for trial in trials]
    spreads = {side: _spread(duties[side], [each[side] for each in nudged]) for side in duties}
    weights = {side: 1.0 / (spread**2 + 1e-24) for side, spread in spreads.items()}

    def weighted(each: Mapping[Side, Array]) -> Array:
        return np.asarray(sum(weights[side] * each[side] for side in each) / sum(weights.values()))

    def quantities(some: Problem, temperatures: dict[Side, Array], each: Mapping[Side, Array]) -> dict[str, Array]:
        duty = weighted(each)
        return {"duty": duty, "ua": duty / _lmtd(some, duty, temperatures), "implied": _lmtd(some, duty, {}) / duty}

    figures = quantities(problem, outlets, duties)
    moved = [quantities(*trial, each) for trial, each in zip(trials, nudged, strict=True)]
    figures |= {
        f"{name}_uncertainty": _spread(values, [each[name] for each in moved]) for name, values in figures.items()
    }
    figures |= {f"{side}_duty": duties[side] for side in duties}
    figures |= {f"{side}_duty_uncertainty": spreads[side] for side in duties}
    figures["lmtd"] = _lmtd(problem, figures["duty"], outlets)
    if len(duties) == 2:
        mean = np.abs(duties["tube"] + duties["annulus"]) / 2
        figures["heat_balance_error"] = _signs(problem)["tube"] * (duties["annulus"] - duties["tube"]) / mean
        figures["heat_balance_uncertainty"] = np.hypot(*spreads.values()) / mean
    return figures


def outside_data(batch: Batch, side: Side, outlet: Array) -> Iterator[tuple[Mask, str]]:
    fluid = batch.problem.streams[side].fluid
    yield outlet > fluid.high.temperature + 1e-6, leaves_range(batch, side, True)
    yield outlet < fluid.low.temperature - 1e-6, leaves_range(batch, side, False)


def _faults(batch: Batch, outlets: dict[Side, Array], duty: Array) -> Iterator[tuple[Mask, str]]:
    problem = batch.problem
    yield crossed(*_ends(problem, duty, outlets), not problem.hardware.counterflow), CROSS
    for side, outlet in outlets.items():
        yield from outside_data(batch, side, outlet)
    yield ~(duty > 0.0), "The readings show no heat passing from the hot stream to the cold one."
    yield (
        duty >= pinch(problem).duty * (1 - 1e-9),
        "The duty is as great as an endless exchanger's, or greater: the temperatures meet or cross.",
    )


def _against_model(batch: Batch, duty: Array, implied: Array, outlet: Array, readings: Readings) -> dict[str, Array]:
    """The fouling, or else the factor on the tube's h, with which the model passes the measured duty.

    They are NaN where the model has no solution. That leaves the row its own duties, LMTD and U.
    """
    problem, bare = batch.problem, batch.problem.cleaned()
    model, hardware = summarise(bare).figures, problem.hardware
    area = problem.each(hardware.area())
    correction = model["mean_temperature_difference"] / model["lmtd"]
    fouling = required_fouling(bare, duty, np.nan_to_num(model["u"], nan=1e3))
    # The solver takes no negative resistance. Better than clean, it is the difference of the two 1/U.
    fouling = np.where(fouling == -np.inf, np.minimum(area * implied * correction - 1.0 / model["u"], 0.0), fouling)
    ratio = problem.each(hardware.bore / hardware.outer_diameter)
    fouled = bare.with_stream("tube", fouling=column(np.nan_to_num(np.maximum(fouling, 0.0), posinf=0.0) * ratio))
    matched = summarise(fouled).figures
    doubts = [summarise(fouled.with_stream(side, error=column(1.0))).figures["u"] for side in problem.streams]
    factor = required_factor(problem, duty)
    scaled = summarise(
        problem.with_stream("tube", factor=problem.tube.factor * column(np.nan_to_num(factor, nan=1.0)))
    ).figures
    h, bulk = (
        np.where(np.isnan(factor), np.nan, scaled["tube.h"]),
        (problem.each(problem.tube.inlet_temperature) + outlet) / 2,
    )
    given = summarise(problem).figures
    figures = tube_groups(problem, readings, outlet, bulk, h, duty / (area * ratio)) | {
        "area": area,
        "correction": matched["mean_temperature_difference"] / matched["lmtd"]
        if problem.hardware.sections > 1
        else np.ones_like(duty),
        "clean_u": model["u"],
        "fouling": fouling,
        "tube_fouling": fouling * ratio,
        "fouling_scatter": np.sqrt(sum((1.0 / u - 1.0 / matched["u"]) ** 2 for u in doubts)),
        "coefficient_factor": factor * problem.each(problem.tube.factor),
        "film_resistance": matched["resistance.tube_film"] / matched["u"] * ratio,
        "resistance": ratio / matched["u"],
        "far_scatter": np.abs(1.0 / doubts[-1] - 1.0 / matched["u"]) * (len(doubts) - 1),
        "scaled_film": scaled["resistance.tube_film"] / scaled["u"],
    }
    figures["model_j"] = figures["j"] / h * given["tube.h"]
    figures["model_f"] = model_friction(problem, given)
    return figures


def reduce_exchanger(
    batch: Batch, readings: Readings, deviations: Deviations
) -> tuple[dict[str, Array], dict[int, str]]:
    """Each point's figures, and the fault of each that has none."""
    problem = batch.problem
    errors: dict[int, str] = {}
    outlets = {side: readings[path] for side in problem.streams if (path := f"{side}.outlet_temperature") in readings}
    figures = _balance(batch, outlets, deviations)
    for wrong, reason in _faults(batch, outlets, figures["duty"]):
        errors = dict.fromkeys(np.flatnonzero(wrong).tolist(), reason) | errors
    sound = np.delete(np.arange(problem.count), list(errors))
    if not len(sound):
        return {}, errors
    some = replace(batch, values=batch.values.take(sound), problem=problem.take(sound))
    outlet = _ends(problem, figures["duty"], outlets)[1][0]
    own = {path: values[sound] for path, values in readings.items()}
    compared = _against_model(some, figures["duty"][sound], figures["implied"][sound], outlet[sound], own)
    fill(figures, problem.count, sound, compared)
    surface = figures["area"] * figures["correction"]
    figures |= {"u": figures["ua"] / surface, "u_uncertainty": figures["ua_uncertainty"] / surface}
    figures["fouling_uncertainty"] = figures["implied_uncertainty"] * surface
    # The tube's film is what is left of 1/U, so it takes the instruments' doubt and the annulus's.
    doubt = np.hypot(figures["fouling_uncertainty"], figures["far_scatter"])
    return figures | {"h_uncertainty": figures["h"] * doubt / figures["scaled_film"]}, errors
