"""What a column's header says of it: the sort of reading, the end of the unit, the stream and the unit."""

import re
from collections.abc import Sequence
from contextlib import suppress
from math import isfinite
from typing import NamedTuple

from hxsize.errors import CaseError
from hxsize.setup.logs.headers import is_own_output, split_unit
from hxsize.units import kinds
from hxsize.units.spelling import conversion

KINDS = {
    "temperature": (kinds.TEMPERATURE,),
    "flow": (kinds.MASS_FLOW, kinds.VOLUME_FLOW, kinds.NORMAL_FLOW, kinds.US_STANDARD_FLOW, kinds.VELOCITY),
    "pressure_drop": (kinds.PRESSURE_DROP,),
    "pressure": (kinds.PRESSURE,),
}
# The words, and the letters of instruments' tags, that name each.
_SORTS = {
    "pressure_drop": r"dp[it]?|pd[it]|drop|δp",
    "pressure": r"press\w*|p[it]?|pic|druck",
    "flow": r"flow\w*|f[ite]?|fic|mdot|m|rate|durchfluss|débit|caudal",
    "temperature": r"temp\w*|t[ite]?|tic",
}
_ENDS = {
    "inlet": r"in|inlet|entering|entry|feed|upstream|ein(tritt)?|entr[ée]e|entrada|ewt",
    "outlet": r"out|outlet|leaving|exit|downstream|aus(tritt)?|sortie|salida|lwt",
}
_SIDES = {"tube": r"tubes?|tubeside|inner|inside", "annulus": r"annulus|annular|shell|shellside|jacket|outer"}
_HEATS = {"hot": r"hot|warm|hw|hei[sß]s?|chaud|caliente", "cold": r"cold|cw|chw|coolant|chilled|kalt|froid|fr[ií]o"}
_ASIDE = (
    r"amb(ient)?|room|outdoor|outside|weather|lab|bulb|dew|umgebung|sp|set|setpoint|target|alarm|limit|"
    r"dt|δt|delta|diff\w*|rise|lmtd|approach|wall|surface|skin|motor|bearing|wind|mid(dle)?|avg|mean|level|speed"
)
_IDLE = r"side|stream|fluid|deg|degrees?|of|the|at|pv|value"
_ELAPSED = {"s": "s|secs?|seconds?", "min": "mins?|minutes?", "h": "h|hrs?|hours?", "day": "days?"}
# Such as Thi, Tc_out, mh and TH1.
_SHORT = re.compile(r"(t|m|mdot|f|v|q)?([hc])(i|o|in|out)?|(t)(in|out)|([io])")
_SPELT = {"h": "hot", "c": "cold", "i": "in", "o": "out", "v": "flow", "q": "flow"}


class LoggedColumn(NamedTuple):
    """A column of numbers. Whatever its words do not say is None."""

    place: int
    median: float
    unit: str
    sort: str | None
    end: str | None
    side: str | None
    heat: str | None  # "hot" or "cold"
    labels: frozenset[str]  # the other words, which it may share with the columns of its own stream


def _words(text: str) -> list[str]:
    found = []
    for word in re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).lower()):
        short = _SHORT.fullmatch(word)
        found += [_SPELT.get(each, each) for each in short.groups() if each] if short else [word]
    return found


def _named(words: Sequence[str], patterns: dict[str, str]) -> list[str]:
    return [name for name, pattern in patterns.items() if any(re.fullmatch(pattern, word) for word in words)]


def sort_of_unit(unit: str) -> str | None:
    """A unit alone does not tell a pressure drop from a pressure."""
    for sort in ("temperature", "flow", "pressure"):
        with suppress(CaseError):
            conversion(unit, *KINDS[sort])
            return sort
    return None


def name_and_unit(header: str, has_hot_letter: bool = False) -> tuple[str, str]:
    """The unit stands in brackets, or last. Where another header ends in H, a C stands for cold."""
    name, unit = split_unit(header)
    if (unit and not _named(_words(unit), _ENDS | _SIDES | _HEATS)) or sort_of_unit(unit):
        return name, unit
    last = re.fullmatch(r"(.+?)(?:[ _,]+|(?=[°º])| ?/ ?)((?:[°º]|deg\.?) ?\w+|[^ _,]+)", header)
    if last and sort_of_unit(last[2]) and not (has_hot_letter and last[2].lower() == "c"):
        return last[1], last[2]
    return header, ""


def reading_of(place: int, header: str, around: str, unit: str, median: float) -> LoggedColumn | None:
    """`around` has the words over and under the header. Returns None for a column that is no reading of a stream."""
    words = _words(f"{around} {header}")
    sorts, by_unit = _named(words, _SORTS), sort_of_unit(unit)
    is_a_drop = by_unit == "pressure" and bool(_named(words, {"drop": _SORTS["pressure_drop"] + r"|delta|diff\w*"}))
    if not isfinite(median) or is_own_output(header) or (unit and not by_unit):
        return None
    if not is_a_drop and _named(words, {"aside": _ASIDE}):
        return None

    def one_of(patterns: dict[str, str]) -> str | None:
        return named[0] if len(named := _named(words, patterns)) == 1 else None

    end = one_of(_ENDS)
    sort = "pressure_drop" if is_a_drop else by_unit or next(iter(sorts), "temperature" if end else None)
    meaningful = "|".join([*_SORTS.values(), *_ENDS.values(), _IDLE])
    labels = frozenset(word for word in words if not re.fullmatch(meaningful, word))
    labels |= {f"{word[:-2]}00" for word in labels if word.isdigit() and len(word) > 2}  # a loop's tags run together
    is_nameless = header.startswith("#") and not around
    if sort is None and not is_nameless:
        return None
    return LoggedColumn(place, median, unit, sort, end, one_of(_SIDES), one_of(_HEATS), labels)


def clock_of(header: str, first: str, median: float) -> tuple[str, str] | None:
    """Returns "date" or "time" with any unit, if the column's header and its first cell look like one."""
    if re.match(r"\d{1,4}[-/. ](\d\d?|[A-Za-z]{3,9})[-/. ]\d\d", first):
        return "date", ""
    if re.fullmatch(r"\d\d?:\d\d(:\d\d\S*)?( ?[AP]M)?", first, re.I):
        return "time", ""
    name, unit = split_unit(header)
    words, units = (re.findall(r"[^\W\d_]+", each.lower()) for each in (name, unit or name))
    is_timely = {"time", "elapsed", "t"} & {*words} or re.fullmatch("|".join(_ELAPSED.values()), name.lower())
    found = _named(units, _ELAPSED)
    return ("time", found[0]) if isfinite(median) and is_timely and found else None
