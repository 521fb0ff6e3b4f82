"""The three ways to give a fluid: by name, by its properties, or by a mineral oil's data sheet."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hxsize.case.keys import Key, KeySet, optional, required
from hxsize.case.readers import Choice, Reader, Text, fold, measured, text
from hxsize.errors import CaseError
from hxsize.properties.given import MineralOil, TabulatedFluid
from hxsize.properties.names import named_fluid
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
    viscosity_40: Key[Measure] = required(measured(kinds.KINEMATIC_VISCOSITY, 1e-6, 1), "At 40 °C")
    viscosity_100: Key[Measure] = required(measured(kinds.KINEMATIC_VISCOSITY, 5e-7, 1), "At 100 °C")
    density_15: Key[Measure] = required(measured(kinds.DENSITY, 600, 1200), "At 15 °C")

    def check(self) -> list[str]:
        if self.viscosity_40 and self.viscosity_100 and not 1 < self.viscosity_40 / self.viscosity_100 < 500:
            return ["viscosity_100: it must be below viscosity_40, and by a factor of less than 500."]
        return []

    @cached_property
    def substance(self) -> Fluid:
        grade = f"mineral oil, {self.viscosity_40 * 1e6:.4g} cSt at 40 °C"
        name = f"{self.name} ({grade})" if self.name else grade
        return MineralOil(name, float(self.viscosity_40), float(self.viscosity_100), float(self.density_15))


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
            data_sheet = {fold(name) for name in given} & (set(Oil.keys) - {"name"})
            return Oil.draft(given) if data_sheet else Properties.draft(given)
        return Named(text(given), named_fluid(text(given)))
