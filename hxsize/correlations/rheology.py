"""A liquid whose stress is tau0 + K rate^n. An annulus is taken as a slot."""

from typing import NamedTuple

import numpy as np

from hxsize.arrays import Array, Number


class Shear(NamedTuple):
    """How such a liquid flows at a place."""

    n: float
    y: Number  # the yield stress over the wall's
    d: Number  # the wall's shear rate over a Newtonian liquid's
    n_prime: Number  # Metzner and Reed's index

    @property
    def weight(self) -> Array:
        """From 0 for a Newtonian liquid to 1 for one that plainly is not."""
        return np.clip(np.abs(self.n_prime - 1.0) / 0.05, 0.0, 1.0)

    @property
    def onset(self) -> Number:
        """Mishra and Tripathi's critical Re, over 2100."""
        return (4.0 * self.n_prime + 2.0) * (5.0 * self.n_prime + 3.0) / (3.0 * (3.0 * self.n_prime + 1.0) ** 2)


def _profile(n: float, y: Number, q: Number, slot: bool) -> Shear:
    """q is 1 - y, which a subtraction would lose where the yield stress is nearly all."""
    s = 1.0 / n
    if slot:
        d = 1.0 / (3.0 * q * (q / (2.0 + s) + y / (1.0 + s)))
        return Shear(n, y, d, 1.0 / (3.0 * d - 2.0))
    d = 1.0 / (4.0 * q * (q * q / (3.0 + s) + 2.0 * y * q / (2.0 + s) + y * y / (1.0 + s)))
    return Shear(n, y, d, 1.0 / (4.0 * d - 3.0))


def wall_stress(newtonian: Number, n: float, yield_stress: Number, slot: bool) -> tuple[Array, Shear]:
    """The wall's stress in laminar flow. `newtonian` is K N^n, with N = 8u/D in a tube and 12u/Dh in a slot.

    >>> print(f"{wall_stress(10 * 200**0.4, 0.4, 30.0, False)[0]:.2f}")
    130.72
    """
    shear = _profile(n, 0.0, 1.0, slot)
    viscous = np.asarray(newtonian * shear.d**n)
    for _ in range(6 * bool(np.any(yield_stress))):  # Newton's method, on the logarithm of the viscous stress
        stress = yield_stress + viscous
        shear = _profile(n, yield_stress / stress, q := viscous / stress, slot)
        if not (np.abs((miss := newtonian * shear.d**n / viscous) - 1.0) > 1e-10).any():
            break
        viscous = viscous * miss ** (shear.n_prime / (n * q))
    return yield_stress + viscous, shear


def stress_ratio(shear: Shear, factor: Array, slot: bool) -> Array:
    """By how much the wall's stress changes if K does by a factor."""
    return wall_stress(factor * (1.0 - shear.y) / shear.d**shear.n, shear.n, shear.y, slot)[0]


def heat_factor(shear: Shear, gz: Array, ratio: Number, p: Array, slot: bool) -> Array:
    """E, on the forced laminar Nu. `ratio` is the bulk's K over the wall's, and p its exponent in Nu."""
    c1, g0, c2, c3, c4 = (2.5, 225.0, 0.78, 2.0, 5.2) if slot else (1.5, 3.5, 0.37, 1.6, 3.7)
    log_ratio = p * np.log(ratio)
    z = np.log(shear.d) / 3.0 + np.arcsinh(c1 * (1.0 / shear.n - 1.0) * log_ratio) / c1
    return np.asarray(np.exp(z / (1.0 + (g0 / gz) ** c2 * np.exp(c3 * z + c4 * log_ratio))))


def _dodge_metzner(re: Number, index: Number) -> Array:
    """1/sqrt(f) of Fanning's f, by Newton's method."""
    slope = 4.0 / (np.log(10.0) * np.power(index, 0.75))
    known, root = slope * np.log(re) - 0.4 / np.power(index, 1.2), np.asarray(10.0)
    for _ in range(6):
        root = root - (root + slope * (2.0 - index) * np.log(root) - known) / (1.0 + slope * (2.0 - index) / root)
    return root


def turbulent_friction_ratio(re: Number, n_prime: Number) -> Array:
    """Dodge and Metzner's f over a Newtonian liquid's. Below n' 0.36 it would soon fall under the laminar f.

    >>> print(f"{turbulent_friction_ratio(1e4, 0.5):.3f}")
    0.631
    """
    return np.square(_dodge_metzner(re, 1.0) / _dodge_metzner(re, np.maximum(n_prime, 0.36)))
