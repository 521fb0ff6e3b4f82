"""What each pipe bears: its temperatures, and pressure from within and outside. These screen straight pipe only."""

from collections.abc import Callable
from dataclasses import replace
from typing import LiteralString

import numpy as np

from hxsize.arrays import Array
from hxsize.case.catalogue.materials import MaterialName
from hxsize.case.catalogue.strengths import BREAKING_STRESSES, STRENGTHS, Strength
from hxsize.case.values import Values
from hxsize.checks.base import Criterion, Wording, reading, unchecked, utilisation_of
from hxsize.core.sides import SIDES, Side
from hxsize.correlations.strength import collapse_rating, pressure_rating
from hxsize.readout.figures import Figures, Reading, StreamFigures
from hxsize.records import present
from hxsize.setup.setup import Setup
from hxsize.units import kinds
from hxsize.units.messages import phrase
from hxsize.units.spelling import ATMOSPHERE

_CHECKED, _TOO_THICK, _THIN, _BORE_ONLY, _NO_STRESS, _NO_PRESSURE, _TOO_HOT, _HOT_UNDER_PRESSURE = range(8)
_IN_THE_AIR = _HOT_UNDER_PRESSURE + 1  # the wordings of a pipe that only has the atmosphere round it start here
_BREAKS, _MAY_BREAK = _HOT_UNDER_PRESSURE + 1, _HOT_UNDER_PRESSURE + 2  # of a material with no listed stress
_SAFE_SHARE = 0.25  # of a breaking stress; piping codes allow about so much
_SLIGHT_PRESSURE = 1e5  # Pa, gauge
Pipe = tuple[Array, Array, Strength]  # its outer diameter, its nominal wall and its metal
Rule = Callable[[Array, Array, Strength, Array], Array]  # from the outside, the wall that is left and the temperature


def _bursts(outside: Array, wall: Array, metal: Strength, temperature: Array) -> Array:
    return pressure_rating(outside, wall, metal.stress(temperature))


def _collapses(outside: Array, wall: Array, metal: Strength, temperature: Array) -> Array:
    return collapse_rating(outside, wall, metal.modulus(temperature), metal.yield_stress(temperature))


def _diameters(values: Values, side: Side) -> tuple[Array | None, Array | None]:
    bore, outside, shell = values.diameters()
    return (bore, outside) if side == "tube" else (shell, values.outermost_pipe())


def _pipe(values: Values, side: Side) -> Pipe | int:
    """Returns the pipe that holds a stream, or else the reason why it cannot be checked."""
    bore, outside = _diameters(values, side)
    if bore is None or outside is None or (outside <= bore * (1 + 1e-9)).all():
        return _THIN if side == "tube" else _BORE_ONLY
    wall = values.case.geometry.wall
    metal = STRENGTHS.get(wall.name) if wall else None
    return (np.ravel(outside), np.ravel(outside - bore) / 2.0, metal) if metal else _NO_STRESS


def _gauge(setup: Setup, side: Side) -> Array:
    """Returns the design pressure or else the stated one, over the atmosphere's. It is NaN if there is neither."""
    feed, design = setup.problem.streams[side], setup.values.find(f"{side}.design_pressure")
    stated = feed.pressure if feed.pressure_is_stated else np.nan
    return np.ravel((stated if design is None else np.fmax(design, stated)) - ATMOSPHERE)


def _temperature(values: Values, hottest: Array, *sides: Side) -> Array:
    for design in (values.find(f"{side}.design_temperature") for side in sides):
        hottest = hottest if design is None else np.maximum(hottest, np.ravel(design))
    return hottest


def _screen(values: Values, pipe: Pipe, rule: Rule, pressure: Array, temperature: Array) -> Reading[Array]:
    """Past its table a metal only gets weaker, so what fails at the table's end fails beyond it too."""
    (outside, nominal, metal), corrosion = pipe, values.find("geometry.corrosion_allowance")

    def rating(wall: Array) -> Array:
        left = wall * (1.0 - metal.tolerance) - (0.0 if corrosion is None else np.ravel(corrosion))
        return rule(outside, np.maximum(left, 0.0), metal, temperature)

    bears, thin = rating(nominal), nominal <= 1e-9 * outside
    utilisation = np.where(pressure > 0.0, pressure / np.maximum(bears, 1.0), 0.0 * pressure)
    too_hot = (temperature > metal.hottest) & ~(utilisation > 1.0)
    why = np.where(thin, _THIN, np.where(too_hot, _TOO_HOT, np.where(np.isnan(pressure), _NO_PRESSURE, _CHECKED)))
    why = np.where((why == _TOO_HOT) & (pressure > _SLIGHT_PRESSURE), _HOT_UNDER_PRESSURE, why)
    detail = np.where(too_hot, metal.hottest, np.nan)
    if (fails := (utilisation > 1.0) & ~thin).any():
        low, high = nominal + 0.0 * utilisation, outside / 2.0 + 0.0 * utilisation
        why = np.where(fails & (rating(high) < pressure), _TOO_THICK, why)
        for _ in range(16):
            enough = rating(middle := (low + high) / 2.0) >= pressure
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        detail = np.where(fails, 1.005 * high, detail)  # so that it still holds when rounded to three digits
    known = ~thin & ~too_hot
    return reading(pressure, np.where(known, bears, np.nan), np.where(known, utilisation, np.nan), why, detail)


