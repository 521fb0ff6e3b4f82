"""Starts the app from an installed wheel, away from the source, and asks for its page, its files and a rating."""

import sys
import tempfile
from pathlib import Path
from urllib.request import urlopen

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from serving import post, served

with tempfile.TemporaryDirectory() as folder, served(cwd=folder) as address:
    for name in ("", "main.js", "app.css", "sheet.css"):
        assert urlopen(address + name).read()
    entries = post(address, "/page/open", {"example": "glycol_heater"})[1]["entries"] | {"tube.fluid": "1-butanol"}
    assert "Target met" in post(address, "/page/run", {"study": "rate", "entries": entries})[1]["html"]
