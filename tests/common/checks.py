"""What must be true of any case. A study may refuse it only for a reason that `refusals` lists."""

import json
import re
import tempfile
from collections import Counter
from contextlib import redirect_stdout, suppress
from functools import cached_property
from io import StringIO
from pathlib import Path
from unittest.mock import ANY

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.case.writing import toml
from hxsize.properties.library import _coolprop
from hxsize.report.page import page
from hxsize.report.sheet import Style
from hxsize.report.sheets import sheet_of
from hxsize.report.terminal import show
from hxsize.report.workbook import workbook_of
from hxsize.setup.operating_cases import as_stated
from hxsize.setup.streams.drained_vapour import condensing_all
from hxsize.studies.shared.uncertainty import uncertainties
from tests.common.capabilities import drawn
from tests.common.refusals import OF_A_CASE, OF_A_STUDY, REFUSALS, expected
from tests.serving import post
from tests.support import run, run_json
from tests.tools.phase_cases import energy_error

SAMPLES = 16
FEW_PIPES = hxsize.Catalogue(
    pairs=(("2 in sch 40", "1 in sch 40"), ("3 in sch 40", "1-1/2 in sch 40")),
    finned=hxsize.Catalogue.finned[:1],
    legs=("12 ft",),
    branches=(1, 2),
    tapes=(4,),
)
_SEARCHED = ("tube_size", "shell_size", "length", "area", "hairpins", "leg_length")


class Subject:
    """A case, with each study's result worked out once."""

    def __init__(self, names, case, address):
        self.names, self.case, self.address = names, case, address
        self.side = "annulus" if case.tube.condensing and case.annulus else "tube"  # whose flow can be varied

    @cached_property
    def rating(self):
        return hxsize.rate(self.case)

    @cached_property
    def sizing(self):
        return hxsize.size(self.case)

    @cached_property
    def sizing_with_its_flow(self):
        """With the annulus's flow left out, and its own outlet as the limit."""
        found, keys = self.rating.si.annulus, ("flow", "min_outlet_temperature", "max_outlet_temperature")
        limit = f"annulus.{'max' if found.outlet_temperature > found.inlet_temperature else 'min'}_outlet_temperature"
        self.flowless = self.case.replace(
            {f"annulus.{key}": None for key in keys} | {limit: f"{found.outlet_temperature} K"}
        )
        return hxsize.size(self.flowless), limit

    @cached_property
    def solutions(self):
        if self.case.get(key := f"{self.side}.flow") is None:
            return hxsize.solve(self.case, "tube.fouling")
        flow = self.rating.si.stream(self.side).flow
        return hxsize.solve(self.case, key, (f"{flow / 4} kg/s", f"{4 * flow} kg/s"))

    @cached_property
    def design(self):
        self.open_case = self.case.replace({f"geometry.{name}": None for name in _SEARCHED})
        return hxsize.design(self.open_case, top=2, catalogue=FEW_PIPES)

    @cached_property
    def margin(self):
        return hxsize.margin(self.case, samples=SAMPLES)

    @cached_property
    def sweep(self):
        return hxsize.sweep(self.case, "tube.fouling", self.case.tube.fouling, "1e-3 m2K/W", 2)

    @cached_property
    def batch(self):
        return hxsize.batch(self.case, {"tube.fouling [m2K/W]": [float(self.case.tube.fouling), 1e-3]})

    @cached_property
    def reduction(self):
        """Of the outlets that the unit has with 4e-4 m2K/W in its tube, and none outside it."""
        fouled = {f"{side}.fouling": f"{4e-4 * (side == 'tube')} m2K/W" for side in self.case.streams}
        self.fouled = hxsize.rate(as_stated(self.case).replace(fouled))
        streams = self.fouled.streams.items()
        return hxsize.reduce(
            self.case, {f"{side}.outlet_temperature [K]": [each.si.outlet_temperature] for side, each in streams}
        )


def flat(value, path=""):
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from flat(each, f"{path}.{key}")
    else:
        yield path, value


def without_services(rating):
    notices = [notice for notice in rating.get("notices", ()) if notice["code"] != "fouling-service"]
    cases = {name: without_services(each) for name, each in rating.get("cases", {}).items()}
    return rating | {"notices": notices, "cases": cases}


