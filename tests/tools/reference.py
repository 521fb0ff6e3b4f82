"""The reference pages that the code already knows: the commands, the JSON and the Python names."""

import inspect
import re
from dataclasses import fields
from typing import Annotated, get_args, get_origin

import typer

import hxsize
from hxsize.cli.commands import app
from hxsize.results.reduction import Reduced
from hxsize.units import kinds
from tests.support import CASES, example
from tests.tools.json_meanings import MEANINGS
from tests.tools.validation import table

_SUFFIXES = sorted(
    {each.suffix for each in vars(kinds).values() if isinstance(each, kinds.Kind)}, key=len, reverse=True
)
_INNER = {
    "log",
    "response",
    "residuals",
    "varied",
    "remedies_were_sought",
    "flags",
}  # attributes that serve the reports
_CONDITIONS = "re pr gr x_over_d viscosity_ratio prandtl_ratio heated gas uniform_flux horizontal flux_weight"
_MEMBERS = {
    "Case": "from_dict replace to_dict save",
    "Rating": "cautions meets_target to_dict to_frame plot",
    "Ratings": "status errors",
    "Reduction": "changes errors",
    "Design": "offered",
    "Answer": "value",
    "Remedy": "changes",
}


def _option(each):
    if each.param_type_name == "argument":
        return f"`{each.metavar or each.name.upper()}`"
    value = "" if each.is_flag else f" {each.metavar or 'N'}"
    return ", ".join(f"`{name}{value}`".replace("|", "\\|") for name in (*each.opts, *each.secondary_opts))


def _help(each):
    has_a_default = each.default not in (None, False, True) or type(each.default) is int
    return each.help + (f" The default is {each.default}." if has_a_default and not each.required else "")


def commands():
    listed = typer.main.get_command(app).commands
    users = {}
    for name, command in listed.items():
        for each in command.params:
            users.setdefault((_option(each), _help(each)), []).append(name)
    shared = {row: names for row, names in users.items() if len(names) > 3}
    parts = []
    for name, command in listed.items():
        arguments = "".join(f" {each.metavar}" for each in command.params if each.param_type_name == "argument")
        rows = [(_option(each), _help(each)) for each in command.params]
        own, others = [row for row in rows if row not in shared], [row[0] for row in rows if row in shared]
        parts += [f"## `hxsize {name}{arguments}`", command.help]
        parts += [table(["Argument or option", "Meaning"], own)] if own else []
        parts += [f"It takes these [shared options](#shared-options): {', '.join(others)}."] if others else []
    return "\n\n".join([*parts, "## Shared options", table(["Argument or option", "Meaning"], list(shared))])


def _sections(doc):
    """A docstring's opening text, and its sections by their titles."""
    first, *rest = re.split(r"^(Args|Attributes|Returns|Raises):\n", doc, flags=re.M)
    return first.strip(), {
        title: inspect.cleandoc("\n" + text) for title, text in zip(rest[::2], rest[1::2], strict=True)
    }


def _items(text):
    return {name: " ".join(words.split()) for name, words in re.findall(r"^(\S[^:]*): (.*(?:\n +.*)*)", text, re.M)}


def _meaning(owner, key, group):
    """It raises for a key that has no meaning, so that none can be added to the JSON in silence."""
    if words := MEANINGS.get(group, {}).get(key):
        return words
    name = next(key.removesuffix(each) for each in _SUFFIXES if key.endswith(each))
    for kind in type(owner).__mro__:
        member = vars(kind).get(name)
        words = _items(_sections(inspect.getdoc(kind) or "")[1].get("Attributes", "")).get(name)
        if words := words or (inspect.getdoc(member) if hasattr(member, "__get__") else None):
            return " ".join(words.partition("\n\n")[0].split()).replace("None", "null")
    raise KeyError(f"{group}: {key} needs a docstring, or an entry in MEANINGS")


