"""The design study, and its result."""

import heapq
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hxsize.case.build import Batch, build_one
from hxsize.case.readers import count
from hxsize.case.schema import Schema
from hxsize.case.table import read_value
from hxsize.errors import CaseError, NoSolution
from hxsize.studies.design.catalogue import Catalogue, Layout, layouts
from hxsize.studies.design.search import Pick, Search
from hxsize.studies.length import check_reach, target_duty
from hxsize.studies.margin.classic import try_length
from hxsize.studies.notices import LIMITS, Notice
from hxsize.studies.rate import rate
from hxsize.studies.rating import Rating, limit_ratios, within_limits
from hxsize.studies.result import Figures, Progress, Reported, Result, quiet
from hxsize.studies.size import RESTS_ON_DEVIATIONS
from hxsize.studies.trials import SAMPLES, Trials, draws, read_confidence, sources, with_known_flows
from hxsize.units import kinds
from hxsize.units.display import Phrase, phrase

_SEARCHED = (
    "tube_size",
    "shell_size",
    "tube_inner_diameter",
    "tube_outer_diameter",
    "shell_inner_diameter",
    "length",
    "hairpins",
)
_USUAL = {"pressure_drop": 7e4, "velocity": 3.0}
_MOST_CONTENDERS = 400


@dataclass(frozen=True, eq=False, repr=False)
class Candidate(Figures):
    rating: Rating
    description: str
    _geometry: Mapping[str, Any]
    _figures: Mapping[str, Any]

    mass = Reported(kinds.MASS)
    overdesign = Reported()
    probability = Reported()

    @property
    def geometry(self) -> dict[str, Any]:
        """A `[geometry]` table, as a case takes it."""
        return deepcopy(dict(self._geometry))

    @property
    def in_transition(self) -> bool:
        return any("transition" in stream.regimes for stream in self.rating._streams.values())

    def to_dict(self) -> dict[str, Any]:
        figures = self._json("mass", "overdesign", "probability")
        return {
            "geometry": self.geometry,
            **figures,
            "in_transition": self.in_transition,
            "rating": self.rating.to_dict(),
        }


@dataclass(frozen=True, eq=False, repr=False)
class Design(Result):
    """The lightest candidates first. `swapped` is a lighter one still, with the two streams changed over."""

    case: Schema
    candidates: tuple[Candidate, ...]
    swapped: Candidate | None
    confidence: float | None
    notices: tuple[Notice, ...]

    def _body(self) -> dict[str, Any]:
        return {
            "title": self.case.title,
            "candidates": [candidate.to_dict() for candidate in self.candidates],
            "swapped": self.swapped and self.swapped.to_dict(),
            "confidence": self.confidence,
            "notices": [notice.to_dict() for notice in self.notices],
        }


def _describe(layout: Layout, hairpins: int) -> Phrase:
    shell = layout.shell.text or phrase((layout.shell.inner, kinds.DIAMETER), " shell")
    tube = layout.tube.text or phrase((layout.tube.outer, kinds.DIAMETER), " tube")
    fins = f", {layout.fins.count} fins" if layout.fins else ""
    split = f", branches {layout.tube_branches} tube / {layout.annulus_branches} annulus" * (layout.branches > 1)
    return phrase(
        f"{hairpins} hairpin{'s' * (hairpins > 1)} of ", shell, " x ", tube, f"{fins}, {layout.leg.text} legs{split}"
    )


def _swapped(case: Schema) -> Schema:
    def other(name: str) -> str:
        return name.replace("tube", "annulus", 1) if name.startswith("tube") else name.replace("annulus", "tube", 1)

    tables = {
        name: {other(key): value for key, value in keys.items()}
        for name, keys in (("target", case.target.given()), ("uncertainty", case.uncertainty))
    }
    return Schema.draft(case.given() | tables | {"tube": case.annulus, "annulus": case.tube})


