"""The trade's fluids: their check values, their names, their edges, and what is said of them."""

import subprocess
import sys

import numpy as np
import pytest
from chemicals.viscosity import viscosity_index
from pytest import approx

import hxsize
from hxsize.properties import glycol, oils
from hxsize.properties.names import named_fluid
from tests.support import CONSTANT, GLYCOL, codes, example, ideal, run, run_json, single
from tests.tools.all_fluids import rate_inside_its_range

ORDER = ("density", "specific_heat", "viscosity", "conductivity")


def at(name, celsius, pressure=101325.0):
    table = named_fluid(name).table(pressure, 0)
    return [float(table.at(each, celsius + 273.15)) for each in ORDER]


def kelvin(fahrenheit):
    return (fahrenheit + 459.67) / 1.8


@pytest.mark.parametrize(
    ("name", "celsius", "expected", "tolerance"),
    [  # The glycol fit worked by hand, and thermo 0.6.1's `Chemical`. That corrects its fits for pressure by estimates:
        # DIPPR 9G takes 2 % off every conductivity at 1 atm, and Lucas adds up to 0.5 % to a viscosity.
        ("ethylene glycol 80 wt%", 20, (1098.11, 2694.2, 9.623e-3, 0.2967), 3e-4),
        ("ethylene glycol 80 wt%", 60, (1070.37, 2922.0, 2.806e-3, 0.3097), 3e-4),
        ("pure ethylene glycol", 100, (1055.69, 2779.9, 2.046e-3, 0.2588), 3e-4),
        ("acetone", 20, (790.7, 2131, 0.333e-3, 0.153 / 0.98), 6e-3),
        ("aniline", 20, (1020.4, 2047, 4.55e-3, 0.172 / 0.98), 6e-3),
        ("glycerine", 20, (1261.4, 2346, 1.553, 0.281 / 0.98), 6e-3),
        ("IPA", 20, (786.9, 2518, 2.39e-3, 0.136 / 0.98), 6e-3),
    ],
)
def test_check_values(name, celsius, expected, tolerance):
    assert at(name, celsius) == approx(expected, rel=tolerance)


def test_glycol_has_no_step_where_its_two_sources_meet():
    for celsius in (5, 50, 95):
        for low, high in ((60, 60.001), (64.999, 65.001)):
            assert at(f"MEG {high} wt%", celsius) == approx(at(f"MEG {low} wt%", celsius), rel=5e-4)
    assert glycol.mass_share(0.7) == approx(0.7 * 1113.5 / (0.7 * 1113.5 + 0.3 * 998.2), abs=5e-4)  # CRC densities


def test_strong_glycol_boils_by_raoults_law_and_is_less_sure_when_hot():
    # Water's mole fraction is 0.4627, so it needs 219.0 kPa of its own: 123.1 C in the steam tables.
    assert named_fluid("MEG 80 wt%").table(101325.0, 0).high.temperature == approx(273.15 + 123.1, abs=0.1)
    hot = single({"temperature": "120 C"}, tube__fluid="MEG 100%", tube__inlet_temperature="105 C")
    assert any("less sure above 100" in notice.message for notice in hxsize.rate(hot).notices)


def test_the_api_data_books_examples():
    assert oils.d341((kelvin(32), 1.644), (kelvin(104), 0.925), kelvin(68)) == approx(1.201, abs=1e-3)
    assert oils.singh((kelvin(100), 1.38), kelvin(210)) == approx(0.705, abs=2e-3)
    fluid = {"api": 28, "viscosity": "0.705 cSt", "viscosity_temperature": "210 F"}
    table = example(tube__fluid=fluid).tube.fluid.substance.table(1e5, 0)
    assert table.at("viscosity", kelvin(100)) / table.at("density", kelvin(100)) == approx(1.38e-6, rel=5e-3)
    assert table.at("density", 288.15) == approx(999.0 * 141.5 / 159.5)


@pytest.mark.parametrize(("name", "celsius", "centistokes"), [("ISO VG 46", 40, 46), ("sae30", 100, 10.9)])
def test_a_grade_has_its_viscosity_and_the_usual_index(name, celsius, centistokes):
    kinematic = {t: at(name, t)[2] / at(name, t)[0] for t in (40, 100)}
    assert kinematic[celsius] == approx(centistokes * 1e-6, rel=1e-3)
    assert viscosity_index(kinematic[40], kinematic[100]) == approx(95, abs=0.3)


def test_a_typical_fluid_says_so_and_margin_samples_it():
    case = example("oil_cooler", annulus__fluid="ISO VG 46")
    assert "typical-fluid" in codes(hxsize.rate(case), "annulus")
    assert hxsize.margin(case, samples=16, remedies=False).sensitivity["annulus.fluid.specific_heat"] > 0.01


