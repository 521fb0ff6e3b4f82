"""A unit's checks in words, and the notices that they give."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from hxsize.arrays import Mask
from hxsize.case.schema.operating import DESIGN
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
    """One thing that a unit must do, and whether it does it.

    Attributes:
        name: The dotted key of an aim or a limit, such as "tube.max_pressure_drop", or the name of a hazard.
        side: "tube" or "annulus", or None for a check of the whole unit.
        status: "pass", "fail", "accepted" for a failed hazard that the case accepts, or "unchecked".
        value: What the unit reaches, or None if that is not known.
        limit: What the value is held against, or None if that is not known.
        unit: The SI unit of the value and the limit.
        message: A sentence that gives the outcome.
        case: The name of the operating case in which the check is worst, and from which its figures come.
    """

    name: str
    side: str | None
    status: CheckStatus
    value: float | None
    limit: float | None
    unit: str
    message: str
    case: str = DESIGN

    @property
    def label(self) -> str:
        """The check's name, with its side before it, as in "tube.wall-freezing"."""
        return self.name if "." in self.name or not self.side else f"{self.side}.{self.name}"

    def to_dict(self) -> dict[str, Any]:
        """Returns the check as it stands in a result's JSON."""
        return vars(self) | {"message": str(self.message)}


def failures_in_words(checks: Iterable[Check]) -> str:
    """Returns the messages of the checks that fail, each with its stream where it does not name that itself."""

    def where(check: Check) -> str:
        side = f"the {check.side}" if check.side and check.side not in str(check.message) else ""
        return ", in ".join(filter(None, (f'the case "{check.case}"' * (check.case != DESIGN), side)))

    return joined(
        phrase("In {where}: {message}", where=where(each), message=each.message) if where(each) else each.message
        for each in checks
        if each.status == "fail"
    )


def kind_of(check: Check, figures: Figures[float]) -> Kind:
    """Returns the kind of quantity of a check's value and limit."""
    key = next(key for key in figures.checks if (key.name, key.side) == (check.name, check.side))
    return criterion(key).wordings[int(figures.checks[key].wording)].kind


def _sentence(words: str, wording: Wording, key: CheckKey, found: Reading[float]) -> str:
    """Fills in a check's sentence, with as many digits as it takes to tell the figure from its limit."""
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


def explained(figures: Figures[float], found: Iterable[Notice], case: str) -> tuple[tuple[Check, ...], list[Notice]]:
    """Returns the checks of one point and its notices. A notice that explains a failed check takes its severity."""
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
            own.append(caution(wording.caution, key.side, words))
        unit = wording.kind.unit.replace("dimensionless", "")
        checks.append(Check(key.name, key.side, status, value, limit, unit, words, case))
    return tuple(checks), [replace(each, case=case) for each in (*dict.fromkeys(own), *notices)]


def check_flags(figures: Figures[Any]) -> Iterator[tuple[Side | None, str, Mask, bool]]:
    """Yields the checks' notices over many points, each as its side, code and points, and whether it is a caution."""
    for key, reading in figures.checks.items():
        declared = criterion(key)
        if declared.code:
            yield key.side, declared.code, reading.utilisation > 1.0, key.accepted
        for place, wording in enumerate(declared.wordings):
            if wording.caution:
                yield key.side, wording.caution, reading.wording == place, True
