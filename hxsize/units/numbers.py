"""Reads the number at the start of a value, apart from its unit."""

import re
import unicodedata
from math import isfinite
from typing import Literal

from hxsize.errors import CaseError

Decimal = Literal[".", ","]

_SPACES = str.maketrans(dict.fromkeys("\t\u00a0\u2007\u2009\u202f", " ") | {"\u2212": "-", "\u2044": "/"})
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋－\u3000", "0123456789.,+- ")
# The diameter sign, and the Latin, Greek and Cyrillic letters that stand for it.
DIAMETER_SIGN = re.compile(r"^\s*[⌀∅ØøΦφϕФф𝜙𝛷]\s*|\s*[⌀∅Øø]\s*$")
_FRACTION = re.compile(r"([+-]?)(?:([0-9]+)(?: +|-))?([0-9]+)/([0-9]+)(?![0-9.,])")
_NUMBER = re.compile(r"([+-]?)((?:[0-9]|[.,](?=[0-9]))(?:[0-9.,]|[ '’](?=[0-9]{3}(?![0-9])))*)([eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,' ’])[0-9]{3})(?:\1[0-9]{3})*")


def _spell_out(text: str) -> str:
    """Plain spaces and signs, and ¾ as 3/4."""
    fractions = re.sub("[¼-¾⅛-⅞]", lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
    return fractions.translate(_SPACES | _FULL_WIDTH).strip()


def decimal_mark(digits: str) -> Decimal | None:
    """The decimal mark that a number proves, if it proves one. "1,500" and "1.500" do not."""
    last = max(digits.rfind("."), digits.rfind(","))
    if last < 0:
        return None
    mark: Decimal = "." if digits[last] == "." else ","
    if digits.count(mark) > 1:
        return "," if mark == "." else "."
    return None if _GROUPED.fullmatch(digits) else mark


def _digits(digits: str, decimal: Decimal | None) -> str:
    mark = decimal or decimal_mark(digits)
    if mark is None and "," in digits:
        raise CaseError(
            f"the comma could mark thousands or decimals. Write {digits.replace(',', '')} or {digits.replace(',', '.')}"
        )
    whole, _, decimals = digits.partition(mark or ".")
    if not (re.fullmatch("[0-9]*", decimals) and (re.fullmatch("[0-9]*", whole) or _GROUPED.fullmatch(whole))):
        raise CaseError(f"its digits are grouped in a way that cannot be read. Write it like 1234{mark or '.'}5")
    return f"{re.sub('[^0-9]', '', whole)}.{decimals}"


def split_number(text: str, decimal: Decimal | None = None) -> tuple[float, str]:
    """The leading number, and the rest of the text. `decimal` is the decimal mark, where a file settles it."""
    text = _spell_out(text)
    if match := _FRACTION.match(text):
        whole, top, bottom = (int(group or 0) for group in match.groups()[1:])
        if bottom not in (2, 4, 8, 16, 32, 64) or top >= bottom:
            raise CaseError('arithmetic is not read. Write one number, or an inch fraction such as "1 1/4"')
        value = (whole + top / bottom) * (-1.0 if match[1] == "-" else 1.0)
    elif match := _NUMBER.match(text):
        value = float(match[1] + _digits(match[2], decimal) + (match[3] or ""))
    else:
        raise CaseError("it does not start with a number")
    if not isfinite(value):
        raise CaseError("the number is too large")
    return value, text[match.end() :].strip()
