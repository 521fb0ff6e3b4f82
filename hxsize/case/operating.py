"""Works out which keys an operating case gives to the case that it changes."""

from collections.abc import Mapping

from hxsize.case.catalogue.foulings import Service
from hxsize.case.schema.fluids.form import FluidForm, properties_lacking
from hxsize.case.schema.operating import NONE, CaseChanges, is_a_share
from hxsize.case.schema.tables import CaseTables
from hxsize.units.measure import Measure


def _with_whole_fluids(design: CaseTables, changes: dict[str, object]) -> dict[str, object]:
    """Keys that make a whole fluid take the place of the file's own. Any others only change those keys of it."""
    for path in ("tube.fluid", "annulus.fluid", "outside.fluid"):
        own = {key: value for key, value in changes.items() if key.startswith(f"{path}.")}
        table = {key.removeprefix(f"{path}."): value for key, value in own.items()}
        if not own or any("." in key for key in table) or getattr(fluid := FluidForm()(table), "faults", None):
            continue
        if set(properties_lacking(fluid)) <= set(properties_lacking(design.get(path))):
            changes = {key: value for key, value in changes.items() if key not in own} | {path: fluid}
    return changes


def resolved(design: CaseTables, changes: CaseChanges, found: Mapping[str, Measure]) -> dict[str, object]:
    """Returns an operating case's changes as `Case.replace` takes them.

    `found` holds any flow or duty that the design case does not state, but which follows from its target. A share of
    a value that is neither stated nor found is left out.
    """
    made: dict[str, object] = {path: value for path, value in found.items() if path.endswith(".flow")}
    for path, value in sorted(changes.items()):  # the whole target is removed before any key of it is set
        if not is_a_share(value):
            made[path] = None if value == NONE else value
        elif (whole := design.get(path) or found.get(path)) is not None:
            made[path] = Measure(value * whole, whole.kind)
    for path, fouling in changes.foulings.items():
        stated = made.get(path, design.get(path))
        if isinstance(stated, Service) and stated.text == fouling.text:
            made[path] = fouling
    # A key that the case removes can no longer be uncertain.
    removed = (path for path, value in made.items() if value is None and path in design.uncertainty)
    return _with_whole_fluids(design, made) | {f"uncertainty.{path}": None for path in removed} | {"cases": None}
