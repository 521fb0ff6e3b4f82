"""Words the checks and the notices of a unit that has several operating cases."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from hxsize.case.case import Case
from hxsize.case.schema.operating import CLEAN, DESIGN
from hxsize.checks.cases import HAS_SOLUTION, SOLVED_KEY
from hxsize.readout.figures import Figures
from hxsize.results.checks import Check, kind_of
from hxsize.results.notices import Notice
from hxsize.units.messages import joined, phrase


class RatedCase(Protocol):
    """What is needed here of one operating case's rating."""

    @property
    def case(self) -> Case: ...

    @property
    def si(self) -> Figures[float]: ...

    @property
    def checks(self) -> tuple[Check, ...]: ...

    @property
    def notices(self) -> tuple[Notice, ...]: ...


def _advice(check: Check, own: RatedCase, design: RatedCase) -> str | None:
    """Returns what to do about a check that fails because of how an operating case is written or controlled."""
    name, changes = check.case.removesuffix(CLEAN), design.case.cases.get(check.case.removesuffix(CLEAN), {})
    has_less_flow = any(path.endswith(".flow") and own.case.get(path) for path in changes) and any(
        own.si.stream(side).flow < design.si.stream(side).flow for side in own.case.streams
    )
    if check.name == "target.duty" and has_less_flow and check.name not in changes:
        words = 'It has less flow, but the same duty. That can be a share too: <cases.{name}.target.duty> = "50 %".'
        return phrase(words, name=name)
    stream = next((each for side, each in design.case.streams.items() if side == check.side), None)
    if name != DESIGN and check.name.startswith("target.") and stream and not stream.flow_is_known:
        words = 'If that outlet was only meant to give the flow, write <cases.{name}.{key}> = "none".'
        return None if check.name in changes else phrase(words, name=name, key=check.name)
    side, other = check.side, next((side for side in own.case.streams if side != check.side), None)
    is_throttled = own.case.get(f"{side}.control") == "valve" and own.si.control.share < 1.0
    if is_throttled and other and "." in check.name and own.case.streams[other].form.keeps_its_phase:
        return f"Its valve has cut its flow. A bypass on the {other} stream, in place of that valve, keeps the flow up."
    return None


def _fouled_too(clean: Check, fouled: RatedCase) -> str | None:
    """A check that is worst when clean must not seem to fail only then."""
    check = next((each for each in fouled.checks if each.label == clean.label and each.status == "fail"), None)
    if check is None or clean.status != "fail" or check.value is None:
        return None
    return phrase("It fails when fouled too, at {value}.", value=kind_of(check, fouled.si).of(check.value))


def worst_checks(figures: Figures[float], cases: Mapping[str, RatedCase | str]) -> Iterator[Check]:
    """Yields each check as it is in the case where it is worst. A case that has no solution is given as the reason."""
    listed, design = list(cases.items()), cases[DESIGN]
    assert not isinstance(design, str)
    for key, reading in sorted(figures.checks.items(), key=lambda each: each[0] != SOLVED_KEY):
        if np.isnan(reading.wording):
            continue
        name, own = listed[int(figures.worst_cases.get(key, 0))]
        if isinstance(own, str):
            yield Check(key.name, None, "fail", None, None, "", own, name)
            continue
        check = next(each for each in own.checks if (each.name, each.side) == (key.name, key.side))
        advice = _advice(check, own, design) if check.status == "fail" else None
        fouled = cases[name.removesuffix(CLEAN)]
        also = _fouled_too(check, fouled) if name.endswith(CLEAN) and not isinstance(fouled, str) else None
        yield replace(check, message=joined([check.message, also, advice])) if also or advice else check


def further_notices(others: Sequence[tuple[str, RatedCase | str]]) -> Iterator[Notice]:
    """Yields the failures and the cautions of the cases other than the design case."""
    for name, own in others:
        if isinstance(own, str):
            yield Notice(HAS_SOLUTION.code, None, own, severity="fail", case=name)
        else:
            yield from (each for each in own.notices if each.severity != "info")
