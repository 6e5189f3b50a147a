"""A table as plain text, HTML, CSV, Markdown and LaTeX, with the same digits in each."""

import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from html import escape
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from stress_strength.report.latex_table import latex_table
from stress_strength.text.escaping import csv_text, markdown_text

_SYMBOLS = {"lambda": "λ", "alpha": "α", "theta": "θ", "tau": "τ", "a": "a", "b": "b"}
_HEADERS = {"row": "", "loglik": "log L", "aic": "AIC", "bic": "BIC", "se": "SE", "ks": "KS"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_NUMBER = re.compile(r"-?(\d+\.?\d*(e[+-]\d+)?|inf)")
# A table's page lies two folders deep, and its reader may not have met the findings' labels.
_FINDING = re.compile(r"\b(C[1-8]|K[1-6])\b")
_LINK_TO_FINDING = r"[\1](../../docs/replication.md#\1)"


@dataclass(frozen=True)
class Table:
    """A table whose cells are already text. Make one with `Table.of`."""

    columns: list[str]
    headers: list[str]
    cells: list[list[str]]
    caption: str
    note: str = ""
    label: str = ""

    @classmethod
    def of(
        cls,
        rows: Iterable[Mapping[Any, Any]],
        *,
        caption: str,
        note: str = "",
        digits: int | Mapping[str, int] = 4,
        headers: Mapping[str, str] | None = None,
        label: str = "",
    ) -> "Table":
        """A table from one mapping for each row, with its labels first.

        `digits` counts decimals, for all columns or by column (4 for the rest). `headers` gives
        the Markdown and LaTeX heading of a column where `header` would not do. All text is plain
        Unicode, such as "R̂ at θ ≤ 100", and is escaped for each format. `label` is the name for
        LaTeX's `\\ref`; without one, `write` makes it from the file's name.
        """
        rows = list(rows)
        if not rows:
            raise ValueError(f"the table {caption!r} has no rows")
        columns = list(dict.fromkeys(column for row in rows for column in row))
        decimals = dict.fromkeys(columns, digits) if isinstance(digits, int) else digits
        return cls(
            columns,
            [(headers or {}).get(column, header(column)) for column in columns],
            [[cell_text(row.get(name), decimals.get(name, 4)) for name in columns] for row in rows],
            caption,
            note,
            label,
        )

    @classmethod
    def of_text(cls, headers: list[str], cells: list[list[str]], caption: str = "") -> "Table":
        """A table whose cells have been written already."""
        return cls(headers, headers, cells, caption)

    @classmethod
    def read(cls, files: Iterable[Path]) -> "Table":
        """A table that an earlier step wrote, from its files."""
        [source] = [file for file in files if file.suffix == ".json"]
        return cls(**json.loads(source.read_text(encoding="utf-8")))

    def rows(self) -> list[dict[str, str]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.cells]

    def write(self, files: Iterable[Path]) -> None:
        """Write each file in the format that its ending names."""
        for file in files:
            latex = replace(self, label=self.label or _label_of(file)).latex
            formats = {".csv": self.csv, ".md": self.markdown, ".tex": latex, ".json": self.json}
            file.write_text(formats[file.suffix](), encoding="utf-8", newline="\n")

    def text(self) -> str:
        """In aligned columns, for a terminal."""
        rows = [self.headers, *self.cells]
        first, *widths = (max(map(len, cells)) for cells in zip(*rows, strict=True))
        return "\n".join(
            "  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows
        )

    def csv(self) -> str:
        return csv_text([self.columns, *self.cells])

    def json(self) -> str:
        return json.dumps(asdict(self))

    def markdown(self) -> str:
        rule = ["--:" if numeric else ":--" for numeric in self._numeric()]
        head, *body = ([markdown_text(cell) for cell in row] for row in [self.headers, *self.cells])
        grid = "\n".join(f"| {' | '.join(row)} |" for row in [head, rule, *body])
        caption, note = (
            _FINDING.sub(_LINK_TO_FINDING, markdown_text(text))
            for text in (self.caption, self.note)
        )
        return "\n\n".join(filter(None, [f"**{caption}**", grid, note])) + "\n"

    def latex(self) -> str:
        """A fragment for `\\input` that fits the page of a default `article`."""
        return latex_table(
            self.headers,
            self.cells,
            self._numeric(),
            caption=self.caption,
            note=self.note,
            label=self.label or f"tab:{self.caption}",
        )

    def _numeric(self) -> list[bool]:
        return [
            all(_NUMBER.fullmatch(cell) for cell in column if cell)
            for _, *column in zip(self.headers, *self.cells, strict=True)
        ]


def header(column: str) -> str:
    """A heading for an ASCII column name: λ₁ for lambda1, R̃(2,4) for R24_ignored."""
    if found := re.fullmatch(r"R(\d)(\d)(_ignored)?", column):
        return f"{'R̃' if found[3] else 'R'}({found[1]},{found[2]})"
    if found := re.fullmatch(r"theta_(\d+)", column):
        return f"θ = {found[1]}"
    words = []
    for word in column.split("_"):
        stem = word.rstrip("0123456789")
        symbol = stem in _SYMBOLS and _SYMBOLS[stem] + word[len(stem) :].translate(_SUBSCRIPTS)
        words.append(symbol or _HEADERS.get(word, word))
    return " ".join(words).strip()


def cell_text(value: Any, digits: int = 4) -> str:
    """A cell as every format shows it. None and NaN are empty, and a zero has no sign."""
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Integral) or not isinstance(value, Real):
        return "" if value is None else str(value)
    if math.isnan(value):
        return ""
    # The decimals of a huge estimate would be noise.
    return f"{value:z.{digits}f}" if abs(float(value)) < 1e5 else f"{value:.3e}"


def _label_of(file: Path) -> str:
    """tab:fits for tables/fits.tex, and tab:cai2023-table1 for tables/cai2023/table1.tex."""
    if file.parent.parent.name == "tables":
        return f"tab:{file.parent.name}-{file.stem}"
    return f"tab:{file.stem}"


@dataclass(frozen=True, repr=False)
class Summary:
    """Sentences, a table and notes. It prints as text, and shows as a table in a notebook."""

    lines: Sequence[str]
    table: Table
    notes: Sequence[str] = ()

    def __repr__(self) -> str:
        parts = "\n".join(self.lines), self.table.text(), "\n".join(self.notes)
        return "\n\n".join(filter(None, parts))

    def _repr_html_(self) -> str:
        body = "".join(f"<tr>{_tagged('td', row)}</tr>" for row in self.table.cells)
        table = f"<table><tr>{_tagged('th', self.table.headers)}</tr>{body}</table>"
        return f"<div>{_tagged('p', self.lines)}{table}{_tagged('p', self.notes)}</div>"


def _tagged(tag: str, texts: Sequence[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)
