"""Developed turbulent Nu against direct numerical simulations, where the properties are exact."""

import numpy as np

from hxsize.correlations import Conditions, nusselt
from tests.tools.validation import plain_practice, table
from tests.tools.validation.measured import records


def _errors(predicted, simulated):
    errors = 100 * (np.asarray(predicted) / simulated - 1)
    return f"{errors.mean():+.0f} % ({errors.min():+.0f} to {errors.max():+.0f})"


def against_simulations(folder):
    points, rows = records(folder / "pipe-dns.csv"), []
    for source in dict.fromkeys(row["source"] for row in points):
        re, pr, nu = np.array([[row["re"], row["pr"], row["nu"]] for row in points if row["source"] == source], float).T
        auto = nusselt("auto", Conditions(re=re, pr=pr, x_over_d=1e9, heated=False))
        plain = [plain_practice.ht.Nu_conv_internal(Re=a, Pr=b) for a, b in zip(re, pr, strict=True)]
        prandtl = " to ".join(dict.fromkeys(f"{each:g}" for each in (pr.min(), pr.max())))
        span = f"{re.min():,.0f} to {re.max():,.0f}"
        rows.append([source, str(len(re)), span, prandtl, _errors(auto, nu), _errors(plain, nu)])
    return table(["Simulation", "Points", "Re", "Pr", "`auto`", "Plain practice"], rows)
