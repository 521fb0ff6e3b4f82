"""The routes that run a study, and then hand out its plots and files."""

import base64
import tempfile
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from hxsize.app.calls import STUDIES, call_of
from hxsize.app.form.entries import adopted
from hxsize.app.form.fields import placed
from hxsize.app.jobs import Cancelled, Jobs, Study
from hxsize.app.page.asked import Asked, Reply
from hxsize.app.page.checklist import checklist
from hxsize.app.page.tabs import Held, Tabs
from hxsize.app.page.wanted import blamed, pipes_wanted, still_wanted, unreal_properties
from hxsize.case.rules.missing import lacking
from hxsize.errors import CaseError, NoSolution
from hxsize.report.columns import dialect_of, rows_of
from hxsize.report.offers import Offered, offers
from hxsize.report.page import live, live_blocks, page
from hxsize.report.sheet import Panel
from hxsize.report.sheets import sheet_of
from hxsize.report.sheets.design import candidate_blocks
from hxsize.report.sheets.margin import chance
from hxsize.report.specification.subject import subject_of
from hxsize.report.workbook import workbook_of
from hxsize.results.base import Result, Tabular
from hxsize.results.design import Design
from hxsize.results.margin import Margin
from hxsize.results.sizing import Sizing
from hxsize.results.solutions import Solutions
from hxsize.studies.margin.study import with_remedies
from hxsize.studies.shared.workers import WORKER_DIED
from hxsize.tables.write import write_table, write_workbook


def _is_in_the_form(result: Result, offered: list[Offered], asked: Asked) -> bool:
    """Returns whether the verdict is about the unit that the form holds, and not about one that a study proposes."""
    if not isinstance(result, Sizing | Design | Solutions):
        return True
    return adopted(asked.entries, offered[0][1]) == asked.entries


@dataclass(frozen=True)
class Studies:
    jobs: Jobs
    tabs: Tabs

    def _shown(self, asked: Asked, result: Callable[[], Result | Reply]) -> Reply:
        style = asked.style
        try:
            found = result()
        except CaseError as error:
            return {"faults": placed(error.faults, asked.entries, style)}
        except NoSolution as error:
            return {"refusal": style.words(error.args[0]), "faults": blamed(error, asked.entries)}
        except Cancelled:
            return {"cancelled": True}
        except BrokenProcessPool:
            return {"stopped": WORKER_DIED}
        if isinstance(found, dict):
            return found
        sheet = sheet_of(found, style := style.suited_to(found))
        offered = list(offers(found, style))
        return {
            "result": self.tabs.of(asked).hold(found, sheet, style),
            "answer": sheet.answer,
            "tone": sheet.tone,
            "checks": (checks := checklist(found, sheet, style)),
            "html": live(sheet, with_alerts=not checks or (isinstance(found, Solutions) and len(found.solutions) > 1)),
            "units": style.units,
            "faults": placed(pipes_wanted(found), asked.entries, style),
            "is_a_unit": subject_of(found) is not None,
            "in_form": _is_in_the_form(found, offered, asked),
            "candidates": live_blocks(candidate_blocks(found, style)) if isinstance(found, Design) else "",
            "chance": chance(found.probability, found.samples) if isinstance(found, Margin) else "",
            "offers": [{"label": label, "changes": changes} for label, changes in offered],
            "table": isinstance(found, Tabular),
            "remediable": isinstance(found, Margin) and found.verdict != "adequate" and not found.remedies_were_sought,
        }

    def _started(self, asked: Asked, study: Study) -> Reply:
        return {"job": self.tabs.of(asked).follow(self.jobs.submit(study))}

    def run(self, asked: Asked) -> Reply:
        """A quick study's result, or a long one's ticket."""

        def result() -> Result | Reply:
            study, arguments = asked.part("study", str), dict(asked.part("arguments", dict, {}))
            if study not in STUDIES:
                raise CaseError(f"study: expected one of {', '.join(STUDIES)}.")
            given = [*asked.part("given", list, []), str(arguments.get("key"))]
            wanted = partial(still_wanted, study, given)
            case = asked.draft.validate(wanted)
            if faults := list(unreal_properties(case)):
                raise CaseError(*faults)
            if study == "solve" and not arguments.get("key") and len(lacking(case)) != 1:
                return {"prompt": "Choose the input to solve for, above."}
            table = {"table": asked.file()} if asked.body.get("file") else {}
            call = call_of(study, arguments | {"case": case} | table)
            return call.at_once() or self._started(asked, call.run)

        return self._shown(asked, result)

    def remedies(self, asked: Asked) -> Reply:
        """Goes on from a margin whose verdict has been shown."""
        margin = self._held(asked).result
        if not isinstance(margin, Margin):
            raise CaseError("result: only a margin has remedies.")
        return self._started(asked, partial(with_remedies, margin, 1))

    def job(self, asked: Asked) -> Reply:
        ticket, job = self.tabs.of(asked).job or ("", None)
        if job is None or ticket != asked.part("job", str):
            return {"cancelled": True}
        return self._shown(asked, job.future.result) if job.future.done() else {"job": ticket, "done": job.done}

    def cancel(self, asked: Asked) -> Reply:
        self.tabs.of(asked).stop()
        return {}

    def _held(self, asked: Asked) -> Held:
        return self.tabs.of(asked).held(asked.part("result", str))

    def plot(self, asked: Asked) -> Reply:
        from hxsize.report.canvas import svg_of

        panel = dict(enumerate(self._held(asked).sheet.blocks)).get(asked.part("place", int))
        return {"svg": svg_of(panel) if isinstance(panel, Panel) else ""}

    def download(self, asked: Asked) -> Reply:
        held, suffix = self._held(asked), asked.part("suffix", str)
        if suffix not in (".csv", ".xlsx"):
            report = page(held.result, held.style, None)
            return {"data": base64.b64encode(report.encode()).decode()}
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / f"table{suffix}"
            if suffix == ".xlsx":
                write_workbook(path, workbook_of(held.result, held.style))
            else:
                write_table(path, rows_of(held.result, held.style.units, typed=False), dialect_of(held.result))
            return {"data": base64.b64encode(path.read_bytes()).decode()}
