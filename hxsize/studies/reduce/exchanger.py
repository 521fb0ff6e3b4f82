"""Reduces the terminal temperatures of a double pipe (Huber and Walter 2010, section IV), or of a tube in a bath."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hxsize.arrays import Array, Mask, column
from hxsize.core.numerics.balance import log_mean
from hxsize.core.problem import Problem
from hxsize.core.sides import Side
from hxsize.core.solver.warm_start import WarmStart
from hxsize.correlations.scatter import OUTSIDE_H
from hxsize.records import ABSENT, filled
from hxsize.results.reduction import Evidence, Reduced, TubeFilm
from hxsize.results.rows import CROSS
from hxsize.setup.setup import Setup
from hxsize.studies.reduce.groups import Readings, friction_factor, tube_groups
from hxsize.studies.reduce.instruments import Instruments
from hxsize.studies.reduce.matching import match_factor, match_fouling, modelled
from hxsize.studies.reduce.other_heat import OtherHeat, other_heat, signs, wall_duties, with_metered_vapour
from hxsize.studies.reduce.unmetered import balanced
from hxsize.studies.shared.failures import leaves_range
from hxsize.studies.shared.logs import crossed
from hxsize.units.messages import phrase

_THROTTLED = (
    "This duty takes all of <{side}.flow>, so a valve may have throttled the vapour, and the fouling "
    "cannot be told. Remove that flow, and give the pressure behind the valve."
)
_UNTOLD = (
    "These readings cannot tell the fouling: the surroundings take the annulus stream past the tube's inlet. "
    "Measure the tube's outlet too."
)


def _ends(
    problem: Problem, duty: Array, outlets: Mapping[Side, Array], other: OtherHeat
) -> tuple[list[Array], list[Array]]:
    """Inlets and outlets, tube first. An outlet that was not measured follows from the duty."""
    outer = problem.per_point(problem.outer.driving_temperature)
    sign, found = signs(problem), []
    for side, stream in problem.streams.items():
        found.append(
            outlets[side]
            if side in outlets
            else problem.per_point(stream.temperature_after(column(sign[side] * duty + other.gain(side))))
        )
    return [problem.per_point(problem.tube.inlet_temperature), outer], [*found, outer][:2]


def _lmtd(problem: Problem, duty: Array, outlets: Mapping[Side, Array], other: OtherHeat) -> Array:
    (tube_in, outer_in), (tube_out, outer_out) = _ends(problem, duty, outlets, other)
    near, away = (outer_out, outer_in) if problem.hardware.counterflow else (outer_in, outer_out)
    sign = signs(problem)["tube"]
    first, last = sign * (near - tube_in), sign * (away - tube_out)
    return np.where(first * last < 0.0, np.nan, log_mean(first, last))  # a loss can turn one end round


def _most_heat(problem: Problem) -> Array:
    """That which takes one stream to the other's inlet."""
    ends = zip(
        problem.streams.values(), (problem.outer.driving_temperature, problem.tube.inlet_temperature), strict=False
    )
    most: Array = np.min([np.abs(problem.per_point(stream.heat_to_reach(end))) for stream, end in ends], axis=0)
    return most


def _nudged(
    setup: Setup, outlets: dict[Side, Array], instruments: Instruments
) -> Iterator[tuple[Problem, dict[Side, Array]]]:
    """The inputs with each instrument's reading moved by a hundredth of its deviation."""
    problem = setup.problem
    for side, stream in problem.streams.items():
        if (share := instruments.meter(setup, side)).any():
            yield problem.with_stream(side, flow=stream.flow * (1.0 + 0.01 * share)), outlets
        if (deviation := column(instruments.thermometer(f"{side}.inlet_temperature"))).any():
            yield (problem.with_stream(side, inlet_temperature=stream.inlet_temperature + 0.01 * deviation), outlets)
        if side in outlets and (deviation := instruments.thermometer(f"{side}.outlet_temperature")).any():
            yield problem, outlets | {side: outlets[side] + 0.01 * deviation}


def _spread(nominal: Array, nudged: list[Array]) -> Array:
    return 100.0 * np.sqrt(sum(((each - nominal) ** 2 for each in nudged), np.zeros_like(nominal)))


class _Terminals(NamedTuple):
    """What the terminal temperatures give with no model."""

    duty: Array
    ua: Array
    implied: Array  # 1/UA, with the outlets that the duty implies


