"""A mixture of named pure substances."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from hxsize.case.readers import Text
from hxsize.case.schema.fluids.properties import SHARE, shares_fault
from hxsize.case.schema.keys import Key, KeySet, Pairs, optional, read_value
from hxsize.errors import CaseError
from hxsize.properties.mixtures.reading import mixture
from hxsize.properties.names import Named, read_part
from hxsize.properties.table import Fluid
from hxsize.units.messages import phrase

_MOST_PARTS = 25


@dataclass(frozen=True)
class Parts:
    expected: str = 'a table such as { nitrogen = 79, "carbon dioxide" = 21 }'

    def __call__(self, given: object) -> Pairs:
        if not isinstance(given, Mapping) or not 0 < len(given) <= _MOST_PARTS:
            raise CaseError(f"it is not a table of 1 to {_MOST_PARTS} parts")
        shares = {str(name): read_value(str(name), share, SHARE) for name, share in given.items()}
        if fault := shares_fault(sum(shares.values())):
            raise CaseError(fault)
        for name in shares:
            read_part(name)
        return Pairs(shares)


class Mixture(KeySet):
    name: Key[str | None] = optional(Text(), "What to call the mixture")
    by_mole: Key[Pairs | None] = optional(Parts(), "Each pure substance's share, which for a gas is that by volume")
    by_mass: Key[Pairs | None] = optional(
        Parts(), "Each pure substance's share by mass, in place of `by_mole`. The shares sum to 1 or to 100"
    )

    @property
    def parts(self) -> list[tuple[Named, float]]:
        return [
            (read_part(name), float(share)) for name, share in (self.by_mole or self.by_mass or {}).items() if share
        ]

    def check(self) -> list[str]:
        if self.has("by_mole") and self.has("by_mass"):
            return [phrase("<by_mass>: it cannot be given together with <by_mole>. Keep one.")]
        try:
            _ = self.faults or self.substance
        except CaseError as error:
            return [phrase("<{key}>: {error}", key="by_mass" if self.by_mass else "by_mole", error=error)]
        return []

    @cached_property
    def substance(self) -> Fluid:
        total = sum(share for _, share in self.parts)
        listed = ", ".join(f"{100 * share / total:.3g} % {named.text}" for named, share in self.parts)
        name = (
            f"{listed}, by {'mass' if self.by_mass else 'mole'}"
            if len(self.parts) < 4
            else f"a mixture of {len(self.parts)} parts"
        )
        parts = {named.text: (named.substance, share / total) for named, share in self.parts}
        return mixture(f"{self.name} (a mixture)" if self.name else name, parts, self.has("by_mass"))
