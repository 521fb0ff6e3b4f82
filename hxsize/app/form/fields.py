"""The form, made from the case's own keys: its fields, those that apply, and where each fault belongs."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any

from hxsize.app.form.entries import tables_of
from hxsize.app.form.hints import hint, hints
from hxsize.app.form.sections import Slot, places, section_of
from hxsize.app.wording import for_the_page
from hxsize.case.case import Case
from hxsize.case.catalogue.foulings import SERVICES, OrService
from hxsize.case.catalogue.materials import MaterialName
from hxsize.case.catalogue.pipes import PipeSize, usual_sizes
from hxsize.case.readers import Choice, Flag, MethodName, Reader
from hxsize.case.schema.fluids.form import FluidForm
from hxsize.case.schema.fluids.mixture import Mixture
from hxsize.case.schema.fluids.oil import Oil
from hxsize.case.schema.fluids.properties import FluidName, Properties
from hxsize.case.schema.keys import Key, KeySet, Nested
from hxsize.case.schema.operating import CHANGEABLE
from hxsize.case.schema.paths import CLOCKS, INPUTS, MEASUREMENTS, MODEL_ERRORS, numeric, only_judges
from hxsize.core.sides import SIDES
from hxsize.correlations.methods import METHODS
from hxsize.errors import CaseError
from hxsize.properties.catalogue import families
from hxsize.report.sheet import Style
from hxsize.report.wording import capital, label_of
from hxsize.units import kinds
from hxsize.units.messages import Mention, Phrase, key_of, parts_of


def _keys(table: type[KeySet], prefix: str = "") -> Iterator[tuple[str, Key[Any]]]:
    for name, key in table.keys.items():
        if isinstance(key.reader, Nested):
            yield from _keys(key.reader.table, f"{prefix}{name}.")
        elif prefix or name in ("title", "segments", "accept", "check_clean"):
            yield prefix + name, key
        if isinstance(key.reader, FluidForm):
            yield from _keys(Properties, f"{prefix}{name}.")
            others = (each for form in (Oil, Mixture) for each in _keys(form, f"{prefix}{name}."))
            yield from (each for each in others if each[1].name not in Properties.keys)


KEYS = dict(_keys(Case))
# A pipe that is left out altogether is asked for by its size, which is how most know it.
_BY_SIZE = {
    "geometry.tube_inner_diameter": "geometry.tube_size",
    "geometry.shell_inner_diameter": "geometry.shell_size",
}
_BY_DIAMETERS = (*_BY_SIZE, "geometry.tube_outer_diameter", "geometry.shell_outer_diameter")
_NEED_A_TARGET = {"tube.control", "annulus.control", "target.overdesign"}  # which may be still to come


def _choices(reader: Reader[Any]) -> Sequence[str]:
    """All that a key takes, if they are few."""
    if isinstance(reader, Choice):
        return reader.names
    return tuple(METHODS) if isinstance(reader, MethodName) else ("true", "false") if isinstance(reader, Flag) else ()


def _suggestions(reader: Reader[Any]) -> Sequence[str]:
    if isinstance(reader, OrService):
        return list(SERVICES)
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
    reader = KEYS[path].reader
    if offered := _choices(reader):
        return offered[0 if isinstance(reader, Flag) else 1]
    return hint(path, "si").partition(", or")[0]


def _can_be_uncertain(path: str) -> bool:
    reader = numeric(path)
    return reader is not None and not (reader.whole or path.startswith(("target.", "search.")) or only_judges(path))


def _field(place: Slot) -> dict[str, Any]:
    path, key, amount = place.path, KEYS.get(place.path), numeric(place.path)
    return place._asdict() | {
        "section": section_of(path),
        "name": capital(label_of(path)),
        "meaning": _meaning(key.meaning) if key else "One standard deviation",
        "hints": hints(path),
        "default": str(key.default or "") if key else "",
        "choices": _choices(key.reader) if key else (),
        "suggestions": _suggestions(key.reader) if key else (),
        "changeable": path in CHANGEABLE,
        "numeric": amount is not None,
        "whole": amount is not None and amount.whole,
        "temperature": amount is not None and amount.kinds == (kinds.TEMPERATURE,),
    }


@cache
def schema() -> list[dict[str, Any]]:
    """Every field, in the form's order."""
    unsure = (*MODEL_ERRORS, *filter(_can_be_uncertain, (*KEYS, *MEASUREMENTS)))
    return [_field(place) for place in places([*KEYS, *(f"uncertainty.{path}" for path in unsure)])]


def column_keys() -> list[tuple[str, str]]:
    """What a table's column can be mapped to, each with its label, the likeliest first."""
    streams = [f"{side}.{name}" for side in SIDES for name in ("flow", "inlet_temperature", "pressure")]
    paths = dict.fromkeys([*streams, *MEASUREMENTS, *CLOCKS, *(path for path in KEYS if path in INPUTS)])
    return [(path, "Elapsed time" if path == "time" else capital(label_of(path))) for path in paths]


def _meaning(meaning: str) -> str:
    """A key's meaning sets the other keys that it mentions between backticks."""
    return "".join(for_the_page(Mention(each)) if place % 2 else each for place, each in enumerate(meaning.split("`")))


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
    for path in KEYS.keys() - entries.keys() - _NEED_A_TARGET:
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
        if text.strip() and path in KEYS and path not in _NEED_A_TARGET
    }
    if "outside.fluid" in shape:  # its temperature is still to come, and insulation clashes with the lack of one
        shape["outside.temperature"] = _example("outside.temperature") or "x"
    return _idle(frozenset(shape.items()), single)


def placed(faults: Sequence[str], entries: Mapping[str, str], style: Style) -> list[dict[str, Any]]:
    """Returns each fault with its field, if it has one. A fault that only asks for an empty field is `wanted`."""
    found = []
    for fault in faults:
        path = key if (key := key_of(fault)) in {*entries, *KEYS} else None
        if path in _BY_SIZE and "it is missing" in fault and not any(map(entries.get, _BY_DIAMETERS)):
            found.append({"path": _BY_SIZE[path], "wanted": True, "text": "", "beside": ""})
            continue
        beside = style.words(Phrase(*parts_of(fault)[1:]) if path else fault).removeprefix(": ").removeprefix(" = ")
        text = capital(style.words(fault)) if path else style.words(fault)
        missing = "it is missing" in fault and not entries.get(path or "", "").strip()
        if key == "target" and missing:
            path, text = "target.tube_outlet_temperature", "Give an outlet to reach, a duty, or a limit to keep."
            beside = text
        elif key == "target":
            path = next((each for each in entries if each.startswith("target.")), None)
        found.append({"path": path, "wanted": bool(path) and missing, "text": text, "beside": capital(beside)})
    return found
