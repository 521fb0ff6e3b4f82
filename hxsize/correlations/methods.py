"""The methods that a stream can name: which laws each joins, in each situation."""

from __future__ import annotations  # so that `help` shows the short names of the types

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from hxsize.arrays import Array, Number
from hxsize.correlations import auto, laws
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.joins import Custom, EarlyFade, Fade, Join, Line, Swirl, Whole
from hxsize.correlations.special_joins import Coiled, PublishedCoil, Thick
from hxsize.errors import CaseError, did_you_mean

MethodChoice: TypeAlias = str | Callable[[Conditions], Number]
REGIMES = ("laminar", "transition", "turbulent")


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    choose: Callable[[Conditions], Join]
    in_shell: bool = True
    takes_transition: bool = True
    for_a_coil: bool = False  # and for nothing else
    knows_the_entry: bool = True  # else its laminar Nu is that of developed flow

    def why_not(self, c: Conditions) -> str | None:
        """The reason that it does not apply, if there is one."""
        if c.shape != "tube" and not self.in_shell:
            return "is not offered outside a round tube."
        if self.name == "auto":
            return None
        if self.for_a_coil != (c.curvature is not None):
            return f'is for a {"coil" if self.for_a_coil else "straight pipe"}. Use "auto".'
        if c.shear:
            return 'is for a Newtonian fluid. Use "auto".'
        return 'is for an empty tube. With a tape, use "auto".' if c.tape else None


_HEATED_LIQUID = EarlyFade(
    auto.heated_liquid, auto.turbulent_tube, auto.heated_liquid_in_transition, laws.ghajar_tam_turbulent
)
_HORIZONTAL_TUBE = Line(
    auto.horizontal_tube, 2300, 4000, auto.turbulent_tube, bounded=True, inlet_start=auto.line_start
)
_VERTICAL_TUBE = Line(auto.vertical_tube, 2300, 4000, auto.vertical(auto.turbulent_tube), inlet_start=auto.line_start)
_HORIZONTAL_ANNULUS = Line(auto.horizontal_annulus, 2300, 4000, auto.turbulent_annulus, bounded=True)
_VERTICAL_ANNULUS = Line(auto.vertical_annulus, 2300, 4000, auto.vertical(auto.turbulent_annulus))
_FINNED_ANNULUS = Line(auto.finned_annulus, 2300, 1e4, laws.gnielinski_1995, bounded=True)
_SEVERAL_TUBES = Line(auto.several_tubes, 2300, 1e4, laws.gnielinski_1995, bounded=True)
_FORCED_ANNULUS = Line(laws.annulus_laminar, 2300, 1e4, laws.annulus_turbulent)
_FORCED_TUBE = Line(laws.gnielinski_laminar, 2300, 1e4, laws.gnielinski_1995)


def _gnielinski(c: Conditions) -> Join:
    return _FORCED_ANNULUS if c.shape == "annulus" else _FORCED_TUBE


def _auto(c: Conditions) -> Join:
    if c.tape:
        return Swirl(auto.taped_laminar, auto.taped_turbulent)
    if c.shape == "tube":
        if not c.horizontal:
            return _VERTICAL_TUBE
        return _HEATED_LIQUID if c.is_a_heated_liquid_in_a_level_tube else _HORIZONTAL_TUBE
    if c.shape == "annulus":
        return _HORIZONTAL_ANNULUS if c.horizontal else _VERTICAL_ANNULUS
    if c.bundle:
        return _SEVERAL_TUBES
    return _FINNED_ANNULUS if c.fins else _FORCED_TUBE


def _always(chosen: Join) -> Callable[[Conditions], Join]:
    return lambda _: chosen


