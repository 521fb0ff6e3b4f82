"""Times hxsize beside what a user would otherwise use, in one run.

    python -m tests.tools.benchmark            speed
    python -m tests.tools.benchmark cases      operating cases and control
    python -m tests.tools.benchmark logs       pressures, reduce and cores
    python -m tests.tools.benchmark app        the page's requests
    python -m tests.tools.benchmark tables     long tables: time and memory

Each figure is the median of ratios between neighbouring timings, so that a machine's drift cancels.
"""

import math
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from functools import partial
from importlib.util import find_spec
from itertools import cycle
from pathlib import Path

import ht
import numpy as np
from pint import Quantity
from scipy.optimize import brentq

import hxsize
from hxsize.app.form.entries import entries_of
from tests.serving import post, served

CASES = Path(__file__).parents[2] / "cases"
GLYCOL = CASES / "glycol_heater.toml"
BORE, OUTER, SHELL, LENGTH, SEGMENTS = 0.0158, 0.019, 0.032, 6.0, 40


def baseline():
    """The glycol heater as a plain script: even segments, reused states, ht's default Nu, and shooting."""
    import CoolProp

    glycol, water = CoolProp.AbstractState("INCOMP", "MEG"), CoolProp.AbstractState("HEOS", "Water")
    glycol.set_mass_fractions([0.5])
    wall = math.log(OUTER / BORE) / (2 * math.pi * 16)

    def film(state, temperature, flow, diameter, perimeter):
        state.update(CoolProp.PT_INPUTS, 3e5, temperature)
        viscosity, conductivity, cp = state.viscosity(), state.conductivity(), state.cpmass()
        re, pr = 4 * flow / (perimeter * viscosity), viscosity * cp / conductivity
        return ht.Nu_conv_internal(Re=re, Pr=pr, Di=diameter, x=LENGTH) * conductivity / diameter, flow * cp

    def miss(hot):
        cold = 293.15
        for _ in range(SEGMENTS):
            inner, cold_rate = film(glycol, cold, 0.12, BORE, math.pi * BORE)
            outer, hot_rate = film(water, hot, 0.3, SHELL - OUTER, math.pi * (SHELL + OUTER))
            resistance = 1 / (inner * math.pi * BORE) + wall + 1 / (outer * math.pi * OUTER)
            heat = (hot - cold) * LENGTH / SEGMENTS / resistance
            cold, hot = cold + heat / cold_rate, hot + heat / hot_rate
        return hot - 353.15

    return lambda: brentq(miss, 293.15, 353.15, xtol=1e-6)


def tespy(ua):
    from tespy.components import SectionedHeatExchanger, Sink, Source
    from tespy.connections import Connection
    from tespy.networks import Network

    def solve():
        network, unit = Network(iterinfo=False), SectionedHeatExchanger("unit")
        hot, cold = Connection(Source("a"), "out1", unit, "in1"), Connection(Source("b"), "out1", unit, "in2")
        network.add_conns(
            hot, cold, Connection(unit, "out1", Sink("c"), "in1"), Connection(unit, "out2", Sink("d"), "in1")
        )
        hot.set_attr(fluid={"water": 1}, T=353.15, p=3e5, m=0.3)
        cold.set_attr(fluid={"INCOMP::MEG[0.5]|mass": 1}, T=293.15, p=3e5, m=0.12)
        unit.set_attr(pr1=1, pr2=1, UA=ua, num_sections=SEGMENTS)
        network.solve("design")
        assert network.converged

    return solve


def seconds(work, repeats=1):
    start = time.perf_counter()
    for _ in range(repeats):
        work()
    return (time.perf_counter() - start) / repeats


def cost(work, reference, rounds, repeats=1):
    """How many runs of the reference one run of the work costs."""
    work(), reference()
    ratios = []
    for _ in range(rounds):
        before, took, after = seconds(reference, repeats), seconds(work), seconds(reference, repeats)
        ratios.append(2 * took / (before + after))
    return float(np.median(ratios))


def process(*words):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("COOLPROP")}
    return lambda: subprocess.run([sys.executable, *map(str, words)], check=True, capture_output=True, env=environment)


