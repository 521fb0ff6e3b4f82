"""The rules between a case's numbers: shapes that fit, and fluids that can exist at their inlets.

Each rule works on arrays, so that one case and a table of many rows are held to the same ones.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from hxsize.arrays import Array
from hxsize.case.rules.broken import Broken, EachPoint, broken
from hxsize.case.rules.forms import FORM_RULES
from hxsize.case.rules.missing import flow_follows
from hxsize.case.rules.shapes import leg_rules, shape_rules
from hxsize.case.rules.surroundings import surroundings_rules
from hxsize.case.values import Values
from hxsize.core.sides import Side
from hxsize.errors import CaseError
from hxsize.units.kinds import PRESSURE, TEMPERATURE, VELOCITY
from hxsize.units.messages import phrase


def _rise(values: Values, side: Side) -> Array | None:
    """A number that has the sign of the heat which the target asks a stream to take up."""
    aim, inlet = values.case.target.outlet_of(side), values.find(f"{side}.inlet_temperature")
    if aim is None or (wanted := values.find(f"target.{aim}")) is None:
        return None
    if values.case.streams[side].form.keeps_its_phase:
        return None if inlet is None or not aim.endswith("temperature") else wanted - inlet
    quality, inlet, far = values.quality(side), values.inlet(side), values.far(side)
    if aim.endswith("quality") and quality is not None:
        return wanted - quality
    return None if inlet is None or far is None else (wanted if aim.endswith("temperature") else far) - inlet


def _balance(values: Values) -> Iterator[Broken]:
    case = values.case
    unknown = [side for side, each in case.streams.items() if not each.flow_is_known and flow_follows(case, side)]
    try:
        rises = {side: rise for side in case.streams if unknown and (rise := _rise(values, side)) is not None}
    except CaseError:  # the fluid's own fault is listed
        return
    if len(rises) == 2:
        opposed = phrase(
            "<target>: a flow only follows from the two outlets if they warm one stream and cool the other."
        )
        yield broken(rises["tube"] * rises["annulus"] >= 0.0, opposed)
    for side in unknown if len(rises) == 1 and unknown[0] in rises else ():
        level = "<target.{aim}>: it must differ from the stream's inlet temperature, or no flow follows from it."
        yield broken(rises.get(side, np.ones((1, 1))) == 0.0, level, aim=case.target.outlet_of(side))


def _limits(values: Values, side: Side) -> Iterator[Broken]:
    for name, kind in (("velocity", VELOCITY), ("outlet_temperature", TEMPERATURE), ("wall_temperature", TEMPERATURE)):
        least, most = (values.find(f"{side}.{end}_{name}") for end in ("min", "max"))
        if least is not None and most is not None:
            words = "<{side}.min_{name}>: no unit can keep it, as it is not below max_{name}, {most}. Lower it."
            yield broken(least >= most, words, side=side, name=name, most=EachPoint(most, kind))
    if (design := values.find(f"{side}.design_pressure")) is not None and values.case.streams[side].has("pressure"):
        stated = values.find(f"{side}.pressure")
        words = "<{side}.design_pressure>: it is below the stream's own pressure, {stated}. Raise it, or remove it."
        if stated is not None:
            yield broken(design < stated * (1.0 - 1e-9), words, side=side, stated=EachPoint(stated, PRESSURE))


def broken_rules(values: Values) -> dict[int, list[str]]:
    """The faults of each point that has any."""
    rules: list[Iterable[Broken]] = [
        shape_rules(values),
        leg_rules(values),
        _balance(values),
        surroundings_rules(values),
    ]
    rules += [FORM_RULES[each.form].numbers(values, side) for side, each in values.case.streams.items()]
    rules += [_limits(values, side) for side in values.case.streams]
    faults: dict[int, list[str]] = {}
    for rule in rules:
        for where, message in rule:
            if where.any():
                for point in np.flatnonzero(values.each(where)).tolist():
                    faults.setdefault(point, []).append(message(point))
    return faults
