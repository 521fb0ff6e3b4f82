"""The quick array helpers. The expected values are those of the NumPy functions that they stand in for."""

import numpy as np
import pytest

from hxsize.arrays import CONST, anywhere, clip, greatest, least, throughout

CELLS = np.random.default_rng(0).normal(size=(70, 32))


@pytest.mark.parametrize(
    "mask", [True, False, np.True_, CELLS > 9, CELLS > -9, CELLS > 2, (CELLS > 2)[::3, 5], np.zeros((0, 3), dtype=bool)]
)
def test_anywhere_and_throughout(mask):
    assert (anywhere(mask), throughout(mask)) == (np.any(mask), np.all(mask))


@pytest.mark.parametrize("rows", [1, 2, 70])
@pytest.mark.parametrize("cells", [CELLS, CELLS[:, ::-2], np.where(CELLS > 1.2, np.nan, CELLS)])
def test_extremes_and_clip_keep_a_missing_value(cells, rows):
    cells = cells[:rows]
    np.testing.assert_array_equal(least(cells), cells.min(axis=1))
    np.testing.assert_array_equal(greatest(cells), cells.max(axis=1))
    np.testing.assert_array_equal(clip(cells, -0.5, 0.25), np.clip(cells, -0.5, 0.25))


def test_constants_cannot_be_changed_and_do_not_pile_up():
    with pytest.raises(ValueError, match="read-only"):
        CONST[1.0] += 1.0
    assert all(CONST[float(value)] == value for value in range(5000))
    assert len(CONST) < 2000
