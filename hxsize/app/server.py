"""Puts the routes together, and serves them on this machine only."""

import json
import signal
import socket
import threading
import webbrowser
from collections.abc import AsyncIterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import asynccontextmanager
from importlib.resources import files
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from hxsize.app import api
from hxsize.app.guard import Guard, json_body
from hxsize.app.jobs import Cancelled, Jobs, warm_up
from hxsize.app.page.asked import Asked, Reply
from hxsize.app.page.editing import opened
from hxsize.app.page.routes import page_routes
from hxsize.case.loading import MAX_FILE_BYTES
from hxsize.errors import CaseError, NoSolution
from hxsize.files import read_bytes

_STYLES = ("page.css", "specification.css")
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}


async def _page_route(request: Request) -> Response:
    if (route := request.app.state.page.get(request.path_params["route"])) is None:
        return Response(status_code=404)
    reply = await run_in_threadpool(route, Asked(await json_body(request)))
    return Response(json.dumps(reply), media_type="application/json")


def _file(request: Request) -> Response:
    """The types are fixed here, since the system's own list may call a script plain text."""
    name = request.path_params.get("name", "index.html")
    own = {each.name: [each] for each in (files("hxsize.app") / "static").iterdir()}
    own["sheet.css"] = [files("hxsize.report") / "templates" / each for each in _STYLES]
    if name not in own:
        return Response(status_code=404)
    return Response(b"".join(each.read_bytes() for each in own[name]), media_type=_TYPES[name.rpartition(".")[2]])


def _application(first: Reply | None) -> Starlette:
    @asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        app.state.jobs = Jobs()
        app.state.page = page_routes(app.state.jobs, first)
        warm_up()
        yield
        app.state.jobs.close()

    routes = [
        Route("/api/{study}", api.study, methods=["POST"]),
        Route("/page/{route}", _page_route, methods=["POST"]),
        Route("/", _file),
        Route("/{name}", _file),
    ]
    return Starlette(
        routes=routes,
        lifespan=lifespan,
        exception_handlers={
            **dict.fromkeys((CaseError, NoSolution, Cancelled), api.refusal),
            BrokenProcessPool: api.worker_died,
            ClientDisconnect: lambda request, error: Response(status_code=400),  # nobody is left to read it
        },
    )


def serve(case: Path | None, port: int, browser: bool) -> None:
    """Runs until it is interrupted. The first line that it prints is its address."""
    first = opened(read_bytes(case, MAX_FILE_BYTES), case.name) if case else None
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        raise CaseError(
            f"--port {port}: {getattr(error, 'strerror', error)}. Give another, or 0 for any that is free."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each small reply waits 40 ms
    port = listener.getsockname()[1]
    print(
        address := f"http://127.0.0.1:{port}/",
        "Press Ctrl-C to stop. What you type is kept in the browser.",
        sep="\n",
        flush=True,
    )
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_IGN)  # a browser that hangs up must not end the server
    if browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    settings = uvicorn.Config(
        Guard(_application(first), port),
        log_level="warning",
        ws="none",
        proxy_headers=False,
        timeout_graceful_shutdown=1,
    )
    uvicorn.Server(settings).run([listener])
