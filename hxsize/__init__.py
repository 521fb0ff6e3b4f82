"""Sizes and rates double-pipe heat exchangers and single tubes, through the laminar-turbulent transition.

What is named here, and `hxsize.correlations`, is public. The other modules may change.
"""

from hxsize import correlations
from hxsize.case.case import Case, load
from hxsize.case.parts import Fins, Geometry, Outside, Stream, Target
from hxsize.errors import CaseError, NoSolution
from hxsize.report import views as _views
from hxsize.studies.batch import BatchRatings, batch
from hxsize.studies.design.catalogue import Catalogue
from hxsize.studies.design.result import Candidate, Design
from hxsize.studies.design.study import design
from hxsize.studies.many import Ratings, rate_many
from hxsize.studies.margin.study import Margin, margin
from hxsize.studies.methods import methods
from hxsize.studies.notices import Notice
from hxsize.studies.rate import rate
from hxsize.studies.rating import Rating
from hxsize.studies.reduce.result import Reduction
from hxsize.studies.reduce.study import reduce
from hxsize.studies.result import Result as _Result
from hxsize.studies.size import Sizing, size
from hxsize.studies.sweep import Sweep, sweep
from hxsize.version import __version__

_Result._views = _views

__all__ = [
    "BatchRatings",
    "Candidate",
    "Case",
    "CaseError",
    "Catalogue",
    "Design",
    "Fins",
    "Geometry",
    "Margin",
    "NoSolution",
    "Notice",
    "Outside",
    "Rating",
    "Ratings",
    "Reduction",
    "Sizing",
    "Stream",
    "Sweep",
    "Target",
    "__version__",
    "batch",
    "correlations",
    "design",
    "load",
    "margin",
    "methods",
    "rate",
    "rate_many",
    "reduce",
    "size",
    "sweep",
]
