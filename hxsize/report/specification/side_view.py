"""The unit from the side, with its connections. It is a diagram, and not to scale."""

from dataclasses import dataclass, field
from math import isfinite

from markupsafe import Markup, escape

from hxsize.case.case import Case
from hxsize.core.sides import Side
from hxsize.core.unit.hardware import Hardware
from hxsize.report.sheet import Style
from hxsize.results.rating import Rating
from hxsize.units import kinds

_LEFT, _RIGHT, _MIDDLE = 70, 246, 66  # of the legs, in a box of 320 by 150
_PITCH, _SHELL, _NOZZLE = 24, 6, 13
_MOST_LEGS = 4


@dataclass
class _Drawing:
    parts: list[str] = field(default_factory=list)

    def path(self, look: str, steps: str) -> None:
        self.parts.append(f'<path class="{look}" d="{steps}"/>')

    def text(self, x: float, y: float, words: str, anchor: str = "middle") -> None:
        self.parts.append(f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{escape(words)}</text>')

    def connection(self, side: Side, end: str, x: float, y: float, out: complex) -> None:
        """A stub with a flange, an arrow that shows the flow, and a label. `out` points away from the unit."""
        root = complex(x, y)
        flange, far, across = root + _NOZZLE * out, root + (_NOZZLE + 9) * out, 4j * out
        tip, base = (far - 7 * out, far) if end == "in" else (far, far - 7 * out)

        def at(point: complex) -> str:
            return f"{point.real:g} {point.imag:g}"

        self.path(side, f"M{at(root)}L{at(flange)}M{at(flange - across)}L{at(flange + across)}")
        self.path(f"{side} solid", f"M{at(tip)}L{at(base - 0.6 * across)}L{at(base + 0.6 * across)}Z")
        label = f"{side.capitalize()} {end}"
        if out.imag:
            inward = 1 if x < (_LEFT + _RIGHT) / 2 else -1
            self.text(x + 8 * inward, flange.imag + 3 + 2 * out.imag, label, "start" if inward > 0 else "end")
        else:
            self.text(far.real + 2 * out.real, y + 3, label, "start" if out.real > 0 else "end")

    def dimension(self, y: float, words: str) -> None:
        self.path("thin", f"M{_LEFT} {y}H{_RIGHT}M{_LEFT} {y - 3}v6M{_RIGHT} {y - 3}v6")
        self.text((_LEFT + _RIGHT) / 2, y + 10, words)


def _legs(drawing: _Drawing, count: int, case: Case, down: int) -> None:
    """The tube stream enters at the left. It goes `down` from leg to leg if that is 1, and up if it is -1."""
    levels = [_MIDDLE + down * _PITCH * (place - (count - 1) / 2) for place in range(count)]
    width, radius = _RIGHT - _LEFT, _PITCH / 2
    for place, y in enumerate(levels):
        if case.geometry.insulation:
            drawing.path("insulation", f"M{_LEFT} {y - _SHELL - 3}h{width}v{2 * _SHELL + 6}h{-width}Z")
        if case.annulus:
            drawing.path("shell", f"M{_LEFT} {y - _SHELL}h{width}v{2 * _SHELL}h{-width}Z")
        drawing.path("tube", f"M{_LEFT - 4} {y}h{width + 8}")
        if place:
            at_right = place % 2
            end, sweep = _RIGHT + 4 if at_right else _LEFT - 4, int(at_right == (down < 0))
            drawing.path("tube", f"M{end} {y}a{radius} {radius} 0 0 {sweep} 0 {-down * _PITCH}")
            if case.annulus:
                drawing.path(
                    "annulus",
                    f"M{_RIGHT - 10 if at_right else _LEFT + 10} {y - down * _SHELL}v{down * (2 * _SHELL - _PITCH)}",
                )
    ends_right = count % 2
    drawing.connection("tube", "in", _LEFT - 4, levels[0], -1)
    drawing.connection("tube", "out", _RIGHT + 4 if ends_right else _LEFT - 4, levels[-1], 1 if ends_right else -1)
    if case.annulus:
        first, last = ("out", "in") if case.geometry.arrangement == "counterflow" else ("in", "out")
        drawing.connection("annulus", first, _LEFT + 10, levels[0] - down * _SHELL, -down * 1j)
        drawing.connection(
            "annulus", last, _RIGHT - 10 if ends_right else _LEFT + 10, levels[-1] + down * _SHELL, down * 1j
        )


def _coil(drawing: _Drawing, case: Case, down: int) -> None:
    top, rise, turns = _MIDDLE - 35 * down, 14 * down, 5
    across = _RIGHT - _LEFT
    turn = f"c0 {rise / 2} {across} {rise} {across} {rise / 2}c0 {-rise / 2} {-across} 0 {-across} {rise / 2}"
    for look in ("jacket", "tube")[not case.annulus :]:
        drawing.path(look, f"M{_LEFT} {top}{turn * turns}")
    drawing.connection("tube", "in", _LEFT, top, -1)
    drawing.connection("tube", "out", _LEFT, top + rise * turns, -1)
    if case.annulus:
        first, last = ("out", "in") if case.geometry.arrangement == "counterflow" else ("in", "out")
        drawing.connection("annulus", first, _LEFT + 10, top - 2 * down, -down * 1j)
        drawing.connection("annulus", last, _LEFT + 10, top + rise * turns + down, down * 1j)


def _direction(rating: Rating) -> int:
    """The tube stream runs down, unless that would have a vapour condense as it rises or a liquid boil as it falls."""
    for side, stream in rating.case.streams.items():
        if not stream.form.keeps_its_phase:
            against = side == "annulus" and rating.case.geometry.arrangement == "counterflow"
            return 1 if (rating.si.stream(side).gain < 0.0) != against else -1
    return 1


def side_view(rating: Rating, hardware: Hardware, style: Style) -> tuple[Markup, str]:
    """An SVG element, and its caption."""
    drawing, geometry, remarks = _Drawing(), rating.case.geometry, ["Not to scale."]
    legs = int(hardware.legs().item())
    if not isfinite(rating.si.length):
        return Markup(), "The case gives an area, and no pipes."
    if hardware.coil:
        _coil(drawing, rating.case, _direction(rating))
        across, height = style.amount(hardware.coil.diameter.item(), kinds.DIAMETER), rating.si.coil_height
        drawing.dimension(135, f"{across} across, {style.amount(height, kinds.DIAMETER)} high")
    else:
        drawn = legs if legs <= _MOST_LEGS else _MOST_LEGS - legs % 2
        _legs(drawing, drawn, rating.case, _direction(rating))
        leg = geometry.leg_length if legs > 1 and geometry.leg_length else rating.si.length / hardware.branches
        drawing.dimension(135, style.answer(leg, kinds.LENGTH, "geometry.leg_length", 4))
        if drawn < legs:
            remarks.append(f"{drawn} of {legs} legs in series are drawn.")
    if hardware.branches > 1:
        remarks.append(f"One of {hardware.branches} branches.")
    if geometry.orientation != "horizontal" and not hardware.coil:
        remarks.append(
            f"It stands upright, with the tube's inlet {'below' if geometry.orientation == 'upflow' else 'on top'}."
        )
    picture = f'<svg role="img" aria-label="Side view" viewBox="0 0 320 150">{"".join(drawing.parts)}</svg>'
    return Markup(picture), " ".join(remarks)