def speed():
    plain, case = baseline(), hxsize.load(GLYCOL)
    flows = {"tube.flow": Quantity(np.linspace(0.04, 0.45, 10_000), "kg/s")}
    print(
        f"Python {platform.python_version()}, {os.cpu_count()} cores; "
        f"the baseline takes {1e3 * seconds(plain, 30):.1f} ms"
    )
    once = partial(hxsize.rate, overdesign=False)  # which is all that the script does
    for read, goal in (("duty", ""), ("status", " (goal 1)"), ("notices", "")):
        ratio = cost(lambda read=read: getattr(once(case), read), plain, 300)
        print(f"rate, with its {read} read: {1 / ratio:.2f} times faster{goal}")
    print(f"rate, with its overdesign too: {cost(partial(hxsize.rate, case), plain, 300):.2f} baselines")
    print(f"rate_many: {1e4 / cost(lambda: hxsize.rate_many(case, flows), plain, 9, 20):.0f} times faster (goal 80)")
    for name in ("heat_pump_condenser", "heat_pump_evaporator"):
        changing = partial(once, hxsize.load(CASES / f"{name}.toml"))
        print(f"rate, {name}: {cost(changing, partial(once, case), 40, 3):.1f} plain ratings (goal 8)")
    ample = case.replace({"geometry.length": "9 m"})
    print(f"margin, adequate: {cost(lambda: hxsize.margin(ample), plain, 5, 10):.0f} baselines (goal 300)")
    print(f"margin, with its remedies: {cost(lambda: hxsize.margin(case), plain, 3, 10):.0f} baselines (goal 900)")
    for name in ("glycol_heater", "water_water", "benzene_toluene", "finned_gas_oil_cooler"):
        free = hxsize.load(CASES / f"{name}.toml").replace({"geometry": None})
        print(f"design, {name}: {cost(lambda free=free: hxsize.design(free), plain, 3, 10):.0f} baselines (goal 500)")
    hairpins = hxsize.load(CASES / "water_water.toml")
    print(f"margin, water_water (4 legs): {cost(lambda: hxsize.margin(hairpins), plain, 3, 10):.0f} baselines")
    whole = cost(process("-m", "hxsize", "rate", GLYCOL), process("-c", "import CoolProp"), 3)
    print(f"the rate command: {whole:.2f} of importing CoolProp (goal 0.75)")
    if find_spec("tespy"):
        rating = hxsize.rate(case)
        print(f"TESPy: {cost(tespy((rating.u * rating.area).m), plain, 9, 3):.1f} baselines")


def cases():
    """Operating cases and control, beside the same unit without them."""
    cooler = hxsize.load(CASES / "product_cooler.toml")
    cold = {
        "cases.cold start": {"annulus.inlet_temperature": "15 C", "tube.inlet_temperature": "12 C", "target": "none"}
    }
    five, one = (cooler.replace({"geometry": None} | each) for each in (cold, {"cases": None}))
    print(
        f"design, five cases: {cost(partial(hxsize.design, five), partial(hxsize.design, one), 3):.1f} of one (goal 4)"
    )
    plain = cooler.replace({"cases": None, "annulus.control": None, "target.overdesign": None})
    for key, kind in (("annulus.control", "bypass"), ("tube.control", "valve")):
        ratio = cost(partial(hxsize.rate, plain.replace({key: kind})), partial(hxsize.rate, plain), 30)
        print(f"rate, with a {kind}: {ratio:.1f} plain ratings (goal 8)")


