"""What does this exchanger do?"""

from hxsize.case.build import Batch, build_one
from hxsize.case.schema import Schema
from hxsize.core.summary import summarise_one
from hxsize.errors import NoSolution
from hxsize.studies.demands import demands
from hxsize.studies.notices import failure
from hxsize.studies.rating import Labels, Rating


def rate_batch(batch: Batch) -> Rating:
    """The rating of a batch of one."""
    status, figures, details = summarise_one(batch.problem)
    if status:
        raise NoSolution(failure(batch, status))
    figures |= {name: values.item() for name, values in demands(batch).items()}
    return Rating(batch.case, figures, Labels.of(batch), _details=details)


def rate(case: Schema) -> Rating:
    """The duty, outlets and pressure drops of the case's exchanger."""
    return rate_batch(build_one(case))
