"""The words for what the solver found."""

import re
from collections.abc import Callable
from math import ceil, isfinite

from hxsize.arrays import Mask
from hxsize.case.rules.phase_advice import set_pressure
from hxsize.correlations.buoyancy import MOST_RAYLEIGH
from hxsize.correlations.sources import LAMINAR_FRICTION, VARIABLES
from hxsize.correlations.tube import GRASHOF_MEASURED
from hxsize.readout.survey import CAUTIONS, Finding
from hxsize.results.base import finite
from hxsize.results.notices import Notice
from hxsize.units.display import bound, figure
from hxsize.units.kinds import (
    DIAMETER,
    DIFFERENCE,
    HEAT_FLUX,
    LENGTH,
    MASS_FLOW,
    MOMENTUM_FLUX,
    POWER,
    PRESSURE,
    PRESSURE_DROP,
    TEMPERATURE,
    VELOCITY,
)
from hxsize.units.messages import phrase

_UNDRAWN = (
    "Only {flow} of the stated {flow_limit} condense, and the rest is taken to stay in the supply. "
    "If the whole flow passes through, write "
)
_HUNTS = "A loop will hunt there. Control the other stream, or choose a passage that keeps this one out of transition."
_EVENS_THE_FLOW = (
    "Use fewer branches or tubes, swap the streams, or put a valve in each branch that loses at least {valve} of the "
    "stream's drop."
)
# For each cause: its code, and its words. `notice_of` fills in the fields.
_CAUSES = {
    "sonic": (
        "cannot-flow",
        "The gas would reach Mach {value}. Widen its passage, lower its flow or raise its pressure.",
    ),
    "gas-spent": (
        "cannot-flow",
        "The stream would choke, or lose all of its {stated}. The figures are worked out as if it kept that pressure. "
        "Widen its passage, lower its flow or raise its pressure.",
    ),
    "flashes": (
        "cannot-flow",
        "The liquid would flash or run out of pressure on the way: it needs {needed} at its inlet, and has {stated}. "
        "Set {setting}, or lower its flow.",
    ),
    "beyond-any-pump": (
        "cannot-flow",
        "The liquid needs {needed} at its inlet, which no pump gives. Its heat of friction is only counted up to "
        "{stated}. Widen its passage, or lower its flow.",
    ),
    "needs-pressure": (
        "pressure-needed",
        "The liquid needs {needed} at its inlet, or it flashes or stops. No pressure is stated: set {setting} or more.",
    ),
    "transition": ("transition", "The stream is in transition {where}, so h is uncertain and sensitive to the flow."),
    "reverse-transition": (
        "reverse-transition",
        "Its Re falls through the transition, but the correlations were measured with Re rising.",
    ),
    "inlet-ignored": (
        "inlet-not-modelled",
        "The inlet's shape moves the transition, but the method ignores it here.",
    ),
    "inlet-assumed": ("inlet-not-modelled", "The transition after this inlet or bend is assumed, not measured."),
    "inlet-effect-fades": (
        "inlet-effect-fades",
        "Buoyancy may mask the inlet's effect on the transition, as Re Ra D/L reaches {value}, over {limit}.",
    ),
    "contraction": ("out-of-range", "The contraction ratio of {value} is held to {limit}, the nearest measured."),
    "buoyancy-counted": ("mixed-convection", "Buoyancy adds up to {percent} to Nu {where}, and is counted."),
    "buoyancy-left-out": (
        "mixed-convection",
        "Buoyancy could add up to {percent} to Nu {where}. The method takes no credit for it.",
    ),
    "no-expansion": (
        "no-expansion",
        "No thermal expansion is given for the fluid, so buoyancy gets no credit {where}.",
    ),
    "flow-reverses": (
        "vertical-buoyancy",
        "Gr Nu/Re reaches {value} in {subject} flow, over {limit}, {where}: the flow may reverse.",
    ),
    "turbulence-altered": (
        "vertical-buoyancy",
        "Buoyancy may weaken the turbulence {where}: {variable} reaches {value}, over {limit}.",
    ),
    "situation": ("out-of-range", "{subject} was not measured in {variable}, but is used {where}."),
    "range": ("out-of-range", "{variable} reaches {value} {where}; {subject} holds {bound} {limit}.{held}"),
    "turbulence-weakened": (
        "vertical-buoyancy",
        "Buoyancy aids the flow and so weakens its turbulence {where}. That lowers h by up to {percent}, which is "
        "counted, but its size is assumed. The duty may fall as the flow rises.",
    ),
    "pitch-ignored": (
        "out-of-range",
        "The flow along several tubes is laminar {where}, and then depends on their pitch. That is only counted for "
        "plain tubes under `auto`, so the duty may be from 27 % below to 72 % above the true one.",
    ),
    "pitch-assumed": (
        "pitch-assumed",
        "The flow along several tubes is laminar {where}, and then depends on their pitch, which is assumed to be "
        "{pitch}. Give <geometry.tube_pitch>.",
    ),
    "pitch-too-tight": (
        "pitch-assumed",
        "The tubes do not fit this shell in triangles, so their laminar flow {where} is taken to be as in the "
        "narrowest shell that holds them so. In the real layout, h and the friction may differ widely.",
    ),
    "unmixed-bends": (
        "unmixed-bends",
        "At a Re down to {value}, a return bend hardly mixes the stream, so its thermal layer grows on from leg to "
        "leg. That is counted, and makes U about {size_percent} lower than a static mixer in each bend would.",
    ),
    "stalls": (
        "uneven-flow",
        "The pressure drop in the {side} falls by {fall_percent} for each 1 % more flow, so one of its parallel paths "
        "will stall while the others carry the rest. The figures assume even shares, so they cannot be trusted. "
        + _EVENS_THE_FLOW,
    ),
    "may-stall": (
        "uneven-flow",
        "The pressure drop in the {side} rises by only {value} % for each 1 % more flow, so its parallel paths may "
        "take very different shares. " + _EVENS_THE_FLOW,
    ),
    "thick-turbulent": (
        "out-of-range",
        "This liquid is not Newtonian, and leaves laminar flow {where}. Its h is not verified there.",
    ),
    "wall-conducts": (
        "axial-conduction",
        "The wall conducts heat along its length, as k A/(L C) is {value}. That is counted, with its ends insulated.",
    ),
    "friction-heats": (
        "friction-heat",
        "Friction turns {duty} into heat, which alone would warm the stream by {size_rise}. That is counted.",
    ),
    "radiates": ("radiation", "Radiation adds up to {percent} to h {where}, and is counted."),
    "wet-outlet": (
        "wall-condensing",
        "The stream is given as a vapour, but {percent} of it leaves as condensate. If that is meant, set "
        "<{side}.phase_change = true>.",
    ),
    "wet-wall": (
        "wall-condensing",
        "The wall falls to {hottest}, below the dew point of {edge}, {where}. The vapour condenses on it, and that "
        "is counted.",
    ),
    "sweats": (
        "surface-sweats",
        "The surface falls to {hottest}, below the air's dew point of {edge}, {where}. It will sweat or frost, "
        "which would bring in up to about {size_heat} more. To count that, give <outside.humidity>.",
    ),
    "sweats-counted": (
        "surface-sweats",
        "The surface falls to {hottest}, below the air's dew point of {edge}, {where}. It will sweat or frost. The "
        "heat of that water is counted, but a layer of frost, or wet insulation, is not.",
    ),
    "buoyancy-carries": (
        "buoyancy-unmeasured",
        "The duty depends on buoyancy {where}, in a flow for which that was not measured. Without it the duty is "
        "{duty}, not {own_duty}.",
    ),
    "buoyancy-cools-wall": (
        "buoyancy-unmeasured",
        "The film coefficient depends on buoyancy {where}, in a flow for which that was not measured. "
        "Without it the mean "
        "wall is {hottest}, not {edge}.",
    ),
    "liquid-erodes": (
        "erosive-velocity",
        "The liquid reaches {velocity} {where}. Over {velocity_limit} it may erode this wall.",
    ),
    "gas-erodes": (
        "erosive-velocity",
        "The gas's ρv² reaches {momentum} {where}. Over {momentum_limit} it may erode.",
    ),
    "impinges": (
        "impingement",
        "In the inlet nozzle, ρv² is {momentum}. Over {momentum_limit} the tube needs an impingement plate.",
    ),
    "vapour-impinges": (
        "impingement",
        "In the inlet nozzle, ρv² is {momentum}. Under a saturated vapour the tube needs an impingement plate.",
    ),
    "slow-water": ("slow-water", "The water slows to {velocity}. Under {velocity_limit} it tends to foul."),
    "fluid-conducts": (
        "axial-conduction",
        "Re Pr falls to {value}, under {limit}, {where}: conduction along the stream matters, and is not modelled.",
    ),
    "wall-boil": (
        "wall-boiling",
        "The wall reaches {hottest}, past boiling at {edge}, {where}. That is only counted for a pure fluid at a "
        "stated <{side}.pressure>, on a plain surface. Here it gets no credit, so the true duty may be far greater.",
    ),
    "boiling-wall": (
        "wall-boiling",
        "The wall reaches {hottest}, past boiling at {edge}, {where}. The liquid boils on it, and that is counted. "
        "Boiling lays down scale: to avoid it, raise <{side}.pressure>.",
    ),
    "boiled-outlet": (
        "wall-boiling",
        "The stream is given as a liquid, but {percent} of it leaves as vapour. If that is meant, set "
        "<{side}.phase_change = true>.",
    ),
    "wall-condense": (
        "wall-condensing",
        "The wall falls to {hottest}, below the dew point of {edge}, {where}. Condensation is only modelled for "
        "a pure fluid on a plain surface, well below its critical pressure. So the duty is that of a dry wall, "
        "and may be several times too low.",
    ),
    "wall-freeze": (
        "wall-freezing",
        "The wall falls to {hottest}, past freezing at {edge}, {where}. A frozen layer is not modelled.",
    ),
    "wall-data": (
        "out-of-range",
        "The wall reaches {hottest} {where}, but the fluid's data end at {edge}. Its viscosity is carried on from "
        "there, and its other properties are held.",
    ),
    "wall-held": (
        "out-of-range",
        "The wall reaches {hottest} {where}; the fluid's data end at {edge}, and are held there.",
    ),
    "fit-stretched": (
        "out-of-range",
        "The stream reaches {hottest} {where}; its properties are less sure above {edge}.",
    ),
    "disputed-property": ("doubtful-property", "Its {variable} may be out by {percent} or more {where}: {subject}."),
    "stretched-property": ("out-of-range", "Its {variable} is less sure {where}: {subject}."),
    "may-boil": (
        "boiling-unknown",
        "The stream reaches {hottest} {where}. At 1 atm it may start to boil from {edge}: check its pressure.",
    ),
    "vacuum": (
        "condensate-under-vacuum",
        "The condensate leaves at {needed}, below the atmosphere, so it cannot drain by itself: it needs a pump.",
    ),
    "saturation-falls": (
        "saturation-falls",
        "The pressure drop lowers the saturation temperature by {fall}, against a least difference of {least}. "
        "That is counted in the duty, up to half of that difference.",
    ),
    "vapour-shear": (
        "out-of-range",
        "The vapour enters at Re {value}; Chato holds up to {limit}. Its shear would raise h, and gets no credit.",
    ),
    "hot-surface": (
        "hot-surface",
        "The outermost surface reaches {hottest}: over {edge} it is unsafe to touch, {where}.",
    ),
    "insulation-limit": ("insulation-limit", "The insulation reaches {hottest} {where}, and only bears {edge}."),
    "outside-range": (
        "out-of-range",
        "Outside, {variable} reaches {value} {where}; its correlation holds {bound} {limit}.",
    ),
    "outside-still": (
        "no-expansion",
        "No thermal expansion is given for the outside fluid, so buoyancy gets no credit.",
    ),
    "outside-edge": (
        "out-of-range",
        "The surface reaches {hottest} {where}. Past {edge} the outside fluid changes phase or has no data.",
    ),
    "heat-reverses": (
        "heat-reverses",
        "The surroundings reverse the flow of heat {where}. The duty is the net heat, and h is less sure there.",
    ),
    "fall-reverses": (
        "heat-reverses",
        "The fall in pressure cools the stream past the other side {where}. The duty is the net heat.",
    ),
    "friction-reverses": (
        "heat-reverses",
        "Friction warms a stream past the other side {where}. The duty is the net heat.",
    ),
    "throttled": (
        "throttled",
        "The unit would draw more than the stated flow, so the valve throttles it from {stated} to {needed}.",
    ),
    "undrawn": ("supply-not-drawn", _UNDRAWN + "<{side}.inlet_quality> = 1 in place of condensing."),
    "undrawn-superheated": ("supply-not-drawn", _UNDRAWN + "<{side}.phase_change = true> in place of condensing."),
    "floods": (
        "flooding",
        "The vapour rises against its condensate at a Wallis number of {value}. Over {limit} it holds the liquid up.",
    ),
    "burns-out": (
        "critical-flux",
        "The heat flux reaches {flux} {where}, over the critical {flux_limit}: a film of vapour would cover the wall.",
    ),
    "near-burnout": (
        "critical-flux",
        "The heat flux reaches {flux} {where}, which is over half of the critical {flux_limit}.",
    ),
    "subcooled-boiling": (
        "wall-boiling",
        "The liquid boils at the wall before its bulk is saturated, {where}. That is counted in h.",
    ),
    "dry-out": (
        "dry-out",
        "The wall dries out {where}, where h falls steeply. A dry wall may be far hotter than is computed.",
    ),
    "film-boiling": (
        "film-boiling",
        "The wall reaches {hottest} {where}. Over {edge} a film of vapour may cover it, and would transfer far "
        "less heat than these figures, which are those of a wet wall.",
    ),
    "deteriorates": (
        "supercritical-wall",
        "The bulk is below the peak in cp at {edge} and the wall above it, {where}. "
        "Heat transfer may deteriorate, and the wall be far hotter than the {hottest} computed.",
    ),
    "dense-buoyancy": (
        "supercritical-buoyancy",
        "Buoyancy rules this supercritical flow {where}: its Richardson number reaches {value}, over {limit}. "
        "That is not modelled, and h may be far from the computed one.",
    ),
    "expands": (
        "compressible",
        "The stream loses {percent} of its pressure. Its expansion is counted, but its kinetic energy is not.",
    ),
    "near-critical": (
        "near-critical",
        "The specific heat varies {value}-fold. The correlations are weak near a critical point.",
    ),
    "pressure-loss": (
        "compressible",
        "The gas loses {percent} of its pressure, but is rated at its inlet pressure: the true loss is greater.",
    ),
    "mach": ("compressible", "The gas reaches Mach {value}. Its kinetic energy is not modelled."),
    "control-steepens": (
        "control-cliff",
        "The controller lets {size_percent} of the stream through. Within a fifth of that, the outlet's response to "
        "the flow changes {value}-fold. " + _HUNTS,
    ),
    "control-turns": (
        "control-cliff",
        "The controller lets {size_percent} of the stream through. Within a fifth of that, the outlet's response to "
        "the flow changes its sign. " + _HUNTS,
    ),
    "coarse-grid": (
        "coarse-grid",
        "With {value} segments a leg, the duty may be out by over 0.1 %. Set more `segments`.",
    ),
    "two-steady-states": ("two-steady-states", "A second steady state transfers {duty}. The lower duty is reported."),
}
CODES = {cause: code for cause, (code, _) in _CAUSES.items()}
# One point's finding, and its row in that finding.
Found = tuple[Finding, int]


