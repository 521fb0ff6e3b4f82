"""The three ways to give a fluid: by name, by its properties, or by a mineral oil's data sheet."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hxsize.case.readers import Choice, Reader, Text, fold, measured, text
from hxsize.case.schema.keys import Key, KeySet, optional, required
from hxsize.errors import CaseError
from hxsize.properties.given import TabulatedFluid
from hxsize.properties.names import named_fluid
from hxsize.properties.oils import AT_40, AT_100, OIL_RANGE, MineralOil, Point, oil_density, singh
from hxsize.properties.table import Fluid
from hxsize.units import kinds
from hxsize.units.measure import Measure, is_quantity

Measures = Measure | tuple[Measure, ...]
MAX_ROWS = 500
TEMPERATURE = measured(kinds.TEMPERATURE, 1, 5000)
_DENSITY = measured(kinds.DENSITY, 1e-4, 3e4)


@dataclass(frozen=True)
class OneOrMore:
    """A single value, or a list with one for each temperature."""

    each: Reader[Measure]

    @property
    def expected(self) -> str:
        return f"{self.each.expected}, or a list of them"

    def __call__(self, given: Any) -> Measures:
        if not isinstance(given, list | tuple) and not (is_quantity(given) and np.ndim(given.magnitude)):
            return self.each(given)
        if not 1 <= len(given) <= MAX_ROWS:
            raise CaseError(f"a list holds 1 to {MAX_ROWS} values")
        return tuple(self.each(value) for value in given)


def _listed(value: Measures | None) -> tuple[Measure, ...]:
    return () if value is None else value if isinstance(value, tuple) else (value,)


class Properties(KeySet):
    name: Key[str | None] = optional(Text(), "What to call the fluid")
    temperature: Key[Measures | None] = optional(OneOrMore(TEMPERATURE), "The temperatures of any lists below")
    density: Key[Measures | None] = optional(OneOrMore(_DENSITY), "Density")
    specific_heat: Key[Measures] = required(
        OneOrMore(measured(kinds.SPECIFIC_HEAT, 10, 1e7)),
        "At constant pressure. Enough alone where U or this side's `coefficient` is given",
    )
    viscosity: Key[Measures | None] = optional(
        OneOrMore(measured(kinds.VISCOSITY, 1e-9, 1e6, kinds.KINEMATIC_VISCOSITY)),
        "Dynamic or kinematic; interpolated in its logarithm",
    )
    conductivity: Key[Measures | None] = optional(
        OneOrMore(measured(kinds.CONDUCTIVITY, 1e-4, 1e4)), "Thermal conductivity"
    )
    expansion: Key[Measures | None] = optional(
        OneOrMore(measured(kinds.EXPANSION, -1, 1)),
        "For buoyancy. If left out, it follows from the densities: a single density gives none",
    )
    phase: Key[str] = Key(Choice(("liquid", "gas")), "Chooses the corrections for the wall's temperature", "liquid")

    def check(self) -> list[str]:
        rows = len(_listed(self.temperature))
        if self.has("temperature") and not rows:
            return []
        faults = [
            f"{name}: it lists {len(value)} values for {rows} temperatures. Give one for each, or a single value."
            for name, value in self._values.items()
            if isinstance(value, tuple) and name != "temperature" and len(value) not in (1, rows)
        ]
        if rows and len(set(_listed(self.temperature))) < max(rows, 2):
            faults.append("temperature: a table needs two or more temperatures, all different.")
        if not self.has("density") and any(each.kind == kinds.KINEMATIC_VISCOSITY for each in _listed(self.viscosity)):
            faults.append(f"{self.missing('density')} A kinematic viscosity needs it.")
        return faults

    @cached_property
    def substance(self) -> Fluid:
        temperature = np.array(_listed(self.temperature), dtype=float)
        order = temperature.argsort() if len(temperature) else np.arange(1)

        def sort(values: object) -> tuple[float, ...]:
            """NaN for a property that is left out."""
            return tuple(np.broadcast_to(np.array(values, dtype=float), order.shape)[order].tolist())

        kinematic = [each.kind == kinds.KINEMATIC_VISCOSITY for each in _listed(self.viscosity)]
        viscosity = np.array(self.viscosity, dtype=float) * np.where(kinematic or False, self.density or np.nan, 1.0)
        form = "tabulated properties" if len(temperature) else "constant properties"
        return TabulatedFluid(
            f"{self.name} ({form})" if self.name else form,
            tuple(np.sort(temperature).tolist()),
            sort(self.density),
            sort(self.specific_heat),
            sort(viscosity),
            sort(self.conductivity),
            () if self.expansion is None else sort(self.expansion),
            self.phase == "gas",
        )


class Oil(KeySet):
    name: Key[str | None] = optional(Text(), "What to call the oil")
    viscosity_40: Key[Measure | None] = optional(measured(kinds.KINEMATIC_VISCOSITY, 4e-7, 1), "At 40 °C")
    viscosity_100: Key[Measure | None] = optional(measured(kinds.KINEMATIC_VISCOSITY, 3e-7, 1), "At 100 °C")
    viscosity: Key[Measure | None] = optional(
        measured(kinds.VISCOSITY, 1e-7, 1e3, kinds.KINEMATIC_VISCOSITY), "At another temperature. One value is enough"
    )
    viscosity_temperature: Key[Measure | None] = optional(measured(kinds.TEMPERATURE, *OIL_RANGE), "Of `viscosity`")
    density_15: Key[Measure | None] = optional(measured(kinds.DENSITY, 600, 1200), "At 15 °C")
    api: Key[Measure | None] = optional(measured(kinds.NUMBER, -10, 100), "API gravity, in place of `density_15`")

    def _density(self) -> float:
        return float(self.density_15 or 999.0 * 141.5 / (131.5 + (self.api or 0.0)))

    def _viscosities(self) -> tuple[Point, ...]:
        known = [(t, float(value)) for t, value in ((AT_40, self.viscosity_40), (AT_100, self.viscosity_100)) if value]
        if (value := self.viscosity) and (t := self.viscosity_temperature):
            dynamic = value.kind == kinds.VISCOSITY
            known.append((float(t), value / float(oil_density(self._density(), t)) if dynamic else float(value)))
        return tuple(sorted((t, 1e6 * value) for t, value in known))

    def check(self) -> list[str]:
        faults, given = [], [name for name in ("viscosity_40", "viscosity_100", "viscosity") if self.has(name)]
        if self.has("api") == self.has("density_15"):
            both = "api: it cannot be given together with density_15. Keep one."
            faults.append(both if self.has("api") else f"{self.missing('density_15')} Or give api.")
        if self.has("viscosity") != self.has("viscosity_temperature"):
            faults.append(self.missing("viscosity_temperature" if self.has("viscosity") else "viscosity"))
        elif not given:
            faults.append(f"{self.missing('viscosity_40')} Or give a viscosity and its viscosity_temperature.")
        if len(given) > 2:
            faults.append("viscosity: two values settle an oil's viscosity. Keep two, or give a table of properties.")
        elif len(known := self._viscosities()) == 2:
            (cold, thick), (hot, thin) = known
            if not (hot > cold + 5.0 and 1.0 < thick / thin < 500.0 ** ((hot - cold) / 60.0) and thin > 0.25):
                faults.append(f"{given[1]}: beside {given[0]}, it must fall with temperature, and as an oil's does.")
        elif known and not (known[0][1] > 0.25 and np.isfinite(singh(known[0], AT_40))):
            faults.append(f"{given[0]}: no oil has this viscosity there. Check its unit, or give a table.")
        return faults

    @cached_property
    def substance(self) -> Fluid:
        known = self._viscosities()
        grade = f"mineral oil, {known[0][1]:.4g} cSt at {known[0][0] - 273.15:.3g} °C"
        return MineralOil(f"{self.name} ({grade})" if self.name else grade, known, self._density())


@dataclass(frozen=True)
class Named:
    text: str
    substance: Fluid


@dataclass(frozen=True)
class FluidForm:
    expected: str = 'a name such as "water", or a table of properties'

    def __call__(self, given: object) -> Named | Properties | Oil:
        if isinstance(given, Named | Properties | Oil):
            return given
        if isinstance(given, Mapping):
            data_sheet = {fold(name) for name in given} & (Oil.keys.keys() - Properties.keys.keys())
            return Oil.draft(given) if data_sheet else Properties.draft(given)
        return Named(text(given), named_fluid(text(given)))
