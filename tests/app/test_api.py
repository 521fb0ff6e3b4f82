"""The app's public interface, its guards, and the form that it makes from the case's keys."""

import socket
import tomllib
from urllib.parse import urlsplit

import pytest

import hxsize
from hxsize.app.form import fields as form
from hxsize.app.form.entries import adopted, entries_of, saved, tables_of
from hxsize.case.rules.missing import takes_a_tape
from hxsize.case.schema.paths import INPUTS
from tests.serving import post
from tests.support import CASES, GLYCOL, example, ideal, run, run_json

CASE = example().to_dict()
QUICK = ideal(target__duty="10 kW", segments=2)
TABLE = {"tube.flow [kg/s]": [0.1, None], "tube.outlet_temperature [K]": [330, 331]}


def test_a_rating_is_what_the_command_prints(address):
    assert post(address, "/api/rate", {"case": CASE}) == (200, run_json("rate", GLYCOL))


@pytest.mark.parametrize(
    ("study", "arguments"),
    [
        ("size", {"confidence": 0.9, "samples": 8}),
        ("solve", {"key": "tube.flow", "between": ["0.01 kg/s", "1 kg/s"]}),
        ("design", {"top": 2}),
        ("margin", {"samples": 8, "seed": 3}),
        ("sweep", {"key": "tube.flow", "start": "0.1 kg/s", "stop": "1 kg/s", "points": 3}),
        ("batch", {"table": TABLE}),
        ("reduce", {"table": TABLE}),
    ],
)
def test_each_study_takes_its_python_arguments(address, study, arguments):
    expected = getattr(hxsize, study)(QUICK, **arguments).to_dict()
    assert post(address, f"/api/{study}", {"case": QUICK.to_dict(), **arguments}) == (200, expected)


@pytest.mark.parametrize(
    ("study", "body", "status", "said"),
    [
        ("rate", {"case": CASE | {"tube": {"fluid": "watr"}}}, 400, "tube.fluid"),
        ("rate", {"case": GLYCOL}, 400, "dictionary"),
        ("rate", {}, 400, "case: it is missing"),
        ("rate", "[" * 100_000, 400, "not valid JSON"),
        ("rate", {"case": CASE, "report": "a.html"}, 400, "takes no such key"),
        ("batch", {"case": CASE, "table": str(CASES / "glycol_heater_points.csv")}, 400, "expected a mapping"),
        ("batch", {"case": CASE, "table": TABLE, "workers": 9}, 400, "takes no such key"),
        ("margin", {"case": CASE, "samples": 10**9}, 400, "samples"),
        ("design", {"case": CASE, "catalogue": {"pairs": [["2 in sch 40"]]}}, 400, "catalogue"),
        ("size", {"case": CASE | {"target": {"duty": "1 MW"}}}, 422, "The best that any length gives"),
        ("new", {}, 404, "no such study"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(address, study, body, status, said):
    found, reply = post(address, f"/api/{study}", body)
    assert (found, said in reply["error"]) == (status, True)


@pytest.mark.parametrize("route", ["/api/rate", "/page/start", "/"])
def test_another_host_or_origin_is_forbidden(address, route):
    port = urlsplit(address).port
    for headers in (
        {"Host": f"example.test:{port}"},
        {"Origin": "http://example.test"},
        {"Origin": "null"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
    ):
        assert post(address, route, {"case": CASE}, **headers)[0] == 403
    assert post(address, "/api/rate", {"case": CASE}, Origin=address.rstrip("/"))[0] == 200


def test_too_large_a_body_is_refused_before_it_is_sent(address):
    assert urlsplit(address).hostname == "127.0.0.1"
    assert post(address, "/api/rate", "{", **{"Content-Length": str(10**10)})[0] == 413


def test_a_port_that_is_taken():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("app", "--no-browser", "--port", taken.getsockname()[1])
    assert (done.exit_code, "0 for any that is free" in done.stderr) == (2, True)


def test_the_form_has_every_key_and_hides_those_that_clash():
    fields = {each["path"] for each in form.schema()}
    assert {path for path in INPUTS if not any(each.startswith(f"{path}.") for each in INPUTS)} <= fields
    idle = set(form.idle_paths(entries_of(CASE), single=False))
    assert {
        "geometry.tube_size",
        "geometry.hairpins",
        "tube.fluid.density",
        "outside.power",
        "uncertainty.tube.fouling",
    } <= idle
    assert (
        not {"geometry.tape.twist_ratio", "outside.temperature", "annulus.condensing", "uncertainty.tube.flow"} & idle
    )
    assert {"annulus.flow", "geometry.shell_size", "geometry.fins.count"} <= set(form.idle_paths({}, single=True))
    assert "geometry.insulation.thickness" not in form.idle_paths({"outside.fluid": "air"}, single=True)


@pytest.mark.parametrize("path", sorted(CASES.glob("*.toml")), ids=lambda path: path.stem)
def test_a_file_is_saved_as_it_was_and_keeps_its_comments_when_changed(path):
    source = path.read_text(encoding="utf-8")
    entries = entries_of(tomllib.loads(source))
    assert saved(entries, source) == source
    changes = {
        "tube.flow": "1 kg/s",
        "uncertainty.tube.flow": "3 %",
        "title": "12",
    }
    tape = {"geometry.tape.twist_ratio": 4, "geometry.tape.thickness": "0.5 mm"}
    changes |= {"tube.method": "auto"} | (tape if takes_a_tape(hxsize.load(path)) else {})
    text = saved(adopted(entries, changes), source)
    assert hxsize.Case.from_dict(tomllib.loads(text)) == hxsize.load(path).replace(changes)
    assert [line.partition("#")[2] for line in text.splitlines() if "#" in line] == [
        line.partition("#")[2] for line in source.splitlines() if "#" in line
    ]


def test_adopting_keeps_what_was_typed_even_if_it_is_wrong():
    typed = entries_of(CASE) | {"tube.flow": "lots", "geometry.wall": "SS316", "tube.colour": "red"}
    after = adopted(typed, {"geometry.hairpins": 2})
    assert after == {path: text for path, text in typed.items() if path != "geometry.length"} | {
        "geometry.hairpins": "2"
    }
    assert tables_of({"columns.TI.1": "tube.flow", "tube.transition": "[2000, 3000]"}) == {
        "columns": {"TI.1": "tube.flow"},
        "tube": {"transition": [2000, 3000]},
    }
