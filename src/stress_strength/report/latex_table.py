"""Lay out a table in LaTeX so that it fits the page of a default `article`.

A table takes the largest type in which it fits. One that is too wide has its headings wrapped,
then its cells of text. If it is still too wide it is scaled down a little, or else turned on its
side. One that is too long takes several floats.
"""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stress_strength.text.latex import latex_label, latex_text


class _Type(NamedTuple):
    """A size of type: its command, the width of a digit and the height of a line, in points."""

    command: str
    digit: float
    line: float


_TYPES = _Type(r"\small", 4.63, 11), _Type(r"\footnotesize", 4.26, 9.5), _Type(r"\scriptsize", 4, 8)
_CAPTION = _Type(r"\normalsize", 5, 12)
# The text block's width and height. A float needs a little room on its page.
_UPRIGHT, _SIDEWAYS = (345, 550), (540, 345)
_MOST_SHRINKING = 1.25
_RULES_AND_SKIPS = 45
_COLUMN_GAP = 6
_CONTINUED = r"\tablename~\thetable, continued\par"
_OPEN_SIDEWAYS = [
    r"\begin{table}[p]",
    r"\centering",
    r"\rotatebox{90}{\begin{minipage}{\dimexpr\textheight-10pt}",
    r"\centering",
]
_SHRINK = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
# No character of Computer Modern is wider than this many digits. Any other counts as a capital.
_WIDTHS = {
    **dict.fromkeys(" .,:;'!|[]il", 0.67),
    **dict.fromkeys("()-fjrst₀₁₂₃₄₅₆₇₈₉", 0.8),
    **dict.fromkeys("0123456789acegoz/", 1.0),
    **dict.fromkeys("bdhknpquvxy", 1.12),
    **dict.fromkeys("m%", 1.67),
    **dict.fromkeys("MW—…∞→", 2.7),
}
_CAPITAL = 1.6

_Row = list[list[str]]  # The lines of each cell.


@dataclass(frozen=True)
class _Layout:
    type: _Type
    head: _Row
    body: list[_Row]
    page: tuple[int, int]

    def fullness(self) -> float:
        """An upper bound on the table's width, as a share of the page's."""
        columns = list(zip(self.head, *self.body, strict=True))
        digits = sum(max(_width(line) for cell in column for line in cell) for column in columns)
        return (digits * self.type.digit + _COLUMN_GAP * len(columns)) / self.page[0]

    def pages(self, caption: str, note: str) -> list[list[_Row]]:
        """The rows of each float, in about equal shares, with room for the caption and note."""
        width, height = self.page
        room = height - _RULES_AND_SKIPS - _height(caption, _CAPTION, width)
        lines = (room - _height(note, self.type, width)) // self.type.line - _lines(self.head)
        for count in range(1, len(self.body)):
            length = math.ceil(len(self.body) / count)
            pages = [self.body[at : at + length] for at in range(0, len(self.body), length)]
            if all(sum(map(_lines, page)) <= max(lines, 10) for page in pages):
                return pages
        return [[row] for row in self.body] or [[]]


def latex_table(
    headers: Sequence[str],
    cells: Sequence[Sequence[str]],
    numeric: Sequence[bool],
    *,
    caption: str,
    note: str,
    label: str,
) -> str:
    """A fragment for `\\input`, whose first line names the packages that it needs."""
    layout = _best(_layouts(headers, cells, numeric, _UPRIGHT))
    if sideways := layout.fullness() > _MOST_SHRINKING:
        layout = _best(_layouts(headers, cells, numeric, _SIDEWAYS))
    fits = layout.fullness() <= 1
    packages = "booktabs" if fits and not sideways else "booktabs,graphicx"
    sides = ["r" if is_number else "l" for is_number in numeric]
    pages = layout.pages(caption, note)
    lines = [rf"% Needs \usepackage{{{packages}}}."]
    for number, rows in enumerate(pages, start=1):
        grid = [rf"\begin{{tabular}}{{{''.join(sides)}}}", r"\toprule"]
        grid += [_row(layout.head, sides, "b"), r"\midrule"]
        grid += [*(_row(row, sides, "t") for row in rows), r"\bottomrule", r"\end{tabular}%"]
        lines += _OPEN_SIDEWAYS if sideways else [r"\begin{table}[htbp]", r"\centering"]
        if number == 1:
            lines += [rf"\caption{{{latex_text(caption)}}}", rf"\label{{{latex_label(label)}}}"]
        else:
            lines += [_CONTINUED]
        lines += [rf"\smallskip{layout.type.command}\setlength{{\tabcolsep}}{{3pt}}"]
        lines += grid if fits else [_SHRINK, *grid, "}"]
        if note and number == len(pages):
            lines += [rf"\par\smallskip\parbox{{\linewidth}}{{\raggedright {latex_text(note)}}}"]
        if sideways:
            lines += [r"\end{minipage}}"]
        lines += [r"\end{table}\clearpage" if len(pages) > 1 else r"\end{table}"]
    return "\n".join([*lines, ""])


def _best(layouts: Iterator[_Layout]) -> _Layout:
    """The first that fits. Failing that, the first that is about as narrow as any."""
    tried = []
    for layout in layouts:
        if (fullness := layout.fullness()) <= 1:
            return layout
        tried.append((fullness, layout))
    least = min(fullness for fullness, _ in tried)
    return next(layout for fullness, layout in tried if fullness <= 1.05 * least)


def _layouts(
    headers: Sequence[str],
    cells: Sequence[Sequence[str]],
    numeric: Sequence[bool],
    page: tuple[int, int],
) -> Iterator[_Layout]:
    """The ways to set a table, from the easiest to read to the narrowest."""
    signed = [
        [
            re.sub("^-|(?<=e)-", "−", cell) if is_number else cell
            for cell, is_number in zip(row, numeric, strict=True)
        ]
        for row in cells
    ]
    body = [[[cell] for cell in row] for row in signed]
    yield _Layout(_TYPES[0], [[heading] for heading in headers], body, page)
    for size in _TYPES:
        yield _Layout(size, _wrapped_head(headers, body), body, page)
    for most in (36, 28, 22, 16):
        body = [[_wrapped(cell, most) for cell in row] for row in signed]
        yield _Layout(_TYPES[-1], _wrapped_head(headers, body), body, page)


def _wrapped_head(headers: Sequence[str], body: list[_Row]) -> _Row:
    """Each heading, wrapped to the width of the cells below it."""
    return [
        _wrapped(heading, max([6, *(len(line) for row in body for line in row[column])]))
        for column, heading in enumerate(headers)
    ]


def _wrapped(text: str, characters: int) -> list[str]:
    return textwrap.wrap(text, characters, break_long_words=False) or [""]


def _row(row: _Row, sides: Sequence[str], anchor: str) -> str:
    cells = []
    for lines, side in zip(row, sides, strict=True):
        cell = r"\\".join(map(latex_text, lines))
        if len(lines) > 1:
            cell = rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{cell}\end{{tabular}}"
        cells.append(cell)
    return " & ".join(cells) + r" \\"


def _lines(row: _Row) -> int:
    return max(map(len, row))


def _width(text: str) -> float:
    """An upper bound on the width of `text`, in digits."""
    if not text.isascii() and "U+" in (spelt := latex_text(text)):
        text = spelt
    return sum(_WIDTHS.get(sign, _CAPITAL) for sign in text if not unicodedata.combining(sign))


def _height(paragraph: str, size: _Type, width: float) -> float:
    """An upper bound on the height of a paragraph, in points. A tenth of a line may stay empty."""
    return math.ceil(_width(paragraph) * size.digit / (0.9 * width)) * size.line
