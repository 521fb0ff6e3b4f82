"""Ratings at many points: of `rate_many`, of a sweep, and of a table."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxsize.arrays import Array, Index, Mask
from hxsize.case.case import Case
from hxsize.case.schema.operating import CLEAN, DESIGN
from hxsize.case.values import Series
from hxsize.checks.cases import worst_of
from hxsize.core.sides import Side
from hxsize.errors import NoSolution
from hxsize.readout.figures import Figures
from hxsize.readout.readout import SourcesUsed
from hxsize.readout.survey import Finding
from hxsize.records import present
from hxsize.results.assumed import assumed
from hxsize.results.base import Tabular, finite
from hxsize.results.causes import CODES, cautioned
from hxsize.results.checks import check_flags
from hxsize.results.notices import Notice
from hxsize.results.rating import Labels, OutsideRating, Rating, StreamRatings, UnitAttributes
from hxsize.setup.logs.log import Log
from hxsize.setup.variation import with_values
from hxsize.units.kinds import NUMBER, Kind

_Raised = tuple[str | None, str, Mask, bool]  # a side, a code, the points, and whether it is a caution
CROSS = "The measured temperatures cross: an outlet lies beyond an inlet, or beyond the other outlet in parallel flow."


def tally(rows: int, errors: Mapping[int, str]) -> dict[str, int]:
    return {"rows": rows, "rated": rows - len(errors), "failed": len(errors)}


@dataclass(frozen=True, eq=False, repr=False)
class Ratings(UnitAttributes[Array], Tabular):
    """What an exchanger does at each of many operating points, as `hxsize.rate_many` returns it.

    Each figure is an array, which is NaN at a point that has no answer. `ratings[3]` is the `Rating` of one point.

    Attributes:
        case: The case that gave every key which does not vary.
        si: The same figures as bare SI arrays.
        varied: The values of each key that varies, by its dotted path.
        notices: The remarks on the points as a whole.
        name: The name of the operating case whose figures these are.
    """

    case: Case
    si: Figures[Array]
    varied: Mapping[str, Series]
    _errors: Mapping[int, str]
    _labels: list[Labels]
    _label_of: Index
    _findings: list[Finding]
    _sources: SourcesUsed
    notices: tuple[Notice, ...] = field(default=(), kw_only=True)
    name: str = field(default=DESIGN, kw_only=True)
    _cases: Mapping[str, "Ratings"] = field(default_factory=dict, kw_only=True)

    @classmethod
    def of_cases(cls, ratings: Mapping[str, "Ratings"]) -> "Ratings":
        """Returns the design case's ratings, with each point's checks where they are worst among these cases."""
        design, *others = ratings.values()
        worst = worst_of(design.si, [(each.si, each.name.endswith(CLEAN)) for each in others])
        return replace(design, si=worst, _cases=ratings)

    @property
    def tube(self) -> StreamRatings:
        """The figures of the stream in the tube."""
        return StreamRatings(self.si.tube)

    @property
    def annulus(self) -> StreamRatings | None:
        """The figures of the stream in the annulus, or None for a single tube."""
        return StreamRatings(self.si.annulus) if self.case.annulus else None

    @property
    def outside(self) -> OutsideRating[Array] | None:
        """The figures of the outermost surface, or None unless the unit has surroundings at a stated temperature."""
        return OutsideRating(self.si.outside) if present(self.si.outside.surface_temperature) else None

    @property
    def errors(self) -> dict[int, str]:
        """The reason why a point has no answer, for each such point by its index."""
        return dict(sorted(self._errors.items()))

    @property
    def solved(self) -> Mask:
        """For each point, whether it has an answer."""
        return np.isfinite(self.si.duty)

    @property
    def feasible(self) -> Mask:
        """For each point, whether it has an answer in which both streams can flow as stated."""
        return self.solved & self.si.feasible()

    @property
    def assumed(self) -> dict[str, object]:
        """The values that hxsize assumed for keys which neither the case nor the points give, at the first solved
        point.
        """
        if not self.solved.any():
            return {}
        first = int(self.solved.argmax())
        case = with_values(self.case, {path: series.at(first) for path, series in self.varied.items()})
        return assumed(case, self.si.at(first))

    def __len__(self) -> int:
        return len(self._label_of)

    def _flags(self) -> Iterator[_Raised]:
        yield from check_flags(self.si)
        for finding in self._findings:
            for grave in (True, False):
                (rows := np.zeros(len(self), dtype=bool))[finding.points] = cautioned(finding) == grave
                yield finding.side, CODES[finding.cause], rows, grave
        stated = [{(each.side or "", each.code, each.severity) for each in labels.notices} for labels in self._labels]
        for side, code, severity in sorted(set().union(*stated)):
            rows = np.array([(side, code, severity) in each for each in stated])[self._label_of]
            yield side or None, code, rows, severity == "caution"

    @cached_property
    def _raised(self) -> tuple[dict[str, Mask], dict[str, Mask]]:
        """The points that raise each side's notice, and those for which it is a caution."""
        raised: dict[str, Mask] = {}
        cautions: dict[str, Mask] = {}
        solved = self.solved
        failing: dict[object, Mask] = {(key.side, key.name): each > 1.0 for key, each in self.si.utilisations().items()}
        for side, code, rows, grave in self._flags():
            name = f"{side}: {code}" if side else code
            raised[name] = (rows & solved) | raised.get(name, False)
            if grave:
                cautions[name] = (rows & solved & ~failing.get((side, code), np.False_)) | cautions.get(name, False)
        for other in list(self._cases.values())[1:]:
            for name, rows in other.flagged(only_cautions=True).items():
                raised[name], cautions[name] = ((rows & solved) | each.get(name, False) for each in (raised, cautions))
        return raised, cautions

    def flagged(self, only_cautions: bool = False) -> dict[str, Mask]:
        """Returns the points that raise each notice, by its side and code, as in "tube: transition"."""
        return {name: rows.copy() for name, rows in self._raised[only_cautions].items() if rows.any()}

    @property
    def governing_cases(self) -> list[str]:
        """For each point, the name of the operating case that governs it. It is empty where there is no answer."""
        return ["" if point in self._errors else self[point].governing_case for point in range(len(self))]

    def failed(self) -> dict[str, Mask]:
        """Returns the points that fail each check, by the check's label."""
        return {
            key.label: rows for key, utilisation in self.si.utilisations().items() if (rows := utilisation > 1.0).any()
        }

    @property
    def status(self) -> NDArray[np.str_]:
        """Each point's verdict: "pass", "caution" or "fail". It is empty for a point that has no answer."""
        cautions = np.any([np.zeros(len(self), dtype=bool), *self._raised[True].values()], axis=0)
        return np.select([~self.solved, ~self.si.passes(), cautions], ["", "fail", "caution"], "pass")

    @cached_property
    def _findings_by_point(self) -> tuple[Index, Index, Index]:
        """Where each point's entries begin, and each entry's finding and row."""
        sizes = [len(finding.points) for finding in self._findings]
        points = np.concatenate([np.zeros(0, dtype=np.intp), *(finding.points for finding in self._findings)])
        order = points.argsort(kind="stable")
        which = np.repeat(np.arange(len(sizes)), sizes)[order]
        return (points[order].searchsorted(np.arange(len(self) + 1)), which, order - np.cumsum([0, *sizes])[which])

    def _is_clean_already(self, name: str, point: int) -> bool:
        """Where a fouling is varied, a point that has none needs no clean case beside it."""
        fouled = self._cases[name.removesuffix(CLEAN)].si.at(point)
        return name.endswith(CLEAN) and all(fouled.stream(side).fouling == 0.0 for side in self.case.streams)

    def __getitem__(self, point: int) -> Rating:
        point = range(len(self))[point]
        if point in self._errors:
            raise NoSolution(self._errors[point])
        if self._cases:
            listed = (each for name, each in self._cases.items() if not self._is_clean_already(name, point))
            return Rating.of_cases({each.name: each._errors.get(point) or each[point] for each in listed})
        begins, which, rows = self._findings_by_point
        found = tuple((self._findings[which[entry]], rows[entry]) for entry in range(begins[point], begins[point + 1]))
        used = tuple(key for key, points in self._sources.items() if points[point])
        return Rating(self.case, self.si.at(point), self._labels[self._label_of[point]], found, used, name=self.name)

    def _row(self, point: int) -> dict[str, Any]:
        return {"error": str(self._errors[point])} if point in self._errors else self[point].to_dict()

    def _body(self) -> dict[str, Any]:
        return {"notices": [notice.to_dict() for notice in self.notices], "rows": map(self._row, range(len(self)))}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} points, {len(self._errors)} without an answer>"


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Ratings):
    """The `Ratings` at evenly spaced values of one input, as `hxsize.sweep` returns them.

    Attributes:
        key: The dotted path of the input that was swept.
        sized: Whether each point has the length that it needs. That, and any flow that was found, are then in `varied`.
    """

    key: str
    sized: bool = False

    def _body(self) -> dict[str, Any]:
        swept = self.varied[self.key]
        rows = ({"value": value, **self._row(point)} for point, value in enumerate(swept.values.tolist()))
        return {"key": self.key, "unit": (swept.kind or NUMBER).unit.replace("**", "^"), "rows": rows}


