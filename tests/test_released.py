"""The two promises: a program written against a release keeps working, and a file that it read still opens."""

import json
import tomllib

import pytest
from pytest import approx

import hxsize
from tests.released import surface
from tests.released.surface import FILES


@pytest.mark.parametrize("part", surface.PARTS, ids=lambda part: part.__name__)
def test_nothing_that_was_released_is_gone(part):
    pinned, today = json.loads(surface.PINNED.read_text(encoding="utf-8"))[part.__name__], part()
    gone = {name: [item for item in items if item not in today.get(name, ())] for name, items in pinned.items()}
    assert pinned
    assert {name: items for name, items in gone.items() if items} == {}


@pytest.mark.parametrize("path", sorted(FILES.glob("*.toml")), ids=lambda path: path.stem)
def test_a_released_case_opens_whole_and_sizes_to_its_target(path):
    case = hxsize.load(path)
    assert case.to_dict() == tomllib.loads(path.read_text(encoding="utf-8"))
    sized = hxsize.size(case)
    assert sized.duty.m == approx(sized.required_duty.m, rel=1e-5)


@pytest.mark.parametrize(
    ("case", "log", "rows", "failed"),
    [
        (surface.GLYCOL, surface.POINTS, 12, 1),
        (surface.WATER, surface.LOG, 16, 0),
        (surface.TUBE, surface.RUNS, 24, 0),
    ],
    ids=lambda value: getattr(value, "stem", None),
)
def test_a_released_log_opens_whole(case, log, rows, failed):
    summary = hxsize.batch(hxsize.load(case), log).to_dict()["summary"]
    assert (summary["rows"], summary["failed"]) == (rows, failed)
