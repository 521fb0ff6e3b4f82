"""Lists all that a program can rely on: names, arguments, flags, JSON keys, headers, notice codes and routes.

    python -m tests.released.surface

At a release, that adds to surface.json whatever of today's list the manual shows. Only that is promised.
"""

import ast
import csv
import inspect
import json
import re
import tempfile
from functools import cache
from pathlib import Path

from typer.main import get_command

import hxsize
from hxsize.app.calls import STUDIES
from hxsize.case.schema.keys import KeySet
from hxsize.case.schema.paths import INPUTS, MEASUREMENTS, MODEL_ERRORS
from hxsize.checks.verdict import CRITERIA
from hxsize.cli.commands import app
from hxsize.results.causes import CODES
from hxsize.results.reduction import FLAGS
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from tests.support import ROOT, run, run_json

PINNED = Path(__file__).with_name("surface.json")
FILES = Path(__file__).with_name("format_1")
GLYCOL, WATER, TUBE = (FILES / f"{name}.toml" for name in ("glycol_heater", "water_water", "heated_tube"))
POINTS, LOG, RUNS = (FILES / f"{name}.csv" for name in ("glycol_heater_points", "water_water_log", "heated_tube_runs"))
# Each later release has a folder for those of its examples that are new, or differ from an earlier one's.
EXAMPLES, LATEST = Path(__file__).with_name("787b9bd"), Path(__file__).with_name("9cbf714")
STEAM, LINE = EXAMPLES / "steam_heater.toml", EXAMPLES / "lagged_line.toml"
COMMANDS = {
    "rate": ["rate", GLYCOL],
    "rate a single tube": ["rate", TUBE],
    "size": ["size", FILES / "oil_cooler.toml"],
    "design": ["design", WATER, "--top", 1],
    "margin": ["margin", GLYCOL, "--samples", 8],
    "sweep": ["sweep", GLYCOL, "tube.flow", "0 kg/s", "0.2 kg/s", "--points", 2],
    "batch": ["batch", GLYCOL, POINTS],
    "batch with measurements": ["batch", WATER, LOG],
    "reduce": ["reduce", WATER, LOG],
    "reduce a heated tube": ["reduce", TUBE, RUNS],
    "methods": ["methods", "--re", 3000, "--pr", 20],
    "rate with steam and a loss": ["rate", STEAM],
    "rate a line": ["rate", LINE],
    "size with a confidence": ["size", WATER, "--confidence", 0.8, "--samples", 8],
    "solve": ["solve", GLYCOL, "annulus.flow"],
    "margin with steam": ["margin", STEAM, "--samples", 8, "--no-remedies"],
    "sweep with steam": ["sweep", STEAM, "tube.flow", "0.3 kg/s", "0.4 kg/s", "--points", 2],
    "reduce a dated log": ["reduce", WATER, EXAMPLES / "water_water_log.csv"],
    "rate a condenser": ["rate", LATEST / "heat_pump_condenser.toml"],
    "size an evaporator": ["size", LATEST / "heat_pump_evaporator.toml"],
    "rate a thick liquid": ["rate", LATEST / "ketchup_cooler.toml"],
    "rate a coil": ["rate", LATEST / "wort_chiller.toml"],
    "fluids, a thick liquid": ["fluids", "ketchup"],
    "fluids": ["fluids"],
    "fluids, one": ["fluids", "water"],
    "fluids, a near name": ["fluids", "watr"],
}


