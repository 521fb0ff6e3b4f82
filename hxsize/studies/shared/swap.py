"""The two streams changed over."""

from hxsize.case.case import Case
from hxsize.case.schema.keys import plain


def _other(name: str) -> str:
    return name.replace("tube", "annulus", 1) if name.startswith("tube") else name.replace("annulus", "tube", 1)


def swap_changes(case: Case) -> dict[str, object]:
    """As `Case.replace` takes them. The target and the uncertainties follow their streams."""
    case = case.varied(case.held_foulings)
    changes: dict[str, object] = {"tube": plain(case.annulus), "annulus": plain(case.tube)}
    for name, table in (("target", plain(case.target)), ("uncertainty", plain(case.uncertainty))):
        if (swapped := {_other(key): value for key, value in table.items()}) != table:
            changes[name] = swapped
    return changes
