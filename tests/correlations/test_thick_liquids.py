"""Power-law and Herschel-Bulkley liquids."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import hxsize
from hxsize.correlations import Conditions, inlet, nusselt
from hxsize.correlations.friction import laminar_exponent
from hxsize.correlations.rheology import heat_factor, stress_ratio, turbulent_friction_ratio, wall_stress
from hxsize.studies.shared.uncertainty import uncertainties
from tests.support import CONSTANT, codes, example, run, run_json, said, single
from tests.tools.first_principles.cases import drawn, errors, solved

SOLIDS = {name: CONSTANT[name] for name in ("density", "specific_heat", "conductivity")}


@pytest.mark.parametrize(
    ("shape", "stress", "flow", "by_ratio"),
    [  # Worked apart from hxsize: K 10, n 0.4, 30 Pa, 0.5 m/s, 20 mm and Gz 200. Each triple is E, m and the stress.
        (
            "tube",
            130.72,
            (1.6096, 0.2908),
            [(1.131, -0.6145, 130.72), (1.240, -0.6626, 81.36), (0.9703, -0.5519, 209.78)],
        ),
        (
            "annulus",
            152.95,
            (1.7670, 0.3029),
            [(1.076, -0.1760, 152.95), (1.075, -0.1367, 136.79), (1.021, -0.2149, 183.77)],
        ),
    ],
)
def test_check_values(shape, stress, flow, by_ratio):
    slot = shape == "annulus"
    found, shear = wall_stress(10 * (300 if slot else 200) ** 0.4, 0.4, 30.0, slot)
    assert (found, shear.d, shear.n_prime) == approx((stress, *flow), rel=2e-4)
    developed = 0.075 if slot else 0.10
    p = developed + (0.25 - developed) / (1 + 100 / 200**0.5)
    for ratio, expected in zip((1, 3, 1 / 3), by_ratio, strict=True):
        c = Conditions(200, 100, viscosity_ratio=ratio, shape=shape, diameter_ratio=0.6, shear=shear)
        m = laminar_exponent(c, c.re)
        assert (heat_factor(shear, 200, ratio, p, slot), m, found * stress_ratio(shear, ratio**m, slot)) == approx(
            expected, rel=5e-4
        )


@pytest.mark.parametrize(("n", "yield_stress"), [(0.2, 0.0), (0.5, 40.0), (1.0, 2000.0), (1.5, 1e5)])
def test_the_wall_stress_carries_the_flow(n, yield_stress):
    """By Rabinowitsch and Mooney's integral of the flow curve."""
    stress, _ = wall_stress(3.0 * 50.0**n, n, yield_stress, False)
    integral = quad(lambda each: each**2 * ((each - yield_stress) / 3.0) ** (1 / n), yield_stress, stress)[0]
    assert 4 * integral / stress**3 == approx(50.0, rel=1e-7)


def test_geankopliss_example_3_5_1():
    fluid = SOLIDS | {"density": "1041 kg/m3", "flow_index": 0.4, "consistency": 15.23 / (2.2 / 1.6) ** 0.4}
    geometry = {"tube_inner_diameter": "52.4 mm", "length": "14.9 m", "inlet": "developed"}
    tube = hxsize.rate(
        single({"temperature": "301 K"}, geometry=geometry, tube__fluid=fluid, tube__flow="0.0728 m/s")
    ).si.tube
    assert (tube.re_in, tube.drop_parts.friction) == approx((1.106, 45.39e3), rel=2e-3)
    assert tube.wall_shear_rate == approx(2.2 / 1.6 * 8 * 0.0728 / 0.0524)


@pytest.mark.parametrize(("n", "developed"), [(0.5, 3.949), (1 / 3, 4.175)])  # Lyche and Bird 1956
def test_a_long_tube_nears_the_classical_nusselt_number(n, developed):
    c = Conditions(10, 100, x_over_d=200, inlet=inlet("developed"), shear=wall_stress(1.0, n, 0.0, False)[1])
    assert nusselt("auto", c) == approx(developed, rel=0.08)


def test_transition_and_turbulent_friction():
    """Mishra and Tripathi's formula and Dodge and Metzner's, worked apart from hxsize."""
    assert [2100 * wall_stress(1.0, n, 0.0, False)[1].onset for n in (0.5, 0.38, 0.2)] == approx(
        [2464, 2636, 3062], abs=1
    )
    assert turbulent_friction_ratio(1e4, np.array([0.7, 0.5, 0.36, 0.2])) == approx(
        [0.793, 0.631, 0.502, 0.502], abs=1e-3
    )


@pytest.mark.parametrize("kind", ["power law in a tube", "power law in an annulus"])
def test_a_solver_of_the_energy_and_momentum_equations_agrees(kind):
    """Within the formulas' stated errors on random cases."""
    for case in (drawn(kind, seed) for seed in range(4)):
        duty, (friction,), _ = errors(case, *solved(case))
        assert (abs(duty) < 0.11, abs(friction) < 0.10) == (True, True)


