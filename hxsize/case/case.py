"""The whole case: checked in full, and immutable."""

from collections.abc import Callable, Mapping
from typing import Any, Self

from hxsize.case.catalogue.foulings import Service
from hxsize.case.changes import changed
from hxsize.case.readers import Text, count
from hxsize.case.rules.clashes import clashes
from hxsize.case.rules.fouling import chosen_foulings
from hxsize.case.rules.missing import lacking, plain_lacks, with_only_what_is_needed
from hxsize.case.rules.numbers import broken_rules
from hxsize.case.schema.datasheet import Datasheet
from hxsize.case.schema.geometry import Geometry
from hxsize.case.schema.hazards import Hazards
from hxsize.case.schema.keys import Key, KeySet, Nested, Pairs, optional, required
from hxsize.case.schema.outside import Outside
from hxsize.case.schema.paths import SEGMENTS, OpenTable
from hxsize.case.schema.standard import StandardConditions
from hxsize.case.schema.stream import Stream
from hxsize.case.schema.target import Target
from hxsize.case.values import Values
from hxsize.core.sides import SIDES, Side
from hxsize.errors import CaseError, quote

FORMAT = 1


class _Format:
    expected = f"{FORMAT}"

    def __call__(self, given: object) -> int:
        if count(10**6)(given) > FORMAT:
            raise CaseError(f"the file is in format {given}, and this hxsize reads format {FORMAT}. Upgrade hxsize.")
        return FORMAT


class Case(KeySet):
    """An exchanger, its streams and its target. Values are strings with units, or Pint quantities.

    Raises `CaseError`, which lists every fault.
    """

    format: Key[int] = Key(_Format(), "The version of the case format", FORMAT)
    title: Key[str | None] = optional(Text(), "A title, which is shown above every result")
    segments: Key[int | None] = optional(
        SEGMENTS, "The number of segments in each leg. If it is left out, 32 are doubled until the profile is smooth"
    )
    accept: Key[tuple[str, ...] | None] = optional(
        Hazards(), "The hazards that are accepted. Each then gives a caution, and no longer fails the unit"
    )
    standard_conditions: Key[StandardConditions | None] = optional(
        Nested(StandardConditions), "The basis of a gas's flow in Nm3, Sm3 or scf"
    )
    geometry: Key[Geometry] = Key(Nested(Geometry), "The hardware", {})
    tube: Key[Stream] = required(Nested(Stream), "The stream in the tube")
    annulus: Key[Stream | None] = optional(Nested(Stream), "The stream in the shell")
    outside: Key[Outside | None] = optional(
        Nested(Outside), "What surrounds a single tube or, where there is an `annulus`, the shell"
    )
    target: Key[Target] = Key(Nested(Target), "What the unit must do", {})
    datasheet: Key[Datasheet] = Key(Nested(Datasheet), "Text for the specification sheet", {})
    uncertainty: Key[Pairs] = Key(
        OpenTable('a table such as "tube.flow" = "5 %"', True), "The standard deviation of each uncertain input", {}
    )
    columns: Key[Pairs] = Key(
        OpenTable('a table such as "FT-101" = "tube.flow [kg/h]"', False),
        "The meaning of each of a table's own headers",
        {},
    )

    @property
    def streams(self) -> dict[Side, Stream]:
        """The case's streams by their sides: "tube" and, in a double pipe, "annulus"."""
        return {side: stream for side in SIDES if (stream := self._values.get(side)) is not None}

    @property
    def limits(self) -> list[str]:
        """The dotted path of each limit that the case states, such as "tube.max_pressure_drop"."""
        return [f"{side}.{name}" for side, stream in self.streams.items() for name in stream.limits]

    def get(self, path: str) -> Any:
        """Returns the value at a dotted path such as "tube.flow", or None if there is none."""
        value: Any = self
        for name in path.split("."):
            if not isinstance(value, KeySet):
                return None
            if (found := value._values.get(name)) is None and name in value.keys:
                found = getattr(value, name)
            value = found
        return value

    def check(self) -> list[str]:
        """Returns the faults that lie between the case's tables."""
        for side, stream in self.streams.items():
            aim = self.target.outlet_of(side) or "temperature"
            if not aim.endswith("temperature") and stream.form.keeps_its_phase and not stream.has("phase_change"):
                # It is written in, so that the stream keeps its form when a study sets the target aside.
                self._values[side] = Stream.draft(stream.given() | {"phase_change": True})
        self.faults[:] = [with_only_what_is_needed(self, fault) for fault in self.faults]
        return list(clashes(self))

    def lacks(self, length: bool) -> list[str]:
        """Returns the faults of a case that is not complete enough to rate or, if no `length` is demanded, to size."""
        return list(lacking(self, length).values())

    def varied(self, changes: Mapping[str, object]) -> Self:
        """Returns a draft with some keys replaced. Unlike `replace`, it keeps its faults and raises none."""
        return self.draft(changed(self, changes))

    def validate(self, also: Callable[["Case"], list[str]] = plain_lacks) -> Self:
        """Returns the case if it is sound, and else raises `CaseError`. That lists what `also` finds too."""
        faults = [*self.faults, *broken_rules(Values(self)).get(0, ())]
        if faults:
            raise CaseError(*faults, *also(self))
        for side, fouling in chosen_foulings(Values(self)).items():  # a draft made from this case then holds them
            self._values[side] = Stream.draft(self.streams[side].given() | {"fouling": fouling})
        return self

    @property
    def held_foulings(self) -> dict[str, object]:
        """The changes that fix each named service's fouling at its present number, where other inputs could move it."""
        services = {side: each.fouling for side, each in self.streams.items() if isinstance(each.fouling, Service)}
        return {f"{side}.fouling": f"{float(each)!r} m2K/W" for side, each in services.items() if each.varies}

    @classmethod
    def from_dict(cls, tables: Mapping[str, Any]) -> Self:
        """Returns a case from nested dictionaries that are laid out as a case file is.

        Raises `CaseError` if it has faults.
        """
        if not isinstance(tables, Mapping):
            raise CaseError(f"A case is a dictionary of tables, not {quote(tables)}.")
        return cls.draft(tables).validate()

    def replace(self, changes: Mapping[str, object]) -> Self:
        """Returns a copy with some keys replaced, as in `case.replace({"tube.flow": "2 gpm"})`.

        A value of None removes its key. Raises `CaseError` if the new case has faults.
        """
        return self.varied(changes).validate()
