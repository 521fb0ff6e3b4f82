"""A case's numbers as arrays, some of them replaced by one value for each operating point."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from hxsize.arrays import Array, Index, column
from hxsize.case.hardware import Material
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure

if TYPE_CHECKING:  # a case checks its own rules through its values
    from hxsize.case.case import Case


@dataclass(frozen=True)
class Series:
    """One key's value at each point: SI numbers of one kind or, with no kind, whatever the key takes."""

    values: NDArray[Any]
    kind: Kind | None = None

    def __getitem__(self, points: Index | slice) -> "Series":
        return Series(self.values[points], self.kind)

    def at(self, point: int) -> object:
        """One value, as a case takes it."""
        return self.values[point] if self.kind is None else Measure(self.values[point], self.kind)


@dataclass(frozen=True)
class Values:
    case: "Case"
    series: Mapping[str, Series] = field(default_factory=dict)
    count: int = 1

    def take(self, points: Index) -> "Values":
        return Values(self.case, {path: each[points] for path, each in self.series.items()}, len(points))

    def find(self, path: str) -> Array | None:
        if path in self.series:
            return column(self.series[path].values)
        value = self.case.get(path)
        return None if value is None else column(value.conductivity if isinstance(value, Material) else value)

    def __getitem__(self, path: str) -> Array:
        found = self.find(path)
        if found is None:
            raise KeyError(path)
        return found

    def diameters(self) -> tuple[Array | None, Array | None, Array | None]:
        """The tube's bore and outside, and the shell's bore, however each was given."""
        tube, shell = self.case.geometry.tube_size, self.case.geometry.shell_size
        bore = column(tube.inner) if tube else self.find("geometry.tube_inner_diameter")
        outer = column(tube.outer) if tube else self.find("geometry.tube_outer_diameter")
        if outer is None and self.case.outside:
            outer = bore
        return bore, outer, column(shell.inner) if shell else self.find("geometry.shell_inner_diameter")

    def length(self) -> Array | None:
        hairpins, leg = self.find("geometry.hairpins"), self.find("geometry.leg_length")
        return self.find("geometry.length") if hairpins is None or leg is None else 2.0 * hairpins * leg

    def each(self, values: NDArray[Any]) -> NDArray[Any]:
        return values[:, 0] if len(values) == self.count else values[:, 0].repeat(self.count)
