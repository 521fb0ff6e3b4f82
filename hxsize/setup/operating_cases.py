"""Takes a case apart into its operating cases, each of which stands alone and can be set up as any case can."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.case.schema.operating import CLEAN, DESIGN, is_a_share
from hxsize.case.values import Series
from hxsize.errors import CaseError, NoSolution
from hxsize.setup.setup import Setup, checked, set_up, with_any_pipes
from hxsize.setup.variation import setups
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import in_table, phrase

_KINDS = {"tube.flow": kinds.MASS_FLOW, "annulus.flow": kinds.MASS_FLOW, "target.duty": kinds.POWER}


@dataclass(frozen=True)
class OperatingCase:
    """One set of conditions in which the unit must work. `changes` are those that the file states for it."""

    name: str
    case: Case
    changes: Mapping[str, object] = field(default_factory=dict)
    is_clean: bool = False

    @property
    def has_a_target(self) -> bool:
        """Whether it has a target that counts. A clean unit keeps one only as its controller's set point."""
        return bool(self.case.target.aims) and not self.is_clean

    @property
    def stretch(self) -> float:
        """The length that it must have, over the length that its target needs."""
        return 1.0 + (self.case.target.overdesign or 0.0)

    def share_of(self, path: str) -> float | None:
        """Returns its value of a key over the design case's, or None if it does not follow that."""
        if isinstance(own := self.changes.get(path), Measure) and is_a_share(own):
            return float(own)
        is_cleaned = self.is_clean and path.endswith(".fouling")
        return None if own is not None or is_cleaned or self.case.get(path) is None else 1.0

    def following(self, varied: Mapping[str, Series]) -> dict[str, Series]:
        """Returns its own values of the keys that vary in the design case."""
        shares = {path: share for path in varied if (share := self.share_of(path))}
        return {
            path: varied[path] if share == 1.0 else Series(share * varied[path].values, varied[path].kind)
            for path, share in shares.items()
        }

    def named(self, message: str) -> str:
        """Returns a message that says which case it is about, unless that is the design case."""
        return (
            message
            if self.name == DESIGN
            else phrase('In the case "{name}": {message}', name=self.name, message=message)
        )

    @contextmanager
    def naming_itself(self) -> Iterator[None]:
        """Makes any refusal say which case it is about."""
        try:
            yield
        except NoSolution as error:
            raise NoSolution(self.named(error.args[0])) from None
        except CaseError as error:
            if self.name == DESIGN:
                raise
            raise CaseError(
                *(in_table(f"cases.{self.name.removesuffix(CLEAN)}", each) for each in error.faults)
            ) from None

    def set_up(self, length: bool = True) -> Setup:
        with self.naming_itself():
            return set_up(self.case, length, aims_must_agree=self.name == DESIGN)


def _given_by_the_target(case: Case) -> list[str]:
    """Returns the keys that the other cases take from the design case, though only its target gives them."""
    flows = [f"{side}.flow" for side, stream in case.streams.items() if not stream.flow_is_known]
    wants_a_duty = any(is_a_share(changes.get("target.duty")) for changes in case.cases.values())
    return flows + ["target.duty"] * (wants_a_duty and not case.target.has("duty"))


def _found(setup: Setup, path: str) -> Array:
    if path == "target.duty":
        return setup.required_duty()
    return setup.problem.per_point(setup.problem.streams["tube" if path == "tube.flow" else "annulus"].flow)


def _cleaned(fouled: OperatingCase) -> OperatingCase:
    case = fouled.case
    changes: dict[str, object] = {f"{side}.fouling": Measure(0.0, kinds.FOULING) for side in case.streams}
    changes |= {f"uncertainty.{path}": None for path in changes if path in case.uncertainty}
    changes |= {"target.overdesign" if case.controlled_side else "target": None, "cases": None}
    return OperatingCase(fouled.name + CLEAN, case.varied(changes), fouled.changes, is_clean=True)


def _is_fouled(case: Case) -> bool:
    return any(stream.fouling > 0.0 for stream in case.streams.values())


def operating_cases(case: Case, fouling_varies: bool = False) -> list[OperatingCase]:
    """Returns the design case, and then the others. A case that has fouling is followed by its clean one."""
    design = OperatingCase(DESIGN, checked(case))
    if not (case.cases or ((fouling_varies or _is_fouled(case)) and case.check_clean)):
        return [design]
    setup = with_any_pipes(case) if (paths := _given_by_the_target(case)) else None
    found = {path: Measure(_found(setup, path).item(), _KINDS[path]) for path in paths if setup}
    flows = {path: value for path, value in found.items() if path.endswith(".flow")}
    listed = [design]
    for name in (DESIGN, *case.cases):
        if name == DESIGN:
            each = OperatingCase(name, case.varied(flows) if flows else case)
        else:
            listed.append(each := OperatingCase(name, case.in_operation(name, found), case.cases[name]))
        listed += [_cleaned(each)] if case.check_clean and (fouling_varies or _is_fouled(each.case)) else []
    return listed


def varied_cases(case: Case, varied: Mapping[str, Series], count: int) -> list[tuple[OperatingCase, dict[str, Series]]]:
    """Returns each operating case with its own values of the keys that vary. The design case comes first."""
    listed = [(OperatingCase(DESIGN, case), dict(varied))]
    fouling_varies = any(path.endswith(".fouling") for path in varied)
    if not (case.cases or ((fouling_varies or _is_fouled(case)) and case.check_clean)):
        return listed
    if (first := next(sound := setups(case, varied, count, {}), None)) is None:
        return listed
    found = {path: Series(np.full(count, np.nan), _KINDS[path]) for path in _given_by_the_target(first.case)}
    for setup in chain([first], sound) if found else ():
        for path, series in found.items():
            series.values[setup.points] = _found(setup, path)
    shape = first.case.varied({path: each.at(0) for path, each in first.values.series.items()})
    for each in operating_cases(shape, fouling_varies)[1:]:
        own = {path: series for path, series in found.items() if path != "target.duty" or path in each.changes}
        listed.append((each, each.following({**varied, **own})))
    return listed


def as_stated(case: Case) -> Case:
    """Returns the design case alone and with no control, as a study takes it whose rows are operating points."""
    side = checked(case).controlled_side
    return case.varied({"cases": None, f"{side or 'tube'}.control": None}) if side or case.cases else case
