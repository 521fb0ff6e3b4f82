"""The units in which a case was written."""

from collections.abc import Iterator
from contextlib import suppress

from hxsize.case.schema.keys import KeySet
from hxsize.errors import CaseError
from hxsize.units import kinds
from hxsize.units.kinds import Kind, System
from hxsize.units.measure import Measure
from hxsize.units.numbers import split_number
from hxsize.units.spelling import conversion


def _measures(table: KeySet, prefix: str = "") -> Iterator[tuple[str, Measure]]:
    for name, value in table.given().items():
        if isinstance(value, KeySet):
            yield from _measures(value, f"{prefix}{name}.")
        elif isinstance(value, Measure) and value.text[0] in "+-.0123456789":
            yield prefix + name, value


def typed_unit(case: KeySet, kind: Kind, path: str = "") -> str | None:
    """That of the key, or else of the first other key of the same kind."""
    units = {each: split_number(value.text)[1] for each, value in _measures(case) if value.kind == kind}
    return units.get(path) or next(filter(None, units.values()), None)


def typed_system(case: KeySet) -> System:
    """Returns US units if every temperature is in °F or °R: those of the case, or else those of its columns."""
    temperatures = (value for _, value in _measures(case) if value.kind == kinds.TEMPERATURE)
    degrees = [conversion(split_number(each.text)[1], kinds.TEMPERATURE).factor for each in temperatures]
    for written in () if degrees else getattr(case, "columns", {}).values():
        with suppress(CaseError):
            degrees.append(conversion(written.partition("[")[2].removesuffix("]"), kinds.TEMPERATURE).factor)
    return "us" if degrees and max(degrees) < 1.0 else "si"
