"""`auto` beside first-principles solutions, as tables."""

import json

import numpy as np

import hxsize
from tests.support import without_friction_heat
from tests.tools.first_principles.cases import KINDS, drawn, errors, solved
from tests.tools.validation import table


def _spread(shares):
    percent = 100 * np.array(shares)
    return f"{np.sqrt(np.mean(percent**2)):.1f} % ({percent.min():+.1f} to {percent.max():+.1f})"


def _row(name, found):
    return [
        name,
        str(len(found)),
        _spread([each[0] for each in found]),
        _spread([f for each in found for f in each[1]]),
    ]


def against_drawn(count=40):
    rows = []
    for kind in KINDS:
        found = [errors(case, *solved(case)) for case in (drawn(kind, seed) for seed in range(count))]
        for name, warned in ((kind, False), (f"{kind}, with `out-of-range` raised", True)):
            rows += [_row(name.capitalize(), some)] if (some := [each for each in found if each[2] == warned]) else []
    return table(["Drawn cases", "Count", "Duty", "Friction"], rows)


def against_published(path):
    """`auto`, and these solvers, beside another program's solutions: a list of cases with their duty and friction."""
    auto, own = [], {"Our solvers, plain pipes": [], "Our solvers, fins": [], "Our solvers, oil on fins": []}
    for entry in json.loads(path.read_text(encoding="utf-8")):
        case = hxsize.Case.from_dict(entry["case"])
        drops = {side: entry[key] for side in case.streams if (key := f"{side}_friction_Pa") in entry}
        auto.append(errors(case, entry["duty_W"], drops))
        duty, found = solved(case)
        group = list(own)[{"finned": 1, "viscous-finned": 2}.get(entry["kind"], 0)]
        own[group].append((duty / entry["duty_W"] - 1, [found[side] / drop - 1 for side, drop in drops.items()]))
    for shares, most, most_rms in (([e[0] for e in auto], 0.07, 0.03), ([f for e in auto for f in e[1]], 0.25, 0.07)):
        assert np.abs(shares).max() < most
        assert np.sqrt(np.mean(np.square(shares))) < most_rms
    return table(
        ["Against the other program", "Count", "Duty", "Friction"],
        [_row("`auto`", auto), *map(_row, own, own.values())],
    )


def thick_liquids(path):
    """Beside another program's solutions, and beside the same formulas as that program works them out."""
    exact, formulas = {"tube": [], "annulus": []}, []
    for entry in json.loads(path.read_text(encoding="utf-8")):
        case, side = hxsize.Case.from_dict(entry["case"]), entry["kind"].partition("-")[2]
        exact[side].append(errors(case, entry["duty_W"], {side: entry[f"{side}_friction_Pa"]}))
        formulas.append(errors(case, entry["sheet_duty_W"], {side: entry["sheet_friction_Pa"]}))
    assert max(abs(error) for duty, friction, _ in formulas for error in (duty, *friction)) < 0.01
    rows = [_row(f"In the {side}", found) for side, found in exact.items()]
    rows.append(_row("The same formulas, in that program", formulas))
    return table(["Thick liquids", "Count", "Duty", "Friction"], rows)


@without_friction_heat()
def _low_flow_errors(entry):
    """Returns the errors of UA, of the duty and of friction. Under a flux, UA is judged by the wall's temperature."""
    rating = hxsize.rate(hxsize.Case.from_dict(entry["case"]))
    found = rating.si.stream(entry["side"])
    friction = found.drop_parts.friction / entry.get("friction_Pa", np.nan) - 1
    if "ntu" in entry:
        ntu = -np.log1p(-rating.si.duty / entry["most_W"])
        return ntu / entry["ntu"] - 1, rating.si.duty / entry["duty_W"] - 1, friction
    film = found.wall_temperature - (found.inlet_temperature + found.outlet_temperature) / 2
    return entry["mean_wall_less_bulk_K"] / film - 1, np.nan, friction


def low_flow(folder):
    """Buoyancy, return bends and several tubes, beside flows that were computed over the whole cross-section."""
    rows = []
    for name, file, side, most in (
        ("Buoyancy in a tube", "buoyant", "tube", (0.05, np.inf, 0.06)),
        ("Buoyancy in an annulus", "buoyant", "annulus", (0.09, np.inf, 0.06)),
        ("Return bends", "bend", "tube", (np.inf, 0.05, np.inf)),
        ("Several tubes", "bundle", "annulus", (np.inf, 0.07, 0.07)),
    ):
        entries = json.loads((folder / f"{file}-solutions.json").read_text(encoding="utf-8"))
        found = np.array([_low_flow_errors(each) for each in entries if each["side"] == side])
        known = [each[np.isfinite(each)] for each in found.T]
        assert all(np.sqrt(np.mean(each**2)) < bound for each, bound in zip(known, most, strict=True) if len(each))
        rows.append([name, str(len(found)), *(_spread(each) if len(each) else "" for each in known)])
    return table(["Computed flows", "Count", "UA", "Duty", "Friction"], rows)