def json():
    heater, water, log = example(), example("water_water"), CASES / "water_water_log.csv"
    rating, margin = hxsize.rate(heater), hxsize.margin(heater, samples=16)
    solutions, design = hxsize.solve(heater, "annulus.flow"), hxsize.design(water)
    reduction, batch, fluids = hxsize.reduce(water, log), hxsize.batch(water, log), hxsize.fluids("water")
    rated, turndown = rating.to_dict(), margin.turndown["tube"]
    columns = [
        each.name + get_args(each.type)[1].suffix
        for each in fields(Reduced)
        if get_origin(each.type) is Annotated and "uncertainty" not in each.name
    ]
    parts = (
        ("A rating", "`rate` gives this.", rating, rated),
        ("A stream", "A rating has one as `tube`, and one as `annulus`.", rating.tube, rated["tube"]),
        ("A check", "See [Checks](checks.md).", rating.checks[0], rated["checks"][0]),
        ("A notice", "See [Notices](notices.md).", rating.notices[0], rated["notices"][0]),
        (
            "A sizing",
            "`size` gives a rating with these keys added.",
            (sized := hxsize.size(heater)),
            [key for key in sized.to_dict() if key not in rated],
        ),
        (
            "A margin",
            "`margin` gives this. See [Margins](margin.md).",
            margin,
            [key for key in margin.to_dict() if not key.startswith("annulus_")],
        ),
        ("A remedy", "", margin.remedies[0], margin.remedies[0].to_dict()),
        ("A turndown", "A margin's `turndown` has one for each stream.", turndown, turndown.to_dict()),
        ("The solutions", "`solve` gives this.", solutions, solutions.to_dict()),
        ("One solution", "", solutions.solutions[0], solutions.solutions[0].to_dict()),
        ("A design", "`design` gives this.", design, design.to_dict()),
        ("A candidate", "", design.candidates[0], design.candidates[0].to_dict()),
        ("A sweep or a batch", "", batch, batch.to_dict()),
        (
            "A reduction",
            "`reduce` gives this. See [How a log is reduced](reduction.md).",
            reduction,
            reduction.to_dict(),
        ),
        (
            "A row of a reduction",
            "A row has `line`, `columns` and `notices`, and then `error` or those of these figures that its "
            "columns allow. A key with `_uncertainty` before its unit is the standard uncertainty of that figure.",
            None,
            columns,
        ),
        ("The fluids", "`fluids` gives this.", fluids, hxsize.fluids().to_dict() | fluids.to_dict()),
        ("The methods", "`methods` gives this.", None, hxsize.methods(3000, 5).to_dict()),
    )
    return "\n\n".join(
        part
        for title, words, owner, keys in parts
        for part in (
            f"## {title}",
            words,
            table(
                ["Key", "Meaning"],
                [[f"`{key}`", _meaning(owner, key, title)] for key in keys if key not in ("format", "title")],
            ),
        )
        if part
    )


def _call(name, function):
    parameters = [
        each for each in inspect.signature(function).parameters.values() if each.name not in ("self", "progress")
    ]
    return f"{name}{inspect.Signature([each.replace(annotation=each.empty) for each in parameters])}"


def _described(doc, only=None):
    first, sections = _sections(doc)
    parts = [first]
    for title, text in sections.items():
        if title == "Returns":
            parts.append(f"**Returns.** {' '.join(text.split())}")
            continue
        rows = [[f"`{name}`", words] for name, words in _items(text).items() if name not in {*_INNER, "progress"}]
        rows = [row for row in rows if only is None or row[0].strip("`") in only]
        parts += (
            [table([{"Args": "Argument", "Attributes": "Attribute"}.get(title, title), "Meaning"], rows)]
            if rows
            else []
        )
    return parts


def _first_sentences(thing):
    return " ".join(_sections(inspect.getdoc(thing))[0].partition("\n\n")[0].split())


def python():
    public = {name: getattr(hxsize, name) for name in hxsize.__all__}
    parts = ["## Functions"]
    for name, function in ((name, each) for name, each in public.items() if inspect.isfunction(each)):
        parts += [
            f"### `{name}`",
            f"```text\nhxsize.{_call(name, function)}\n```",
            *_described(inspect.getdoc(function)),
        ]
    parts += [
        "## Classes",
        "The classes that make up a case take the [keys](keys.md) of their tables as arguments. Every result "
        "has `to_dict` and `plot`, and one that has rows also has `to_frame`.",
    ]
    for name, kind in ((name, each) for name, each in public.items() if inspect.isclass(each)):
        members = {each: getattr(kind, each) for each in _MEMBERS.get(name, "").split()}
        rows = [
            [f"`{_call(each, member) if callable(member) else each}`", _first_sentences(member)]
            for each, member in members.items()
        ]
        parts += [
            f"### `{name}`",
            *_described(inspect.getdoc(kind)),
            *([table(["Member", "Meaning"], rows)] if rows else []),
        ]
    formulas = {name: getattr(hxsize.correlations, name) for name in hxsize.correlations.__all__}
    rows = [
        [f"`{_call(name, each)}`", _first_sentences(each)]
        for name, each in formulas.items()
        if inspect.isfunction(each)
    ]
    parts += [
        "## Correlations",
        "`hxsize.correlations` has these plain functions of arrays. `help` describes the arguments of each.",
    ]
    return "\n\n".join(
        [
            *parts,
            table(["Function", "Gives"], rows),
            "### `Conditions`",
            *_described(inspect.getdoc(formulas["Conditions"]), _CONDITIONS.split()),
        ]
    )
