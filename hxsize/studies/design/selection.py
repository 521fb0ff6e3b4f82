"""One way round of the two streams: its search, the odds of its picks, and why none fits."""

import heapq
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.errors import CaseError
from hxsize.readout.figures import Figures
from hxsize.results.checks import failures_in_words
from hxsize.results.design import Candidate, CandidateFigures
from hxsize.results.notices import Notice
from hxsize.setup.operating_cases import OperatingCase, operating_cases
from hxsize.setup.setup import Setup, set_up
from hxsize.studies.design.catalogue import Catalogue, Layout, layouts, taped
from hxsize.studies.design.schedules import strengthened
from hxsize.studies.design.search import LayoutSearch, Pick, eased_by_length
from hxsize.studies.rate import rate
from hxsize.studies.shared.least_flow import open_flow
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.sampled_cases import SampledCases, Sampling
from hxsize.units import kinds
from hxsize.units.messages import Mention, Phrase, joined, phrase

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
    split = f"branches {layout.tube_branches} tube / {layout.annulus_branches} annulus" if layout.branches > 1 else ""
    return joined([pipes, fins, tape, f"{layout.leg.text} legs", split], ", ")


class _Odds(NamedTuple):
    """Both probabilities are rough where the confidence is clearly out of reach."""

    passing: float
    workable: float  # of failing no check that more length could not mend
    weakest: str  # the check that failed most
    flow: dict[str, object]


