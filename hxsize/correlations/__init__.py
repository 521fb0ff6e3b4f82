"""Published formulas as plain functions of arrays, and the methods that join them."""

from hxsize.correlations.annulus import (
    annulus_developed,
    annulus_laminar_local,
    annulus_laminar_mean,
    annulus_reynolds,
    annulus_turbulent,
)
from hxsize.correlations.coil import gnielinski_coil
from hxsize.correlations.condensing import chato, falling_film, nusselt_horizontal
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.fins import fin_efficiency
from hxsize.correlations.friction import colebrook, friction_factor, shah_local, shah_mean
from hxsize.correlations.inlets import inlet
from hxsize.correlations.methods import nusselt
from hxsize.correlations.surroundings import churchill_bernstein, churchill_chu_horizontal, churchill_chu_vertical
from hxsize.correlations.tape import tape_laminar_local, tape_laminar_mean, tape_turbulent
from hxsize.correlations.tube import (
    churchill,
    depew_august_local,
    depew_august_mean,
    dittus_boelter,
    ghajar_tam_laminar,
    ghajar_tam_transition,
    ghajar_tam_turbulent,
    gnielinski_1976,
    gnielinski_1995,
    gnielinski_2013,
    gnielinski_laminar_local,
    gnielinski_laminar_mean,
    hausen_1959,
    hausen_local,
    hausen_mean,
    length_factor_local,
    length_factor_mean,
    petukhov_popov,
    sieder_tate_laminar_local,
    sieder_tate_laminar_mean,
    sieder_tate_turbulent,
)

__all__ = [
    "Conditions",
    "annulus_developed",
    "annulus_laminar_local",
    "annulus_laminar_mean",
    "annulus_reynolds",
    "annulus_turbulent",
    "chato",
    "churchill",
    "churchill_bernstein",
    "churchill_chu_horizontal",
    "churchill_chu_vertical",
    "colebrook",
    "depew_august_local",
    "depew_august_mean",
    "dittus_boelter",
    "falling_film",
    "fin_efficiency",
    "friction_factor",
    "ghajar_tam_laminar",
    "ghajar_tam_transition",
    "ghajar_tam_turbulent",
    "gnielinski_1976",
    "gnielinski_1995",
    "gnielinski_2013",
    "gnielinski_coil",
    "gnielinski_laminar_local",
    "gnielinski_laminar_mean",
    "hausen_1959",
    "hausen_local",
    "hausen_mean",
    "inlet",
    "length_factor_local",
    "length_factor_mean",
    "nusselt",
    "nusselt_horizontal",
    "petukhov_popov",
    "shah_local",
    "shah_mean",
    "sieder_tate_laminar_local",
    "sieder_tate_laminar_mean",
    "sieder_tate_turbulent",
    "tape_laminar_local",
    "tape_laminar_mean",
    "tape_turbulent",
]
