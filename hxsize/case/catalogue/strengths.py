"""Allowable stresses and moduli of the pipe metals.

The stresses are ASME B31.3's for A106 B, A312 and annealed B88, as other codes and handbooks print them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hxsize.arrays import Array

_KSI = 6.894757e6
_STEEL_F = (100, 200, 300, 400, 500, 600, 650, 700, 750, 800)
_MODULUS_C = np.array([20, 100, 200, 300, 400])
_STAINLESS_GPA = (195, 189, 183, 176, 169)
_LOWER_304 = (20.0, 16.7, 15.0, 13.8, 12.9, 12.3, 12.0, 11.7, 11.5, 11.2)
_LOWER_316 = (20.0, 17.3, 15.6, 14.3, 13.3, 12.6, 12.3, 12.1, 11.9, 11.8)
_L_GRADE = 16.7  # ksi


@dataclass(frozen=True)
class Strength:
    """Each value is held beyond its table. Whoever uses one must check the temperature against `hottest`."""

    fahrenheit: tuple[float, ...]
    ksi: tuple[float, ...]
    gigapascals: tuple[float, ...]
    lower_ksi: tuple[float, ...] = ()  # where a little distortion matters, as in collapse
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
        return np.asarray(1.5 * _KSI * np.interp(temperature, self._kelvins, self.lower_ksi or self.ksi))

    def modulus(self, temperature: Array) -> Array:
        return np.asarray(1e9 * np.interp(temperature - 273.15, _MODULUS_C, self.gigapascals))


def _low_carbon(lower: tuple[float, ...]) -> Strength:
    return Strength(_STEEL_F, tuple(min(each, _L_GRADE) for each in lower), _STAINLESS_GPA)


STRENGTHS = {
    "carbon-steel": Strength(
        _STEEL_F, (20.0, 20.0, 20.0, 19.9, 19.0, 17.9, 17.3, 16.7, 13.9, 11.4), (202, 198, 192, 185, 171)
    ),
    "stainless-304": Strength(
        _STEEL_F, (20.0, 20.0, 20.0, 18.6, 17.5, 16.6, 16.2, 15.8, 15.5, 15.2), _STAINLESS_GPA, _LOWER_304
    ),
    "stainless-316": Strength(
        _STEEL_F, (20.0, 20.0, 20.0, 19.3, 18.0, 17.0, 16.6, 16.3, 16.1, 15.9), _STAINLESS_GPA, _LOWER_316
    ),
    "stainless-304L": _low_carbon(_LOWER_304),
    "stainless-316L": _low_carbon(_LOWER_316),
    # Always as annealed, since brazing anneals it.
    "copper": Strength(
        (100, 150, 200, 250, 300, 350, 400), (6.0, 5.1, 4.9, 4.8, 4.7, 4.0, 3.0), (117,) * 5, tolerance=0.10
    ),
}
