"""What the server holds for each tab, so that one tab's runs never displace another's."""

import secrets
import threading
from collections import OrderedDict
from dataclasses import dataclass, field
from typing import NamedTuple

from hxsize.app.jobs import LongJob
from hxsize.app.page.asked import Asked, Reply
from hxsize.errors import CaseError
from hxsize.report.sheet import Sheet, Style
from hxsize.results.base import Result

_MOST_TABS = 100  # a tab says when it closes, so this only bounds those that could not


class Held(NamedTuple):
    ticket: str
    result: Result
    sheet: Sheet
    style: Style


@dataclass
class Tab:
    """The last result of each kind, for its plots and files, and the one job that is running."""

    results: dict[type, Held] = field(default_factory=dict)
    job: tuple[str, LongJob] | None = None

    def hold(self, result: Result, sheet: Sheet, style: Style) -> str:
        self.results[type(result)] = held = Held(secrets.token_hex(8), result, sheet, style)
        return held.ticket

    def held(self, ticket: str) -> Held:
        for each in list(self.results.values()):
            if each.ticket == ticket:
                return each
        raise CaseError("That result is no longer held. Run the study again.")

    def follow(self, job: LongJob) -> str:
        self.stop()
        self.job = secrets.token_hex(8), job
        return self.job[0]

    def stop(self) -> None:
        running, self.job = self.job, None
        if running:
            running[1].cancel()


class Tabs:
    def __init__(self) -> None:
        self._tabs, self._lock = OrderedDict[str, Tab](), threading.Lock()

    def of(self, asked: Asked) -> Tab:
        with self._lock:
            tab = self._tabs.setdefault(name := asked.part("tab", str, "")[:64], Tab())
            self._tabs.move_to_end(name)
            if len(self._tabs) > _MOST_TABS:
                self._tabs.popitem(last=False)[1].stop()
        return tab

    def leave(self, asked: Asked) -> Reply:
        with self._lock:
            self._tabs.pop(asked.part("tab", str, "")[:64], Tab()).stop()
        return {}
