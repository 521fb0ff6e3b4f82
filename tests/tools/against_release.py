"""Times this code beside the latest release, in one run. It needs the project's git history.

    python -m tests.tools.against_release [WORD ...]      only the jobs whose names hold one of the words

Each version runs in its own process, and they take turns, so that the machine's drift cancels. Both read the
release's own examples, and the clean unit is not checked.
"""

import os
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path

import numpy as np

ROOT, RELEASE = Path(__file__).parents[2], "9cbf714"
# A job, how often it is run in one turn, and the turns.
JOBS = {
    f"{study}, {name}": (job.format(name), 1, turns)
    for study, job, turns, names in (
        ("margin (goal 0.33)", "hxsize.margin({})", 2, "heat_pump_condenser heat_pump_evaporator ketchup_cooler"),
        ("size with a confidence (goal 0.33)", "hxsize.size({}, 0.95)", 2, "heat_pump_evaporator"),
        (
            "solve with a confidence (goal 0.33)",
            "hxsize.solve({}, 'annulus.flow', None, 0.95)",
            1,
            "heat_pump_evaporator",
        ),
        ("rate", "hxsize.rate({}).status", 30, "glycol_heater air_cooler oil_cooler steam_heater"),
        ("size", "hxsize.size({})", 10, "glycol_heater air_cooler oil_cooler steam_heater benzene_toluene"),
        ("margin", "hxsize.margin({})", 2, "glycol_heater oil_cooler water_water air_cooler steam_heater wort_chiller"),
        ("solve", "hxsize.solve({}, 'annulus.flow')", 3, "glycol_heater oil_cooler"),
        ("solve with a confidence", "hxsize.solve({}, 'tube.flow', None, 0.95)", 1, "glycol_heater"),
        (
            "design",
            "hxsize.design({}.replace(FREE))",
            2,
            "glycol_heater oil_cooler benzene_toluene finned_gas_oil_cooler",
        ),
        ("design with a confidence", "hxsize.design({}.replace(FREE), 0.95)", 1, "benzene_toluene"),
    )
    for name in names.split()
}
_WORKER = """
import pathlib, sys, time, hxsize
FREE, FOULED_ONLY = {"geometry": None}, {"check_clean": False} if hasattr(hxsize, "Search") else {}
for path in pathlib.Path(sys.argv[1]).glob("*.toml"):
    globals()[path.stem] = hxsize.load(path).replace(FOULED_ONLY)
for line in sys.stdin:
    repeats, job = line.split(" ", 1)
    job, start = compile(job, "job", "eval"), time.perf_counter()
    for _ in range(int(repeats)):
        eval(job)
    print((time.perf_counter() - start) / int(repeats), flush=True)
"""


def worker(folder, cases):
    one_core = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    process = subprocess.Popen(
        [sys.executable, "-c", _WORKER, cases],
        cwd=folder,
        env=os.environ | one_core,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )

    def seconds(job, repeats):
        print(repeats, job, file=process.stdin, flush=True)
        return float(process.stdout.readline())

    return seconds


def main(*words):
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        versions = [worker(each, Path(folder) / "cases") for each in (ROOT, folder)]
        for name, (job, repeats, turns) in JOBS.items():
            if not words or any(word in name for word in words):
                now, then = np.array([[each(job, repeats) for each in versions] for _ in range(turns + 1)])[1:].T
                print(f"{name}: {np.median(now / then):.2f} of the release's {np.median(then):.3g} s", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