def cautioned(finding: Finding) -> Mask:
    """For each of its points."""
    return finding.severe & (finding.cause in CAUTIONS)


def _held(source: str, variable: str, value: float, limit: float) -> str:
    if variable == "Gr" and value > GRASHOF_MEASURED:
        return f" Gr is held to {figure(GRASHOF_MEASURED)}."
    if variable == "Ra" and value > MOST_RAYLEIGH:
        return f" Ra is held to {figure(MOST_RAYLEIGH)}."
    if variable == VARIABLES["dean"]:
        return " Beyond that, it gets no further credit."
    return " Its exponent is held there." if source == LAMINAR_FRICTION.name else ""


def _stretch(start: float, end: float, share: float, path: float, branches: float) -> str:
    """Says where a finding holds. Distances run along one branch of the tube stream, which is `path` long."""
    percent = figure(100 * share, 2)
    if share > 0.9995:
        return "all along"
    if not isfinite(start):  # the unit has only an area
        return f"on {percent} % of the area"
    if end - start > 0.98 * path and share < 0.97:
        return f"on parts that make up {percent} % of the length"
    unbroken = share > 0.97 * (end - start) / path
    if unbroken:
        words = "on {percent} % of the length (from {start} to {end} along {path})"
    else:
        words = "on parts that make up {percent} % of the length (between {start} and {end} along {path})"
    return phrase(
        words,
        start=LENGTH.of(start if start > 1e-3 * end else 0.0),
        end=LENGTH.of(end),
        percent=percent,
        path="the tube stream" if branches == 1 else f"{'each' if unbroken else 'a'} branch of the tube stream",
    )


