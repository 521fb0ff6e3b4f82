"""What the page asks of the server. These routes are not public.

Each takes the form's entries, so the server holds nothing that was typed: only recent results, for their plots.
"""

import base64
import secrets
import tempfile
from collections import OrderedDict
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hxsize.app import form
from hxsize.app.calls import STUDIES, call_of
from hxsize.app.entries import Entries, adopted, entries_of, saved, tables_of
from hxsize.app.jobs import Cancelled, Jobs, LongJob
from hxsize.app.offers import offers
from hxsize.case.case import Case
from hxsize.case.examples import example, examples
from hxsize.case.loading import MAX_FILE_BYTES, parse
from hxsize.case.rules.missing import geometry_lacks
from hxsize.case.rules.numbers import broken_rules
from hxsize.case.values import Values
from hxsize.errors import CaseError, NoSolution
from hxsize.files import decode
from hxsize.report.columns import dialect_of, rows_of
from hxsize.report.page import live, page
from hxsize.report.plots.section import section_panel
from hxsize.report.sheet import Panel, Sheet, Style
from hxsize.report.sheets import sheet_of
from hxsize.results.base import Result, Tabular, listed
from hxsize.setup.hardware import hardware_of
from hxsize.setup.logs.headers import Headers, split_unit
from hxsize.studies.rate_many import rate_many
from hxsize.studies.shared.progress import quiet
from hxsize.tables.read import TableFile, read_tables
from hxsize.tables.table import cell_text, is_number
from hxsize.tables.write import write_table
from hxsize.units import kinds
from hxsize.units.display import shown

_KEPT = 16  # results, and jobs
_CURVE_POINTS = 200
Reply = dict[str, Any]


@dataclass(frozen=True)
class Asked:
    """One request of the page."""

    body: Mapping[str, Any]

    def part(self, name: str, kind: type, usual: Any = None) -> Any:
        value = self.body.get(name, usual)
        if not isinstance(value, kind):
            raise CaseError(f"{name}: expected a {kind.__name__}.")
        return value

    @property
    def entries(self) -> Entries:
        return {path: str(text) for path, text in self.part("entries", dict, {}).items()}

    @property
    def single(self) -> bool:
        return bool(self.body.get("single"))

    @property
    def style(self) -> Style:
        return Style("us" if self.body.get("units") == "us" else "si", full=True)

    def file(self) -> TableFile:
        given = Asked(self.part("file", dict))
        try:
            return TableFile(given.part("name", str)[:200], base64.b64decode(given.part("data", str)))
        except ValueError:
            raise CaseError("file: it did not arrive whole. Choose it again.") from None


def opened(source: str, name: str) -> Reply:
    entries = entries_of(tables := parse(source, name))
    single = "annulus" not in {key.lower() for key in tables} and any(path.startswith("outside.") for path in entries)
    return {"name": name, "source": source, "entries": entries, "single": single}


def _svg(panel: Panel) -> str:
    from hxsize.report.canvas import svg_of

    return svg_of(panel)


def _keep(kept: "OrderedDict[str, Any]", value: object) -> str:
    kept[ticket := secrets.token_hex(8)] = value
    while len(kept) > _KEPT:
        kept.popitem(last=False)
    return ticket


