"""Rewrites hxsize/properties/pure/liquids.txt: thermo's liquids that have every property, and that CoolProp lacks.

python -m tests.tools.make_liquids
"""

import chemicals.thermal_conductivity as conductivity

from hxsize.errors import CaseError
from hxsize.properties import library
from hxsize.properties.pure import liquids
from hxsize.properties.pure.fits import identify
from hxsize.properties.solutions import SOLUTES
from tests.support import ROOT

RENAMED = {
    "hydrochloric acid": "hydrogen chloride",
    "hydrofluoric acid": "hydrogen fluoride",
    "cyclopentane, propyl-": "propylcyclopentane",
    "ethene, chloro-": "vinyl chloride",
    "propane, 1-ethoxy-": "ethyl propyl ether",
    "nitrogen oxide (n2o4)": "dinitrogen tetroxide",
}


def complete(numbers):
    """Each liquid that has every property. Conductivity is the scarcest."""
    for number in sorted(numbers):
        try:
            if number[-1].isdigit() and (found := identify(number)):
                liquid = liquids.PureLiquid(RENAMED.get(found[0], found[0]).lower(), number)
                liquid.table(1e6, 0)
                yield liquid
        except CaseError:
            continue


def in_library():
    return {library.cas_number(key): key for key in set(library.pure_fluids().values()) if library.has_transport(key)}


if __name__ == "__main__":
    library.start_quickly()
    numbers = {*conductivity.k_data_Perrys_8E_2_315.index, *conductivity.k_data_VDI_PPDS_9.index}
    library.pure_fluids()
    import thermo.utils.t_dependent_property as fits

    fits.load_json_based_correlations()
    numbers |= {
        number
        for data in fits.json_based_correlation_data
        for number, has in data.items()
        if "ThermalConductivityLiquid" in has
    }
    numbers |= {library.cas_number(key) for key in library.pure_fluids().values()}
    glycols = [each.name for each in SOLUTES if each.by_volume]  # whose bare names are taken for solutions
    found = [each for each in complete(numbers - set(in_library())) if each.name not in glycols]
    lines = [f"{each.number} {each.name}\n" for each in sorted(found, key=lambda each: each.name)]
    (ROOT / "hxsize" / "properties" / "pure" / "liquids.txt").write_text("".join(lines), encoding="utf-8")
