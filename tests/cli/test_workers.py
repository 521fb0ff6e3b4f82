"""Workers end with their parent, and the parent says so in one line if one of them ends first."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from hxsize.studies.shared.workers import worker_count
from tests.serving import is_running, once, workers_of
from tests.support import GLYCOL, example

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")


@contextmanager
def busy(folder):
    sweep = [
        "sweep",
        GLYCOL,
        "tube.flow",
        "0.05 kg/s",
        "0.2 kg/s",
        "--points",
        "100000",
        "--workers",
        "2",
        "--set",
        "geometry.leg_length=3 m",
    ]
    command = [sys.executable, "-m", "hxsize", *sweep, "--out", folder / "a.csv"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as parent:
        try:
            while len(workers := workers_of(parent)) < 2:
                assert parent.poll() is None
                time.sleep(0.05)
            yield parent, workers
        finally:
            parent.kill()


@needs_proc
@pytest.mark.slow
def test_workers_end_when_their_parent_is_killed(tmp_path):
    with busy(tmp_path) as (parent, workers):
        parent.kill()
        parent.stderr.read()  # which ends once every worker has closed it
    assert once(lambda: not any(map(is_running, workers)))


@needs_proc
@pytest.mark.slow
def test_a_worker_that_dies_gives_one_line_and_exit_status_4(tmp_path):
    with busy(tmp_path) as (parent, workers):
        os.kill(workers[0], signal.SIGKILL)
        said = [line for line in parent.communicate()[1].splitlines() if not line.startswith("Working")]
    assert (parent.returncode, len(said), list(tmp_path.iterdir())) == (4, 1, [])
    assert "Run it again" in said[0]


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    case = example()
    monkeypatch.setattr(sys, "platform", "win32")
    assert worker_count(100, case) == 61
