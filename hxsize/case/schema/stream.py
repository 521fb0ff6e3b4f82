"""The keys of `[tube]` and `[annulus]`."""

from functools import cached_property

from hxsize.case.catalogue.foulings import OrService
from hxsize.case.readers import Flag, MethodName, OrSaturated, Reader, ReynoldsLimits, measured
from hxsize.case.schema.fluids.form import FluidForm, GivenFluid
from hxsize.case.schema.fluids.properties import TEMPERATURE
from hxsize.case.schema.forms import CHANGING_PHASE, DRAINED_VAPOUR, ONE_PHASE, StreamForm
from hxsize.case.schema.geometry import FILM_COEFFICIENT
from hxsize.case.schema.keys import Key, KeySet, optional, required
from hxsize.case.schema.standard import USUAL_TEMPERATURES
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


class Stream(KeySet):
    """A stream as it enters the tube or the annulus, with its method and its limits."""

    fluid: Key[GivenFluid] = required(FluidForm(), "See Fluids")
    flow: Key[Measure | None] = optional(
        measured(kinds.MASS_FLOW, 1e-15, 1e7, kinds.VOLUME_FLOW, kinds.VELOCITY, *USUAL_TEMPERATURES),
        "Of the whole stream; a volume or a velocity is at the inlet. The target or `solve` can give it",
    )
    inlet_temperature: Key[Measure | str | None] = optional(STREAM_TEMPERATURE, 'Of the bulk, or `"saturated"`')
    pressure: Key[Measure] = Key(
        measured(kinds.PRESSURE, 1, 1e10), "At the inlet; absolute, unless the unit says gauge", "1 atm"
    )
    condensing: Key[bool | None] = optional(
        Flag(),
        "A drained vapour, saturated at its `pressure` or else `inlet_temperature`. `flow` is the most there is",
    )
    phase_change: Key[bool | None] = optional(Flag(), "The whole `flow` passes through, and may condense or boil")
    inlet_quality: Key[Measure | None] = optional(
        QUALITY, "The vapour's share by mass, at `pressure` or else `inlet_temperature`. It implies `phase_change`"
    )
    fouling: Key[Measure] = Key(
        OrService((kinds.FOULING,), 0, 100),
        'On this side\'s own surface; or a TEMA service, such as `"river water"`',
        "0 m2K/W",
    )
    method: Key[MethodChoice] = Key(MethodName(), "For the film coefficient; from Python, also a function", "auto")
    coefficient: Key[Measure | None] = optional(FILM_COEFFICIENT, "A fixed film coefficient, in place of the method's")
    coefficient_factor: Key[Measure] = Key(measured(kinds.NUMBER, 1e-3, 1e3), "Multiplies the film coefficient", 1)
    transition: Key[tuple[float, float] | None] = optional(
        ReynoldsLimits(), "The stream's own limits, for heat transfer and friction"
    )
    max_pressure_drop: Key[Measure | None] = optional(measured(kinds.PRESSURE_DROP, 1e-9, 1e10), "A limit")
    max_velocity: Key[Measure | None] = optional(measured(kinds.VELOCITY, 1e-9, 1e4), "A limit on the highest velocity")
    min_velocity: Key[Measure | None] = optional(measured(kinds.VELOCITY, 1e-9, 1e4), "A limit on the lowest velocity")
    min_outlet_temperature: Key[Measure | None] = optional(
        TEMPERATURE, "A limit. Of a stream that is cooled, it can give the `flow` in `size` and `design`"
    )
    max_outlet_temperature: Key[Measure | None] = optional(TEMPERATURE, "Likewise, of a stream that is heated")
    min_wall_temperature: Key[Measure | None] = optional(TEMPERATURE, "A limit on the tube's surface on this side")
    max_wall_temperature: Key[Measure | None] = optional(TEMPERATURE, "Likewise")
    design_pressure: Key[Measure | None] = optional(
        measured(kinds.PRESSURE, 1, 1e10), "For the checks of strength. If left out, the stated `pressure`"
    )
    design_temperature: Key[Measure | None] = optional(TEMPERATURE, "Likewise. The hottest wall counts if it is hotter")

    @cached_property
    def form(self) -> StreamForm:
        flows_through = self.phase_change or self.has("inlet_quality")
        return DRAINED_VAPOUR if self.condensing else CHANGING_PHASE if flows_through else ONE_PHASE

    @property
    def enters_saturated(self) -> bool:
        """Whether either of its pressure and its inlet temperature gives the other."""
        return self.form.is_saturated or self.has("inlet_quality")

    @property
    def flow_is_known(self) -> bool:
        """Whether it is stated, or a result. If not, the target or a limit must give it."""
        return self.has("flow") or self.form.flow_is_a_result

    @cached_property
    def limits(self) -> list[str]:
        return [name for name in LIMIT_KEYS if self.has(name)]

    def check(self) -> list[str]:
        if self.phase_change is False and self.has("inlet_quality"):
            return [phrase("<phase_change>: it cannot be false in a stream that has an <inlet_quality>. Remove one.")]
        if self.condensing and (self.phase_change or self.has("inlet_quality")):
            return [
                phrase(
                    "<condensing>: it is for a drained space, which draws only what condenses. For a stream that flows "
                    "through, remove it; else remove <phase_change> and <inlet_quality>."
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
                [phrase('<flow>: give a condensing stream\'s as a mass flow, such as "50 kg/h".')] if by_volume else []
            )
        if self.transition and self.method == "churchill":
            return [
                phrase('<transition>: "churchill" is one formula with a transition of its own. Choose another method.')
            ]
        return []
