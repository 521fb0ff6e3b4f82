"""The keys of `[cases]`: what each operating case changes of the file's own values."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Final

from hxsize.case.readers import fold, measured
from hxsize.case.schema.fluids.form import with_listed_units
from hxsize.case.schema.keys import Faults, Pairs, read_value
from hxsize.case.schema.paths import INPUTS, flatten
from hxsize.errors import CaseError, did_you_mean, quote
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import in_table, phrase

DESIGN: Final = "design"  # the name of the file's own values
CLEAN: Final = ", clean"  # it follows the name of a case that is rated without its fouling
NONE: Final = "none"
MOST_CASES, _LONGEST_NAME = 50, 40
_TABLES = ("tube", "annulus", "outside", "target")
CHANGEABLE = [path for path in INPUTS if path.startswith(_TABLES) and path != "target.confidence"]
_MAY_BE_A_SHARE = ("tube.flow", "annulus.flow", "target.duty")
_NAME_AND_KEY = re.compile(rf"cases\.(.*?)\.((?:{'|'.join(_TABLES)}|geometry)(?:\..*)?)", re.I | re.S)


def split_case_path(path: str) -> tuple[str, str] | None:
    """Splits a path such as "cases.winter.tube.flow" into the operating case's name and its key."""
    found = _NAME_AND_KEY.fullmatch(path)
    return (found[1], fold(found[2])) if found else None


def is_a_share(value: object) -> bool:
    return isinstance(value, Measure) and value.kind == kinds.SHARE


class CaseChanges(Pairs):
    """The values that one operating case sets, by their dotted paths.

    `foulings` are the numbers that each named service has in this case, once the whole case has been checked.
    """

    def __init__(self, pairs: Mapping[str, Any], foulings: Mapping[str, Any] | None = None) -> None:
        super().__init__(pairs)
        self.foulings = dict(foulings or {})

    def __reduce__(self) -> Any:
        return CaseChanges, (dict(self), self.foulings)


def _value(path: str, given: object) -> object:
    if given is None or (isinstance(given, str) and fold(given) == NONE):
        return NONE
    if path in _MAY_BE_A_SHARE and (is_a_share(given) or (isinstance(given, str) and given.strip().endswith("%"))):
        return read_value(path, given, measured(kinds.SHARE, 1e-4, 100))
    if path not in INPUTS:
        raise Faults(phrase('<{path}>: write "none" to remove it, or name one of its keys.', path=path))
    return read_value(path, given, INPUTS[path])


def _changes(given: object) -> CaseChanges:
    if isinstance(given, CaseChanges):
        return given
    if not isinstance(given, Mapping) or not given:
        raise CaseError(phrase('it changes nothing. Give it a key, such as <tube.flow> = "50 %", or remove it.'))
    changes: dict[str, object] = {}
    faults: list[str] = []
    for written, value in with_listed_units(dict(flatten(given))).items():
        try:
            if (path := fold(written)) in changes:
                raise Faults(phrase("<{path}>: it is given twice. Keep one.", path=path))
            if path.startswith("geometry"):
                words = "<{path}>: all operating cases share one geometry. Move this to <[geometry]>."
                raise Faults(phrase(words, path=path))
            if path not in (*CHANGEABLE, "target"):
                words = "<{path}>: an operating case only changes a stream, the surroundings or the target.{hint}"
                raise Faults(phrase(words, path=quote(path)[1:-1], hint=did_you_mean(path, CHANGEABLE)))
            changes[path] = _value(path, value)
        except Faults as error:
            faults += error.faults
    if faults:
        raise Faults(*faults)
    return CaseChanges(changes)


def _faults_of_a_name(name: str, earlier: Mapping[str, object]) -> Iterator[str]:
    if name.lower() == DESIGN or name.lower().endswith(CLEAN):
        yield "hxsize gives this name to a case of its own. Choose another."
    elif not 0 < len(name) <= _LONGEST_NAME or not name.isprintable():
        yield f"a name has from 1 to {_LONGEST_NAME} characters, on one line. Choose another."
    elif split_case_path(f"cases.{name}.target") != (name, "target"):
        yield "this name could be taken for a key. Write it without the dot."
    elif name.lower() in map(str.lower, earlier):
        yield "two operating cases have this name. Rename one."


@dataclass(frozen=True)
class OperatingCases:
    """Reads `[cases]`."""

    expected: str = "a table for each operating case, with the keys that it changes"

    def __call__(self, given: object) -> Pairs:
        if not isinstance(given, Mapping):
            raise CaseError("it is not a table")
        if len(given) > MOST_CASES:
            raise CaseError(
                f"there are {len(given)} operating cases, and the limit is {MOST_CASES}. For more, use batch."
            )
        cases: dict[str, CaseChanges] = {}
        faults: list[str] = []
        for written, table in given.items():
            shown = quote(name := str(written).strip())[1:-1]
            try:
                if cause := next(_faults_of_a_name(name, cases), None):
                    raise CaseError(cause)
                cases[name] = _changes(table)
            except Faults as error:
                faults += [in_table(shown, each) for each in error.faults]
            except CaseError as error:
                faults.append(phrase("<{name}>: {cause}", name=shown, cause=error))
        if faults:
            raise Faults(*faults)
        return Pairs(cases)
