"""Longitudinal fins."""

from __future__ import annotations  # so that `help` shows the short names of the types

from dataclasses import dataclass

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.annulus import annulus_reynolds

LEAST_ASPECT = 0.9


def fin_efficiency(coefficient: Number, conductivity: Number, height: Number, thickness: Number) -> Array:
    """The efficiency of a straight fin whose tip is ignored.

        eta = tanh(m H)/(m H),    m = sqrt(2 h/(k t))

    Source: the exact solution of conduction along the fin. In the example m H = 1.

    Args:
        coefficient: The film coefficient on the fin, in W/m2K.
        conductivity: The fin's thermal conductivity, in W/m K.
        height: The fin's height, in m.
        thickness: The fin's thickness, in m.

    >>> print(f"{fin_efficiency(250, 50, 0.01, 0.001):.4f}")
    0.7616
    """
    reach = height * np.sqrt(2.0 * coefficient / (conductivity * thickness))
    return np.tanh(reach) / reach


@dataclass(frozen=True)
class FinnedSection:
    """What laminar flow depends on in a shell round one finned tube. The formulas are fits to computed solutions."""

    count: Number
    aspect: Number  # A: the fins' height over the mean gap between them
    clearance: Number  # from the tips to the shell, in metres
    bypass: Number  # b: the share of the flow that passes over the tips
    f_re: Number
    entry: Number  # N2 over Gz^(1/3), for fins that conduct perfectly and take all the flow
    slenderness: Number  # 2 H^2/(t Dh)
    developed_resistance: Number  # 1/N1 for fins that conduct perfectly

    def nusselt(self, gz: Number, conductivity_ratio: Number) -> Array:
        """Local, with the tube's wall at a uniform temperature. It acts on the bare area plus eta times the fins'."""
        weakness, root = self.slenderness / conductivity_ratio, np.cbrt(gz)
        developed = 1.0 / (self.developed_resistance + 0.4 * weakness)
        starved = np.sqrt(1.0 + 2.1 * self.aspect * self.bypass / (1.0 - self.bypass) / (root * root))
        entry = self.entry * root * np.power(1.0 + 6.0 * weakness, -0.2) / starved
        nusselt: Array = np.power(np.power(developed, 2.5) + np.power(entry, 2.5), 0.4)
        return nusselt


def finned_section(shell: Number, outer: Number, count: Number, height: Number, thickness: Number) -> FinnedSection:
    """From the shell's bore, the tube's outer diameter and the fins, in metres."""
    clearance = np.maximum((shell - outer) / 2.0 - height, 0.0)
    root_gap, tip_gap = np.pi * outer / count - thickness, np.pi * (outer + 2.0 * height) / count - thickness
    aspect = 2.0 * height / (root_gap + tip_gap)
    area = np.pi / 4.0 * (shell**2 - outer**2) - count * height * thickness
    diameter = 4.0 * area / (np.pi * (shell + outer) + count * (2.0 * height - thickness))
    over_tips = np.pi * (shell - clearance) / count * clearance * (clearance + 0.32 * tip_gap) ** 2
    end_walls = np.exp(-0.86 * tip_gap / height / (1.0 + 4.8 * clearance / tip_gap))
    between = height * (root_gap + tip_gap) * (root_gap**2 + tip_gap**2) / 4.0 * end_walls
    f_re, bypass = 24.0 * diameter**2 * area / count / (over_tips + between), over_tips / (over_tips + between)
    # The fit grows without limit as the fins shrink, so it is led to the plain annulus.
    plain, entry = 64.0 / annulus_reynolds(1.0, outer / shell), 1.07 * np.cbrt(f_re / 64.0)
    f_re = plain + np.minimum(aspect / LEAST_ASPECT, 1.0) * (f_re - plain)
    bypass = np.minimum(bypass, 1.0 - 1e-12)
    resistance = (1.0 - bypass) ** 1.5 / (3.5 * np.sqrt(root_gap / tip_gap) * aspect**0.4) + 0.5 * aspect * bypass**1.75
    return FinnedSection(
        count, aspect, clearance, bypass, f_re, entry, 2.0 * height**2 / (thickness * diameter), resistance
    )
