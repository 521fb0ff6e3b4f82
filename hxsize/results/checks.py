"""A unit's checks in words, and the notices that they give."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from hxsize.arrays import Mask
from hxsize.checks.base import Wording
from hxsize.checks.verdict import criterion
from hxsize.core.sides import Side
from hxsize.readout.figures import CheckKey, Figures, Reading
from hxsize.results.base import finite
from hxsize.results.notices import Notice, caution
from hxsize.units.display import number
from hxsize.units.kinds import Kind
from hxsize.units.messages import joined, phrase

CheckStatus = Literal["pass", "fail", "accepted", "unchecked"]
UnitStatus = Literal["pass", "caution", "fail"]


@dataclass(frozen=True)
class Check:
    """One thing that a unit must do. `value` and `limit` are in `unit`, which is SI."""

    name: str
    side: str | None
    status: CheckStatus
    value: float | None
    limit: float | None
    unit: str
    message: str

    @property
    def label(self) -> str:
        """Its name, with any side before it."""
        return self.name if "." in self.name or not self.side else f"{self.side}.{self.name}"

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"message": str(self.message)}


def kind_of(check: Check, figures: Figures[float]) -> Kind:
    """Of its value and its limit."""
    key = next(key for key in figures.checks if (key.name, key.side) == (check.name, check.side))
    return criterion(key).wordings[int(figures.checks[key].wording)].kind


def _sentence(words: str, wording: Wording, key: CheckKey, found: Reading[float]) -> str:
    """With as many digits as it takes to tell the figure from its limit."""
    kind = wording.kind
    apart = (n for n in (3, 4, 5) if number(found.value, kind, "si", n) != number(found.limit, kind, "si", n))
    digits = next(apart, 3) if found.utilisation > 1.0 else 3
    return phrase(
        words,
        side=key.side,
        pipe="tube" if key.side == "tube" else "shell",
        value=kind.of(found.value, digits),
        limit=kind.of(found.limit, digits),
        detail=wording.detail.of(found.detail),
    )


def explained(figures: Figures[float], found: Iterable[Notice]) -> tuple[tuple[Check, ...], list[Notice]]:
    """The checks of one point, and its notices with theirs. One that explains a failed check takes that severity."""
    checks, notices, own = [], list(found), []
    for key, reading in figures.checks.items():
        if np.isnan(reading.wording):  # it applies to other points of the same table
            continue
        declared, fails = criterion(key), reading.utilisation > 1.0
        wording = declared.wordings[int(reading.wording)]
        words = _sentence((fails and wording.failed) or wording.kept, wording, key, reading)
        status: CheckStatus = "unchecked" if np.isnan(reading.utilisation) else "pass"
        value, limit = finite(reading.value), finite(reading.limit)
        if fails:
            status = "accepted" if key.accepted else "fail"
            variable = declared.name[4:] if key.group == "limit" else None
            notice = Notice(declared.code, key.side, words, variable, value, limit)
            if not wording.failed:
                notice = next(each for each in notices if (each.code, each.side) == (key.name, key.side))
                notices.remove(notice)
            words = joined([notice.message, "The case accepts this." if key.accepted else declared.advice])
            if notice.code:
                own.append(replace(notice, message=words, severity="caution" if key.accepted else "fail"))
        elif wording.caution:
            own.append(caution(wording.caution, None if key.group == "aim" else key.side, words))
        unit = wording.kind.unit.replace("dimensionless", "")
        checks.append(Check(key.name, key.side, status, value, limit, unit, words))
    return tuple(checks), [*dict.fromkeys(own), *notices]


def check_flags(figures: Figures[Any]) -> Iterator[tuple[Side | None, str, Mask, bool]]:
    """The same notices over many points: the side, the code, the points, and whether it is a caution."""
    for key, reading in figures.checks.items():
        declared = criterion(key)
        if declared.code:
            yield key.side, declared.code, reading.utilisation > 1.0, key.accepted
        for place, wording in enumerate(declared.wordings):
            if wording.caution:
                yield None if key.group == "aim" else key.side, wording.caution, reading.wording == place, True
