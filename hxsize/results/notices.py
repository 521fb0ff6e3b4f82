"""The words for what the solver found."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hxsize.case.rules.phase_advice import set_pressure
from hxsize.correlations.sources import LAMINAR_FRICTION, VARIABLES
from hxsize.correlations.tube import GRASHOF_MEASURED
from hxsize.readout.figures import Limit
from hxsize.readout.survey import Finding
from hxsize.results.base import finite
from hxsize.units.display import bound, figure
from hxsize.units.kinds import DIFFERENCE, LENGTH, POWER, PRESSURE, PRESSURE_DROP, TEMPERATURE, VELOCITY
from hxsize.units.messages import phrase


@dataclass(frozen=True)
class Notice:
    """Something that a number rests on. `value` and `limit` are SI, and the stretch is in metres along the tube."""

    code: str
    side: str | None
    message: str
    variable: str | None = None
    value: float | None = None
    limit: float | None = None
    start: float | None = None
    end: float | None = None
    share: float | None = None
    source: str | None = None

    def to_dict(self) -> dict[str, Any]:
        renamed = {"start": "from_m", "end": "to_m", "share": "share_of_length"}
        return {renamed.get(name, name): value for name, value in vars(self).items()} | {"message": str(self.message)}


CANNOT_FLOW = "cannot-flow"
SURFACE_HELD = "surface-held"

# For each cause: its code, and its words. `worded` fills in the fields.
_CAUSES = {
    "sonic": (
        CANNOT_FLOW,
        "The gas would reach Mach {value}. Widen its passage, lower its flow or raise its pressure.",
    ),
    "gas-spent": (
        CANNOT_FLOW,
        "The gas would lose all its pressure: {drop} of {stated}, even at its inlet's density. "
        "Widen its passage, lower its flow or raise its pressure.",
    ),
    "flashes": (
        CANNOT_FLOW,
        "The liquid would flash or run out of pressure on the way: it needs {needed} at its inlet, and has {stated}. "
        "Set {setting}, or lower its flow.",
    ),
    "needs-pressure": (
        "pressure-needed",
        "The liquid needs {needed} at its inlet, or it flashes or stops. No pressure is stated: set {setting} or more.",
    ),
    "transition": ("transition", "In transition {where}: h is uncertain there, and sensitive to flow."),
    "reverse-transition": (
        "reverse-transition",
        "Re falls through the transition {where}. The correlations were measured with Re rising.",
    ),
    "inlet-ignored": ("inlet-not-modelled", "The method ignores the inlet's shape here, which moves the transition."),
    "inlet-assumed": (
        "inlet-not-modelled",
        "The transition after this inlet or bend is assumed, not measured, {where}.",
    ),
    "inlet-effect-fades": (
        "inlet-effect-fades",
        "Re Ra D/L reaches {value}, over {limit}, {where}: buoyancy may mask the inlet's effect.",
    ),
    "contraction": ("out-of-range", "The contraction ratio of {value} is held to {limit}, the nearest measured."),
    "buoyancy-counted": ("mixed-convection", "Buoyancy adds up to {percent} to Nu {where}, and is counted."),
    "buoyancy-left-out": (
        "mixed-convection",
        "Buoyancy could add up to {percent} to Nu {where}. The method takes no credit for it.",
    ),
    "no-expansion": ("no-expansion", "The fluid has no `expansion`, so buoyancy gets no credit {where}."),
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
    "pitch": (
        "out-of-range",
        "Laminar flow along several tubes, {where}, depends on their pitch, which is not modelled: "
        "the duty may be from 27 % below to 72 % above the true one.",
    ),
    "tape-entry": (
        "tape-entry",
        "The tape's swirl is weak {where}, so h rests on its entry term, which may be 19 to 65 % high.",
    ),
    "wall-conducts": (
        "axial-conduction",
        "The wall conducts heat along its length, which is not modelled: k A/(L C) is {value}, over {limit}. "
        "That lowers the effectiveness, by about this share while it is small.",
    ),
    "fluid-conducts": (
        "axial-conduction",
        "Re Pr falls to {value}, under {limit}, {where}: conduction along the stream matters, and is not modelled.",
    ),
    "wall-boil": (
        "wall-boiling",
        "The wall reaches {hottest}, past boiling at {edge}, {where}. Boiling is not modelled.",
    ),
    "wall-condense": (
        "wall-condensing",
        "The wall falls to {hottest}, past condensing at {edge}, {where}. Condensation is not modelled.",
    ),
    "wall-freeze": (
        "wall-freezing",
        "The wall falls to {hottest}, past freezing at {edge}, {where}. A frozen layer is not modelled.",
    ),
    "wall-data": (
        "out-of-range",
        "The wall reaches {hottest} {where}; the fluid's data end at {edge}, and are held there.",
    ),
    "fit-stretched": (
        "out-of-range",
        "The stream reaches {hottest} {where}; its properties are less sure above {edge}.",
    ),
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
        "The pressure drop would lower the saturation temperature by {fall}, against a least difference of {least}. "
        "That is not modelled, so less heat is transferred.",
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
    "outside-still": ("no-expansion", "The outside fluid has no `expansion`, so buoyancy gets no credit."),
    "outside-edge": (
        "out-of-range",
        "The surface reaches {hottest} {where}. Past {edge} the outside fluid changes phase or has no data.",
    ),
    "heat-reverses": (
        "heat-reverses",
        "The surroundings turn the heat round {where}. The duty is the net heat, and h is less sure there.",
    ),
    "near-critical": ("near-critical", "cp varies {value}-fold. The correlations are weak near a critical point."),
    "pressure-loss": (
        "compressible",
        "The gas loses {percent} of its pressure, but is rated at its inlet pressure: the true loss is greater.",
    ),
    "mach": ("compressible", "The gas reaches Mach {value} {where}. Compressibility is not modelled."),
    "coarse-grid": (
        "coarse-grid",
        "With {value} segments a leg, the duty may be out by over 0.1 %. Set more `segments`.",
    ),
    "two-steady-states": ("two-steady-states", "A second steady state transfers {duty}. The lower duty is reported."),
}
CODES = {cause: code for cause, (code, _) in _CAUSES.items()}


# One point's finding, and its row in that finding.
Found = tuple[Finding, int]


def _held(source: str, variable: str, value: float, limit: float) -> str:
    if variable == "Gr" and value > GRASHOF_MEASURED:
        return f" Gr is held to {figure(max(limit, GRASHOF_MEASURED))}."
    return " Its exponent is held there." * (source == LAMINAR_FRICTION.name)


def _stretch(start: float, end: float, share: float) -> str:
    if share > 0.9995:
        return "all along"
    return phrase(
        "from {start} to {end} ({percent} % of the length)",
        start=LENGTH.of(start if start > 1e-3 * end else 0.0),
        end=LENGTH.of(end),
        percent=figure(100 * share, 2),
    )


def worded(finding: Finding, row: int) -> Notice:
    cause, side, subject, variable = finding.cause, finding.side, finding.subject, finding.variable
    value, limit, start, end, share = finding.numbers[row].tolist()
    code, template = _CAUSES[cause]
    variable = VARIABLES.get(variable, variable)
    fields: dict[str, Callable[[], object]] = {
        "where": lambda: _stretch(start, end, share),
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
        "least": lambda: DIFFERENCE.of(limit),
        "duty": lambda: POWER.of(value),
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
    )


TARGET_NOT_CHECKED = Notice(
    "target-not-checked", None, "The heat moves the stream away from its target temperature, so no margin is given."
)
ALL_CONDENSES = Notice(
    "condenses-all",
    None,
    "With no target, the duty is that of condensing all the vapour. A larger unit is rated as if there were more.",
)
RESTS_ON_DEVIATIONS = Notice(
    "assumed-deviations",
    None,
    "The probability rests on stated deviations, some of them assumed. Replace them in [uncertainty].",
)
LIMITS = {"pressure_drop": ("pressure-drop-limit", PRESSURE_DROP), "velocity": ("velocity-limit", VELOCITY)}


def limit_exceeded(limit: Limit[float]) -> Notice:
    side, name, value, most = limit
    code, kind = LIMITS[name]
    words = phrase(
        "The {what} of {value} is over max_{name}, {most}.",
        what=name.replace("_", " "),
        name=name,
        value=kind.of(value),
        most=kind.of(most),
    )
    return Notice(code, side, words, name, value, most)