def assert_same(shown, rating, but=()):
    """All that a rating without its profile says. A change may hold a service's fouling as its number."""

    def figures(each):
        found = flat(without_services(each))
        return {
            path: v
            for path, v in found
            if not path.startswith((".profile", ".assumed", *but)) and "message" not in path
        }

    shown, expected = figures(shown), figures(rating.to_dict())
    close = {
        path: approx(each, rel=1e-6, abs=1e-6) if isinstance(each, float) else each for path, each in expected.items()
    }
    apart = {path: (shown.get(path), expected[path]) for path in close if shown.get(path) != close[path]}
    assert not apart, apart


def assert_limits_just_kept(rating):
    limits = [check for check in rating.checks if check.name in rating.case.limits]
    assert {check.status for check in limits} == {"pass"}
    assert min(abs(check.value / check.limit - 1) for check in limits) < 1e-4


def assert_just_met(rating):
    """By the target's own words, not by the duty that the rating derives from them."""
    assert rating.meets_target or not rating.case.has_a_target
    if any(each.name == "cannot-flow" and each.status == "fail" for each in rating.checks):
        return None  # it is then rated at its inlet's pressure, where the duty steps up
    if not rating.case.has_a_target:
        return assert_limits_just_kept(rating)
    aimed = (each for name, each in rating.cases.items() if each and each.target and not name.endswith(", clean"))
    rating = min(aimed, key=lambda each: each.overdesign or 0.0)
    target, slack, control = rating.case.target, [], rating.control
    if target.overdesign:
        assert rating.overdesign == approx(target.overdesign, abs=2e-3)
        return None
    assert not control or control.share in (None, approx(1.0, abs=0.02))
    for side, stream in rating.streams.items():
        if wanted := getattr(target, f"{side}_outlet_temperature"):
            slack.append((stream.si.outlet_temperature - wanted) / (wanted - stream.si.inlet_temperature))
        for aim in ("outlet_quality", "subcooling", "superheat"):
            if (wanted := getattr(target, f"{side}_{aim}")) is not None:
                slack.append((getattr(stream.si, aim) - wanted) / (1.0 if aim == "outlet_quality" else 100.0))
    if target.duty:
        slack.append(rating.si.duty / target.duty - 1)
    if target.approach:
        tube, far = rating.si.tube, rating.si.annulus if rating.annulus else None
        ends = (far.outlet_temperature, far.inlet_temperature) if far else [rating.case.outside.temperature] * 2
        ends = ends[::-1] if rating.case.geometry.arrangement == "parallel" else ends
        least = min(abs(ends[0] - tube.inlet_temperature), abs(ends[1] - tube.outlet_temperature))
        slack.append(min(1 - least / target.approach, 0.0))  # the least difference may lie inside
    assert min(map(abs, slack)) == approx(0, abs=2e-3) or target.approach


def expansion(fluid, found):
    """What a gas mixture's enthalpy gains as its pressure falls, by CoolProp's own model of the mixture."""
    from CoolProp.CoolProp import PropsSI

    if not (hasattr(fluid, "shares") and found.outlet_ratio > 0):
        return 0.0
    name = "&".join(f"{part.key}[{share}]" for part, share in fluid.shares)
    ends = found.outlet_pressure, found.inlet_pressure
    low, high = (PropsSI("H", "T", found.outlet_temperature, "P|gas", each, name) for each in ends)
    return low - high


def the_energy_balance_closes(subject):
    """A pure vapour's heat is by CoolProp, and another stream's by the integral of its specific heat."""
    rating = subject.rating
    for side, stream in rating.streams.items():
        given, found = rating.case.streams[side], stream.si
        fluid, find = given.fluid.substance, _coolprop().CoolProp.PropsSI
        if given.condensing:
            vapour = find("H", "T", found.inlet_temperature, "Q", 1, "Water")
            gain = found.flow * (find("H", "T", found.outlet_temperature, "Q", 0, "Water") - vapour)
        elif hasattr(fluid, "key") and (found.subcooling >= 0 or found.outlet_ratio > 0):
            assert energy_error(rating, side, fluid.key) < 2e-3
            continue
        elif getattr(fluid, "fraction", None) and given.pressure > 2e6:  # CoolProp's cp of a solution is for 1 atm
            ends = [found.inlet_temperature, found.outlet_temperature]
            gain = (
                found.flow
                * np.diff(find("H", "T", ends, "P", given.pressure, f"INCOMP::{fluid.key}[{fluid.fraction}]"))[0]
            )
        else:
            t = np.linspace(found.inlet_temperature, found.outlet_temperature, 2001)
            table = fluid.table(float(given.pressure), int(fluid.phase(float(given.pressure), t[:1])[0]))
            gain = found.flow * (np.trapezoid(table.at("specific_heat", t), t) + expansion(fluid, found))
        loss = np.nan_to_num(rating.si.loss) * (side == "annulus") - np.nan_to_num(found.friction_heat)
        assert abs(gain + loss) == approx(rating.si.duty, rel=2e-3)


