"""The arguments that commands share, and how a case is read from them."""

import tomllib
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hxsize.case.case import Case
from hxsize.case.loading import read_case
from hxsize.case.schema.operating import split_case_path
from hxsize.errors import CaseError, quote


class Units(StrEnum):
    si = "si"
    us = "us"


CaseFile = Annotated[Path, Argument(metavar="CASE", help="A case file. `hxsize new` prints one.")]
TablePath = Annotated[Path, Argument(metavar="TABLE", help="A .csv, .tsv or .xlsx file.")]
Changes = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="KEY=VALUE",
        help='Replace a key, as in tube.flow="5 gpm". The value none removes the key. Give it once for each key.',
    ),
]
UnitSystem = Annotated[
    Units | None,
    Option(
        "--units",
        metavar="si|us",
        case_sensitive=False,
        help="The units of what is printed. If left out, they are those of the case. JSON is always SI.",
    ),
]
Json = Annotated[bool, Option("--json", help="Print JSON, and nothing else, on standard output.")]
Report = Annotated[
    Path | None,
    Option(
        "--report",
        metavar="FILE",
        help="Write the specification sheet with its report, as an .html or .xlsx file that stands alone.",
    ),
]
Save = Annotated[
    Path | None,
    Option(
        "--save",
        metavar="FILE.toml",
        help="Write the case with the answer put in, rounded to the side that passes. Its comments are kept.",
    ),
]
Pick = Annotated[
    int | None,
    Option("--pick", metavar="N", help="The number of the listed answer or candidate to describe and to save."),
]
Out = Annotated[
    Path | None,
    Option(
        "--out",
        metavar="FILE",
        help="Write the rows, the answers, the candidates or the profile, as .csv, .tsv or .xlsx.",
    ),
]
Confidence = Annotated[
    str | None,
    Option("--confidence", metavar="P", help="The probability with which the unit must do its job, such as 0.95."),
]
Check = Annotated[
    bool, Option("--check", help="Exit with the status 1 if the unit as installed, or every answer, fails a check.")
]
Samples = Annotated[int, Option("--samples", help="The number of samples from which a probability is found.")]
Seed = Annotated[int, Option("--seed", help="The seed of the samples. The same seed gives the same output.")]
Decimal = Annotated[
    str | None,
    Option(
        "--decimal",
        metavar="MARK",
        help='The decimal mark, "." or ",". It is needed only if the numbers do not settle it.',
    ),
]


Sheet = Annotated[
    str | None,
    Option(
        "--sheet",
        metavar="NAME",
        help="The sheet of a workbook. If left out, it is the visible sheet that names most keys.",
    ),
]
Workers = Annotated[
    int,
    Option("--workers", metavar="N", help="The number of processes for a long job. With 0 there is one on each core."),
]


def _change(assignment: str) -> tuple[str, object]:
    key, equals, text = (part.strip() for part in assignment.partition("="))
    if not equals or not text:
        raise CaseError(f'--set {quote(assignment)}: expected KEY=VALUE, as in --set tube.flow="5 gpm".')
    key = key.replace('"', "")
    if text[0] in "[{\"'":
        with suppress(ValueError, RecursionError):
            return key, tomllib.loads(f"value = {text}")["value"]
    removes = text.lower() == "none" and not split_case_path(key)  # in an operating case, "none" is itself a value
    return key, None if removes else text


def case_from(path: Path, assignments: list[str] | None, length: bool | None = None) -> Case:
    """`length` says whether the command needs one; None, that it may be given keys in other ways."""
    changes = dict(map(_change, assignments or ()))
    return read_case(path, changes, lambda case: [] if length is None else case.lacks(length))
