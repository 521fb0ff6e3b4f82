"""Tries inputs that are each within their limits, but not together, under a cap of 2 GB and 60 s. Linux only.

python -m tests.tools.limits
"""

import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import openpyxl

from hxsize.case.writing import toml
from tests.support import GLYCOL, example

HEADERS = ["tube.flow [kg/h]", *(f"c{place}" for place in range(999))]


def workbook(path, headers, rows):
    """`rows` is XML, which is quicker to write than cells."""
    book = openpyxl.Workbook()
    book.active.append(headers)
    book.active["A1"].number_format = "0.0"
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(b"</sheetData>", rows.encode() + b"</sheetData>"))
    return path


def trials(folder):
    (folder / "short.csv").write_text(",".join(HEADERS) + "\n" + "300\n" * 300_000)
    yield "300,000 short rows under 1,000 headers", ["batch", GLYCOL, folder / "short.csv"]
    many = workbook(folder / "many.xlsx", HEADERS, "<row><c><v>300</v></c></row>" * 1_000_000)
    yield "a workbook with a million such rows", ["batch", GLYCOL, many]
    styled = "".join(f'<row r="{row}"><c r="XFD{row}" s="1"/></row>' for row in range(3, 100_003))
    styled = workbook(folder / "styled.xlsx", HEADERS[:1], '<row r="2"><c r="A2"><v>300</v></c></row>' + styled)
    yield "100,000 styled empty cells", ["batch", GLYCOL, styled]
    fluid = {"temperature": [f"{t / 5} C" for t in range(500)], "viscosity": [f"{4 - t / 200} cP" for t in range(500)]}
    fluid |= {
        "density": "1050 kg/m3",
        "specific_heat": "3.4 kJ/kg K",
        "conductivity": "0.4 W/m K",
        "expansion": "5e-4 1/K",
    }
    for shape, deviations in (
        ("as shares", ["5 %"] * 5),
        ("in units", ["5 %", "9 kg/m3", "9 J/kg K", "0.01 W/m K", "1e-5 1/K"]),
    ):
        unsure = {f"tube.fluid.{name}": each for name, each in zip(list(fluid)[1:], deviations, strict=True)}
        case = example(tube__fluid=fluid, uncertainty=unsure | {"tube.pressure": "5 %", "annulus.pressure": "5 %"})
        (folder / "unsure.toml").write_text(toml(case.to_dict()))
        yield (
            f"a margin on a 500-point table, with five uncertain properties {shape}",
            ["margin", folder / "unsure.toml"],
        )
    fine = "--set", "segments=10000", "--set", "geometry.leg_length=0.6 m"
    yield "131,072 samples on 100,000 segments", ["margin", GLYCOL, "--samples", 2**17, *fine]


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name, words in trials(Path(scratch)):
            start, command = time.perf_counter(), [sys.executable, "-m", "hxsize", *map(str, words)]
            done = subprocess.run(command, capture_output=True, text=True, timeout=60, preexec_fn=cap, check=False)
            print(
                f"{name}: status {done.returncode} in {time.perf_counter() - start:.0f} s. {done.stderr[-170:].strip()}"
            )
            assert done.returncode in (0, 2)
