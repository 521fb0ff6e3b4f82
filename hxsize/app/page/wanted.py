"""What a study still needs of the form, and which field a refusal is about."""

from collections.abc import Collection, Iterator

from hxsize.app.page.asked import Reply
from hxsize.case.case import Case
from hxsize.case.rules.missing import geometry_lacks, lacking, may_be_found, stream_lacks
from hxsize.case.schema.fluids.properties import Properties, as_a_list
from hxsize.errors import NoSolution
from hxsize.results.base import Result
from hxsize.results.reduction import Reduction
from hxsize.studies.shared.length import NO_TARGET
from hxsize.units import kinds
from hxsize.units.messages import Mention, parts_of, phrase

_NEEDS_A_LENGTH = {"rate": True, "margin": True, "sweep": True, "batch": True, "solve": True, "size": False}
# In SI. Only a liquid metal conducts more, and none of those is both as dense and as rich in specific heat.
_REAL = {"density": (1e-3, 15e3), "specific_heat": (90.0, 1e5), "conductivity": (2e-3, 130.0), "viscosity": (1e-6, 1e6)}
_MOST_CONDUCTIVITY, _OIL_OR_WATER = 2.0, {"density": 600.0, "specific_heat": 1500.0}


def still_wanted(study: str, given: Collection[str], case: Case) -> list[str]:
    """Returns all that is still to be filled in, so that the form can mark it at once.

    `given` are the keys that the study supplies: the one that is solved for or swept, or those of a log's columns.
    """
    length = _NEEDS_A_LENGTH.get(study)
    lacks = dict(stream_lacks(case)) if length is None else lacking(case, length)
    flows = [key for key in lacks if key.endswith(".flow") and key not in given]
    if study in ("size", "design"):
        given = [*given, *(key for key in flows if may_be_found(case, key))]
    elif study == "reduce" and len(flows) == 1 and all(f"{side}.outlet_temperature" in given for side in case.streams):
        given = [*given, *flows]
    aimless = study in ("size", "design", "margin") and not (case.has_a_target or case.has_a_limit)
    return [fault for key, fault in lacks.items() if key not in given] + [NO_TARGET] * aimless


def unreal_properties(case: Case) -> Iterator[str]:
    """Yields a fault for each property that no fluid has. A column under the wrong heading gives such a one."""
    words = "<{path}>: no real fluid{like} has {value}, as in row {row}. Check the column's heading and its unit."
    for side, stream in case.streams.items():
        if not isinstance(fluid := stream.fluid, Properties):
            continue
        is_no_metal = all(
            min(as_a_list(getattr(fluid, name)), default=0.0) > least for name, least in _OIL_OR_WATER.items()
        )
        for name, (least, most) in _REAL.items():
            is_bounded = name == "conductivity" and is_no_metal
            for row, value in enumerate(as_a_list(getattr(fluid, name)), start=1):
                if value.kind != kinds.KINEMATIC_VISCOSITY and not least <= value <= (
                    _MOST_CONDUCTIVITY if is_bounded else most
                ):
                    like = " of this density and specific heat" * (is_bounded and value > least)
                    yield phrase(words, path=f"{side}.fluid.{name}", like=like, value=value.text, row=row)
                    break


def pipes_wanted(result: Result) -> list[str]:
    """Returns what a log's U and fouling still need of the pipes."""
    is_bare = isinstance(result, Reduction) and any(each.code == "no-geometry" for each in result.notices)
    return (
        [fault for _, fault in geometry_lacks(result.case, length=True)]
        if isinstance(result, Reduction) and is_bare
        else []
    )


def blamed(error: NoSolution, entries: Collection[str]) -> list[Reply]:
    """Returns the fields that a refusal names and, if it is about the target, the target's."""
    named = [each.written for each in parts_of(error.args[0]) if isinstance(each, Mention)]
    is_aim = "target" in error.args[0] or not {*named} & {*entries}
    aims = (path for path in entries if path.startswith("target.") and not path.endswith(("confidence", "overdesign")))
    paths = dict.fromkeys([*(aims if is_aim else ()), *(path for path in named if path in entries)])
    return [
        {"path": path, "wanted": False, "beside": "There is no solution with this. The answer says why."}
        for path in paths
    ]
