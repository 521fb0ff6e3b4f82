"""What an editor, a type checker and `help` can tell a user."""

import doctest
import inspect
import pydoc
import re
import subprocess
import sys
from types import FunctionType

import pytest

import hxsize
from hxsize.case.schema.keys import KeySet
from tests.released.surface import attributes, things
from tests.support import ROOT, example

KEY_SETS = [
    kind for kind in map(vars(hxsize).get, hxsize.__all__) if inspect.isclass(kind) and issubclass(kind, KeySet)
]


def functions(module):
    return {name: thing for name in module.__all__ if inspect.isfunction(thing := getattr(module, name))}


@pytest.mark.parametrize("kind", KEY_SETS)
def test_the_signature_and_help_list_the_keys(kind):
    assert list(inspect.signature(kind).parameters) == list(kind.keys)
    text = pydoc.plain(pydoc.render_doc(kind))
    assert "**given" not in text
    assert all(key.meaning in text for key in kind.keys.values())


def test_keywords_may_be_in_any_letter_case():
    assert hxsize.Target(DUTY="1 kW") == hxsize.Target(duty="1 kW")


@pytest.mark.parametrize("name", functions(hxsize.correlations))
def test_a_correlation_gives_its_formula_its_source_and_an_example(name):
    text = inspect.getdoc(getattr(hxsize.correlations, name))
    assert re.search(r"^    \S.* = ", text, re.M)
    assert "Source: " in text
    assert any(example.want for example in doctest.DocTestParser().get_examples(text))
    assert re.findall(r"^    (\w+): ", text.partition("Args:")[2], re.M) == list(
        inspect.signature(getattr(hxsize.correlations, name)).parameters
    )


@pytest.mark.parametrize("re_number", [1000.0, 3000.0, 5e4])
@pytest.mark.parametrize("shape", [{}, {"heated": False}, {"shape": "annulus", "diameter_ratio": 0.5}])
def test_a_number_in_gives_a_number_out(re_number, shape):
    conditions = hxsize.correlations.Conditions(re=re_number, pr=7.0, **shape)
    assert isinstance(hxsize.correlations.nusselt("auto", conditions), float)
    assert isinstance(hxsize.correlations.friction_factor(conditions), float)


def test_help_explains_each_public_name_without_its_neighbour():
    said = {name: inspect.getdoc(thing) for name in hxsize.__all__ if callable(thing := getattr(hxsize, name))}
    for name in list(said):
        members = inspect.getmembers(getattr(hxsize, name), lambda each: isinstance(each, property | FunctionType))
        own = (each for each in members if each[0][0] != "_" and inspect.isclass(getattr(hxsize, name)))
        said |= {f"{name}.{member}": inspect.getdoc(thing) for member, thing in own}
    said |= {f"{kind.__name__}.{name}": key.meaning for kind in KEY_SETS for name, key in kind.keys.items()}
    leans_on_another = r"(^|: )(Likewise|As for|As above|Of|See|Ditto)\b"
    assert {name: text for name, text in said.items() if not text or re.search(leans_on_another, text, re.M)} == {}


@pytest.mark.parametrize("name", functions(hxsize))
def test_a_study_says_what_it_takes_returns_and_raises(name):
    takes, _, rest = inspect.getdoc(study := getattr(hxsize, name)).partition("Returns:")
    assert all(re.search(rf"^    (\w+, )*{each}[:,]", takes, re.M) for each in inspect.signature(study).parameters)
    assert "Raises:" in rest


PROGRAM = """
import hxsize
case = hxsize.load("")
rating, sizing, margin, design = hxsize.rate(case), hxsize.size(case), hxsize.margin(case), hxsize.design(case)
ratings, sweep = hxsize.rate_many(case, {}), hxsize.sweep(case, "", 0, 1)
batch, reduction, methods = hxsize.batch(case, ""), hxsize.reduce(case, ""), hxsize.methods()
notice, solutions = rating.notices[0], hxsize.solve(case)
line, log, fluids = rating, reduction, hxsize.fluids()
assert reduction.transition and line.outside and log.trend and fluids.fluid
hxsize.Case(tube=hxsize.Stream(fluid="water", flow="1 lpm", inlet_temperature="20 C"), outside={"power": "1 kW"})
print(rating.duty.to("kW").m + 1.0, rating.case.replace({}))
"""


@pytest.mark.slow
def test_mypy_knows_every_attribute_of_a_result_and_flags_a_misspelt_keyword(tmp_path):
    read = [
        f"{name}.{attribute}"
        for name, thing in things().items()
        if not name.startswith(("case", "conditions", "inlet", "CaseError"))
        for attribute in attributes(thing)
        if not inspect.ismethod(getattr(thing, attribute))
    ]
    lines = [*(f"reveal_type({each})" for each in read), *(f"hxsize.{kind.__name__}(flwo=1)" for kind in KEY_SETS)]
    (tmp_path / "user.py").write_text(PROGRAM + "\n".join(lines))
    # Other packages' types cost most of the time, and only Pint's and NumPy's reach a user.
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\nfollow_imports = silent\n[mypy-scipy.*,matplotlib.*,pandas.*,rich.*,typer.*]\nfollow_imports = skip\n"
    )
    command = [sys.executable, "-m", "mypy", "--strict", "--config-file", tmp_path / "mypy.ini", tmp_path / "user.py"]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    types = dict(zip(read, re.findall(r'Revealed type is "(.*)"', said), strict=True))
    assert {name: kind for name, kind in types.items() if "Any" in re.sub(r"numpy.*", "", kind)} == {}
    assert "Quantity" in types["rating.duty"]
    errors = [line for line in said.splitlines() if ": error:" in line]
    assert len(errors) == len(KEY_SETS)
    assert all('Unexpected keyword argument "flwo"' in line for line in errors)


def test_every_key_of_a_ratings_json_is_an_attribute():
    rating = hxsize.rate(example("product_cooler"))
    parts = (rating, rating.tube, rating.target, rating.control, rating.checks[0])
    for part, key in ((each, key) for each in parts for key in each.to_dict()):
        words = key.split("_")
        assert any(hasattr(part, "_".join(words[: len(words) - units])) for units in range(min(3, len(words)))), key
