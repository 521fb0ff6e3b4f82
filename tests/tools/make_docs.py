"""Rewrites the generated tables in docs/.

    python -m tests.tools.make_docs [DATA]

With DATA, the folder that the validation takes, the measured and computed tables and the plot are rewritten too.
"""

import re
import sys
from pathlib import Path

import hxsize
from hxsize.case.catalogue.materials import INSULANTS, MATERIALS, MaterialName
from hxsize.case.readers import Amount, Choice
from hxsize.case.schema.fluids.mixture import Mixture
from hxsize.case.schema.fluids.oil import Oil
from hxsize.case.schema.fluids.properties import Properties
from hxsize.case.schema.keys import Nested
from hxsize.report.sheets.methods import ranges
from tests.support import ROOT
from tests.tools.validation import computed, published, summary, table, two_phase


def key_table(title, kind):
    def takes(reader):
        reader = getattr(reader, "each", reader)
        if isinstance(reader, Amount):
            return "whole number" if reader.whole else " or ".join(each.name for each in reader.kinds)
        if isinstance(reader, MaterialName):
            return "a material or a conductivity"
        if isinstance(reader, Choice):
            return ", ".join(f"`{name}`" for name in reader.names)
        return (
            "table"
            if isinstance(reader, Nested)
            else re.sub(r",? (such as|or one of|one of).*?(?= or a|$)", "", reader.expected)
        )

    def default(key):
        return "required" if key.required else "" if key.default in (None, {}) else f"`{key.default}`"

    rows = [[f"`{name}`", takes(key.reader), default(key), key.meaning] for name, key in kind.keys.items()]
    return f"### {title}\n\n" + table(["Key", "Takes", "Default", "Meaning"], rows)


def keys():
    parts = {
        "Top level": hxsize.Case,
        "`[geometry]`": hxsize.Geometry,
        "`geometry.fins`": hxsize.Fins,
        "`geometry.tape`": hxsize.Tape,
        "`geometry.coil`": hxsize.Coil,
        "`geometry.insulation`": hxsize.Insulation,
        "`[tube]` and `[annulus]`": hxsize.Stream,
        "`[outside]`": hxsize.Outside,
        "`outside.soil`": hxsize.Soil,
        "`[target]`": hxsize.Target,
        "`[datasheet]`": hxsize.Datasheet,
    }
    return "\n\n".join(key_table(*part) for part in parts.items())


def correlations():
    sources = {source.name: source for entry in hxsize.methods().methods for source in entry.sources}
    rows = [
        [s.name, s.citation, s.evidence, s.boundary, ranges(s), s.scatter or ""]
        for s in sources.values()
        if s.evidence != "assumption"
    ]
    return table(["Correlation", "Source", "Evidence", "Boundary", "Range", "Scatter"], rows)


def methods():
    rows = [
        [f"`{entry.name}`", entry.summary, "yes" if entry.in_annulus else "no"] for entry in hxsize.methods().methods
    ]
    return table(["Method", "Joins", "In an annulus"], rows)


GENERATED = {
    "keys": keys,
    "fluids": lambda: (
        key_table("A fluid's properties", Properties)
        + "\n\n"
        + key_table("A mineral oil", Oil)
        + "\n\n"
        + key_table("A mixture", Mixture)
    ),
    "materials": lambda: table(
        ["`wall`", "W/m K", "kg/m³", "Emissivity"],
        [
            [f"`{name}`", f"{k:g}", f"{density:g}", f"{emissivity:g}"]
            for name, (k, density, emissivity) in MATERIALS.items()
        ],
    ),
    "insulants": lambda: table(
        ["`material`", "W/m K, at its mean temperature", "Up to"],
        [
            [f"`{name}`", ", ".join(f"{k} at {t} °C" for t, k in rows), f"{most} °C"]
            for name, (rows, most) in INSULANTS.items()
        ],
    ),
    "correlations": correlations,
    "methods": methods,
    "papers": published.papers,
    "textbooks": published.textbooks,
}


def regenerated(text, makers=GENERATED):
    def fill(match):
        return f"<!-- {match[1]} -->\n{makers[match[1]]()}\n<!-- end -->" if match[1] in makers else match[0]

    return re.sub(r"<!-- (\w+) -->\n.*?<!-- end -->", fill, text, flags=re.S)


if __name__ == "__main__":
    slow = {}
    for folder in map(Path, sys.argv[1:2]):
        summary.plot(folder, ROOT / "docs" / "validation.png")
        slow = {
            "measured": lambda folder=folder: summary.measured(folder),
            "phases": lambda folder=folder: two_phase.measured(folder),
            "thick": lambda folder=folder: computed.thick_liquids(folder / "rheology-solutions.json"),
            "drawn": computed.against_drawn,
            "computed": lambda folder=folder: computed.against_published(folder / "laminar-solutions.json"),
        }
    for page in (ROOT / "docs").glob("*.md"):
        page.write_text(regenerated(page.read_text(encoding="utf-8"), GENERATED | slow), encoding="utf-8")
