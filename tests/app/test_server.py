"""How the server ends, and how it bears a hang-up or a worker's death."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

from hxsize.app.form.entries import entries_of
from tests.serving import post, workers_of
from tests.support import example

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")]
CASE = example().to_dict()
LONG = {"case": CASE, "samples": 2**16}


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


@pytest.mark.parametrize("wait", [0.0, 0.4, 1.5])
def test_ctrl_c_while_it_starts(wait):
    with interrupted_at_the_end():
        time.sleep(wait)


def test_a_hang_up_and_then_ctrl_c_during_a_study():
    with ThreadPoolExecutor() as pool:
        with interrupted_at_the_end() as (_, address):
            assert post(address, "/api/rate", {"case": CASE})[0] == 200
            place, body = urlsplit(address), json.dumps(LONG)
            for sent in (body[:20], body):
                with socket.create_connection((place.hostname, place.port)) as caller:
                    head = f"POST /api/margin HTTP/1.1\r\nHost: {place.netloc}\r\nContent-Length: {len(body)}\r\n\r\n"
                    caller.sendall((head + sent).encode())
                    time.sleep(0.3)
            running = pool.submit(post, address, "/api/margin", LONG)
            time.sleep(1.0)
        assert running.result()[0] == 503


def test_a_worker_that_dies_is_reported_and_replaced():
    with ThreadPoolExecutor() as pool, interrupted_at_the_end() as (server, address):
        asked = {"study": "margin", "entries": entries_of(CASE), "arguments": {"samples": 2**16}}
        job = post(address, "/page/run", asked)[1]
        running = pool.submit(post, address, "/api/margin", LONG)
        time.sleep(1.0)
        for worker in workers_of(server):
            os.kill(worker, signal.SIGKILL)
        status, body = running.result()
        assert (status, "Run it again" in body["error"]) == (503, True)
        assert "Run it again" in post(address, "/page/job", job)[1]["stopped"]
        assert post(address, "/api/margin", {"case": CASE, "samples": 8, "remedies": False})[0] == 200


def test_cancelled_searches_end_and_hold_up_no_later_one():
    """Each would take many minutes, and there are more of them than there are workers."""
    slow = example("heat_pump_condenser", geometry__leg_length="0.5 m").to_dict()
    asked = {"study": "margin", "entries": entries_of(slow), "arguments": {"samples": 2**16}}
    with interrupted_at_the_end() as (server, address):
        for _ in range(5):
            job = post(address, "/page/run", asked)[1]
            assert "job" in job
            time.sleep(0.5)
            post(address, "/page/cancel", job)
        assert post(address, "/api/margin", {"case": CASE, "samples": 8, "remedies": False})[0] == 200
        assert len(workers_of(server)) <= 4
