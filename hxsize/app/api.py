"""The public interface: POST /api/STUDY returns what `--json` prints."""

import asyncio
from io import StringIO

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from hxsize.app.calls import STUDIES, call_of
from hxsize.app.guard import TooLarge, json_body
from hxsize.errors import CaseError
from hxsize.report.jsonout import write_json
from hxsize.results.base import Result
from hxsize.studies.shared.workers import WORKER_DIED


def _as_json(result: Result) -> str:
    write_json(result, text := StringIO())
    return text.getvalue()


async def study(request: Request) -> Response:
    if (name := request.path_params["study"]) not in STUDIES:
        return JSONResponse({"error": f"There is no such study. There are: {', '.join(STUDIES)}."}, 404)
    call = await run_in_threadpool(call_of, name, await json_body(request))
    if (result := await run_in_threadpool(call.at_once)) is not None:
        return Response(await run_in_threadpool(_as_json, result), media_type="application/json")
    job = await run_in_threadpool(request.app.state.jobs.submit, call.run, _as_json)
    finished = asyncio.wrap_future(job.future)
    while not (await asyncio.wait([finished], timeout=0.5))[0]:
        if await request.is_disconnected():
            job.cancel()
    return Response(finished.result(), media_type="application/json")


def refusal(request: Request, error: Exception) -> Response:
    faults = error.faults if isinstance(error, CaseError) else (str(error),)
    status = 413 if isinstance(error, TooLarge) else 400 if isinstance(error, CaseError) else 422
    printable = [str(each).encode(errors="replace").decode() for each in faults]
    return JSONResponse({"error": " ".join(printable), "faults": printable}, status)


def worker_died(request: Request, error: Exception) -> Response:
    return JSONResponse({"error": WORKER_DIED, "faults": [WORKER_DIED]}, 503)
