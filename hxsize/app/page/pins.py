"""The figures of a pinned unit. They are found afresh, so that they come in the units of the moment."""

from math import isfinite

from hxsize.app.form.entries import adopted, tables_of
from hxsize.app.page.asked import Asked, Reply
from hxsize.case.case import Case
from hxsize.report.sheets import sheet_of
from hxsize.studies.rate import rate
from hxsize.units import kinds


def pinned(asked: Asked) -> Reply:
    """The unit is that of the `pin`'s entries, with the `changes` that its study found."""
    pin, style = Asked(asked.part("pin", dict)), asked.style
    entries = adopted(pin.entries, changes) if (changes := pin.part("changes", dict, {})) else pin.entries
    rating = rate(Case.from_dict(tables_of(entries)))
    figures = [("Duty", rating.si.duty, kinds.POWER), ("Length", rating.si.length, kinds.LENGTH)]
    for side, stream in rating.streams.items():
        figures.append((f"{side.capitalize()} outlet", stream.si.outlet_temperature, kinds.TEMPERATURE))
        figures.append((f"{side.capitalize()} drop", stream.si.pressure_drop, kinds.PRESSURE_DROP))
    figures.append(("Overdesign", rating.si.overdesign, kinds.SHARE))
    return {
        "entries": entries,
        "answer": sheet_of(rating, style).answer,
        "figures": [(label, style.amount(value, kind)) for label, value, kind in figures if isfinite(value)],
    }
