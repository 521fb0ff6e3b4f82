"""What an engineer would try on a unit whose margin is poor. Each remedy is a list of steps, the least first."""

from collections.abc import Iterable, Iterator, Mapping
from typing import LiteralString, NamedTuple

import numpy as np

from hxsize.case.case import Case
from hxsize.case.catalogue.pipes import Pipe, next_smaller
from hxsize.case.rules.missing import has_film, takes_a_tape
from hxsize.core.sides import Side
from hxsize.properties.vapour import saturation_line
from hxsize.setup.setup import Setup
from hxsize.studies.shared.length import whole_hairpins
from hxsize.studies.shared.swap import swap_changes
from hxsize.units import kinds
from hxsize.units.display import rounded_text
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure, read_quantity
from hxsize.units.messages import phrase
from hxsize.units.numbers import split_number

_TWISTS = (6, 5, 4, 3, 2.5)
_TRIPPING = ("bell-mouth", "square-edged", "re-entrant")  # the later, the earlier the flow turns
_MOST_FLOW, _MOST_KELVINS = 4.0, 60.0


class Step(NamedTuple):
    description: str
    changes: Mapping[str, object]


class RemedySteps(NamedTuple):
    name: str
    steps: list[Step]


def _written(value: float, kind: Kind, like: object, up: bool = True) -> str:
    """A round figure, no nearer than `value`, in the unit in which the case has it."""
    unit = split_number(like.text)[1] if isinstance(like, Measure) else kind.example.partition(" ")[2]
    return rounded_text(value, kind, unit, up, 3, 0.5 if kind == kinds.TEMPERATURE else None)


def _stepped(
    name: str, words: LiteralString, case: Case, path: str, values: Iterable[float], kind: Kind, up: bool = True
) -> RemedySteps:
    texts = dict.fromkeys(_written(value, kind, case.get(path), up) for value in values)
    return RemedySteps(
        name,
        [
            Step(phrase(words, side=path.partition(".")[0], value=read_quantity(text, kind)), {path: text})
            for text in texts
        ],
    )


def _longer(case: Case, setup: Setup, needed: float | None) -> RemedySteps:
    installed = setup.problem.hardware.length.item()
    lengths = needed * 1.01 ** np.arange(4) if needed else installed * np.array([1.25, 1.5, 2.0])
    if case.geometry.leg_length and (cover := whole_hairpins(setup, lengths[0])):
        counts = (cover[0] + more * setup.problem.hardware.branches for more in range(3))
        return RemedySteps(
            "length", [Step(f"{count} hairpin{'s' * (count > 1)}", {"geometry.hairpins": count}) for count in counts]
        )
    kind = setup.extent(1.0).kind
    words = "A length of {value}" if kind == kinds.LENGTH else "An area of {value}"
    return _stepped("length", words, case, f"geometry.{kind.name}", map(setup.extent, lengths), kind)


def _tube_side(case: Case, setup: Setup) -> Iterator[RemedySteps]:
    geometry, tube, hardware = case.geometry, case.tube, setup.problem.hardware
    bore, outer = hardware.bore.item(), hardware.outer_diameter.item()
    if not has_film(case, "tube") or not tube.form.has_regimes:
        return
    if not (geometry.tape or tube.transition):
        later = _TRIPPING[_TRIPPING.index(geometry.inlet) + 1 :] if geometry.inlet in _TRIPPING else _TRIPPING[2:]
        yield RemedySteps("inlet", [Step(f"A {name} inlet", {"geometry.inlet": name}) for name in later])
    if takes_a_tape(case):
        thickness = geometry.tape.thickness.text if geometry.tape else f"{min(0.8, 80 * bore):.1g} mm"
        twists = [each for each in _TWISTS if not geometry.tape or each < geometry.tape.twist_ratio]
        tapes = ({"geometry.tape.twist_ratio": each, "geometry.tape.thickness": thickness} for each in twists)
        yield RemedySteps(
            "tape", [Step(f"A tape of twist ratio {each:g}", tape) for each, tape in zip(twists, tapes, strict=True)]
        )
    pipe, written = geometry.tube_size or Pipe("", bore, outer), geometry.tube_size or geometry.tube_inner_diameter
    if outer > bore * (1 + 1e-6) and (smaller := next_smaller(pipe, "m" not in getattr(written, "text", "m"))):
        yield RemedySteps("tube", [Step(f"A tube of {smaller.text}", {"geometry.tube_size": smaller.text})])
    elif smaller := next_smaller(Pipe("", bore - 2e-5, outer), False):  # a thin wall stays thin
        sizes: dict[str, object] = {
            f"geometry.tube_{end}_diameter": f"{1e3 * smaller.outer:g} mm" for end in ("inner", "outer")
        }
        yield RemedySteps("tube", [Step(phrase("A tube of {size}", size=kinds.DIAMETER.of(smaller.outer)), sizes)])


