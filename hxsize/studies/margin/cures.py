"""What an engineer would try on a unit whose margin is poor. Each cure is a ladder of changes, the least first."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from hxsize.case.case import Case
from hxsize.case.needs import has_film, takes_a_tape
from hxsize.case.pipes import Pipe, next_smaller
from hxsize.case.setup import Setup
from hxsize.core.feed import Side, Vapour
from hxsize.studies.shared.length import whole_hairpins
from hxsize.studies.shared.swap import swap_changes
from hxsize.units import kinds
from hxsize.units.display import phrase, rounded_text
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure, read_quantity
from hxsize.units.numbers import split_number

_TWISTS = (6, 5, 4, 3, 2.5)
_TRIPPING = ("bell-mouth", "square-edged", "re-entrant")  # the later, the earlier the flow turns
_MOST_FLOW, _MOST_KELVINS = 4.0, 60.0


class Step(NamedTuple):
    description: str
    changes: Mapping[str, object]


class Cure(NamedTuple):
    name: str
    steps: list[Step]


def _written(value: float, kind: Kind, like: object, up: bool = True) -> str:
    """A round figure, no nearer than `value`, in the unit in which the case has it."""
    unit = split_number(like.text)[1] if isinstance(like, Measure) else kind.example.partition(" ")[2]
    return rounded_text(value, kind, unit, up, 3, 0.5 if kind == kinds.TEMPERATURE else None)


def _ladder(name: str, words: str, case: Case, path: str, values: Iterable[float], kind: Kind, up: bool = True) -> Cure:
    texts = dict.fromkeys(_written(value, kind, case.get(path), up) for value in values)
    return Cure(name, [Step(phrase(words, read_quantity(text, kind)), {path: text}) for text in texts])


def _longer(case: Case, setup: Setup, needed: float | None) -> Cure:
    installed = setup.problem.hardware.length.item()
    lengths = needed * 1.01 ** np.arange(4) if needed else installed * np.array([1.25, 1.5, 2.0])
    if case.geometry.leg_length and (cover := whole_hairpins(setup, lengths[0])):
        counts = (cover[0] + more * setup.problem.hardware.branches for more in range(3))
        return Cure(
            "length", [Step(f"{count} hairpin{'s' * (count > 1)}", {"geometry.hairpins": count}) for count in counts]
        )
    kind = setup.extent(1.0)[1]
    words = "A length of " if kind == kinds.LENGTH else "An area of "
    return _ladder("length", words, case, f"geometry.{kind.name}", (setup.extent(each)[0] for each in lengths), kind)


def _tube_side(case: Case, setup: Setup) -> Iterator[Cure]:
    geometry, tube, hardware = case.geometry, case.tube, setup.problem.hardware
    bore, outer = hardware.bore.item(), hardware.outer_diameter.item()
    if not has_film(case, "tube") or tube.condensing:
        return
    if not (geometry.tape or tube.transition):
        later = _TRIPPING[_TRIPPING.index(geometry.inlet) + 1 :] if geometry.inlet in _TRIPPING else _TRIPPING[2:]
        yield Cure("inlet", [Step(f"A {name} inlet", {"geometry.inlet": name}) for name in later])
    if takes_a_tape(case):
        thickness = geometry.tape.thickness.text if geometry.tape else f"{min(0.8, 80 * bore):.1g} mm"
        twists = [each for each in _TWISTS if not geometry.tape or each < geometry.tape.twist_ratio]
        tapes = ({"geometry.tape.twist_ratio": each, "geometry.tape.thickness": thickness} for each in twists)
        yield Cure(
            "tape", [Step(f"A tape of twist ratio {each:g}", tape) for each, tape in zip(twists, tapes, strict=True)]
        )
    pipe, written = geometry.tube_size or Pipe("", bore, outer), geometry.tube_size or geometry.tube_inner_diameter
    if outer > bore * (1 + 1e-6) and (smaller := next_smaller(pipe, "m" not in getattr(written, "text", "m"))):
        yield Cure("tube", [Step(f"A tube of {smaller.text}", {"geometry.tube_size": smaller.text})])
    elif smaller := next_smaller(Pipe("", bore - 2e-5, outer), False):  # a thin wall stays thin
        sizes: dict[str, object] = {
            f"geometry.tube_{end}_diameter": f"{1e3 * smaller.outer:g} mm" for end in ("inner", "outer")
        }
        yield Cure("tube", [Step(phrase("A tube of ", (smaller.outer, kinds.DIAMETER)), sizes)])


def _piping(case: Case) -> Iterator[Cure]:
    for side in case.streams:
        key = f"geometry.{side}_branches"
        fewer = range(case.get(key) - 1, 0, -1)
        yield Cure("branches", [Step(f"{count} {side} branch{'es' * (count > 1)}", {key: count}) for count in fewer])
    # A film coefficient, or a calibration, belongs to its channel.
    tied = ("coefficient", "coefficient_factor", "transition")
    free = not any(callable(each.method) or any(map(each.has, tied)) for each in case.streams.values())
    if case.annulus and free and not case.geometry.overall_coefficient:
        yield Cure("swap", [Step("The streams swapped", swap_changes(case))])


def _utility(case: Case, setup: Setup, side: Side) -> Iterator[Cure]:
    """More flow of a stream that is not the target's, or an inlet that is further from the other's."""
    feed, given = setup.problem.streams[side], case.streams[side]
    hot = bool(setup.problem.tube_heated()[0]) == (side == "annulus")
    room = (feed.fluid.high if hot else feed.fluid.low).temperature - feed.inlet_temperature.item()
    inlets = feed.inlet_temperature.item() + np.sign(room) * np.arange(0.5, min(abs(room) - 1.0, _MOST_KELVINS), 0.5)
    if isinstance(feed, Vapour) and given.has("pressure"):
        words = f"The {side} stream at "
        yield _ladder("pressure", words, case, f"{side}.pressure", feed.line.pressure(inlets), kinds.PRESSURE)
        return
    if given.flow and not given.condensing:
        flows = given.flow * np.geomspace(1.0, _MOST_FLOW, 48)[1:]
        yield _ladder("flow", f"The {side} flow at ", case, f"{side}.flow", flows, given.flow.kind)
    yield _ladder(
        "temperature", f"The {side} inlet at ", case, f"{side}.inlet_temperature", inlets, kinds.TEMPERATURE, hot
    )


def _with_the_same_flows(cure: Cure, case: Case, setup: Setup) -> Cure:
    """A velocity would mean another flow in another passage."""
    held = {
        f"{_other(side) if cure.name == 'swap' else side}.flow": f"{setup.problem.streams[side].flow.item():.6g} kg/s"
        for side, stream in case.streams.items()
        if stream.flow is not None and stream.flow.kind == kinds.VELOCITY and cure.name in ("tube", "branches", "swap")
    }
    return Cure(cure.name, [Step(step.description, {**step.changes, **held}) for step in cure.steps])


def _other(side: Side) -> Side:
    return "annulus" if side == "tube" else "tube"


def cures(case: Case, setup: Setup, needed: float | None) -> list[Cure]:
    """`needed` is the length that reaches the confidence, if one does."""
    found = [_longer(case, setup, needed), *_tube_side(case, setup), *_piping(case)]
    for side in case.streams:
        if not case.target.has(f"{side}_outlet_temperature"):
            found += _utility(case, setup, side)
    return [_with_the_same_flows(cure, case, setup) for cure in found if cure.steps]
