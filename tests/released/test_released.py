"""The two promises: a program written against a release keeps working, and a file that it read still opens."""

import json
import re
import tomllib

import pytest
from pytest import approx

import hxsize
from tests.released import surface
from tests.released.surface import EXAMPLES, FILES


def named(value):
    return f"{value.parent.name}/{value.stem}" if hasattr(value, "stem") else None


@pytest.mark.slow
@pytest.mark.parametrize("part", surface.PARTS, ids=lambda part: part.__name__)
def test_nothing_that_was_released_is_gone(part):
    pinned, today = json.loads(surface.PINNED.read_text(encoding="utf-8"))[part.__name__], part()
    gone = {name: [item for item in items if item not in today.get(name, ())] for name, items in pinned.items()}
    # Which notices an example gets may change, so a field of a notice only has to occur in one of the outputs.
    fields = {item.rpartition(".notices[]")[2] for items in today.values() for item in items if ".notices[]" in item}
    gone = {
        name: [item for item in items if item.rpartition(".notices[]")[2] not in fields] for name, items in gone.items()
    }
    assert pinned
    assert {name: items for name, items in gone.items() if items} == {}


@pytest.mark.parametrize("path", sorted(FILES.parent.glob("*/*.toml")), ids=named)
def test_a_released_case_opens_whole_and_sizes_to_its_target(path):
    case = hxsize.load(path)
    text = path.read_text(encoding="utf-8")
    for written, listed in (("carbon steel", "carbon-steel"), ("mineral wool", "mineral-wool"), ("DN25", "1 in")):
        text = text.replace(written, listed)  # a material and a pipe come back under their listed names
    assert case.to_dict() == tomllib.loads(re.sub(r'"([\d.]+) x ', r'"\1 mm x ', text))
    sized = hxsize.size(case)
    if sized.greatest:  # it has a limit in place of a target
        (limit,) = (check for check in sized.checks if check.name in case.limits)
        assert limit.value == approx(limit.limit, rel=1e-5)
    else:
        assert sized.duty.m == approx(sized.required_duty.m, rel=1e-5)


@pytest.mark.parametrize(
    ("case", "log", "rows", "failed"),
    [
        (surface.GLYCOL, surface.POINTS, 12, 1),
        (surface.WATER, surface.LOG, 16, 0),
        (surface.TUBE, surface.RUNS, 24, 0),
        (surface.WATER, EXAMPLES / "water_water_log.csv", 16, 0),
        (surface.TUBE, EXAMPLES / "heated_tube_runs.csv", 24, 0),
    ],
    ids=named,
)
def test_a_released_log_opens_whole(case, log, rows, failed):
    summary = hxsize.batch(hxsize.load(case), log).to_dict()["summary"]
    assert (summary["rows"], summary["failed"]) == (rows, failed)
