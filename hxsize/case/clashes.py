"""Keys of different tables that cannot stand together."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hxsize.case.case import Case

_IMPOSED = ("outside.heat_flux", "outside.power")


def _any_of(case: "Case", paths: tuple[str, ...], reason: str) -> Iterator[str]:
    yield from (f"{path}: {reason}" for path in paths if case.get(path) is not None)


def _given_u(case: "Case") -> Iterator[str]:
    counted: tuple[str, ...] = ("geometry.fins", "geometry.tape", "tube.coefficient", "annulus.coefficient")
    if not case.has("annulus"):
        counted += ("outside.coefficient", "outside.fluid", "outside.soil", "geometry.insulation")
    fix = "Remove it, or remove geometry.overall_coefficient."
    yield from _any_of(case, counted, f"a given U already counts it. {fix}")
    yield from _any_of(case, _IMPOSED, f"it leaves U no part to play. {fix}")


def _surroundings(case: "Case") -> Iterator[str]:
    outside, geometry = case.outside, case.geometry
    if not (outside and outside.has("temperature")) and (outside or not case.has("outside")):
        fix = 'Give [outside] a temperature and fluid = "air", or remove this.'
        yield from _any_of(case, ("geometry.insulation",), f"it needs surroundings. {fix}")
    if "outside.correlation" in case.uncertainty and not (outside and outside.has("temperature")):
        yield "uncertainty.outside.correlation: the case has no surroundings. Remove it."
    if outside and outside.has("soil") and geometry.orientation != "horizontal":
        yield 'geometry.orientation: only a horizontal pipe can be buried. Write "horizontal", or remove outside.soil.'
    if outside and case.has("annulus"):
        yield from _any_of(case, _IMPOSED, "heat is only imposed on a single tube. Remove it, or remove [annulus].")
        if outside.has("temperature") and not any(map(outside.has, ("fluid", "soil", "coefficient"))):
            yield 'outside.fluid: it is missing. Beside [annulus], give fluid = "air", a soil or a coefficient.'
        yield from _any_of(case, ("target.approach",), "with a loss, it does not settle the duty. Give an outlet.")
        if case.target.has("annulus_outlet_temperature") and case.target.aims[1:]:
            yield (
                "target.annulus_outlet_temperature: with a loss, the two streams' duties differ. "
                "Give it alone, and use solve for a flow."
            )


def _condensing(case: "Case") -> Iterator[str]:
    sides = [side for side, stream in case.streams.items() if stream.condensing]
    if len(sides) == 2:
        yield "tube.condensing: only one stream can condense, as the other takes its heat. Remove one."
    for side in sides:
        reason = "a condensing stream leaves saturated. Give a duty, or the other stream's outlet."
        yield from _any_of(case, (f"target.{side}_outlet_temperature",), reason)
    if "annulus" in sides:
        yield from _any_of(case, ("geometry.fins",), "condensate floods them. Remove them, or condense in the tube.")


def _tape(case: "Case") -> Iterator[str]:
    tube = case.get("tube")
    if tube and isinstance(tube.method, str) and tube.method != "auto":
        yield f'tube.method = "{tube.method}": it is for an empty tube. With geometry.tape, write "auto".'
    yield from _any_of(case, ("tube.transition",), "a tape has its own. Remove it, or remove geometry.tape.")
    if tube and tube.condensing:
        yield "geometry.tape: there is no correlation for condensing on one. Remove it, or condense in the annulus."


def clashes(case: "Case") -> Iterator[str]:
    if case.geometry.has("overall_coefficient"):
        yield from _given_u(case)
    if case.target.has("approach") and case.outside and not case.outside.has("temperature"):
        yield "target.approach: an imposed heat has no temperature to approach. Give an outlet temperature."
    if case.target.has("approach") and case.annulus and case.geometry.tube_branches != case.geometry.annulus_branches:
        yield "target.approach: each branch of a series-parallel bank has its own. Give an outlet temperature."
    if case.geometry.has("tape"):
        yield from _tape(case)
    yield from _surroundings(case)
    yield from _condensing(case)
