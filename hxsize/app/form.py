"""The form, made from the case's own keys: its fields, those that apply, and where each fault belongs."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any

from hxsize.app.entries import entries_of, tables_of
from hxsize.case.case import Case
from hxsize.case.catalogue.materials import MaterialName
from hxsize.case.catalogue.pipes import PipeSize, usual_sizes
from hxsize.case.examples import examples
from hxsize.case.loading import load
from hxsize.case.readers import Amount, Choice, Flag, MethodName, Reader
from hxsize.case.schema.fluids.form import FluidForm
from hxsize.case.schema.fluids.mixture import Mixture, Parts
from hxsize.case.schema.fluids.oil import Oil
from hxsize.case.schema.fluids.properties import FluidName, Properties
from hxsize.case.schema.keys import Key, KeySet, Nested
from hxsize.case.schema.paths import INPUTS, MEASUREMENTS, MODEL_ERRORS, numeric, only_judges
from hxsize.correlations.methods import METHODS
from hxsize.errors import CaseError
from hxsize.properties.catalogue import families
from hxsize.units import kinds


def _keys(table: type[KeySet], prefix: str = "") -> Iterator[tuple[str, Key[Any]]]:
    for name, key in table.keys.items():
        if isinstance(key.reader, Nested):
            yield from _keys(key.reader.table, f"{prefix}{name}.")
        elif prefix or name in ("title", "segments", "accept"):
            yield prefix + name, key
        if isinstance(key.reader, FluidForm):
            yield from _keys(Properties, f"{prefix}{name}.")
            others = (each for form in (Oil, Mixture) for each in _keys(form, f"{prefix}{name}."))
            yield from (each for each in others if each[1].name not in Properties.keys)


KEYS = dict(_keys(Case))


def _choices(reader: Reader[Any]) -> Sequence[str]:
    """All that a key takes, if they are few."""
    if isinstance(reader, Choice):
        return reader.names
    return tuple(METHODS) if isinstance(reader, MethodName) else ("true", "false") if isinstance(reader, Flag) else ()


def _suggestions(reader: Reader[Any]) -> Sequence[str]:
    if isinstance(reader, FluidForm | FluidName):
        return [name for names in families().values() for name in names]
    return (
        usual_sizes()
        if isinstance(reader, PipeSize)
        else list(reader.names)
        if isinstance(reader, MaterialName)
        else ()
    )


def _example(path: str) -> str:
    """A value that the key can take."""
    reader, amount = KEYS[path].reader, numeric(path)
    if offered := _choices(reader):
        return offered[0 if isinstance(reader, Flag) else 1]
    if isinstance(reader, FluidForm | FluidName | PipeSize):
        return usual_sizes()[4] if isinstance(reader, PipeSize) else "water"
    if isinstance(reader, Parts):
        return "{ nitrogen = 79, oxygen = 21 }"
    if amount:
        return (
            f"{max(amount.least, min(2, amount.most)):g}"
            if amount.kinds == (kinds.NUMBER,)
            else amount.kinds[0].example
        )
    return "[2300, 4000]" if path.endswith("transition") else "wall-freezing" if path == "accept" else ""


def _can_be_uncertain(path: str) -> bool:
    reader = numeric(path)
    return reader is not None and not (reader.whole or path.startswith("target.") or only_judges(path))


@cache
def schema() -> list[dict[str, Any]]:
    """Every field. One is `usual` if a third of the examples have it."""
    cases = [load(path) for path in examples().values() if path.suffix == ".toml"]
    counts = Counter(path for case in cases for path in entries_of(case.to_dict()))
    fields = [
        {
            "path": path,
            "meaning": re.sub("`", "", key.meaning),
            "example": str(key.default or (_example(path) and f"e.g. {_example(path)}")),
            "choices": _choices(key.reader),
            "suggestions": _suggestions(key.reader),
            "numeric": numeric(path) is not None,
            "whole": isinstance(key.reader, Amount) and key.reader.whole,
            "temperature": getattr(numeric(path), "kinds", None) == (kinds.TEMPERATURE,),
            "usual": 3 * counts[path] >= len(cases),
        }
        for path, key in KEYS.items()
    ]
    unsure = (*MODEL_ERRORS, *filter(_can_be_uncertain, (*KEYS, *MEASUREMENTS)))
    return fields + [
        {
            "path": f"uncertainty.{path}",
            "meaning": "One standard deviation",
            "example": f"e.g. {'1 K' if 'temperature' in path else '5 %'}",
        }
        for path in unsure
    ]


def column_keys() -> list[str]:
    """What a table's column can be mapped to, the likeliest first."""
    streams = [path for path in INPUTS if path.endswith((".flow", ".inlet_temperature", ".pressure"))]
    return list(dict.fromkeys([*streams, *MEASUREMENTS, *(path for path in KEYS if path in INPUTS)]))


def draft_of(entries: Mapping[str, str], single: bool) -> Case:
    """The table that the user chose is there even while it is empty, so that each of its keys is asked for."""
    return Case.draft({"tube": {}, "outside" if single else "annulus": {}} | tables_of(entries))


def _clashes(entries: Mapping[str, str], single: bool, path: str) -> set[str]:
    """Faults, but for keys of the same table that are merely still to be filled in."""
    try:
        faults = draft_of(entries, single).faults
    except CaseError as error:
        return set(error.faults)
    parent = path.rpartition(".")[0]
    to_come = parent.count(".") or (parent == "outside" and not path.endswith("velocity"))
    return {each for each in faults if not (to_come and each.startswith(parent) and "is missing" in each)}


@lru_cache(maxsize=64)
def _idle(given: frozenset[tuple[str, str]], single: bool) -> list[str]:
    entries, idle = dict(given), set()
    for path in KEYS.keys() - entries.keys():
        if (single and path.startswith("annulus.")) or _clashes(
            {**entries, path: _example(path) or "x"}, single, path
        ) - _clashes(entries, single, path):
            idle.add(path)
    for path in (each["path"] for each in schema() if each["path"].startswith("uncertainty.")):
        own = path.removeprefix("uncertainty.")
        side = own.partition(".")[0]
        present = (
            own in entries if own in KEYS else side == "tube" or any(each.startswith(f"{side}.") for each in entries)
        )
        idle |= set() if present else {path}
    return sorted(idle)


def idle_paths(entries: Mapping[str, str], single: bool) -> list[str]:
    """The empty fields that do not apply: those in which any value would clash with what is there."""
    shape = {
        path: text if _choices(KEYS[path].reader) else _example(path) or "x"
        for path, text in entries.items()
        if text.strip() and path in KEYS
    }
    return _idle(frozenset(shape.items()), single)


def placed(faults: Sequence[str], entries: Mapping[str, str]) -> list[dict[str, Any]]:
    """Each fault with its field, or with none. One that only asks for an empty field is `wanted`."""
    found = []
    for fault in faults:
        paths = [path for path in (*entries, *KEYS) if fault.startswith((f"{path}:", f"{path} ="))]
        wanted = bool(paths) and "it is missing" in fault and not entries.get(paths[0], "").strip()
        found.append({"path": paths[0] if paths else None, "text": fault, "wanted": wanted})
    return found
