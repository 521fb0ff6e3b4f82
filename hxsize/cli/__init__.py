"""The command line: parses arguments, calls one study, and hands its result to the reports."""

import signal
import sys
from types import FrameType

from hxsize.properties.library import start_quickly


def main() -> None:
    """The `hxsize` command. It owns the process, so it may set what a library must not."""
    interrupted = False

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    start_quickly()
    try:
        from hxsize.cli.commands import app

        app(prog_name="hxsize")
    except BaseException:
        # Ctrl-C during an extension's import comes back as some other error.
        if not interrupted:
            raise
        sys.exit(130)
