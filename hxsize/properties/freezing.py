"""The temperature at which one part of a liquid mixture starts to freeze out."""

from math import log

from hxsize.properties.table import GAS_CONSTANT


def freezing_point(melting_point: float, heat_of_fusion: float, activity: float) -> float:
    """Returns it by Schröder and van Laar's equation, for a part that forms a pure solid. The heat is for a mole.

        1/T = 1/Tm - R ln(activity)/H

    Benzene with 10 mol% of another liquid freezes at about -1 C:

    >>> print(f"{freezing_point(278.65, 9870, 0.9) - 273.15:.0f}")
    -1
    """
    return 1.0 / (1.0 / melting_point - GAS_CONSTANT * log(min(activity, 1.0)) / heat_of_fusion)
