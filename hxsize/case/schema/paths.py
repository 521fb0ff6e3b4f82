"""Dotted paths such as "tube.flow", as overrides, uncertainties and table headers use them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from hxsize.case.catalogue.materials import MaterialName
from hxsize.case.readers import Amount, Reader, count, fold, measured, text
from hxsize.case.schema.fluids.form import TABLE_FORMS
from hxsize.case.schema.fluids.properties import TEMPERATURE, Composition, OneOrMore
from hxsize.case.schema.geometry import Coil, Fins, Geometry, Insulation, Tape
from hxsize.case.schema.keys import Faults, KeySet, Pairs, read_value
from hxsize.case.schema.outside import Outside, Soil
from hxsize.case.schema.standard import StandardConditions
from hxsize.case.schema.stream import LIMIT_KEYS, Stream
from hxsize.case.schema.target import Target
from hxsize.errors import CaseError, did_you_mean
from hxsize.units import kinds
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

_TABLES: dict[str, type[KeySet]] = {
    "geometry": Geometry,
    "geometry.fins": Fins,
    "geometry.tape": Tape,
    "geometry.coil": Coil,
    "geometry.insulation": Insulation,
    "outside.soil": Soil,
    "tube": Stream,
    "annulus": Stream,
    "outside": Outside,
    "target": Target,
    "standard_conditions": StandardConditions,
}
_FLUID_TABLES: list[tuple[str, type[KeySet]]] = [
    *((f"{side}.fluid", form) for side in ("tube", "annulus", "outside") for form in TABLE_FORMS),
    *((f"{side}.fluid.food", Composition) for side in ("tube", "annulus", "outside")),
]
INPUTS: dict[str, Reader[Any]] = {
    f"{prefix}.{name}": key.reader
    for prefix, table in (*_TABLES.items(), *_FLUID_TABLES)
    for name, key in table.keys.items()
}
INPUTS["segments"] = SEGMENTS = count(10_000)
_DROP = measured(kinds.PRESSURE_DROP, -1e10, 1e10)
MEASUREMENTS: dict[str, Reader[Any]] = {
    "tube.outlet_temperature": TEMPERATURE,
    "annulus.outlet_temperature": TEMPERATURE,
    "tube.wall_temperature": TEMPERATURE,
    "tube.pressure_drop": _DROP,
    "annulus.pressure_drop": _DROP,
    "position": measured(kinds.LENGTH, 0, 1e6),
}
PASS_THROUGH, CLOCKS = "ignore", ("time", "date")
MODEL_ERRORS = (
    *(f"{side}.{name}" for side in ("tube", "annulus") for name in ("correlation", "transition", "friction")),
    "outside.correlation",
)


def numeric(path: str) -> Amount | None:
    """How a key or a measurement is read as a number, if it is one."""
    reader = INPUTS.get(path) or MEASUREMENTS.get(path)
    if isinstance(reader, MaterialName):
        return reader.as_number
    reader = reader.each if isinstance(reader, OneOrMore) else reader
    return reader if isinstance(reader, Amount) else None


def only_judges(path: str) -> bool:
    """Whether a key sets what is asked of the unit, and not what the unit does."""
    name = path.rpartition(".")[2]
    return name in (*LIMIT_KEYS, "overdesign", "design_pressure", "design_temperature", "corrosion_allowance")


def flatten(table: Mapping[Any, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    """TOML reads an unquoted dotted key as nested tables. This undoes that."""
    for name, value in table.items():
        if isinstance(value, Mapping) and prefix.count(".") < 8 and fold(name) not in ("by_mole", "by_mass"):
            yield from flatten(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def _deviation(path: str, given: object) -> Measure:
    if path in MODEL_ERRORS:
        return read_value(path, given, measured(kinds.SHARE, 0, 1))
    reader = numeric(path)
    if reader is None or reader.whole or path.startswith("target.") or only_judges(path):
        known = [*MODEL_ERRORS, *(each for each in (*INPUTS, *MEASUREMENTS) if numeric(each) and each != path)]
        raise Faults(
            phrase(
                "<{path}>: this is not an input or a measurement that can be uncertain.{hint}",
                path=path,
                hint=did_you_mean(path, known),
            )
        )
    if reader.kinds == (kinds.TEMPERATURE,):
        # A percentage of a temperature would depend on the scale.
        return read_value(path, given, measured(kinds.DIFFERENCE, 0, 1e3))
    absolute = (kinds.PRESSURE_DROP,) if reader.kinds == (kinds.PRESSURE,) else reader.kinds
    return read_value(path, given, measured(kinds.SHARE, 0, max(reader.most, 10), *absolute))


def _column(header: str, given: object) -> str:
    try:
        written = text(given)
    except CaseError as error:
        raise Faults(f'{header}: {error}. Expected a key and its unit, such as "tube.flow [kg/h]".') from None
    path = fold(written.replace("(", "[").partition("[")[0])
    if path not in (*INPUTS, *MEASUREMENTS, PASS_THROUGH, *CLOCKS):
        raise Faults(f'{header}: "{path}" is not a key.{did_you_mean(path, [*INPUTS, *MEASUREMENTS])}')
    return written


@dataclass(frozen=True)
class OpenTable:
    """Reads `[uncertainty]` or `[columns]`, whose keys the user chooses."""

    expected: str
    deviations: bool

    def __call__(self, given: object) -> Pairs:
        if not isinstance(given, Mapping):
            raise CaseError("it is not a table")
        pairs: dict[str, object] = {}
        faults: list[str] = []
        for written, value in flatten(given):
            name = fold(written) if self.deviations else written
            try:
                if name in pairs:
                    raise Faults(phrase("<{name}>: it is given twice. Keep one.", name=name))
                pairs[name] = (_deviation if self.deviations else _column)(name, value)
            except Faults as error:
                faults += error.faults
        if faults:
            raise Faults(*faults)
        return Pairs(pairs)
