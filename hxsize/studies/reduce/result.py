"""What a reduction returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hxsize.arrays import Array, Mask
from hxsize.case.log import Log
from hxsize.case.schema import Schema
from hxsize.studies.batch import tally
from hxsize.studies.notices import Notice
from hxsize.studies.reduce.calibration import Calibration
from hxsize.studies.reduce.transition import Transition
from hxsize.studies.result import Result, finite
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from hxsize.units.measure import quantity

REDUCED: dict[str, Kind] = {
    **{f"{side}duty{part}": kinds.POWER for side in ("", "tube_", "annulus_") for part in ("", "_uncertainty")},
    **dict.fromkeys(("heat_balance_error", "heat_balance_uncertainty"), kinds.SHARE),
    "lmtd": kinds.DIFFERENCE,
    **dict.fromkeys(("u", "u_uncertainty", "clean_u"), kinds.COEFFICIENT),
    **dict.fromkeys(("fouling", "fouling_uncertainty", "fouling_scatter", "tube_fouling"), kinds.FOULING),
    "heat_flux": kinds.HEAT_FLUX,
    "inner_wall_temperature": kinds.TEMPERATURE,
    **dict.fromkeys(("h", "h_uncertainty"), kinds.COEFFICIENT),
    **dict.fromkeys(
        ("re", "pr", "nu", "j", "gr", "gr_star", "ra", "f", "coefficient_factor", "model_j", "model_f"), kinds.NUMBER
    ),
}
FLAGS = {
    "heat-balance": "The heat balance is off by more than twice its standard uncertainty. Check the instruments.",
    "better-than-clean": "More heat passes than the clean model gives, so the fouling is negative.",
    "fouling-within-scatter": "The fouling is smaller than the correlations' own scatter, so the data do not prove it.",
    "h-uncertain": "The tube's film is so little of the resistance that its h and Nu are uncertain by over 30 %.",
    "no-match": "No fouling, or no h in the tube, makes the model pass this duty.",
    "bad-measurement": "The pressure drop could not be read, so there is no f.",
}


@dataclass(frozen=True, eq=False, repr=False)
class Reduction(Result):
    """What each row of measurements gives, and what they give together. `reduction["fouling"]` is one column."""

    case: Schema
    transition: Transition | None
    paste: str  # lines for the case file
    notices: tuple[Notice, ...]
    _calibration: Calibration | None
    _log: Log
    _figures: Mapping[str, Array]
    _flags: Mapping[str, Mask]
    _errors: Mapping[int, str]

    @property
    def errors(self) -> dict[int, str]:
        return dict(sorted(self._errors.items()))

    def __len__(self) -> int:
        return len(self._log)

    def __getitem__(self, name: str) -> Any:
        values = self._figures[name].copy()
        return values if REDUCED[name].unit == "dimensionless" else quantity(values, REDUCED[name])

    def _row(self, row: int) -> dict[str, Any]:
        if row in self._errors:
            return self._log.origin(row) | {"error": str(self._errors[row])}
        figures = {name + REDUCED[name].suffix: finite(values[row]) for name, values in self._figures.items()}
        flags = [Notice(code, None, FLAGS[code]).to_dict() for code, raised in self._flags.items() if raised[row]]
        return self._log.origin(row) | figures | {"notices": flags}

    def _body(self) -> dict[str, Any]:
        fit = self._calibration
        return {
            "summary": tally(len(self), self._errors),
            "transition": self.transition and dict(vars(self.transition)),
            "calibration": fit
            and {
                "tube_fouling_m2K_W": fit.tube_fouling,
                "coefficient_factor": fit.coefficient_factor,
                "separable": fit.separable,
                "drifting": fit.drifting,
            },
            "paste": self.paste,
            "notices": [notice.to_dict() for notice in self.notices],
            "rows": map(self._row, range(len(self))),
        }
