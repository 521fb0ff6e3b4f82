"""Which input is sought, and at which values it is first tried."""

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, column
from hxsize.case.case import Case
from hxsize.case.readers import Amount
from hxsize.case.rules.missing import flow_follows, lacking
from hxsize.case.schema.keys import read_value
from hxsize.case.schema.paths import numeric, only_judges
from hxsize.case.values import Values
from hxsize.core.unit.hardware import MAX_LEGS
from hxsize.errors import CaseError
from hxsize.properties.table import GAS, PropertyTable
from hxsize.setup.variation import input_path, varies_in_a_setup
from hxsize.units import kinds
from hxsize.units.kinds import Kind
from hxsize.units.measure import Measure
from hxsize.units.messages import phrase

# In SI, and far wider than use. Other keys are searched from a hundredth to a hundred times their value.
_RANGES = {
    kinds.MASS_FLOW: (1e-6, 1e4),
    kinds.PRESSURE: (1e3, 2e7),
    kinds.LENGTH: (1e-3, 1e6),
    kinds.AREA: (1e-4, 1e6),
    kinds.DIAMETER: (1e-4, 3.0),
    kinds.FOULING: (1e-8, 1.0),
    kinds.COEFFICIENT: (1e-2, 1e7),
    kinds.CONDUCTIVITY: (1e-3, 1e4),
    kinds.POWER: (1e-2, 1e10),
    kinds.HEAT_FLUX: (1e-1, 1e9),
    kinds.HEAT_PER_LENGTH: (1e-3, 1e8),
    kinds.VELOCITY: (1e-3, 100.0),
    kinds.DIFFERENCE: (1e-2, 2e3),
    kinds.TEMPERATURE: (2.0, 2000.0),
}


@dataclass(frozen=True)
class Unknown:
    path: str
    kind: Kind
    low: float
    high: float
    step: int  # between the values of a key that counts; else 0
    costly: bool  # each value needs a setup of its own
    smallest: float  # of the magnitudes that are tried, where the range reaches zero
    range_is_stated: bool

    def measure(self, value: float) -> Measure:
        return Measure(value, self.kind)

    def first_values(self, costly: bool) -> Array:
        """About 8 % apart, or 1 % for a temperature. Fewer where each costs a table or samples."""
        spacing = (0.01 if self.kind == kinds.TEMPERATURE else 0.08) * (4 if costly or self.costly else 1)
        ends = np.arcsinh(np.array([self.low, self.high]) / self.smallest)
        count = max(int(np.ptp(ends) / spacing), 12 if costly or self.costly else 120)
        values = np.r_[self.low, self.smallest * np.sinh(np.linspace(ends[0], ends[1], count)[1:-1]), self.high]
        return self.allowed(values)

    def allowed(self, values: Array) -> Array:
        values = np.unique(self.step * np.round(values / self.step) if self.step else values)
        return values[(values >= self.low) & (values <= self.high)]


def _left_out(case: Case) -> str:
    lacks = lacking(case)
    derived = [f"{side}.flow" for side, s in case.streams.items() if not s.has("flow") and flow_follows(case, side)]
    keys = list(lacks) or derived
    if len(lacks) > 1 or (keys and not numeric(keys[0])):
        raise CaseError("solve finds one numeric input, and the case must give all the others.", *lacks.values())
    if len(keys) != 1:
        raise CaseError(
            phrase(
                'key: the case does not leave out exactly one input. Name the key to solve for, such as "tube.flow".'
            )
        )
    return keys[0]


def own_phase(case: Case, path: str) -> PropertyTable | None:
    """For a stream's inlet temperature: the phase that it has now or, if it is left out, at room temperature."""
    values = Values(case)
    for side, stream in case.streams.items():
        if path == f"{side}.inlet_temperature" and stream.form.keeps_its_phase and (fluid := values.substance(side)):
            inlet, pressure = values.inlet(side), float(stream.pressure)
            phase = int(fluid.phase(pressure, column(293.15) if inlet is None else inlet).item())
            return fluid.table(pressure, GAS if fluid.name == "steam" else phase)
    return None


def _slow_if_long(case: Case, path: str) -> bool:
    """A very long unit is slow to rate if it has many legs, or if a stream changes phase in it."""
    is_plain = all(each.form.keeps_its_phase or each.form.is_saturated for each in case.streams.values())
    return path == "geometry.length" and (case.geometry.has("leg_length") or not is_plain)


def _usual_range(case: Case, path: str, reader: Amount, kind: Kind) -> tuple[float, float]:
    given = Values(case).find(path)
    nominal = abs(given.item()) if given is not None and given.size == 1 else 0.0
    if reader.whole:
        return reader.least, min(reader.most, MAX_LEGS / 2)
    if path.endswith("quality"):
        return 1e-3, 1.0
    if ".fluid." in path or kind not in _RANGES:
        return (nominal / 100, nominal * 100) if nominal else (max(reader.least, 1e-6), min(reader.most, 1e6))
    low, high = _RANGES[kind]
    if table := own_phase(case, path):
        return max(low, table.low.temperature), min(high, table.high.temperature)
    same = nominal and getattr(case.get(path), "kind", kind) == kind and kind != kinds.TEMPERATURE
    return (min(low, nominal / 10), max(high, nominal * 10)) if same else (low, high)


def unknown_of(case: Case, key: str | None, between: tuple[object, object] | None) -> Unknown:
    path = _left_out(case) if key is None else input_path(key)
    reader = numeric(path)
    if reader is None:
        raise CaseError(
            phrase("<{path}>: only a numeric key can be solved for. Use <--set> to try another choice.", path=path)
        )
    if path in ("segments", "target.confidence") or only_judges(path):
        raise CaseError(
            phrase(
                "<{path}>: it does not change what the unit does. Name a key that does, such as <tube.flow>.", path=path
            )
        )
    given = case.get(path)
    if isinstance(given, tuple):
        raise CaseError(phrase("<{path}>: it is a list. Give a single value to solve for it.", path=path))
    kind = reader.kinds[0] if path.endswith(".flow") else getattr(given, "kind", reader.kinds[0])
    if between is None:
        smallest, high = _usual_range(case, path, reader, kind)
        low = -high if reader.least < 0.0 else 0.0 if reader.least == 0.0 else smallest
    else:
        if not isinstance(between, list | tuple) or len(between) != 2:
            raise CaseError(phrase('between: give two values, such as ("0.05 kg/s", "2 kg/s").'))
        first, last = (
            read_value(f"between, for {path}", end, Amount(reader.kinds, -np.inf, np.inf)) for end in between
        )
        if first.kind != last.kind or first == last:
            raise CaseError(phrase("between: give two different values of one kind for <{path}>.", path=path))
        (low, high), kind = sorted((float(first), float(last))), first.kind
        smallest = low if low > 0.0 else 1e-5 * max(abs(low), abs(high))
    if high < reader.least or low > reader.most:
        raise CaseError(
            phrase(
                "between: <{path}> takes no value in that range. Expected {expected}.",
                path=path,
                expected=reader.expected,
            )
        )
    branches = max(case.geometry.tube_branches, case.geometry.annulus_branches)
    step = (branches if path == "geometry.hairpins" else 1) * reader.whole
    costly = bool(step) or _slow_if_long(case, path) or not varies_in_a_setup(case, path) or path.endswith("leg_length")
    low, high = max(low, reader.least, step or -np.inf), min(high, reader.most)
    return Unknown(path, kind, low, high, step, costly, smallest / 2, between is not None)
