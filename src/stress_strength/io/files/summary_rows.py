"""Rows that sum up a table or remark on it, and are not observations.

A row of statistics is known by its label or, whatever its label, by its arithmetic: it holds the
mean or the standard deviation of the rows above it more closely than chance would allow.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import groupby, takewhile

import numpy as np

from stress_strength.errors import Caveat
from stress_strength.io.cells.contents import is_serial
from stress_strength.io.cells.status_words import status_word
from stress_strength.io.cells.values import (
    is_infinite,
    is_missing,
    is_remark,
    is_value,
    read_number,
)
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

_SUMMARY = re.compile(
    r"((grand |sub-? ?)?totals?|sum|mean|average|avg|median|std?\.? ?(dev)?|standard deviation|sd"
    r"|s\.d|c\.?o?\.?v|var(iance)?|min(imum)?|max(imum)?|range|count|n|toplam|summe|gesamt"
    r"|mittelwert|moyenne|ortalama|x̄)[.:]?",
    re.I,
)
_QUANTILE = re.compile(r"Q[1-3]|P(0?5|10|25|50|75|9[059])")
_FOOT_ROWS = 10
_NUMBERED_SHARE = 0.7
# Longer tables come from loggers, which add no statistics, and are judged by their labels alone.
_MOST_ROWS, _MOST_COLUMNS = 5000, 60
# The greatest chance that observations would agree so well with the statistics, for rows that stand
# apart from the others and for rows that do not. Below the first they are left out, and below the
# second questioned.
_CHANCES = {True: (2e-3, 0.02), False: (1e-5, 5e-4)}
# The same for rows that have a word where the specimens have a number, or where they have nothing.
_CHANCE_UNDER_WORDS, _CHANCE_UNDER_REMARKS = 0.01, 1e-4
_FOR_NOTHING, _FOR_A_NUMBER = 1, 2
# An observation may well equal the least or the greatest, so one such match never suffices.
_CHANCE_OF_A_TIE = 0.07


def without_summaries(
    table: InputTable, labels: Sequence[str] | None = None, computed: Collection[int] = ()
) -> InputTable:
    """The observations. A warning names each row that is left out, and each that is in doubt.

    `labels` are a data frame's index, and `computed` the rows whose formulas sum up a column.
    """
    if not table.names or len(table.rows) < 2:
        return table
    left_out = np.isin(table.rows, list(computed))
    if len(table.rows) <= _MOST_ROWS and len(table.names) <= _MOST_COLUMNS:
        left_out |= _Foot(table, labels).statistics(left_out)
    if left_out.any() and not left_out.all():
        first = int(np.argmax(left_out))
        label = labels[first] if labels else next(filter(None, _row(table, first)), "")
        table.warnings.append(
            Caveat(
                "summary-rows",
                f"Statistics of the rows above, such as {quoted(label)}, were not taken for data: "
                f"{table.in_rows(table.rows[left_out])}.",
            )
        )
        table.remarks += [" ".join(_row(table, int(i))) for i in np.flatnonzero(left_out)[-5:]]
        table = table.take(np.flatnonzero(~left_out))
    if (end := _end_of_data(table)) < len(table.rows):
        table = table.take(np.arange(end))
    return table if table.holds_numbers(0) else _without_odd_labels(table)


def _row(table: InputTable, index: int) -> list[str]:
    return [table.cell(index, position) for position in table.positions]


def _end_of_data(table: InputTable) -> int:
    """How many rows stand above the footnotes and the last rows labelled Total or Mean."""
    for end in range(len(table.rows), 1, -1):
        last = _row(table, end - 1)
        position = next((i for i, cell in enumerate(last) if cell), 0)
        if is_remark(last):
            table.remarks.append(last[0])
        elif not _SUMMARY.fullmatch(last[position]) or not _is_lone(
            last[position], table.text(position, slice(end))
        ):
            return end
        row = table.in_rows(table.rows[end - 1 : end]).capitalize()
        said = f"{row}, {quoted(last[position])}, was not taken for data."
        table.warnings.append(Caveat("summary-rows", said))
    return 1


def _is_lone(label: str, labels: Array) -> bool:
    """A label that recurs is a category, and an N among other letters is a name."""
    if (labels == label).sum() > 1:
        return False
    letters = np.strings.isalpha(labels) & (np.strings.str_len(labels) == 1)
    return len(label) > 1 or letters.sum() == 1


def _without_odd_labels(table: InputTable) -> InputTable:
    """Leave out the summaries among numbered rows, and question the labels that may be such."""
    labels = table.text(0)
    is_number = np.strings.isdigit(labels)
    # With two columns or one, the first may hold values and not labels.
    if is_number.mean() > _NUMBERED_SHARE and len(table.names) > 2:
        words = [i for i in np.flatnonzero(~is_number).tolist() if _is_a_word(labels[i])]
        summaries = [i for i in words if _SUMMARY.fullmatch(labels[i])]
        doubtful = [i for i in words if not _SUMMARY.fullmatch(labels[i])]
    else:
        foot, summaries = range(len(labels))[-_FOOT_ROWS:], []
        doubtful = [
            i for i in foot if _SUMMARY.fullmatch(labels[i]) and _is_lone(labels[i], labels)
        ]
        first = table.head(0, min(20, len(labels) - len(foot) // 2))
        if all(re.search(r"\d", label) for label in first):
            doubtful += takewhile(lambda i: _is_a_word(labels[i]), reversed(foot))
        doubtful = sorted(set(doubtful))
    if doubtful:
        table.warnings.append(
            Caveat(
                "doubtful-rows",
                f"A label such as {quoted(labels[doubtful[0]])} stands out in "
                f"{table.in_rows(table.rows[doubtful])}. "
                "Delete any row that is not an observation.",
            )
        )
    if not summaries:
        return table
    table.warnings.append(
        Caveat(
            "summary-rows",
            f"Summaries such as {quoted(labels[summaries[0]])} were not taken for data: "
            f"{table.in_rows(table.rows[summaries])}.",
        )
    )
    return table.take(np.setdiff1d(np.arange(len(labels)), summaries))


def _is_a_word(label: str) -> bool:
    if re.search(r"\d", label) or is_missing(label) or is_infinite(label):
        return False
    return len(label) == 1 or status_word(label) is None


def _shape(cell: str) -> str:
    """What labels of one series have in common: S-1 and T-12 are both "a-9"."""
    if is_missing(cell):
        return ""
    return "9" if is_value(cell) else re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", cell))


class _Foot:
    """The search for blocks of statistics under the specimens, or under each series of them."""

    def __init__(self, table: InputTable, index: Sequence[str] | None) -> None:
        self.table, self.size = table, len(table.rows)
        columns = [
            table.text(p).tolist() for p in table.positions[:2] if not table.holds_numbers(p)
        ]
        self.labels = [list(index), *columns] if index else columns

    def statistics(self, known: Array) -> Array:
        """Marks the rows of statistics, given some that are `known` already."""
        found, first = known.copy(), 0
        for start, stop in self._odd_runs():
            named = [i for i in range(start, stop) if self._is_named(i)]
            starts = range(start, min(stop, start + _FOOT_ROWS))
            cut, chance = self._best_cut(first, starts, stop, apart=True)
            # Where the first rows have no label, a word is more often a remark on a specimen.
            are_remarks = not any(self._odd[i] == _FOR_A_NUMBER for i in range(start, stop))
            if (
                are_remarks
                and stop < self.size
                and not _SUMMARY.fullmatch(self.table.cell(start, 0))
            ):
                continue
            if chance < (_CHANCE_UNDER_REMARKS if are_remarks else _CHANCE_UNDER_WORDS):
                named.append(cut)
            if named:
                cut = min(named)
                while cut > start and self._has_no_number(cut - 1):  # The block's own heading.
                    cut -= 1
                found[cut:stop], first = True, stop
        if found[-1]:
            return found
        starts = range(max(first, self.size - _FOOT_ROWS), self.size)
        for apart in True, False:
            chosen = [i for i in starts if self._stands_apart(i) == apart]
            cut, chance = self._best_cut(first, chosen, self.size, apart=apart)
            if chance < _CHANCES[apart][0]:
                found[cut:] = True
            elif chance < _CHANCES[apart][1]:
                self.table.warnings.append(
                    Caveat(
                        "doubtful-rows",
                        f"The numbers in {self.table.in_rows(self.table.rows[cut:])} agree with "
                        "statistics of the rows above, such as their mean, but were taken for "
                        "data. Delete any row that is not an observation.",
                    )
                )
            else:
                continue
            break
        return found

    @cached_property
    def _odd(self) -> list[int]:
        """Marks the rows with words where the first have numbers, numbered labels or nothing."""
        odd = [0] * self.size
        for labels in self.labels:
            shapes = list(map(_shape, labels))
            usual = shapes[0]
            if set(shapes[:3]) != {usual} or (usual and "9" not in usual):
                continue
            for i, shape in enumerate(shapes):
                # The quartile Q1 looks like the specimen T1.
                is_quantile = _QUANTILE.fullmatch(labels[i]) and labels[i][0] != labels[0][:1]
                if "a" in shape and (shape != usual or (is_quantile and odd[i - 1])):
                    odd[i] = max(odd[i], _FOR_A_NUMBER if usual else _FOR_NOTHING)
        return odd

    def _odd_runs(self) -> Iterator[tuple[int, int]]:
        """The runs of such rows. Labels that merely change their pattern all have digits."""
        for is_odd, run in groupby(range(self.size), lambda i: self._odd[i] > 0):
            rows = list(run)
            has_word = any(_is_a_word(labels[i]) for labels in self.labels for i in rows)
            if is_odd and has_word and len(rows) <= 3 * _FOOT_ROWS:
                yield rows[0], rows[-1] + 1

    def _has_no_number(self, index: int) -> bool:
        return all(np.isnan(values[index]) for values in self._measured.values())

    def _is_named(self, index: int) -> bool:
        labels = (labels[index] for labels in self.labels)
        return any(len(label) > 1 and _SUMMARY.fullmatch(label) for label in labels)

    def _stands_apart(self, index: int) -> bool:
        """Whether a row follows a gap, or stands out by its label or by its many decimals."""
        table = self.table
        if table.rows[index] > table.rows[index - 1] + 1 or self._is_named(index):
            return True
        if not table.cell(index, 0) and all(table.head(0, index)):
            return True
        return index >= 5 and any(
            not np.isnan(values[index])
            and values[index] != np.round(values[index], digits)
            and np.array_equal(values[:index], values[:index].round(digits), equal_nan=True)
            for values in self._measured.values()
            for digits in range(4)
        )

    @cached_property
    def _measured(self) -> dict[int, Array]:
        """The numbers in each column that has any, with NaN for its other cells."""
        found = {}
        for position in self.table.positions:
            if self.table.holds_numbers(position):
                values = self.table.columns[position].astype(float)
            else:
                cells = self.table.text(position).tolist()
                mark = "," if self.table.separator != "," and "," in "".join(cells[:20]) else "."
                if all(read_number(cell, mark) is None for cell in cells[:5]):
                    continue
                values = np.array([read_number(cell, mark) for cell in cells], float)
            if not is_serial(self.table, position):
                found[position] = np.where(np.abs(values) < 1e150, values, np.nan)
        return found

    def _best_cut(
        self, first: int, starts: Sequence[int], stop: int, *, apart: bool
    ) -> tuple[int, float]:
        """Where statistics most likely start, and the chance that observations would pass."""
        chances = [(self._chance(first, start, stop, apart), -start) for start in starts]
        chance, start = min(chances, default=(1.0, 0))
        return -start, chance

    def _chance(self, first: int, start: int, stop: int, apart: bool) -> float:
        """The first row, and half of all, must agree with statistics in most of their columns."""
        columns = {p: _Statistics(values[first:start]) for p, values in self._measured.items()}
        total, agreeing, filled = 1.0, 0, 0
        for row in range(start, stop):
            chances = [
                above.chance(self._measured[p][row], self.table.cell(row, p), apart)
                for p, above in columns.items()
                if above.vary and not np.isnan(self._measured[p][row])
            ]
            found = [chance for chance in chances if chance is not None]
            if found and 2 * len(found) > len(chances):
                total, agreeing = total * float(np.prod(found)), agreeing + 1
            elif row == start:
                return 1.0
            filled += bool(chances)
        return total if 2 * agreeing >= filled else 1.0


class _Statistics:
    """What a program or a person might write under a column of numbers."""

    def __init__(self, values: Array) -> None:
        self.values = np.sort(values[~np.isnan(values)])
        self.seen: set[float] = set()
        self.vary = len(self.values) >= 3 and self.values[0] < self.values[-1]
        if not self.vary:
            return
        n, low, high = len(self.values), self.values[0], self.values[-1]
        self.mean, sd = float(self.values.mean()), float(self.values.std(ddof=1))
        # Skewed values crowd more closely than their standard deviation suggests.
        quartiles = self.values[3 * n // 4] - self.values[n // 4]
        self.scale = float(np.clip(quartiles / 1.35, sd / 2, sd)) or 1.0
        self.spreads = [sd, sd * (1 - 1 / n) ** 0.5, sd * sd, sd / n**0.5]
        if self.mean:
            self.spreads += [sd / self.mean, 100 * sd / self.mean]
        self.spreads += [self.mean + k * sd for k in (-3, -2, -1, 1, 2, 3)]
        median = (self.values[n // 2] + self.values[(n - 1) // 2]) / 2
        self.plain = [low, high, high - low, median, n, n * self.mean]

    def _step_with(self, value: float) -> float:
        """The coarsest grid that holds a value and those above it.

        On a grid, such as that of bins, exact agreement is common: 750 is the mean of 0, 250 and
        500 plus twice their standard deviation.
        """
        steps = np.append(self.values, value) - self.values[0]
        if steps.max() > 1e12 or steps.min() < -1e12:
            return 0.0
        return float(np.gcd.reduce(np.round(steps * 1e6).astype(np.int64))) / 1e6

    def chance(self, value: float, cell: str, apart: bool) -> float | None:
        """The chance that an observation lies as near a statistic as this; None if it is near none.

        The least, the greatest and their like show something only in a row that stands `apart`.
        """
        tolerance = max(0.51 * _last_digit(value, cell), 1e-9 * abs(value))
        is_repeated = value in self.seen
        self.seen.add(value)
        targets = [(self.mean, 1), *((spread, 8) for spread in self.spreads)]
        if apart:
            targets.append((self.plain[-1], 1))
        # A machine computes its statistics before it rounds the values.
        for width in tolerance, max(tolerance, 0.01 * self.scale) if apart else tolerance:
            for target, rivals in targets:
                if abs(value - target) <= width:
                    if value in self.values or is_repeated:
                        return 1.0
                    width = max(width, self._step_with(value) / 2)
                    beyond = abs(value - self.mean) > 2 * (self.values[-1] - self.values[0])
                    return min(
                        1.0,
                        rivals
                        * width
                        / self.scale
                        * (0.01 if beyond and width < self.scale / 20 else 0.8),
                    )
        if not any(abs(value - plain) <= tolerance for plain in self.plain):
            return None
        is_tied = np.sum(self.values == value) > 1
        if not apart or is_tied or is_repeated:
            return 1.0
        return float(np.clip(4 * tolerance / self.scale, _CHANCE_OF_A_TIE, 1))


def _last_digit(value: float, cell: str) -> float:
    """The unit of the last digit that a cell shows."""
    if decimals := re.fullmatch(r"[^.,]*[.,](\d+)", cell):
        return 10.0 ** -len(decimals[1])
    return 10.0 ** min(0, int(Decimal(repr(float(value))).normalize().as_tuple().exponent))
