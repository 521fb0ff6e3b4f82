"""Allowable stresses and moduli of the pipe metals.

The stresses are ASME B31.3's for A106 B, A312 and annealed B88, and ASME II-D's for the L grades, as other
codes and handbooks print them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hxsize.arrays import Array

_KSI = 6.894757e6
_STEEL_F = (100, 200, 300, 400, 500, 600, 650, 700, 750, 800)
_MODULUS_C = np.array([20, 100, 200, 300, 400])
_STAINLESS_GPA = (195, 189, 183, 176, 169)
# Where a little distortion matters, the stress that is allowed is two thirds of the yield.
_LOWER_304 = (20.0, 16.7, 15.0, 13.8, 12.9, 12.3, 12.0, 11.7, 11.5, 11.2)
_LOWER_316 = (20.0, 17.3, 15.6, 14.3, 13.3, 12.6, 12.3, 12.1, 11.9, 11.8)
_L_GRADE_YIELD = (25.0, 21.4, 19.2, 17.5, 16.4, 15.5, 15.1, 14.8, 14.8, 14.8)


def _yield(ksi: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(1.5 * each for each in ksi)


@dataclass(frozen=True)
class Strength:
    """Each value is held beyond its table. Whoever uses one must check the temperature against `hottest`."""

    fahrenheit: tuple[float, ...]
    ksi: tuple[float, ...]
    gigapascals: tuple[float, ...]
    yield_ksi: tuple[float, ...] = ()  # if it is not one and a half times the stress
    tolerance: float = 0.125  # the share of the nominal wall that the mill may leave off

    @cached_property
    def _kelvins(self) -> Array:
        return np.array([(each + 459.67) / 1.8 for each in self.fahrenheit])

    @property
    def hottest(self) -> float:
        return float(self._kelvins[-1])

    def stress(self, temperature: Array) -> Array:
        return np.asarray(_KSI * np.interp(temperature, self._kelvins, self.ksi))

    def yield_stress(self, temperature: Array) -> Array:
        return np.asarray(_KSI * np.interp(temperature, self._kelvins, self.yield_ksi or _yield(self.ksi)))

    def modulus(self, temperature: Array) -> Array:
        return np.asarray(1e9 * np.interp(temperature - 273.15, _MODULUS_C, self.gigapascals))


_CARBON_STEEL = Strength(
    _STEEL_F, (20.0, 20.0, 20.0, 19.9, 19.0, 17.9, 17.3, 16.7, 13.9, 11.4), (202, 198, 192, 185, 171)
)
STRENGTHS = {
    "carbon-steel": _CARBON_STEEL,
    "low-temperature-steel": _CARBON_STEEL,
    "stainless-304": Strength(
        _STEEL_F, (20.0, 20.0, 20.0, 18.6, 17.5, 16.6, 16.2, 15.8, 15.5, 15.2), _STAINLESS_GPA, _yield(_LOWER_304)
    ),
    "stainless-316": Strength(
        _STEEL_F, (20.0, 20.0, 20.0, 19.3, 18.0, 17.0, 16.6, 16.3, 16.1, 15.9), _STAINLESS_GPA, _yield(_LOWER_316)
    ),
    "stainless-304L": Strength(
        _STEEL_F, (16.7, 16.7, 16.7, 15.8, 14.7, 14.0, 13.7, 13.5, 13.3, 13.0), _STAINLESS_GPA, _L_GRADE_YIELD
    ),
    "stainless-316L": Strength(
        _STEEL_F, (16.7, 16.7, 16.7, 15.7, 14.8, 14.0, 13.7, 13.5, 13.2, 12.9), _STAINLESS_GPA, _L_GRADE_YIELD
    ),
    # Always as annealed, since brazing anneals it.
    "copper": Strength(
        (100, 150, 200, 250, 300, 350, 400), (6.0, 5.1, 4.9, 4.8, 4.7, 4.0, 3.0), (117,) * 5, tolerance=0.10
    ),
}

# For a material with no listed stress: about the most that it bears when cold, in MPa. These are assumed round figures
# for a metal's tensile strength and a plastic's long-term strength, so they only tell a wall that is far too weak.
BREAKING_STRESSES = {
    **{"cast-iron": 200, "duplex": 620, "inconel-600": 550, "hastelloy-c-276": 690, "monel": 480, "titanium": 345},
    **{"brass": 370, "admiralty-brass": 310, "copper-nickel-90-10": 275, "copper-nickel-70-30": 360, "aluminium": 260},
    **{"pvc": 25, "hdpe": 10, "ldpe": 4, "pex": 10, "polypropylene": 10, "ptfe": 10},
    **dict.fromkeys(("soda-glass", "borosilicate-glass", "quartz"), 25),
}
