"""Runs a study and delivers its result: files first, then standard output."""

import shlex
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from typer import Exit

from hxsize.case.case import Case
from hxsize.cli.options import Units
from hxsize.cli.progress import shown_progress
from hxsize.errors import CaseError, NoSolution
from hxsize.files import check_destination, whole_or_nothing
from hxsize.report.columns import dialect_of, rows_of
from hxsize.report.jsonout import write_json
from hxsize.report.offers import offers
from hxsize.report.sheet import Style, printable
from hxsize.report.sheets import sheet_of
from hxsize.results.base import Result
from hxsize.results.design import Design
from hxsize.results.reduction import Reduction
from hxsize.results.rows import BatchRatings
from hxsize.results.sizing import Sizing
from hxsize.results.solutions import Solutions
from hxsize.setup.variation import with_values
from hxsize.studies.shared.progress import Progress
from hxsize.studies.shared.workers import WORKER_DIED
from hxsize.tables.write import SUFFIXES, write_table, write_workbook
from hxsize.units.kinds import System
from hxsize.units.messages import phrase, worded

Found = TypeVar("Found", bound=Result)


@contextmanager
def refusals(units: System = "si") -> Iterator[None]:
    """Turns hxsize's two errors into a message and an exit status."""
    try:
        yield
    except CaseError as error:
        message = CaseError(*(worded(fault, units) for fault in error.faults))
        print(printable(f"Bad input: {message}"), file=sys.stderr)
        raise Exit(2) from None
    except NoSolution as error:
        print(printable(f"No solution: {worded(error.args[0], units)}"), file=sys.stderr)
        raise Exit(3) from None
    except BrokenProcessPool:
        print(f"{WORKER_DIED} It needs the least memory with --workers 1.", file=sys.stderr)
        raise Exit(4) from None


@contextmanager
def _outliving_workers() -> Iterator[None]:
    """A closed pipe ends the command in silence, but the pipe to a worker that has died must not."""
    if not hasattr(signal, "SIGPIPE") or threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGPIPE, before)


def _command(paths: list[Path]) -> str:
    """As it was typed, but for the folders: the page may be sent to others."""

    def bare(word: str) -> str:
        option, equals, value = word.partition("=") if word.startswith("--") else ("", "", word)
        return f"{option}{equals}{Path(value).name}" if Path(value) in paths else word

    return shlex.join(["hxsize", *map(bare, sys.argv[1:])])


def _answered(result: Result, style: Style) -> Case:
    """Returns the case of a result with its answer put in."""
    assert isinstance(result, Sizing | Solutions | Design | Reduction)
    if not (offered := list(offers(result, style, exactly=True))):
        raise NoSolution(phrase("These rows support no calibration, so there is nothing for <--save> to write."))
    place = result.picked if isinstance(result, Design) else result.chosen if isinstance(result, Solutions) else 1
    return with_values(result.case, offered[place - 1][1]).validate()


@dataclass(frozen=True)
class Delivery:
    units: Units | None
    json: bool
    report: Path | None
    out: Path | None = None
    save: Path | None = None
    case: Case | None = None  # its units are used where none were asked for

    @property
    def _asked(self) -> System | None:
        return None if self.units is None else "us" if self.units is Units.us else "si"

    def run_case(self, read: Callable[[], Case], study: Callable[[Case, Progress], Found], *inputs: Path) -> Found:
        with refusals(self._asked or "si"):
            case = read()
        return replace(self, case=case).run(partial(study, case), *inputs)

    def run(self, study: Callable[[Progress], Found], *inputs: Path) -> Found:
        style = Style.chosen(self._asked, False, self.case)
        pages = (".html", ".htm", *([".xlsx"] if self.case else []))
        with refusals(style.units):
            if self.report and self.out and self.report.resolve() == self.out.resolve():
                raise CaseError(f"{self.out}: --report and --out name one file. Give each its own.")
            for path, suffixes in ((self.report, pages), (self.out, SUFFIXES), (self.save, (".toml",))):
                if path:
                    check_destination(path, suffixes, inputs)
            with _outliving_workers(), shown_progress() as progress:
                style = style.suited_to(result := study(progress))
                self._write_files(result, replace(style, full=True), inputs)
        if self.json:
            write_json(result, sys.stdout)
        else:
            from hxsize.report.terminal import show

            show(sheet_of(result, style))
        if isinstance(result, BatchRatings | Reduction) and len(result.errors) == len(result):
            print("No solution: no row gave a result.", file=sys.stderr)
            raise Exit(3)
        return result

    def _write_files(self, result: Result, style: Style, inputs: tuple[Path, ...]) -> None:
        if self.out:  # programs read it, so its units never follow the case
            rows = rows_of(result, self._asked or "si", self.out.suffix.lower() == ".xlsx")
            write_table(self.out, rows, dialect_of(result))
        if self.save:
            _answered(result, style).save(self.save)
        if self.report and self.report.suffix.lower() == ".xlsx":
            from hxsize.report.workbook import workbook_of

            write_workbook(self.report, workbook_of(result, style))
        elif self.report:
            from hxsize.report.page import page

            command = _command([path for path in (*inputs, self.report, self.out, self.save) if path])
            text = page(result, style, command)
            with whole_or_nothing(self.report) as scratch:
                scratch.write_text(text, encoding="utf-8")
