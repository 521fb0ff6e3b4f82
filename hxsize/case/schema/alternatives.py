"""Keys of one table that say the same thing in two ways."""

from hxsize.case.schema.keys import KeySet

TUBE_SIZES = ("wall_thickness", "tube_inner_diameter", "tube_outer_diameter")  # any two give the third
# A case holds one side of each.
ALTERNATIVES = (
    (("length",), ("hairpins",)),
    (("tube_size",), ("tube_inner_diameter", "tube_outer_diameter", "wall_thickness")),
    (("api",), ("density_15",)),
    (("shell_size",), ("shell_inner_diameter", "shell_outer_diameter")),
    (("area",), ("length", "hairpins")),
    (("approach",), ("duty", "tube_outlet_temperature", "annulus_outlet_temperature")),
    (("heat_flux",), ("temperature", "power", "coefficient", "fluid", "soil", "velocity")),
    (("power",), ("temperature", "coefficient", "fluid", "soil", "velocity")),
    (("soil",), ("coefficient", "fluid", "velocity")),
)


def conflicts(table: KeySet) -> list[str]:
    return [
        f"{one}: it cannot be given together with {other}. Keep one."
        for (one,), others in ALTERNATIVES
        for other in others
        if table.has(one) and table.has(other)
    ]
