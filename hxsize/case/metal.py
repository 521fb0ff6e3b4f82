"""How much metal a case's pipes hold."""

from math import pi

from hxsize.case.catalogue.materials import Material
from hxsize.case.catalogue.pipes import Pipe
from hxsize.case.schema.geometry import Fins, Tape
from hxsize.case.schema.tables import CaseTables
from hxsize.case.values import Values

_SHELL_WALL = 0.07  # of a shell's bore, about as in schedule 40, where only the bore is given


def pipes_of(case: CaseTables) -> tuple[Pipe | None, Pipe | None]:
    """The shell and the tube. One that was given by its diameters has no text."""
    geometry = case.geometry
    inner, outer, bore = (None if size is None else size.item() for size in Values(case).diameters())
    outside = geometry.shell_outer_diameter or (bore or 0.0) * (1.0 if case.outside else 1 + 2 * _SHELL_WALL)
    shell = geometry.shell_size or (Pipe("", bore, float(outside)) if bore else None)
    return shell, geometry.tube_size or (Pipe("", inner, outer) if inner and outer else None)


def mass_per_metre(
    shell: Pipe | None, tube: Pipe, tubes: int, fins: Fins | None, tape: Tape | None, wall: Material
) -> float:
    """Of the straight tubes, fins, tapes and shell. The last two are of the wall's material."""

    def of_pipe(pipe: Pipe) -> float:
        return pi / 4 * (pipe.outer**2 - pipe.inner**2) * wall.density

    each = of_pipe(tube) + (tube.inner * tape.thickness * wall.density if tape else 0.0)
    if fins:
        each += fins.count * fins.height * fins.thickness * (fins.material or wall).density
    return tubes * each + (of_pipe(shell) if shell else 0.0)
