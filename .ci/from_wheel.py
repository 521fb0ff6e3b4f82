"""Starts the app from an installed wheel, away from the source, and asks for its files, a rating and its report."""

import base64
import sys
import tempfile
from pathlib import Path
from urllib.request import urlopen

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))
from serving import post, served  # noqa: E402

with tempfile.TemporaryDirectory() as folder, served(cwd=folder) as address:
    for name in ("", "sheet.css", *(each.name for each in (ROOT / "hxsize/app/static").iterdir())):
        assert urlopen(address + name).read()
    entries = post(address, "/page/open", {"example": "glycol_heater"})[1]["entries"] | {"tube.fluid": "1-butanol"}
    shown = post(address, "/page/run", {"study": "rate", "entries": entries})[1]
    assert "Target met" in shown["answer"]
    report = post(address, "/page/download", {"result": shown["result"], "suffix": ".html"})[1]["data"]
    assert "specification sheet" in base64.b64decode(report).decode().lower()