class Residual(NamedTuple):
    """A column of measurements, less the model's values."""

    side: Side
    name: str
    kind: Kind
    values: Array

    @property
    def path(self) -> str:
        return f"{self.side}.{self.name}"


@dataclass(frozen=True, eq=False, repr=False)
class BatchRatings(Ratings):
    """The `Ratings` of the rows of a table, as `hxsize.batch` returns them.

    Attributes:
        log: The table, as it was read.
        residuals: For each column of measurements, the measured values less the model's.
    """

    log: Log
    residuals: tuple[Residual, ...]
    _crossed: Mask

    def _unread(self) -> list[dict[int, str]]:
        return [self.log.unread[each.path] for each in self.residuals]

    def _flags(self) -> Iterator[_Raised]:
        yield from super()._flags()
        yield None, "temperature-cross", self._crossed, False
        unread = np.isin(np.arange(len(self)), [row for faults in self._unread() for row in faults])
        yield None, "bad-measurement", unread, False

    def _remarks(self, point: int) -> list[Notice]:
        unread = [faults[point] for faults in self._unread() if point in faults]
        remarks = [Notice("bad-measurement", None, "No residual: " + fault) for fault in unread]
        return remarks + ([Notice("temperature-cross", None, CROSS)] if self._crossed[point] else [])

    def doubts(self) -> dict[int, str]:
        """Returns the reason for doubt in each rated row whose measurements are in doubt, by the row's index."""
        rows = {*np.flatnonzero(self._crossed).tolist(), *(row for faults in self._unread() for row in faults)}
        return {row: self._remarks(row)[0].message for row in rows - self._errors.keys()}

    def _row(self, point: int) -> dict[str, Any]:
        row = self.log.origin(point) | super()._row(point)
        if "error" not in row and self.residuals:
            row["residuals"] = {
                f"{each.side}_{each.name}{each.kind.suffix}": finite(each.values[point]) for each in self.residuals
            }
            row["notices"] += [notice.to_dict() for notice in self._remarks(point)]
        return row

    def _body(self) -> dict[str, Any]:
        return {"summary": tally(len(self), self._errors), **super()._body()}
