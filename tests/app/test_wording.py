"""Messages are made of parts, and the page words those that name a key, an option or a command for itself."""

import ast
import pickle
import re

import pytest

import hxsize
from hxsize.app.form.fields import placed
from hxsize.app.wording import for_the_page
from hxsize.report import canvas
from hxsize.report.page import page
from hxsize.report.sheet import UNDERSTOOD_TITLE, Style
from hxsize.units.kinds import POWER
from hxsize.units.messages import Mention, in_table, key_of, phrase, worded
from tests.support import CASES, ROOT, example

PAGE = Style("si", full=True, wording=for_the_page)
FOR_A_FILE = re.compile(
    r"""(?<![\w".])(tube|annulus|geometry|outside|target|\{side})\.[a-z]|--[a-z]|hxsize (fluids|solve|margin)"""
    r"|\[(annulus|outside|target|uncertainty|columns)]"
)
# These speak only to the command's users or to programs, or write a case file's own lines.
NOT_ON_THE_PAGE = {
    "cli",
    "correlations",
    "server.py",
    "calls.py",
    "wording.py",
    "casefile.py",
    "methods.py",
    "advice.py",
}


def sentences():
    """Each string in the source that a user of the page may see, as the source writes it."""
    for path in (ROOT / "hxsize").rglob("*.py"):
        if not NOT_ON_THE_PAGE & {*path.relative_to(ROOT).parts}:
            nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
            docstrings = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
            mentions = [node for node in nodes if getattr(getattr(node, "func", None), "id", "") == "Mention"]
            skipped = docstrings | {id(part) for node in mentions for part in ast.walk(node)}
            texts = (node for node in nodes if isinstance(node, ast.Constant) and id(node) not in skipped)
            yield from ((path, node.value) for node in texts if isinstance(node.value, str) and " " in node.value)


def test_every_sentence_marks_what_it_mentions_and_the_page_has_words_for_that():
    found = list(sentences())
    assert len(found) > 1000
    for path, sentence in found:
        assert not FOR_A_FILE.search(re.sub("<[^<>]*>", "", sentence)), (path, sentence)
        for mention in re.findall(r"<((?:--|\[|hxsize )[^<>]*)>", sentence):
            assert not FOR_A_FILE.search(for_the_page(Mention(mention))), (path, mention)


def test_one_message_reads_in_each_front_end_and_each_system_of_units():
    message = phrase("<{side}.flow> gives {duty}. Give <--confidence>.", side="tube", duty=POWER.of(2930.71))
    assert message == "tube.flow gives 2.93 kW. Give --confidence."
    again = pickle.loads(pickle.dumps("So: " + message))
    assert worded(again, "us", for_the_page) == "So: tube flow gives 10,000 Btu/h. Give a Confidence above."
    assert key_of(in_table("cases", message)) == "cases.tube.flow"


def test_a_users_own_words_are_never_reworded(monkeypatch):
    monkeypatch.setattr(canvas, "svg_of", lambda panel: "")
    title = "Trial of tube.flow with --steady and hxsize solve"
    assert title in page(hxsize.rate(example(title=title)), PAGE, None).partition(UNDERSTOOD_TITLE)[0]


def test_a_fault_finds_its_field_by_the_key_that_opens_it():
    with pytest.raises(hxsize.CaseError) as raised:
        example(tube__flow="5 m", annulus__fluid="unobtainium", geometry__fins={"count": 3})
    found = {each["path"]: each for each in placed(raised.value.faults, {}, PAGE)}
    assert {"tube.flow", "annulus.fluid", "geometry.fins.height"} <= found.keys()
    assert found["annulus.fluid"]["beside"].endswith("Or choose My own properties.")
    assert found["geometry.fins.height"]["text"].startswith("Fin height: it is missing.")


@pytest.mark.parametrize(
    "study",
    [
        lambda case: hxsize.margin(case, samples=8),
        lambda case: hxsize.solve(case, "annulus.flow"),
        lambda case: hxsize.sweep(case, "tube.inlet_temperature", "10 C", "300 C", 4),
        lambda case: hxsize.batch(case, CASES / "glycol_heater_points.csv"),
    ],
)
def test_a_report_for_the_page_names_no_path_and_no_option(study, monkeypatch):
    monkeypatch.setattr(canvas, "svg_of", lambda panel: panel.title)
    result = study(example(tube__max_pressure_drop="2 kPa"))
    text = page(result, PAGE, None).partition(UNDERSTOOD_TITLE)[0].partition("</style>")[2]
    assert FOR_A_FILE.search(page(result, Style("si", full=True), "").partition("</style>")[2])
    assert [words for words in re.findall(r">([^<>]+)<", text) if FOR_A_FILE.search(words)] == []
