"""A mineral oil, from its data sheet."""

from functools import cached_property

import numpy as np

from hxsize.case.readers import Text, measured
from hxsize.case.schema.fluids.properties import Measures, OneOrMore, as_a_list
from hxsize.case.schema.keys import Key, KeySet, optional
from hxsize.properties.oils import AT_40, AT_100, OIL_RANGE, MineralOil, Point, oil_density, singh
from hxsize.properties.table import Fluid
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase


class Oil(KeySet):
    name: Key[str | None] = optional(Text(), "What to call the oil")
    viscosity_40: Key[Measure | None] = optional(
        measured(kinds.KINEMATIC_VISCOSITY, 4e-7, 1), "The kinematic viscosity at 40 °C"
    )
    viscosity_100: Key[Measure | None] = optional(
        measured(kinds.KINEMATIC_VISCOSITY, 3e-7, 1), "The kinematic viscosity at 100 °C"
    )
    viscosity: Key[Measures | None] = optional(
        OneOrMore(measured(kinds.VISCOSITY, 1e-7, 1e3, kinds.KINEMATIC_VISCOSITY)),
        "The viscosity at another temperature, or a list of two. One viscosity is enough for an oil",
    )
    viscosity_temperature: Key[Measures | None] = optional(
        OneOrMore(measured(kinds.TEMPERATURE, *OIL_RANGE)), "The temperature at which each `viscosity` holds"
    )
    density_15: Key[Measure | None] = optional(measured(kinds.DENSITY, 600, 1200), "The density at 15 °C")
    api: Key[Measure | None] = optional(measured(kinds.NUMBER, -10, 100), "The API gravity, in place of `density_15`")

    def _density(self) -> float:
        return float(self.density_15 or 999.0 * 141.5 / (131.5 + (self.api or 0.0)))

    def _viscosities(self) -> tuple[Point, ...]:
        known = [(t, float(value)) for t, value in ((AT_40, self.viscosity_40), (AT_100, self.viscosity_100)) if value]
        for value, t in zip(as_a_list(self.viscosity), as_a_list(self.viscosity_temperature), strict=False):
            dynamic = value.kind == kinds.VISCOSITY
            known.append((float(t), value / float(oil_density(self._density(), t)) if dynamic else float(value)))
        return tuple(sorted((t, 1e6 * value) for t, value in known))

    def check(self) -> list[str]:
        faults, given = list[str](), [name for name in ("viscosity_40", "viscosity_100", "viscosity") if self.has(name)]
        viscosities, temperatures = as_a_list(self.viscosity), as_a_list(self.viscosity_temperature)
        given += ["viscosity"] * (len(viscosities) - 1)
        if viscosities and temperatures and len(viscosities) != len(temperatures):
            return [phrase("<viscosity_temperature>: give one temperature for each <viscosity>.")]
        if self.has("api") == self.has("density_15"):
            both = phrase("<api>: it cannot be given together with <density_15>. Keep one.")
            faults.append(
                both if self.has("api") else phrase("{missing} Or give api.", missing=self.missing("density_15"))
            )
        if self.has("viscosity") != self.has("viscosity_temperature"):
            faults.append(self.missing("viscosity_temperature" if self.has("viscosity") else "viscosity"))
        elif not given:
            faults.append(
                phrase(
                    "{missing} Or give a viscosity and its <viscosity_temperature>.",
                    missing=self.missing("viscosity_40"),
                )
            )
        if len(given) > 2:
            faults.append(
                phrase("<viscosity>: two values settle an oil's viscosity. Keep two, or give a table of properties.")
            )
        elif len(known := self._viscosities()) == 2:
            (cold, thick), (hot, thin) = known
            if not (hot > cold + 5.0 and 1.0 < thick / thin < 500.0 ** ((hot - cold) / 60.0) and thin > 0.25):
                faults.append(
                    phrase(
                        "<{key}>: {beside} must fall with temperature, at a rate that an oil could have.",
                        key=given[1],
                        beside="it" if given[0] == given[1] else phrase("beside <{other}>, it", other=given[0]),
                    )
                )
        elif known and not (known[0][1] > 0.25 and np.isfinite(singh(known[0], AT_40))):
            faults.append(
                phrase("<{key}>: no oil has this viscosity there. Check its unit, or give a table.", key=given[0])
            )
        return faults

    @cached_property
    def substance(self) -> Fluid:
        known = self._viscosities()
        grade = f"mineral oil, {known[0][1]:.4g} cSt at {known[0][0] - 273.15:.3g} °C"
        return MineralOil(f"{self.name} ({grade})" if self.name else grade, known, self._density())
