"""The routes that run a study, and then hand out its plots and files."""

import base64
import tempfile
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from hxsize.app.calls import STUDIES, call_of
from hxsize.app.form.fields import placed
from hxsize.app.jobs import Cancelled, Jobs, Study
from hxsize.app.page.asked import Asked, Reply
from hxsize.app.page.checklist import checklist
from hxsize.app.page.tabs import Held, Tabs
from hxsize.case.case import Case
from hxsize.case.rules.missing import plain_lacks
from hxsize.errors import CaseError, NoSolution
from hxsize.report.columns import dialect_of, rows_of
from hxsize.report.offers import offers
from hxsize.report.page import live, page
from hxsize.report.sheet import Panel
from hxsize.report.sheets import sheet_of
from hxsize.report.workbook import workbook_of
from hxsize.results.base import Result, Tabular
from hxsize.results.margin import Margin
from hxsize.results.solutions import Solutions
from hxsize.studies.margin.study import with_remedies
from hxsize.studies.shared.length import NO_TARGET
from hxsize.studies.shared.workers import WORKER_DIED
from hxsize.tables.write import write_table, write_workbook

_NEEDS_A_LENGTH = {"rate": True, "margin": True, "size": False}


def _lacks(study: str, case: Case) -> list[str]:
    """All that is still to be filled in, so that the form can mark it at once."""
    length = _NEEDS_A_LENGTH.get(study)
    aimless = study in ("size", "design", "margin") and not (case.has_a_target or case.has_a_limit)
    return (plain_lacks(case) if length is None else case.lacks(length)) + ([NO_TARGET] if aimless else [])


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
            return {"refusal": style.words(error.args[0])}
        except Cancelled:
            return {"cancelled": True}
        except BrokenProcessPool:
            return {"stopped": WORKER_DIED}
        if isinstance(found, dict):
            return found
        sheet = sheet_of(found, style := style.suited_to(found))
        return {
            "result": self.tabs.of(asked).hold(found, sheet, style),
            "answer": sheet.answer,
            "tone": sheet.tone,
            "checks": (checks := checklist(found, sheet, style)),
            "html": live(sheet, with_alerts=not checks or (isinstance(found, Solutions) and len(found.solutions) > 1)),
            "figures": list(sheet.figures),
            "offers": [{"label": label, "changes": changes} for label, changes in offers(found, style)],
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
            case = asked.draft.validate(partial(_lacks, study))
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