@pytest.mark.parametrize("name", ORDER)
def test_a_sampled_property_is_that_of_a_fluid_written_so(name):
    from hxsize.studies.shared.samples import SampledCase
    from hxsize.studies.shared.uncertainty import uncertainties

    fluid = CONSTANT | {"expansion": "3e-4 1/K"}
    case = single({"temperature": "350 K"}, tube__fluid=fluid, tube__flow="0.6 L/min")
    unsure = case.replace({f"uncertainty.tube.fluid.{name}": "20 %"})
    normal = np.zeros((2, len(uncertainties(unsure))))
    normal[1, -1] = 1.0
    sampled = SampledCase(unsure, normal).rate(tolerance=1e-6).figures
    number, _, unit = CONSTANT[name].partition(" ")
    written = hxsize.rate(case.replace({f"tube.fluid.{name}": f"{float(number) * np.exp(0.2)} {unit}"})).si
    assert (sampled.duty[1], sampled.tube.pressure_drop[1]) == approx((written.duty, written.tube.pressure_drop), 1e-5)


@pytest.mark.parametrize(
    ("name", "understood"),
    [
        ("butanol", "1-butanol"),
        ("MEK", "2-butanone"),
        ("2-propanol", "isopropanol"),
        ("acetic acid", "acetic acid"),
        ("methyl alcohol", "Methanol"),
        ("CaCl2 25%", "calcium chloride 25 wt% in water"),
        ("20% sodium chloride brine", "sodium chloride 20 wt% in water"),
        ("ethanol 40 wt%", "ethanol 40 wt% in water"),
        ("ethanol", "Ethanol"),
        ("xylene", 'o-Xylene (pure, for "xylene")'),
        ("propylene glycol 100%", "1,2-propanediol"),
        ("Dowtherm A", "Dowtherm A (CoolProp INCOMP::TVP1)"),
        ("therminol vp1", "Therminol VP-1 (CoolProp INCOMP::TVP1)"),
        ("Kerosene", "a typical kerosene"),
    ],
)
def test_everyday_names(name, understood):
    assert named_fluid(name).name == understood


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("oil", 'viscosity_40 = "___ cSt"'),
        ("SAE 10W-40", '"SAE 30"'),
        ("brine", "calcium chloride ___ wt%"),
        ("aniliine", '"aniline"'),
        ("sulfuric acid", "or viscosity"),
        ("ammonia solution", "___ kg/m3"),
        ("vinegar", 'like = "water"'),
        ("hydrochloric acid", "___ kg/m3"),
        ("calcium chloride 20 vol%", '"calcium chloride ___ wt%"'),
        ("calcium chloride 45%", "0 to 30 wt%"),
    ],
)
def test_what_is_no_fluid_gets_the_form_that_fits_it(name, said):
    with pytest.raises(hxsize.CaseError) as caught:
        example(tube__fluid=name)
    assert said in str(caught.value)
    assert "luorine" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "celsius"),  # normal boiling points, from the CRC Handbook and Dow's data sheet
    [
        ("INCOMP::Hexane", 68.7),
        ("INCOMP::Ethanol", 78.3),
        ("INCOMP::DowJ2", 181),
        ("acetone", 56.1),
        ("aniline", 184.1),
    ],
)
def test_a_liquid_boils(name, celsius):
    edge = named_fluid(name).table(101325.0, 0).high
    assert (edge.boundary, edge.temperature) == ("boil", approx(celsius + 273.15, abs=1.0))
    with pytest.raises(hxsize.NoSolution, match="would boil"):
        hxsize.rate(single({"temperature": "260 C"}, tube__fluid=name))
    with pytest.raises(hxsize.CaseError, match="raise the pressure"):
        single({"temperature": "20 C"}, tube__fluid=name, tube__inlet_temperature=f"{celsius + 20} C")


def test_a_liquid_freezes_and_one_with_no_vapour_pressure_says_so():
    with pytest.raises(hxsize.CaseError, match=r"freezes at 16\.[5-7]"):  # CRC Handbook: 16.6 C
        single({"temperature": "30 C"}, tube__fluid="acetic acid", tube__inlet_temperature="10 C")
    assert "boiling-unknown" in codes(hxsize.rate(single({"temperature": "50 C"}, tube__fluid="INCOMP::HFE")))
    assert "boiling-unknown" not in codes(hxsize.rate(single({"temperature": "90 C"}, tube__fluid="Dowtherm A")))


def test_incompressible_air_is_an_ideal_gas():
    assert named_fluid("INCOMP::Air").table(7e5, 1).at("density", 300.0) == approx(7e5 / (287.05 * 300), rel=5e-3)


@pytest.mark.slow
def test_the_command_and_the_library_agree_near_the_critical_pressure():
    changes = {"annulus.fluid": "R134a", "annulus.pressure": "40.39 bar", "annulus.inlet_temperature": "97 C"}
    script = f"import hxsize; print(hxsize.rate(hxsize.load({GLYCOL!r}).replace({changes})).duty.m)"
    by_library = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    by_command = run_json("rate", GLYCOL, *(f"--set={key}={value}" for key, value in changes.items()))
    assert by_command["duty_W"] == approx(float(by_library), rel=1e-6)


