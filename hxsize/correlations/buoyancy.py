"""What buoyancy does to heat transfer and to friction. The laws for a horizontal pipe are fits to computed flows."""

import numpy as np

from hxsize.arrays import Array, Number
from hxsize.correlations.tube import cube

MOST_RAYLEIGH = 1e8  # no flow was computed beyond this, so Ra is held there


def _boundary_layer(ra: Number, pr: Number) -> tuple[Array, Array]:
    """Returns R = Ra^(1/4), and R/(1 + 0.26/Pr)^(1/4), to which the Nu of a natural boundary layer is proportional."""
    r = np.sqrt(np.sqrt(np.minimum(ra, MOST_RAYLEIGH)))
    return r, r / np.sqrt(np.sqrt(1.0 + 0.26 / pr))


def natural_tube(ra: Number, pr: Number, gz: Number, viscosity_ratio: Number, flux_weight: Number) -> Array:
    """Returns the Nu that buoyancy alone gives in a horizontal tube. It rises as the secondary flow builds up.

        N = [0.39 + 0.32 (1 - 0.45 w) s/(s + 0.46)] M^0.21 R/(1 + 0.26/Pr)^(1/4),    s = R/Gz

    >>> print(f"{natural_tube(1e6, 5, 20, 1.5, 0):.3f}")
    21.688
    """
    r, layer = _boundary_layer(ra, pr)
    s, w = r / gz, np.minimum(np.maximum(flux_weight, 0.0), 1.0)
    nusselt: Array = (0.39 + 0.32 * (1.0 - 0.45 * w) * s / (s + 0.46)) * np.power(viscosity_ratio, 0.21) * layer
    return nusselt


def natural_annulus(ra: Number, pr: Number, viscosity_ratio: Number, a: Number) -> Array:
    """Returns the Nu that buoyancy alone gives in a horizontal annulus, whose ratio of diameters is a.

        N = 0.485 (1/a - 1)^0.2 M^0.24 R/(1 + 0.26/Pr)^(1/4)

    >>> print(f"{natural_annulus(1e6, 5, 1.5, 0.6):.3f}")
    15.392
    """
    nusselt: Array = 0.485 * (1.0 / a - 1.0) ** 0.2 * np.power(viscosity_ratio, 0.24) * _boundary_layer(ra, pr)[1]
    return nusselt


def mixed(forced: Array, natural: Array) -> Array:
    """Returns the Nu of mixed convection, which is (forced^6 + natural^6)^(1/6)."""
    nusselt: Array = forced * np.sqrt(np.cbrt(1.0 + cube(np.square(natural / forced))))
    return nusselt


def friction_in_a_tube(ra: Number, pr: Number) -> tuple[float, Array]:
    """Returns the exponent of M that a stirred flow's laminar f tends to, and the factor that its stirring costs."""
    return -0.28, np.power(1.0 + np.minimum(ra, MOST_RAYLEIGH) / (4400.0 * np.power(pr, 2.1)), 0.14)


def friction_in_an_annulus(ra: Number, pr: Number) -> tuple[float, Array]:
    """Returns the exponent of M that a stirred flow's laminar f tends to, and the factor that its stirring costs."""
    return -0.17, np.power(1.0 + np.minimum(ra, MOST_RAYLEIGH) / (2.4e5 * pr), 0.1)


def aided_cube(gr: Number, re: Number) -> Array:
    """Returns 2.049 Gr/Re, which adds to the cube of a laminar Nu where buoyancy aids a vertical flow."""
    return 2.049 * np.divide(gr, re)


def buoyancy_number(gr: Number, nusselt: Number, re: Number, pr: Number) -> Array:
    """Returns Jackson's Bo = Gr Nu/(Re^3.425 Pr^0.8), which tells how far buoyancy alters a vertical turbulent flow."""
    number: Array = gr * nusselt / (np.power(re, 3.425) * np.power(pr, 0.8))
    return number


def turbulence_left(bo: Number) -> Array:
    """Returns the factor on a turbulent Nu where buoyancy aids a vertical flow. The depth and the shape are assumed.

        y = 1 - 0.5 exp(-[ln(Bo/8e-6)/0.8]^2)

    >>> print(f"{turbulence_left(3e-6):.3f}, {turbulence_left(8e-6):.3f}, {turbulence_left(3e-5):.3f}")
    0.889, 0.500, 0.967
    """
    return 1.0 - 0.5 * np.exp(-np.square(np.log(np.maximum(bo, 1e-12) / 8e-6) / 0.8))
