"""Quantities as engineers type them. Expected values follow from the units' definitions."""

import math

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hxsize import CaseError
from hxsize.units import kinds as k
from hxsize.units.measure import read_quantity
from hxsize.units.vocabulary import UNITS

FOOT, POUND, BTU, GALLON = 0.3048, 0.45359237, 1055.05585262, 231 * 0.0254**3
PSI, US_COEFFICIENT = POUND * 9.80665 / 0.0254**2, BTU / 3600 / FOOT**2 * 1.8
READ = {
    k.TEMPERATURE: {
        353.15: [
            "80 C",
            "80 °C",
            "80degC",
            "80 deg C",
            "80ºC",
            "80 ℃",
            "80 Celsius",
            "80 DEGC",
            "176 F",
            "176°F",
            "635.67 R",
            "353.15 K",
        ],
        263.15: ["-10 C", "−10 °C", "14 degrees Fahrenheit"],
    },
    k.DIFFERENCE: {10: ["10 degC", "10 K", "18 F", "10 delta_degC"]},
    k.LENGTH: {
        0.03175: ["1 1/4 in", "1-1/4 in", '1 1/4"', "1¼ in", "1 ¼″", "31,75 mm", "31.75 MM", "1.25 inches"],
        0.01905: ['3/4"', "3/4 in", "¾ in", ".75 in"],
        6.096: ["20'", "20 ft", "20 feet", "20ft", "6.096 metres", "6.096 meter"],
        1000: ["1 000 m", "1\u202f000 m", "1e3 m", "1,000.0 m", "1.000,0 m", "1'000 m"],
        1e6: ["1,000,000 m"],
        0.5: ["0,500 m"],
        2.54e-5: ["1 mil", "25.4 µm"],
    },
    k.MASS_FLOW: {
        1.5: ["1,5 kg/s", "5400 kg/h", "5.4 t/h", "90 KG/MIN", "1500 g/s", "1.5 kg s-1", "1.5 kilogram / second"],
        9820 * POUND / 3600: ["9820 lb/hr", "9820 lbm/h", "9820 lbs/hr", "9820 lb per hour"],
    },
    k.VOLUME_FLOW: {
        5 * GALLON / 60: ["5 gpm", "5 gal/min", "5 GPM"],
        1 / 6000: ["10 lpm", "10 L/min", "0.6 m3/h", "0.6 m³/h", "0.6 m^3/hr", "600 l/h"],
        FOOT**3 / 60: ["1 cfm", "1 ft3/min", "1 cu ft/min"],
    },
    k.PRESSURE: {
        301325: ["2 barg", "2 bar(g)", "2 bar g", "200 kPag", "2 BARG"],
        2e5: ["2 bar", "2 bara", "0.2 MPa", "0.2 Mpa", "2 bar abs"],
        30 * PSI + 101325: ["30 psig"],
        30 * PSI: ["30 psia", "30 psi", "30 lb/in2"],
        98066.5: ["1 kg/cm2", "10 mH2O", "10000 mmH2O"],
        FOOT * 9806.65: ["1 ftH2O", "12 inH2O"],
    },
    k.PRESSURE_DROP: {7e4: ["0.7 bar", "0.7 barg", "700 mbar"], 10 * PSI: ["10 psig", "10 psid"]},
    k.POWER: {
        1e6 * BTU / 3600: ["1 MMBtu/hr", "1000 kBtu/h", "1 mmbtu/h"],
        1.163: ["1 kcal/h"],
        1e6: ["1 MW", "1000 KW"],
    },
    k.COEFFICIENT: {
        5: [
            "5 W/m2K",
            "5 W/m²·K",
            "5 W/m2-K",
            "5 W/(m^2*K)",
            "5 W/m**2/K",
            "5 W/m2.K",
            "5 W/m2°C",
            "5 W m-2 K-1",
            "5 W·m⁻²·K⁻¹",
            "5 w/m2k",
        ],
        US_COEFFICIENT: ["1 Btu/hr-ft2-F", "1 Btu/(h ft² °F)", "1 BTU/hr/ft^2/degF"],
        1.163: ["1 kcal/hm2C"],
    },
    k.FOULING: {
        0.001 / US_COEFFICIENT: ["0.001 hr*ft^2*F/Btu", "0.001 (h ft2 F)/Btu"],
        2e-4: ["2e-4 m2K/W", "0.2 m2 K/kW"],
    },
    k.CONDUCTIVITY: {16: ["16 W/mK", "16 W/m K", "16 W/(m*K)", "16 W/m-C", "16000 mW/m K"]},
    k.SPECIFIC_HEAT: {4186.8: ["4.1868 kJ/kg K", "4.1868 kJ/kgK", "1 Btu/lb F", "1 kcal/kg °C"]},
    k.VISCOSITY: {
        0.002: ["2 cp", "2 cP", "2 mPa s", "2 mPa·s", "2 mPas", "2e-3 Pa.s", "0.002 kg/ms", "0.002 N s/m2", "0.02 P"]
    },
    k.KINEMATIC_VISCOSITY: {46e-6: ["46 cSt", "46 mm2/s", "46 CST"]},
    k.EXPANSION: {7e-4: ["7e-4 1/K", "7e-4 /K", "7e-4/K", "7e-4 K^-1", "0.0007 1/degC"], 1.8e-3: ["1e-3 1/F"]},
}
SPELLINGS = [(text, kind, value) for kind, values in READ.items() for value, texts in values.items() for text in texts]