def attributes(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def arguments(function):
    """Each argument with its default and, if it can be given by position, its place."""
    return [
        ("" if each.kind == each.KEYWORD_ONLY else f"{place}: ")
        + each.name
        + ("" if each.default is each.empty else f"={getattr(each.default, '__name__', None) or each.default!r}"[:40])
        for place, each in enumerate(inspect.signature(function).parameters.values())
    ]


def python_names():
    found = {}
    for module in (hxsize, hxsize.correlations):
        found[module.__name__] = list(module.__all__)
        for name in module.__all__:
            if inspect.isfunction(thing := getattr(module, name)):
                found[f"{module.__name__}.{name}()"] = arguments(thing)
    for kind in (hxsize.Catalogue, hxsize.correlations.Conditions):
        found[f"{kind.__name__}()"] = arguments(kind)
    for kind in map(vars(hxsize).get, hxsize.__all__):
        if inspect.isclass(kind) and issubclass(kind, KeySet):
            found[f"{kind.__name__}()"] = [f"{name}={key.default!r}" for name, key in kind.keys.items()]
    for method in (hxsize.Case.from_dict, hxsize.Case.replace, hxsize.Rating.plot, hxsize.Rating.to_frame):
        found[f".{method.__name__}()"] = arguments(method)
    return found


@cache
def things():
    """One of each kind of object that a program gets, by the expression that gives it."""
    case, water = hxsize.load(GLYCOL), hxsize.load(WATER)
    margin, index = hxsize.margin(case, samples=8), hxsize.methods(3000, 20)
    design, many = hxsize.design(water, top=1), hxsize.rate_many(case, {"tube.flow": ["0.1 kg/s"]})
    runs, log = hxsize.reduce(hxsize.load(TUBE), RUNS), hxsize.reduce(water, EXAMPLES / "water_water_log.csv")
    line, fluids = hxsize.rate(hxsize.load(LINE)), hxsize.fluids("water")
    return {
        "case": case,
        "case.tube": case.tube,
        "case.geometry": case.geometry,
        "case.target": case.target,
        "rating": margin.rating,
        "rating.tube": margin.rating.tube,
        "rating.checks[0]": margin.rating.checks[0],
        "rating.tube.zones[0]": margin.rating.tube.zones[0],
        "line.outside": line.outside,
        "notice": margin.notices[0],
        "sizing": hxsize.size(case),
        "ratings": many,
        "ratings.tube": many.tube,
        "sweep": hxsize.sweep(case, "tube.flow", "0.1 kg/s", "0.2 kg/s", 2),
        "batch": hxsize.batch(case, POINTS),
        "solutions": (solutions := hxsize.solve(case, "annulus.flow")),
        "solutions.solutions[0]": solutions.solutions[0],
        "margin": margin,
        "margin.methods[0]": margin.methods[0],
        "margin.turndown['tube']": margin.turndown["tube"],
        "margin.remedies[0]": margin.remedies[0],
        "margin.deviations[0]": margin.deviations[0],
        "design": design,
        "design.candidates[0]": design.candidates[0],
        "reduction": runs,
        "reduction.transition": runs.transition,
        "log.trend": log.trend,
        "fluids": fluids,
        "fluids.fluid": fluids.fluid,
        "methods": index,
        "methods.methods[0]": index.methods[0],
        "methods.methods[0].sources[0]": index.methods[0].sources[0],
        "conditions": index.point,
        "CaseError": hxsize.CaseError("fault"),
    }


def python_attributes():
    return {f"{name}.": attributes(thing) for name, thing in things().items()}


def flags():
    def words(command):
        placed = [each.name for each in command.params if each.param_type_name == "argument"]
        options = [each for each in command.params if each.param_type_name == "option"]
        return [f"{place}: {name}" for place, name in enumerate(placed)] + [
            flag for each in options for flag in (*each.opts, *each.secondary_opts)
        ]

    top = get_command(app)
    return {"$ hxsize": words(top)} | {f"$ hxsize {name}": words(each) for name, each in top.commands.items()}


def key_paths(value, path=""):
    """Every key, with the JSON type of each value that is not null."""
    if isinstance(value, dict) and not path.endswith("ranges"):  # those keys name the correlations, and are data
        for key, each in value.items():
            yield from key_paths(each, f"{path}.{key}")
    elif isinstance(value, list):
        for each in value:
            yield from key_paths(each, f"{path}[]")
    elif value is not None:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"
    yield path


def outputs():
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out.csv"
        for name, words in COMMANDS.items():
            found[f"JSON of {name}"] = sorted(set(key_paths(run_json(*words))))
            for units in ("si", "us") if words[0] not in ("margin", "methods", "fluids") else ():
                assert run(*words, "--units", units, "--out", out).exit_code == 0
                found[f"--out of {name}, {units}"] = next(csv.reader(out.read_text(encoding="utf-8").splitlines()))
    return found


def inputs():
    """What a case, a table's header and `hxsize new` can name."""
    return {
        "keys": list(INPUTS),
        "measurements": list(MEASUREMENTS),
        "errors of the model": list(MODEL_ERRORS),
        "examples": run("new", "--list").stdout.split(),
        "methods": [each.name for each in hxsize.methods().methods],
        "fluids": hxsize.fluids().names,
    }


def notice_codes():
    """The codes of the findings and the checks, and every word in the source that has the form of a code."""
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "hxsize").rglob("*.py"))
    texts = {str(node.value) for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    codes = {*CODES.values(), *CRITERIA, *FLAGS}
    return {"codes": sorted(codes | {text for text in texts if re.fullmatch(r"[a-z]+(-[a-z]+)+", text)})}


def routes():
    """A route takes its study's Python arguments. tests/app/test_api.py asks each over HTTP."""
    return {"routes": [f"POST /api/{name}" for name in STUDIES]}


PARTS = (python_names, python_attributes, flags, outputs, inputs, notice_codes, routes)


def shown_by(manual):
    """The words that a manual sets as code. An attribute is shown by its JSON key, which may end in a unit."""
    words = set(re.findall(r"(?<![\w-])\w[\w-]*", " ".join(re.findall(r"```python.*?```|`[^`\n]+`", manual, re.S))))
    return words | {
        word.removesuffix(kind.suffix) for word in words for kind in vars(kinds).values() if isinstance(kind, Kind)
    }


def promised(part, name, items, words):
    """The manual offers the correlations, the commands, the JSON and the inputs as wholes, and the rest by name."""
    if part in (python_attributes, notice_codes) or (
        part is python_names and not name.startswith("hxsize.correlations")
    ):
        return [item for item in items if re.search(r"[A-Za-z_][\w-]*", item)[0] in words]
    return items


if __name__ == "__main__":
    words = shown_by(
        " ".join(page.read_text(encoding="utf-8") for page in (ROOT / "README.md", *ROOT.glob("docs/**/*.md")))
    )
    pinned = json.loads(PINNED.read_text(encoding="utf-8")) if PINNED.exists() else {}
    for part in PARTS:
        before = pinned.setdefault(part.__name__, {})
        for name, items in part().items():
            before[name] = list(dict.fromkeys([*before.get(name, ()), *promised(part, name, items, words)]))
    lines = (
        f"{json.dumps(part)}: {{\n"
        + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in lists.items())
        + "\n}"
        for part, lists in pinned.items()
    )
    PINNED.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
