"""What a coil, or a liquid that is not Newtonian, cannot be combined with, for lack of any correlation."""

from collections.abc import Iterator

from hxsize.case.schema.fluids.form import is_thick
from hxsize.case.schema.tables import CaseTables
from hxsize.core.sides import Side
from hxsize.correlations.methods import METHODS
from hxsize.units.messages import phrase


def _inserts(case: CaseTables, names: tuple[str, ...]) -> list[str]:
    return [name for name in names if case.geometry.has(name)] + (["tubes"] if case.geometry.tubes > 1 else [])


def _coil(case: CaseTables) -> Iterator[str]:
    geometry = case.geometry
    for name in _inserts(case, ("fins", "tape")):
        yield phrase(
            "<geometry.{name}>: no correlation covers a coil with more than one plain tube. Remove it, or the coil.",
            name=name,
        )
    for name in filter(geometry.has, ("leg_length", "hairpins")):
        yield phrase(
            "<geometry.{name}>: a coil has no legs or return bends. Remove it, and give the length along the coil.",
            name=name,
        )
    if geometry.orientation != "horizontal":
        yield phrase("<geometry.orientation>: a coil's turns count as horizontal, however it stands. Remove it.")
    if case.get("outside.soil"):
        yield phrase(
            "<outside.soil>: the turns of a buried coil warm each other, which is not modelled. Give a coefficient."
        )
    for side in (side for side, stream in case.streams.items() if stream.has("transition")):
        yield phrase(
            "<{side}.transition>: a coil has a transition of its own. Remove this key, or remove <geometry.coil>.",
            side=side,
        )


def _thick(case: CaseTables, side: Side) -> Iterator[str]:
    for name in _inserts(case, ("tape" if side == "tube" else "fins", "coil")):
        yield phrase(
            "<geometry.{name}>: no correlation covers that, as the {side}'s liquid is not Newtonian. Remove it.",
            name=name,
            side=side,
        )
    if (method := case.streams[side].method) != "auto" and not callable(method):
        yield phrase(
            '<{side}.method> = "{method}": it is for a Newtonian fluid. Write "auto".', side=side, method=method
        )


def without_evidence(case: CaseTables) -> Iterator[str]:
    if coiled := case.geometry.has("coil"):
        yield from _coil(case)
    for side, stream in case.streams.items():
        if is_thick(stream.fluid):
            yield from _thick(case, side)
        elif isinstance(name := stream.method, str) and name != "auto" and METHODS[name].for_a_coil != coiled:
            fix = 'a straight pipe. Write "auto"' if coiled else phrase('a coil. Give <geometry.coil>, or write "auto"')
            yield phrase('<{side}.method> = "{name}": it is for {fix}.', side=side, name=name, fix=fix)
    if is_thick(case.get("outside.fluid")):
        yield phrase(
            "<outside.fluid>: no correlation covers a bath that is not Newtonian. Give <outside.coefficient> instead."
        )
