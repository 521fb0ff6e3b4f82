"""The geometry, as the solver takes it."""

import numpy as np

from hxsize.arrays import column
from hxsize.case.rules.missing import has_diameter
from hxsize.case.values import Values
from hxsize.core.unit.hardware import FinSet, Hardware, Helix, TapeInsert
from hxsize.errors import CaseError


def _helix(values: Values) -> Helix | None:
    if not values.case.geometry.coil or (room := values.room_for_a_turn()) is None:
        return None
    return Helix(
        values["geometry.coil.diameter"], room if (pitch := values.find("geometry.coil.pitch")) is None else pitch
    )


def hardware_of(values: Values) -> Hardware:
    geometry, (bore, outer, shell), length = values.case.geometry, values.diameters(), values.length()
    outer = column(1.0 / np.pi) if outer is None else outer
    wall, given_u = values.find("geometry.wall"), values.find("geometry.overall_coefficient")
    if wall is None and given_u is None and bore is not None and np.any(outer > bore * (1 + 1e-9)):
        raise CaseError(geometry.missing("wall", "geometry"))
    fins = None
    if geometry.fins:
        count, height, thickness = (values[f"geometry.fins.{name}"] for name in ("count", "height", "thickness"))
        material = "geometry.fins.material" if geometry.fins.has("material") else "geometry.wall"
        fins = FinSet(count, height, thickness, values[material])
    return Hardware(
        bore=outer if bore is None else bore,
        outer_diameter=outer if bore is None else np.maximum(outer, bore),
        length=column(np.nan) if length is None else length,
        wall_conductivity=column(np.nan if given_u is not None else np.inf) if wall is None else wall,
        roughness=values["geometry.roughness"],
        tubes=values["geometry.tubes"],
        inlet=geometry.inlet,
        counterflow=geometry.arrangement == "counterflow",
        orientation=geometry.orientation,
        tube_branches=geometry.tube_branches,
        annulus_branches=geometry.annulus_branches if values.case.annulus else geometry.tube_branches,
        shell_bore=shell,
        leg_length=values.find("geometry.leg_length"),
        tube_pitch=values.find("geometry.tube_pitch"),
        contraction_ratio=values.find("geometry.contraction_ratio"),
        nozzle_diameter=values.find("geometry.nozzle_diameter"),
        emissivity=geometry.wall.inner_emissivity if geometry.wall else None,
        fins=fins,
        tape=TapeInsert(*(values[f"geometry.tape.{name}"] for name in geometry.tape.keys)) if geometry.tape else None,
        coil=_helix(values),
        overall_coefficient=given_u,
        has_bore=bore is not None,
        has_length=has_diameter(geometry),
    )
