"""One function for each command."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from hxsize.case.examples import example, examples
from hxsize.cli.options import (
    CaseFile,
    Changes,
    Check,
    Confidence,
    Decimal,
    Json,
    Out,
    Pick,
    Report,
    Samples,
    Save,
    Seed,
    Sheet,
    TablePath,
    UnitSystem,
    Workers,
    case_from,
)
from hxsize.cli.running import Delivery, refusals
from hxsize.studies.batch import batch
from hxsize.studies.design.study import design
from hxsize.studies.fluids import fluids
from hxsize.studies.margin.study import margin
from hxsize.studies.methods import methods
from hxsize.studies.rate import rate
from hxsize.studies.reduce.study import reduce
from hxsize.studies.shared.uncertainty import SAMPLES
from hxsize.studies.size import size
from hxsize.studies.solve.study import solve
from hxsize.studies.sweep import sweep
from hxsize.version import __version__

app = Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _version(asked: bool) -> None:
    if asked:
        print(f"hxsize {__version__}")
        raise Exit


@app.callback()
def _hxsize(
    version: Annotated[bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")] = False,
) -> None:
    """Size and rate double-pipe heat exchangers and single tubes.

    Exit status: 0 done, 1 `--check` not passed, 2 bad input, 3 no solution, 4 a worker died.
    """


@app.command("rate")
def _rate(
    case: CaseFile,
    check: Check = False,
    changes: Changes = None,
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
    out: Out = None,
) -> None:
    """What does this exchanger do?"""
    found = Delivery(units, json, report, out).run_case(
        partial(case_from, case, changes, length=True), lambda read, _: rate(read), case
    )
    raise Exit(int(check and found.status == "fail"))


@app.command("size")
def _size(
    case: CaseFile,
    check: Check = False,
    confidence: Confidence = None,
    samples: Samples = SAMPLES,
    seed: Seed = 0,
    changes: Changes = None,
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
    out: Out = None,
    save: Save = None,
) -> None:
    """How long must it be?"""
    found = Delivery(units, json, report, out, save).run_case(
        partial(case_from, case, changes, length=False),
        lambda read, _: size(read, confidence, samples=samples, seed=seed),
        case,
    )
    raise Exit(int(check and found.status_as_installed == "fail"))


@app.command("solve")
def _solve(
    case: CaseFile,
    key: Annotated[
        str | None,
        Argument(
            metavar="[KEY]", help="The numeric key to find. If none is named, it is the one that the case leaves out."
        ),
    ] = None,
    between: Annotated[tuple[str, str] | None, Option(metavar="LOW HIGH", help="The range to search.")] = None,
    check: Check = False,
    confidence: Confidence = None,
    samples: Samples = SAMPLES,
    seed: Seed = 0,
    changes: Changes = None,
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
    out: Out = None,
    save: Save = None,
    pick: Pick = None,
) -> None:
    """At what value of one input is the target just met?"""
    found = Delivery(units, json, report, out, save).run_case(
        partial(case_from, case, changes),
        lambda read, progress: solve(
            read, key, between, confidence, pick=pick, samples=samples, seed=seed, progress=progress
        ),
        case,
    )
    raise Exit(int(check and all(each.rating.status == "fail" for each in found.solutions)))


@app.command("design")
def _design(
    case: CaseFile,
    top: Annotated[int, Option(help="How many candidates to list.")] = 5,
    fins: Annotated[
        bool | None, Option("--fins/--no-fins", help="Whether to search the finned sections too, which is the default.")
    ] = None,
    tapes: Annotated[
        bool | None, Option("--tapes/--no-tapes", help="Whether to search twisted tapes too, which is the default.")
    ] = None,
    confidence: Confidence = None,
    samples: Samples = SAMPLES,
    seed: Seed = 0,
    changes: Changes = None,
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
    out: Out = None,
    save: Save = None,
    pick: Pick = None,
) -> None:
    """Which standard hairpins should I buy?"""
    changes = [
        *(changes or ()),
        *(f"search.{key}={value}" for key, value in (("fins", fins), ("tapes", tapes)) if value is not None),
    ]
    Delivery(units, json, report, out, save).run_case(
        partial(case_from, case, changes),
        lambda read, progress: design(
            read,
            confidence,
            top=top,
            pick=pick,
            samples=samples,
            seed=seed,
            progress=progress,
        ),
        case,
    )


@app.command("margin")
def _margin(
    case: CaseFile,
    check: Annotated[bool, Option("--check", help="Exit with the status 1 unless the verdict is adequate.")] = False,
    remedies: Annotated[
        bool, Option("--remedies/--no-remedies", help="Look for remedies if the margin is not adequate.")
    ] = True,
    workers: Workers = 0,
    confidence: Confidence = None,
    samples: Samples = SAMPLES,
    seed: Seed = 0,
    changes: Changes = None,
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
) -> None:
    """How sure is it to do its job?"""
    changes = [*(changes or ()), *([f"target.confidence={confidence}"] if confidence else ())]
    found = Delivery(units, json, report).run_case(
        partial(case_from, case, changes, length=True),
        lambda read, progress: margin(
            read,
            samples=samples,
            seed=seed,
            remedies=remedies,
            workers=workers,
            progress=progress,
        ),
        case,
    )
    if check and found.verdict != "adequate":
        raise Exit(1)


# Unknown options are let through so that an end such as "-10 degC" is an argument.
@app.command("sweep", context_settings={"ignore_unknown_options": True})
def _sweep(
    case: CaseFile,
    key: Annotated[str, Argument(metavar="KEY", help="A numeric key, such as tube.flow.")],
    start: Annotated[str, Argument(metavar="FROM", help="The first value, with its unit.")],
    stop: Annotated[str, Argument(metavar="TO", help="The last value, with its unit.")],
    points: Annotated[int, Option(help="The number of evenly spaced values, counting both ends.")] = 21,
    sized: Annotated[bool, Option("--size", help="Find the length that is needed at each value.")] = False,
    workers: Workers = 0,
    changes: Changes = None,
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
    out: Out = None,
) -> None:
    """How does it change with one input?"""
    Delivery(units, json, report, out).run_case(
        partial(case_from, case, changes),
        lambda read, progress: sweep(read, key, start, stop, points, size=sized, workers=workers, progress=progress),
        case,
    )


@app.command("batch")
def _batch(
    case: CaseFile,
    table: TablePath,
    decimal: Decimal = None,
    sheet: Sheet = None,
    workers: Workers = 0,
    changes: Changes = None,
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
    out: Out = None,
) -> None:
    """What does it do at each of these operating points?"""
    Delivery(units, json, report, out).run_case(
        partial(case_from, case, changes),
        lambda read, progress: batch(read, table, decimal=decimal, sheet=sheet, workers=workers, progress=progress),
        case,
        table,
    )


@app.command("reduce")
def _reduce(
    case: CaseFile,
    table: TablePath,
    steady: Annotated[bool, Option("--steady", help="Reduce the means of the log's steady stretches.")] = False,
    decimal: Decimal = None,
    sheet: Sheet = None,
    workers: Workers = 0,
    changes: Changes = None,
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
    out: Out = None,
    save: Save = None,
) -> None:
    """What do my measurements say about it?"""
    Delivery(units, json, report, out, save).run_case(
        partial(case_from, case, changes),
        lambda read, progress: reduce(
            read,
            table,
            steady=steady,
            decimal=decimal,
            sheet=sheet,
            workers=workers,
            progress=progress,
        ),
        case,
        table,
    )


@app.command("methods")
def _methods(
    re: Annotated[str | None, Option(metavar="N", help="The Reynolds number.")] = None,
    pr: Annotated[str | None, Option(metavar="N", help="The Prandtl number.")] = None,
    gr: Annotated[str | None, Option(metavar="N", help="The Grashof number. It is 0 if left out.")] = None,
    x_over_d: Annotated[
        str | None, Option(metavar="N", help="The distance from the inlet, in diameters. It is 100 if left out.")
    ] = None,
    viscosity_ratio: Annotated[
        str | None,
        Option(
            metavar="N", help="The bulk's viscosity over the wall's, which is also taken for Pr. It is 1 if left out."
        ),
    ] = None,
    inlet: Annotated[
        str | None, Option(metavar="SHAPE", help="The shape of the tube's inlet. It is square-edged if left out.")
    ] = None,
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
) -> None:
    """Which correlations exist, and what does each give?"""
    Delivery(units, json, report).run(lambda _: methods(re, pr, gr, x_over_d, viscosity_ratio, inlet))


@app.command("fluids")
def _fluids(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="A fluid, or a word to search for.")] = None,
    pressure: Annotated[
        str, Option(metavar="P", help="The pressure at which the fluid's properties and range are shown.")
    ] = "1 atm",
    units: UnitSystem = None,
    json: Json = False,
    report: Report = None,
) -> None:
    """Which fluids are there, and what are this one's properties?"""
    Delivery(units, json, report).run(lambda _: fluids(name, pressure))


@app.command("app")
def _app(
    case: Annotated[Path | None, Argument(metavar="[CASE]", help="A case file to start from.")] = None,
    port: Annotated[int, Option(metavar="N", help="The port on 127.0.0.1. With 0, any free port is taken.")] = 8436,
    browser: Annotated[bool, Option("--browser/--no-browser", help="Open the page.")] = True,
) -> None:
    """Open the app in a browser."""
    from hxsize.app.server import serve

    with refusals():
        serve(case, port, browser)


@app.command("new")
def _new(
    name: Annotated[str, Argument(metavar="[EXAMPLE]", help="The name of an example case or log.")] = "glycol_heater",
    listed: Annotated[bool, Option("--list", help="Print the examples' names.")] = False,
) -> None:
    """Print a commented case to start from."""
    with refusals():
        sys.stdout.write("\n".join([*examples(), ""]) if listed else example(name))
