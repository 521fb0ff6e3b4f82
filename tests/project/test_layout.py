"""The direction of imports, and who may ask what."""

import ast
import pickle
import re
import sys
import tomllib
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter

import pytest

import hxsize
from hxsize.core.exchanger import Exchanger
from hxsize.report import canvas
from hxsize.report.page import page
from hxsize.report.sheet import Style
from tests.support import ROOT, example

LAYERS = ["version", "errors", "interruption", "arrays", "records", "files", "units", "tables", "correlations"]
LAYERS += ["properties", "core", "readout", "case", "setup", "checks", "results", "studies", "report", "app", "cli"]


@cache
def syntax(folder=""):
    paths = (ROOT / "hxsize" / folder).rglob("*.py")
    return [(path, node) for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def test_no_two_classes_share_a_name():
    names = Counter(node.name for _, node in syntax() if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_reports_read_no_private_name():
    for path, node in syntax("report"):
        if isinstance(node, ast.Attribute):
            assert not re.fullmatch(r"_[a-z]\w*", node.attr), (path, node.lineno)


def test_only_the_studies_and_what_stands_above_the_solver_can_start_it():
    starts_it = re.compile(r"hxsize\.(studies|core\.solver\.solve|core\.operation\.(?!second_ratings|uneven_flow))")
    for module, used in imports():
        if module[1:2] in [(each,) for each in ("readout", "case", "setup", "checks", "results", "report")]:
            assert not starts_it.match(".".join(used)), module


def leaning_on_buoyancy():
    """Its caution needs a second rating, without buoyancy."""
    case = example(tube__fluid="water", tube__flow="0.005 kg/s", geometry__orientation="upflow", geometry__length="1 m")
    return hxsize.rate(case)


@pytest.mark.parametrize(
    "study", [leaning_on_buoyancy, lambda: hxsize.size(example()), lambda: hxsize.margin(example(), samples=8)]
)
def test_reading_or_reporting_a_fresh_result_solves_nothing(study, monkeypatch):
    result = study()
    monkeypatch.setattr(Exchanger, "iterate", None)
    monkeypatch.setattr(canvas, "svg_of", lambda panel: "")  # the figure below draws the same plots
    assert ("buoyancy-unmeasured" in str(result.to_dict())) == (study is leaning_on_buoyancy)
    assert "Area needed" in page(result, Style("si", full=True), "")
    assert result.plot().axes


def test_a_pickled_result_shows_the_same():
    sizing = hxsize.size(example())
    assert pickle.loads(pickle.dumps(sizing)).to_dict() == sizing.to_dict()


@cache
def imports():
    return list(_imports())


def _imports():
    """Each module with each that it imports: at its top, in a function, or only for a type."""
    for path, node in syntax():
        module = tuple(part for part in path.relative_to(ROOT).with_suffix("").parts if part != "__init__")
        if isinstance(node, ast.Import):
            yield from ((module, tuple(alias.name.split("."))) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, path
            for name in ((*node.module.split("."), alias.name) for alias in node.names):
                is_module = ROOT.joinpath(*name).is_dir() or ROOT.joinpath(*name).with_suffix(".py").exists()
                yield module, name if is_module else name[:-1]


def test_imports_run_downward():
    for module, used in imports():
        layer = module[1] if module[1:] else None
        if layer in LAYERS and used[0] == "hxsize":
            assert used[1] in LAYERS[: LAYERS.index(layer) + 1], module
            assert layer not in ("core", "readout", "correlations") or used[1] not in ("units", "tables", "files"), (
                module
            )
        assert used[0] != "CoolProp" or module[-1] == "library"
    assert {path.stem for path in (ROOT / "hxsize").iterdir() if path.stem[0] != "_"} == {*LAYERS, "py"}


def test_no_files_and_no_folders_import_each_other_in_a_circle():
    modules, neighbours = TopologicalSorter(), TopologicalSorter()
    for module, used in imports():
        if used[0] == "hxsize":
            modules.add(module, used)
            apart = [place for place, (own, other) in enumerate(zip(module, used, strict=False)) if own != other]
            if apart:
                neighbours.add(module[: apart[0] + 1], used[: apart[0] + 1])
    assert len(list(modules.static_order())) > 100
    assert len(list(neighbours.static_order())) > 100


def test_only_a_forms_own_modules_ask_whether_a_stream_is_a_drained_vapour():
    """The others ask what they need to know of its form. One table in each layer lists the forms."""
    for path, node in syntax():
        name = getattr(node, "id", None) or getattr(node, "attr", None)
        if name in ("condensing", "DRAINED_VAPOUR", "DrainedVapour", "CondensingPassage"):
            assert path.stem in ("drained_vapour", "forms") or path.match("case/schema/stream.py"), (path, node.lineno)


def test_a_message_is_a_plain_sentence_with_named_fields():
    """An f-string would let a user's braces be read as fields."""
    calls = [node for _, node in syntax() if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "phrase"]
    assert len(calls) > 50
    for call in calls:
        (sentence,) = call.args
        assert not isinstance(sentence, ast.JoinedStr), ast.unparse(call)
        if isinstance(sentence, ast.Constant) and all(keyword.arg for keyword in call.keywords):
            fields = set(re.findall(r"{(\w+)", sentence.value))
            assert fields == {keyword.arg for keyword in call.keywords}, ast.unparse(call)


def test_every_package_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {re.match(r"\w+", each)[0].lower() for each in project["dependencies"]}
    assert {used[0].lower() for _, used in imports()} - {"hxsize", *map(str.lower, sys.stdlib_module_names)} <= declared
