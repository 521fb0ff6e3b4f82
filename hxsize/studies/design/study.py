"""The design study: both ways round of the two streams, and what the user should know of the winner."""

import numpy as np

from hxsize.case.build import build_one
from hxsize.case.readers import count
from hxsize.case.schema import Schema
from hxsize.case.table import read_value
from hxsize.errors import CaseError, NoSolution
from hxsize.studies.design.catalogue import Catalogue
from hxsize.studies.design.contest import Contest
from hxsize.studies.design.result import Candidate, Design
from hxsize.studies.length import check_reach, target_duty
from hxsize.studies.notices import LIMITS, Notice
from hxsize.studies.result import Progress, quiet
from hxsize.studies.size import RESTS_ON_DEVIATIONS
from hxsize.studies.trials import SAMPLES, read_confidence
from hxsize.units import kinds
from hxsize.units.display import phrase

_USUAL = {"pressure_drop": 7e4, "velocity": 3.0}


def _swapped(case: Schema) -> Schema:
    def other(name: str) -> str:
        return name.replace("tube", "annulus", 1) if name.startswith("tube") else name.replace("annulus", "tube", 1)

    tables = {
        name: {other(key): value for key, value in keys.items()}
        for name, keys in (("target", case.target.given()), ("uncertainty", case.uncertainty))
    }
    return case.draft(case.given() | tables | {"tube": case.annulus, "annulus": case.tube})


def _notices(case: Schema, best: Candidate) -> list[Notice]:
    notices = []
    if case.geometry.has("length"):
        notices.append(Notice("key-unused", None, "geometry.length is what design finds. To fix it, give hairpins."))
    for side, stream in case.streams.items():
        gas = build_one(best.rating.case).problem.streams[side].fluid.gas
        for name, usual in _USUAL.items():
            value, kind = best.rating._si(f"{side}.{name}"), LIMITS[name][1]
            if not stream.has(f"max_{name}") and value > usual and not (gas and name == "velocity"):
                words = (
                    f"No max_{name} is given, and the lightest has ",
                    (value, kind),
                    ". A usual limit is ",
                    (usual, kind),
                    ".",
                )
                notices.append(Notice("no-limit", side, phrase(*words), name, value, usual))
    return notices


def design(
    case: Schema,
    confidence: float | str | None = None,
    *,
    top: int = 5,
    catalogue: Catalogue | None = None,
    samples: int = SAMPLES,
    seed: int = 0,
    progress: Progress = quiet,
) -> Design:
    """The lightest standard hairpin banks that meet the target and the limits. What the geometry fixes stays fixed."""
    if case.annulus is None:
        raise CaseError("annulus: it is missing. design picks hairpins for two streams; use size for a single tube.")
    top = read_value("top", top, count(1000))
    wanted = None if confidence is None else read_confidence(confidence)
    given = case.varied({"geometry.wall": case.geometry.wall or "carbon-steel"})
    settings = (catalogue or Catalogue(), wanted, samples, seed)
    contest = Contest(given, *settings)
    check_reach(batch := contest.any_batch(), target_duty(batch))
    picks = contest.winners(top, np.inf, True, progress)
    fits, swapped = bool(picks) and picks[0].strain <= 1.0, None
    if not (other := _swapped(given)).faults:
        rival = Contest(other, *settings)
        lighter = rival.winners(1, picks[0].mass * (1 - 1e-6) if fits else np.inf, False, progress)
        swapped = rival.candidate(lighter[0]) if lighter else None
    swap = (
        ("With the streams swapped, ", swapped.description, " fits, at ", (swapped._si("mass"), kinds.MASS), ".")
        if swapped
        else ()
    )
    if not fits:
        raise NoSolution(phrase("No standard unit fits: ", contest.why_not(picks), " " * bool(swap), *swap))
    candidates = tuple(contest.candidate(pick) for pick in picks)
    notices = [Notice("swap-streams", None, phrase(*swap))] if swap else []
    if other.faults:
        notices.append(
            Notice("swap-not-tried", None, "The streams were not swapped: the tube's method is for tubes only.")
        )
    notices += _notices(case, candidates[0]) + [RESTS_ON_DEVIATIONS] * (confidence is not None)
    return Design(case, candidates, swapped, wanted, tuple(notices))