def a_sized_unit_meets_its_target(subject):
    sizing = subject.sizing
    found = sizing.si
    extent = {"geometry.length": f"{found.length} m"} if found.length > 0 else {"geometry.area": f"{found.area} m2"}
    again = hxsize.rate(sizing.case.replace(extent))
    assert again.si.duty == approx(found.duty, rel=1e-6)
    assert_just_met(again)
    if sizing.installed or not sizing.hairpins:
        installed = hxsize.rate(sizing.case.replace(sizing.changes))
        assert (installed.status == "fail") == (sizing.status_as_installed == "fail")


def friction_heat(rating):
    return np.nansum([stream.si.friction_heat for stream in rating.streams.values()])


def a_flow_from_a_limit_is_the_least_that_keeps_it(subject):
    if subject.case.annulus is None or subject.case.annulus.condensing or not subject.case.target.aims:
        return
    sizing, limit = subject.sizing_with_its_flow
    # Where friction gives much of the heat, more flow may break the limit.
    if (flow := sizing.changes.get("annulus.flow")) and friction_heat(sizing) < 0.1 * sizing.si.duty:
        case = condensing_all(subject.flowless).replace(sizing.changes)
        again = hxsize.rate(case)
        assert again.meets_target
        again = hxsize.rate(again.case.without(["tube.control", "annulus.control"]))  # the flow is found wide open
        assert {each.name: each.status for each in again.checks}[limit] == "pass"
        less = again.case.replace({"annulus.flow": f"{0.985 * float(flow.split()[0])} kg/s"})
        with suppress(hxsize.NoSolution):  # then no length will do with less
            less = hxsize.rate(less.replace(hxsize.size(less).changes))
            assert {each.name: each.status for each in less.checks}[limit] != "pass"


def each_answer_of_solve_meets_the_target(subject):
    for answer in subject.solutions.solutions:
        again = hxsize.rate(subject.solutions.case.replace({subject.solutions.key: answer.value}))
        assert_same(answer.rating.to_dict(), again)
        assert_just_met(again)


def a_batch_and_a_sweep_agree_with_rate(subject):
    as_a_number = subject.case.replace({"tube.fouling": f"{float(subject.case.tube.fouling)!r} m2K/W"})
    assert_same(subject.sweep.to_dict()["rows"][0], hxsize.rate(as_a_number))
    alone = hxsize.rate(as_stated(as_a_number).replace({"check_clean": False}), overdesign=False)
    assert_same(subject.batch.to_dict()["rows"][0], alone, but=(".cases", ".governing_case"))
    assert ("design-alone" in [each.code for each in subject.batch.notices]) == (
        as_stated(as_a_number) is not as_a_number
    )
    for rows in (subject.batch, subject.sweep):
        assert list(rows.status) == [row.get("status", "") for row in rows.to_dict()["rows"]]