@pytest.mark.parametrize("side", ["tube", "annulus"])
@pytest.mark.parametrize("flow", [0.02, 0.1, 0.5])
def test_it_meets_a_newtonian_liquid_with_no_step(side, flow):
    def rated(**fluid):
        law = {"viscosity_temperature": "20 C", "activation_energy": "20 kJ/mol", "expansion": "4e-4 1/K"}
        found = hxsize.rate(
            example(segments=32).replace({f"{side}.fluid": SOLIDS | law | fluid, f"{side}.flow": f"{flow} kg/s"})
        ).si
        return np.array([found.duty, found.stream(side).pressure_drop])

    plain = rated(viscosity="3 cP")
    assert rated(consistency=3e-3, flow_index=1) == approx(plain, rel=1e-6)
    assert rated(consistency=3e-3, flow_index=0.99999, yield_stress="1e-6 Pa") == approx(plain, rel=1e-3)
    steps = np.diff(np.log([rated(consistency=3e-3, flow_index=n) for n in (0.954, 0.951, 0.949, 0.946)]), axis=0)
    assert np.abs(steps).max() < 0.03


def test_the_sheet_gives_the_shear_and_the_pressure_to_start():
    rating = hxsize.rate(example("ketchup_cooler"))
    assert rating.tube.start_pressure.m == approx(4 * 4.41 * 72 / 0.0348)  # a balance of forces
    assert all(words in said(rating) for words in ("Wall shear rate", "Apparent viscosity", "To start the flow"))
    assert rating.annulus.wall_shear_rate is None


@pytest.mark.slow
def test_a_margin_samples_a_typical_products_consistency():
    case = example("ketchup_cooler")
    assert {each.name: each.deviation for each in uncertainties(case)}["tube.fluid.consistency"] == 0.5
    margin = hxsize.margin(case, samples=32)
    low, _, high = margin.to_dict()["tube_pressure_drop_percentiles_Pa"].values()
    assert high > 3 * low
    assert {each.kind for each in margin.remedies}.isdisjoint({"tape"})
    assert {each.name for each in margin.methods if each.side == "tube"} == {"auto"}


def test_like_keeps_the_rest_of_the_flow_curve():
    def drop(fluid):
        return hxsize.rate(example("ketchup_cooler", tube__fluid=fluid)).si.tube.pressure_drop

    assert drop({"like": "ketchup", "consistency": "16.18 Pa s^n", "viscosity_temperature": "25 C"}) == approx(
        drop("ketchup"), 1e-3
    )
    held = hxsize.rate(example("ketchup_cooler", tube__fluid={"like": "ketchup", "consistency": 25}))
    assert (held.tube.start_pressure.m > 0, "constant-viscosity" in codes(held)) == (True, True)


def test_a_listed_consistency_goes_on_past_its_ends_and_says_so():
    fluid = SOLIDS | {"temperature": ["30 C", "60 C"], "consistency": [8, 4], "flow_index": 0.4}
    assert "follows the trend" in said(hxsize.rate(example("ketchup_cooler", tube__fluid=fluid)))


def test_past_the_laminar_range_is_a_caution():
    rating = hxsize.rate(example("ketchup_cooler", tube__fluid="manure 5.4 % solids", tube__flow="3 m/s"))
    assert "not verified" in " ".join(each.message for each in rating.cautions)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"geometry.tape": {"twist_ratio": 4, "thickness": "1 mm"}}, "geometry.tape"),
        ({"geometry.tubes": 2, "geometry.shell_size": "4 in sch 10"}, "geometry.tubes"),
        ({"geometry.coil": {"diameter": "1 m"}}, "geometry.coil"),
        (
            {"annulus.fluid": "yoghurt", "geometry.fins": {"count": 8, "height": "5 mm", "thickness": "1 mm"}},
            "geometry.fins",
        ),
        ({"tube.method": "sieder-tate"}, "tube.method"),
        ({"outside": {"temperature": "20 C", "fluid": "manure"}}, "outside.fluid"),
        ({"tube.fluid": {"like": "water", "consistency": 3}}, "tube.fluid.flow_index"),
        ({"tube.fluid": {"like": "water", "viscosity": "3 cP", "yield_stress": "3 Pa"}}, "tube.fluid.viscosity"),
        ({"tube.fluid": "sewage sludge"}, '^(?!.*manure).*not Newtonian.*like = "water"'),
    ],
)
def test_what_has_no_evidence_is_refused(changes, key):
    with pytest.raises(hxsize.CaseError, match=key):
        example("ketchup_cooler").replace(changes)


def test_design_leaves_out_tapes_and_fins():
    case = example("ketchup_cooler", geometry={"leg_length": "6 m"})
    found = hxsize.design(case, top=3, catalogue=hxsize.Catalogue(branches=(1, 2)))
    assert not any("tape" in each.geometry for each in found.candidates)
    assert not found.swapped or "fins" not in found.swapped.geometry


def test_the_index_shows_a_flow_curve(tmp_path):
    curve = run_json("fluids", "egg yolk")["fluid"]["flow_curve"]
    assert curve["stress_Pa"][4] == approx(0.602 * 100**0.86, rel=5e-3)  # Gut and others 2003, at 20 C
    assert "Flow curve" in run("fluids", "ketchup", "--report", tmp_path / "a.html").stdout
