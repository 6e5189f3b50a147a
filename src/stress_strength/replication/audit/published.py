"""Read the numbers that the two documents print, from data/published/.

They are there to be checked. No estimate starts from them.
"""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product, zip_longest
from pathlib import Path
from typing import NamedTuple

from stress_strength.errors import InputError

CAI, KIZILASLAN = "cai2023", "kizilaslan2026"
SYSTEM_PARAMETERS = ("lambda1", "lambda2", "lambda3", "alpha", "theta")
PAIR_COLUMNS = ("a1", "b1", "lambda1", "a2", "b2", "lambda2", "theta", "R")
METHODS = ("mle", "lse", "wlse", "mps")
SIMULATION_TABLES = ("table1", "table2", "table3", "table4")

_NUMBER = re.compile(r"-?[0-9]{1,9}\.[0-9]+")
_INTERVAL_ROWS = [
    f"{kind}_{part}" for kind in ("ACI", "BCI") for part in ("Lower", "Upper", "Length")
]


class Key(NamedTuple):
    """Where a number is printed. `design` is such as "n=20" or "7,4,4,3", or empty."""

    document: str
    item: str
    design: str
    row: str
    column: str


@dataclass(frozen=True)
class Printed:
    """A number with the digits that the document gives it."""

    text: str

    @property
    def value(self) -> float:
        return float(self.text)

    @property
    def decimals(self) -> int:
        return len(self.text.partition(".")[2])

    @property
    def unit(self) -> float:
        """One unit of the last printed digit."""
        return 10.0**-self.decimals


Published = dict[Key, Printed]


class Layout(NamedTuple):
    """A file's label columns, the labels of each of its rows, and its columns of numbers."""

    labels: tuple[str, ...]
    rows: list[tuple[str, ...]]
    columns: tuple[str, ...]


def _grid(columns: Iterable[str], **labels: Iterable[str]) -> Layout:
    return Layout(tuple(labels), list(product(*labels.values())), tuple(columns))


def _in_text(*places: tuple[str, str]) -> Layout:
    return Layout(("row", "column"), list(places), ("value",))


# Knowing each table's shape is what lets a lost line or a misspelt label be noticed.
LAYOUTS = {
    (CAI, "true_reliability"): _grid(
        ["R13", "R24"], design=["7,4,4,3", "1,2,4,3"], row=["theta=1", "theta=2"]
    ),
    **{
        (CAI, table): _grid(
            [*SYSTEM_PARAMETERS, "R13", "R24", "R13_ignored", "R24_ignored"],
            n=["20", "50", "80"],
            row=["MLE", "ER", *_INTERVAL_ROWS],
        )
        for table in SIMULATION_TABLES
    },
    (CAI, "table5"): _grid(
        [f"theta_{theta}" for theta in (1, 2, 4, 6, 8)],
        design=["2,3,4,3", "1,2,4,3", "7,4,4,3"],
        row=["MLE", "ER"],
    ),
    (CAI, "diagnostics"): _in_text(
        *product(["X1", "X2", "T"], ["lambda", "alpha", "ks", "p"]),
        ("Pearson", "r"),
        ("Pearson", "p"),
    ),
    (CAI, "table6"): _grid(
        [*SYSTEM_PARAMETERS, "R25", "R25_ignored"], row=["MLE", *_INTERVAL_ROWS]
    ),
    (KIZILASLAN, "reference_values"): _in_text(
        ("simulated", "R"),
        ("simulated", "kendall_theta"),
        ("dams", "kendall_theta"),
        ("help", "R"),
        ("help", "R_monte_carlo"),
    ),
    **{
        (KIZILASLAN, f"{example}_{table}"): _grid(
            PAIR_COLUMNS, row=METHODS if table == "estimates" else ["lower", "upper", "length"]
        )
        for example in ("simulated", "dams")
        for table in ("estimates", "aci", *(f"bootstrap_{method}" for method in METHODS))
    },
}


def published_files(folder: str | Path = "data/published") -> list[Path]:
    """Every file of printed numbers, in the documents' order."""
    return [Path(folder, document, f"{item}.csv") for document, item in LAYOUTS]


def read_published(files: Iterable[Path]) -> Published:
    """The numbers in some of `published_files`. A fault is reported with its file and line."""
    return {key: number for file in files for key, number in _numbers(file)}


def printed_row(published: Published, item: str, row: str, design: str = "") -> dict[str, float]:
    """One row of a printed table, by column."""
    return {
        key.column: number.value
        for key, number in published.items()
        if (key.item, key.design, key.row) == (item, design, row)
    }


def _numbers(file: Path) -> Iterator[tuple[Key, Printed]]:
    document, item = file.parent.name, file.stem
    if (layout := LAYOUTS.get((document, item))) is None:
        raise InputError(f"{file} is not named after a table of either document")
    header = (*layout.labels, *layout.columns)
    line = 0
    for found, labels in zip_longest(_lines(file), [header, *layout.rows]):
        line, cells = found or (line + 1, None)
        where = f"{file}, line {line}"
        if labels is None:
            raise InputError(f"{where}: the printed table has no more rows")
        if cells is None or tuple(cells[: len(labels)]) != labels:
            seen = "the file ends" if cells is None else f"found {cells[: len(labels)]}"
            raise InputError(f"{where}: expected {list(labels)}, but {seen}")
        if len(cells) != len(header):
            raise InputError(f"{where}: expected {len(header)} cells, but found {len(cells)}")
        if labels is header:
            continue
        named = dict(zip(layout.labels, labels, strict=True))
        design = f"n={named['n']}" if "n" in named else named.get("design", "")
        for column, text in zip(layout.columns, cells[len(labels) :], strict=True):
            if not _NUMBER.fullmatch(text):
                raise InputError(f"{where}: {column} is {text!r}, not a number such as 0.5227")
            key = Key(document, item, design, named["row"], named.get("column", column))
            yield key, Printed(text)


def _lines(file: Path) -> Iterator[tuple[int, list[str]]]:
    """The cells of each line that is not blank, with its number."""
    for number, line in enumerate(file.read_bytes().splitlines(), start=1):
        try:
            [cells] = csv.reader([line.decode("utf-8-sig")], strict=True)
        except (UnicodeDecodeError, csv.Error) as error:
            raise InputError(f"{file}, line {number}: not CSV text in UTF-8 ({error})") from None
        if cells:
            yield number, cells
