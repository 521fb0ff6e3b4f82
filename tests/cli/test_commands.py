"""The command line, its reports, and how its process behaves."""

import csv
import html
import os
import re
import signal
import subprocess
import sys
import tomllib
from html.parser import HTMLParser

import pytest
from pytest import approx

import hxsize
from tests.support import CASES, GLYCOL, ROOT, example, rated, run, run_json

NASTY = "<script>alert(1)</script> $x^$ [bold]"
COMMANDS = {
    "rate": ["rate", GLYCOL],
    "size": ["size", CASES / "finned_gas_oil_cooler.toml", "--set", f"annulus.fluid.name={NASTY}"],
    "single": ["rate", CASES / "heated_tube.toml", "--set", "geometry.orientation=upflow"],
    "bank": [
        "rate",
        CASES / "series_parallel_bank.toml",
        "--set",
        "geometry.tubes=3",
        "--set",
        "geometry.shell_size=4 in sch 40",
    ],
    "solve": ["solve", GLYCOL, "tube.flow", "--set", "geometry.length=5 m"],
    "one answer": ["solve", GLYCOL, "annulus.inlet_temperature", "--between", "-5 C", "95 C"],
    "margin": ["margin", GLYCOL, "--no-remedies", "--samples", 16],
    "design": ["design", CASES / "water_water.toml", "--set", "geometry=none"],
    "sweep": ["sweep", GLYCOL, "tube.inlet_temperature", "-40 C", "60 C", "--points", 4],
    "batch": ["batch", GLYCOL, CASES / "glycol_heater_points.csv"],
    "reduce": ["reduce", CASES / "water_water.toml", CASES / "water_water_log.csv"],
    "runs": ["reduce", CASES / "heated_tube.toml", CASES / "heated_tube_runs.csv"],
}


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links = set(), []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href", "xlink:href")]


@pytest.mark.parametrize("words", COMMANDS.values(), ids=COMMANDS)
@pytest.mark.slow
def test_every_command_in_the_terminal_as_json_and_as_a_page_in_us_units(tmp_path, words):
    result = run(*words, "--set", f"title={NASTY}", "--units", "US", "--report", tmp_path / "r.html")
    assert result.exit_code == 0
    assert result.stdout.startswith(NASTY)
    text = (tmp_path / "r.html").read_text(encoding="utf-8")
    page = Page(text)
    assert {"svg", "table"} <= page.tags
    assert "script" not in page.tags
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert "http" not in text
    shown, _, understood = text.partition("The case, as understood")
    assert not re.search(
        r"\b(kW|kPa|kg/s|°C|W/m²K|m/s|mm|nan)\b", re.sub(r"<style>.*?</style>", "", shown, flags=re.S) + result.stdout
    )
    pasted = html.unescape(re.sub("<[^>]+>", "", understood.partition("</pre>")[0]))
    assert hxsize.Case.from_dict(tomllib.loads(pasted)).title == NASTY
    assert run_json(*words)["format"] == 1


def test_the_json_keeps_its_public_keys():
    found = run_json("size", CASES / "oil_cooler.toml")
    assert found.keys() >= {
        "format",
        "length_m",
        "hairpins",
        "area_m2",
        "duty_W",
        "u_W_m2K",
        "lmtd_K",
        "mean_temperature_difference_K",
        "effectiveness",
        "ntu",
        "tube",
        "annulus",
        "notices",
        "profile",
        "installed",
    }
    assert found["tube"].keys() >= {
        "flow_kg_s",
        "outlet_temperature_K",
        "pressure_drop_Pa",
        "pressure_drop_parts_Pa",
        "velocity_m_s",
        "re_in",
        "re_out",
        "h_W_m2K",
        "method",
        "regimes",
    }
    local = ["temperature_K", "wall_temperature_K", "re", "pr", "gr", "nu", "h_W_m2K", "regime"]
    assert found["profile"].keys() >= {
        "x_m",
        "branch",
        *(f"{side}_{name}" for side in ("tube", "annulus") for name in local),
    }
    assert found["duty_W"] == approx(found["u_W_m2K"] * found["area_m2"] * found["mean_temperature_difference_K"])
    assert found == hxsize.size(example("oil_cooler")).to_dict()


@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.toml")))
def test_each_example_comes_from_new_and_fits_one_screen(tmp_path, name):
    (tmp_path / "case.toml").write_text(run("new", name).stdout)
    for command in ("rate", "size"):
        lines = run(command, tmp_path / "case.toml").stdout.splitlines()
        assert 12 < len(lines) <= (55 if "Operating cases" in "".join(lines) else 35)  # their table takes 20 more
        assert max(map(len, lines)) <= 100


def test_set_takes_text_lists_tables_and_none():
    changes = [
        "--set",
        'tube.flow="5 gpm"',
        "--set",
        "tube.transition=[2600, 3400]",
        "--set",
        "TUBE.Pressure = none",
        "--set",
        "segments=40",
    ]
    expected = example(tube__flow="5 gpm", tube__transition=[2600, 3400], tube__pressure=None, segments=40)
    assert run_json("rate", GLYCOL, *changes) == rated(expected)


