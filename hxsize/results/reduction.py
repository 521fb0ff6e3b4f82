"""What a reduction returns."""

import datetime
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Annotated, Any, get_args, get_origin

from hxsize.arrays import Array, Mask
from hxsize.case.case import Case
from hxsize.case.schema.paths import flatten
from hxsize.records import ABSENT, present
from hxsize.results.base import Tabular, finite
from hxsize.results.notices import Notice, caution
from hxsize.results.reported import shown
from hxsize.results.rows import tally
from hxsize.setup.logs.log import Log
from hxsize.units import kinds
from hxsize.units.kinds import Kind

if TYPE_CHECKING:
    from pint import Quantity


@dataclass(frozen=True)
class Evidence:
    """Each row's resistances, on the bore, for the fits over all rows."""

    film: Array = ABSENT  # the model's, in the tube
    whole: Array = ABSENT
    doubt: Array = ABSENT  # of the whole, from the instruments
    scatter: Array = ABSENT  # of the whole, from the correlations
    outer_film: Array = ABSENT
    outer_scatter: Array = ABSENT
    stated_fouling: Array = ABSENT  # the case's own
    surplus: Array = ABSENT  # the measured whole, less that of the case as it is
    scaled_film: Array = ABSENT  # the tube's, if it alone explains the row
    insulation: Array = ABSENT  # round a single tube
    outside: Array = ABSENT  # round a single tube
    insulation_conductivity: Array = ABSENT


@dataclass(frozen=True)
class TubeFilm:
    """The figures of `Reduced` that follow from the tube's h."""

    h: Array = ABSENT
    h_uncertainty: Array = ABSENT
    nu: Array = ABSENT
    j: Array = ABSENT
    gr: Array = ABSENT
    gr_star: Array = ABSENT
    ra: Array = ABSENT


@dataclass(frozen=True)
class Reduced:
    """What each row of measurements gives, in SI. A figure that the table's columns do not allow is absent."""

    duty: Annotated[Array, kinds.POWER] = ABSENT
    duty_uncertainty: Annotated[Array, kinds.POWER] = ABSENT
    tube_duty: Annotated[Array, kinds.POWER] = ABSENT
    tube_duty_uncertainty: Annotated[Array, kinds.POWER] = ABSENT
    annulus_duty: Annotated[Array, kinds.POWER] = ABSENT
    annulus_duty_uncertainty: Annotated[Array, kinds.POWER] = ABSENT
    # Of a stream that has no meter, from the heat balance.
    tube_flow: Annotated[Array, kinds.MASS_FLOW] = ABSENT
    tube_flow_uncertainty: Annotated[Array, kinds.MASS_FLOW] = ABSENT
    annulus_flow: Annotated[Array, kinds.MASS_FLOW] = ABSENT
    annulus_flow_uncertainty: Annotated[Array, kinds.MASS_FLOW] = ABSENT
    loss: Annotated[Array, kinds.POWER] = ABSENT
    heat_balance_error: Annotated[Array, kinds.SHARE] = ABSENT
    heat_balance_uncertainty: Annotated[Array, kinds.SHARE] = ABSENT
    lmtd: Annotated[Array, kinds.DIFFERENCE] = ABSENT
    effectiveness: Annotated[Array, kinds.NUMBER] = ABSENT
    ua: Annotated[Array, kinds.CONDUCTANCE] = ABSENT
    ua_uncertainty: Annotated[Array, kinds.CONDUCTANCE] = ABSENT
    u: Annotated[Array, kinds.COEFFICIENT] = ABSENT
    u_uncertainty: Annotated[Array, kinds.COEFFICIENT] = ABSENT
    clean_u: Annotated[Array, kinds.COEFFICIENT] = ABSENT
    fouling: Annotated[Array, kinds.FOULING] = ABSENT
    fouling_uncertainty: Annotated[Array, kinds.FOULING] = ABSENT
    fouling_scatter: Annotated[Array, kinds.FOULING] = ABSENT
    tube_fouling: Annotated[Array, kinds.FOULING] = ABSENT
    heat_flux: Annotated[Array, kinds.HEAT_FLUX] = ABSENT
    inner_wall_temperature: Annotated[Array, kinds.TEMPERATURE] = ABSENT
    h: Annotated[Array, kinds.COEFFICIENT] = ABSENT
    h_uncertainty: Annotated[Array, kinds.COEFFICIENT] = ABSENT
    re: Annotated[Array, kinds.NUMBER] = ABSENT
    pr: Annotated[Array, kinds.NUMBER] = ABSENT
    nu: Annotated[Array, kinds.NUMBER] = ABSENT
    j: Annotated[Array, kinds.NUMBER] = ABSENT
    gr: Annotated[Array, kinds.NUMBER] = ABSENT
    gr_star: Annotated[Array, kinds.NUMBER] = ABSENT
    ra: Annotated[Array, kinds.NUMBER] = ABSENT
    f: Annotated[Array, kinds.NUMBER] = ABSENT
    coefficient_factor: Annotated[Array, kinds.NUMBER] = ABSENT
    model_j: Annotated[Array, kinds.NUMBER] = ABSENT
    model_f: Annotated[Array, kinds.NUMBER] = ABSENT
    calibrated_duty: Annotated[Array, kinds.POWER] = ABSENT  # with the calibration that was tried
    calibrated_h: Annotated[Array, kinds.COEFFICIENT] = ABSENT  # of a heated tube, with the calibration that was tried
    # For the fits over all rows, and not reported.
    re_in: Array = ABSENT
    re_out: Array = ABSENT
    drop_slope: Array = ABSENT
    tested_tube_flow: Array = ABSENT
    tested_annulus_flow: Array = ABSENT
    evidence: Evidence = Evidence()
    under_deposit: TubeFilm = TubeFilm()  # the model's, if fouling explains the row

    def columns(self) -> dict[str, tuple[Array, Kind]]:
        """The figures that are reported."""
        reported = ((each.name, get_args(each.type)[1]) for each in fields(self) if get_origin(each.type) is Annotated)
        return {name: (values, kind) for name, kind in reported if present(values := getattr(self, name))}


