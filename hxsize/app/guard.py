"""Lets in only this machine's own page and programs, and only bodies of a bounded size."""

import asyncio
import json
from typing import Any

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from hxsize.errors import CaseError

MAX_BODY_BYTES = 30_000_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class TooLarge(CaseError):
    def __init__(self) -> None:
        super().__init__(
            f"The request is larger than the limit of {MAX_BODY_BYTES / 1e6:g} MB. Use the command line for a "
            "file this large."
        )


class Guard:
    """Another Host is a name that was pointed at this machine, and another Origin is another site's page."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app, self.hosts = app, {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answered = False

        async def with_headers(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.start":
                answered = True
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self.app
        if scope["type"] != "lifespan":
            headers = Headers(scope=scope)
            host, origin = headers.get("host", "").lower(), headers.get("origin")
            if host not in self.hosts or (
                origin is not None and origin not in {f"http://{each}" for each in self.hosts}
            ):
                app = JSONResponse({"error": "hxsize only answers its own page, and programs on this machine."}, 403)
        try:
            await app(scope, receive, with_headers)
        except asyncio.CancelledError:
            if scope["type"] == "lifespan":
                raise
            if not answered:
                await JSONResponse({"error": "hxsize is stopping."}, 503)(scope, receive, with_headers)


async def json_body(request: Request) -> dict[str, Any]:
    if int(request.headers.get("content-length", 0)) > MAX_BODY_BYTES:
        raise TooLarge
    body = bytearray()
    async for part in request.stream():
        body += part
        if len(body) > MAX_BODY_BYTES:
            raise TooLarge
    try:
        given = json.loads(body or "{}")
    except (ValueError, RecursionError) as error:
        raise CaseError(f"The body is not valid JSON: {str(error)[:200]}.") from None
    if not isinstance(given, dict):
        raise CaseError('The body must be a JSON object, such as {"case": {...}}.')
    return given
