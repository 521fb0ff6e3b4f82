"""Each notice is raised by the situation that it names, once, and with its numbers."""

import pytest
from pytest import approx

import hxsize
from hxsize.units.messages import worded
from tests.support import codes, example, single

WATER = {"tube__fluid": "water"}
WIDE = WATER | {"geometry__tube_inner_diameter": "50 mm"}
RAISED = [
    ("transition", lambda: example()),
    (
        "reverse-transition",
        lambda: example(tube__inlet_temperature="90 C", annulus__inlet_temperature="10 C", tube__flow="0.06 kg/s"),
    ),
    ("mixed-convection", lambda: example("heated_tube")),
    ("mixed-convection", lambda: example("heated_tube", tube__method="gnielinski")),
    ("out-of-range", lambda: example(tube__method="dittus-boelter")),
    ("out-of-range", lambda: example("air_cooler", tube__method="ghajar-tam")),
    ("inlet-not-modelled", lambda: example(tube__method="gnielinski")),
    ("inlet-not-modelled", lambda: example(geometry__inlet="bend")),
    ("inlet-not-modelled", lambda: example(geometry__leg_length="3 m")),
    ("inlet-effect-fades", lambda: single({"temperature": "340 K"}, tube__flow="0.12 kg/s", **WIDE)),
    ("vertical-buoyancy", lambda: single({"temperature": "340 K"}, geometry__orientation="downflow", **WIDE)),
    (
        "vertical-buoyancy",
        lambda: single({"temperature": "340 K"}, geometry__orientation="upflow", tube__flow="0.2 kg/s", **WIDE),
    ),
    ("wall-boiling", lambda: single({"temperature": "400 K"}, geometry__length="0.5 m", **WATER)),
    ("wall-freezing", lambda: single({"temperature": "260 K"}, geometry__length="0.5 m", **WATER)),
    (
        "wall-condensing",
        lambda: single(
            {"temperature": "350 K"}, geometry__length="0.5 m", tube__fluid="steam", tube__inlet_temperature="500 K"
        ),
    ),
    ("near-critical", lambda: single({"temperature": "330 K"}, tube__fluid="CO2", tube__pressure="80 bar")),
    ("compressible", lambda: single({"temperature": "310 K"}, tube__fluid="air", tube__flow="0.05 kg/s")),
    (
        "enters-as-vapour",
        lambda: single({"temperature": "500 K"}, tube__fluid="toluene", tube__inlet_temperature="400 K"),
    ),
    ("no-expansion", lambda: single({"temperature": "340 K"})),
    ("coarse-grid", lambda: example(segments=6)),
    ("key-unused", lambda: example(geometry__inlet="bend", geometry__contraction_ratio=20)),
]


@pytest.mark.parametrize(("code", "case"), RAISED, ids=[code for code, _ in RAISED])
def test_a_notice_is_raised_once_for_each_cause(code, case):
    rating = hxsize.rate(case())
    assert code in codes(rating)
    assert len({(notice.side, notice.message) for notice in rating.notices}) == len(rating.notices) < 12
    assert not any("nan" in notice.message or "–" in notice.message for notice in rating.notices)


def test_a_plain_turbulent_water_unit_raises_none():
    assert codes(hxsize.rate(example("water_water"))) == []


def test_a_notice_holds_its_value_its_limit_and_its_stretch():
    (notice,) = (n for n in hxsize.rate(example(segments=400)).notices if n.variable == "x/D")
    assert (notice.value, notice.limit) == approx((6 / 0.0158, 192), rel=1e-3)
    assert (notice.start, notice.end, notice.share) == approx((192 * 0.0158, 6, 1 - 192 * 0.0158 / 6), rel=0.01)
    assert "6.00 m" in notice.message
    assert "19.7 ft" in worded(notice.message, "us")


def test_holding_ra_or_the_contraction_ratio_is_said():
    wide = hxsize.rate(single({"temperature": "340 K"}, **WIDE | {"geometry__tube_inner_diameter": "100 mm"}))
    assert any((notice.variable, notice.limit) == ("Ra", 1e8) and "held" in notice.message for notice in wide.notices)
    header = hxsize.rate(example(geometry__contraction_ratio=50))
    assert any((notice.value, notice.limit) == (50, 33) for notice in header.notices)
