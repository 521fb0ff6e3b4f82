"""Laminar flow along several plain tubes in one shell. Lengths are in outer diameters of a tube."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxsize.arrays import Array, Number

USUAL_PITCH, LEAST_PITCH = 1.25, 1.05
_LEAST_CLEARANCE = 0.1  # between the bundle and the shell, on the diameter


class Lattice(NamedTuple):
    """The most compact layout of some tubes on a triangular pitch of 1."""

    centres: NDArray[np.complex128]
    span: float  # the diameter of the circle through the outermost centres
    raggedness: float  # how far the outline is from a circle

    def width(self, pitch: Number) -> Number:
        """Returns the diameter of the circle that just holds the tubes."""
        return self.span * pitch + 1.0

    def widest_pitch(self, shell: Number) -> Number:
        """Returns the pitch at which the tubes leave the least usual clearance to a shell."""
        return (shell - 1.0 - _LEAST_CLEARANCE) / self.span

    @property
    def tightest_shell(self) -> float:
        """No layout that can be built fits a narrower bore, whatever its pattern. This bound is assumed."""
        return 0.88 * float(self.width(LEAST_PITCH))


@lru_cache(maxsize=64)
def lattice(count: int) -> Lattice:
    """Returns the layout that is centred on a tube, between two or between three, whichever is narrowest.

    >>> print(f"{lattice(12).span:.4f}, {lattice(12).raggedness:.4f}")
    3.0551, 0.5370
    """
    steps, slant = np.arange(-(reach := int(np.sqrt(count)) + 2), reach + 1), np.exp(1j * np.pi / 3)
    sites = (steps[:, None] + steps * slant).ravel()
    layouts = [sites - centre for centre in (0.0, 0.5, (1.0 + slant) / 3)]
    nearest = [each[np.abs(each).round(9).argsort(kind="stable")[:count]] for each in layouts]
    centres = min(nearest, key=lambda each: np.abs(each).max().round(9))
    radii = np.abs(centres)
    return Lattice(centres, float(2.0 * radii.max()), float(8.0 * np.mean(radii**2) - 1.1027 * (count - 1)))


@dataclass(frozen=True)
class BundleSection:
    """A core between the tubes, and a lane between them and the shell. The formulas are fits to computed flows."""

    count: int
    pitch: Number
    gap: Number  # from the outermost tubes to the shell
    shell: Number
    pitch_is_known: bool
    is_too_tight: Number  # 1 where the tubes only fit in another pattern, so that a wider shell stands in
    hydraulic_diameter: Number
    f_re: Number
    lane_share: Number  # b, of the flow
    lane_width: Number  # h
    lane_nusselt: Number  # of developed flow

    def nusselt(self, gz: Number) -> Array:
        """Returns the local Nu at a uniform wall temperature. The slow core runs out of heat before the lane does."""
        n, d, b = self.count, self.shell, self.lane_share
        entry, facing_the_lane = 1.07 * np.cbrt(gz * self.f_re / 64.0), d / (d + 0.66 * n)
        lane = np.hypot(self.lane_nusselt, facing_the_lane * entry) / (1.0 + (self.lane_width / 4.0) ** 4) ** (1 / 8)
        core = (1.0 - facing_the_lane) * np.hypot(5.0 * self.hydraulic_diameter, entry)
        left_in_core = np.exp(-5.0 * n * np.maximum(core / (1.0 - b) - lane / b, 0.0) / ((n + d) * gz))
        nusselt: Array = (lane + left_in_core * core) / (b + left_in_core * (1.0 - b))
        return nusselt


def assumed_pitch(count: int, shell: Number) -> Array:
    """Returns the usual pitch, or a closer one if the shell is too narrow for that."""
    return np.clip(lattice(count).widest_pitch(shell), LEAST_PITCH, USUAL_PITCH)


def bundle_section(count: int, shell: Number, stated_pitch: Number | None = None) -> BundleSection:
    """Returns what laminar flow depends on, for `count` tubes in a shell of this bore.

    >>> section = bundle_section(7, 4.0, 1.25)
    >>> print(f"{section.f_re:.2f}, {section.nusselt(100):.3f}")
    81.72, 5.374
    """
    n, layout, known = count, lattice(count), stated_pitch is not None
    p = assumed_pitch(n, shell) if stated_pitch is None else stated_pitch
    d = shell if known else np.maximum(shell, layout.width(LEAST_PITCH) + _LEAST_CLEARANCE)
    area, ragged = d**2 - n, layout.raggedness * p**2
    diameter, h = area / (d + n), d - p * (1.05 * np.sqrt(n) - 1.3) - 1.24
    lane_cubed = (h**2 + 0.4 * ragged) ** 1.5
    core, lane = (n - np.sqrt(n)) * (1.1027 * p**2 - 1.0) ** 2.8 / 124.0, (2.0 * d - h) * lane_cubed / 116.0
    return BundleSection(
        count=n,
        pitch=p,
        gap=np.round((d - layout.width(p)) / 2.0, 9),
        shell=d,
        pitch_is_known=known,
        is_too_tight=1.0 * np.greater(d, shell),
        hydraulic_diameter=diameter,
        f_re=area * diameter**2 / (core + lane),
        lane_share=lane / (core + lane),
        lane_width=h,
        lane_nusselt=2.6 * (d / n) * diameter * lane_cubed / (h**4 + 2.3 * ragged**2),
    )
