"""A margin's band beside its own cautions, a margin under an imposed heat, and what its sheet leaves out."""

import numpy as np
import pytest
from pytest import approx

import hxsize
from hxsize.report.page import page
from hxsize.report.sheet import Style
from tests.support import codes, example, said, single


def margin(case):
    return hxsize.margin(case, samples=256, remedies=False)


def test_a_duty_that_rests_on_unmeasured_buoyancy_is_not_sure():
    wide = {"geometry__tube_inner_diameter": "100 mm", "geometry__length": "1 m", "tube__flow": "0.1 kg/s"}
    case = single({"temperature": "350 K"}, tube__fluid="water", **wide)
    (caution,) = (each for each in hxsize.rate(case).cautions if each.code == "buoyancy-unmeasured")
    found = margin(case.replace({"target.duty": f"{caution.value} W"}))
    assert found.probability == approx(0.977, abs=0.02)  # the duty without buoyancy lies two deviations down


def test_the_band_reaches_up_to_the_buoyancy_that_a_method_leaves_out():
    case = single({"temperature": "350 K"}, tube__fluid="water", geometry__length="1 m", target={"duty": "100 W"})
    forced = margin(case.replace({"tube.method": "gnielinski"}))
    assert "mixed-convection" in [each.code for each in forced.rating.cautions]
    h, nominal = forced.si.samples.tube.h, forced.rating.si.tube.h
    assert np.percentile(h, 99.5) > hxsize.rate(case).si.tube.h
    assert np.percentile(h, 5) == approx(nominal * np.exp(-1.645 * 0.15), rel=0.03)  # no credit is taken away


def test_an_upright_bell_mouth_is_laminar_and_its_samples_span_both_regimes():
    sizes = {"geometry__tube_inner_diameter": "15.8 mm", "geometry__length": "3 m", "geometry__inlet": "bell-mouth"}
    water = {"tube__fluid": "water", "tube__flow": "0.045 kg/s", "tube__inlet_temperature": "25 C"}
    case = single({"temperature": "35 C"}, **sizes, **water, target={"tube_outlet_temperature": "29 C"})
    upright = margin(case.replace({"geometry.orientation": "upflow"}))
    assert upright.verdict == "inadequate"
    assert 0.1 < upright.probability < 0.5
    onsets = [
        {each.name: each.deviation for each in found.deviations}["tube.transition"] for found in (upright, margin(case))
    ]
    assert onsets == [0.40, 0.12]


def test_an_electrically_heated_tube_gets_a_probability_and_its_hottest_wall():
    case = single({"power": "400 W"}, tube__fluid="water", target={"tube_outlet_temperature": "309 K"})
    found = margin(case)
    assert (found.probability, found.required_length, found.length_at_confidence) == (1, None, None)
    assert "Needed" not in said(found)
    limit = f"{found.rating.si.tube.hottest_wall} K"
    limited = margin(case.replace({"target": None, "tube.max_wall_temperature": limit}))
    assert limited.probability == approx(0.5, abs=0.03)
    for words in (said(found), said(limited)):
        assert "Hottest wall" in words
        assert "hottest wall" in words.partition("Under each method")[2]
        assert "Duty, kW" not in words
    assert "Hottest wall" in page(limited, Style("us", full=True), "").partition("Turndown, tube")[2]
    # The outlet rises by 9.57 K, and the target asks for 9 K: 6.3 % more flow, or two deviations, would miss it.
    assert margin(case.replace({"uncertainty": {"tube.flow": "3.15 %"}})).probability == approx(0.977, abs=0.01)


def test_under_an_imposed_heat_each_samples_wall_follows_its_own_h():
    """With constant properties the wall lies q/h above the bulk, so it spreads exactly as h does."""
    found = margin(single({"heat_flux": "50 kW/m2"}, tube__flow="0.5 kg/s", tube__max_wall_temperature="400 K"))
    samples, nominal = found.si.samples.tube, found.rating.si.tube
    rise = (samples.hottest_wall - samples.outlet_temperature) / (nominal.hottest_wall - nominal.outlet_temperature)
    assert rise == approx(nominal.h / samples.h, rel=5e-3)


@pytest.mark.slow
def test_a_margins_sheet_leaves_out_what_says_nothing():
    words = said(found := margin(example("oil_cooler", annulus__flow="0.002 kg/s", target={"duty": "10 W"})))
    assert "Under each inlet" not in words
    assert len(found.inlets) == 5
    assert "Under each inlet" in said(margin(example()))
    thick = margin(single({"temperature": "350 K"}, tube__fluid="ISO VG 46", target={"duty": "100 W"}))
    assert "gnielinski" in said(thick)
    assert not {"churchill", "dittus-boelter", "enters"} & set(said(thick).split())
    assert thick.turndown["tube"].enters_transition_kg_s > 10 * 0.01


def test_a_stream_in_transition_has_one_notice_in_print_and_all_its_codes_in_the_json():
    cooled = hxsize.rate(example(tube__inlet_temperature="60 C", annulus__inlet_temperature="10 C", target=None))
    assert {"transition", "reverse-transition", "inlet-not-modelled"} <= set(codes(cooled, "tube"))
    words = said(cooled)
    assert words.count("tube: transition.") == 1
    assert not {"reverse-transition.", "inlet-not-modelled."} & set(words.split())
    assert "measured with Re rising" in words


def test_a_notice_says_along_what_it_is_measured_and_of_which_unit_it_speaks():
    bank = hxsize.rate(example(geometry__tube_branches=2, geometry__annulus_branches=2, geometry__length="12 m"))
    (notice,) = (each for each in bank.notices if each.code == "transition" and each.side == "tube")
    assert notice.share == approx((notice.end - notice.start) / 6)
    assert "along each branch of the tube stream" in notice.message
    sized = said(hxsize.size(example(geometry__leg_length="2 m", tube__method="sieder-tate")))
    assert "Notices, at the exact length" in sized
    assert "Caution as installed, tube" in sized
