"""The whole case, as far as it can be checked without arithmetic."""

from collections.abc import Mapping
from typing import Any, Self

from hxsize.case.hardware import Pipe
from hxsize.case.parts import ALTERNATIVES, Geometry, Outside, Stream, Target
from hxsize.case.paths import INPUTS, SEGMENTS, OpenTable
from hxsize.case.readers import Text, count, fold
from hxsize.case.table import Faults, Key, Nested, Table, optional
from hxsize.core.problem import Side
from hxsize.correlations.methods import METHODS
from hxsize.errors import CaseError, did_you_mean, quote

FORMAT = 1
_SHELL_KEYS = ("shell_inner_diameter", "shell_size", "fins", "nozzle_diameter")


class _Format:
    expected = f"{FORMAT}"

    def __call__(self, given: object) -> int:
        if count(10**6)(given) > FORMAT:
            raise CaseError(f"the file is in format {given}, and this hxsize reads format {FORMAT}. Upgrade hxsize.")
        return FORMAT


class Schema(Table):
    format = Key(_Format(), "The version of the case format", FORMAT)
    title = optional(Text(), "Shown above every result")
    segments = optional(SEGMENTS, "For each leg. If left out, 32, doubled until the profile is smooth")
    geometry = Key(Nested(Geometry), "The hardware", {})
    tube = Key(Nested(Stream), "The stream in the tube", required=True)
    annulus = optional(Nested(Stream), "The stream in the shell")
    outside = optional(Nested(Outside), "In place of `annulus`, for a single tube")
    target = Key(Nested(Target), "What the unit must do", {})
    uncertainty = Key(OpenTable('a table such as "tube.flow" = "5 %"', True), "Standard deviations", {})
    columns = Key(OpenTable('a table such as "FT-101" = "tube.flow [kg/h]"', False), "A table's own headers", {})

    @property
    def streams(self) -> dict[Side, Stream]:
        sides: dict[Side, Stream | None] = {"tube": self.tube, "annulus": self.annulus}
        return {side: stream for side, stream in sides.items() if stream is not None}

    def get(self, path: str) -> Any:
        """The value at a dotted path, or None."""
        value: Any = self
        for name in path.split("."):
            value = getattr(value, name) if isinstance(value, Table) and name in value.keys else None
        return value

    def check(self) -> list[str]:
        faults = self._check_flows()
        if self.has("annulus") == self.has("outside"):
            state = "it cannot be given together with [outside]" if self.has("annulus") else "it is missing"
            faults.append(f"annulus: {state}. Give [annulus] for a double pipe, or [outside] for a single tube.")
        elif self.has("outside"):
            shell = [f"geometry.{name}" for name in _SHELL_KEYS if self.geometry.has(name)]
            shell += ["geometry.annulus_branches"] * (self.geometry.annulus_branches > 1)
            shell += ["target.annulus_outlet_temperature"] * self.target.has("annulus_outlet_temperature")
            shell += [f"uncertainty.{path}" for path in self.uncertainty if path.startswith("annulus.")]
            faults += [f"{path}: a single tube has no annulus. Remove it, or give [annulus]." for path in shell]
        method = self.annulus and self.annulus.method
        if isinstance(method, str) and not METHODS[method].in_shell:
            offered = ", ".join(name for name, each in METHODS.items() if each.in_shell)
            faults.append(f'annulus.method = "{method}": it is for round tubes only. Expected one of {offered}.')
        return faults

    def _check_flows(self) -> list[str]:
        unknown = [side for side, stream in self.streams.items() if not stream.has("flow")]
        both = self.target.has("tube_outlet_temperature") and self.target.has("annulus_outlet_temperature")
        if both and self.annulus and not unknown:
            return ["target: both outlet temperatures and both flows are one too many. Leave one of the four out."]
        return [] if both and len(unknown) == 1 else [f"{side}.{Stream.missing('flow')}" for side in unknown]

    def lacks(self, length: bool) -> list[str]:
        """The faults of a geometry that is not complete enough to rate or, without `length`, to size."""
        geometry, names = self.geometry, []
        if not geometry.has("tube_size"):
            names += ["tube_inner_diameter"] + ["tube_outer_diameter"] * self.has("annulus")
        if self.has("annulus") and not geometry.has("shell_size"):
            names.append("shell_inner_diameter")
        inner, outer = geometry.tube_inner_diameter, geometry.tube_outer_diameter
        bare_fins = geometry.fins and not geometry.fins.has("material")
        if geometry.has("tube_size") or bare_fins or (inner and outer and outer > inner * (1 + 1e-9)):
            names.append("wall")
        if length:
            names.append("leg_length" if geometry.has("hairpins") else "length")
        return [f"geometry.{Geometry.missing(name)}" for name in names if not geometry.has(name)]

    def varied(self, changes: Mapping[str, object]) -> Self:
        """A draft with some keys replaced. It keeps its faults, and the rules between numbers are not applied."""
        return self.draft(self._changed(changes))

    def _changed(self, changes: Mapping[str, object]) -> dict[str, Any]:
        """This case's keys with some replaced. A key displaces those that say the same in another way."""
        tree: dict[str, Any] = self.given()
        folded = {fold(path): value for path, value in changes.items()}
        for path, value in folded.items():
            head, _, rest = path.partition(".")
            if head in ("uncertainty", "columns") and rest:
                name = rest if head == "uncertainty" else next(p for p in changes if fold(p) == path).partition(".")[2]
                pairs = {**tree.get(head, {}), name: value}
                tree[head] = {key: each for key, each in pairs.items() if each is not None}
                continue
            if path not in INPUTS and path not in Schema.keys:
                raise Faults(f"{quote(path)[1:-1]}: there is no such key.{did_you_mean(path, [*INPUTS, *Schema.keys])}")
            *parents, name = path.split(".")
            table = tree
            for parent in parents:
                held = table.get(parent)
                table[parent] = (
                    held.given() if isinstance(held, Table) else dict(held) if isinstance(held, dict) else {}
                )
                table = table[parent]
            if value is not None:
                self._displace(table, head, name, folded)
            table[name] = value
        return tree

    def _displace(self, table: dict[str, Any], head: str, name: str, changes: Mapping[str, object]) -> None:
        rivals = [rival for pair in ALTERNATIVES for own, other in (pair, pair[::-1]) if name in own for rival in other]
        if head == "target" and name.endswith("temperature") and all(s.has("flow") for s in self.streams.values()):
            rivals += ["tube_outlet_temperature", "annulus_outlet_temperature"]
        for rival in rivals:
            dropped = None if f"{head}.{rival}" in changes else table.pop(rival, None)
            if rival == "tube_size" and isinstance(dropped, Pipe):
                table.update(tube_inner_diameter=f"{dropped.inner!r} m", tube_outer_diameter=f"{dropped.outer!r} m")
