"""A calibration as lines for the case file, and in words."""

from contextlib import suppress

import numpy as np

from hxsize.arrays import Index
from hxsize.case.case import Case
from hxsize.errors import CaseError
from hxsize.results.reduction import Calibration, Reduced
from hxsize.setup.setup import set_up

_BEYOND = 1.1  # how far past the tested flows a calibration is taken to hold


def covers(case: Case, rows: Reduced, used: Index) -> bool:
    """Whether the case's own flows lie among those that were tested. One that it leaves out does."""
    with suppress(CaseError):
        for side, feed in set_up(case).problem.streams.items():
            tested = (rows.tested_tube_flow if side == "tube" else rows.tested_annulus_flow)[used]
            if np.isnan(feed.flow.item()):  # it is a result
                continue
            if not np.nanmin(tested) / _BEYOND <= feed.flow.item() <= np.nanmax(tested) * _BEYOND:
                return False
    return True


def what_data_tell(fit: Calibration, limits: bool) -> str:
    if fit.drifting:
        return "The resistance grows with time, as fouling does. The line given is for the last rows."
    if fit.insulation_conductivity or fit.outside_factor:
        return f"The {fit.terms[0]} holds most of the resistance, so the difference is put down to it."
    if fit.terms[:1] == ("annulus",) and fit.separable and (fit.tube_fouling is None or "fouling" in fit.terms):
        return "The resistance follows the annulus's film from row to row, so that film is corrected."
    also = " The limits of the transition are found apart from both, from the shape of Nu against Re." if limits else ""
    if fit.annulus_factor:
        return (
            f"The annulus correlation's own error explains the resistance as well, so it is not called fouling.{also}"
        )
    if fit.separable:
        return f"The data tell fouling from a weak film, as the film's share of the resistance varies.{also}"
    if fit.tube_fouling is None:
        return f"The data show no fouling beyond the case's own: the correlations' error explains them as well.{also}"
    if fit.coefficient_factor is None:
        return "No factor on the tube's h explains the data, so all is put down to fouling."
    return (
        "The data cannot tell fouling from a weak film, so use one of the two lines and not both. Runs over a "
        f"wider range of tube flow would tell them apart.{also}"
    )


def _uncertainty(case: Case, fit: Calibration, covered: bool) -> list[str]:
    """The calibration takes up every error of the model at the tested flows, and one line holds what is left."""
    if not np.isfinite(fit.doubt) or case.geometry.overall_coefficient:
        return []
    paths = {side: f"{side}.correlation" for side in (*case.streams, "outside")}
    paths["insulation"] = "geometry.insulation.material"
    exposed = bool(case.get("outside.fluid") or case.get("outside.soil")) and not case.annulus
    layers = dict.fromkeys([*case.streams, *(["outside"] if exposed else []), fit.greatest])
    lines = [f'"{paths[each]}" = "{min(100 * fit.doubt, 100) * (each == fit.greatest):.3g} %"' for each in layers]
    lines += [f'"{side}.transition" = "0 %"' for side, stream in case.streams.items() if stream.form.has_regimes]
    if covered:
        return ["", "[uncertainty]  # within the flows that were tested", *lines]
    return [
        "",
        "# The case's flows lie outside those tested. Within them:",
        *(f"# {line}" for line in ("[uncertainty]", *lines)),
    ]


def paste(case: Case, fit: Calibration | None, limits: list[int] | None, helps: bool, covered: bool) -> str:
    fouling, factor = (fit.tube_fouling, fit.coefficient_factor) if fit else (None, None)
    lines = [] if fouling is None else [f'fouling = "{fouling:.3g} m2K/W"']
    if fit and factor is not None:
        instead = "# or, with the fouling left as it is: " if lines and not fit.separable else ""
        lines.append(f"{instead}coefficient_factor = {factor:.3f}")
    if limits:
        lines.append(f"{'' if helps else '# the method fits better without: '}transition = {limits}")
    if not lines and not fit:
        return ""
    lines, annulus = ["[tube]", *lines] if lines else [], []
    if fouling is not None and case.annulus and case.annulus.fouling:
        annulus.append('fouling = "0 m2K/W"  # the tube\'s line stands for both sides')
    if fit and fit.annulus_factor and case.annulus:
        annulus.append(f"coefficient_factor = {fit.annulus_factor * case.annulus.coefficient_factor:.3f}")
    lines += ["", "[annulus]", *annulus] if annulus else []
    if fit and fit.insulation_conductivity:
        thickness = f'thickness = "{layer.thickness.text}", ' if (layer := case.geometry.insulation) else ""
        lines += [
            "",
            "[geometry]",
            f'insulation = {{ {thickness}material = "{fit.insulation_conductivity:.4g} W/m K" }}',
        ]
    if fit and fit.outside_factor and case.outside:
        lines += ["", "[outside]", f"coefficient_factor = {fit.outside_factor * case.outside.coefficient_factor:.3f}"]
    return "\n".join([*lines, *(_uncertainty(case, fit, covered) if fit else ())]).strip()
