"""What every result shares: it is immutable, it gives its JSON, and it can show itself."""

from math import isfinite
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

from hxsize.arrays import Array
from hxsize.case.case import FORMAT
from hxsize.units.kinds import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


class Views(Protocol):
    def figure(self, result: "Result", units: System) -> "Figure": ...

    def frame(self, result: "Result", units: System) -> "DataFrame": ...

    def notebook(self, result: "Result") -> str: ...


class Result:
    # The package sets this, so that studies need not import the reports that sit above them.
    """The base of every result. A result cannot be changed, gives its JSON, and can plot itself."""

    _views: ClassVar[Views]

    def _body(self) -> dict[str, Any]:
        """The JSON keys. A long list may be an iterator, so that it can be written as it is made."""
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """Returns the result as the dictionary that `--json` prints. Its values are in SI, with units in the keys."""
        return {key: list(value) if hasattr(value, "__next__") else value for key, value in document(self).items()}

    def plot(self, units: System = "si") -> "Figure":
        """Returns the result's main plots as a matplotlib figure. `units` is "si" or "us"."""
        return self._views.figure(self, units)

    def _repr_html_(self) -> str:
        return self._views.notebook(self)


class Tabular(Result):
    """A result that can also be given as a table."""

    def to_frame(self, units: System = "si") -> "DataFrame":
        """Returns the table that `--out` writes, as a pandas DataFrame with the unit in each header."""
        return self._views.frame(self, units)


def document(result: Result) -> dict[str, Any]:
    """A result's JSON, in which a long list may be an iterator."""
    return {"format": FORMAT, **result._body()}


def finite(value: Any) -> float | None:
    """A number for JSON, which has no NaN."""
    return float(value) if value is not None and isfinite(value) else None


def whole(value: Any) -> int | None:
    return int(value) if finite(value) is not None else None


def listed(values: Array) -> list[float | None]:
    return [value if isfinite(value) else None for value in values.tolist()]
