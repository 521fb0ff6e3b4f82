"""Many points at once, sweeps, threads and processes."""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from pint import Quantity
from pytest import approx

import hxsize
from hxsize.properties import library
from tests.support import CONSTANT, example, rated


def without_profile(result):
    return {key: value for key, value in result.items() if key != "profile"}


def test_each_point_equals_its_single_rating():
    points = {
        "tube.flow": ["2 lpm", "0.12 kg/s", "0.5 kg/s", "0.02 kg/s", "0.1 kg/s"],
        "annulus.inlet_temperature": Quantity([80, 5, 60, 20, 90], "degC"),
        "annulus.fluid": ["water", "water", "air", CONSTANT, "water"],
        "geometry.length": Quantity([6, 2, 9, 3.1, 30], "m"),
        "tube.coefficient_factor": np.array([1, 0.5, 1, 2, 1]),
        "annulus.pressure": Quantity([3, 2, 3, 3, 3], "bar"),
    }
    case = example(geometry__leg_length="3 m")
    many = hxsize.rate_many(case, points)
    for place, row in enumerate(many.to_dict()["rows"]):
        alone = rated(case.replace({key: values[place] for key, values in points.items()}))
        assert many.duty[place].m == approx(alone["duty_W"], rel=1e-9)
        assert row["tube"]["pressure_drop_Pa"] == approx(alone["tube"]["pressure_drop_Pa"], rel=1e-9)
        assert [notice["message"] for notice in row["notices"]] == [notice["message"] for notice in alone["notices"]]
        assert row.keys() == without_profile(alone).keys() - {"assumed", "cases", "governing_case"}


def test_a_point_does_not_depend_on_its_neighbours():
    flows = np.geomspace(0.005, 2, 700)
    whole, some = (hxsize.rate_many(example(), {"tube.flow": Quantity(each, "kg/s")}) for each in (flows, flows[::-97]))
    assert some.duty.m == approx(whole.duty.m[::-97], rel=1e-10)


def test_a_point_with_no_answer_raises_unless_it_is_kept():
    points = {"annulus.inlet_temperature": ["80 C", "330 C"], "tube.flow": ["0.1 kg/s", "0.003 kg/s"]}
    with pytest.raises(hxsize.NoSolution, match="Point 1"):
        hxsize.rate_many(example(), points)
    kept = hxsize.rate_many(example(), points, errors="keep")
    assert kept.solved.tolist() == [True, False]
    assert np.isnan(kept.tube.outlet_temperature.m[1])
    assert list(kept.errors) == [1]


@pytest.mark.parametrize(
    "points",
    [
        {},
        {"tube.flow": [0.1, 0.2]},
        {"tube.flow": Quantity([1, -1], "kg/s")},
        {"tube.flow": Quantity([1], "m")},
        {"tube.flo": ["1 kg/s"]},
        {"tube.flow": Quantity([1, np.nan], "kg/s")},
        {"tube.flow": ["1 kg/s"] * 2, "annulus.flow": ["1 kg/s"] * 3},
        {"geometry.shell_inner_diameter": ["10 mm"]},
    ],
)
def test_bad_points(points):
    with pytest.raises(hxsize.CaseError):
        hxsize.rate_many(example(), points)


@pytest.mark.parametrize(
    ("key", "start", "stop"),
    [
        ("tube.flow", "3 lpm", "9 lpm"),
        ("geometry.hairpins", 1, 3),
        ("annulus.pressure", "2 bar", "6 bar"),
        ("geometry.wall", "10 W/m K", "30 W/m K"),
        ("segments", 8, 24),
    ],
)
def test_a_sweep_ends_at_the_single_rating(key, start, stop):
    case = example(geometry__leg_length="3 m")
    rows = hxsize.sweep(case, key, start, stop, 3).to_dict()["rows"]
    assert [row["duty_W"] for row in rows[::2]] == approx(
        [rated(case.replace({key: end}))["duty_W"] for end in (start, stop)]
    )


def test_a_sweep_keeps_a_bad_row():
    rows = hxsize.sweep(example(), "tube.flow", "0 kg/s", "0.2 kg/s", 3).to_dict()["rows"]
    assert ["error" in row for row in rows] == [True, False, False]


@pytest.mark.slow
def test_threads_and_processes_equal_the_serial_ratings():
    cases = [example(annulus__pressure=f"{2 + n / 7} bar", tube__flow=f"{0.05 + n / 50} kg/s") for n in range(12)]
    with ThreadPoolExecutor(6) as pool:
        threaded = [rating.to_dict() for rating in pool.map(hxsize.rate, cases)]
    library._tabulate.cache_clear()
    serial = [rated(case) for case in cases]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert [rating.to_dict() for rating in pool.map(hxsize.rate, cases)] == serial == threaded


def test_the_table_and_the_notebooks_view_give_each_varied_key_as_a_case_file_would():
    points = {"tube.flow": ["0.1 kg/s", "1 m/s"], "tube.fluid": ["water", "MEG 30 wt%"], "geometry.length": "7 m"}
    ratings = hxsize.rate_many(example(), points)
    table = ratings.to_frame()
    assert [table[key].tolist() for key in ("tube.flow", "tube.fluid")] == [points["tube.flow"], points["tube.fluid"]]
    assert table["geometry.length [m]"].tolist() == [7.0, 7.0]
    assert table["duty [kW]"].tolist() == approx(ratings.duty.to("kW").m)
    assert ">MEG 30 wt%<" in ratings._repr_html_()
