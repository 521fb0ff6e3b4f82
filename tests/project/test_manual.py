"""The manual's examples and tables, and the textbook cases."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest
from pytest import approx

import hxsize
from hxsize.results.causes import CODES
from hxsize.results.reduction import FLAGS
from tests.support import ROOT, example, run
from tests.tools.make_docs import regenerated
from tests.tools.validation.textbook import EXAMPLES

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]


def squeezed(text):
    return " ".join(text.split())


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), flags=re.M)
    return [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def run_console(block):
    for entry in block.replace("\\\n", "").split("$ hxsize ")[1:]:
        command, *expected = entry.splitlines()
        command, _, status = command.partition("# exit status")
        command, _, target = command.partition(" > ")
        result = run(*shlex.split(command))
        assert result.exit_code == int(status or 0), command
        for line in expected:
            assert squeezed(line.removeprefix("...")) in squeezed(result.output)
        if target:
            Path(target).write_text(result.stdout, encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
@pytest.mark.slow
def test_a_pages_examples_run_its_links_lead_somewhere_and_its_tables_are_current(page, tmp_path, monkeypatch, capsys):
    text, names = page.read_text(encoding="utf-8"), {}
    monkeypatch.chdir(tmp_path)
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text, flags=re.S):
        if language == "console":
            run_console(block)
        elif language == "toml":
            assert example().replace(tomllib.loads(block)) != example()
        elif language == "python":
            exec(block, names)
            assert set(re.findall(r"  # (.*)", block)) <= set(capsys.readouterr().out.splitlines())
    for target, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        assert (linked := page.parent / (target or page.name)).exists()
        assert not heading or heading in anchors(linked)
    assert regenerated(text) == text, "run: python -m tests.tools.make_docs"


def test_the_reference_lists_every_notice_and_no_other():
    source = " ".join(each.read_text(encoding="utf-8") for each in (ROOT / "hxsize").rglob("*.py"))
    listed = re.findall(r"^\| `([a-z-]+)` \|", (ROOT / "docs/reference/notices.md").read_text(encoding="utf-8"), re.M)
    given = {*re.findall(r'(?:Notice\(|caution[(=])\s*"([a-z-]+)"', source), *CODES.values(), *FLAGS}
    assert given - set(listed) == set()
    assert [code for code in listed if f'"{code}"' not in source or listed.count(code) > 1] == []


def test_incropera_example_11_1_by_its_own_method():
    incropera = EXAMPLES[0]
    assert hxsize.size(incropera.case.replace(incropera.as_book)).length.m == approx(65.7, rel=0.02)