def _balance(
    setup: Setup, outlets: dict[Side, Array], instruments: Instruments, other: OtherHeat
) -> tuple[Reduced, _Terminals, _Terminals, dict[Side, Array]]:
    """Both duties, and their mean weighted by the inverse of their variances; what follows, and its uncertainty.

    Last comes what one deviation of each flow meter does to the implied 1/UA.
    """
    problem, read = setup.problem, list(_nudged(setup, outlets, instruments))
    unmetered = instruments.unmetered
    trials = [(balanced(*trial, unmetered, other), trial[1]) if unmetered else trial for trial in read]
    duties, nudged = wall_duties(problem, outlets, other), [wall_duties(*trial, other) for trial in trials]
    if problem.outer.loses_heat:
        trials.append((problem, outlets))
        read.append((problem, outlets))
        nudged.append(
            wall_duties(
                problem,
                outlets,
                other._replace(
                    loss=other.loss * (1.0 + 0.01 * instruments.stated.get("outside.correlation", OUTSIDE_H))
                ),
            )
        )
    spreads = {side: _spread(duties[side], [each[side] for each in nudged]) for side in duties}
    # A vapour's meter also counts what is vented or comes in wet, so beside a thermometer it is only a check.
    weights = {side: (side in outlets or not outlets) / (spread**2 + 1e-24) for side, spread in spreads.items()}

    def terminals(some: Problem, temperatures: dict[Side, Array], each: Mapping[Side, Array]) -> _Terminals:
        duty = np.asarray(sum(weights[side] * each[side] for side in each) / sum(weights.values()))
        return _Terminals(duty, duty / _lmtd(some, duty, temperatures, other), _lmtd(some, duty, {}, other) / duty)

    nominal = terminals(problem, outlets, duties)
    moved = [terminals(*trial, each) for trial, each in zip(trials, nudged, strict=True)]
    doubt = _Terminals(*(_spread(values, [each[place] for each in moved]) for place, values in enumerate(nominal)))
    figures = Reduced(
        duty=nominal.duty,
        duty_uncertainty=doubt.duty,
        tube_duty=duties.get("tube", ABSENT),
        tube_duty_uncertainty=spreads.get("tube", ABSENT),
        annulus_duty=duties.get("annulus", ABSENT),
        annulus_duty_uncertainty=spreads.get("annulus", ABSENT),
        lmtd=_lmtd(problem, nominal.duty, outlets, other),
        ua=nominal.ua,
        ua_uncertainty=doubt.ua,
        effectiveness=nominal.duty / _most_heat(problem),
        tested_tube_flow=problem.per_point(problem.tube.flow),
        tested_annulus_flow=problem.per_point(problem.streams["annulus"].flow) if problem.outer.streams else ABSENT,
        loss=np.asarray(other.loss) if problem.outer.loses_heat else ABSENT,
    )
    if unmetered:
        flow, *others = (problem.per_point(some.streams[unmetered].flow) for some, _ in [(problem, outlets), *trials])
        inferred: dict[str, Any] = {f"{unmetered}_flow": flow, f"{unmetered}_flow_uncertainty": _spread(flow, others)}
        inferred |= {f"{unmetered}_duty": ABSENT, f"{unmetered}_duty_uncertainty": ABSENT}
        figures = replace(figures, **inferred)
    elif len(duties) == 2:
        mean = np.abs(duties["tube"] + duties["annulus"]) / 2
        error = signs(problem)["tube"] * (duties["annulus"] - duties["tube"]) / mean
        figures = replace(
            figures, heat_balance_error=error, heat_balance_uncertainty=np.hypot(*spreads.values()) / mean
        )
    by_meter: dict[Side, Array] = {
        side: 100.0 * (each.implied - nominal.implied)
        for (some, _), each in zip(read, moved, strict=True)
        for side in problem.streams
        if some.streams[side].flow is not problem.streams[side].flow
        and (not outlets or not some.streams[side].holds_temperature)
    }
    return figures, nominal, doubt, by_meter


def outside_data(setup: Setup, side: Side, outlet: Array) -> Iterator[tuple[Mask, str]]:
    fluid = setup.problem.streams[side].fluid
    yield outlet > fluid.high.temperature + 1e-6, leaves_range(setup, side, True)
    yield outlet < fluid.low.temperature - 1e-6, leaves_range(setup, side, False)


