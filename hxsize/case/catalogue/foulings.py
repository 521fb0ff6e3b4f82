"""TEMA's fouling resistances, by the name of the service."""

from dataclasses import dataclass
from typing import Any

from hxsize.case.readers import Amount, pick
from hxsize.errors import CaseError
from hxsize.units import kinds
from hxsize.units.measure import Measure

_UNIT = 0.000176  # m2 K/W: a thousandth of h ft2 F/Btu
HOT_WATER, HOT_MEDIUM, FAST = 325.15, 388.15, 0.9  # K, K and m/s
# Cool and slow, cool and fast, hot and slow, hot and fast; or one value for all.
SERVICES: dict[str, tuple[float, ...]] = {
    **dict.fromkeys(("distilled water", "condensate", "clean steam"), (0.5,)),
    "sea water": (0.5, 0.5, 1, 1),
    "treated boiler feedwater": (1, 0.5, 1, 1),
    **dict.fromkeys(("city water", "well water", "treated cooling tower water"), (1, 1, 2, 2)),
    "untreated cooling tower water": (3, 3, 5, 4),
    "brackish water": (2, 1, 3, 2),
    **dict.fromkeys(("river water", "muddy water"), (3, 2, 4, 3)),
    "hard water": (3, 3, 5, 5),
    **dict.fromkeys(("engine jacket water", "lube oil", "transformer oil", "hydraulic oil"), (1,)),
    **dict.fromkeys(("refrigerant liquid", "solvent vapour", "compressed air"), (1,)),
    **dict.fromkeys(("boiler blowdown", "caustic", "amines", "DEG", "TEG", "ethylene glycol solution"), (2,)),
    **dict.fromkeys(("methanol solution", "ethanol solution", "gasoline", "no. 2 fuel oil", "heat transfer oil"), (2,)),
    "kerosene": (2.5,),
    **dict.fromkeys(("vegetable oil", "brine"), (3,)),
    "quench oil": (4,),
    "no. 6 fuel oil": (5,),
    "engine exhaust": (10,),
}
_ALIASES = {
    "cooling tower water, treated": "treated cooling tower water",
    "cooling tower water, untreated": "untreated cooling tower water",
    "boiler feedwater": "treated boiler feedwater",
    "tap water": "city water",
    "solvent vapor": "solvent vapour",
    "lubricating oil": "lube oil",
}


class Service(Measure):
    """A fouling resistance whose text is the name of its service."""

    __slots__ = ()

    @property
    def varies(self) -> bool:
        return len(SERVICES[self.text]) > 1


def service(name: str, hot: bool = False, fast: bool = False) -> Service:
    values = SERVICES[name]
    return Service(round(_UNIT * values[(2 * hot + fast) % len(values)], 9), kinds.FOULING, name)


@dataclass(frozen=True)
class OrService(Amount):
    """A fouling resistance, or a service. Until the case chooses, water is taken as cool and slow."""

    def __call__(self, given: object) -> Any:
        if not (isinstance(given, str) and given.strip()[:1].isalpha()):
            return super().__call__(given)
        try:
            return service(pick(given, SERVICES, _ALIASES))
        except CaseError as error:
            raise CaseError(
                f'"{given[:60]}": {error}. Give a number with its unit, or one of {", ".join(SERVICES)}.'
            ) from None