def _piping(case: Case) -> Iterator[RemedySteps]:
    for side in case.streams:
        key = f"geometry.{side}_branches"
        fewer = range(case.get(key) - 1, 0, -1)
        yield RemedySteps(
            "branches", [Step(f"{count} {side} branch{'es' * (count > 1)}", {key: count}) for count in fewer]
        )
    # A film coefficient, or a calibration, belongs to its channel.
    tied = ("coefficient", "coefficient_factor", "transition")
    free = not any(callable(each.method) or any(map(each.has, tied)) for each in case.streams.values())
    if case.annulus and free and not case.geometry.overall_coefficient:
        yield RemedySteps("swap", [Step("The streams swapped", swap_changes(case))])


def _utility(case: Case, setup: Setup, side: Side) -> Iterator[RemedySteps]:
    """More flow of a stream that is not the target's, or an inlet that is further from the other's."""
    feed, given = setup.problem.streams[side], case.streams[side]
    hot = bool(setup.problem.tube_heated()[0]) == (side == "annulus")
    room = (feed.fluid.high if hot else feed.fluid.low).temperature - feed.inlet_temperature.item()
    inlets = feed.inlet_temperature.item() + np.sign(room) * np.arange(0.5, min(abs(room) - 1.0, _MOST_KELVINS), 0.5)
    if given.form.is_saturated and given.has("pressure"):
        words = "The {side} stream at {value}"
        yield _stepped(
            "pressure",
            words,
            case,
            f"{side}.pressure",
            saturation_line(given.fluid.substance).pressure(inlets),
            kinds.PRESSURE,
        )
        return
    if given.flow and not given.form.flow_is_a_result:
        flows = given.flow * np.geomspace(1.0, _MOST_FLOW, 48)[1:]
        yield _stepped("flow", "The {side} flow at {value}", case, f"{side}.flow", flows, given.flow.kind)
    yield _stepped(
        "temperature", "The {side} inlet at {value}", case, f"{side}.inlet_temperature", inlets, kinds.TEMPERATURE, hot
    )


def _with_the_same_flows(remedy: RemedySteps, case: Case, setup: Setup) -> RemedySteps:
    """A velocity would mean another flow in another passage."""
    held = {
        f"{_other(side) if remedy.name == 'swap' else side}.flow": f"{setup.problem.streams[side].flow.item():.6g} kg/s"
        for side, stream in case.streams.items()
        if stream.flow is not None
        and stream.flow.kind == kinds.VELOCITY
        and remedy.name in ("tube", "branches", "swap")
    }
    return RemedySteps(remedy.name, [Step(step.description, {**step.changes, **held}) for step in remedy.steps])


def _other(side: Side) -> Side:
    return "annulus" if side == "tube" else "tube"


def remedy_steps(case: Case, setup: Setup, needed: float | None) -> list[RemedySteps]:
    """`needed` is the length that reaches the confidence, if one does."""
    found = [_longer(case, setup, needed), *_tube_side(case, setup), *_piping(case)]
    for side in case.streams:
        if not case.target.has(f"{side}_outlet_temperature"):
            found += _utility(case, setup, side)
    return [_with_the_same_flows(remedy, case, setup) for remedy in found if remedy.steps]
