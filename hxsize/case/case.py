"""The whole case: checked in full, and immutable."""

from collections.abc import Callable, Collection, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Self

from hxsize.case.catalogue.foulings import Service
from hxsize.case.changes import changed
from hxsize.case.operating import resolved
from hxsize.case.readers import Flag, Text, count
from hxsize.case.rules.clashes import clashes
from hxsize.case.rules.fouling import chosen_foulings
from hxsize.case.rules.missing import lacking, plain_lacks, with_only_what_is_needed
from hxsize.case.rules.numbers import broken_rules
from hxsize.case.schema.alternatives import HEAT_AIMS
from hxsize.case.schema.datasheet import Datasheet
from hxsize.case.schema.geometry import Geometry
from hxsize.case.schema.hazards import Hazards
from hxsize.case.schema.keys import Key, KeySet, Nested, Pairs, optional, required
from hxsize.case.schema.operating import NONE, CaseChanges, OperatingCases, is_a_share
from hxsize.case.schema.outside import Outside
from hxsize.case.schema.paths import SEGMENTS, OpenTable
from hxsize.case.schema.search import Search
from hxsize.case.schema.standard import StandardConditions
from hxsize.case.schema.stream import LIMIT_PATHS, Stream
from hxsize.case.schema.target import Target
from hxsize.case.values import Values
from hxsize.case.writing import edited
from hxsize.core.sides import SIDES, Side
from hxsize.errors import CaseError, quote
from hxsize.files import check_destination, whole_or_nothing
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import in_table, phrase

FORMAT = 1


class SourceFile(NamedTuple):
    """A case file as it was read."""

    path: Path
    text: str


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

    _source: ClassVar[SourceFile | None] = (
        None  # a case that was read from a file has its own, as do those made from it
    )

    format: Key[int] = Key(_Format(), "The version of the case format", FORMAT)
    title: Key[str | None] = optional(Text(), "A title, which is shown above every result")
    segments: Key[int | None] = optional(
        SEGMENTS, "The number of segments in each leg. If it is left out, 32 are doubled until the profile is smooth"
    )
    accept: Key[tuple[str, ...] | None] = optional(
        Hazards(), "The hazards that are accepted. Each then gives a caution, and no longer fails the unit"
    )
    check_clean: Key[bool] = Key(
        Flag(), "Whether each operating case that has fouling is also checked without it, as the unit starts", "true"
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
    cases: Key[Pairs] = Key(OperatingCases(), "The further operating cases, each with the keys that it changes", {})
    search: Key[Search] = Key(Nested(Search), "How the searches are to run", {})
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

    def _stated_in_a_case(self, paths: Collection[str]) -> bool:
        return any(path in paths and value != NONE for each in self.cases.values() for path, value in each.items())

    @property
    def has_a_target(self) -> bool:
        """Whether any operating case has a target."""
        return bool(self.target.aims) or self._stated_in_a_case([f"target.{aim}" for aim in (*HEAT_AIMS, "approach")])

    @property
    def has_a_limit(self) -> bool:
        """Whether any operating case has a limit."""
        return bool(self.limits) or self._stated_in_a_case(LIMIT_PATHS)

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
        return self.draft(changed(self, changes)).read_from(self._source)

    def read_from(self, source: SourceFile | None) -> Self:
        """Notes the file that this case stems from, so that `save` can keep its comments."""
        vars(self)["_source"] = source
        return self

    def in_operation(self, name: str, found: Mapping[str, Measure] | None = None) -> Self:
        """Returns a draft of one operating case, which stands alone. `found` holds what the target gives."""
        return self.varied(resolved(self, self.cases[name], found or {}))

    def _faults_of(self, name: str) -> list[str]:
        """Returns the faults of one operating case. Any number will do here for a flow that a study is to find."""
        unknown = (side for side, stream in self.streams.items() if not stream.flow_is_known)
        found = {f"{side}.flow": Measure(1.0, kinds.MASS_FLOW) for side in unknown}
        found |= {"target.duty": Measure(1.0, kinds.POWER)} if self.target.aims else {}
        shares = (path for path, value in self.cases[name].items() if is_a_share(value))
        words = "<{path}>: the case itself gives no such value to take a share of. Give this one with its unit."
        faults: list[str] = [phrase(words, path=path) for path in shares if not (self.get(path) or path in found)]
        own = self.in_operation(name, found)
        return [
            in_table(f"cases.{name}", each) for each in (*faults, *own.faults, *broken_rules(Values(own)).get(0, ()))
        ]

    def validate(self, also: Callable[["Case"], list[str]] = plain_lacks) -> Self:
        """Returns the case if it is sound, and else raises `CaseError`. That lists what `also` finds too."""
        faults = [*self.faults, *broken_rules(Values(self)).get(0, ())]
        if faults := faults or [fault for name in self.cases for fault in self._faults_of(name)]:
            raise CaseError(*faults, *also(self))
        for side, fouling in chosen_foulings(Values(self)).items():  # a draft made from this case then holds them
            self._values[side] = Stream.draft(self.streams[side].given() | {"fouling": fouling})
        if self.cases:
            self._values["cases"] = Pairs({name: self._with_its_foulings(name) for name in self.cases})
        return self

    def _with_its_foulings(self, name: str) -> CaseChanges:
        chosen = chosen_foulings(Values(self.in_operation(name)))
        return CaseChanges(self.cases[name], {f"{side}.fouling": fouling for side, fouling in chosen.items()})

    @property
    def held_foulings(self) -> dict[str, object]:
        """The changes that fix each named service's fouling at its present number, where other inputs could move it."""
        services = {side: each.fouling for side, each in self.streams.items() if isinstance(each.fouling, Service)}
        held = {f"{side}.fouling": each for side, each in services.items() if each.varies}
        for name, changes in self.cases.items():
            own = (
                (path, each)
                for path, each in changes.foulings.items()
                if path in changes or held.get(path, each) != each
            )
            held |= {f"cases.{name}.{path}": each for path, each in own}
        return {path: f"{float(each)!r} m2K/W" for path, each in held.items()}

    @property
    def controlled_side(self) -> Side | None:
        """The side of the stream that has a valve or a bypass, if one has."""
        return next((side for side, stream in self.streams.items() if stream.control), None)

    def without(self, paths: Collection[str]) -> Self:
        """Returns a draft from which these keys are removed, in every operating case too."""
        stated = [path for path in paths if self.get(path) is not None]
        stated += [f"cases.{name}.{path}" for name, changes in self.cases.items() for path in changes if path in paths]
        if not stated:
            return self
        # A case that changes nothing else must still stay, so it is given the removal itself.
        return self.varied({path: NONE if path.startswith("cases.") else None for path in stated})

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the case as a TOML file. If it stems from a file, that file's comments and order are kept.

        Raises `CaseError` if the path is that very file, which is never written over, or cannot be written.
        """
        destination, source = Path(path), self._source
        check_destination(destination, (".toml",), [source.path] if source else [])
        if any(callable(stream.method) for stream in self.streams.values()):
            raise CaseError("A method that is a Python function cannot be saved in a file. Name a method in its place.")
        text = edited(source.text if source else "", self.to_dict(), lambda tables: self.draft(tables).to_dict())
        with whole_or_nothing(destination) as scratch:
            scratch.write_text(text, encoding="utf-8")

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