class _Contest:
    """The search for one way round of the two streams."""

    def __init__(self, case: Schema, catalogue: Catalogue, confidence: float | None, samples: int, seed: int) -> None:
        self.case, self.catalogue, self.confidence, self.samples, self.seed = (
            case,
            catalogue,
            confidence,
            samples,
            seed,
        )
        self.layouts = list(layouts(case, catalogue))
        if not self.layouts:
            raise CaseError("geometry: its branches and hairpins match nothing in the catalogue. Free one of them.")
        bare = Schema.draft(case.changed({f"geometry.{name}": None for name in _SEARCHED}))
        self.search = Search(bare, self.layouts, catalogue.most_hairpins, case.geometry.hairpins)
        self.odds: dict[tuple[Layout, int], tuple[float, float]] = {}

    def built(self, pick: Pick) -> Schema:
        return Schema.draft(self.case.given() | {"geometry": pick.layout.geometry(self.case.geometry, pick.hairpins)})

    def candidate(self, pick: Pick) -> Candidate:
        case = self.built(pick)
        rating = rate(case)
        needed, _ = try_length(build_one(case), rating._si("length"), 1e-5)
        figures = {
            "mass": pick.mass,
            "samples": self.samples,
            "overdesign": rating._si("length") / (needed or np.nan) - 1.0,
            "probability": self.odds.get((pick.layout, pick.hairpins), (np.nan,))[0],
        }
        return Candidate(rating, _describe(pick.layout, pick.hairpins), case.geometry.to_dict(), figures)

    def _odds(self, pick: Pick, confidence: float) -> tuple[float, float]:
        """The probability of passing, and of keeping the limits. Both are upper bounds once it is out of reach."""
        if (pick.layout, pick.hairpins) not in self.odds:
            case, misses, breaches = with_known_flows(self.built(pick)), 0, 0
            normal = draws(len(sources(case)), self.samples, self.seed)
            for part in np.array_split(normal, min(8, len(normal))):
                outcome = Trials(case, part).rate()
                misses, breaches = (
                    misses + (~outcome.passes).sum(),
                    breaches + (~within_limits(outcome.figures)).sum(),
                )
                if 1.0 - misses / len(normal) < confidence:
                    break
            self.odds[pick.layout, pick.hairpins] = 1.0 - misses / len(normal), 1.0 - breaches / len(normal)
        return self.odds[pick.layout, pick.hairpins]

    def winners(self, keep: int, heaviest: float, nearest_miss: bool, progress: Progress) -> list[Pick]:
        """Without a confidence, the search's own picks. With one, each gains hairpins until it is sure enough."""
        contenders = keep if self.confidence is None else 4 * keep
        while True:
            picks = self.search.best(contenders, heaviest, nearest_miss, progress)
            if self.confidence is None or not picks or picks[0].strain > 1.0:
                return picks
            # Layouts that the search left out weigh at least as much as its last pick.
            complete = len(picks) < contenders or contenders >= _MOST_CONTENDERS
            sure = self._sure(picks, keep, heaviest if complete else picks[-1].mass, self.confidence, progress)
            if complete or len(sure) == keep:
                return sure
            contenders *= 2

    def _sure(self, picks: list[Pick], keep: int, heaviest: float, confidence: float, progress: Progress) -> list[Pick]:
        queue = [(pick.mass, place, pick) for place, pick in enumerate(picks)]
        sure: list[Pick] = []
        while queue and len(sure) < keep and queue[0][0] <= heaviest:
            _, place, pick = heapq.heappop(queue)
            passing, in_limits = self._odds(pick, confidence)
            more = pick.hairpins + pick.layout.branches
            if passing >= confidence:
                sure.append(pick)
            elif in_limits >= confidence and more <= (self.case.geometry.hairpins or self.catalogue.most_hairpins):
                grown = replace(pick, hairpins=more, mass=pick.mass * more / pick.hairpins)
                heapq.heappush(queue, (grown.mass, place, grown))
            progress(len(sure), keep)
        return sure

    def any_batch(self) -> Batch:
        """The streams and the target, in the plainest layout that the case allows."""
        plainest = min(self.layouts, key=lambda layout: layout.branches)
        return build_one(self.built(Pick(plainest, plainest.branches, 0.0, 0.0)))

    def why_not(self, picks: list[Pick]) -> str:
        search = self.search
        if picks:
            rating = rate(self.built(picks[0]))
            ratios = limit_ratios(rating._figures)
            path = max(ratios, key=lambda name: ratios[name])
            kind = LIMITS[path.partition("max_")[2]][1]
            miss = ". The nearest miss is ", _describe(picks[0].layout, picks[0].hairpins), ", at "
            return phrase(
                f"{path} binds",
                *miss,
                (rating._si(path.replace("max_", "")), kind),
                " against ",
                (rating._si(path), kind),
                ".",
            )
        if (search.strain_enough <= 1.0).any():
            return "the confidence binds. Some meet the target nominally: run without it to see them."
        if not search.share.any():
            return search.refusal or "a stream would change phase in every unit that meets the duty."
        best = int(search.share.argmax())
        nearest = _describe(self.layouts[best], int(search.short[best] * search.branches[best]))
        return phrase(
            "the number of hairpins binds. The nearest miss is ", nearest, f", at {search.share[best]:.0%} of the duty."
        )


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
    given = Schema.draft(case.changed({"geometry.wall": case.geometry.wall or "carbon-steel"}))
    settings = (catalogue or Catalogue(), wanted, samples, seed)
    contest = _Contest(given, *settings)
    check_reach(batch := contest.any_batch(), target_duty(batch))
    picks = contest.winners(top, np.inf, True, progress)
    fits, swapped = bool(picks) and picks[0].strain <= 1.0, None
    # The swap is not tried if a method or a deviation belongs to the tube alone.
    if not (other := _swapped(given)).faults:
        rival = _Contest(other, *settings)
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
    notices += _notices(case, candidates[0]) + [RESTS_ON_DEVIATIONS] * (confidence is not None)
    return Design(case, candidates, swapped, wanted, tuple(notices))
