"""How the server ends, and how it bears a hang-up or a worker's death."""

import http.client
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager
from urllib.parse import urlsplit

import pytest

from hxsize.app.form.entries import entries_of
from tests.serving import once, post, workers_of
from tests.support import example

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")]
CASE = example().to_dict()
_SLOW = example("heat_pump_evaporator").to_dict()
# One margin that would take minutes, as a program asks for it and as the page does.
LONG = {"case": _SLOW, "samples": 2**16}
LONG_ON_THE_PAGE = {"study": "margin", "entries": entries_of(_SLOW), "arguments": {"samples": 2**16}}


@contextmanager
def interrupted_at_the_end():
    """As Ctrl-C does it: to the server and its workers at once. It must end with no traceback."""
    command = [sys.executable, "-m", "hxsize", "app", "--port", "0", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, text=True, start_new_session=True) as server:
        try:
            yield server, server.stdout.readline().strip()
        finally:
            os.killpg(server.pid, signal.SIGINT)
        assert "Traceback" not in (said := server.communicate(timeout=60)[1]), said


def sent(address, body, length=None):
    """A connection on which a margin has been asked for, whose reply has not been read."""
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=100)
    connection.request("POST", "/api/margin", body, {"Content-Length": str(length or len(body))})
    return closing(connection)


def under_way(address):
    """Starts a long job as the page does, and returns its ticket once a worker has done some of it."""
    job = post(address, "/page/run", LONG_ON_THE_PAGE)[1]
    once(lambda: post(address, "/page/job", job)[1]["done"])
    return job


@pytest.mark.parametrize("wait", [0.0, 0.4, 1.5])
def test_ctrl_c_while_it_starts(wait):
    with interrupted_at_the_end():
        time.sleep(wait)


def test_a_hang_up_and_then_ctrl_c_during_a_study():
    body = json.dumps(LONG)
    with ExitStack() as connections:
        with interrupted_at_the_end() as (_, address):
            for part in (body[:20], body):
                with sent(address, part, len(body)):
                    assert post(address, "/api/rate", {"case": CASE})[0] == 200
            running = connections.enter_context(sent(address, body))
            assert post(address, "/api/rate", {"case": CASE})[0] == 200
        assert running.getresponse().status == 503


def test_a_worker_that_dies_is_reported_and_replaced():
    with interrupted_at_the_end() as (server, address), sent(address, json.dumps(LONG)) as running:
        job = under_way(address)
        for worker in workers_of(server):
            os.kill(worker, signal.SIGKILL)
        reply = running.getresponse()
        assert (reply.status, "Run it again" in json.load(reply)["error"]) == (503, True)
        assert "Run it again" in once(lambda: post(address, "/page/job", job)[1].get("stopped"))
        assert post(address, "/api/margin", {"case": CASE, "samples": 8, "remedies": False})[0] == 200


def test_cancelled_searches_end_and_hold_up_no_later_one():
    """There are more of them than there are workers."""
    with interrupted_at_the_end() as (server, address):
        for _ in range(5):
            post(address, "/page/cancel", under_way(address))
        assert post(address, "/api/margin", {"case": CASE, "samples": 8, "remedies": False})[0] == 200
        assert len(workers_of(server)) <= 4
