"""The two streams changed over."""

import re

from hxsize.case.case import Case
from hxsize.case.schema.keys import plain


def _other(name: str) -> str:
    """Returns a key, or what a column holds, as it is for the other stream. The tube's wall stays the tube's."""
    found = re.match(r"(?i)\s*(?:target\.)?(tube|annulus)(?!\.wall_temp)", name)
    if found is None:
        return name
    return name[: found.start(1)] + ("annulus" if found[1].lower() == "tube" else "tube") + name[found.end(1) :]


def swap_changes(case: Case) -> dict[str, object]:
    """As `Case.replace` takes them. Every key that names a stream, in any table, follows that stream."""
    case = case.varied(case.held_foulings)
    cases = plain(case.cases).items()
    swapped = {
        "target": {_other(key): value for key, value in plain(case.target).items()},
        "uncertainty": {_other(key): value for key, value in plain(case.uncertainty).items()},
        "cases": {name: {_other(key): value for key, value in changes.items()} for name, changes in cases},
        "columns": {header: _other(meaning) for header, meaning in case.columns.items()},
    }
    changed = {name: table for name, table in swapped.items() if table != plain(getattr(case, name))}
    return {"tube": plain(case.annulus), "annulus": plain(case.tube), **changed}
