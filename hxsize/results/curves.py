"""The curves among which a datasheet places a unit."""

import numpy as np

from hxsize.arrays import Array
from hxsize.correlations.conditions import Conditions
from hxsize.correlations.methods import METHODS, join

REYNOLDS = np.geomspace(1.0, 1e7, 1401)
_GRASHOF = np.geomspace(1e-4, 1e10, 561)


def nusselt_curves(c: Conditions) -> dict[str, Array]:
    """Each method's Nu at every Re in `REYNOLDS`, with all else held."""
    swept = c.but(re=REYNOLDS, transition=None)
    if c.tape:
        empty = swept.but(tape=None)
        return {"auto": join("auto", swept).nusselt(swept), "with no tape": join("auto", empty).nusselt(empty)}
    curves = {name: join(name, swept).nusselt(swept) for name, each in METHODS.items() if not each.why_not(c)}
    if c.curvature is not None:
        curves["if straight"] = join("auto", straight := swept.but(curvature=None)).nusselt(straight)
    return curves


def mixed_boundary(c: Conditions, re: Array) -> Array:
    """At each Re, the Ra from which buoyancy adds a tenth to `auto`'s Nu; NaN where it never does."""
    plane = c.but(re=re[:, None], gr=_GRASHOF)
    chosen = join("auto", plane)
    gain = chosen.nusselt(plane) / chosen.nusselt(plane.but(gr=0.0 * _GRASHOF)) * np.ones_like(_GRASHOF)
    return np.array([np.interp(1.1, row, _GRASHOF, right=np.nan) for row in gain]) * c.pr
