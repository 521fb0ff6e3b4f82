"""Air, insulation and soil round a tube, and the loss from a shell."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_bvp

import hxsize
from tests.support import codes, example, ideal, single
from tests.tools.random_cases import check, varied_case

AIR = {"fluid": "air"}
LOSSY = ideal(
    geometry__length="6 m",
    tube={
        "fluid": {"specific_heat": "4180 J/kg K"},
        "flow": "0.1 kg/s",
        "inlet_temperature": "25 C",
        "coefficient": "3000 W/m2K",
    },
    annulus={
        "fluid": {"specific_heat": "2000 J/kg K"},
        "flow": "0.05 kg/s",
        "inlet_temperature": "85 C",
        "coefficient": "500 W/m2K",
    },
    outside={"temperature": "20 C", "coefficient": "12 W/m2K"},
)


def pipe_at(surface, diameter, outside, **geometry):
    """A metre of pipe, whose endless stream holds it at one temperature."""
    stream = {"fluid": {"specific_heat": "4 kJ/kg K"}, "flow": "1e4 kg/s", "coefficient": "1e12 W/m2K"}
    geometry |= {"tube_inner_diameter": f"{diameter} mm", "length": "1 m"}
    return hxsize.rate(hxsize.Case(geometry=geometry, tube=stream | {"inlet_temperature": surface}, outside=outside))


@pytest.mark.parametrize(
    ("surface", "diameter", "outside", "emissivity", "watts", "tolerance"),
    [
        ("165 C", 100, {"temperature": "23 C"}, 0.85, 763, 0.02),  # Incropera 9.4
        ("110 C", 100, {"temperature": "10 C", "velocity": "8 m/s"}, 0, 1098, 0.02),  # Cengel 7-5
        *(  # ASHRAE's bare steel pipes
            (f"{fahrenheit} F", diameter, {"temperature": "80 F"}, 0.8, watts, 0.02)
            for diameter, row in ((33.4, (79.3, 195, 346)), (114.3, (244, 607, 1090)))
            for fahrenheit, watts in zip((180, 280, 380), row, strict=True)
        ),
        ("80 C", 60.3, {"temperature": "20 C"}, 0.8, 144.1, 3e-3),  # the formulas, by hand
        ("80 C", 60.3, {"temperature": "20 C"}, 0.2, 91.5, 3e-3),
        ("80 C", 60.3, {"temperature": "20 C", "velocity": "5 m/s"}, 0.8, 448.6, 3e-3),
    ],
)
def test_a_bare_pipe(surface, diameter, outside, emissivity, watts, tolerance):
    rating = pipe_at(surface, diameter, AIR | outside, emissivity=emissivity)
    assert rating.duty.m == approx(watts, rel=tolerance)
    assert "hot-surface" in codes(rating)


def test_an_insulated_pipe_by_hand():
    rating = pipe_at(
        "80 C", 60.3, AIR | {"temperature": "20 C"}, insulation={"thickness": "25 mm", "material": "0.04 W/m K"}
    )
    assert rating.duty.m == approx(21.95, rel=2e-3)
    assert rating.outside.surface_temperature.m_as("degC") == approx(27.25, abs=0.02)
    assert "hot-surface" not in codes(rating)
    assert sum(rating.resistances.values()) == approx(1)


@pytest.mark.parametrize(("hot", "k"), [(166, 0.043), (10, 0.035), (610, 0.079)])  # ASHRAE's table, at the mean
def test_insulation_conducts_as_at_its_mean_temperature(hot, k):
    rating = pipe_at(
        f"{hot} C", 50, {"temperature": "20 C"}, insulation={"thickness": "25 mm", "material": "rock wool"}
    )
    assert rating.duty.m == approx(2 * np.pi * k * abs(hot - 20) / np.log(2), rel=1e-4)


def test_insulation_past_its_limit_is_said():
    foam = {"thickness": "25 mm", "material": "elastomeric foam"}
    found = [codes(pipe_at(t, 50, AIR | {"temperature": "20 C"}, insulation=foam)) for t in ("100 C", "110 C")]
    assert ["insulation-limit" in each for each in found] == [False, True]


def test_soil_and_a_vertical_pipe_by_their_closed_forms():
    buried = pipe_at("60 C", 100, {"temperature": "10 C", "soil": {"conductivity": "clay", "depth": "1 m"}})
    assert buried.duty.m == approx(2 * np.pi * 1.5 * 50 / np.arccosh(20), rel=1e-5)
    # Air at 320 K from Incropera's table A.4: nu 17.9e-6, k 0.0278 and Pr 0.704.
    nusselt = hxsize.correlations.churchill_chu_vertical(9.81 / 320 * 40 * 0.704 / 17.9e-6**2, 0.704)
    upright = pipe_at("340 K", 100, AIR | {"temperature": "300 K"}, orientation="upflow", emissivity=0)
    assert upright.outside.h.m == approx(nusselt * 0.0278, rel=0.02)


def test_three_lines_against_independent_calculations():
    def line(geometry, flow, inlet, outside, **more):
        tube = {"fluid": "water", "flow": flow, "inlet_temperature": inlet}
        return hxsize.Case(geometry=geometry, tube=tube, outside=outside, **more)

    bare = {"tube_size": "3 in sch 40", "length": "1 m", "wall": "304"}
    draught = line(bare, "10 m3/h", "75 C", AIR | {"temperature": "10 C", "velocity": "1 m/s"})
    assert hxsize.rate(draught).duty.m == approx(254, rel=0.03)
    lagged = {"tube_size": "55 x 2.5 mm", "wall": "copper", "length": "1 km"}
    lagged["insulation"] = {"thickness": "52.5 mm", "material": "0.04 W/m K"}
    kilometre = hxsize.rate(line(lagged, "0.5 m/s", "80 C", AIR | {"temperature": "7 C"}))
    assert kilometre.tube.outlet_temperature.m_as("degC") == approx(76.07, abs=0.05)
    soil = {"temperature": "53 F", "soil": {"conductivity": "1.5 W/m K", "depth": "1.5 m"}}
    buried = line(
        {"tube_size": "1 in SDR 11", "wall": "HDPE"}, "5 gpm", "70 F", soil, target={"tube_outlet_temperature": "60 F"}
    )
    assert hxsize.size(buried).length.m == approx(724, rel=0.02)


def test_a_losing_shell_against_the_exact_solution():
    rating = hxsize.rate(LOSSY)
    assert [each.outlet_temperature.m_as("degC") for each in rating.streams.values()] == approx(
        [35.511, 37.858], abs=1e-3
    )
    assert (rating.duty.m, rating.loss.m) == approx((4393.4, 320.8), abs=0.06)
    assert 0.05 * 2000 * (358.15 - rating.si.annulus.outlet_temperature) == approx(rating.duty.m + rating.loss.m, 1e-6)


@pytest.mark.parametrize("arrangement", ["counterflow", "parallel"])
@pytest.mark.parametrize(("length", "far"), [(6, 293.15), (60, 250.0), (30, 420.0)])
def test_the_loss_against_scipys_collocation(arrangement, length, far):
    wall, leak = np.pi * 0.02 / (1 / 3000 + 1 / 500), np.pi * 0.04 / (1 / 500 + 1 / 12)
    sign, inlet = (1, 1) if arrangement == "counterflow" else (-1, 0)

    def slopes(_, t):
        return np.array([wall * (t[1] - t[0]) / 418, sign * (wall * (t[1] - t[0]) + leak * (t[1] - far)) / 100])

    x = np.linspace(0, length, 200)
    ends = solve_bvp(
        slopes, lambda *t: np.array([t[0][0] - 298.15, t[inlet][1] - 358.15]), x, np.full((2, 200), 320.0), tol=1e-8
    ).y[:, [0, -1]]
    changes = {"geometry.arrangement": arrangement, "geometry.length": f"{length} m", "outside.temperature": f"{far} K"}
    found = hxsize.rate(LOSSY.replace(changes)).si
    assert (found.tube.outlet_temperature, found.annulus.outlet_temperature) == approx(
        (ends[0, 1], ends[1, 1 - inlet]), abs=1e-4
    )


@pytest.mark.parametrize("branches", ["tube_branches", "annulus_branches"])
def test_a_bank_with_almost_no_loss_is_the_bank_without(branches):
    bank = example().replace({f"geometry.{branches}": 3})
    losing = bank.replace({"outside": {"temperature": "20 C", "coefficient": "1e-6 W/m2K"}})
    assert hxsize.rate(losing).duty.m == approx(hxsize.rate(bank).duty.m, rel=1e-5)


def test_with_a_loss_more_length_does_not_always_help():
    case = LOSSY.replace({"geometry.arrangement": "parallel"})
    outlets = hxsize.sweep(case, "geometry.length", "1 m", "60 m", 600).si.tube.outlet_temperature
    assert outlets[-1] < outlets.max() - 1
    near = case.replace({"target.tube_outlet_temperature": f"{outlets.max() - 0.01} K", "geometry.length": "60 m"})
    lengths = [float(each.si) for each in hxsize.solve(near, "geometry.length").solutions]
    assert len(lengths) == 2
    assert hxsize.size(near).length.m == approx(lengths[0], rel=1e-3)
    assert hxsize.margin(near, samples=4, remedies=False).required_length.m == approx(lengths[0], rel=1e-3)
    with pytest.raises(hxsize.NoSolution, match=f"The best is at .* tube outlet at {outlets.max() - 273.15:.1f} °C"):
        hxsize.size(near.replace({"target.tube_outlet_temperature": f"{outlets.max() + 0.01} K"}))


@pytest.mark.parametrize("celsius", [45, 22])  # the second is below the tube's inlet: only the room can do it
def test_a_target_on_the_annulus_counts_the_loss(celsius):
    case = LOSSY.replace({"target.annulus_outlet_temperature": f"{celsius} C", "geometry.arrangement": "parallel"})
    sized = hxsize.size(case)
    assert sized.annulus.outlet_temperature.m_as("degC") == approx(celsius, abs=1e-4)
    met = [hxsize.rate(case.replace({"geometry.length": sized.length * each})).meets_target for each in (0.99, 1.01)]
    assert met == [False, True]


@pytest.mark.parametrize("outside", [AIR, {"fluid": "water"}, {"soil": {"conductivity": "sand", "depth": "1 m"}}])
def test_surroundings_at_the_streams_own_temperature_pass_nothing(outside):
    lagging = {"thickness": "1 cm", "material": "PIR"}
    level = ideal(annulus__inlet_temperature="300 K", outside=outside | {"temperature": "300 K"})
    for case in (single(outside | {"temperature": "300 K"}, geometry__insulation=lagging), level):
        result = hxsize.rate(case).to_dict()
        assert (result["duty_W"], result["loss_W"] or 0) == (0, 0)
        assert result["outside"]["surface_temperature_K"] == approx(300)
        assert "coarse-grid" not in [each["code"] for each in result["notices"]]


def test_reduce_takes_the_loss_out_before_the_balance():
    case = example(outside={"temperature": "0 C", "fluid": "air", "velocity": "10 m/s"}, annulus__flow="0.05 kg/s")
    truth = hxsize.rate(case.replace({"tube.fouling": "4e-4 m2K/W"}))
    table = {f"{side}.outlet_temperature [K]": [each.si.outlet_temperature] for side, each in truth.streams.items()}
    found = hxsize.reduce(case, table).si
    assert found.heat_balance_error[0] == approx(0, abs=2e-3)
    assert (found.loss[0], found.tube_fouling[0]) == approx((truth.loss.m, 4e-4), rel=0.03)
    assert hxsize.reduce(case.replace({"outside": None}), table).si.heat_balance_error[0] > 0.2


def test_the_insulation_that_a_line_needs():
    case = example("lagged_line", tube__min_outlet_temperature="78 C")
    answer = hxsize.solve(case, "geometry.insulation.thickness").solutions[-1]
    assert (answer.met, answer.rating.si.tube.outlet_temperature) == ("above", approx(351.15, abs=1e-3))
    assert answer.si == approx(0.0557, abs=5e-5)
    assert "outside.correlation" in hxsize.margin(case, samples=8, remedies=False).sensitivity
    assert hxsize.rate(case).plot().axes


@pytest.mark.parametrize(
    ("case", "changes", "said"),
    [
        (LOSSY, {"outside.coefficient": None}, "outside.fluid: it is missing"),
        (LOSSY, {"outside": {"power": "1 kW"}}, "single tube"),
        (LOSSY, {"target.approach": "5 K"}, "where the shell loses heat"),
        (LOSSY, {"geometry.shell_outer_diameter": "30 mm"}, "at least the bore"),
        (LOSSY, {"outside.soil": {"conductivity": "clay", "depth": "1 cm"}}, "must be covered"),
        (LOSSY, {"outside.velocity": "1 m/s"}, "A velocity needs it"),
        (LOSSY, {"outside.fluid": "water", "outside.temperature": "-5 C"}, "freezes"),
        (ideal(), {"geometry.insulation": {"thickness": "1 cm", "material": "PIR"}}, "needs surroundings"),
    ],
)
def test_refusals(case, changes, said):
    with pytest.raises(hxsize.CaseError, match=said):
        case.replace(changes)


@pytest.mark.parametrize("seed", range(40))
def test_random_cases_of_every_form(seed):
    case, fluids = varied_case(seed)
    check(hxsize.rate(case), fluids)


def test_reduce_gives_back_the_fouling_where_the_loss_turns_the_heat_round_or_says_that_it_cannot_tell():
    room = {"outside": {"temperature": "270 K", "coefficient": "60 W/m2K"}, "annulus__flow": "0.004 kg/s"}
    rating = hxsize.rate(case := ideal(tube__fouling="2e-3 m2K/W", **room))
    assert rating.si.annulus.outlet_temperature < 300
    log = {f"{side}.outlet_temperature [K]": [each.si.outlet_temperature] for side, each in rating.streams.items()}
    (row,) = hxsize.reduce(case, log).to_dict()["rows"]
    assert (row["fouling_m2K_W"], row["lmtd_K"]) == (approx(2e-3, rel=0.02), None)
    assert "cannot tell" in hxsize.reduce(case, dict([log.popitem()])).errors[0]
