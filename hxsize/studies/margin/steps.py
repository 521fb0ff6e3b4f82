"""What an engineer would try on a unit whose margin is poor. Each remedy is a list of steps, the least first."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import product
from typing import LiteralString, NamedTuple

import numpy as np

from hxsize.case.case import Case
from hxsize.case.catalogue.materials import USUAL_WALLS
from hxsize.case.catalogue.pipes import Pipe, larger, next_smaller, thicker
from hxsize.case.rules.missing import has_film, takes_a_tape
from hxsize.core.sides import Side
from hxsize.readout.figures import CheckKey
from hxsize.setup.setup import Setup
from hxsize.studies.shared.length import whole_hairpins
from hxsize.studies.shared.swap import swap_changes
from hxsize.units import kinds
from hxsize.units.display import rounded_text
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure, read_quantity
from hxsize.units.messages import Phrase, Proposal, parts_of, phrase
from hxsize.units.numbers import split_number

_TWISTS = (6, 5, 4, 3, 2.5)
_TRIPPING = ("bell-mouth", "square-edged", "re-entrant")  # the later, the earlier the flow turns
_EASED_BY_A_WIDER_PIPE = ("max_pressure_drop", "max_velocity", "cannot-flow", "saturation-falls")
_MOST_FLOW, _MOST_KELVINS, _LAYER = 4.0, 60.0, 0.005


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
            Step(phrase(words, value=Proposal(read_quantity(text, kind)), side=path.partition(".")[0]), {path: text})
            for text in texts
        ],
    )


def _hairpins(count: int) -> Step:
    return Step(f"{count} hairpin{'s' * (count > 1)}", {"geometry.hairpins": count})


def _lengths(case: Case, setup: Setup, lengths: Iterable[float], up: bool) -> RemedySteps:
    kind = setup.extent(1.0).kind
    words = "A length of {value}" if kind == kinds.LENGTH else "An area of {value}"
    return _stepped("length", words, case, f"geometry.{kind.name}", map(setup.extent, lengths), kind, up)


def _longer(case: Case, setup: Setup, needed: float | None) -> RemedySteps:
    hardware = setup.problem.hardware
    lengths = needed * 1.01 ** np.arange(4) if needed else hardware.length.item() * np.geomspace(1.0, 2.0, 15)[1:]
    if case.geometry.leg_length and (cover := whole_hairpins(setup, lengths[0])):
        return RemedySteps("length", [_hairpins(cover[0] + more * hardware.branches) for more in range(3)])
    return _lengths(case, setup, lengths, up=True)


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


def _branches(side: Side, counts: Iterable[int]) -> RemedySteps:
    key = f"geometry.{side}_branches"
    return RemedySteps(
        "branches", [Step(f"{each} {side} branch{'es' * int(each > 1)}", {key: int(each)}) for each in counts]
    )


def _piping(case: Case) -> Iterator[RemedySteps]:
    for side in case.streams:
        yield _branches(side, range(case.get(f"geometry.{side}_branches") - 1, 0, -1))
    # A film coefficient, or a calibration, belongs to its channel.
    tied = ("coefficient", "coefficient_factor", "transition")
    free = not any(callable(each.method) or any(map(each.has, tied)) for each in case.streams.values())
    if case.annulus and free and not case.geometry.overall_coefficient:
        yield RemedySteps("swap", [Step("The streams swapped", swap_changes(case))])


def _utility(case: Case, setup: Setup, side: Side, more: bool) -> Iterator[RemedySteps]:
    """More flow of a stream that is not the target's, or an inlet that is further from the other's; or less of each."""
    feed, given = setup.problem.streams[side], case.streams[side]
    if given.flow and (not given.form.flow_is_a_result or (more and case.target.aims)):
        flows = given.flow * np.geomspace(1.0, _MOST_FLOW if more else 1.0 / _MOST_FLOW, 48)[1:]
        yield _stepped("flow", "The {side} flow at {value}", case, f"{side}.flow", flows, given.flow.kind, more)
    if not (given.form.keeps_its_phase or given.enters_saturated):
        return  # another temperature might be another phase
    hotter, inlet = (bool(setup.problem.tube_heated()[0]) == (side == "annulus")) == more, feed.inlet_temperature.item()
    room = feed.edges[hotter].temperature - inlet
    inlets = inlet + np.sign(room) * np.arange(0.5, min(abs(room) - 1.0, _MOST_KELVINS), 0.5)
    if given.enters_saturated and given.has("pressure"):
        pressures = [each for each in feed.fluid.vapour_pressure(inlets) if each > 0.0]
        words, path = "The {side} stream at {value}", f"{side}.pressure"
        yield _stepped("pressure", words, case, path, pressures, kinds.PRESSURE, hotter)
    else:
        path = f"{side}.inlet_temperature"
        yield _stepped("temperature", "The {side} inlet at {value}", case, path, inlets, kinds.TEMPERATURE, hotter)


def _insulation(case: Case) -> Iterator[RemedySteps]:
    """In steps of 5 mm. It cannot help a single tube toward a target."""
    outside, layer, path = case.outside, case.geometry.insulation, "geometry.insulation.thickness"
    if not (outside and any(map(outside.has, ("fluid", "soil", "coefficient")))) or (
        case.target.aims and not case.annulus
    ):
        return
    thicknesses = _LAYER * (np.arange(1, 51) + np.floor((layer.thickness if layer else 0.0) / _LAYER + 1e-9))
    words = "Insulation {value} thick" if layer else "Mineral wool {value} thick"
    steps = _stepped("insulation", words, case, path, thicknesses, kinds.DIAMETER).steps
    material = {} if layer else {"geometry.insulation.material": "mineral-wool"}
    yield RemedySteps("insulation", [Step(step.description, {**step.changes, **material}) for step in steps])


def _walls(case: Case, weak: Collection[Side | None]) -> RemedySteps:
    """Heavier schedules of the pipes that are too weak, the lightest pair first."""
    names = [name for side, name in (("tube", "tube"), ("annulus", "shell")) if side in weak]
    options = [list(enumerate(thicker(pipe))) if (pipe := case.get(f"geometry.{name}_size")) else [] for name in names]
    steps = []
    for pipes in sorted(product(*options), key=lambda pipes: sum(place for place, _ in pipes)) if names else ():
        sizes = {name: pipe.text for name, (_, pipe) in zip(names, pipes, strict=True)}
        words = "A " + " and a ".join(f"{name} of {size}" for name, size in sizes.items())
        steps.append(Step(words, {f"geometry.{name}_size": size for name, size in sizes.items()}))
    return RemedySteps("wall", steps)


def _gentler(case: Case, setup: Setup) -> Iterator[RemedySteps]:
    """Less length, or more branches. Either may ease a limit or a hazard, at some cost in duty."""
    hardware = setup.problem.hardware
    if count := case.geometry.hairpins:
        fewer = range(count - hardware.branches, 0, -hardware.branches)
        yield RemedySteps("length", [_hairpins(each) for each in fewer])
    else:
        yield _lengths(case, setup, hardware.length.item() * np.geomspace(1.0, 0.25, 140)[1:], up=False)
    for side in case.streams:
        yield _branches(side, case.get(f"geometry.{side}_branches") + np.arange(1, 4))


def _wider(case: Case, setup: Setup, side: Side) -> Iterator[RemedySteps]:
    """The next larger pipes round a stream. It flows more slowly in them, so the unit may have to be longer too."""
    name, hardware = "tube" if side == "tube" else "shell", setup.problem.hardware
    written = case.get(f"geometry.{name}_size") or case.get(f"geometry.{name}_inner_diameter")
    if written is None or case.geometry.overall_coefficient:
        return
    outer = hardware.outer_diameter.item() if side == "tube" else case.geometry.shell_outer_diameter
    if isinstance(written, Pipe) or (outer or 0.0) > written * (1 + 1e-6):
        pipe = written if isinstance(written, Pipe) else Pipe("", written, float(outer or 0.0))
        found = larger(pipe, "m" not in written.text)[:2]
        sizes = [Step(f"A {name} of {each.text}", {f"geometry.{name}_size": each.text}) for each in found]
    else:  # a thin wall stays thin
        path = f"geometry.{name}_inner_diameter"
        bores = _stepped(name, "{value}", case, path, written * np.array([1.15, 1.35]), kinds.DIAMETER).steps
        gone = {f"geometry.{name}_outer_diameter": None}
        sizes = [Step(f"A {name} with a bore of " + each.description, {**each.changes, **gone}) for each in bores]
    longer = _lengths(case, setup, hardware.length.item() * np.geomspace(1.0, 3.0, 38)[1:], up=True).steps
    if count := case.geometry.hairpins:
        longer = [_hairpins(each) for each in range(count + hardware.branches, 3 * count + 1, hardware.branches)]
    for size in sizes:
        both = (
            Step(size.description + ", and " + _lower(each.description), {**size.changes, **each.changes})
            for each in longer
        )
        yield RemedySteps(name, [size, *both] if case.has_a_target else [size])


def _lower(words: str) -> str:
    first, *others = parts_of(words)
    return Phrase(str(first)[:1].lower() + str(first)[1:], *others)


def _bypasses(case: Case) -> Iterator[RemedySteps]:
    """A bypass takes back the heat that is not wanted, and leaves the other stream its whole flow."""
    for side, stream in case.streams.items() if case.has_a_target else ():
        if stream.form.keeps_its_phase and stream.control != "bypass":
            before = {f"{case.controlled_side}.control": None} if case.controlled_side not in (None, side) else {}
            words = f"A bypass on the {side} stream" + ", in place of the present control" * bool(case.controlled_side)
            yield RemedySteps("control", [Step(words, {**before, f"{side}.control": "bypass"})])


def _with_the_rest_held(remedy: RemedySteps, case: Case, setup: Setup) -> RemedySteps:
    """A velocity would mean another flow in another passage, and a service another fouling."""
    held: dict[str, object] = {
        f"{_other(side) if remedy.name == 'swap' else side}.flow": f"{setup.problem.streams[side].flow.item():.6g} kg/s"
        for side, stream in case.streams.items()
        if stream.flow is not None
        and stream.flow.kind == kinds.VELOCITY
        and remedy.name in ("tube", "shell", "wall", "branches", "swap")
    }
    held |= {} if remedy.name == "swap" else case.held_foulings
    return RemedySteps(remedy.name, [Step(step.description, {**step.changes, **held}) for step in remedy.steps])


def _other(side: Side) -> Side:
    return "annulus" if side == "tube" else "tube"


def remedy_steps(case: Case, setup: Setup, needed: float | None, risky: Collection[CheckKey]) -> list[RemedySteps]:
    """`needed` is the length that reaches the confidence, if one does. `risky` are the limits and hazards that fail."""
    found = [*_insulation(case), _longer(case, setup, needed), *_tube_side(case, setup), *_piping(case)]
    found.append(_walls(case, {key.side for key in risky if key.name in ("strength", "collapse")}))
    if any(key.name == "material-limit" for key in risky):
        steels = (Step(f"A wall of {name.replace('-', ' ')}", {"geometry.wall": name}) for name in USUAL_WALLS)
        found.append(RemedySteps("wall", list(steels)))
    found += _gentler(case, setup) if risky else ()
    found += _bypasses(case) if any(not key.name.endswith(_EASED_BY_A_WIDER_PIPE) for key in risky) else ()
    too_narrow = {key.side for key in risky if key.name.endswith(_EASED_BY_A_WIDER_PIPE)}
    for side in case.streams:
        found += _wider(case, setup, side) if side in too_narrow else ()
        if not case.target.outlet_of(side):
            found += [each for more in (True, False)[: 1 + bool(risky)] for each in _utility(case, setup, side, more)]
        elif side in too_narrow:  # less product is a poor cure, but it may be the only one for a unit that is built
            found += [each for each in _utility(case, setup, side, False) if each.name == "flow"]
    return [_with_the_rest_held(remedy, case, setup) for remedy in found if remedy.steps]
