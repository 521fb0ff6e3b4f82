"""hxsize beside the answers that textbooks and papers print."""

import numpy as np
from scipy.optimize import brentq

import hxsize
from hxsize import correlations
from hxsize.units import kinds
from hxsize.units.display import figure
from hxsize.units.numbers import split_number
from hxsize.units.spelling import conversion
from tests.support import example, ideal
from tests.tools.validation import plain_practice, table
from tests.tools.validation.textbook import EXAMPLES

KINDS = (kinds.LENGTH, kinds.PRESSURE_DROP, kinds.POWER, kinds.COEFFICIENT, kinds.DIFFERENCE)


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
    for h, printed in ((4, 0.872), (36, 0.498), (900, 0.102)):
        efficiency = correlations.fin_efficiency(h, 2 / 5.24**2, 0.75 / 12, 1.0)
        rows.append([f"Kern 16.1, fin efficiency at h = {h}", str(printed), beside(efficiency, printed), "", ""])
    return table(["Source", "Published", "`auto`", "`ghajar-tam`", "Plain practice"], rows)
