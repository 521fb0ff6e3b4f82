"""The keys of `[search]`."""

from hxsize.case.readers import Flag
from hxsize.case.schema.keys import Key, KeySet, optional
from hxsize.case.schema.target import Target
from hxsize.units.measure import Measure


class Search(KeySet):
    """How the searches are to run. An argument that is given to a study wins over these."""

    confidence: Key[Measure | None] = optional(
        Target.confidence.reader, "The probability with which `size`, `solve` and `design` must do the job"
    )
    fins: Key[bool] = Key(Flag(), "Whether `design` tries finned tubes", "true")
    tapes: Key[bool] = Key(Flag(), "Whether `design` tries twisted tapes", "true")
