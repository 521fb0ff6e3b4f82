"""The case: checked in full, immutable, and read from a file, a dictionary or keywords."""

import re
import tomllib
from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Self

from hxsize.case.rules import broken_rules
from hxsize.case.schema import Schema
from hxsize.case.values import Values
from hxsize.errors import CaseError, quote
from hxsize.files import decode, read_bytes

MAX_FILE_BYTES = 1_000_000


class Case(Schema):
    """An exchanger, its streams and its target. Values are strings with units, or Pint quantities."""

    def __init__(self, **given: object) -> None:
        self._read(given)
        self._vouch()

    def _vouch(self, also: Callable[["Case"], list[str]] | None = None) -> Self:
        faults = [*self.faults, *broken_rules(Values(self)).get(0, ())]
        if faults:
            raise CaseError(*faults, *(also(self) if also else ()))
        return self

    @classmethod
    def from_dict(cls, tables: Mapping[str, Any]) -> Self:
        """A case from nested dictionaries, laid out as the file is."""
        if not isinstance(tables, Mapping):
            raise CaseError(f"A case is a dictionary of tables, not {quote(tables)}.")
        return cls.draft(tables)._vouch()

    def replace(self, changes: Mapping[str, object]) -> Self:
        """A copy with keys replaced, each named by its dotted path. None removes a key."""
        return self.varied(changes)._vouch()


def _parse(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path, MAX_FILE_BYTES), path).replace("\u00a0", " ")  # as pasted from a page
    if re.search(r"^[^=#\n]*(?:\.[^.=#\n]*){50}", text, re.M):
        raise CaseError(f"{path}: a key is nested too deeply.")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise CaseError(f"{path}: a value is nested too deeply.") from None
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = f" It reads {quote(text.split(chr(10))[int(place[1]) - 1].strip())}." if place else ""
        raise CaseError(
            f"{path}: this is not valid TOML: {str(error)[:200]}.{line} "
            'A value with a unit needs plain quotes, as in flow = "0.3 kg/s".'
        ) from None


def read_case(path: Path, changes: Mapping[str, object], also: Callable[[Case], list[str]] | None = None) -> Case:
    """A case file with changes. If it has faults, those that `also` finds are listed with them."""
    case = Case.draft(_parse(path))
    if changes:
        case = case.varied(changes)
    return case._vouch(also)


def load(path: str | PathLike[str]) -> Case:
    """Reads a case file."""
    return read_case(Path(path), {})
