"""Writes the example logs in cases/ from the model itself.

python -m tests.tools.make_logs
"""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

import hxsize

CASES = Path(__file__).parents[2] / "cases"


def write(name, remark, header, rows):
    lines = [f"# Made by the model and not measured: {remark}", header, *rows]
    (CASES / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def glycol_points():
    flows = [430, 432, 410, 380, 340, 300, 260, 0, 215, 330, 450, 520]
    rows = [
        f"2026-01-12 {6 + hour:02d}:00,{flow},{20 + hour / 4:.2f},{80 - hour % 3:.1f}"
        for hour, flow in enumerate(flows)
    ]
    header = "time,tube.flow [kg/h],tube.inlet_temperature [degC],annulus.inlet_temperature [degC]"
    write("glycol_heater_points.csv", "a day's operating points with one shutdown", header, rows)


def water_log(random):
    case, rows = hxsize.load(CASES / "water_water.toml"), []
    for week in range(16):
        flow, fouling = random.uniform(2.8, 4.0), 4e-4 * (1 - np.exp(-week / 6))
        changes = {"tube.flow": f"{flow} m3/h", "tube.fouling": f"{fouling} m2K/W"}
        rating = hxsize.rate(case.replace(changes))
        outlets = [s.outlet_temperature.m_as("degC") + random.normal(0, 0.1) for s in (rating.tube, rating.annulus)]
        day = datetime(2026, 1, 5) + timedelta(weeks=week)
        rows.append(f"{day:%Y-%m-%d},{flow:.2f},{outlets[0]:.1f},{outlets[1]:.1f}")
    header = "date,tube.flow [m3/h],tube.outlet_temperature [degC],annulus.outlet_temperature [degC]"
    write("water_water_log.csv", "the tube fouls over 15 weeks; noise of 0.1 K", header, rows)


def heated_tube_runs(random):
    case, rows = hxsize.load(CASES / "heated_tube.toml").replace({"tube.transition": [2600, 3400]}), []
    wall_rise = 8000 * 0.0102108 * np.log(12.7 / 10.2108) / (2 * 14)
    for run, flow in enumerate(np.geomspace(0.5, 3.2, 24).round(3), start=1):
        tube = hxsize.rate(case.replace({"tube.flow": f"{flow} lpm"})).tube
        wall = tube.wall_temperature.m_as("degC") + wall_rise + random.normal(0, 0.05)
        friction = tube.pressure_drop_parts["friction"].m_as("Pa")
        rows.append(f"{run},{flow},{tube.outlet_temperature.m_as('degC'):.2f},{wall:.2f},{friction:.1f}")
    header = "run,tube.flow [lpm],tube.outlet_temperature [degC],tube.wall_temperature [degC],tube.pressure_drop [Pa]"
    write("heated_tube_runs.csv", "transition from Re 2600 to 3400; noise of 0.05 K", header, rows)


if __name__ == "__main__":
    glycol_points()
    water_log(np.random.default_rng(1))
    heated_tube_runs(np.random.default_rng(2))
