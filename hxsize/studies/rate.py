"""What does this exchanger do?"""

from hxsize.case.build import Batch, build_one
from hxsize.case.schema import Schema
from hxsize.core.summary import summarise
from hxsize.errors import NoSolution
from hxsize.studies.notices import failure
from hxsize.studies.rating import Labels, Rating, demands


def rate_batch(batch: Batch) -> Rating:
    """The rating of a batch of one."""
    summary = summarise(batch.problem, notices=True, profile=True)
    if summary.status[0]:
        raise NoSolution(failure(batch, summary.status[0]))
    figures = {name: values.item() for name, values in (summary.figures | demands(batch)).items()}
    found = tuple((finding, 0) for finding in summary.findings)
    return Rating(batch.case, figures, Labels.of(batch), found, summary.profile)


def rate(case: Schema) -> Rating:
    """The duty, outlets and pressure drops of the case's exchanger."""
    return rate_batch(build_one(case))
