"""Flow along a finned tube: linear triangles over half a fin's pitch, with the metal conducting."""

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import splu

from tests.tools.first_principles.rings import extrapolated


def _clustered(start, end, count):
    return start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, count + 1)))[1:] / 2


class Section:
    """`radii` are the bore's, the tube's outside's and the shell's. With `metal` false the fins are liquid."""

    def __init__(self, radii, count, height, thickness, cells=12, metal=True):
        bore, root, shell = radii
        tip, self.copies = min(root + height, shell), 2 * count
        gap = _clustered(tip, shell, cells) if tip < shell else []
        r = np.r_[np.linspace(bore, root, 4), _clustered(root, tip, 2 * cells), gap][:, None]
        flank = np.arcsin(thickness / 2 / r)
        angle = np.hstack([0 * r, flank / 2, flank + (np.pi / count - flank) * np.linspace(0, 1, cells + 1) ** 2])
        points, node = (r * np.exp(1j * angle)).ravel(), np.arange(angle.size).reshape(angle.shape)
        a, b, c, d = (corner.ravel() for corner in (node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]))
        self.triangles, self.size = np.r_[np.c_[a, b, c], np.c_[a, c, d]], angle.size
        row, column = np.divmod(np.r_[a, a], angle.shape[1])
        self.solid = (row < 3) | ((row < 3 + 2 * cells) & (column < 2) & metal)
        edges = points[np.roll(self.triangles, 1, axis=1)] - points[np.roll(self.triangles, 2, axis=1)]
        self.areas = np.abs((edges[:, 0].conj() * edges[:, 1]).imag) / 2
        self._laplace = (edges[:, :, None].conj() * edges[:, None, :]).real / (4 * self.areas[:, None, None])
        self.free = np.setdiff1d(node, np.r_[self.triangles[self.solid].ravel(), node[-1]])
        self.wet = np.unique(self.triangles[~self.solid])
        arcs = np.diff(angle[0]) * bore / 2
        self.bore = np.r_[np.r_[arcs, 0.0] + np.r_[0.0, arcs], np.zeros(self.size - angle.shape[1])]

    def stiffness(self, weights):
        rows, columns = np.repeat(self.triangles, 3, axis=1).ravel(), np.tile(self.triangles, 3).ravel()
        return coo_array(((self._laplace * weights[:, None, None]).ravel(), (rows, columns))).tocsc()

    def lumped(self, values):
        """The integral over the liquid of a field that is given at the nodes, shared out among them."""
        corners = values[self.triangles]
        parts = (corners + corners.sum(axis=1, keepdims=True)) * (self.areas * ~self.solid)[:, None] / 12
        return np.bincount(self.triangles.ravel(), parts.ravel(), self.size)

    def flow(self, viscosity):
        """Each node's share of the flow, and the pressure gradient for each m3/s."""
        velocity, matrix = np.zeros(self.size), self.stiffness(viscosity * ~self.solid)
        velocity[self.free] = splu(matrix[self.free][:, self.free]).solve(self.lumped(np.ones(self.size))[self.free])
        flows = self.lumped(velocity)
        return flows / flows.sum(), 1.0 / (self.copies * flows.sum())

    def cross_flow(self, surplus):
        """Carries each node's surplus of flow to the others along a potential, and its temperature with it."""
        laplace, inner, potential = self.stiffness(1.0 * ~self.solid), self.wet[1:], np.zeros(self.size)
        potential[inner] = splu(laplace[inner][:, inner]).solve(surplus[inner])
        links = laplace.tocoo()
        entering = np.maximum(links.data * (potential[links.row] - potential[links.col]), 0.0)
        matrix = coo_array((entering, (links.row, links.col)), shape=laplace.shape)
        return diags_array(matrix.sum(axis=1)) - matrix


def finned(section, metal_conductivity, liquid, flow, inlet, length, inside, coefficient, steps=25):
    """The duty and the friction's pressure drop, against a fixed temperature behind a film on the bore."""
    film, rate = coefficient * section.bore, flow * liquid.specific_heat / section.copies
    conduction = section.stiffness(np.where(section.solid, metal_conductivity, liquid.conductivity)) + diags_array(film)
    varies = liquid.viscosity(inlet) != liquid.viscosity(inside)

    def march(count):
        temperature, drop, crossing = np.full(section.size, inlet), 0.0, 0.0 * conduction
        shares, gradient = before, _ = section.flow(liquid.viscosity(np.full(len(section.solid), inlet)))
        for step in np.diff(length * np.linspace(0.0, 1.0, count + 1) ** 2.5):
            if varies:
                shares, gradient = section.flow(liquid.viscosity(temperature[section.triangles].mean(axis=1)))
                crossing = section.cross_flow(rate * (before - shares))
            matrix = diags_array(rate * before) + crossing + step * conduction
            temperature = splu(matrix.tocsc()).solve(rate * before * temperature + step * film * inside)
            before, drop = shares, drop + step * gradient * flow / liquid.density
        return section.copies * rate * abs(before @ temperature - inlet), drop

    return extrapolated(march, steps)
