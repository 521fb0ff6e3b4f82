"""Rates every name that `hxsize fluids` lists, and compares thermo with CoolProp where both have the liquid.

python -m tests.tools.all_fluids
"""

import numpy as np

import hxsize
from hxsize.properties.library import LibraryFluid, start_quickly
from hxsize.properties.names import named_fluid
from hxsize.properties.scaled import SCALABLE
from tests.tools.make_liquids import complete, in_library
from tests.tools.validation import table


def rate_inside_its_range(name):
    """In a bath, across the middle of its range at 10 bar."""
    low, high = hxsize.fluids(name, "10 bar").fluid.si["temperature"][[0, -1]]
    tube = {
        "fluid": name,
        "flow": "0.05 kg/s",
        "pressure": "10 bar",
        "inlet_temperature": f"{0.6 * low + 0.4 * high} K",
    }
    geometry, bath = {"tube_inner_diameter": "20 mm", "length": "2 m"}, {"temperature": f"{0.4 * low + 0.6 * high} K"}
    rating = hxsize.rate(hxsize.Case(geometry=geometry, tube=tube, outside=bath))
    assert rating.duty.m > 0, name
    assert None not in (rating.tube.h, rating.tube.pressure_drop, rating.to_dict()["u_W_m2K"]), name


def differences():
    """Each liquid's greatest difference in each property over the range that both cover at 10 bar, as a table."""
    worst, keys = {}, in_library()
    for liquid in complete(keys):
        own, other = liquid.table(1e6, 0), LibraryFluid("", "HEOS", keys[liquid.number]).table(1e6, 0)
        ends = max(own.low.temperature, other.low.temperature), min(own.high.temperature, other.high.temperature)
        if not other.gas and ends[0] < ends[1]:
            t = np.linspace(*ends, 41)[4:-4]
            worst[keys[liquid.number]] = [np.abs(own.at(name, t) / other.at(name, t) - 1).max() for name in SCALABLE]
    names, errors = list(worst), 100 * np.array(list(worst.values()))
    rows = [
        [name.replace("_", " "), *(f"{np.percentile(each, p):.1f} %" for p in (50, 90, 100)), names[each.argmax()]]
        for name, each in zip(SCALABLE, errors.T, strict=True)
    ]
    return table([f"Over {len(names)} liquids", "Median", "9 in 10", "Worst", "Which is"], rows)


if __name__ == "__main__":
    start_quickly()
    listed = hxsize.fluids().names
    for each in listed:
        try:
            named_fluid(each)
            rate_inside_its_range(each)
        except Exception as error:
            print(f"FAILED {each}: {error!r:.200}")
            listed = []
    print(f"{len(listed)} names rated.\n{differences()}")
    raise SystemExit(not listed)
