"""One request of the page. It brings the form's entries, so the server holds nothing that was typed."""

import base64
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from hxsize.app.form.entries import Entries
from hxsize.app.form.fields import draft_of
from hxsize.app.wording import for_the_page
from hxsize.case.case import Case
from hxsize.errors import CaseError
from hxsize.report.sheet import Style
from hxsize.tables.read import TableFile

Reply = dict[str, Any]


@dataclass(frozen=True)
class Asked:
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

    @cached_property
    def draft(self) -> Case:
        return draft_of(self.entries, self.single)

    @cached_property
    def style(self) -> Style:
        """As the case is typed, unless the menu says otherwise."""
        if (units := self.body.get("units")) in ("si", "us"):
            return Style(units, full=True, wording=for_the_page)
        try:
            return replace(Style.chosen(None, True, self.draft), wording=for_the_page)
        except CaseError:
            return Style("si", full=True, wording=for_the_page)

    def file(self) -> TableFile:
        given = Asked(self.part("file", dict))
        try:
            return TableFile(given.part("name", str)[:200], base64.b64decode(given.part("data", str)))
        except ValueError:
            raise CaseError("file: it did not arrive whole. Choose it again.") from None