def each_operating_case_equals_the_file_rated_alone(subject):
    """With its keys set by `replace`, and any flow that the target gives written in."""
    case, rating = subject.case, subject.rating
    found = {
        f"{side}.flow": f"{rating.si.stream(side).flow!r} kg/s"
        for side, each in case.streams.items()
        if not each.flow_is_known
    }
    for name, own in list(rating.cases.items())[1:]:
        changes, is_clean = dict(found), name.endswith(", clean")
        for path, value in case.cases.get(name.removesuffix(", clean"), {}).items():
            if getattr(value, "text", "").endswith("%"):
                whole = case.get(path) or case.replace(found).get(path)
                number, unit = whole.text.split(" ", 1)
                value = f"{value * float(number)!r} {unit}"
            changes[path] = None if value == "none" else value
        changes |= {f"{side}.fouling": "0 m2K/W" for side in case.streams if is_clean}
        alone = case.replace(changes | {"cases": None, "check_clean": False}).without(["target.overdesign"] * is_clean)
        if len(alone.target.aims) > 1:  # they need not agree in this case, as they must in a file of its own
            alone = alone.replace({"target": None}) if not alone.controlled_side else None
        if own and alone:
            expected = hxsize.rate(alone, overdesign=not is_clean)
            for side, stream in own.streams.items():
                assert stream.to_dict() == {
                    key: approx(each) if isinstance(each, float) else ANY
                    for key, each in expected.streams[side].to_dict().items()
                }
            assert own.si.duty == approx(expected.si.duty)
        elif alone:
            with pytest.raises(hxsize.NoSolution):
                hxsize.rate(alone)


def a_controlled_unit_gives_its_set_point(subject):
    """It is rated again with no control, at its setting. A bypass is mixed in by the stream's own enthalpy."""
    for own in (each for each in subject.rating.cases.values() if each and each.control and each.target):
        control, stream = own.control, own.streams[own.control.side]
        assert control.holds == own.si.keeps(key for key in own.si.utilisations("aim") if "overdesign" not in key.name)
        if not control.holds or (control.share is None and "throttled" in [each.code for each in own.notices]):
            continue
        at_setting = {"flow": f"{stream.si.flow!r} kg/s"}
        if control.share is None:
            at_setting = {"pressure": f"{stream.si.inlet_pressure!r} Pa", "inlet_temperature": None, "flow": None}
        changes = {f"{control.side}.{key}": value for key, value in (at_setting | {"control": None}).items()}
        changes |= {f"{side}.fouling": f"{each.si.fouling!r} m2K/W" for side, each in own.streams.items()}
        flows = {
            f"{side}.flow": f"{each.si.flow!r} kg/s"
            for side, each in own.streams.items()
            if not own.case.streams[side].flow_is_known
        }
        inside = hxsize.rate(own.case.replace(flows | changes | {"target": None, "cases": None, "check_clean": False}))
        target, slack = own.case.target, []
        for side, each in inside.streams.items():
            outlet = each.si.outlet_temperature
            if (control.side, control.kind) == (side, "bypass"):
                given = own.case.streams[side]
                fluid, ends = given.fluid.substance, np.array([outlet, each.si.inlet_temperature])
                table = fluid.table(float(given.pressure), int(fluid.phase(float(given.pressure), ends[1:])[0]))
                mixed = table.enthalpy(ends) @ [control.share, 1 - control.share]
                if any(zone.phase == "two-phase" for zone in each.zones):  # its temperature does not show its heat
                    mixed = table.enthalpy(ends)[1] - inside.si.duty * control.share / each.si.flow
                outlet = float(table.temperature(mixed))
                assert control.si.mixed_outlet_temperature == approx(
                    outlet, abs=0.02 + 2.0 * (each.si.outlet_ratio > 0)
                )
            if wanted := getattr(target, f"{side}_outlet_temperature"):
                slack.append((outlet - wanted) / (wanted - each.si.inlet_temperature))
        slack += [inside.si.duty / target.duty - 1] if target.duty else []
        assert min(slack, default=0.0) == approx(0.0, abs=5e-3)


def a_saved_case_gives_the_rating_that_was_shown(subject):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "case.toml").write_text("# Kept.\n" + toml(subject.case.to_dict()), encoding="utf-8")
        if (sized := run("size", path, "--json", "--save", saved := path.with_name("sized.toml"))).exit_code:
            subject.sizing  # noqa: B018 - it says why
        shown = json.loads(sized.stdout)
        if shown["hairpins"] and not shown["installed"]:
            return
        shown, again = shown["installed"] or shown, hxsize.rate(condensing_all(hxsize.load(saved)))
        assert saved.read_text(encoding="utf-8").startswith("# Kept.\n")
    assert {name: each.get("duty_W") for name, each in shown["cases"].items()} == {
        name: each and approx(each.si.duty, rel=1e-5) for name, each in again.cases.items()
    }
    assert [each["status"] for each in shown["checks"]] == [each.status for each in again.checks]


