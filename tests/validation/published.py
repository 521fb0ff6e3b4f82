"""Prints the tables of docs/validation.md.

    python -m tests.validation [DATA]

DATA is a folder with the measured data that the page credits. Without it, those tables are left out.
"""

import csv
import sys
from pathlib import Path

import fluids
import numpy as np
from scipy.optimize import brentq

import hxsize
from hxsize import correlations
from hxsize.units import kinds
from hxsize.units.display import figure
from hxsize.units.numbers import split_number
from hxsize.units.spelling import conversion
from tests import plain_practice
from tests.support import example, ideal
from tests.textbook import EXAMPLES

KINDS = (kinds.LENGTH, kinds.PRESSURE_DROP, kinds.POWER, kinds.COEFFICIENT, kinds.DIFFERENCE)


def table(header, rows):
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])


def beside(value, reference):
    return "" if value is None else f"{figure(value)} ({round(100 * (value / reference - 1)):+d} %)"


def by_hxsize(case, name):
    """One figure, in SI. Pressure drops are those of the hairpins that the book installs."""
    installed = name != "length" and not case.lacks(length=True)
    result = (hxsize.rate if installed else hxsize.size)(case)
    if name == "exit film":
        return result.profile["tube_wall_temperature_K"][-1] - result.profile["tube_temperature_K"][-1]
    if name == "rise":
        return (result.tube.outlet_temperature - result.tube.inlet_temperature).m
    side, _, key = name.rpartition(".")
    return getattr(getattr(result, side) if side else result, key).m


def by_plain_practice(case, name):
    if not plain_practice.applies(case) or name.endswith("drop"):
        return None
    length = plain_practice.size(case) if case.target.aims else float(case.geometry.length)
    duty, h = plain_practice.rate(case, length)
    film = duty / (np.pi * case.geometry.tube_inner_diameter * length * h)
    rise = name == "rise" and duty / (case.tube.flow * case.tube.fluid.specific_heat)
    return {"length": length, "duty": duty, "exit film": film, "rise": rise}[name]


def textbooks():
    rows = []
    for each in EXAMPLES:
        for name, text in each.printed.items():
            printed, unit = split_number(text)
            factor, drop = conversion(unit, *KINDS).factor, name.endswith("drop")
            as_book = by_hxsize(each.case.replace(each.as_book), name) if each.as_book and not drop else None
            found = (by_hxsize(each.case, name), as_book, by_plain_practice(each.case, name))
            cells = [beside(value and value / factor, printed) for value in found]
            if drop:
                friction = getattr(hxsize.rate(each.case), name.partition(".")[0]).pressure_drop_parts["friction"].m
                cells[1] = "friction alone: " + beside(friction / factor, printed)
            rows.append([each.name, name.replace(".", " ").replace("_", " "), text, *cells])
    return table(["Example", "Figure", "Book", "`auto`", "The book's way", "Plain practice"], rows)


def kern_bank():
    """Kern 6.2: the mean temperature difference of six parallel branches."""
    changes = {"geometry__tube_branches": 6, "tube__inlet_temperature": "190 F", "annulus__inlet_temperature": "300 F"}
    case = ideal(**changes, annulus__flow="0.03 kg/s", target__tube_outlet_temperature="220 F")
    return 1.8 * hxsize.size(case).mean_temperature_difference.m


def air_cooler_nu(re):
    """Mean Nu in Huber and Walter's rig, at a Re taken at the mean temperature: by `auto`, and by plain practice."""

    def at(flow):
        case = example("air_cooler", tube__flow=f"{flow} kg/s")
        return case, hxsize.rate(case)

    case, rating = at(brentq(lambda flow: (lambda t: (t.re_in + t.re_out) / 2 - re)(at(flow)[1].tube), 1e-3, 1e-2))
    per_h = 0.0328 / np.average(
        np.divide(rating.profile["tube_h_W_m2K"], rating.profile["tube_nu"]) * 0.0328, weights=rating.profile["width_m"]
    )
    return rating.tube.h.m * per_h, plain_practice.rate(case)[1] * per_h


def papers():
    rows = []
    for inlet, published in (("re-entrant", 88.2), ("square-edged", 85.3), ("bell-mouth", 21.3)):
        nu = {entry.name: entry.nu for entry in hxsize.methods(6714, 29.2, 51770, 90, 1.77, inlet).methods}
        plain = plain_practice.ht.Nu_conv_internal(Re=6714, Pr=29.2, Di=1, x=90)
        cells = [beside(value, published) for value in (nu["auto"], nu["ghajar-tam"], plain)]
        rows.append([f"Ghajar and Tam's example, {inlet}", f"Nu {published}", *cells])
    for re, fitted in ((4000, 14.2), (10000, 31.0)):
        auto, plain = air_cooler_nu(re)
        rows.append(
            [f"Huber and Walter's line, Re {re}", f"Nu about {fitted}", beside(auto, fitted), "", beside(plain, fitted)]
        )
    start = correlations.inlet("square-edged", 11).friction_start
    rows.append(["Bashir, square edge at ratio 11 (an input)", "Re 2290", beside(start, 2290), "", ""])
    rows.append(["Kern 6.2, six branches", "26.6 F", beside(kern_bank(), 26.6), "", ""])
    for h, printed in ((4, 0.872), (16, 0.66), (36, 0.498), (100, 0.303), (400, 0.152), (900, 0.102)):
        efficiency = correlations.fin_efficiency(h, 2 / 5.24**2, 0.75 / 12, 1.0)
        rows.append([f"Kern 16.1, fin efficiency at h = {h}", str(printed), beside(efficiency, printed), "", ""])
    return table(["Source", "Published", "`auto`", "`ghajar-tam`", "Plain practice"], rows)


