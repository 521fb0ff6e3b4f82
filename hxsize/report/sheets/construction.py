"""What a datasheet says of the hardware."""

from hxsize.readout.details import Details
from hxsize.report.plots.section import section_panel
from hxsize.report.sheet import Block, Listing, Style
from hxsize.results.rating import Rating
from hxsize.units import kinds
from hxsize.units.messages import phrase


def construction(rating: Rating, details: Details, style: Style) -> list[Block]:
    geometry, hardware = rating.case.geometry, details.hardware
    given_u = geometry.overall_coefficient
    fins, pipes = geometry.fins, (("Tube", geometry.tube_size), ("Shell", geometry.shell_size))
    diameters = (
        ("Tube bore", hardware.bore if hardware.has_bore else None),
        ("Tube outside", hardware.outer_diameter if hardware.has_length else None),
        ("Shell bore", hardware.shell_bore),
    )
    entries: list[tuple[str, object]] = [
        *((name, pipe and pipe.text) for name, pipe in pipes),
        *(
            (name, size is not None and style.amount(style.listed(size.item(), geometry), kinds.DIAMETER, 4))
            for name, size in diameters
        ),
        ("Tubes in a shell", geometry.tubes > 1 and geometry.tubes),
        ("Tube pitch", geometry.tube_pitch and style.amount(geometry.tube_pitch, kinds.DIAMETER, 4)),
        ("Fins", fins and style.words(phrase("{count}, {height} by {thickness}", **fins.given()))),
        (
            "Tape",
            geometry.tape
            and style.words(
                phrase(
                    "{thickness}, twist ratio {twist:g}",
                    thickness=geometry.tape.thickness,
                    twist=float(geometry.tape.twist_ratio),
                )
            ),
        ),
        ("Coil diameter", hardware.coil and style.amount(hardware.coil.diameter.item(), kinds.DIAMETER)),
        ("Coil pitch", hardware.coil and style.amount(hardware.coil.pitch.item(), kinds.DIAMETER)),
        ("Wall material", geometry.wall and geometry.wall.text[0].isalpha() and geometry.wall.text),
        (
            "Wall conductivity",
            style.amount(geometry.wall.conductivity, kinds.CONDUCTIVITY)
            if geometry.wall
            else not given_u and "thin wall",
        ),
        ("Given U", given_u and style.amount(given_u, kinds.COEFFICIENT)),
        ("Roughness", style.amount(geometry.roughness, kinds.DIAMETER, 2) if geometry.roughness else "smooth"),
        ("Heated length", hardware.has_length and style.amount(rating.si.length, kinds.LENGTH)),
        ("Leg length", geometry.leg_length and style.amount(geometry.leg_length, kinds.LENGTH)),
        ("Hairpins", rating.hairpins),
        (
            "Branches, tube / annulus",
            hardware.branches > 1 and f"{hardware.tube_branches} / {hardware.annulus_branches}",
        ),
        ("Nozzle bore", geometry.nozzle_diameter and style.amount(geometry.nozzle_diameter, kinds.DIAMETER)),
        ("Tube inlet", geometry.inlet),
        ("Arrangement", rating.case.annulus and geometry.arrangement),
        ("Orientation", geometry.orientation),
    ]
    if layer := geometry.insulation:
        entries.append(("Insulation", f"{style.amount(layer.thickness, kinds.DIAMETER)} of {layer.material.text}"))
    for name, value in rating.case.outside.given().items() if rating.case.outside else ():
        if name == "soil":
            value = f"{value.conductivity.text}, {style.amount(value.depth, kinds.LENGTH)} deep"
        words = (
            value.substance.name if name == "fluid" else value if name == "soil" else style.amount(value, value.kind)
        )
        entries.append((f"Outside {name.replace('_', ' ')}", words))
    table = Listing("Construction", ["", ""], [[name, str(value)] for name, value in entries if value], narrow=True)
    if not hardware.has_bore:
        return [table]
    return [table, section_panel(rating.case, hardware, style)]
