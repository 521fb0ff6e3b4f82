"""Starts the app as a user would, and asks it as a program would."""

import http.client
import json
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit


@contextmanager
def served(*words, port=0, python=sys.executable, cwd=None):
    """Its address."""
    command = [python, "-m", "hxsize", "app", *map(str, words), "--port", str(port), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=cwd) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.send_signal(signal.SIGINT)
            server.wait(20)


def post(address, route, body, **headers):
    """The status and the JSON."""
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=100)
    try:
        connection.request("POST", route, body if isinstance(body, str) else json.dumps(body), headers)
        reply = connection.getresponse()
        return reply.status, json.loads(reply.read())
    finally:
        connection.close()


def once(found):
    """Asks until `found` returns something, and returns that. The limit only ends a test that would hang."""
    deadline = time.monotonic() + 100
    while not (value := found()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def workers_of(parent):
    """The numbers of its worker processes, on Linux."""
    found = []
    for task in Path(f"/proc/{parent.pid}/task").glob("*/children"):
        with suppress(FileNotFoundError):
            children = task.read_text().split()
            found += [int(each) for each in children if b"spawn_main" in Path(f"/proc/{each}/cmdline").read_bytes()]
    return found


def is_running(process):
    with suppress(FileNotFoundError):
        return bool(Path(f"/proc/{process}/cmdline").read_bytes())
    return False
