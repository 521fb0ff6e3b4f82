"""The routes that open, save, change and draw a case."""

from contextlib import suppress
from pathlib import Path

from hxsize.app.form.entries import adopted, entries_of, saved
from hxsize.app.form.fields import column_keys, draft_of, idle_paths, schema
from hxsize.app.form.sections import SECTIONS
from hxsize.app.page.asked import Asked, Reply
from hxsize.case.examples import example, examples
from hxsize.case.loading import MAX_FILE_BYTES, parse
from hxsize.case.rules.missing import geometry_lacks
from hxsize.case.rules.numbers import broken_rules
from hxsize.case.values import Values
from hxsize.errors import CaseError
from hxsize.files import decode
from hxsize.report.plots.section import section_panel
from hxsize.setup.hardware import hardware_of


def opened(data: bytes, name: str) -> Reply:
    if len(data) > MAX_FILE_BYTES:
        raise CaseError(f"{name}: the file is larger than the limit of {MAX_FILE_BYTES / 1e6:g} MB.")
    entries = entries_of(tables := parse(source := decode(data, Path(name)), name))
    single = "annulus" not in {key.lower() for key in tables} and any(path.startswith("outside.") for path in entries)
    return {"name": name, "source": source, "entries": entries, "single": single}


def start(first: Reply | None, asked: Asked) -> Reply:
    names = [name for name, path in examples().items() if path.suffix == ".toml"]
    return {"fields": schema(), "sections": SECTIONS, "columns": column_keys(), "examples": names, "case": first}


def open_case(asked: Asked) -> Reply:
    if "example" in asked.body:
        return opened(example(name := asked.part("example", str)).encode(), f"{name}.toml")
    return opened((file := asked.file()).data, file.name)


def save(asked: Asked) -> Reply:
    return {"text": saved(asked.entries, asked.part("source", str, "")[:MAX_FILE_BYTES])}


def adopt(asked: Asked) -> Reply:
    return {"entries": adopted(asked.entries, asked.part("changes", dict))}


def layout(asked: Asked) -> Reply:
    return {"idle": idle_paths(asked.entries, asked.single)}


def section(asked: Asked) -> Reply:
    """The cross-section. It needs only the diameters."""
    from hxsize.report.canvas import svg_of

    geometry = {path: text for path, text in asked.entries.items() if path.startswith("geometry.")}
    with suppress(CaseError, KeyError):
        case = draft_of(geometry | {"geometry.wall": "steel"}, asked.single)
        lacks = [key for key, _ in geometry_lacks(case, False) if key.startswith("geometry.tube")]
        if not (case.geometry.faults or lacks or broken_rules(Values(case))):
            hardware = hardware_of(Values(case))
            return {"svg": svg_of(section_panel(case, hardware, asked.style)) if hardware.has_bore else ""}
    return {"svg": ""}