def records(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def lewis(folder):
    """The errors in the length-mean of wall less bulk temperature."""
    errors = []
    for run in records(folder / "lewis-1992.csv"):
        tables = {
            "geometry": {
                "tube_inner_diameter": run["tube_ID_m"] + " m",
                "length": run["heated_length_m"] + " m",
                "orientation": "upflow",
            },
            "tube": {"fluid": "water", "flow": run["flow_m3_s"] + " m3/s", "inlet_temperature": run["T_in_K"] + " K"},
            "outside": {"heat_flux": run["wall_flux_W_m2"] + " W/m2"},
        }
        case = hxsize.Case.from_dict(tables)
        profile = hxsize.rate(case).profile
        auto = np.average(
            np.subtract(profile["tube_wall_temperature_K"], profile["tube_temperature_K"]), weights=profile["width_m"]
        )
        plain = float(run["wall_flux_W_m2"]) / plain_practice.rate(case)[1]
        errors.append(np.array([auto, plain]) / (float(run["T_wall_mean_K"]) - float(run["T_bulk_mean_K"])) - 1)
    return np.transpose(errors)


def laboratory_unit(folder):
    (run,) = records(folder / "titca-double-pipe.csv")
    case = ideal(
        geometry={
            "tube_inner_diameter": "16 mm",
            "tube_outer_diameter": "18 mm",
            "shell_inner_diameter": "26 mm",
            "leg_length": "1 m",
            "hairpins": 2,
            "wall": "400 W/m K",
        },
        **{
            side: {
                "fluid": "water",
                "flow": run[f"{name}_flow_kg_s"] + " kg/s",
                "inlet_temperature": run[f"T_{name}_in_K"] + " K",
            }
            for side, name in (("tube", "hot"), ("annulus", "cold"))
        },
    )
    outlets = {
        "tube.outlet_temperature [K]": [run["T_hot_out_K"]],
        "annulus.outlet_temperature [K]": [run["T_cold_out_K"]],
    }
    reduced = hxsize.reduce(case, outlets)
    measured = (reduced["tube_duty"] + reduced["annulus_duty"]).m[0] / 2
    return np.array([[hxsize.rate(case).duty.m], [plain_practice.rate(case)[0]]]) / measured - 1


def unbalanced(folder):
    """A log whose duties differ threefold. Its geometry is unknown, and the balance does not depend on it."""
    runs, names = records(folder / "unbalanced-log.csv"), {"tube": "hot", "annulus": "cold"}
    columns = {
        "flow [kg/s]": "{}_flow_kg_s",
        "inlet_temperature [K]": "T_{}_in_K",
        "outlet_temperature [K]": "T_{}_out_K",
    }
    log = {
        f"{side}.{key}": [run[column.format(name)] for run in runs]
        for side, name in names.items()
        for key, column in columns.items()
    }
    rows = hxsize.reduce(
        example(tube__fluid="water", geometry__arrangement="parallel", geometry__length="1 m"), log
    ).to_dict()["rows"]
    flagged = sum(any(notice["code"] == "heat-balance" for notice in row["notices"]) for row in rows)
    errors = [100 * row["heat_balance_error"] for row in rows]
    return (
        f"`reduce` flags {flagged} of the {len(rows)} rows of the unbalanced log, "
        f"with errors of {min(errors):.0f} to {max(errors):.0f} %."
    )


def friction(re, f, low, high):
    re, f = (values[(re >= low) & (re <= high)] for values in (re, f))
    model = correlations.friction_factor(correlations.Conditions(re, 7.0, inlet=correlations.inlet("developed")))
    return np.array([model, [fluids.friction_factor(each) for each in re]]) / f - 1


def measured(folder):
    stanton = np.array(
        [[float(row["Re"]), float(row["f_darcy"])] for row in records(folder / "stanton-pannell-1914.csv")]
    ).T
    oregon = np.array(fluids.friction.oregon_smooth_data)
    bands = ((0, 2000, "below 2000"), (2000, 4000, "2000 to 4000"), (4000, np.inf, "above 4000"))
    errors = {
        "Lewis: wall less bulk temperature": lewis(folder),
        "Laboratory double pipe: duty": laboratory_unit(folder),
    }
    for name, data in (("Stanton and Pannell", stanton), ("McKeon and others", oregon)):
        errors |= {f"{name}: f, Re {band}": friction(*data, low, high) for low, high, band in bands}

    def cells(each):
        percent = 100 * each
        return f"{np.abs(percent).mean():.1f} % (bias {percent.mean():+.0f}, worst {max(percent, key=abs):+.0f})"

    rows = [[name, str(len(auto)), cells(auto), cells(plain)] for name, (auto, plain) in errors.items()]
    assert np.abs(errors["Lewis: wall less bulk temperature"][0]).mean() <= 0.10
    assert np.abs(errors["Stanton and Pannell: f, Re 2000 to 4000"][0]).mean() <= 0.09
    return (
        table(["Data", "Points", "`auto`: mean error", "Plain practice: mean error"], rows)
        + "\n\n"
        + unbalanced(folder)
    )


if __name__ == "__main__":
    print(textbooks(), papers(), *(measured(Path(folder)) for folder in sys.argv[1:2]), sep="\n\n")
