"""What the unit does as a whole."""

from math import isfinite

from hxsize.report.sheet import Style
from hxsize.report.sheets.cases import least_overdesign, named_cases
from hxsize.report.specification.cells import Pair
from hxsize.report.specification.subject import Subject
from hxsize.units import kinds
from hxsize.units.display import BLANK, figure


def performance(subject: Subject, style: Style) -> list[Pair]:
    rating, si = subject.rating, subject.rating.si
    fouled = sum(share for name, share in rating.resistances.items() if name.endswith("fouling"))
    overdesign = round(least_overdesign(rating), 6) + 0.0
    needed_area = si.area / (1.0 + overdesign) if overdesign > -1.0 else None
    beyond_reach = "out of reach" if si.required_duty > 0.0 and not rating.meets_target else BLANK
    pairs = [
        ("Duty specified", style.amount(si.required_duty, kinds.POWER) if si.required_duty > 0.0 else BLANK),
        ("Duty calculated", style.amount(si.duty, kinds.POWER)),
        ("Mean temperature difference", style.amount(si.mean_temperature_difference, kinds.DIFFERENCE)),
        ("Area needed", style.amount(needed_area, kinds.AREA) if needed_area else beyond_reach),
        ("Area installed", style.amount(si.area, kinds.AREA)),
        ("Overdesign", style.amount(overdesign, kinds.SHARE)),
        ("U in service", style.amount(si.u, kinds.COEFFICIENT)),
        ("U clean", style.amount(si.u / (1.0 - fouled), kinds.COEFFICIENT)),
        *(subject.chances or {"Chance of the duty": "not worked out"}).items(),
    ]
    if isfinite(si.finned_area):
        pairs += [
            ("Finned area", style.amount(si.finned_area, kinds.AREA)),
            ("Fin efficiency", figure(si.fin_efficiency, 2)),
        ]
    if len(named_cases(rating)) > 1:
        pairs.append(("Governing case", rating.governing_case))
    if isfinite(si.loss):
        pairs.append(
            (f"{'Loss from' if si.loss > 0.0 else 'Gain of'} the shell", style.amount(abs(si.loss), kinds.POWER))
        )
    if isfinite(si.outside.h):
        pairs.append(("Outer surface, at most", style.amount(si.outside.max_surface_temperature, kinds.TEMPERATURE)))
    return pairs
