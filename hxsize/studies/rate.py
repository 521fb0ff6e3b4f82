"""What does this exchanger do?"""

from hxsize.case.build import Batch, build_one
from hxsize.case.schema import Schema
from hxsize.core.summary import summarise
from hxsize.errors import NoSolution
from hxsize.studies.notices import Notice, failure
from hxsize.studies.rating import Labels, Rating, demands
from hxsize.units.display import Phrase, phrase
from hxsize.units.kinds import TEMPERATURE


def wrong_way(batch: Batch) -> Phrase:
    """Why a target temperature asks for no heat to pass."""
    side = batch.aim() or "tube"
    heated = batch.problem.tube_heated()[0] == (side == "tube")
    return phrase(
        f"No length takes the {side} stream to ",
        batch.case.get(f"target.{side}_outlet_temperature"),
        ": it enters at ",
        (batch.problem.streams[side].inlet_temperature.item(), TEMPERATURE),
        f", which is the best that can be had, and can only be {'heated' if heated else 'cooled'}.",
    )


def rate_batch(batch: Batch) -> Rating:
    """The rating of a batch of one."""
    summary = summarise(batch.problem, notices=True, profile=True)
    if summary.status[0]:
        raise NoSolution(failure(batch, summary.status[0]))
    figures = {name: values.item() for name, values in (summary.figures | demands(batch)).items()}
    unchecked = figures.get("required_duty", 1.0) <= 0.0
    remarks = (Notice("target-not-checked", batch.aim(), wrong_way(batch)),) if unchecked else ()
    found = tuple((finding, 0) for finding in summary.findings)
    return Rating(batch.case, figures, Labels.of(batch), found, summary.profile, remarks)


def rate(case: Schema) -> Rating:
    """The duty, outlets and pressure drops of the case's exchanger."""
    return rate_batch(build_one(case))
