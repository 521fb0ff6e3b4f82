"""The design study: both ways round of the two streams, and what the user should know of the winner."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from hxsize.case.case import Case
from hxsize.case.catalogue.materials import USUAL_WALLS, MaterialName
from hxsize.case.readers import count
from hxsize.case.rules.missing import stream_lacks
from hxsize.case.schema.keys import read_value
from hxsize.case.values import Values
from hxsize.checks.verdict import CRITERIA
from hxsize.errors import CaseError, NoSolution
from hxsize.results.design import Candidate, Design
from hxsize.results.notices import ALL_CONDENSES, RESTS_ON_DEVIATIONS, Notice
from hxsize.setup.setup import checked, set_up
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.design.catalogue import Catalogue
from hxsize.studies.design.search import Pick
from hxsize.studies.design.selection import Selection
from hxsize.studies.shared.confidence import confidence_of, unused_confidence
from hxsize.studies.shared.least_flow import open_flow
from hxsize.studies.shared.length import NO_TARGET, check_reach, target_duty
from hxsize.studies.shared.progress import Progress, half_of, quiet
from hxsize.studies.shared.sampled_cases import Sampling
from hxsize.studies.shared.swap import swap_changes
from hxsize.studies.shared.uncertainty import SAMPLES
from hxsize.units import kinds
from hxsize.units.messages import joined, phrase


def _usual_wall(case: Case) -> str:
    """Returns the first of the usual steels that bears both inlets and any design temperature, in every case.

    The bends and the nozzles of a hairpin are as hot, or as cold, as the stream in them.
    """
    cases = map(Values, (case, *map(case.in_operation, case.cases)))
    met = (
        each
        for own, side in product(cases, case.streams)
        for each in (own.inlet(side), own.find(f"{side}.design_temperature"))
    )
    temperatures = [each.item() for each in met if each is not None and "material-limit" not in (case.accept or ())]
    return next((name for name in USUAL_WALLS if MaterialName()(name).bears(temperatures)), USUAL_WALLS[-1])


def _notices(best: Candidate, case: Case) -> list[Notice]:
    notices = []
    if not case.geometry.wall and (wall := best.geometry["wall"]) != USUAL_WALLS[0]:
        words = phrase(
            "Carbon steel does not bear these temperatures, so <geometry.wall> is taken as {wall}.", wall=wall
        )
        notices.append(Notice("wall-chosen", None, words))
    for name in filter(case.geometry.has, ("length", "area")):
        notices.append(
            Notice(
                "key-unused",
                None,
                phrase("<geometry.{name}> is what design finds. To fix it, give hairpins.", name=name),
            )
        )
    for side, stream in best.rating.case.streams.items():
        gas = set_up(best.rating.case).problem.streams[side].fluid.gas or not stream.form.keeps_its_phase
        found = best.rating.si.stream(side)
        for name, value, usual in (("pressure_drop", found.pressure_drop, 7e4), ("velocity", found.velocity, 3.0)):
            kind = CRITERIA[f"max_{name}"].wordings[0].kind
            if not stream.has(f"max_{name}") and value > usual and not (gas and name == "velocity"):
                words = phrase(
                    "No <max_{name}> is given, and this unit has {value}. A usual limit is {usual}.",
                    name=name,
                    value=kind.of(value),
                    usual=kind.of(usual),
                )
                notices.append(Notice("no-limit", side, words, name, value, usual))
    return notices


def _passing(selection: Selection, picks: list[Pick]) -> Iterator[Candidate]:
    """Whatever the search found, a unit is only offered if its own rating fails no check."""
    return (each for each in map(selection.candidate, picks) if each.rating.si.passes())


def design(
    case: Case,
    confidence: float | str | None = None,
    *,
    top: int = 5,
    catalogue: Catalogue | None = None,
    pick: int | None = None,
    samples: int = SAMPLES,
    seed: int = 0,
    progress: Progress = quiet,
) -> Design:
    """Finds the lightest banks of standard hairpins that fail no check in any operating case.

    Args:
        case: Two streams and a target. What its geometry fixes stays fixed, except for `length`. A flow may be
            left out if that stream's outlet has a limit.
        confidence: If given, each candidate must do the job with this probability. It takes the place of any in
            `[search]`.
        top: How many candidates to list.
        catalogue: The pipes, fins, legs and branches to search, in place of the usual ones and of `[search]`.
        pick: The number of the unit that the sheet is to describe, from 1. A swapped unit comes after the candidates,
            and with a pick it is offered even if no other unit fits.
        samples: The number of quasi-random (Sobol) samples from which a probability is found.
        seed: The seed of those samples. The same seed gives the same result.
        progress: A function that is called with the work done so far and the work in all.

    Returns:
        A `Design`, with its candidates lightest first.

    Raises:
        CaseError: The case lacks an annulus or a target, or fixes what matches nothing in the catalogue.
        NoSolution: Nothing fits. The message names the check that rules the units out, and the nearest miss.
    """
    if checked(case).annulus is None:
        raise CaseError(
            phrase("<annulus>: it is missing. design picks hairpins for two streams; use size for a single tube.")
        )
    if case.geometry.coil:
        raise CaseError(
            phrase("<geometry.coil>: design picks straight hairpins. Remove it, or use size for the coil's length.")
        )
    for side, stream in case.streams.items():
        if stream.flow is not None and stream.flow.kind == kinds.VELOCITY:
            raise CaseError(
                phrase(
                    "<{side}.flow>: a velocity means another flow in each pipe. "
                    "For design, give a mass or a volume flow.",
                    side=side,
                )
            )
    top = read_value("top", top, count(1000))
    wanted = confidence_of(case, confidence)
    if not (asked := condensing_all(case)).has_a_target:
        raise CaseError(*(fault for _, fault in stream_lacks(asked)), NO_TARGET)
    given = asked.varied({"geometry.wall": case.geometry.wall or _usual_wall(asked)})
    if open_flow(given) is None and (faults := [fault for _, fault in stream_lacks(given)]):
        raise CaseError(*faults)
    usual = Catalogue(finned=Catalogue.finned * case.search.fins, tapes=Catalogue.tapes * case.search.tapes)
    settings = (catalogue or usual, wanted, Sampling(samples, seed))
    selection = Selection(given, {}, *settings)
    try:
        for each, setup in (pair for pair in selection.setups if pair[0].has_a_target):
            with each.naming_itself():
                check_reach(setup, target_duty(setup))
    except NoSolution as error:
        raise selection.free.out_of_reach(error, given) if selection.free else error from None
    picks = selection.winners(top, np.inf, True, half_of(progress, 0))
    fits, swapped = bool(picks) and picks[0].utilisation <= 1.0, None
    undone = selection.notices("")
    if not (other := given.varied(swap_changes(given))).faults:
        rival = Selection(given, swap_changes(given), *settings)
        lighter = rival.winners(1, picks[0].mass * (1 - 1e-6) if fits else np.inf, False, half_of(progress, 1))
        swapped = next(_passing(rival, lighter), None)
        undone += rival.notices(" with the streams swapped")
    swap = (
        None
        if swapped is None
        else phrase(
            "With the streams swapped, {unit} fits, at {mass}.",
            unit=swapped.description,
            mass=kinds.MASS.of(swapped.si.mass),
        )
    )
    candidates = tuple(_passing(selection, picks if fits else []))
    notices = [Notice("swap-streams", None, swap)] if swap else []
    if not candidates:
        why = phrase("No standard unit fits: {reason}", reason=selection.why_not(picks))
        if not (swapped and pick):
            offer = swap and swap + phrase(" To take it, give <--pick 1>.")
            raise NoSolution(joined([why, offer, *(notice.message for notice in undone)]))
        notices.append(Notice("only-swapped", None, "With the streams as they are given: " + why))
    offered = (*candidates, *filter(None, [swapped]))
    picked = read_value("pick", 1 if pick is None else pick, count(len(offered)))
    if other.faults:
        notices.append(Notice("swap-not-tried", None, "The streams were not swapped. " + other.faults[0]))
    notices += undone + _notices(offered[picked - 1], case) + ([RESTS_ON_DEVIATIONS] if wanted else [])
    notices += unused_confidence(case, wanted) + ([ALL_CONDENSES] if asked is not case else [])
    return Design(case, candidates, swapped, wanted, tuple(notices), picked)
