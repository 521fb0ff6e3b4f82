"""What can go wrong in any unit, whether or not the case speaks of it. A notice of the same name explains a failure."""

from dataclasses import replace

import numpy as np

from hxsize.arrays import Array
from hxsize.checks.base import Criterion, Wording, reading, utilisation_of
from hxsize.core.sides import SIDES, Side
from hxsize.core.streams.one_phase import OnePhase
from hxsize.core.thresholds import MOST_DROP
from hxsize.core.unit.ambient import InsulationLayer
from hxsize.readout.figures import Figures, Reading
from hxsize.readout.streams.base import AT_THE_EDGE
from hxsize.readout.streams.drained_vapour import FLOODS, SLIGHTEST_FALL
from hxsize.records import present
from hxsize.setup.setup import Setup
from hxsize.units import kinds
from hxsize.units.messages import Mention, phrase

_NEAR_DEW = 50.0  # K; a wall that is warmer than its gas's dew point by more than this needs no mention


def _cannot_flow(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    found = figures.stream(side)
    if present(found.mach):
        sonic, utilisation = (
            (found.mach > 1.0) | (found.mach > found.pressure_fraction_lost),
            np.fmax(found.mach, found.pressure_fraction_lost),
        )
        value, limit = np.where(sonic, found.mach, found.pressure_drop), np.where(sonic, 1.0, found.inlet_pressure)
        return reading(value, limit, utilisation, np.where(np.isnan(utilisation), 3, 1 + sonic))
    needed, pressure = found.needed_pressure, found.inlet_pressure
    if not setup.problem.streams[side].pressure_is_stated:
        absurd = needed > MOST_DROP
        utilisation = np.where(absurd, needed / MOST_DROP, np.nan)
        return reading(needed, MOST_DROP, utilisation, np.where(absurd, 0, np.nan)) if absurd.any() else None
    return reading(needed, pressure, needed / pressure, 3 * np.isnan(needed))


def _wall_freezing(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    problem, coldest = setup.problem, figures.stream(side).coldest_surface
    if (edge := problem.streams[side].fluid.freezing) is None:
        return None
    if problem.hardware.overall_coefficient is None:
        return reading(coldest, edge.temperature, utilisation_of(coldest, edge.temperature, kinds.TEMPERATURE, False))
    coldest = np.minimum(
        coldest, np.ravel(problem.outer.driving_temperature if side == "tube" else problem.tube.inlet_temperature)
    )
    utilisation = utilisation_of(coldest, edge.temperature, kinds.TEMPERATURE, at_most=False)
    return reading(coldest, edge.temperature, np.where(utilisation > 1.0, np.nan, utilisation), 1 + (utilisation > 1.0))


def _wall_condensing(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    """It only applies where condensing on the wall cannot be counted. A given film coefficient is taken to hold it."""
    feed, coldest = setup.problem.streams[side], figures.stream(side).coldest_wall
    if not isinstance(feed, OnePhase) or feed.two_phases or feed.coefficient is not None:
        return None
    dew = feed.fluid.low.temperature
    if feed.fluid.low.boundary != "condense" or not np.any(near := coldest < dew + _NEAR_DEW):
        return None
    utilisation = utilisation_of(coldest + AT_THE_EDGE, dew, kinds.TEMPERATURE, at_most=False)
    return reading(coldest, dew, utilisation, np.where(near, 0, np.nan))


def _insulation_limit(setup: Setup, figures: Figures[Array], _: None) -> Reading[Array] | None:
    layer, hottest = setup.problem.ambient and setup.problem.ambient.insulation, figures.outside.hottest_insulation
    if not isinstance(layer, InsulationLayer) or np.isinf(layer.limit):
        return None
    return reading(hottest, layer.limit, utilisation_of(hottest, layer.limit, kinds.TEMPERATURE, at_most=True))


def _saturation_falls(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    fall, limit = figures.stream(side).saturation_fall, np.maximum(0.25 * figures.least_difference, SLIGHTEST_FALL)
    return reading(fall, limit, fall / limit, np.isnan(fall)) if present(fall) and present(limit) else None


def _flooding(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    number = figures.stream(side).flooding
    return reading(number, FLOODS, number / FLOODS, np.isnan(number)) if present(number) else None


def _critical_flux(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    flux, most = figures.stream(side).boiling_flux, figures.stream(side).critical_flux
    return reading(flux, most, flux / most, 0.0 * flux) if present(flux) else None


def _film_boiling(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    if not present(past := figures.stream(side).past_film_boiling):
        return None
    utilisation = np.maximum(utilisation_of(past, 0.0, kinds.TEMPERATURE, at_most=True), 0.0)
    return reading(past, 0.0, utilisation, np.where(np.isfinite(past), 0, np.nan), -past)


def _uneven_flow(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    found = figures.stream(side)
    if not present(found.drop_slope):
        return None
    slope = np.where(np.isnan(found.pressure_drop), np.nan, found.drop_slope)
    utilisation = np.where(slope == 0.0, 1.0 + 1e-9, np.maximum(1.0 - slope, 0.0))
    return reading(np.where(np.isinf(slope), np.nan, slope), 0.0, utilisation, np.isinf(slope) + 2 * np.isnan(slope))


def accepting(hazard: str) -> Mention:
    """Returns the advice on how to accept a hazard."""
    return Mention(f'write accept = ["{hazard}"]', "accept", hazard)


_NO_DROP = Wording(kinds.PRESSURE, "The case does not give enough to find the pressure drop in the {side}.")
HAZARDS = (
    Criterion(
        "cannot-flow",
        "hazard",
        SIDES,
        _cannot_flow,
        (
            Wording(kinds.PRESSURE, "The {side} stream needs at most {value} at its inlet, and has {limit}."),
            Wording(kinds.PRESSURE_DROP, "The {side} stream loses {value} of the {limit} at its inlet."),
            Wording(kinds.NUMBER, "The {side} stream reaches Mach {value}."),
            _NO_DROP,
        ),
        fault="cannot flow as stated",
    ),
    Criterion(
        "wall-freezing",
        "hazard",
        SIDES,
        _wall_freezing,
        (
            Wording(kinds.TEMPERATURE, "The wall on the {side} side falls to {value}, and it freezes at {limit}."),
            Wording(kinds.TEMPERATURE, "The wall is no colder than {value}, and the {side} stream freezes at {limit}."),
            Wording(
                kinds.TEMPERATURE,
                (
                    "The {side} stream freezes at {limit}, and the wall may be as cold as {value}. A given U "
                    "does not tell the wall's temperature. To check it, remove <geometry.overall_coefficient>."
                ),
                caution="wall-unknown",
            ),
        ),
        fault="freezes",
        advice=phrase(
            "Warm the other side, or raise this flow. If some ice does no harm, {how}.", how=accepting("wall-freezing")
        ),
    ),
    Criterion(
        "wall-condensing",
        "hazard",
        SIDES,
        _wall_condensing,
        (Wording(kinds.TEMPERATURE, "The wall on the {side} side falls to {value}, and the dew point is {limit}."),),
        fault="has a wet wall that cannot be rated",
        advice=phrase(
            "Warm the other side or, to go on with a dry wall's figures, {how}.", how=accepting("wall-condensing")
        ),
    ),
    Criterion(
        "insulation-limit",
        "hazard",
        (None,),
        _insulation_limit,
        (Wording(kinds.TEMPERATURE, "The insulation reaches {value}, and bears {limit}."),),
        fault="overheats its insulation",
        advice=phrase(
            'Try <geometry.insulation.material> = "calcium-silicate", or give a hotter one by its conductivity.'
        ),
    ),
    Criterion(
        "saturation-falls",
        "hazard",
        SIDES,
        _saturation_falls,
        (
            Wording(
                kinds.DIFFERENCE, "The pressure drop lowers the saturation temperature by {value}, within {limit}."
            ),
            replace(_NO_DROP, kind=kinds.DIFFERENCE),
        ),
        fault="loses too much of its vapour's pressure",
        advice="Over a quarter of that difference is too much. Widen the vapour's passage, or give it more branches.",
    ),
    Criterion(
        "flooding",
        "hazard",
        SIDES,
        _flooding,
        (
            Wording(kinds.NUMBER, "The rising vapour has a Wallis number of {value}, and floods above {limit}."),
            Wording(kinds.NUMBER, "The case does not give enough to find the vapour's velocity in the {side}."),
        ),
        fault="floods with condensate",
        advice="Let the vapour enter at the top, or lay the unit horizontal, or widen the vapour's passage.",
    ),
    Criterion(
        "critical-flux",
        "hazard",
        SIDES,
        _critical_flux,
        (Wording(kinds.HEAT_FLUX, "The {side} stream boils under at most {value}; the critical flux is {limit}."),),
        fault="passes the critical heat flux",
        advice="Lower the heat flux: cool the heating side, or spread the heat over more surface.",
    ),
    Criterion(
        "film-boiling",
        "hazard",
        SIDES,
        _film_boiling,
        (
            Wording(
                kinds.DIFFERENCE,
                "The wet wall on the {side} side stays {detail} short of film boiling.",
                detail=kinds.DIFFERENCE,
            ),
        ),
        fault="may pass into film boiling",
        advice=phrase(
            "Cool the heating side or, if the wall is known to stay wet, {how}.", how=accepting("film-boiling")
        ),
    ),
    Criterion(
        "uneven-flow",
        "hazard",
        SIDES,
        _uneven_flow,
        (
            Wording(
                kinds.NUMBER,
                "The pressure drop in the {side} rises by {value} % for each 1 % of flow, so no parallel path stalls.",
            ),
            Wording(kinds.NUMBER, "The {side} stream is turbulent, so its parallel paths share the flow."),
            replace(_NO_DROP, kind=kinds.NUMBER),
        ),
        fault="cannot share its flow among its parallel paths",
        advice=phrase("If it has such valves, {how}.", how=accepting("uneven-flow")),
    ),
)