@dataclass(frozen=True)
class MeasuredTransition:
    """The Reynolds numbers at which the test runs enter and leave the transition.

    `basis` says whether they were read off the Nusselt number, "nu", or off the friction factor, "f".
    """

    start: float
    end: float
    basis: str


@dataclass(frozen=True)
class Calibration:
    """If `separable`, the fouling and the factor hold together. If not, either one alone explains the data.

    If `drifting`, the resistance grows with time, and the fouling is that of the last rows.
    """

    tube_fouling: float | None
    coefficient_factor: float | None
    misfit: float  # of the resistance, as a share
    separable: bool = False
    drifting: bool = False
    doubt: float = 0.0  # that is left of the whole resistance, as a share of the greatest layer
    greatest: str = "tube"  # that layer: either film, the insulation or the outside
    whole_doubt: float = 0.0  # the same, as a share of the whole
    terms: tuple[str, ...] = ()  # the layers, and "fouling", that were found by taking the resistances to add
    insulation_conductivity: float | None = None
    outside_factor: float | None = None  # on the case's own
    annulus_factor: float | None = None  # in place of a fouling that the annulus's correlation explains as well


@dataclass(frozen=True)
class Trend:
    """When the fouling will use up the unit's margin, if it goes on growing in a straight line.

    Attributes:
        rate_m2K_W_per_day: How fast the fouling grows.
        allowable_fouling_m2K_W: The fouling at which the target is just met.
        date: The likeliest day on which that is reached.
        earliest: The earliest day that the scatter of the readings allows.
        latest: The latest such day, or None if the margin may never be used up.
    """

    rate_m2K_W_per_day: float
    allowable_fouling_m2K_W: float
    date: datetime.date | None
    earliest: datetime.date | None
    latest: datetime.date | None

    def to_dict(self) -> dict[str, Any]:
        return {
            name: value.isoformat() if isinstance(value, datetime.date) else value for name, value in vars(self).items()
        }


def as_changes(lines: str) -> dict[str, Any]:
    return dict(flatten(tomllib.loads(lines)))