def test_a_case_with_coolprops_fluids_does_not_load_thermo():
    script = (
        "import sys, hxsize; hxsize.properties.library.start_quickly();"
        f"hxsize.rate(hxsize.load({GLYCOL!r}).replace({{'tube.fluid': 'toluene'}}));"
        "sys.exit(bool({'thermo', 'chemicals', 'pandas'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_the_index_lists_searches_and_shows_fluids(tmp_path):
    names = run_json("fluids")["names"]
    assert len(set(names)) == len(names) > 350
    for name in names[::12]:
        rate_inside_its_range(name)
    assert "chloroform" in run_json("fluids", "chloro")["names"]
    shown = run("fluids", "acetone", "--report", tmp_path / "a.html").stdout
    assert "to 56.1 °C (boils)" in shown
    assert "CAS 67-64-1" in (tmp_path / "a.html").read_text(encoding="utf-8")


INCH = 25.4


@pytest.mark.parametrize(
    ("size", "outer", "wall"),  # ASME B36.10, ASTM B88 and D3035, and BS 3737's gauges
    [
        ("DN25 sch 40", 33.4, 3.38),
        ("dn 100 Sch80", 114.3, 8.56),
        ("2 in IPS", 60.3, 3.91),
        ("1/2 in type L", 0.625 * INCH, 0.040 * INCH),
        ('2" copper type K', 2.125 * INCH, 0.083 * INCH),
        ("19 x 1.6 mm", 19, 1.6),
        ("19mm OD × 1,6 mm wall", 19, 1.6),
        ("3/4 in x 0.049 in", 0.75 * INCH, 0.049 * INCH),
        ("1 in SDR 11", 33.4, 33.4 / 11),
        ("32 mm SDR 11", 32, 32 / 11),
        ("1/2 in CTS SDR 9", 0.625 * INCH, 0.625 * INCH / 9),
        ("3/4 in 16 SWG", 0.75 * INCH, 0.064 * INCH),
        ("1 in 18 SWG", INCH, 0.048 * INCH),
        ("1 in 18 BWG", INCH, 0.049 * INCH),
    ],
)
def test_sizes_as_they_are_ordered(size, outer, wall):
    geometry = hxsize.Geometry(tube_size=size)
    pipe = geometry.tube_size
    assert (1e3 * pipe.outer, 500 * (pipe.outer - pipe.inner)) == approx((outer, wall), abs=0.005)
    assert hxsize.Geometry(**geometry.to_dict()) == geometry


@pytest.mark.parametrize("size", ["DN25", "DN30 sch 40", "19 x 16 mm", "1/4 in type M", "DN25 SDR 11", "1 in SDR 2"])
def test_a_size_that_does_not_exist_is_refused(size):
    with pytest.raises(hxsize.CaseError, match="tube_size"):
        hxsize.Geometry(tube_size=size)


@pytest.mark.parametrize("dropped", ["tube_inner_diameter", "tube_outer_diameter"])
def test_a_wall_thickness_stands_for_either_diameter(dropped):
    case = example().replace({f"geometry.{dropped}": None, "geometry.wall_thickness": "1.6 mm"})
    assert hxsize.rate(case).duty.m == approx(hxsize.rate(example()).duty.m, rel=1e-9)
    assert hxsize.rate(case.replace({"geometry.wall_thickness": "1 mm"})).duty.m != hxsize.rate(case).duty.m


def test_a_wall_that_leaves_no_bore_is_refused():
    with pytest.raises(hxsize.CaseError, match="leaves no bore"):
        ideal(geometry__wall_thickness="10 mm")


def test_a_family_of_materials_is_taken_for_a_member_and_says_so():
    rating = hxsize.rate(example(geometry__wall="Stainless Steel"))
    assert rating.duty == hxsize.rate(example(geometry__wall="304")).duty
    assert "stainless-304" in next(each.message for each in rating.notices if each.code == "name-taken-for")
    assert hxsize.Geometry(wall="316L").wall.conductivity == 14


def test_an_oil_from_two_viscosities_at_any_temperatures_passes_through_both():
    oil = {"api": 28, "viscosity": ["5 cSt", "1.8 cSt"], "viscosity_temperature": ["100 F", "210 F"]}
    table = example(tube__fluid=oil).tube.fluid.substance.table(1e5, 0)
    temperatures = (np.array([100.0, 210.0]) + 459.67) / 1.8
    assert table.at("viscosity", temperatures) / table.at("density", temperatures) == approx([5e-6, 1.8e-6], rel=2e-3)


def test_a_list_may_have_its_unit_once_in_its_key():
    others = {"density": "900 kg/m3", "specific_heat": "2 kJ/kg K", "conductivity": "0.13 W/m K"}
    brief = {"temperature [C]": [10, 90], "viscosity [cP]": [31.6, 7.8]}
    whole = {"temperature": ["10 C", "90 C"], "viscosity": ["31.6 cP", "7.8 cP"]}
    one, other = (hxsize.rate(example(tube__fluid=others | each)).si.duty for each in (brief, whole))
    assert one == other