class PageRoutes:
    def __init__(self, jobs: Jobs, first: Reply | None) -> None:
        self._jobs, self._first = jobs, first
        self._results: OrderedDict[str, tuple[Result, Sheet]] = OrderedDict()
        self._running: OrderedDict[str, LongJob] = OrderedDict()
        routes = (self.start, self.open, self.save, self.adopt, self.layout, self.section, self.curve, self.columns)
        self.routes: dict[str, Callable[[Asked], Reply]] = {
            each.__name__: each for each in (*routes, self.run, self.job, self.cancel, self.plot, self.download)
        }

    def start(self, asked: Asked) -> Reply:
        names = [name for name, path in examples().items() if path.suffix == ".toml"]
        return {"fields": form.schema(), "columns": form.column_keys(), "examples": names, "case": self._first}

    def open(self, asked: Asked) -> Reply:
        if "example" in asked.body:
            return opened(example(name := asked.part("example", str)), f"{name}.toml")
        if len((file := asked.file()).data) > MAX_FILE_BYTES:
            raise CaseError(f"{file.name}: the file is larger than the limit of {MAX_FILE_BYTES / 1e6:g} MB.")
        return opened(decode(file.data, Path(file.name)), file.name)

    def save(self, asked: Asked) -> Reply:
        return {"text": saved(asked.entries, asked.part("source", str, "")[:MAX_FILE_BYTES])}

    def adopt(self, asked: Asked) -> Reply:
        """With no changes, it clears what the unit's kind has no use for."""
        entries = asked.entries
        if "changes" in asked.body:
            return {"entries": adopted(entries, asked.part("changes", dict))}
        other = "annulus." if asked.single else "outside."
        entries = {path: text for path, text in entries.items() if not path.startswith(other)}
        faults = form.placed(form.draft_of(entries, asked.single).faults, entries)
        idle = {each["text"].partition(":")[0] for each in faults if "has no annulus" in each["text"]}
        return {"entries": {path: text for path, text in entries.items() if not idle & {path, path.rpartition(".")[0]}}}

    def layout(self, asked: Asked) -> Reply:
        return {"idle": form.idle_paths(asked.entries, asked.single)}

    def section(self, asked: Asked) -> Reply:
        """It needs only the diameters."""
        geometry = {path: text for path, text in asked.entries.items() if path.startswith("geometry.")}
        with suppress(CaseError, KeyError):
            case = form.draft_of(geometry | {"geometry.wall": "steel"}, asked.single)
            lacks = [key for key, _ in geometry_lacks(case, False) if key.startswith("geometry.tube")]
            if not (case.geometry.faults or lacks or broken_rules(Values(case))):
                hardware = hardware_of(Values(case))
                return {"svg": _svg(section_panel(case, hardware, asked.style)) if hardware.has_bore else ""}
        return {"svg": ""}

    def curve(self, asked: Asked) -> Reply:
        """The duty along a slider."""
        values = asked.part("values", list)[:_CURVE_POINTS]
        found = rate_many(Case.from_dict(tables_of(asked.entries)), {asked.part("path", str): values}, errors="keep").si
        duty, needed = (
            shown(each + 0.0 * found.duty, kinds.POWER, asked.style.units) for each in (found.duty, found.required_duty)
        )
        return {"duty": listed(duty), "needed": listed(needed), "unit": asked.style.unit(kinds.POWER)}

    def columns(self, asked: Asked) -> Reply:
        """A log's headers, each with its first number and the key that it has now. The wordiest row is the header."""
        headers = Headers(
            form.draft_of({path: text for path, text in asked.entries.items() if path.startswith("columns.")}, False)
        )

        def recognise(cell: str) -> float:
            return headers.recognise(cell) or 5e-4 * bool(cell and not is_number(cell))

        table = read_tables(asked.file(), recognise, asked.part("sheet", str, "") or None)[0]
        columns = []
        for header, cells in zip(table.headers, table.columns, strict=True):
            heading, top = headers.heading(header), cells[:12].tolist()
            first = cell_text(next(filter(is_number, top), top[0] if top else ""))[:24]
            unit = (*(heading.units if heading else ()), split_unit(header)[1])[0]
            columns.append({"header": header, "first": first, "key": heading.path if heading else "", "unit": unit})
        return {"columns": columns, "rows": len(table)}

    def _shown(self, asked: Asked, result: Callable[[], Result | Reply]) -> Reply:
        style = asked.style
        try:
            found = result()
        except CaseError as error:
            return {"faults": form.placed([style.words(each) for each in error.faults], asked.entries)}
        except NoSolution as error:
            return {"refusal": style.words(error.args[0])}
        except Cancelled:
            return {"cancelled": True}
        if isinstance(found, dict):
            return found
        sheet = sheet_of(found, style)
        return {
            "result": _keep(self._results, (found, sheet)),
            "html": live(sheet),
            "answer": sheet.answer,
            "figures": list(sheet.figures),
            "offers": [{"label": label, "changes": changes} for label, changes in offers(found, style)],
            "table": isinstance(found, Tabular),
        }

    def run(self, asked: Asked) -> Reply:
        """A quick study's result, or a long one's ticket."""

        def result() -> Result | Reply:
            study, arguments = asked.part("study", str), dict(asked.part("arguments", dict, {}))
            if study not in STUDIES:
                raise CaseError(f"study: expected one of {', '.join(STUDIES)}.")
            case, length = (
                form.draft_of(asked.entries, asked.single),
                {"rate": True, "margin": True, "size": False}.get(study),
            )
            case = case._vouch(lambda each: [] if length is None else each.lacks(length))
            call = call_of(
                study, arguments | {"case": case} | ({"table": asked.file()} if asked.body.get("file") else {})
            )
            return call.run(quiet) if call.is_quick else {"job": _keep(self._running, self._jobs.submit(call))}

        return self._shown(asked, result)

    def job(self, asked: Asked) -> Reply:
        if (job := self._running.get(asked.part("job", str))) is None:
            return {"cancelled": True}
        return (
            self._shown(asked, job.future.result) if job.future.done() else {"job": asked.body["job"], "done": job.done}
        )

    def cancel(self, asked: Asked) -> Reply:
        if job := self._running.pop(asked.part("job", str), None):
            job.cancel()
        return {}

    def _kept(self, asked: Asked) -> tuple[Result, Sheet]:
        if (kept := self._results.get(asked.part("result", str))) is None:
            raise CaseError("That result is no longer held. Run the study again.")
        return kept

    def plot(self, asked: Asked) -> Reply:
        panels = {place: each for place, each in enumerate(self._kept(asked)[1].blocks) if isinstance(each, Panel)}
        panel = panels.get(asked.part("place", int))
        return {"svg": _svg(panel) if panel else ""}

    def download(self, asked: Asked) -> Reply:
        (result, sheet), suffix = self._kept(asked), asked.part("suffix", str)
        if suffix not in (".csv", ".xlsx"):
            return {"data": base64.b64encode(page(sheet, "hxsize app").encode()).decode()}
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / f"table{suffix}"
            write_table(path, rows_of(result, asked.style.units, suffix == ".xlsx"), dialect_of(result))
            return {"data": base64.b64encode(path.read_bytes()).decode()}
