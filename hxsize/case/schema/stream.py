"""The keys of `[tube]` and `[annulus]`."""

from functools import cached_property

from hxsize.case.catalogue.foulings import OrService
from hxsize.case.readers import Choice, Flag, MethodName, OrSaturated, Reader, ReynoldsLimits, measured
from hxsize.case.schema.fluids.form import FluidForm, GivenFluid
from hxsize.case.schema.fluids.properties import TEMPERATURE
from hxsize.case.schema.forms import CHANGING_PHASE, DRAINED_VAPOUR, ONE_PHASE, StreamForm
from hxsize.case.schema.geometry import FILM_COEFFICIENT
from hxsize.case.schema.keys import Key, KeySet, optional, required
from hxsize.case.schema.standard import USUAL_TEMPERATURES
from hxsize.core.sides import SIDES
from hxsize.correlations.methods import MethodChoice
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

STREAM_TEMPERATURE: Reader[Measure | str] = OrSaturated((kinds.TEMPERATURE,), 1, 5000)
QUALITY = measured(kinds.NUMBER, 0, 1)
LIMIT_KEYS = (
    *("max_pressure_drop", "max_velocity", "min_velocity"),
    *("min_outlet_temperature", "max_outlet_temperature", "min_wall_temperature", "max_wall_temperature"),
)
LIMIT_PATHS = tuple(f"{side}.{name}" for side in SIDES for name in LIMIT_KEYS)