METHODS = {
    method.name: method
    for method in (
        Method("auto", "hxsize's best estimate for each situation, from measured and computed results", _auto),
        Method(
            "ghajar-tam",
            "Mixed convection and a transition for each inlet; the fade into turbulent flow is assumed",
            _always(Fade(laws.ghajar_tam_laminar, laws.ghajar_tam_turbulent)),
            in_shell=False,
        ),
        Method("gnielinski", "Laminar entry, a line from Re 2300 to 10,000, the 1995 formula", _gnielinski),
        Method(
            "gnielinski-2013",
            "Laminar entry, a line from Re 2300 to 4000, the 2013 formula",
            _always(Line(laws.gnielinski_laminar, 2300, 4000, laws.gnielinski_2013)),
            in_shell=False,
        ),
        Method(
            "gnielinski-1976",
            "Hausen, an assumed line from Re 2300 to 3000, the 1976 formula",
            _always(Line(laws.hausen, 2300, 3000, laws.gnielinski_1976, covers_the_gap=False)),
        ),
        Method(
            "churchill",
            "One formula for developed flow at every Re",
            _always(Whole(laws.churchill, 2100)),
            knows_the_entry=False,
            takes_transition=False,
        ),
        Method(
            "petukhov",
            "Rogers's choice: Depew-August, an assumed line from Re 2300 to 10,000, Petukhov-Popov",
            _always(Line(laws.depew_august, 2300, 1e4, laws.petukhov_popov, covers_the_gap=False)),
        ),
        Method(
            "sieder-tate",
            "Sieder and Tate's two formulas, and an assumed line from Re 2100 to 10,000",
            _always(Line(laws.sieder_tate_laminar, 2100, 1e4, laws.sieder_tate_turbulent, covers_the_gap=False)),
        ),
        Method(
            "hausen",
            "Hausen's laminar entry, an assumed line from Re 2300 to 3000, his 1959 formula",
            _always(Line(laws.hausen, 2300, 3000, laws.hausen_1959, covers_the_gap=False)),
        ),
        Method(
            "dittus-boelter",
            "Developed laminar flow, an assumed line from Re 2300 to 10,000, Dittus-Boelter",
            _always(Line(laws.developed_laminar, 2300, 1e4, laws.dittus_boelter, covers_the_gap=False)),
            knows_the_entry=False,
        ),
        Method(
            "gnielinski-coil",
            "For a coiled tube: the VDI's two formulas for developed flow, and an assumed line up to Re 22,000",
            _always(PublishedCoil(laws.gnielinski_coil)),
            in_shell=False,
            takes_transition=False,
            for_a_coil=True,
        ),
    )
}


def _within_own_limits(chosen: Join, c: Conditions) -> Join:
    if c.transition and isinstance(chosen, Line | Fade):
        return Line(chosen.laminar, *c.transition, chosen.turbulent)
    return chosen


def join(method: MethodChoice, c: Conditions) -> Join:
    """What a method does in this situation, with the stream's own transition limits if it has any."""
    if callable(method):
        return Custom(method)
    if method not in METHODS:
        raise CaseError(f'"{method}" is not a method.{did_you_mean(method, METHODS)}')
    if reason := METHODS[method].why_not(c):
        raise CaseError(f'"{method}" {reason}')
    chosen = METHODS[method].choose(c)
    if method == "auto" and (c.shear or c.curvature is not None):
        plain = _within_own_limits(chosen, c)
        line = _within_own_limits(_HORIZONTAL_TUBE if chosen is _HEATED_LIQUID else chosen, c)
        if c.shear:
            return Thick(plain, line)
        return Coiled(plain, line, auto.coiled_tube if c.shape == "tube" else auto.coiled_annulus)
    return _within_own_limits(chosen, c)


def nusselt(method: MethodChoice, conditions: Conditions) -> Array:
    """A method's local Nusselt number, as the solver uses it. It is continuous at every Re.

        Nu = the method's laminar law, its transition, or its turbulent law, by Re

    Source: each method's own, which `hxsize.methods()` gives.

    Args:
        method: A name that `hxsize.methods()` lists, or a function of the conditions.
        conditions: The state of the flow.

    >>> print(f"{nusselt('dittus-boelter', Conditions(re=1e4, pr=7)):.2f}")
    79.39
    """
    return join(method, conditions).nusselt(conditions)[()]  # a number for numbers, and an array for arrays


def regime_index(re: Number, lower: Number, upper: Number) -> NDArray[np.intp]:
    """The place of each Re in `REGIMES`."""
    return np.add(np.greater(re, lower), np.greater_equal(re, upper), dtype=np.intp)
