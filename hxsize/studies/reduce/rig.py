"""What sort of rig a log is of, and which of its readings tell something."""

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.case.rules.missing import geometry_lacks, has_diameter
from hxsize.case.schema.stream import LIMIT_KEYS
from hxsize.case.values import Values
from hxsize.errors import CaseError
from hxsize.results.notices import Notice
from hxsize.setup.logs.log import Log
from hxsize.studies.reduce.rows import Rig
from hxsize.units import kinds
from hxsize.units.messages import joined, phrase

_TEMPERATURES = ("tube.outlet_temperature", "annulus.outlet_temperature")
# The ends of the keys that the stand-in for a geometry keeps: always, and where a flow is given as a velocity.
_PIPING, _CHANNELS = (
    ("arrangement", "branches"),
    ("_size", "r_diameter", "wall_thickness", "tubes", "tape", "fins", "wall"),
)
_WHOLE_PIPES = {
    "geometry.shell_inner_diameter": "geometry.shell_size",
    "geometry.tube_inner_diameter": "geometry.tube_size",
}


def readings_of(case: Case, log: Log, heated_tube: bool) -> dict[str, Array]:
    names = (_TEMPERATURES[0], "tube.wall_temperature", "position") if heated_tube else _TEMPERATURES
    readings = {path: log.measured[path].values for path in (*names, "tube.pressure_drop") if path in log.measured}
    if len(alive := {path: values for path, values in readings.items() if path not in log.unreadable()}) and (
        heated_tube or alive.keys() & _TEMPERATURES
    ):
        readings = alive | {path: readings[path] for path in readings.keys() & {"position"}}
    telling = [side for side, stream in case.streams.items() if stream.form.keeps_its_phase]
    metered = any(each.form.flow_is_a_result and f"{side}.flow" in log.inputs for side, each in case.streams.items())
    if not (telling or metered):
        raise CaseError(
            "tube: the temperatures of a stream that condenses or boils do not show its heat. "
            "reduce needs a second stream that keeps its phase, and its outlet."
        )
    for side in case.streams.keys() - telling:
        readings = {path: values for path, values in readings.items() if not path.startswith(side)}
    first = (*telling, "tube")[0]
    needs_outlet = not heated_tube or case.get("outside.temperature") is not None
    if not (metered and not heated_tube) and not readings.keys() & (
        _TEMPERATURES if needs_outlet else {*names[:2], "tube.pressure_drop"}
    ):
        raise CaseError(
            f'{log.table.name}: there is nothing to reduce. Add a column "{first}.outlet_temperature [degC]".'
        )
    return readings


def area_of(case: Case) -> float | None:
    """As far as an incomplete geometry gives it."""
    values = Values(case)
    if case.geometry.area or (outer := values.diameters()[1]) is None or (length := values.length()) is None:
        return case.geometry.area and float(case.geometry.area)
    return float((np.pi * outer * length).item() * case.geometry.tubes)


def rig_of(case: Case, log: Log) -> tuple[Case, Rig, list[Notice]]:
    """With no geometry, a stand-in lets the streams be set up. Nothing is then taken from it."""
    if case.annulus is None and (case.get("outside.temperature") is None or "tube.wall_temperature" in log.measured):
        return case, "heated tube", []
    lacks = [key for key, _ in geometry_lacks(case, length=True)]
    if not lacks or any(path.startswith("geometry.") and path != "geometry.arrangement" for path in log.inputs):
        return case, "exchanger", []
    if case.annulus and case.outside:
        return case, "exchanger", []  # a loss needs it
    given, flows = (
        case.geometry.given(),
        (log.inputs.get(f"{side}.flow") or each.flow for side, each in case.streams.items()),
    )
    by_velocity = any(getattr(each, "kind", None) == kinds.VELOCITY for each in flows)
    kept = (*_PIPING, *(_CHANNELS if by_velocity else ()))
    piping = {key: value for key, value in given.items() if key.endswith(kept)}
    extent = {"length": "1 m"} if by_velocity and has_diameter(case.geometry) else {"area": "1 m2"}
    idle = {f"{side}.{key}": None for side in case.streams for key in ("coefficient", *LIMIT_KEYS)}
    outside = {"outside": {"temperature": case.get("outside.temperature")}} if case.outside else {}
    changes = {"geometry": piping | extent | {"overall_coefficient": "1 W/m2K"}, "uncertainty": None}
    found = "and the effectiveness, but no U, fouling or Nu" if area_of(case) is None else "and U, but no fouling or Nu"
    lacking = (
        "the pipes' sizes"
        if case.geometry.has("area")
        else joined((phrase("<{key}>", key=_WHOLE_PIPES.get(key, key)) for key in lacks), ", ")
    )
    words = phrase(
        "Without {lacking}, the rows give the duties, the balance, UA {found}.", lacking=lacking, found=found
    )
    return case.varied({**changes, **idle, **outside}), "no geometry", [Notice("no-geometry", None, words)]