class Stream(KeySet):
    """A stream as it enters the tube or the annulus, with its method and its limits."""

    fluid: Key[GivenFluid] = required(FluidForm(), "A fluid's name, or a table of its properties or its parts")
    flow: Key[Measure | None] = optional(
        measured(kinds.MASS_FLOW, 1e-15, 1e7, kinds.VOLUME_FLOW, kinds.VELOCITY, *USUAL_TEMPERATURES),
        "The whole stream's flow. A volume or a velocity is taken at the inlet. The target or `solve` can give it",
    )
    inlet_temperature: Key[Measure | str | None] = optional(
        STREAM_TEMPERATURE, 'The bulk temperature at the inlet, or `"saturated"`'
    )
    pressure: Key[Measure] = Key(
        measured(kinds.PRESSURE, 1, 1e10),
        "The pressure at the inlet. It is absolute, unless the unit says gauge",
        "1 atm",
    )
    condensing: Key[bool | None] = optional(
        Flag(),
        "Whether it is a vapour in a drained space, saturated at its `pressure` or else at its "
        "`inlet_temperature`. Its `flow` is then the most that can be supplied",
    )
    phase_change: Key[bool | None] = optional(
        Flag(), "Whether the stream may condense or boil as its whole `flow` passes through"
    )
    inlet_quality: Key[Measure | None] = optional(
        QUALITY,
        "The vapour's share by mass at the inlet, at `pressure` or else at `inlet_temperature`. It implies "
        "`phase_change`",
    )
    control: Key[str | None] = optional(
        Choice(("valve", "bypass")),
        "How the target is held: a valve throttles this stream, or a bypass takes part of it round the unit",
    )
    fouling: Key[Measure] = Key(
        OrService((kinds.FOULING,), 0, 100),
        'The fouling resistance on this side\'s own surface, or a TEMA service such as `"river water"`',
        "0 m2K/W",
    )
    method: Key[MethodChoice] = Key(
        MethodName(), "The method that gives the film coefficient. From Python it can also be a function", "auto"
    )
    coefficient: Key[Measure | None] = optional(FILM_COEFFICIENT, "A fixed film coefficient, in place of the method's")
    coefficient_factor: Key[Measure] = Key(
        measured(kinds.NUMBER, 1e-3, 1e3), "A factor that multiplies the film coefficient", 1
    )
    transition: Key[tuple[float, float] | None] = optional(
        ReynoldsLimits(),
        "The Reynolds numbers at which this stream's transition starts and ends, for heat transfer and friction",
    )
    max_pressure_drop: Key[Measure | None] = optional(
        measured(kinds.PRESSURE_DROP, 1e-9, 1e10), "The most pressure that the stream may lose"
    )
    max_velocity: Key[Measure | None] = optional(
        measured(kinds.VELOCITY, 1e-9, 1e4), "The highest velocity that the stream may reach anywhere"
    )
    min_velocity: Key[Measure | None] = optional(
        measured(kinds.VELOCITY, 1e-9, 1e4), "The lowest velocity that the stream may fall to anywhere"
    )
    min_outlet_temperature: Key[Measure | None] = optional(
        TEMPERATURE,
        "The coldest that the stream may leave. For a cooled stream it can give the `flow` in `size` and `design`",
    )
    max_outlet_temperature: Key[Measure | None] = optional(
        TEMPERATURE,
        "The hottest that the stream may leave. For a heated stream it can give the `flow` in `size` and `design`",
    )
    min_wall_temperature: Key[Measure | None] = optional(
        TEMPERATURE, "The coldest that the tube's surface may be on this side"
    )
    max_wall_temperature: Key[Measure | None] = optional(
        TEMPERATURE, "The hottest that the tube's surface may be on this side"
    )
    design_pressure: Key[Measure | None] = optional(
        measured(kinds.DESIGN_PRESSURE, 1, 1e10),
        "The pressure for the checks of strength, which otherwise take the stated `pressure`. From 1 atm up it is "
        "gauge, unless the unit says absolute",
    )
    design_temperature: Key[Measure | None] = optional(
        TEMPERATURE, "A temperature that the pipe must bear, beside those that its metal reaches"
    )

    @cached_property
    def form(self) -> StreamForm:
        """Whether the stream keeps to one phase, changes phase as it flows through, or is a drained vapour."""
        flows_through = self.phase_change or self.has("inlet_quality")
        return DRAINED_VAPOUR if self.condensing else CHANGING_PHASE if flows_through else ONE_PHASE

    @property
    def enters_saturated(self) -> bool:
        """Whether the stream enters saturated, so that its pressure and its temperature give each other."""
        return self.form.is_saturated or self.has("inlet_quality")

    @property
    def flow_is_known(self) -> bool:
        """Whether the flow is stated or is a result. If it is neither, the target or a limit must give it."""
        return self.has("flow") or self.form.flow_is_a_result

    @cached_property
    def limits(self) -> list[str]:
        """The name of each limit that the stream states, such as "max_pressure_drop"."""
        return [name for name in LIMIT_KEYS if self.has(name)]

    def check(self) -> list[str]:
        if self.phase_change is False and self.has("inlet_quality"):
            return [phrase("<phase_change>: it cannot be false in a stream that has an <inlet_quality>. Remove one.")]
        if self.condensing and (self.phase_change or self.has("inlet_quality")):
            return [
                phrase(
                    "<condensing>: it is for a drained space, which draws only what condenses. If the stream "
                    "flows through, remove this key. If it is drained, remove <phase_change> and <inlet_quality>."
                )
            ]
        if self.condensing:
            idle = (["method"] if self.method != "auto" else []) + (["transition"] if self.has("transition") else [])
            faults: list[str] = [
                phrase("<{name}>: it is for one phase, and this stream condenses. Remove it.", name=name)
                for name in idle
            ]
            if self.has("min_velocity"):
                faults.append(phrase("<min_velocity>: a vapour slows to nothing as it condenses. Remove it."))
            by_volume = self.flow is not None and self.flow.kind != kinds.MASS_FLOW
            return faults + (
                [phrase('<flow>: give it as a mass flow for a condensing stream, such as "50 kg/h".')]
                if by_volume
                else []
            )
        if self.transition and self.method == "churchill":
            return [
                phrase('<transition>: "churchill" is one formula with a transition of its own. Choose another method.')
            ]
        return []
