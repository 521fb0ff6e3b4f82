"""The command line: parses arguments, calls one study, and hands its result to the reports."""

import codecs
import errno
import os
import signal
import sys
import unicodedata
from types import FrameType

from hxsize.properties.library import start_quickly

_PLAINLY = {"Δ": "d", "°": "deg", "µ": "u", "μ": "u", "–": "-", "—": "-", "−": "-", "─": "-", "×": "x", "·": "."}


def _spelt_plainly(error: UnicodeError) -> tuple[str, int]:
    """What stands for the characters that the output's encoding lacks."""
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    bare = (
        _PLAINLY.get(char) or unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode() for char in lacking
    )
    return "".join(each or "?" for each in bare), error.end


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
    codecs.register_error("hxsize", _spelt_plainly)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="hxsize")
    start_quickly()
    try:
        from hxsize.cli.commands import app

        try:
            app(prog_name="hxsize")
        finally:
            sys.stdout.flush()
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
            raise
        print(f"The output cannot be written: {error.strerror}.", file=sys.stderr)
        os._exit(2)  # or Python would try again as it ends, and print a traceback
    except BaseException:
        # Ctrl-C during an extension's import comes back as some other error.
        if not interrupted:
            raise
        sys.exit(130)
