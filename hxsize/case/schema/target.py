"""The keys of `[target]`."""

from functools import cached_property

from hxsize.case.readers import measured
from hxsize.case.schema.alternatives import OUTLET_AIMS, conflicts
from hxsize.case.schema.keys import Key, KeySet, optional
from hxsize.case.schema.stream import QUALITY, STREAM_TEMPERATURE
from hxsize.core.sides import Side
from hxsize.units import kinds
from hxsize.units.measure import Measure

_KELVINS = measured(kinds.DIFFERENCE, 0, 2000)


class Target(KeySet):
    """What the unit must do."""

    duty: Key[Measure | None] = optional(
        measured(kinds.POWER, 1e-9, 1e12),
        "The heat to be transferred, which is always positive. With a stream's outlet, it gives that stream's `flow`",
    )
    tube_outlet_temperature: Key[Measure | str | None] = optional(
        STREAM_TEMPERATURE, 'The temperature that the tube stream must reach or pass, or `"saturated"`'
    )
    annulus_outlet_temperature: Key[Measure | str | None] = optional(
        STREAM_TEMPERATURE,
        "The temperature that the annulus stream must reach or pass. Both outlets together give a `flow` that is "
        "left out",
    )
    tube_outlet_quality: Key[Measure | None] = optional(
        QUALITY, "The vapour's share by mass that the tube stream must reach or pass. It implies `phase_change`"
    )
    tube_subcooling: Key[Measure | None] = optional(
        _KELVINS, "How far below its bubble point the tube stream must leave. It implies `phase_change`"
    )
    tube_superheat: Key[Measure | None] = optional(
        _KELVINS, "How far above its dew point the tube stream must leave. It implies `phase_change`"
    )
    annulus_outlet_quality: Key[Measure | None] = optional(
        QUALITY, "The vapour's share by mass that the annulus stream must reach or pass. It implies `phase_change`"
    )
    annulus_subcooling: Key[Measure | None] = optional(
        _KELVINS, "How far below its bubble point the annulus stream must leave. It implies `phase_change`"
    )
    annulus_superheat: Key[Measure | None] = optional(
        _KELVINS, "How far above its dew point the annulus stream must leave. It implies `phase_change`"
    )
    approach: Key[Measure | None] = optional(
        measured(kinds.DIFFERENCE, 1e-3, 5000), "The least difference between the streams, or from the surroundings"
    )
    overdesign: Key[Measure | None] = optional(
        measured(kinds.SHARE, 0, 10), "How much longer the unit must be than its target needs, in each operating case"
    )
    confidence: Key[Measure] = Key(
        measured(kinds.NUMBER, 0.01, 0.9999), "The probability that `margin` calls adequate", 0.95
    )

    def check(self) -> list[str]:
        return conflicts(self)

    @cached_property
    def aims(self) -> list[str]:
        """The name of each key that states an aim, such as "duty"."""
        return [name for name in self.keys if name not in ("overdesign", "confidence") and self.has(name)]

    def outlet_of(self, side: Side) -> str | None:
        """Returns the name of the key that says how a stream is to leave, if there is one."""
        return next((name for aim in OUTLET_AIMS if self.has(name := f"{side}_{aim}")), None)
