"""Which headers are refused as misspelt keys, and which pass through."""

import pytest

import hxsize
from tests.support import CASES, example

FLOW = {"annulus.flow [kg/s]": [0.3]}


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("tube.flw [kg/h]", "tube.flow"),
        ("geometry.lenght [m]", "geometry.length"),
        ("outside.humidty [%]", "outside.humidity"),
        ("Tube flow kg/h", "tube.flow"),
        ("Annulus inlet temp [C]", "annulus.inlet_temperature"),
        ("tube pressure [bar]", "tube.pressure"),
        ("flow [kg/h]", "tube.flow"),
    ],
)
def test_a_header_in_a_table_or_near_a_streams_reading_is_refused(header, key):
    with pytest.raises(hxsize.CaseError, match=f'is nearly the key "{key}"'):
        hxsize.batch(example(), FLOW | {header: [1]})


@pytest.mark.parametrize("header", ["Outside humidity [%]", "Composition", "Geometry coil diameter", "Operator"])
def test_any_other_header_passes_through(header):
    found = hxsize.batch(example(), FLOW | {header: [50]})
    assert found.to_dict()["rows"][0]["columns"] == {header: "50"}


@pytest.mark.parametrize(
    ("study", "name", "log"),
    [
        (hxsize.batch, "glycol_heater", "glycol_heater_points"),
        (hxsize.batch, "water_water", "water_water_log"),
        (hxsize.reduce, "water_water", "water_water_log"),
        (hxsize.reduce, "heated_tube", "heated_tube_runs"),
    ],
)
def test_hxsizes_own_output_can_be_read_again(study, name, log):
    first = study(example(name), CASES / f"{log}.csv")
    assert study(example(name), first.to_frame()).si.duty == pytest.approx(first.si.duty, nan_ok=True)