def _against_breaking(setup: Setup, side: Side) -> Reading[Array]:
    """A material with no listed stress is never said to pass, but it fails where it would plainly burst."""
    wall, (bore, outside) = setup.case.geometry.wall, _diameters(setup.values, side)
    if wall is None or wall.name not in BREAKING_STRESSES or bore is None or outside is None:
        return unchecked(_NO_STRESS)
    pressure = _gauge(setup, side)
    bursts = np.ravel(2e6 * BREAKING_STRESSES[wall.name] * (outside - bore) / (outside + bore))  # by Barlow's formula
    share = np.where(bursts > 0.0, pressure / bursts, np.nan)
    why = np.where(share > 1.0, _BREAKS, np.where(share > _SAFE_SHARE, _MAY_BREAK, _NO_STRESS))
    return reading(pressure, np.where(share > 1.0, bursts, np.nan), np.where(share > 1.0, share, np.nan), why, bursts)


def _strength(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array]:
    if isinstance(pipe := _pipe(setup.values, side), int):
        return _against_breaking(setup, side) if pipe == _NO_STRESS else unchecked(pipe)
    temperature = _temperature(setup.values, figures.stream(side).hottest_metal, side)
    return _screen(setup.values, pipe, _bursts, _gauge(setup, side), temperature)


