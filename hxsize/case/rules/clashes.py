"""Keys of different tables that cannot stand together."""

from collections.abc import Iterator

from hxsize.case.rules.evidence import without_evidence
from hxsize.case.rules.forms import FORM_RULES
from hxsize.case.schema.tables import CaseTables
from hxsize.core.sides import SIDES
from hxsize.correlations.methods import METHODS
from hxsize.units.messages import phrase

_SHELL_KEYS = ("shell_inner_diameter", "shell_outer_diameter", "shell_size", "fins", "nozzle_diameter", "tube_pitch")
_IMPOSED = ("outside.heat_flux", "outside.power")


def _any_of(case: CaseTables, paths: tuple[str, ...], reason: str) -> Iterator[str]:
    yield from (phrase("<{path}>: {reason}", path=path, reason=reason) for path in paths if case.get(path) is not None)


def _given_u(case: CaseTables) -> Iterator[str]:
    counted: tuple[str, ...] = ("geometry.fins", "geometry.tape", "tube.coefficient", "annulus.coefficient")
    if not case.has("annulus"):
        counted += ("outside.coefficient", "outside.fluid", "outside.soil", "geometry.insulation")
    fix = phrase("Remove it, or remove <geometry.overall_coefficient>.")
    yield from _any_of(case, counted, "a given U already counts it. " + fix)
    yield from _any_of(case, _IMPOSED, "it leaves U no part to play. " + fix)
    walls = tuple(f"{side}.{end}_wall_temperature" for side in SIDES for end in ("min", "max"))
    yield from _any_of(case, walls, "a given U does not tell the wall's temperature. " + fix)


def _surroundings(case: CaseTables) -> Iterator[str]:
    outside, geometry = case.outside, case.geometry
    if not (outside and outside.has("temperature")) and (outside or not case.has("outside")):
        fix = phrase('Give <[outside]> a temperature and fluid = "air", or remove this.')
        yield from _any_of(case, ("geometry.insulation",), "it needs surroundings. " + fix)
    if "outside.correlation" in case.uncertainty and not (outside and outside.has("temperature")):
        yield phrase("<uncertainty.outside.correlation>: the case has no surroundings. Remove it.")
    if outside and outside.has("soil") and geometry.orientation != "horizontal":
        yield phrase(
            '<geometry.orientation>: only a horizontal pipe can be buried. Write "horizontal", or remove '
            "<outside.soil>."
        )
    if outside and case.has("annulus"):
        yield from _any_of(
            case, _IMPOSED, phrase("heat is only imposed on a single tube. Remove it, or remove <[annulus]>.")
        )
        if outside.has("temperature") and not any(map(outside.has, ("fluid", "soil", "coefficient"))):
            yield phrase(
                '<outside.fluid>: it is missing. Beside <[annulus]>, give fluid = "air", a soil or a coefficient.'
            )
        yield from _any_of(
            case,
            ("target.approach",),
            "where the shell loses heat, an approach does not settle the duty. Give an outlet temperature instead.",
        )
        if (aim := case.target.outlet_of("annulus")) and case.target.aims[1:]:
            yield phrase(
                "<target.{aim}>: where the shell loses heat, the two streams' duties differ. Give this as "
                "the only target, and use solve to find a flow.",
                aim=aim,
            )


def _tape(case: CaseTables) -> Iterator[str]:
    tube = case.get("tube")
    if tube and isinstance(tube.method, str) and tube.method != "auto":
        yield phrase(
            '<tube.method> = "{method}": it is for an empty tube. With <geometry.tape>, write "auto".',
            method=tube.method,
        )
    yield from _any_of(
        case,
        ("tube.transition",),
        phrase("a tube with a tape has a transition of its own. Remove this key, or remove <geometry.tape>."),
    )


def _shell(case: CaseTables) -> Iterator[str]:
    if not case.has("annulus") and not case.has("outside"):
        yield phrase("<annulus>: it is missing. Give <[annulus]> for a double pipe, or <[outside]> for a single tube.")
    elif not case.has("annulus"):
        shell = [f"geometry.{name}" for name in _SHELL_KEYS if case.geometry.has(name)]
        if case.geometry.annulus_branches > 1:
            shell.append("geometry.annulus_branches")
        shell += [f"target.{aim}" for aim in case.target.aims if aim.startswith("annulus")]
        shell += [f"uncertainty.{path}" for path in case.uncertainty if path.startswith("annulus.")]
        yield from (
            phrase("<{path}>: a single tube has no annulus. Remove it, or give <[annulus]>.", path=path)
            for path in shell
        )
    method = case.annulus and case.annulus.method
    if isinstance(method, str) and not METHODS[method].in_shell:
        offered = ", ".join(name for name, each in METHODS.items() if each.in_shell)
        yield phrase(
            '<annulus.method> = "{method}": it is for round tubes only. Expected one of {offered}.',
            method=method,
            offered=offered,
        )


def _control(case: CaseTables) -> Iterator[str]:
    controlled = [(side, stream) for side, stream in case.streams.items() if stream.control]
    if controlled[1:]:
        yield phrase("<annulus.control>: only one stream can hold the target. Remove this, or <tube.control>.")
    for side, stream in controlled[:1]:
        other = "annulus" if side == "tube" else "tube"
        if any(case.get(path) is not None for path in _IMPOSED):
            yield phrase("<{side}.control>: no valve changes a heat that is imposed. Remove it.", side=side)
        elif case.target.has("approach"):
            words = (
                "<{side}.control>: a controller cannot hold an approach. Remove this, or give an outlet or a "
                "duty as the target."
            )
            yield phrase(words, side=side)
        elif stream.control == "bypass" and not stream.form.keeps_its_phase:
            words = (
                '<{side}.control>: a bypass needs a stream that keeps its phase. Write "valve", or move it to '
                "the {other} stream."
            )
            yield phrase(words, side=side, other=other)
        elif stream.control == "valve" and (aim := case.target.outlet_of(side)):
            words = (
                "<{side}.control>: a valve on this stream cannot hold its own outlet, since less flow only takes that "
                'further. Write "bypass", or remove <target.{aim}> and aim at a duty or the other outlet.'
            )
            yield phrase(words, side=side, aim=aim)


def clashes(case: CaseTables) -> Iterator[str]:
    if case.geometry.has("overall_coefficient"):
        yield from _given_u(case)
    if case.target.has("approach") and case.outside and not case.outside.has("temperature"):
        yield phrase("<target.approach>: an imposed heat has no temperature to approach. Give an outlet temperature.")
    if case.target.has("approach") and case.annulus and case.geometry.tube_branches != case.geometry.annulus_branches:
        yield phrase(
            "<target.approach>: each branch of a series-parallel bank has an approach of its own. Give an "
            "outlet temperature instead."
        )
    if case.geometry.has("tape"):
        yield from _tape(case)
    if case.target.has("overdesign") and case.get("outside.power") is not None:
        yield phrase("<target.overdesign>: with a fixed power, length does not change the outlet. Remove it.")
    yield from _control(case)
    yield from _surroundings(case)
    yield from without_evidence(case)
    for side, stream in case.streams.items():
        yield from FORM_RULES[stream.form].clashes(case, side)
    yield from _shell(case)
