"""Times this code beside the latest release, in one run. It needs the project's git history.

    python -m tests.tools.against_release [WORD ...]      only the jobs whose names hold one of the words

Each version runs in its own process, and they take turns, so that the machine's drift cancels.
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
    "rate, a liquid": ("hxsize.rate(glycol_heater)", 10, 30),
    "rate, a gas": ("hxsize.rate(air_cooler)", 10, 30),
    "margin, glycol heater": ("hxsize.margin(glycol_heater)", 1, 3),
    "margin, oil cooler": ("hxsize.margin(oil_cooler)", 1, 3),
    "solve with a confidence": ("hxsize.solve(glycol_heater, 'tube.flow', confidence=0.95)", 1, 3),
    "design with a confidence": ("hxsize.design(benzene_toluene.replace({'geometry': None}), 0.95)", 1, 3),
}
_WORKER = """
import pathlib, sys, time, hxsize
globals().update({path.stem: hxsize.load(path) for path in pathlib.Path("cases").glob("*.toml")})
for line in sys.stdin:
    repeats, job = line.split(" ", 1)
    job, start = compile(job, "job", "eval"), time.perf_counter()
    for _ in range(int(repeats)):
        eval(job)
    print((time.perf_counter() - start) / int(repeats), flush=True)
"""


def worker(folder):
    one_core = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    process = subprocess.Popen(
        [sys.executable, "-c", _WORKER],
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
        versions = worker(ROOT), worker(folder)
        for name, (job, repeats, turns) in JOBS.items():
            if not words or any(word in name for word in words):
                now, then = np.array([[each(job, repeats) for each in versions] for _ in range(turns + 1)])[1:].T
                print(f"{name}: {np.median(now / then):.2f} of the release's {np.median(then):.3g} s", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