def _collapse(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    """Screens a tube against its shell's pressure, when it is empty or under its own vacuum.

    A pipe that has only the atmosphere round it is screened where its stream is under a vacuum.
    """
    found, pipe, in_a_shell = figures.stream(side), _pipe(setup.values, side), side == "tube" and setup.case.annulus
    if in_a_shell and isinstance(pipe, int):
        return unchecked(pipe)
    least = np.fmin(np.ravel(setup.problem.streams[side].pressure), found.inlet_pressure)  # a valve may have lowered it
    if (design := setup.values.find(f"{side}.design_pressure")) is not None:
        least = np.minimum(least, np.ravel(design))
    vacuum = np.maximum(ATMOSPHERE - least, 0.0)
    if not (in_a_shell or vacuum.any()):
        return None
    if isinstance(pipe, int):
        screened = unchecked(pipe)
    elif in_a_shell:
        temperature = _temperature(setup.values, found.hottest_metal, *SIDES)
        return _screen(setup.values, pipe, _collapses, _gauge(setup, "annulus") + vacuum, temperature)
    else:
        screened = _screen(
            setup.values, pipe, _collapses, vacuum, _temperature(setup.values, found.hottest_metal, side)
        )
    return replace(screened, wording=np.where(vacuum > 0.0, screened.wording + _IN_THE_AIR, np.nan))


def _wordings(kept: str, failed: str, unstated: str) -> tuple[Wording, ...]:
    thicker = " That takes a wall of {detail}."
    return (
        Wording(kinds.GAUGE_PRESSURE, kept, failed + thicker, kinds.DIAMETER),
        Wording(kinds.GAUGE_PRESSURE, kept, failed + " No wall of this metal passes the screening at that pressure."),
        *(
            Wording(kinds.GAUGE_PRESSURE, reason)
            for reason in (
                "The tube's wall is taken as thin.",
                "The shell is given only by its bore.",
                "No stress is listed for the wall's material.",
                unstated,
                "No stress is listed above {detail}.",
            )
        ),
        Wording(
            kinds.GAUGE_PRESSURE,
            "The {pipe} is under a pressure of {value}, but no stress is listed above {detail}, where a metal creeps. "
            "Have its strength checked to a piping code.",
            caution="strength-unchecked",
        ),
    )


_BURSTS: LiteralString = "The {pipe} holds {value}, but would burst at about {limit} even when cold."
STRENGTH = Criterion(
    "strength",
    "hazard",
    SIDES,
    _strength,
    (
        *_wordings(
            "By a screening of straight pipe, the {pipe} bears {limit}, and holds {value}.",
            "The {pipe} holds {value}, but by a screening of straight pipe it only bears {limit}.",
            "The {side} stream has no stated pressure.",
        ),
        Wording(kinds.GAUGE_PRESSURE, _BURSTS, _BURSTS + " Choose a thicker wall, or a stronger material."),
        Wording(
            kinds.GAUGE_PRESSURE,
            "The {pipe} holds {value}, and would burst at about {detail} even when cold. No allowable stress is listed "
            "for its material, so have its strength checked.",
            detail=kinds.GAUGE_PRESSURE,
            caution="strength-unchecked",
        ),
    ),
    "strength",
    "is too weak for its pressure",
)
COLLAPSE = Criterion(
    "collapse",
    "hazard",
    SIDES,
    _collapse,
    _wordings(
        "By a screening of straight pipe, the empty tube bears {limit} from outside, and has {value} round it.",
        "The tube has {value} round it, but by a screening of straight pipe it only bears {limit} when it is empty.",
        "The annulus stream has no stated pressure.",
    )
    + _wordings(
        "By a screening of straight pipe, the {pipe} bears {limit} from outside, and its vacuum puts {value} on it.",
        "Its vacuum puts {value} on the {pipe}, but by a screening of straight pipe it only bears {limit}.",
        "The {side} stream has no stated pressure.",
    ),
    "collapse",
    "is too weak for its pressure",
)


def _material_limit(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    """Holds the pipe to its material's range and, if they are nearer to their limit, the fins to theirs."""
    pipe, geometry = _pipe_limit(setup, figures, side), setup.case.geometry
    material = geometry.fins and (geometry.fins.material or geometry.wall)
    if not present(hottest := figures.stream(side).hottest_fin) or not material or np.isinf(material.limit):
        return pipe
    fins = reading(hottest, material.limit, utilisation_of(hottest, material.limit, kinds.TEMPERATURE, True), 2)
    if pipe is None:
        return fins
    are_worse = fins.utilisation > pipe.utilisation
    return Reading(*(np.where(are_worse, *pair) for pair in zip(vars(fins).values(), vars(pipe).values(), strict=True)))


def _pipe_limit(setup: Setup, figures: Figures[Array], side: Side) -> Reading[Array] | None:
    wall, found = setup.case.geometry.wall, figures.stream(side)
    if wall is None or np.isinf(wall.limit):
        return None
    coldest, hottest = found.coldest_metal, _temperature(setup.values, found.hottest_metal, side)
    if (design := setup.values.find(f"{side}.design_temperature")) is not None:
        coldest = np.minimum(coldest, np.ravel(design))
    cold = wall.coldest - coldest > hottest - wall.limit
    value, limit = np.where(cold, coldest, hottest), np.where(cold, wall.coldest, wall.limit)
    utilisation = utilisation_of(np.where(cold, limit - value, value - limit), 0.0, kinds.TEMPERATURE, at_most=True)
    return reading(value, limit, utilisation, 1 * cold)


MATERIAL_LIMIT = Criterion(
    "material-limit",
    "hazard",
    SIDES,
    _material_limit,
    (
        Wording(
            kinds.TEMPERATURE,
            "The {pipe} must bear {value}, and its material serves up to {limit}.",
            "The {pipe} must bear {value}, but its material only serves up to {limit}.",
        ),
        Wording(
            kinds.TEMPERATURE,
            "The {pipe} must bear {value}, and its material serves down to {limit}.",
            "The {pipe} must bear {value}, but its material turns brittle below {limit}.",
        ),
        Wording(
            kinds.TEMPERATURE,
            "The fins reach {value}, and their material serves up to {limit}.",
            "The fins reach {value}, but their material, <geometry.fins.material>, only serves up to {limit}.",
        ),
    ),
    "material-limit",
    "is made of a material that does not bear its temperature",
    phrase(
        'Choose another <geometry.wall>: "stainless-304" bears any cold, and up to {hottest}.',
        hottest=kinds.TEMPERATURE.of(MaterialName()("stainless-304").limit),
    ),
)


def weakness(setup: Setup, side: Side, temperature: float) -> float:
    """Returns the worst utilisation of a side's pipe at this temperature, or 1 if it holds. It needs no rating."""
    metal = StreamFigures(hottest_metal=np.array([temperature]))
    checked = (
        each for each in (STRENGTH, COLLAPSE) if side in each.sides and each.name not in (setup.case.accept or ())
    )
    found = (each.read(setup, Figures(tube=metal, annulus=metal), side) for each in checked)
    return float(np.nanmax([1.0, *(np.ravel(each.utilisation)[0] for each in found if each)]))
