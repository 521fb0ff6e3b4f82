"""Each route of the page, by its name."""

from collections.abc import Callable
from functools import partial

from hxsize.app.jobs import Jobs
from hxsize.app.page import editing
from hxsize.app.page.asked import Asked, Reply
from hxsize.app.page.columns import columns
from hxsize.app.page.curve import curve
from hxsize.app.page.pins import pinned
from hxsize.app.page.results import Studies
from hxsize.app.page.tabs import Tabs


def page_routes(jobs: Jobs, first: Reply | None) -> dict[str, Callable[[Asked], Reply]]:
    """`first` is the case that the command was given."""
    studies = Studies(jobs, tabs := Tabs())
    routes: list[Callable[[Asked], Reply]] = [
        *(editing.save, editing.adopt, editing.layout, editing.section, curve, columns, pinned, tabs.leave),
        *(studies.run, studies.remedies, studies.job, studies.cancel, studies.plot, studies.download),
    ]
    return {
        "start": partial(editing.start, first),
        "open": editing.open_case,
        **{each.__name__: each for each in routes},
    }