@pytest.mark.parametrize(("text", "kind", "value"), SPELLINGS, ids=[text for text, _, _ in SPELLINGS])
def test_spellings(text, kind, value):
    assert read_quantity(text, kind) == approx(value, rel=1e-9)


REFUSED = {
    k.LENGTH: [
        "6",
        6,
        True,
        "nan m",
        "inf m",
        "1e999 m",
        "9**9**9 m",
        "2*3 m",
        "1+2 m",
        "10/2 m",
        "11/4 in",
        "10² m",
        "5 6 m",
        "1.2.3 m",
        "1,50,0 m",
        "5' 6\"",
        "6 kg",
        "6 m 2",
        "6 m*",
        "6 (m",
        "",
        "m",
        "6-7 m",
        "1 m^9^9",
        "6 %",
        "1" * 300 + " m",
    ],
    k.TEMPERATURE: ["80", "80 deg", "80 delta_degC", "80 mK"],
    k.MASS_FLOW: ["2 ton/h", "5 Mlb/h", "3 Mg/h"],
    k.VOLUME_FLOW: ["100 Nm3/h", "100 scfm", "2 ML/d"],
    k.POWER: ["5 mw", "5 kWh"],
    k.PRESSURE: ["3 mPa", "3 psid"],
    k.COEFFICIENT: ["5 W/m2", "5 W/mm K"],
}


@pytest.mark.parametrize(
    ("text", "kind"), [(text, kind) for kind, texts in REFUSED.items() for text in texts], ids=lambda x: str(x)[:20]
)
def test_refusals(text, kind):
    with pytest.raises(CaseError):
        read_quantity(text, kind)


@pytest.mark.parametrize(("text", "fix"), [("1,500 W", "1500 or 1.500"), ("3 MBtu/h", "MMBtu/h")])
def test_what_is_ambiguous_says_how_to_write_it(text, fix):
    with pytest.raises(CaseError, match=fix):
        read_quantity(text, k.POWER)


def test_quantities_of_another_registry():
    other = pint.UnitRegistry(system="cgs")
    assert read_quantity(other.Quantity(176, "degF"), k.TEMPERATURE) == approx(353.15)
    assert read_quantity(other.Quantity(10, "degC"), k.DIFFERENCE) == 10
    assert read_quantity(other.Quantity(2, "kJ/(kg*degC)"), k.SPECIFIC_HEAT) == approx(2000)
    for wrong in (other.Quantity(10, "delta_degC"), other.Quantity(1, "m"), other.Quantity(math.nan, "K")):
        with pytest.raises(CaseError):
            read_quantity(wrong, k.TEMPERATURE)
    assert not pint.get_application_registry().autoconvert_offset_to_baseunit


FORMS = [
    "{:.2f}".format,
    "{:,.2f}".format,
    "{:.8e}".format,
    lambda x: f"{x:,.2f}".replace(",", " "),
    lambda x: f"{x:.2f}".replace(".", ","),
]
LENGTHS = {"m": 1, "mm": 1e-3, "in": 0.0254, '"': 0.0254, "ft": FOOT, "'": FOOT, "CM": 0.01}


@settings(max_examples=500)
@given(
    st.integers(-(10**8), 10**8),
    st.sampled_from(FORMS),
    st.sampled_from(list(LENGTHS)),
    st.sampled_from(["", " ", "\u00a0"]),
)
def test_any_number_in_any_form_is_read_right(hundredths, form, unit, gap):
    assert read_quantity(form(hundredths / 100) + gap + unit, k.LENGTH) == approx(hundredths / 100 * LENGTHS[unit])


PIECES = [*"0123456789 .,-+*/^()e²°'\"%_", "m", "K", "kg", "W", "in", "bar", "g", "degC", "**", "nan", "meter", "1 "]


@settings(max_examples=1500)
@given(
    st.one_of(
        st.text(max_size=30), st.lists(st.sampled_from(PIECES), max_size=12).map(lambda parts: "1" + "".join(parts))
    ),
    st.sampled_from(list(READ)),
)
def test_any_text_gives_a_finite_number_or_a_case_error(text, kind):
    try:
        value = read_quantity(text, kind)
    except CaseError:
        return
    assert math.isfinite(value)
    assert read_quantity(f"{float(value)!r} {kind.unit}", kind) == approx(value)


def test_every_word_of_the_vocabulary_is_a_unit_to_pint():
    assert all(pint.Quantity(1, unit).to_base_units().m > 0 for unit in UNITS.values())
