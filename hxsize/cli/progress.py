"""Shows on standard error that a study is at work, whether or not the study says how far it is."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from hxsize.studies.shared.progress import Progress

_PATIENCE = 2.0  # seconds before anything is shown
_BETWEEN_LINES = 5.0  # seconds, where standard error is no terminal


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """A terminal gets a bar with a clock, and a log gets a line now and then."""
    from rich import console, progress

    columns = progress.SpinnerColumn("line"), *progress.Progress.get_default_columns()[:3], progress.TimeElapsedColumn()
    bar = progress.Progress(*columns, console=console.Console(file=sys.stderr), transient=True)
    task, started, has_ended = bar.add_task("Working", total=None), time.monotonic(), threading.Event()

    def show() -> None:
        if has_ended.wait(_PATIENCE):
            return
        with bar if bar.console.is_terminal else nullcontext():
            while True:
                if not bar.console.is_terminal:
                    share = f": {bar.tasks[0].percentage:.0f} %" if bar.tasks[0].total else ""
                    print(f"Working for {time.monotonic() - started:.0f} s{share}", file=bar.console.file, flush=True)
                if has_ended.wait(_BETWEEN_LINES):
                    return

    (watcher := threading.Thread(target=show, daemon=True)).start()
    try:
        yield lambda done, total: bar.update(task, completed=min(done, 0.99 * total), total=total)
    finally:
        has_ended.set()
        watcher.join()
