"""Writes a result's JSON. Long lists of rows are written as they are made."""

import json
from typing import TextIO

from hxsize.results.base import Result, document


def write_json(result: Result, stream: TextIO) -> None:
    for place, (key, value) in enumerate(document(result).items()):
        stream.write(f"{',' if place else '{'}\n  {json.dumps(key)}: ")
        if hasattr(value, "__next__"):
            stream.write("[")
            for row, item in enumerate(value):
                stream.write(f"{',' if row else ''}\n    {json.dumps(item, allow_nan=False)}")
            stream.write("\n  ]")
        else:
            stream.write(json.dumps(value, allow_nan=False, indent=2).replace("\n", "\n  "))
    stream.write("\n}\n")
