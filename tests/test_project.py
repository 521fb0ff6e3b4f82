"""The manual's examples and tables, the textbook cases and the direction of imports."""

import ast
import pickle
import re
import shlex
import tomllib
from collections import Counter
from pathlib import Path

import pytest
from pytest import approx

import hxsize
from hxsize.core.exchanger import Exchanger
from tests.make_docs import regenerated
from tests.support import ROOT, example, run
from tests.validation.textbook import EXAMPLES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LAYERS = [
    "version",
    "errors",
    "arrays",
    "records",
    "files",
    "units",
    "tables",
    "correlations",
    "properties",
    "core",
    "case",
    "results",
    "studies",
    "report",
    "app",
    "cli",
]


def squeezed(text):
    return " ".join(text.split())


def run_console(block):
    for entry in block.split("$ hxsize ")[1:]:
        command, *expected = entry.splitlines()
        command, _, status = command.partition("# exit status")
        command, _, target = command.partition(" > ")
        result = run(*shlex.split(command))
        assert result.exit_code == int(status or 0), command
        for line in expected:
            assert squeezed(line.removeprefix("...")) in squeezed(result.output)
        if target:
            Path(target).write_text(result.stdout, encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.slow
def test_a_pages_examples_run_its_links_lead_somewhere_and_its_tables_are_current(page, tmp_path, monkeypatch, capsys):
    text = page.read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text, flags=re.S):
        if language == "console":
            run_console(block)
        elif language == "toml":
            assert example().replace(tomllib.loads(block)) != example()
        elif language == "python":
            exec(block, {})
            assert set(re.findall(r"  # (.*)", block)) <= set(capsys.readouterr().out.splitlines())
    for target, _ in re.findall(r"\]\(([^)#]+)(#[^)]*)?\)", text):
        assert (page.parent / target).exists()
    assert regenerated(text) == text, "run: python -m tests.make_docs"


def test_incropera_example_11_1_by_its_own_method():
    incropera = EXAMPLES[0]
    assert hxsize.size(incropera.case.replace(incropera.as_book)).length.m == approx(65.7, rel=0.02)


def test_imports_run_one_way():
    for path in (ROOT / "hxsize").rglob("*.py"):
        layer = path.relative_to(ROOT / "hxsize").parts[0].removesuffix(".py")
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        names = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
        names += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        if layer in LAYERS:
            used = {name.split(".")[1] for name in names if name.split(".")[0] == "hxsize"}
            assert used <= set(LAYERS[: LAYERS.index(layer) + 1]), path
            assert layer not in ("core", "correlations") or not used & {"units", "tables", "files"}, path
        assert "CoolProp" not in names or path.name == "library.py"


def syntax(folder=""):
    for path in (ROOT / "hxsize" / folder).rglob("*.py"):
        yield from ((path, node) for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def test_no_two_classes_share_a_name():
    names = Counter(node.name for _, node in syntax() if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_reports_read_no_private_name_and_import_no_study():
    for path, node in syntax("report"):
        if isinstance(node, ast.Attribute):
            assert not re.fullmatch(r"_[a-z]\w*", node.attr), (path, node.lineno)
        elif isinstance(node, ast.ImportFrom):
            assert not re.match(r"hxsize\.(studies|core\.(solver|sizing|readout\.summary))", node.module), path


def test_reports_call_no_solver_even_for_a_result_that_was_pickled(monkeypatch):
    results = pickle.loads(pickle.dumps([hxsize.size(example()), hxsize.margin(example(), samples=8)]))
    monkeypatch.setattr(Exchanger, "iterate", None)
    assert [len(result.plot().axes) for result in results] == [9, 4]
