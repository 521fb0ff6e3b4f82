"""The example cases that ship with hxsize."""

from pathlib import Path

from hxsize.case.readers import fold
from hxsize.errors import CaseError, did_you_mean, quote


def examples() -> dict[str, Path]:
    """Each case by its name, and each log by its file name."""
    package = Path(__file__).parents[1]
    folder = package / "cases" if (package / "cases").is_dir() else package.parent / "cases"
    return {path.name.removesuffix(".toml"): path for path in sorted(folder.iterdir())}


def example(name: str) -> str:
    known = examples()
    path = known.get(fold(name).removesuffix(".toml"))
    if path is None:
        raise CaseError(f"{quote(name)} is not an example.{did_you_mean(name, known)} There are: {', '.join(known)}.")
    return path.read_text(encoding="utf-8")