def the_command_and_http_agree_with_rate(subject):
    expected = json.loads(json.dumps(subject.rating.to_dict()))
    assert post(subject.address, "/api/rate", {"case": subject.case.to_dict()}) == (200, expected)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "case.toml").write_text(toml(subject.case.to_dict()), encoding="utf-8")
        assert run_json("rate", path) == expected


def reduce_gives_back_the_fouling(subject):
    (row,) = subject.reduction.to_dict()["rows"]
    if "error" in row:
        raise hxsize.NoSolution(row["error"])
    fouled = subject.fouled
    if {"friction's heat", "creeping bends"} & set(subject.names):
        # Fouling warms the wall of a very thick oil, and may leave the duty as it was. The row must then own to that.
        clean = hxsize.rate(fouled.case.replace({"tube.fouling": "0 m2K/W"}))
        if row.get("fouling_uncertainty_m2K_W") and (
            clean.si.duty - fouled.si.duty < 0.01 * fouled.si.duty or friction_heat(fouled) > fouled.si.duty
        ):
            assert abs(row["tube_fouling_m2K_W"] - 4e-4) < row["fouling_uncertainty_m2K_W"] + 8e-6
            return
    assert row["duty_W"] == approx(fouled.si.duty, rel=2e-3)
    imposed = subject.case.get("outside.heat_flux") is not None or subject.case.get("outside.power") is not None
    if not imposed and not (subject.fouled.si.ntu > 10 and "fouling-untold" in str(row["notices"])):
        assert row["tube_fouling_m2K_W"] == approx(4e-4, rel=0.02)


def a_margin_with_no_spread_is_the_rating(subject):
    none = {each.name: "0 %" for each in uncertainties(subject.case)}
    margin, rating = (
        hxsize.margin(subject.case.replace({"uncertainty": none}), samples=4, remedies=False),
        hxsize.rate(condensing_all(subject.case)),
    )
    # Samples are solved less closely than a rating. A duty is printed to three digits, and this keeps to a fourth.
    assert list(margin.to_dict()["duty_percentiles_W"].values()) == approx([rating.si.duty] * 3, rel=1e-4)
    assert (margin.verdict == "adequate") == (rating.status != "fail")
    rating = hxsize.rate(rating.case.without(["target.overdesign"]))  # that is asked on paper, and not of a sample
    assert margin.thermal_probability == rating.meets_target
    assert margin.probability == (rating.status != "fail")
    assert margin.case_probabilities.keys() == rating.cases.keys()
    made = {check.label: check.status != "fail" for check in rating.checks if check.status != "unchecked"}
    assert margin.check_probabilities.items() <= made.items()


def a_candidate_gives_the_rating_that_was_shown(subject):
    for candidate in filter(None, (*subject.design.candidates, subject.design.swapped)):
        again = hxsize.rate(condensing_all(subject.open_case.replace(candidate.changes)))
        assert_same(candidate.rating.to_dict(), again)
        assert again.meets_target
        assert again.status != "fail"


def a_remedy_gives_the_rating_that_was_shown(subject):
    for remedy in subject.margin.remedies:
        assert_same(remedy.rating.to_dict(), again := hxsize.rate(condensing_all(subject.case.replace(remedy.changes))))
        assert again.status != "fail"
        assert remedy.probability > subject.margin.probability or subject.margin.rating.status == "fail"


def the_status_follows_from_the_checks_and_the_notices(subject):
    found = subject.rating.to_dict()
    failed = {check["name"] for check in found["checks"] if check["status"] == "fail"}
    severities = {notice["severity"] for notice in found["notices"]}
    assert found["status"] == ("fail" if failed else "caution" if "caution" in severities else "pass")
    assert ("fail" in severities) == any(not name.startswith("target.") for name in failed)
    statuses = {each["status"] for each in found["cases"].values()}
    assert found["status"] == next(each for each in ("fail", "caution", "pass") if each in statuses)
    assert found["feasible"] == ("cannot-flow" not in failed)
    assert found["within_limits"] == failed.isdisjoint(subject.case.limits)
    assert not found["target"] or found["target"]["met"] != any(name.startswith("target.") for name in failed)
    assert {*subject.case.limits, *(f"target.{aim}" for aim in subject.case.target.aims)} <= {
        check["name"] for check in found["checks"]
    }


