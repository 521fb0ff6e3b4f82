"""Local coefficients of condensing and boiling, against the two measured sets."""

import numpy as np

from hxsize.correlations import Conditions, inlet, two_phase
from hxsize.correlations.methods import join
from hxsize.correlations.scatter import BOILING_H, CONDENSING_H
from hxsize.properties.names import named_fluid
from hxsize.properties.two_phase import saturation_pressure_at, two_phase_fluid
from tests.tools.validation import table
from tests.tools.validation.measured import records

_WALL = 3.0  # K below saturation; the condensing set does not give it


def one_phase_h(mu, cp, k, flux, diameter):
    """Developed, with the whole flow as this phase."""
    c = Conditions(re=flux * diameter / mu, pr=mu * cp / k, x_over_d=1e9, inlet=inlet("developed"))
    return float(join("auto", c).nusselt(c)) * k / diameter


def _predicted(row):
    fluid, (diameter, flux, x) = named_fluid(row["fluid"]), (float(row[key]) for key in ("D_m", "G_kg_m2s", "x"))
    pressure = float(row.get("p_Pa") or saturation_pressure_at(fluid, float(row["Tsat_K"]), 0.5))
    s = two_phase_fluid(fluid, pressure).saturated
    liquid, vapour = (
        one_phase_h(s.mu_l, s.cp_l, s.k_l, flux, diameter),
        one_phase_h(s.mu_v, s.cp_v, s.k_v, flux, diameter),
    )
    if "q_W_m2" in row:
        return two_phase.boiling(s, np.array(x), flux, diameter, liquid, vapour)(float(row["q_W_m2"]))
    return two_phase.condensation(s, np.array(x), flux, diameter, diameter, liquid)(_WALL)


def measured(folder):
    rows = []
    for name, file, deviation, chosen in (
        ("Condensing, Dobson and Chato", "condensing-dobson-chato", CONDENSING_H, lambda x: True),
        ("Boiling, Kattan, Thome and Favrat", "boiling-kattan-thome", BOILING_H, lambda x: True),
        ("The same, up to a quality of 0.85", "boiling-kattan-thome", BOILING_H, lambda x: x <= 0.85),
        ("The same, above it", "boiling-kattan-thome", BOILING_H, lambda x: x > 0.85),
    ):
        points = [row for row in records(folder / f"{file}.csv") if chosen(float(row["x"]))]
        ratios = np.array([_predicted(row) / float(row["h_W_m2K"]) for row in points])
        shares = np.abs(ratios - 1).mean(), (ratios - 1).mean(), (np.abs(np.log(ratios)) < 1.645 * deviation).mean()
        rows.append(
            [
                name,
                str(len(points)),
                *(f"{100 * each:{sign}.0f} %" for each, sign in zip(shares, ("", "+", ""), strict=True)),
            ]
        )
    return table(["Set", "Points", "Mean error", "Bias", "Inside the 90 % band"], rows)
