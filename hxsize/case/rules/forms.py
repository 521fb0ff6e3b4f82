"""Which rules go with which form of stream."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from hxsize.case.rules.broken import Broken
from hxsize.case.rules.changing_phase import changing_clashes, changing_rules
from hxsize.case.rules.drained_vapour import vapour_clashes, vapour_rules
from hxsize.case.rules.one_phase import one_phase_clashes, one_phase_rules
from hxsize.case.schema.forms import CHANGING_PHASE, DRAINED_VAPOUR, ONE_PHASE
from hxsize.case.schema.tables import CaseTables
from hxsize.case.values import Values
from hxsize.core.sides import Side


class FormRules(NamedTuple):
    clashes: Callable[[CaseTables, Side], Iterable[str]]  # keys that cannot stand beside it
    numbers: Callable[[Values, Side], Iterable[Broken]]


FORM_RULES = {
    ONE_PHASE: FormRules(one_phase_clashes, one_phase_rules),
    CHANGING_PHASE: FormRules(changing_clashes, changing_rules),
    DRAINED_VAPOUR: FormRules(vapour_clashes, vapour_rules),
}