def notice_of(finding: Finding, row: int) -> Notice:
    cause, side, subject, variable = finding.cause, finding.side, finding.subject, finding.variable
    value, limit, start, end, share, size, path, branches = finding.numbers[row].tolist()
    code, template = _CAUSES[cause]
    variable = VARIABLES.get(variable, variable)
    fields: dict[str, Callable[[], object]] = {
        "where": lambda: _stretch(start, end, share, path, branches),
        "value": lambda: figure(value),
        "limit": lambda: bound(float(f"{limit:.3g}")),
        "percent": lambda: f"{100 * value:.0f} %",
        "subject": lambda: subject,
        "variable": lambda: variable,
        "bound": lambda: "up to" if value > limit else "from",
        "held": lambda: _held(subject, variable, value, limit),
        "hottest": lambda: TEMPERATURE.of(value),
        "edge": lambda: TEMPERATURE.of(limit),
        "drop": lambda: PRESSURE_DROP.of(value),
        "needed": lambda: PRESSURE.of(value),
        "stated": lambda: PRESSURE.of(limit),
        "setting": lambda: set_pressure(side or "tube", value),
        "fall": lambda: DIFFERENCE.of(value),
        "least": lambda: DIFFERENCE.of(round(limit, 6)),  # at a pinch, the rest is rounding
        "duty": lambda: POWER.of(value),
        "own_duty": lambda: POWER.of(limit),
        "velocity": lambda: VELOCITY.of(value),
        "velocity_limit": lambda: VELOCITY.of(limit, 2),
        "momentum": lambda: MOMENTUM_FLUX.of(value),
        "momentum_limit": lambda: MOMENTUM_FLUX.of(limit),
        "side": lambda: side,
        "flow": lambda: MASS_FLOW.of(value),
        "flow_limit": lambda: MASS_FLOW.of(limit),
        "flux": lambda: HEAT_FLUX.of(value),
        "flux_limit": lambda: HEAT_FLUX.of(limit),
        "size_percent": lambda: f"{figure(100 * size, 2)} %" if size > 1e-3 else "0.1 % or less",
        "fall_percent": lambda: f"{figure(-value, 2)} %",
        "valve": lambda: f"{ceil(100 * size)} %",
        "pitch": lambda: DIAMETER.of(value),
        "size_rise": lambda: DIFFERENCE.of(size, 2),
        "size_heat": lambda: POWER.of(size, 2),
    }
    message = phrase(template, **{name: fields[name]() for name in re.findall(r"\{(\w+)\}", template)})
    source = subject if cause in ("range", "situation") else None
    return Notice(
        code,
        side,
        message,
        variable or None,
        finite(value),
        finite(limit),
        finite(start),
        finite(end),
        min(share, 1.0),
        source,
        "caution" if cautioned(finding)[row] else "info",
    )