FLAGS = {
    "heat-balance": "The heat balance is off by more than twice its standard uncertainty. Check the instruments, "
    "and that each column is mapped to the right stream, end and unit.",
    "unsteady": "The unit is warming up, cooling down or swinging, so it stores heat and the figures are wrong.",
    "better-than-clean": "More heat is transferred than the clean model gives, so the fouling is negative.",
    "uneven-flow": "Parallel paths may not share a stream evenly. The duty that this costs would show as fouling.",
    "fouling-within-scatter": "The fouling is smaller than the correlations' own scatter, so the data do not prove it.",
    "fouling-untold": "The readings cannot tell the fouling: their uncertainty is over half of "
    "the clean unit's whole resistance.",
    "h-uncertain": "The tube's film is so small a part of the resistance that its h and Nu are uncertain by over 30 %.",
    "film-from-model": (
        "The values of h and Nu come from the model, since measured ones would charge another resistance to the "
        "tube's film."
    ),
    "no-match": "No fouling makes the model transfer this duty.",
    "no-film-match": "No change in the tube's h alone makes the model transfer this duty, so h and Nu are not given.",
    "bad-measurement": "The pressure drop could not be read, so there is no f.",
}


def flag_notice(code: str, words: str, rows: int | None = None) -> Notice:
    return (
        caution(code, None, words, rows)
        if code in ("heat-balance", "fouling-untold", "unsteady", "uneven-flow")
        else Notice(code, None, words, value=rows)
    )


@dataclass(frozen=True, eq=False, repr=False)
class Reduction(Tabular):
    """What a table of measurements shows, as `hxsize.reduce` returns it.

    `reduction["fouling"]` is one column of results, with a value for each row.

    Attributes:
        case: The case that describes the unit.
        transition: The limits of the transition, if the rows show them.
        paste: The lines that calibrate the case file, if the rows support any.
        notices: The remarks on the table as a whole.
        log: The table, as it was read.
        si: Every column of results as a bare SI array.
        flags: For the code of each notice on single rows, the rows that raise it.
        trend: When the fouling will use up the margin, if the rows are dated and show it growing.
    """

    case: Case
    transition: MeasuredTransition | None
    paste: str
    notices: tuple[Notice, ...]
    _calibration: Calibration | None
    log: Log
    si: Reduced
    flags: Mapping[str, Mask]
    _errors: Mapping[int, str]
    trend: Trend | None = None

    @property
    def changes(self) -> dict[str, object]:
        """The calibration that `paste` holds, as `Case.replace` takes it."""
        return as_changes(self.paste)

    @property
    def errors(self) -> dict[int, str]:
        """The reason why a row has no result, for each such row by its index."""
        return dict(sorted(self._errors.items()))

    def __len__(self) -> int:
        return len(self.log)

    def __getitem__(self, name: str) -> "Quantity[Array] | Array":
        values, kind = self.si.columns()[name]
        column: Quantity[Array] | Array = shown(values, kinds.NUMBER if kind == kinds.SHARE else kind)
        return column

    def _row(self, row: int, columns: Mapping[str, tuple[Array, Kind]]) -> dict[str, Any]:
        if row in self._errors:
            return self.log.origin(row) | {"error": str(self._errors[row])}
        figures = {name + kind.suffix: finite(values[row]) for name, (values, kind) in columns.items()}
        flags = [flag_notice(code, FLAGS[code]).to_dict() for code, raised in self.flags.items() if raised[row]]
        return self.log.origin(row) | figures | {"notices": flags}

    def _body(self) -> dict[str, Any]:
        fit, columns = self._calibration, self.si.columns()
        return {
            "summary": tally(len(self), self._errors),
            "transition": self.transition and dict(vars(self.transition)),
            "calibration": fit
            and {
                "tube_fouling_m2K_W": fit.tube_fouling,
                "coefficient_factor": fit.coefficient_factor,
                "separable": fit.separable,
                "drifting": fit.drifting,
                "annulus_coefficient_factor": self.changes.get("annulus.coefficient_factor"),
                "outside_coefficient_factor": self.changes.get("outside.coefficient_factor"),
                "insulation_conductivity_W_mK": fit.insulation_conductivity,
            },
            "paste": self.paste,
            "changes": self.changes,
            "trend": self.trend and self.trend.to_dict(),
            "notices": [notice.to_dict() for notice in self.notices],
            "rows": (self._row(row, columns) for row in range(len(self))),
        }
