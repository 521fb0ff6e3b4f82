"""Finds the rows of a table that sum up the others, such as the totals under a month's readings."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from hxsize.arrays import Array, Mask
from hxsize.case.values import Series
from hxsize.tables.table import Table, cell_text
from hxsize.units import kinds

_TOTAL = "(sub ?|grand )?totals?|totale|totaal|sums?|summe|somme|suma|gesamt|итого|合计|合計|σ"
_MEAN = "means?|averages?|avg|ave|mittel(wert)?|durchschnitt|moyenne|media|média|promedio|среднее|平均值?"
_STATISTIC = "min(imum)?|max(imum)?|median|st(an)?d(ard)?[ .]*(dev(iation)?)?|stdev|count|range"
_PERIOD = "((daily|weekly|monthly|annual|shift|day|week|month|period|overall) )?"
_LABEL = re.compile(rf"{_PERIOD}(?:(?P<total>{_TOTAL})|(?P<mean>{_MEAN})|{_STATISTIC})[ .:]*", re.I)
_CLOSE = 0.01  # of the span of a column, within which a figure is taken for its mean
_LEAST_ROWS = 3


def _is_their_mean(columns: list[Array], row: int, others: Mask) -> bool:
    def fits(values: Array) -> bool:
        known = values[others & np.isfinite(values)]
        close = _CLOSE * np.ptp(known) + 5e-4 * np.abs(values[row]) if len(known) else 0.0
        return bool(len(known) and abs(values[row] - known.mean()) <= close)

    return others.sum() >= _LEAST_ROWS and all(fits(each) for each in columns if np.isfinite(each[row]))


def _ends_with_sums(series: Collection[Series]) -> bool:
    """A total need have no label. A temperature has been moved by its scale's zero, so only the others are summed."""
    temperatures = [each.values for each in series if each.kind == kinds.TEMPERATURE]
    others = [each.values for each in series if each.kind and each.kind not in (kinds.TEMPERATURE, kinds.PRESSURE)]
    return (
        bool(temperatures)
        and len(temperatures[0]) > _LEAST_ROWS
        and all(each[-1] > np.fmax.reduce(each[:-1]) + 20.0 for each in temperatures)
        and bool(others)
        and all(np.isclose(each[-1], np.nansum(each[:-1]), rtol=2e-3, atol=0.0) for each in others)
    )


def summary_rows(table: Table, paths: Mapping[int, str], series: Collection[Series], unread: Collection[int]) -> Mask:
    """A label such as "Max" may well name an operating point. It only marks a summary among dates or numbers."""
    labelled: dict[int, tuple[re.Match[str], bool]] = {}
    for place in dict.fromkeys([0, *[each for each in range(len(table.headers)) if each not in paths][:2]]):
        rows = sorted(unread) if place in paths else range(len(table))
        texts = list(map(cell_text, table.columns[place][list(rows) if place in paths else slice(None)].tolist()))
        worded = {row: text for row, text in zip(rows, texts, strict=True) if text[:1].isalpha()}
        labels = {row: found for row, text in worded.items() if (found := _LABEL.fullmatch(text[:40]))}
        stamps = len(table) - len(worded) - texts.count("")
        labelled |= {row: (found, stamps > len(worded) - len(labels)) for row, found in labels.items()}
    summary, others = np.zeros(len(table), dtype=bool), ~np.isin(np.arange(len(table)), list(labelled))
    numbers = [each.values for each in series if each.kind]
    for row, (label, among_stamps) in labelled.items():
        summary[row] = (
            among_stamps or bool(label["total"]) or (bool(label["mean"]) and _is_their_mean(numbers, row, others))
        )
    summary[-1] |= _ends_with_sums(series)
    return summary & (not summary.all())