class Selection:
    """The search for one way round of the two streams."""

    def __init__(
        self,
        case: Case,
        swap: Mapping[str, object],
        catalogue: Catalogue,
        confidence: float | None,
        sampling: Sampling,
    ) -> None:
        self.swap, self.catalogue, self.confidence, self.sampling = swap, catalogue, confidence, sampling
        self.free = free = open_flow(case := case.varied(swap))
        self.case = case = case.varied(free.changes(free.start)) if free else case
        self.layouts = list(layouts(case, catalogue))
        if not self.layouts:
            raise CaseError(
                "geometry: its branches and hairpins match nothing in the catalogue. Leave one of them out."
            )
        self.setups = self._any_setups()
        self.layouts = strengthened(self.layouts, case, [setup for _, setup in self.setups], catalogue)
        aimed = (setup for each, setup in self.setups if each.has_a_target)
        self.layouts += dict.fromkeys(layout for setup in aimed for layout in taped(self.layouts, setup, catalogue))
        bare = case.varied({f"geometry.{name}": None for name in _SEARCHED})
        self.search = LayoutSearch(bare, self.layouts, catalogue.most_hairpins, case.geometry, free)
        self.cut_short = False  # the search for sure layouts reached its limit
        self.odds: dict[tuple[Layout, int], _Odds] = {}

    def built(self, pick: Pick) -> Case:
        return self.case.varied({"geometry": pick.layout.geometry(self.case.geometry, pick.hairpins)})

    def _flow(self, pick: Pick) -> dict[str, object]:
        """The change that gives a flow that was left out."""
        if self.free is None:
            return {}
        odds = self.odds.get((pick.layout, pick.hairpins))
        return odds.flow if odds else self.free.changes(self.free.least_in_all(self.built(pick)))

    def candidate(self, pick: Pick) -> Candidate:
        case = self.built(pick).varied(flow := self._flow(pick))
        rating, odds = rate(case), self.odds.get((pick.layout, pick.hairpins))
        overdesign = float(np.fmin.reduce([each.si.overdesign for each in rating.cases.values() if each]))
        figures = CandidateFigures(pick.mass, overdesign, odds.passing if odds else np.nan, self.sampling.samples)
        description = _describe(pick.layout, pick.hairpins)
        return Candidate(
            rating,
            description,
            case.geometry.to_dict(),
            figures,
            {**self.swap, **flow, **case.held_foulings},
            bool(self.swap),
        )

    def _sampled(self, case: Case, confidence: float, flow: dict[str, object], spared: Collection[str] = ()) -> _Odds:
        case, eased = case.varied(flow), {path for _, setup in self.setups for path in eased_by_length(setup)}

        def odds(figures: Figures[Array]) -> _Odds:
            keys = [key for key in figures.utilisations() if key.name not in spared]
            workable = figures.keeps(key for key in keys if key.group != "aim" and key.name not in eased)
            weakest = max(keys, key=lambda key: np.count_nonzero(figures.checks[key].utilisation > 1.0))
            return _Odds(float(figures.keeps(keys).mean()), float(workable.mean()), weakest.label, flow)

        first = (trials := SampledCases(case, self.sampling)).glance(confidence)
        rough, in_doubt = odds(first.figures), float(np.mean(first.in_doubt))
        if rough.passing + in_doubt < confidence:  # and unless it is as clearly unworkable, more hairpins are tried
            return rough if rough.workable + in_doubt < confidence else rough._replace(workable=1.0)
        return odds(trials.verdicts().figures)

    def _odds(self, pick: Pick, confidence: float) -> _Odds:
        if (pick.layout, pick.hairpins) not in self.odds:
            case, free = self.built(pick), self.free
            # A flow is first found roughly, since most picks are out of reach whatever it is.
            flow = free.changes(free.sure(case, self.sampling.glance(32), confidence)) if free else {}
            odds = self._sampled(case, confidence, flow, free.limits if free else ())
            if free and odds.passing >= confidence:
                odds = self._sampled(case, confidence, free.changes(free.sure(case, self.sampling, confidence)))
            self.odds[pick.layout, pick.hairpins] = odds
        return self.odds[pick.layout, pick.hairpins]

    def winners(self, keep: int, heaviest: float, nearest_miss: bool, progress: Progress) -> list[Pick]:
        """Without a confidence, the search's own picks. With one, each gains hairpins until it is sure enough."""
        contenders = keep if self.confidence is None else 4 * keep
        while True:
            picks = self.search.best(contenders, heaviest, nearest_miss, progress)
            if self.confidence is None or not picks or picks[0].utilisation > 1.0:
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
            passing, in_limits, *_ = self._odds(pick, confidence)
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

    def _any_setups(self) -> list[tuple[OperatingCase, Setup]]:
        """The streams and the target of each case but the clean ones, in the plainest layout that the case allows."""
        plainest = min(self.layouts, key=lambda each: (each.tube_branches != each.annulus_branches, each.branches))
        set_up(built := self.built(Pick(plainest, plainest.branches, 0.0, 0.0)))  # its own faults come first
        return [(each, each.set_up()) for each in operating_cases(built) if not each.is_clean]

    def why_not(self, picks: list[Pick]) -> str:
        search = self.search
        if not picks and self.odds:
            weakest = max(self.odds.values(), key=lambda odds: odds.passing).weakest
            words = (
                "the confidence rules them out, through <{check}>. Some units pass on paper. To see them, "
                "search without "
                "a confidence."
            )
            return phrase(words, check=weakest)
        if not picks and not search.share.any():
            unsolved = search.unsolved and joined(["none of them can be rated, even at its shortest.", search.unsolved])
            return unsolved or search.refusal or "none can reach the duty with these branches."
        best = int(search.share.argmax())
        pick = (
            picks[0] if picks else Pick(self.layouts[best], int(search.short[best] * search.branches[best]), 0.0, 0.0)
        )
        rating = rate(self.built(pick).varied(self._flow(pick)))
        utilisations = {key.label: utilisation for key, utilisation in rating.si.utilisations().items()}
        failed = sorted(
            (each for each in rating.checks if each.status == "fail"), key=lambda each: -utilisations[each.label]
        )
        return phrase(
            "{check} rules them out. The nearest miss is {unit}{duty}. {failures}",
            check=Mention(failed[0].label) if picks and failed else "the number of hairpins",
            unit=_describe(pick.layout, pick.hairpins),
            duty="" if picks else f", at {search.share[best]:.0%} of the duty",
            failures=failures_in_words(failed),
        )
