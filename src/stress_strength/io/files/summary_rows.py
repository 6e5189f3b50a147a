"""Rows that sum up a table or remark on it, and are not observations."""

import re

import numpy as np

from stress_strength.io.cells.values import is_missing, is_remark
from stress_strength.io.table import listed_rows
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

_SUMMARY = re.compile(
    r"((grand |sub-? ?)?totals?|sum|mean|average|avg|median|std?\.? ?(dev)?|standard deviation|sd"
    r"|s\.d|c\.?o?\.?v|var(iance)?|min(imum)?|max(imum)?|range|count|n|toplam|summe|gesamt)[.:]?",
    re.I,
)
_FOOT_ROWS = 10
_NUMBERED_SHARE = 0.7


def observations(cells: Array, rows: Array, warnings: list[str]) -> Array | slice:
    """Which rows to keep. `warnings` names each that is left out, and each that is in doubt."""
    end = _end_of_data(cells, rows, warnings)
    # With two columns or one, the first holds values and not labels.
    if cells.shape[1] < 3:
        return slice(end)
    labels = cells[:end, 0]
    summaries, doubtful = _odd_labels(labels)
    if doubtful:
        warnings.append(
            f"A label such as {quoted(labels[doubtful[0]])} stands out in "
            f"{listed_rows(rows[doubtful])}. Delete any row that is not an observation."
        )
    if not summaries:
        return slice(end)
    warnings.append(
        f"Summaries such as {quoted(labels[summaries[0]])} were not taken for data: "
        f"{listed_rows(rows[summaries])}."
    )
    return np.setdiff1d(np.arange(end), summaries)


def _end_of_data(cells: Array, rows: Array, warnings: list[str]) -> int:
    """How many rows stand above the footnotes and the last rows labelled Total or Mean."""
    for end in range(len(rows), 1, -1):
        last = cells[end - 1].tolist()
        position = next((i for i, cell in enumerate(last) if cell), 0)
        if not _is_lone_summary(last[position], cells[:end, position]) and not is_remark(last):
            return end
        warnings.append(f"Row {rows[end - 1]}, {quoted(last[position])}, was not taken for data.")
    return 1


def _is_lone_summary(label: str, labels: Array) -> bool:
    """A label that recurs is a category, and an N among other letters is a name."""
    if not _SUMMARY.fullmatch(label) or (labels == label).sum() > 1:
        return False
    letters = np.strings.isalpha(labels) & (np.strings.str_len(labels) == 1)
    return len(label) > 1 or letters.sum() == 1


def _odd_labels(labels: Array) -> tuple[list[int], list[int]]:
    """The summaries among numbered rows, and the rows that may or may not be summaries."""
    is_number = np.strings.isdigit(labels)
    if is_number.mean() <= _NUMBERED_SHARE:
        foot = range(len(labels))[-_FOOT_ROWS:]
        return [], [i for i in foot if _is_lone_summary(labels[i], labels)]
    summaries, doubtful = [], []
    for i in np.flatnonzero(~is_number).tolist():
        if _SUMMARY.fullmatch(labels[i]):
            summaries.append(i)
        elif not re.search(r"\d", labels[i]) and not is_missing(labels[i]):
            doubtful.append(i)
    return summaries, doubtful
