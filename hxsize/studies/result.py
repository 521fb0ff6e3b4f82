"""What every result shares: it is immutable, it gives quantities, and it can show itself."""

from collections.abc import Callable, Mapping
from math import isfinite
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

import numpy as np

from hxsize.case.schema import FORMAT
from hxsize.units.kinds import NUMBER, Kind, System
from hxsize.units.measure import quantity

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Told how much is done, and of how much.
Progress = Callable[[int, int], None]


def quiet(done: int, total: int) -> None:
    """Progress that nobody watches."""


class Views(Protocol):
    def figure(self, result: "Result", units: System) -> "Figure": ...

    def notebook(self, result: "Result") -> str: ...


class Result:
    # The package sets this, so that studies need not import the reports that sit above them.
    _views: ClassVar[Views]

    def _body(self) -> dict[str, Any]:
        """The JSON keys. A long list may be an iterator, so that it can be written as it is made."""
        raise NotImplementedError

    def _document(self) -> dict[str, Any]:
        return {"format": FORMAT, **self._body()}

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: SI, with the unit in each key."""
        return {key: list(value) if hasattr(value, "__next__") else value for key, value in self._document().items()}

    def plot(self, units: System = "si") -> "Figure":
        """The result's main plots, as a matplotlib figure."""
        return self._views.figure(self, units)

    def _repr_html_(self) -> str:
        return self._views.notebook(self)


def finite(value: Any) -> float | None:
    """A number for JSON, which has no NaN."""
    return float(value) if value is not None and isfinite(value) else None


def whole(value: Any) -> int | None:
    return int(value) if finite(value) is not None else None


class Figures:
    """SI figures by name, of one point or of many."""

    _figures: Mapping[str, Any]

    def _si(self, name: str) -> Any:
        """A figure as a bare SI number or array. It is NaN where it does not apply."""
        return self._figures.get(name, np.nan)

    def _json(self, *names: str) -> dict[str, float | None]:
        return {name + getattr(type(self), name).kind.suffix: finite(self._si(name)) for name in names}


class Reported:
    """A figure as an attribute: a new Pint quantity, a bare number if it has no unit, or None."""

    def __init__(self, kind: Kind = NUMBER) -> None:
        self.kind = kind

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, figures: Figures | None, owner: type) -> Any:
        if figures is None:
            return self
        value = figures._si(self.name)
        if np.ndim(value) == 0 and not isfinite(value):
            return None
        value = np.array(value) if np.ndim(value) else float(value)
        return value if self.kind == NUMBER else quantity(value, self.kind)

    def __set__(self, figures: Figures, value: object) -> None:
        raise AttributeError("a result cannot be changed")
