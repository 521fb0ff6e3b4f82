"""A fluid by its own properties: all of them, or those in which it differs from a named one or a food."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hxsize.arrays import Mask
from hxsize.case.readers import Amount, Choice, Reader, Text, measured, text
from hxsize.case.schema.keys import Key, KeySet, Nested, optional
from hxsize.errors import CaseError, quote
from hxsize.properties.altered import Altered
from hxsize.properties.foods import COMPONENTS, Food
from hxsize.properties.given import TabulatedFluid
from hxsize.properties.names import Named, read_name
from hxsize.properties.scaled import SCALABLE
from hxsize.properties.table import Fluid, Rheology
from hxsize.properties.viscosity import Arrhenius, InProportion, Listed, ViscosityLaw
from hxsize.units import kinds
from hxsize.units.measure import Measure, is_quantity
from hxsize.units.messages import phrase

Measures = Measure | tuple[Measure, ...]
MAX_ROWS = 500
TEMPERATURE = measured(kinds.TEMPERATURE, 1, 5000)
SHARE = measured(kinds.NUMBER, 0, 100)
_DENSITY = measured(kinds.DENSITY, 1e-4, 3e4)


@dataclass(frozen=True)
class OneOrMore:
    """A single value, or a list with one for each temperature."""

    each: Reader[Measure]

    @property
    def expected(self) -> str:
        return self.each.expected + ", or a list of them"

    def __call__(self, given: Any) -> Measures:
        if not isinstance(given, list | tuple) and not (is_quantity(given) and np.ndim(given.magnitude)):
            return self.each(given)
        if not 1 <= len(given) <= MAX_ROWS:
            raise CaseError(f"a list holds 1 to {MAX_ROWS} values")
        return tuple(self._in_row(row, value) for row, value in enumerate(given, start=1))

    def _in_row(self, row: int, value: object) -> Measure:
        try:
            return self.each(value)
        except CaseError as error:
            words = (
                "row {row} is empty. Fill it in."
                if value == ""
                else "row {row} is {given}: {cause}. Expected {expected}."
            )
            raise CaseError(
                phrase(words, row=row, given=quote(value), cause=error, expected=self.each.expected)
            ) from None


def as_a_list(value: Measures | None) -> tuple[Measure, ...]:
    return () if value is None else value if isinstance(value, tuple) else (value,)


def shares_fault(total: float) -> str | None:
    if min(abs(total - 1.0), abs(total / 100.0 - 1.0)) <= 0.01 + 1e-9:
        return None
    return f"the shares sum to {total:.4g}. Correct them, so that they sum to 1 or to 100."


class Composition(KeySet):
    """A food's make-up by mass, in shares that sum to 1 or to 100."""

    water: Key[Measure] = Key(SHARE, "The share of water", 0)
    protein: Key[Measure] = Key(SHARE, "The share of protein", 0)
    fat: Key[Measure] = Key(SHARE, "The share of fat", 0)
    carbohydrate: Key[Measure] = Key(SHARE, "The share of carbohydrate, without the fibre", 0)
    fibre: Key[Measure] = Key(SHARE, "The share of fibre", 0)
    ash: Key[Measure] = Key(SHARE, "The share of ash", 0)

    @property
    def shares(self) -> tuple[float, ...]:
        return tuple(float(getattr(self, name)) for name in COMPONENTS)

    def check(self) -> list[str]:
        return (
            [phrase("<water>: {fault}", fault=fault)]
            if not self.faults and (fault := shares_fault(sum(self.shares)))
            else []
        )


@dataclass(frozen=True)
class _Consistency(Amount):
    """A bare number, though its unit may be written after it."""

    def __call__(self, given: object) -> Any:
        unit = r"\s*Pa[ .·*]?s(\^|\*\*)?[nⁿ]\s*$"
        return super().__call__(re.sub(unit, "", given, flags=re.I) if isinstance(given, str) else given)


@dataclass(frozen=True)
class FluidName:
    expected: str = 'a name such as "water"'

    def __call__(self, given: object) -> Named:
        return given if isinstance(given, Named) else read_name(text(given))