@pytest.mark.parametrize(
    ("words", "status", "says"),
    [
        (["rate", "absent.toml"], 2, "cannot be read"),
        (["rate", GLYCOL, "--set", "tube.flow"], 2, "KEY=VALUE"),
        (["rate", GLYCOL, "--set", "tube.flow=3", "--set", "geometry.length=none"], 2, "2 faults"),
        (["rate", GLYCOL, "--report", GLYCOL], 2, "never written over"),
        (["size", GLYCOL, "--set", "target.tube_outlet_temperature=90 C", "--units", "us"], 3, "176.0 °F"),
        (["size", GLYCOL, "--confidence", "95"], 2, "confidence"),
        (["sweep", GLYCOL, "tube.method", "a", "b"], 2, "numeric"),
        (["margin", GLYCOL, "--no-remedies", "--samples", 0], 2, "samples"),
        (["methods", "--re", 3000], 2, "--pr"),
        (["new", "glycol"], 2, "glycol_heater"),
    ],
)
def test_refusals_go_to_standard_error(words, status, says):
    result = run(*words)
    assert (result.exit_code, result.stdout) == (status, "")
    assert says in result.stderr


def test_a_missing_argument_is_said_without_a_traceback():
    result = run("rate")
    assert result.exit_code == 2
    assert "Missing argument" in result.stderr


@pytest.mark.slow
def test_check_exits_with_1_unless_adequate():
    statuses = [
        run(
            "margin", GLYCOL, "--no-remedies", "--check", "--samples", 32, "--set", f"geometry.length={length}"
        ).exit_code
        for length in ("6 m", "12 m")
    ]
    assert statuses == [1, 0]


def test_methods_lists_sources_and_writes_a_page(tmp_path):
    assert all(entry["sources"] and entry["ranges"] for entry in run_json("methods")["methods"])
    assert "[assumption]" in run("methods").stdout
    assert (
        "85.3"
        in run(
            "methods",
            "--re",
            6714,
            "--pr",
            29.2,
            "--gr",
            51770,
            "--x-over-d",
            90,
            "--viscosity-ratio",
            1.77,
            "--report",
            tmp_path / "m.html",
        ).stdout
    )
    assert "svg" in Page((tmp_path / "m.html").read_text(encoding="utf-8")).tags


def test_out_writes_the_profile(tmp_path):
    run("rate", GLYCOL, "--out", tmp_path / "profile.csv")
    rows = list(csv.DictReader((tmp_path / "profile.csv").read_text().splitlines()))
    assert [float(row["tube_temperature [degC]"]) + 273.15 for row in rows] == approx(
        rated(example())["profile"]["tube_temperature_K"]
    )


@pytest.mark.slow
def test_results_plot_and_show_in_a_notebook(tmp_path):
    case = example(title=NASTY + "\x1b[2J")
    table = {
        NASTY: ["2026-01-01", "2026-01-09"],
        "tube.flow [kg/s]": [0.1, 0.2],
        "tube.outlet_temperature [C]": [40, 40],
    }
    for result in (
        hxsize.rate(case),
        hxsize.batch(case, table),
        hxsize.reduce(case, table),
        hxsize.rate_many(case, {"tube.method": ["auto", "churchill"]}),
    ):
        figure = result.plot(units="us")
        figure.savefig(tmp_path / "plot.png", dpi=30)
        assert figure.get_suptitle() == NASTY + "?[2J"
        assert Page(result._repr_html_()).tags & {"table", "script"} == {"table"}


def process(*words, **options):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("COOLPROP")}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *map(str, words)], cwd=ROOT, env=environment, text=True, **pipes | options)


@pytest.mark.slow
def test_help_loads_nothing_heavy_and_the_library_leaves_coolprop_alone():
    _, imports = process("-X", "importtime", "-m", "hxsize", "--help").communicate()
    assert "hxsize.cli" in imports
    assert not re.search(r"\| +(CoolProp|scipy|matplotlib)\b", imports)
    script = (
        f"import hxsize, os; print(hxsize.rate(hxsize.load({GLYCOL!r})).duty.m, "
        "[name for name in os.environ if 'COOLPROP' in name])"
    )
    duty, names = process("-c", script).communicate()[0].split()
    assert (float(duty), names) == (approx(rated(example())["duty_W"], rel=1e-12), "[]")


def test_standard_output_holds_nothing_but_the_json():
    output, errors = process("-m", "hxsize", "rate", GLYCOL, "--json").communicate()
    assert (output[0], output[-2:], errors) == ("{", "}\n", "")


@pytest.mark.skipif(os.name != "posix", reason="signals")
@pytest.mark.slow
def test_a_closed_pipe_and_ctrl_c_end_cleanly(tmp_path):
    sweep = ["-m", "hxsize", "sweep", GLYCOL, "tube.flow", "0.05 kg/s", "0.2 kg/s", "--json", "--points"]
    with process(*sweep, 500) as piped:
        piped.stdout.read(10)
        piped.stdout.close()
        assert "Error" not in piped.stderr.read()
    assert piped.returncode == -signal.SIGPIPE
    with process(*sweep, 100_000, "--out", tmp_path / "rows.csv") as busy:
        assert busy.stderr.readline().startswith("Working")
        busy.send_signal(signal.SIGINT)
        assert "Traceback" not in "".join(busy.communicate())
    assert (busy.returncode, list(tmp_path.iterdir())) == (130, [])
