"""Axial segments, graded toward both ends of every leg."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hxsize.arrays import Array, Index
from hxsize.core.unit.hardware import Hardware

MAX_CELLS = 100_000


@lru_cache(maxsize=64)
def _grading(sections: int, legs: int, segments: int) -> tuple[Index, Index, Array]:
    """Returns each cell's section and leg, its share of the leg, and its place in the leg from either end.

    This is the midpoint rule after the substitution x = s - sin(2 pi s)/(2 pi). Near an end x grows as s^3,
    which takes the singularity out of every entry law up to x^(-2/3).
    """
    s = (np.arange(segments) + 0.5) / segments
    weight = 1.0 - np.cos(2.0 * np.pi * s)
    place = s - np.sin(2.0 * np.pi * s) / (2.0 * np.pi)
    section, leg = np.divmod(np.arange(sections * legs).repeat(segments), legs)
    return section, leg, np.tile([weight / weight.sum(), place, place[::-1]], sections * legs)


@dataclass(frozen=True)
class Grid:
    """Arrays run over (points, cells): section after section, and within each along the tube stream."""

    sections: int
    legs: int  # in a section
    segments: int  # in a leg
    width: Array
    from_start: Array  # of the leg, along the tube stream
    from_end: Array
    leg_length: Array
    section_length: Array
    leg: Index  # within the section
    section: Index

    @property
    def places(self) -> Array:
        """The places of a leg's cells, as shares of its length."""
        return np.asarray(_grading(self.sections, self.legs, self.segments)[2][1, : self.segments])

    def by_section(self, cells: Array) -> Array:
        return cells.reshape(len(cells), self.sections, -1)

    def accumulated(self, cells: Array) -> Array:
        """Returns the running sum along each section."""
        return self.by_section(cells).cumsum(axis=2).reshape(len(cells), -1)

    def from_zero(self, cells: Array) -> Array:
        """Takes what has built up by the end of each cell, and returns it at every node, from zero in each section."""
        ends = self.by_section(cells)
        nodes = np.zeros((*ends.shape[:2], ends.shape[2] + 1))
        nodes[:, :, 1:] = ends
        return nodes

    def mean(self, cells: Array) -> Array:
        """Returns each point's mean over the length."""
        mean: Array = (cells * self.width).sum(axis=1) / (self.sections * self.section_length[:, 0])
        return mean


def cell_count(hardware: Hardware, segments: int) -> int:
    """Returns the cells of one point's grid, for points that all have the same number of legs."""
    return segments * int(hardware.legs()[0, 0]) * hardware.sections


def make_grid(hardware: Hardware, segments: int) -> Grid:
    """Returns the grid for points that all have the same number of legs."""
    legs, sections = int(hardware.legs()[0, 0]), hardware.sections
    section, leg, shares = _grading(sections, legs, segments)
    section_length = hardware.length / hardware.branches
    length = section_length
    if hardware.leg_length is not None and legs > 1:
        last = section_length - (legs - 1) * hardware.leg_length
        length = np.where(leg < legs - 1, hardware.leg_length, last)
    width, from_start, from_end = shares[:, None, :] * length
    return Grid(sections, legs, segments, width, from_start, from_end, length, section_length, leg, section)


def positions(grid: Grid, hardware: Hardware) -> tuple[Array, Array]:
    """Returns the distances along the tube stream at which each cell is evaluated, and at which it begins."""
    passed = grid.section * grid.section_length * hardware.in_series("tube")
    earlier_legs = 0.0 if hardware.leg_length is None else grid.leg * hardware.leg_length
    width = grid.by_section(grid.width)
    begins = (width.cumsum(axis=2) - width).reshape(grid.width.shape)
    return passed + earlier_legs + grid.from_start, passed + begins
