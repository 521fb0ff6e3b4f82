"""Keys of one table that say the same thing in two ways."""

from hxsize.case.schema.keys import KeySet
from hxsize.core.sides import SIDES
from hxsize.units.messages import phrase

TUBE_SIZES = ("wall_thickness", "tube_inner_diameter", "tube_outer_diameter")  # any two give the third
OUTLET_AIMS = ("outlet_temperature", "outlet_quality", "subcooling", "superheat")  # each follows a side's name
HEAT_AIMS = ("duty", *(f"{side}_{aim}" for side in SIDES for aim in OUTLET_AIMS))
# A case holds one side of each.
ALTERNATIVES = (
    (("length",), ("hairpins",)),
    (("tube_size",), ("tube_inner_diameter", "tube_outer_diameter", "wall_thickness")),
    (("api",), ("density_15",)),
    (("shell_size",), ("shell_inner_diameter", "shell_outer_diameter")),
    (("area",), ("length", "hairpins")),
    (("approach",), HEAT_AIMS),
    *(
        ((f"{side}_{aim}",), tuple(f"{side}_{earlier}" for earlier in OUTLET_AIMS[:place]))
        for side in SIDES
        for place, aim in enumerate(OUTLET_AIMS)
    ),
    (("heat_flux",), ("temperature", "power", "coefficient", "coefficient_factor", "fluid", "soil", "velocity")),
    (("power",), ("temperature", "coefficient", "coefficient_factor", "fluid", "soil", "velocity")),
    (("soil",), ("coefficient", "fluid", "velocity")),
)


def conflicts(table: KeySet) -> list[str]:
    return [
        phrase("<{one}>: it cannot be given together with <{other}>. Keep one.", one=one, other=other)
        for (one,), others in ALTERNATIVES
        for other in others
        if table.has(one) and table.has(other)
    ]