def _faults(setup: Setup, outlets: dict[Side, Array], duty: Array, other: OtherHeat) -> Iterator[tuple[Mask, str]]:
    problem = setup.problem
    # A boiling point that falls along the unit lets more heat pass than the inlets alone would.
    past_the_pinch = duty >= problem.pinch().duty * (1 - 1e-9)
    if (explained := past_the_pinch & problem.boils_as_its_pressure_falls).any():
        clean = modelled(problem.cleaned().take(points := np.flatnonzero(explained)))[0]
        explained[points] = duty[points] < 1.1 * clean.delivered
    yield (
        ~explained
        & crossed(*_ends(problem, duty, outlets, other), not problem.hardware.counterflow)
        & (not problem.outer.loses_heat),
        CROSS,
    )
    for side, outlet in outlets.items():
        yield from outside_data(setup, side, outlet)
    for side, stream in problem.streams.items():
        if stream.supply is not None and f"{side}.flow" not in setup.values.series:
            drawn = problem.per_point(stream.flow_for(column(other.gain(side) - duty)) / stream.supply)
            yield drawn > 0.98, phrase(_THROTTLED, side=side)
    yield ~(duty > 0.0), "The readings show no heat transferred from the hot stream to the cold one."
    yield (
        past_the_pinch & ~explained,
        "The duty is as great as an endless exchanger's, or greater: the temperatures meet or cross.",
    )


def _unthrottled(problem: Problem) -> Problem:
    """What was measured was drawn, whatever a clean unit would draw."""
    for side in problem.streams:
        problem = problem.with_stream(side, supply=None)
    return problem


def _has_a_log_mean(problem: Problem) -> bool:
    """In a bank, or where a stream changes phase, the model gives the factor on the terminals' log mean."""
    return problem.hardware.sections == 1 and not problem.changes_phase


def _against_model(
    setup: Setup,
    found: _Terminals,
    doubt: _Terminals,
    meters: Mapping[Side, tuple[Array, Array]],
    outlet: Array,
    readings: Readings,
) -> Reduced:
    """The fouling, or else the factor on the tube's h, with which the model passes the measured duty.

    `meters` has each flow meter's effect on the implied 1/UA, and its deviation as a share.
    The figures are NaN where the model has no solution. That leaves the row its own duties, LMTD and U.
    """
    problem, duty, hardware = setup.problem, found.duty, setup.problem.hardware
    bare, warm_start = problem.cleaned(), WarmStart.empty(problem.count)
    area, ratio = problem.per_point(hardware.area()), problem.per_point(hardware.bore / hardware.outer_diameter)
    clean = modelled(bare, warm_start, in_full=True)[0]
    given = (
        modelled(problem, warm_start, in_full=True)[0]
        if any(each.fouling.any() for each in problem.streams.values())
        else clean
    )
    implied = area * found.implied * clean.correction
    fouling, matched = match_fouling(bare, clean, duty, implied, warm_start)
    # The solver takes no negative resistance. Better than clean, it is the difference of the two 1/U.
    fouling = np.where(fouling == -np.inf, np.minimum(implied - clean.resistance, 0.0), fouling)
    # At a pinch there is no 1/U. The clean unit then matches, if it does so within the doubt of the readings.
    fouling = np.where(np.isnan(fouling) & (np.abs(duty - clean.delivered) < doubt.duty), 0.0, fouling)
    factor, scaled = match_factor(
        problem, given, duty, np.where(fouling > 0.0, matched.resistance, implied), warm_start
    )
    h, bulk = (
        np.where(np.isnan(factor), np.nan, scaled.h),
        (problem.per_point(problem.tube.inlet_temperature) + outlet) / 2,
    )
    groups = fouled = Reduced(h=h)
    if setup.case.tube.form.keeps_its_phase:
        groups = tube_groups(problem, readings, outlet, bulk, h, duty / (area * ratio))
        fouled = tube_groups(problem, readings, outlet, bulk, matched.h, duty / (area * ratio))
        model_f = friction_factor(problem, given.friction, given.outlet)
        groups = replace(groups, model_j=groups.j / h * given.h, model_f=model_f)
    surface = area * (1.0 if _has_a_log_mean(problem) else matched.correction)
    # A flow meter moves the model's resistance as well as the measured one.
    variance = np.square(doubt.implied * surface)
    for side, (measured, share) in meters.items():
        slope = clean.tube_slope if side == "tube" else clean.outer_slope
        variance += np.square(measured * surface + slope * share) - np.square(measured * surface)
    noise, u, u_doubt = np.sqrt(np.maximum(variance, 0.0)), found.ua / surface, doubt.ua / surface
    if (turned := np.isnan(noise) & np.isfinite(fouling)).any():
        # With no LMTD, or one that is all doubt, U is the matched model's. Its doubt follows from how the model's duty
        # answers to fouling.
        step = 0.05 * matched.resistance
        more = bare.with_stream("tube", fouling=column(np.nan_to_num((np.maximum(fouling, 0.0) + step) * ratio)))
        moved = np.maximum(np.abs(modelled(more, warm_start)[1] - matched.delivered), 1e-9 * duty)
        noise = np.where(turned, doubt.duty * step / moved, noise)
        u, u_doubt = (
            np.where(turned, 1.0 / matched.resistance, u),
            np.where(turned, noise / matched.resistance**2, u_doubt),
        )
    if problem.boils_as_its_pressure_falls.any():
        groups = replace(groups, effectiveness=matched.effectiveness * duty / matched.delivered)
    scatter = np.hypot(matched.tube_scatter, matched.outer_scatter)
    # The tube's film is what is left of 1/U, so it takes the instruments' doubt and the annulus's.
    film_doubt = np.hypot(noise, matched.outer_scatter)
    return replace(
        groups,
        u=u,
        u_uncertainty=u_doubt,
        clean_u=1.0 / clean.resistance,
        drop_slope=given.drop_slope,
        fouling=fouling,
        fouling_uncertainty=noise,
        fouling_scatter=scatter,
        tube_fouling=fouling * ratio,
        h_uncertainty=h * film_doubt / scaled.tube_film,
        coefficient_factor=factor * problem.per_point(problem.tube.factor),
        under_deposit=TubeFilm(
            matched.h,
            matched.h * matched.tube_scatter / matched.tube_film,
            fouled.nu,
            fouled.j,
            fouled.gr,
            fouled.gr_star,
            fouled.ra,
        ),
        evidence=Evidence(
            film=matched.tube_film * ratio,
            whole=matched.resistance * ratio,
            doubt=noise * ratio,
            scatter=scatter * ratio,
            outer_film=matched.outer_film * ratio,
            outer_scatter=matched.outer_scatter * ratio,
            stated_fouling=given.fouling * ratio,
            surplus=(area * found.implied * given.correction - given.resistance) * ratio,
            scaled_film=scaled.tube_film * ratio,
            insulation=given.insulation * ratio,
            outside=given.outside * ratio,
            insulation_conductivity=given.insulation_conductivity,
        ),
    )