def logs():
    """Long jobs, as ratios."""
    random, rows = np.random.default_rng(0), 5000
    for name in ("glycol_heater", "air_cooler", "steam_heater"):
        case = hxsize.load(CASES / f"{name}.toml")
        log = {"tube.flow": Quantity(case.tube.flow * random.uniform(0.6, 1.5, rows), case.tube.flow.kind.unit)}
        pressures = {
            f"{side}.pressure [Pa]": s.pressure * random.uniform(0.85, 1.15, rows) for side, s in case.streams.items()
        }
        plain, each = partial(hxsize.batch, case, log), partial(hxsize.batch, case, log | pressures)
        print(f"{name}, with a pressure in every row: {cost(each, plain, 3):.2f} times (goal 2)")
        truth = hxsize.batch(case.replace({"tube.fouling": "3e-4 m2K/W"}), log).si
        sides = [side for side, stream in case.streams.items() if not stream.condensing]
        log = log | {
            f"{side}.outlet_temperature [K]": random.normal(truth.stream(side).outlet_temperature, 0.1)
            for side in sides
        }
        print(f"{name}, reduce: {cost(partial(hxsize.reduce, case, log), plain, 2):.1f} times batch (goal 10)")
    case, flows = hxsize.load(GLYCOL), random.uniform(150, 1050, 100_000).round(1)
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "log.csv"
        table.write_text(
            "time,tube.flow [kg/h]\n" + "".join(f"2026-01-01 {row},{flow}\n" for row, flow in enumerate(flows))
        )
        alone, spread = (
            process("-m", "hxsize", "batch", GLYCOL, table, "--out", Path(folder) / "out.csv", "--workers", n)
            for n in (1, 2)
        )
        many = partial(hxsize.rate_many, case, {"tube.flow": Quantity(flows, "kg/h")})
        one, two, library = seconds(alone), seconds(spread), seconds(many)
    print(f"The batch command, CSV to CSV on one core: {one / library:.2f} times rate_many (goal 1.5)")
    print(f"The same on two cores: {one / two:.2f} times faster (goal 1.5)")


def app():
    """Over HTTP, as the page asks, beside a rating in this process."""
    case, flows = hxsize.load(GLYCOL), (f"{flow:.5f} kg/s" for flow in cycle(np.linspace(0.11, 0.13, 997)))
    entries = entries_of(case.to_dict())
    with served() as address:

        def figures():
            return post(address, "/page/run", {"study": "rate", "entries": entries | {"tube.flow": next(flows)}})[1]

        def plots():
            found = figures()
            for place in re.findall(r'data-place="(\d+)"', found["html"])[:2]:
                assert post(address, "/page/plot", {"result": found["result"], "place": int(place)})[1]["svg"]

        post(address, "/api/sweep", {"case": case.to_dict(), "key": "tube.flow", "start": "1 kg/s", "stop": "2 kg/s"})
        for state in ("idle", "while a margin runs"):
            if state != "idle":
                job = post(
                    address, "/page/run", {"study": "margin", "entries": entries, "arguments": {"samples": 2**15}}
                )[1]
            quick, drawn = (
                cost(work, partial(hxsize.rate, case), rounds, 3) for work, rounds in ((figures, 60), (plots, 9))
            )
            print(
                f"The app, {state}: figures in {quick:.1f} ratings (goal 5), with two plots in {drawn:.0f} (goal 100)"
            )
        assert "done" in post(address, "/page/job", job)[1]


def tables():
    random, before = np.random.default_rng(0), None
    with tempfile.TemporaryDirectory() as folder:
        for rows in (50_000, 500_000):
            log = Path(folder) / "log.csv"
            with log.open("w") as file:
                file.write(
                    "time,tag,tube.flow [kg/h],tube.inlet_temperature [C],"
                    "annulus.flow [kg/s],tube.outlet_temperature [C]\n"
                )
                for row, (a, b, c, d) in enumerate(random.random((rows, 4))):
                    file.write(
                        f"2026-01-01 00:00:{row:07d},E-101,{150 + 900 * a:.1f},"
                        f"{15 + 10 * b:.2f},{0.2 + c / 5:.3f},{40 + 5 * d:.2f}\n"
                    )
            start = time.perf_counter()
            command = [sys.executable, "-m", "hxsize", "batch", GLYCOL, log, "--out", Path(folder) / "out.csv"]
            child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(child.pid, 0)
            took = time.perf_counter() - start
            assert status == 0
            print(
                f"{rows:,} rows: {took:.0f} s, {usage.ru_maxrss / 1e3:.0f} MB"
                + (f", {took / before:.1f} times as long" if before else "")
            )
            before = took


if __name__ == "__main__":
    {"speed": speed, "cases": cases, "logs": logs, "app": app, "tables": tables}[
        sys.argv[1] if sys.argv[1:] else "speed"
    ]()
