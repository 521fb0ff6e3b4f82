"""Reads a case file."""

import re
import tomllib
from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from hxsize.case.case import Case, SourceFile
from hxsize.case.rules.missing import plain_lacks
from hxsize.errors import CaseError, quote
from hxsize.files import decode, read_bytes

MAX_FILE_BYTES = 1_000_000


def parse(text: str, path: object) -> dict[str, Any]:
    """The tables of a case file. `path` names it in messages."""
    text = text.replace("\u00a0", " ")  # as pasted from a page
    if re.search(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.){0,1000}+"|'[^'\n]{0,1000}+')[ \t]*+){50}""", text):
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


def read_case(path: Path, changes: Mapping[str, object], also: Callable[[Case], list[str]] = plain_lacks) -> Case:
    """A case file with changes. If it has faults, those that `also` finds are listed with them."""
    text = decode(read_bytes(path, MAX_FILE_BYTES), path)
    case = Case.draft(parse(text, path)).read_from(SourceFile(path.absolute(), text))
    if changes:
        case = case.varied(changes)
    return case.validate(also)


def load(path: str | PathLike[str]) -> Case:
    """Reads a case file.

    Args:
        path: The path of a TOML file, in UTF-8, UTF-16 or Windows-1252.

    Returns:
        The `Case`.

    Raises:
        CaseError: The file cannot be read, or has faults. All of them are listed.
    """
    return read_case(Path(path), {})
