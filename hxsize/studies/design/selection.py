"""One way round of the two streams: its search, the odds of its picks, and why none fits."""

import heapq
from dataclasses import replace

import numpy as np

from hxsize.case.case import Case
from hxsize.errors import CaseError
from hxsize.results.design import Candidate, CandidateFigures
from hxsize.results.notices import LIMITS, Notice
from hxsize.setup.setup import Setup, set_up
from hxsize.studies.design.catalogue import Catalogue, Layout, layouts, taped
from hxsize.studies.design.search import Pick, Search
from hxsize.studies.rate import rate
from hxsize.studies.shared.length import try_length
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.samples import SampledCase, draws, uncertainties, with_known_flows
from hxsize.units import kinds
from hxsize.units.messages import Phrase, phrase, strung

_SEARCHED = (
    "tube_size",
    "shell_size",
    "tube_inner_diameter",
    "tube_outer_diameter",
    "wall_thickness",
    "shell_inner_diameter",
    "shell_outer_diameter",
    "length",
    "hairpins",
    "area",
)
_MOST_CONTENDERS = 400


def _describe(layout: Layout, hairpins: int) -> Phrase:
    pipes = phrase(
        "{count}{shell} x {tube}",
        count=f"{hairpins} hairpin{'s' * (hairpins > 1)} of " if hairpins else "",
        shell=layout.shell.text or phrase("{bore} shell", bore=kinds.DIAMETER.of(layout.shell.inner)),
        tube=layout.tube.text or phrase("{outside} tube", outside=kinds.DIAMETER.of(layout.tube.outer)),
    )
    fins = f"{layout.fins.count} fins" if layout.fins else ""
    tape = f"tape of twist {layout.tape.twist_ratio:g}" if layout.tape else ""
    split = f"branches {layout.tube_branches} tube / {layout.annulus_branches} annulus" * (layout.branches > 1)
    return strung([pipes, fins, tape, f"{layout.leg.text} legs", split], ", ")


class Selection:
    """The search for one way round of the two streams."""

    def __init__(self, case: Case, catalogue: Catalogue, confidence: float | None, samples: int, seed: int) -> None:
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
        self.layouts += list(taped(self.layouts, self.any_setup(), catalogue))
        bare = case.varied({f"geometry.{name}": None for name in _SEARCHED})
        self.search = Search(bare, self.layouts, catalogue.most_hairpins, case.geometry.hairpins)
        self.cut_short = False  # the search for sure layouts reached its limit
        self.odds: dict[tuple[Layout, int], tuple[float, float]] = {}

    def built(self, pick: Pick) -> Case:
        return self.case.draft(
            self.case.given() | {"geometry": pick.layout.geometry(self.case.geometry, pick.hairpins)}
        )

    def candidate(self, pick: Pick) -> Candidate:
        case = self.built(pick)
        rating = rate(case)
        needed, _ = try_length(set_up(case), rating.si.length, 1e-5)
        probability = self.odds.get((pick.layout, pick.hairpins), (np.nan,))[0]
        figures = CandidateFigures(pick.mass, rating.si.length / (needed or np.nan) - 1.0, probability, self.samples)
        return Candidate(rating, _describe(pick.layout, pick.hairpins), case.geometry.to_dict(), figures)

    def _odds(self, pick: Pick, confidence: float) -> tuple[float, float]:
        """The probability of passing, and of keeping the limits. Both are upper bounds once it is out of reach."""
        if (pick.layout, pick.hairpins) not in self.odds:
            case, misses, breaches = with_known_flows(self.built(pick)), 0, 0
            normal = draws(len(uncertainties(case)), self.samples, self.seed)
            for part in np.array_split(normal, min(8, len(normal))):
                outcome = SampledCase(case, part).rate()
                misses, breaches = (
                    misses + (~outcome.passes).sum(),
                    breaches + (~outcome.figures.workable()).sum(),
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
                left_out = len(picks) >= contenders and (len(sure) < keep or sure[-1].mass > picks[-1].mass)
                self.cut_short = left_out and picks[-1].mass <= heaviest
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

    def notices(self, which: str) -> list[Notice]:
        """What the search left undone."""
        notices, dropped = [], sorted(self.search.unconverged)
        if dropped:
            first = _describe(self.layouts[dropped[0]], 0)
            words = phrase(
                "The solver did not converge for {count} layouts{which}, which were dropped. The first is {first}.",
                count=len(dropped),
                which=which,
                first=first,
            )
            notices.append(Notice("layout-dropped", None, words, value=len(dropped)))
        if self.cut_short:
            words = phrase(
                "The search{which} stopped at the {most} or so lightest layouts, and may miss one. "
                "Fix more of the geometry to narrow it.",
                which=which,
                most=_MOST_CONTENDERS,
            )
            notices.append(Notice("search-cut-short", None, words))
        return notices

    def any_setup(self) -> Setup:
        """The streams and the target, in the plainest layout that the case allows."""
        plainest = min(self.layouts, key=lambda each: (each.tube_branches != each.annulus_branches, each.branches))
        return set_up(self.built(Pick(plainest, plainest.branches, 0.0, 0.0)))

    def why_not(self, picks: list[Pick]) -> str:
        search = self.search
        if picks:
            rating, nearest = rate(self.built(picks[0])), _describe(picks[0].layout, picks[0].hairpins)
            if not rating.feasible:
                notice = rating.notices[0]
                return phrase(
                    "the {side} stream cannot flow as stated. In the nearest miss, {nearest}: {cause}",
                    side=notice.side,
                    nearest=nearest,
                    cause=notice.message,
                )
            limit = max(rating.si.limits(), key=lambda each: each.ratio)
            kind = LIMITS[limit.name][1]
            return phrase(
                "{key} binds. The nearest miss is {nearest}, at {value} against {most}.",
                key=limit.key,
                nearest=nearest,
                value=kind.of(limit.value),
                most=kind.of(limit.most),
            )
        if (search.strain_enough <= 1.0).any():
            return "the confidence binds. Some meet the target nominally: run without it to see them."
        if not search.share.any():
            return search.refusal or "a stream would change phase in every unit that meets the duty."
        best = int(search.share.argmax())
        nearest = _describe(self.layouts[best], int(search.short[best] * search.branches[best]))
        return phrase(
            "the number of hairpins binds. The nearest miss is {nearest}, at {share:.0%} of the duty.",
            nearest=nearest,
            share=search.share[best],
        )
