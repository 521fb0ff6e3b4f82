"""Turns a case's values into the solver's plain input."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from hxsize.case.values import Values
from hxsize.core.outer.flux import ImposedFlux
from hxsize.core.outer.losing_shell import LosingShell
from hxsize.core.outer.stream import ShellStream
from hxsize.core.outer.surroundings import Surroundings
from hxsize.core.problem import Control, Goal, OuterSide, Problem
from hxsize.core.sides import SIDES, Side
from hxsize.core.streams.base import Feed
from hxsize.core.unit.hardware import Hardware
from hxsize.setup.hardware import hardware_of
from hxsize.setup.streams.forms import FORM_SETUPS
from hxsize.setup.surroundings import ambient_of
from hxsize.units import kinds


def _goals(values: Values) -> dict[str, Goal]:
    goals = {}
    for name in values.case.target.aims:
        side = next((side for side in SIDES if name.startswith(side)), None)
        goals[name] = Goal(side, name.removeprefix(f"{side}_"), values[f"target.{name}"])
    return goals


def _with_derived_flows(values: Values, feeds: dict[Side, Feed], goals: Iterable[Goal]) -> dict[Side, Feed]:
    """The heat balance gives each flow that is left out, from the other stream's heat or else the duty."""
    unknown = [side for side in feeds if not values.case.streams[side].flow_is_known]
    if not unknown:
        return feeds
    heats = {each.side: np.abs(feeds[each.side].heat_for(each.aim, each.value)) for each in goals if each.side}
    known = [heat for side, heat in heats.items() if side not in unknown] or [values["target.duty"]]
    return feeds | {side: replace(feeds[side], flow=known[0] / heats[side]) for side in unknown}


def _outside(values: Values, hardware: Hardware) -> OuterSide:
    if (power := values.find("outside.power")) is not None:
        return ImposedFlux(power / hardware.inner_area(), fixed_power=power)
    if (heat_flux := values.find("outside.heat_flux")) is not None:
        per_metre = values.case.get("outside.heat_flux").kind == kinds.HEAT_PER_LENGTH
        return ImposedFlux(heat_flux / (np.pi * hardware.bore) if per_metre else heat_flux)
    return Surroundings(ambient_of(values, hardware.outer_diameter))


def _shell(values: Values, hardware: Hardware, feed: Feed) -> OuterSide:
    if values.case.outside is None or hardware.shell_bore is None or (pipe := values.outermost_pipe()) is None:
        return ShellStream(feed)
    target_side: Side = "annulus" if values.case.target.outlet_of("annulus") else "tube"
    return LosingShell(feed, ambient_of(values, pipe), hardware.shell_bore, target_side)


def problem_of(values: Values) -> Problem:
    hardware = hardware_of(values)
    feeds = {side: FORM_SETUPS[each.form].feed(values, hardware, side) for side, each in values.case.streams.items()}
    goals = _goals(values)
    feeds = _with_derived_flows(values, feeds, goals.values())
    outer = _shell(values, hardware, feeds["annulus"]) if "annulus" in feeds else _outside(values, hardware)
    streams = values.case.streams
    return Problem(
        values.count,
        hardware,
        feeds["tube"],
        outer,
        values.case.segments,
        goals=goals,
        control=next((Control(side, each.control) for side, each in streams.items() if each.control), None),
        sizes_nozzles=hardware.nozzle_diameter is None and values.case.get("annulus.max_pressure_drop") is not None,
    )
