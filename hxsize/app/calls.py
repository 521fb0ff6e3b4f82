"""A request as the call of one study."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from inspect import Parameter, signature
from typing import Any

from hxsize.case.case import Case
from hxsize.errors import CaseError, did_you_mean, quote
from hxsize.interruption import Interrupted, interrupted_when
from hxsize.results.base import Result
from hxsize.studies.batch import batch
from hxsize.studies.design.catalogue import Catalogue
from hxsize.studies.design.study import design
from hxsize.studies.fluids import fluids
from hxsize.studies.margin.study import margin
from hxsize.studies.methods import methods
from hxsize.studies.rate import rate
from hxsize.studies.reduce.study import reduce
from hxsize.studies.shared.progress import Progress, quiet
from hxsize.studies.size import size
from hxsize.studies.solve.study import solve
from hxsize.studies.sweep import sweep
from hxsize.tables.read import TableFile

_ALL: tuple[Callable[..., Result], ...] = (rate, size, solve, design, margin, sweep, batch, reduce, methods, fluids)
STUDIES = {each.__name__: each for each in _ALL}
_PARAMETERS = {name: signature(each).parameters for name, each in STUDIES.items()}
_THE_SERVERS_OWN = ("progress", "workers")
_A_MOMENT = 0.7  # seconds
_MOST_ENTRIES = 50  # of each of a catalogue's lists


@dataclass(frozen=True)
class Call:
    study: str
    arguments: dict[str, Any]

    def at_once(self) -> Result | None:
        """Returns the result if that takes but a moment. Any other study needs a process of its own."""
        if "progress" in _PARAMETERS[self.study]:
            return None
        deadline = time.monotonic() + _A_MOMENT
        with suppress(Interrupted), interrupted_when(lambda: time.monotonic() > deadline):
            return self.run(quiet)
        return None

    def run(self, progress: Progress) -> Result:
        watched = {"progress": progress} if "progress" in _PARAMETERS[self.study] else {}
        return STUDIES[self.study](**self.arguments, **watched)


def _like(given: Any, usual: Any) -> Any:
    """JSON's value in the shape of a catalogue's default."""
    if isinstance(usual, tuple):
        alike = len(set(map(type, usual))) == 1 and not (len(usual) == 2 and isinstance(usual[0], str))
        if isinstance(given, list) and (len(given) <= _MOST_ENTRIES if alike else len(given) == len(usual)):
            return tuple(_like(each, usual[0 if alike else place]) for place, each in enumerate(given))
    elif isinstance(given, str) if isinstance(usual, str) else isinstance(given, int | float) and 0 < given < 1000:
        return given
    raise CaseError(f"catalogue: {quote(given)} does not fit. Expected something like {quote(usual)}.")


def _catalogue(given: object) -> Catalogue:
    usual: dict[str, Any] = {each.name: each.default for each in fields(Catalogue)}
    if not isinstance(given, Mapping) or given.keys() - usual.keys():
        raise CaseError(f"catalogue: expected an object with some of the keys {', '.join(usual)}.")
    return Catalogue(**{name: _like(value, usual[name]) for name, value in given.items()})


def call_of(study: str, given: Mapping[str, Any]) -> Call:
    """The arguments are those of the study's Python function. A table is never a path."""
    known = {name: each for name, each in _PARAMETERS[study].items() if name not in _THE_SERVERS_OWN}
    arguments = {name: value for name, value in given.items() if value is not None}
    faults = [
        f"{quote(name)[1:-1]}: {study} takes no such key.{did_you_mean(name, known)} It takes {', '.join(known)}."
        for name in arguments
        if name not in known
    ]
    needed = (name for name, each in known.items() if each.default is Parameter.empty and name not in arguments)
    faults += [f"{name}: it is missing, and {study} needs it." for name in needed]
    if not isinstance(arguments.get("table", {}), Mapping | list | TableFile):
        faults.append('table: expected a mapping from headers to columns, such as {"tube.flow [kg/h]": [400, 500]}.')
    if faults:
        raise CaseError(*faults)
    if "case" in arguments and not isinstance(arguments["case"], Case):
        arguments["case"] = Case.from_dict(arguments["case"])
    if "catalogue" in arguments:
        arguments["catalogue"] = _catalogue(arguments["catalogue"])
    return Call(study, arguments)
