"""Each measured set, point by point: what `auto` predicts, its 90 % band, and what plain practice gives."""

import csv
from typing import NamedTuple

import fluids
import ht
import numpy as np

import hxsize
from hxsize.core.operation.operate import operate
from hxsize.core.unit.grid import positions
from hxsize.correlations import Conditions, friction_factor, inlet
from hxsize.correlations.methods import join
from hxsize.correlations.scatter import ONSET, friction_scatter, scatter
from hxsize.setup.setup import set_up
from hxsize.studies.shared.samples import SampledCase
from hxsize.studies.shared.uncertainty import draws, uncertainties
from tests.support import example
from tests.tools.validation import plain_practice

SAMPLES = 256


class Point(NamedTuple):
    re: float
    measured: float
    auto: float
    low: float
    high: float
    plain: float


def records(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def runs(folder, name):
    """Each row, with the rig's case as its columns change it."""
    rig = hxsize.load(folder / f"{name}.toml")
    for row in records(folder / f"{name}.csv"):
        changes = {}
        for header, cell in row.items():
            key, _, unit = header.removesuffix("]").partition(" [")
            if "." in key and not key.endswith("outlet_temperature"):
                changes[key] = f"{cell} {unit}"
        yield row, rig.replace(changes)


def compared(case, read, measured, plain, side=0):
    """`read` takes a figure off a solution. Its band is that of a margin study: the model's own errors, sampled."""
    (nominal,) = operate(set_up(case).problem)
    (setup,) = SampledCase(case, draws(len(uncertainties(case)), SAMPLES, 0)).setups
    band = np.percentile(np.concatenate([read(each) for each in operate(setup.problem)]), [5, 95])
    re = nominal.grid.mean(nominal.iteration.films[side].conditions.re).item()
    return Point(re, float(measured), read(nominal).item(), *band, plain)


def _along(solution):
    h = solution.iteration.films[0].coefficient
    return np.broadcast_to(positions(solution.grid, solution.problem.hardware)[0], h.shape), h


def mean_h(solution, side=0):
    return solution.grid.mean(solution.iteration.films[side].coefficient)


def second_half_h(solution):
    x, h = _along(solution)
    return np.average(h, axis=1, weights=solution.grid.width * (x > solution.problem.hardware.length / 2))


def fuel_salt(folder):
    for row, case in runs(folder, "ornl-4079-fuel-salt"):
        read = mean_h if row["h_is"] == "length mean" else second_half_h
        yield compared(case, read, row["h_measured_W_m2K"], plain_practice.rate(case)[1])


def cooled_salt(folder):
    for row, case in runs(folder, "ornl-1716-cooled"):

        def local_h(solution, place=float(row["x_m"])):
            return np.array([np.interp(place, x, h) for x, h in zip(*_along(solution), strict=True)])

        yield compared(case, local_h, row["h_measured_W_m2K"], plain_practice.rate(case)[1])


def _at_conditions(c, law, deviation, measured, plain):
    error, onset = draws(2, SAMPLES, 0).T
    chosen, drawn = join("auto", c), c.but(onset=np.exp(ONSET * onset))
    band = np.percentile(law(chosen, drawn) * np.exp(error * deviation(chosen, drawn)), [5, 95])
    return Point(c.re, measured, float(law(chosen, c)), *band, plain)


def hitec(folder):
    """The set has no properties, so Nu is compared at the printed groups, and shown as the h that it means."""
    for row in records(folder / "ornl-4079-hitec.csv"):
        re, pr, nu, ratio = (float(row[name]) for name in ("Re_report", "Pr_report", "Nu_report", "viscosity_ratio"))
        horizontal = row["geometry.orientation"] == "horizontal"
        c = Conditions(re, pr, 0.0, 102.0, ratio, ratio, uniform_flux=True, horizontal=horizontal)
        plain = ht.Nu_conv_internal(Re=re, Pr=pr, Di=0.18, x=24.5)
        point = _at_conditions(c, lambda chosen, at: chosen.nusselt(at), scatter, nu, plain)
        yield Point(re, *(value * float(row["h_measured_W_m2K"]) / nu for value in point[1:]))


def narrow_annulus(folder):
    for row, case in runs(folder, "narrow-annulus"):
        yield compared(case, lambda each: mean_h(each, 1), row["h_measured_W_m2K"], plain_practice.annulus_h(case), 1)


def steam_and_air(name):
    def points(folder):
        """The steam holds the wall, so UA over the area is the air's mean h."""
        for row, case in runs(folder, name):
            outlet = {"tube.outlet_temperature [K]": [row["tube.outlet_temperature [K]"]]}
            yield compared(case, mean_h, hxsize.reduce(case, outlet)["u"].m[0], plain_practice.rate(case)[1])

    return points


def lewis(folder):
    """The length mean of wall less bulk temperature."""

    def difference(solution):
        film = solution.iteration.films[0]
        return solution.grid.mean(film.wall - film.bulk)

    for run in records(folder / "lewis-1992.csv"):
        geometry = {"tube_inner_diameter": run["tube_ID_m"] + " m", "length": run["heated_length_m"] + " m"}
        case = hxsize.Case(
            geometry=geometry | {"orientation": "upflow"},
            tube={"fluid": "water", "flow": run["flow_m3_s"] + " m3/s", "inlet_temperature": run["T_in_K"] + " K"},
            outside={"heat_flux": run["wall_flux_W_m2"] + " W/m2"},
        )
        measured = float(run["T_wall_mean_K"]) - float(run["T_bulk_mean_K"])
        yield compared(case, difference, measured, float(run["wall_flux_W_m2"]) / plain_practice.rate(case)[1])


def _water_log(run):
    columns = {
        "flow [kg/s]": "{}_flow_kg_s",
        "inlet_temperature [K]": "T_{}_in_K",
        "outlet_temperature [K]": "T_{}_out_K",
    }
    sides = {"tube": "hot", "annulus": "cold"}
    return {f"{side}.{key}": [run[name.format(end)]] for side, end in sides.items() for key, name in columns.items()}


def laboratory_unit(folder):
    (run,) = records(folder / "titca-double-pipe.csv")
    pipes = {"tube_inner_diameter": "16 mm", "tube_outer_diameter": "18 mm", "shell_inner_diameter": "26 mm"}
    streams = {
        side: {
            "fluid": "water",
            "flow": run[f"{end}_flow_kg_s"] + " kg/s",
            "inlet_temperature": run[f"T_{end}_in_K"] + " K",
        }
        for side, end in (("tube", "hot"), ("annulus", "cold"))
    }
    case = hxsize.Case(geometry=pipes | {"leg_length": "1 m", "hairpins": 2, "wall": "400 W/m K"}, **streams)
    reduced = hxsize.reduce(case, _water_log(run))
    measured = (reduced["tube_duty"] + reduced["annulus_duty"]).m[0] / 2
    yield compared(case, lambda solution: solution.duty, measured, plain_practice.rate(case)[0])


def _friction(pairs):
    for re, f in pairs:
        c = Conditions(re, 7.0, inlet=inlet("developed"))
        yield _at_conditions(c, lambda _, at: friction_factor(at), friction_scatter, f, fluids.friction_factor(re))


def stanton_pannell(folder):
    return _friction((float(row["Re"]), float(row["f_darcy"])) for row in records(folder / "stanton-pannell-1914.csv"))


def mckeon(folder):
    return _friction(zip(*fluids.friction.oregon_smooth_data, strict=True))


def unbalanced(folder):
    """Every row of two logs whose duties disagree, as `reduce` gives it. The balance needs no true geometry."""
    water = example(tube__fluid="water", geometry__arrangement="parallel", geometry__length="1 m")
    reduced = [hxsize.reduce(water, _water_log(run)) for run in records(folder / "unbalanced-log.csv")]
    name = folder / "unbalanced-double-pipe"
    reduced.append(hxsize.reduce(hxsize.load(name.with_suffix(".toml")), name.with_suffix(".csv")))
    return [row for each in reduced for row in each.to_dict()["rows"]]
