"""Rewrites the generated tables in docs/.

    python -m tests.tools.make_docs [DATA]

With DATA, the folder that the validation takes, the measured and computed tables and the plot are rewritten too.
"""

import re
import sys
from collections import defaultdict
from pathlib import Path

import hxsize
from hxsize.case.catalogue.materials import INSULANTS, MATERIALS, MaterialName
from hxsize.case.readers import Amount, Choice
from hxsize.case.schema.fluids.mixture import Mixture
from hxsize.case.schema.fluids.oil import Oil
from hxsize.case.schema.fluids.properties import Properties
from hxsize.case.schema.keys import Nested
from tests.support import ROOT
from tests.tools import reference
from tests.tools.validation import computed, published, simulated, summary, table, two_phase


def _takes(reader):
    reader = getattr(reader, "each", reader)
    if isinstance(reader, Amount):
        names = dict.fromkeys(re.sub(r".*(normal|standard) ", "standard ", each.name) for each in reader.kinds)
        return "whole number" if reader.whole else " or ".join(names)
    if isinstance(reader, MaterialName):
        return "material or conductivity"
    if isinstance(reader, Choice):
        return ", ".join(f"`{name}`" for name in reader.names)
    if isinstance(reader, Nested):
        return "table"
    if "ghajar-tam" in reader.expected:
        return "a [method](../physics.md#methods)"
    return re.sub(r"^an? | in quotes|:.*|,? (such as|or one of|one of).*?(?= or a|$)", "", reader.expected)


def _key_rows(kind, inner):
    """`inner` gives the keys of each small table within, or None for a table that is described elsewhere."""
    for name, key in kind.keys.items():
        if name not in inner:
            usual = "" if key.default in (None, {}) else f". Default `{key.default}`"
            yield name, _takes(key.reader), key.meaning + (". Required" if key.required else usual)
        elif inner[name]:
            yield from ((f"{name}.{part}", *rest) for part, *rest in _key_rows(inner[name], {}))


def key_table(title, kind, **inner):
    rows = [[f"`{name}`", *rest] for name, *rest in _key_rows(kind, inner)]
    return f"### {title}\n\n" + table(["Key", "Takes", "Meaning"], rows)


def keys():
    tables = (
        "geometry",
        "tube",
        "annulus",
        "outside",
        "target",
        "search",
        "datasheet",
        "uncertainty",
        "columns",
        "cases",
    )
    apart = dict.fromkeys(tables)
    parts = {"fins": hxsize.Fins, "tape": hxsize.Tape, "coil": hxsize.Coil, "insulation": hxsize.Insulation}
    mirrored = ("annulus_outlet_quality", "annulus_subcooling", "annulus_superheat")
    texts = ", ".join(f"`{name}`" for name in hxsize.Datasheet.keys)
    return "\n\n".join(
        [
            key_table("Top level", hxsize.Case, **apart),
            key_table("`[geometry]`", hxsize.Geometry, **parts),
            key_table("`[tube]` and `[annulus]`", hxsize.Stream),
            key_table("`[outside]`", hxsize.Outside, soil=hxsize.Soil),
            key_table("`[target]`", hxsize.Target, **dict.fromkeys(mirrored)),
            f"The annulus has its own {', '.join(f'`{name}`' for name in mirrored)}.",
            key_table("`[search]`", hxsize.Search),
            f"### `[datasheet]`\n\nThese keys hold text for the [specification sheet](../sheet.md): {texts}.",
        ]
    )


def correlations():
    sources = {source.name: source for entry in hxsize.methods().methods for source in entry.sources}
    names = defaultdict(list)
    for each in sources.values():
        if each.evidence in ("paper", "secondary"):
            names[each.citation, each.evidence].append(each.name)
    return table(["Correlation", "Source", "Evidence"], [[", ".join(each), *cited] for cited, each in names.items()])


def materials():
    names = defaultdict(list)
    for name, figures in MATERIALS.items():
        coldest, hottest = (
            f"{each - 273.15:.0f}" for each in (MaterialName()(name).coldest, MaterialName()(name).limit)
        )
        serves = f"up to {hottest}" if "inf" in coldest else f"{coldest} to {hottest}"
        names[(*(f"{each:g}" for each in figures), serves)].append(f"`{name}`")
    return table(
        ["`wall`", "W/m K", "kg/m³", "Emissivity", "Serves, °C"],
        [[", ".join(each), *row] for row, each in names.items()],
    )


def methods():
    entries = hxsize.methods().methods
    tubes_only = ", ".join(f"`{each.name}`" for each in entries if not each.in_annulus)
    rows = [[f"`{each.name}`", each.summary] for each in entries]
    return table(["Method", "Joins"], rows) + f"\n\nThese are not for an annulus: {tubes_only}."


GENERATED = {
    "keys": keys,
    "commands": reference.commands,
    "json": reference.json,
    "python": reference.python,
    "fluids": lambda: (
        key_table("A fluid's properties", Properties)
        + "\n\n"
        + key_table("A mineral oil", Oil)
        + "\n\n"
        + key_table("A mixture", Mixture)
    ),
    "materials": materials,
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
        summary.plot(folder, ROOT / "docs" / "images" / "validation.png")
        slow = {
            "measured": lambda folder=folder: summary.measured(folder),
            "phases": lambda folder=folder: two_phase.measured(folder),
            "thick": lambda folder=folder: computed.thick_liquids(folder / "rheology-solutions.json"),
            "simulated": lambda folder=folder: simulated.against_simulations(folder),
            "lowflow": lambda folder=folder: computed.low_flow(folder),
            "drawn": computed.against_drawn,
            "computed": lambda folder=folder: computed.against_published(folder / "laminar-solutions.json"),
        }
    for page in (ROOT / "docs").rglob("*.md"):
        page.write_text(regenerated(page.read_text(encoding="utf-8"), GENERATED | slow), encoding="utf-8")