def reduce_exchanger(
    setup: Setup, readings: Readings, instruments: Instruments, modelling: bool = True
) -> tuple[Reduced, dict[int, str]]:
    """Each point's figures, and the fault of each that has none. Without `modelling`, those that need no geometry."""
    problem = _unthrottled(setup.problem)
    outlets = {side: readings[path] for side in problem.streams if (path := f"{side}.outlet_temperature") in readings}
    other, untold = other_heat(problem, outlets) if modelling or problem.outer.loses_heat else (OtherHeat(), False)
    errors = dict.fromkeys(np.flatnonzero(untold).tolist(), _UNTOLD)
    problem = problem.with_outer(target_side="tube") if problem.outer.loses_heat else problem
    figures, nominal, spread, by_meter = _balance(with_metered_vapour(setup), outlets, instruments, other)
    for wrong, reason in _faults(setup, outlets, figures.duty, other):
        errors = dict.fromkeys(np.flatnonzero(wrong).tolist(), reason) | errors
    sound = np.delete(np.arange(problem.count), list(errors))
    if not len(sound) or not modelling:
        return figures, errors
    some = replace(setup, problem=problem).take(sound)
    found, doubt = (_Terminals(*(values[sound] for values in each)) for each in (nominal, spread))
    outlet = _ends(problem, figures.duty, outlets, other)[1][0][sound]
    meters = {
        side: (each[sound], some.problem.per_point(instruments.take(sound).meter(some, side)))
        for side, each in by_meter.items()
    }
    if side := instruments.unmetered:  # its doubt moves the model's film alone
        share = getattr(figures, f"{side}_flow_uncertainty") / getattr(figures, f"{side}_flow")
        meters[side] = np.zeros(len(sound)), share[sound]
    compared = _against_model(
        some, found, doubt, meters, outlet, {path: values[sound] for path, values in readings.items()}
    )
    whole = filled(figures, problem.count, sound, compared)
    if not _has_a_log_mean(problem):
        whole = replace(whole, ua=whole.u * problem.per_point(problem.hardware.area()))
    return whole, errors


def rerate_exchanger(setup: Setup, readings: Readings) -> Reduced:
    """A calibrated unit's duty, and the resistance by which the measured "duty" differs from it."""
    problem, duty = _unthrottled(setup.problem), readings["duty"]
    problem = problem.with_outer(target_side="tube") if problem.outer.loses_heat else problem
    model, hardware = modelled(problem)[0], problem.hardware
    other = OtherHeat(model.loss, model.tube_friction_heat, model.annulus_friction_heat)
    ratio = _lmtd(problem, duty, {}, other) / duty / (_lmtd(problem, model.delivered, {}, other) / model.delivered)
    ratio = np.where(np.isfinite(ratio), ratio, model.delivered / duty)
    surplus = model.resistance * (ratio - 1.0) * problem.per_point(hardware.bore / hardware.outer_diameter)
    return Reduced(calibrated_duty=model.delivered, evidence=Evidence(surplus=surplus))
