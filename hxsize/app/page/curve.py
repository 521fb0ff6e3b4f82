"""The chart under a slider: the duty along it, the regime, and any pinned cases."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from hxsize.app.form.entries import Entries, adopted, tables_of
from hxsize.app.page.asked import Asked, Reply
from hxsize.arrays import Array
from hxsize.case.case import Case
from hxsize.case.schema.paths import numeric
from hxsize.errors import CaseError
from hxsize.readout.figures import Figures, StreamFigures
from hxsize.results.base import listed
from hxsize.results.rating import regime_names
from hxsize.setup.variation import input_path, read_series
from hxsize.studies.shared.points import rate_in_every_case
from hxsize.units import kinds
from hxsize.units.display import shown
from hxsize.units.measure import Measure
from hxsize.units.numbers import split_number
from hxsize.units.spelling import conversion

_MOST_POINTS, _MOST_PINS = 200, 4


def _completed(asked: Asked, path: str = "") -> Entries:
    """A unit that is still to be sized is drawn with the `changes` that the study found, but for that of `path`."""
    changes = {key: value for key, value in asked.part("changes", dict, {}).items() if key != path}
    return adopted(asked.entries, changes) if changes else asked.entries


def _along(asked: Asked, path: str, values: list[object]) -> Figures[Array]:
    case, key = Case.from_dict(tables_of(_completed(asked, path))), input_path(path)
    return rate_in_every_case(case, {key: read_series(key, values)}, len(values), {}, with_overdesign=False).si


def _regimes(stream: StreamFigures[Array], count: int) -> list[str | None]:
    """A stream that meets more than one regime along the unit is in transition."""
    least, greatest = (np.broadcast_to(each, count) for each in (stream.least_regime, stream.greatest_regime))
    return regime_names(np.where((least == greatest) | np.isnan(least), least, 1.0))


def _pinned(asked: Asked, path: str, values: list[object]) -> Iterator[Reply]:
    """Each that can take the slider's values, with where it stands among them."""
    for number, pin in enumerate(asked.part("pinned", list, [])[:_MOST_PINS], start=1):
        with suppress(CaseError):
            own = Asked({"pin": pin}).part("pin", dict)
            duty, mark = _along(Asked(own), path, values).duty, dict[str, object]()
            if (reader := numeric(path)) and (text := _completed(Asked(own)).get(path)):
                value, step = reader(text), reader(values[0])
                if isinstance(value, Measure) and value.kind == step.kind:
                    at = conversion(split_number(step.text)[1], value.kind).from_si(float(value))
                    height = shown(_along(Asked(own), path, [text]).duty, kinds.POWER, asked.style.units)
                    mark = {"at": at, "text": text, "own": listed(height)[0]}
            yield {"number": number, "duty": listed(shown(duty, kinds.POWER, asked.style.units)), **mark}


def curve(asked: Asked) -> Reply:
    path, values = asked.part("path", str), asked.part("values", list)[:_MOST_POINTS]
    found, side = _along(asked, path, values), "annulus" if "annulus" in path or "shell" in path else "tube"
    duty, needed = (
        shown(each + 0.0 * found.duty, kinds.POWER, asked.style.units) for each in (found.duty, found.required_duty)
    )
    return {
        "duty": listed(duty),
        "needed": listed(np.where(needed > 0.0, needed, np.nan)),
        "unit": asked.style.unit(kinds.POWER),
        "side": side,
        "regimes": _regimes(found.annulus if side == "annulus" else found.tube, len(values)),
        "passes": found.passes().tolist(),
        "pinned": list(_pinned(asked, path, values)),
    }
