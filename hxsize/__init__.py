"""Sizes and rates double-pipe heat exchangers and single tubes, through the laminar-turbulent transition.

What is named here, and `hxsize.correlations`, is public. The other modules may change.
"""

from hxsize import correlations
from hxsize.case.case import Case
from hxsize.case.loading import load
from hxsize.case.schema.datasheet import Datasheet
from hxsize.case.schema.geometry import Coil, Fins, Geometry, Insulation, Tape
from hxsize.case.schema.outside import Outside, Soil
from hxsize.case.schema.search import Search
from hxsize.case.schema.stream import Stream
from hxsize.case.schema.target import Target
from hxsize.errors import CaseError, NoSolution
from hxsize.report import views as _views
from hxsize.results.base import Result as _Result
from hxsize.results.checks import Check
from hxsize.results.design import Candidate, Design
from hxsize.results.margin import Margin, Remedy
from hxsize.results.notices import Notice
from hxsize.results.rating import Rating
from hxsize.results.reduction import Reduction
from hxsize.results.rows import BatchRatings, Ratings, Sweep
from hxsize.results.sizing import Sizing
from hxsize.results.solutions import Answer, Solutions
from hxsize.results.zones import Zone
from hxsize.studies.batch import batch
from hxsize.studies.design.catalogue import Catalogue
from hxsize.studies.design.study import design
from hxsize.studies.fluids import fluids
from hxsize.studies.margin.study import margin
from hxsize.studies.methods import methods
from hxsize.studies.rate import rate
from hxsize.studies.rate_many import rate_many
from hxsize.studies.reduce.study import reduce
from hxsize.studies.size import size
from hxsize.studies.solve.study import solve
from hxsize.studies.sweep import sweep
from hxsize.version import __version__

_Result._views = _views

__all__ = [
    "Answer",
    "BatchRatings",
    "Candidate",
    "Case",
    "CaseError",
    "Catalogue",
    "Check",
    "Coil",
    "Datasheet",
    "Design",
    "Fins",
    "Geometry",
    "Insulation",
    "Margin",
    "NoSolution",
    "Notice",
    "Outside",
    "Rating",
    "Ratings",
    "Reduction",
    "Remedy",
    "Search",
    "Sizing",
    "Soil",
    "Solutions",
    "Stream",
    "Sweep",
    "Tape",
    "Target",
    "Zone",
    "__version__",
    "batch",
    "correlations",
    "design",
    "fluids",
    "load",
    "margin",
    "methods",
    "rate",
    "rate_many",
    "reduce",
    "size",
    "solve",
    "sweep",
]
