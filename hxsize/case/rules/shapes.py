"""Pipes, fins and legs that fit together."""

from collections.abc import Iterator
from typing import LiteralString

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.rules.broken import Broken, EachPoint, broken
from hxsize.case.values import Values
from hxsize.core.unit.grid import MAX_CELLS
from hxsize.core.unit.hardware import MAX_LEGS
from hxsize.correlations.bundle import lattice
from hxsize.units.kinds import DIAMETER

# The least circle that holds 1, 2, ... equal circles, in their diameters. From 11 on, a bound by area serves.
_PACKING = (1.0, 2.0, 2.154, 2.414, 2.701, 3.0, 3.0, 3.304, 3.613, 3.813)


def _pitch_rules(pitch: Array, envelope: Array, shell: Array, tubes: int) -> Iterator[Broken]:
    widest, given = (shell - envelope) / lattice(tubes).span, EachPoint(pitch, DIAMETER, 4)
    touching, fits = pitch < envelope * (1 - 1e-9), widest >= envelope
    words: LiteralString = "<geometry.tube_pitch>: at {given} the tubes would overlap. It must be at least {least}."
    yield broken(touching & fits, words, given=given, least=EachPoint(envelope * 1.0005, DIAMETER, 4))
    words = "<geometry.tube_pitch>: at {given}, {tubes} tubes do not fit the shell. It must be at most {most}."
    most = EachPoint(widest * 0.9995, DIAMETER, 4)  # so that it still fits when rounded
    yield broken((pitch > widest * (1 + 1e-9)) & fits, words, given=given, tubes=tubes, most=most)
    words = (
        "<geometry.tube_pitch>: {tubes} tubes do not fit this shell in triangles, at any pitch. Remove the pitch, or "
        "widen the shell."
    )
    yield broken(~fits, words, tubes=tubes)


def shape_rules(values: Values) -> Iterator[Broken]:
    geometry, (bore, outer, shell) = values.case.geometry, values.diameters()
    words: LiteralString

    def size(where: Mask, sentence: LiteralString, given: Array, limit: Array, **words: str) -> Broken:
        return broken(
            where, sentence, given=EachPoint(given, DIAMETER, 4), limit=EachPoint(limit, DIAMETER, 4), **words
        )

    if bore is not None and outer is not None:
        yield size(
            outer < bore * (1 - 1e-9),
            "<geometry.tube_outer_diameter>: {given} must be at least the bore, {limit}.",
            outer,
            bore,
        )
        if (wall := values.find("geometry.wall_thickness")) is not None:
            yield size(
                bore < 1e-5,
                "<geometry.wall_thickness>: {given} leaves no bore. It must be under {limit}.",
                wall,
                outer / 2,
            )
    height, fins, thickness = (values.find(f"geometry.fins.{name}") for name in ("height", "count", "thickness"))
    if outer is not None and fins is not None and thickness is not None:
        gap = np.pi * outer / fins
        words = "<geometry.fins.thickness>: {given} leaves no gap between fins. It must be under {limit}."
        yield size(thickness >= gap, words, thickness, gap)
    if shell is not None and (pipe := values.outermost_pipe()) is not None:
        yield size(
            pipe < shell * (1 - 1e-9),
            "<geometry.shell_outer_diameter>: {given} must be at least the bore, {limit}.",
            pipe,
            shell,
        )
    if bore is not None and (tape := values.find("geometry.tape.thickness")) is not None:
        yield size(
            tape > 0.1 * bore * (1 + 1e-9),
            "<geometry.tape.thickness>: {given} is over a tenth of the bore, {limit}.",
            tape,
            0.1 * bore,
        )
    for name, turns in (("diameter", 2.0), ("pitch", 1.0)):
        if (given := values.find(f"geometry.coil.{name}")) is not None and (
            room := values.room_for_a_turn()
        ) is not None:
            words = "<geometry.coil.{name}>: {given} leaves no room for the pipe. It must be at least {limit}."
            yield size(given < turns * room * (1 - 1e-9), words, given, turns * room, name=name)
    narrowest = bore
    if outer is not None and shell is not None:
        packing = _PACKING[geometry.tubes - 1] if geometry.tubes <= 10 else np.sqrt(geometry.tubes / 0.85)
        envelope = outer if height is None else outer + 2.0 * height
        needed = envelope * (max(packing, lattice(geometry.tubes).tightest_shell) if geometry.tubes > 1 else packing)
        held = ("the tube" if geometry.tubes == 1 else f"{geometry.tubes} tubes") + (
            " with fins" if height is not None else ""
        )
        name = "shell_size" if geometry.shell_size else "shell_inner_diameter"
        tight = (shell < needed * (1 - 1e-9)) | (shell <= outer * (1 + 1e-6))
        narrow = "<geometry.{key}>: {given} is too narrow a bore for {held}. It must be over {limit}."
        yield size(tight, narrow, shell, needed, key=name, held=held)
        if (pitch := values.find("geometry.tube_pitch")) is not None and geometry.tubes > 1:
            yield from _pitch_rules(pitch, envelope, np.where(tight, np.inf, shell), geometry.tubes)
        narrowest = None if bore is None else np.where(tight, bore, np.minimum(bore, shell - outer))
    if narrowest is not None and geometry.has("roughness"):
        roughness, most = values["geometry.roughness"], narrowest / 10
        yield size(
            roughness > most,
            "<geometry.roughness>: {given} is over a tenth of the passage. It must be under {limit}.",
            roughness,
            most,
        )


def leg_rules(values: Values) -> Iterator[Broken]:
    geometry, length, leg = values.case.geometry, values.length(), values.find("geometry.leg_length")
    branches, trains = sorted((geometry.tube_branches, geometry.annulus_branches), reverse=True)
    if (hairpins := values.find("geometry.hairpins")) is not None:
        yield broken(
            hairpins % branches != 0,
            (
                "<geometry.hairpins>: {hairpins:g} cannot be shared among {branches} branches. It must be a multiple "
                "of {branches}."
            ),
            hairpins=hairpins,
            branches=branches,
        )
    legs = np.full((1, 1), float(branches // trains if values.case.annulus else 1))
    if length is not None and leg is not None:
        legs = legs * np.ceil(length / (branches * leg) - 1e-7)
        yield broken(
            legs > MAX_LEGS,
            (
                "<geometry.leg_length>: the unit has {legs:.0f} legs, and the limit is {most}. Make the legs longer, "
                "or the unit shorter."
            ),
            legs=legs,
            most=MAX_LEGS,
        )
    if segments := values.case.segments:
        yield broken(
            (legs <= MAX_LEGS) & (legs * segments > MAX_CELLS),
            "<segments>: {legs:.0f} legs of {segments} segments exceed the limit of {most} in all. Give fewer.",
            legs=legs,
            segments=segments,
            most=MAX_CELLS,
        )