class Properties(KeySet):
    name: Key[str | None] = optional(Text(), "What to call the fluid")
    like: Key[Named | None] = optional(FluidName(), "A named fluid, which gives each property that is left out")
    food: Key[Composition | None] = optional(
        Nested(Composition), "A food's make-up, which gives every property but the viscosity"
    )
    temperature: Key[Measures | None] = optional(OneOrMore(TEMPERATURE), "The temperatures of any lists below")
    density: Key[Measures | None] = optional(OneOrMore(_DENSITY), "The density")
    specific_heat: Key[Measures | None] = optional(
        OneOrMore(measured(kinds.SPECIFIC_HEAT, 10, 1e7)),
        "The specific heat at constant pressure. It is enough alone where U or this side's `coefficient` is given",
    )
    viscosity: Key[Measures | None] = optional(
        OneOrMore(measured(kinds.VISCOSITY, 1e-9, 1e6, kinds.KINEMATIC_VISCOSITY)),
        "The dynamic or the kinematic viscosity. A list is interpolated in its logarithm",
    )
    consistency: Key[Measures | None] = optional(
        OneOrMore(_Consistency((kinds.NUMBER,), 1e-9, 1e6)),
        "A thick liquid's consistency K in Pa sⁿ, in place of `viscosity`",
    )
    flow_index: Key[Measure | None] = optional(
        measured(kinds.NUMBER, 0.05, 2), "A thick liquid's flow index n, in stress = yield stress + K rateⁿ"
    )
    yield_stress: Key[Measure | None] = optional(measured(kinds.STRESS, 0, 1e6), "A thick liquid's yield stress")
    viscosity_temperature: Key[Measure | None] = optional(
        TEMPERATURE, "The temperature at which a single viscosity or consistency holds"
    )
    activation_energy: Key[Measure | None] = optional(
        measured(kinds.MOLAR_ENERGY, 0, 3e5),
        "The activation energy, which makes a viscosity at `viscosity_temperature` follow the temperature",
    )
    conductivity: Key[Measures | None] = optional(
        OneOrMore(measured(kinds.CONDUCTIVITY, 1e-4, 1e4)), "The thermal conductivity"
    )
    expansion: Key[Measures | None] = optional(
        OneOrMore(measured(kinds.EXPANSION, -1, 1)),
        "The thermal expansion, for buoyancy. If it is left out, it follows from the densities, so a single "
        "density gives none",
    )
    phase: Key[str] = Key(
        Choice(("liquid", "gas")),
        "Whether it is a liquid or a gas, which chooses the corrections for the wall's temperature",
        "liquid",
    )

    @property
    def base(self) -> Fluid | None:
        if self.food:
            return Food("a food of the stated make-up", self.food.shares)
        return self.like.substance if self.like else None

    @property
    def _viscous(self) -> Measures | None:
        return self.consistency or self.viscosity

    @property
    def rheology(self) -> Rheology | None:
        """What is left out is that of the fluid that it is like, unless it is given a viscosity."""
        like = self.like.substance.rheology if self.like and not self.has("viscosity") else None
        index, stress = like or Rheology(1.0)
        found = Rheology(
            float(self.flow_index or index), float(stress if self.yield_stress is None else self.yield_stress)
        )
        return None if found == Rheology(1.0) and not self.has("consistency") else found

    def _flow_curve_clashes(self) -> Iterator[str]:
        given = [name for name in ("consistency", "flow_index", "yield_stress") if self.has(name)]
        if given and self.has("viscosity"):
            yield phrase(
                "<viscosity>: it cannot be given with <{key}>. For a thick liquid, give its consistency in Pa sⁿ.",
                key=given[0],
            )
        elif given and (self.phase == "gas" or (self.like and self.like.substance.is_meant_as_a_gas)):
            yield phrase("<{key}>: a gas is Newtonian. Give its viscosity instead.", key=given[0])
        elif given and not (self.has("like") and (self.like is None or self.like.substance.rheology)):
            yield from (
                phrase("{missing} <{key}> needs it.", missing=self.missing(name), key=given[0])
                for name in ("consistency", "flow_index")
                if name not in given
            )

    def _clashes(self) -> Iterator[str]:
        based, single = self.has("like") or self.has("food"), len(as_a_list(self._viscous)) == 1
        follows_its_base = self.has("like") and not (self.like and self.like.substance.lacks)
        if self.has("like") and self.has("food"):
            yield phrase("<like>: it cannot be given together with food. Keep one.")
        if based and self.has("phase"):
            yield phrase("<phase>: the phase comes from the fluid that this one is based on. Remove this key.")
        if not based and not self.has("specific_heat"):
            yield phrase(
                '{missing} Or add like = "water", or another named fluid, for all the rest.',
                missing=self.missing("specific_heat"),
            )
        if not (based or self.has("density")) and self._kinematic.any():
            yield phrase("{missing} A kinematic viscosity needs it.", missing=self.missing("density"))
        if based and np.ptp(1 * self._kinematic):
            yield phrase("<viscosity>: it mixes dynamic and kinematic values. Give them all in one unit.")
        if self.has("activation_energy") and not self.has("viscosity_temperature"):
            yield phrase("{missing} An <activation_energy> needs it.", missing=self.missing("viscosity_temperature"))
        elif self.has("viscosity_temperature") and not (single or self.faults):
            yield phrase(
                "<viscosity_temperature>: it is for a single viscosity. Give one, or remove it and <activation_energy>."
            )
        elif self.has("viscosity_temperature") and not (self.has("activation_energy") or follows_its_base):
            yield phrase(
                "{missing} Or remove <viscosity_temperature>, for a constant viscosity.",
                missing=self.missing("activation_energy"),
            )

    def check(self) -> list[str]:
        rows = len(as_a_list(self.temperature))
        if self.has("temperature") and not rows:
            return []
        faults = [
            phrase(
                "<{name}>: it lists {count} values for {rows} temperatures. Give one for each, or a single value.",
                name=name,
                count=len(value),
                rows=rows,
            )
            for name, value in self._values.items()
            if isinstance(value, tuple) and name != "temperature" and len(value) not in (1, rows)
        ]
        if rows and len(set(as_a_list(self.temperature))) < max(rows, 2):
            faults.append(phrase("<temperature>: a table needs two or more temperatures, all different."))
        return [*faults, *self._clashes(), *self._flow_curve_clashes()]

    @property
    def _kinematic(self) -> Mask:
        return np.array([each.kind == kinds.KINEMATIC_VISCOSITY for each in as_a_list(self.viscosity)] or [False])

    def _law(self, base: Fluid | None, viscosity: float) -> ViscosityLaw | None:
        """Without an activation energy, it keeps its ratio to the viscosity of the fluid that it is like."""
        if (at := self.viscosity_temperature) is None:
            return None
        if self.activation_energy is None and base:
            return InProportion(viscosity, float(at), base)
        return Arrhenius(viscosity, float(at), float(self.activation_energy or 0.0))

    @cached_property
    def substance(self) -> Fluid:
        temperature = np.array(as_a_list(self.temperature), dtype=float)
        lists = {name for name, value in self._values.items() if len(as_a_list(value)) > 1}
        order = temperature.argsort() if len(temperature) else np.arange(1)

        def sort(values: object) -> tuple[float, ...]:
            """NaN for a property that is left out."""
            return tuple(np.broadcast_to(np.array(values, dtype=float), order.shape)[order].tolist())

        base, viscosity = self.base, np.array(self._viscous, dtype=float)
        derived = base is not None or self.has("viscosity_temperature") or self.rheology  # a density is applied later
        viscosity = viscosity * np.where(self._kinematic & (not derived), self.density or np.nan, 1.0)
        form = "tabulated properties" if len(temperature) else "constant properties"
        own = TabulatedFluid(
            f"{self.name} ({form})" if self.name else form,
            tuple(np.sort(temperature).tolist()),
            sort(self.density),
            sort(self.specific_heat),
            sort(viscosity),
            sort(self.conductivity),
            () if self.expansion is None else sort(self.expansion),
            self.phase == "gas",
        )
        if not derived:
            return own
        name = f"a fluid like {base.name.removeprefix('a typical ')}" if base and self.like else (base or own).name
        law = self._law(base, float(viscosity.flat[0]))
        if lists == {"temperature", "consistency"}:  # it alone goes on past the list's ends
            law = Listed(tuple(each - 273.15 for each in own.temperature), own.viscosity)
            first: dict[str, Any] = {each: getattr(own, each)[:1] for each in (*SCALABLE, "expansion")}
            own = replace(own, temperature=(), **first)
        name = f"{self.name} ({name})" if self.name and base else name
        return Altered(name, base or own, own, law, bool(self._kinematic[0]), self.rheology)