def assert_opens_as_its_json_does(result, words):
    """The first sentence gives the status, and each failed check and caution comes before the figures."""
    found, first = result.to_dict(), " ".join(words.partition("\n")[2].split())
    if "rows" in found:
        tally = Counter(row.get("status") for row in found["rows"])
        assert all(f"{tally[name]} {name}" in first[:100] for name in ("pass", "fail") if tally[name])
        return
    ratings = [each["rating"] for each in found.get("solutions") or found.get("candidates", [])[:1]]
    ratings = ratings or [found.get("rating") or found.get("installed") or found]
    status = found.get("verdict") or found.get("status_as_installed")
    if not status:
        statuses = {each["status"] for each in ratings}
        status = statuses.pop() if len(statuses) == 1 else "caution"
    if "target-is-a-loss" in str(ratings[0]["notices"]):
        assert first.startswith("The stream leaves at")
    else:
        assert first.lower().startswith(status), (status, first[:200])
    head = first.partition("Streams")[0].partition(" Fluid ")[0]
    for rating in ratings:
        assert all(
            f"Fails {each['name']}" in head or f"Fails {each['side']}.{each['name']}" in head
            for each in rating["checks"]
            if each["status"] == "fail"
        )
        assert all(f"{each['code']}." in head for each in rating["notices"] if each["severity"] == "caution")


def printed(result, units):
    with redirect_stdout(text := StringIO()):
        show(sheet_of(result, Style(units, full=False)))
    return text.getvalue()


def renders(study):
    def check(subject):
        result = getattr(subject, study)
        json.dumps(result.to_dict(), allow_nan=False)
        for units, foreign in (("si", r"°F|Btu"), ("us", r"\d (°C|kW|W|kPa|bara|m/s)\b")):
            assert_opens_as_its_json_does(result, words := printed(result, units))
            assert not (found := re.findall(r".*(?:\b(?:nan|inf|None)\b|{\w).*", words)), found
            as_typed = r".*( = |--set).*|cSt at 40 °C"
            assert not (found := re.findall(f".*(?:{foreign}).*", re.sub(as_typed, "", words))), found
            assert not hasattr(result, "to_frame") or len(result.to_frame(units))

    check.__name__ = f"the_{study}_prints"
    return check


def plots(study):
    def check(subject):
        result = getattr(subject, study)
        for units in ("si", "us"):
            text = page(result, Style(units, full=True), "")
            assert "<svg" in text or all("error" in row for row in result.to_dict()["rows"])
            assert all(list(rows) for rows in workbook_of(result, Style(units, full=True)).values())

    check.__name__ = f"the_{study}_makes_a_page_with_plots"
    return check


RESULTS = ("rating", "sizing", "sweep", "batch", "reduction", "solutions", "design", "margin")
QUICK_CHECKS = [
    the_energy_balance_closes,
    the_status_follows_from_the_checks_and_the_notices,
    a_sized_unit_meets_its_target,
    a_flow_from_a_limit_is_the_least_that_keeps_it,
    a_batch_and_a_sweep_agree_with_rate,
    each_operating_case_equals_the_file_rated_alone,
    a_controlled_unit_gives_its_set_point,
    a_saved_case_gives_the_rating_that_was_shown,
    the_command_and_http_agree_with_rate,
    reduce_gives_back_the_fouling,
    *map(renders, RESULTS[:5]),
]
# Each group shares one costly study.
SEARCHES = [
    [each_answer_of_solve_meets_the_target, renders("solutions")],
    [a_candidate_gives_the_rating_that_was_shown, renders("design")],
    [a_margin_with_no_spread_is_the_rating],
    [a_remedy_gives_the_rating_that_was_shown, renders("margin")],
]
PAGES = list(map(plots, RESULTS))


def subject_of(names, seed, address):
    """Returns a drawn case, or None for two capabilities that are known not to stand together."""
    try:
        return Subject(names, drawn(names, seed), address)
    except REFUSALS as error:
        assert len(names) > 1, error
        expected(error, names, OF_A_CASE)
        return None


def outcome(check, subject):
    """Returns None if the check holds, or the reason for a refusal that is expected."""
    try:
        return check(subject)
    except REFUSALS as error:
        return expected(error, subject.names, OF_A_STUDY)
