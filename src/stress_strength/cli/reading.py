"""The options that say what a file holds, and the reading of it."""

from dataclasses import asdict, dataclass, fields
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from stress_strength.cli.options import FLAG, data_option
from stress_strength.errors import InputError
from stress_strength.io.options import Choices, ReadOptions

if TYPE_CHECKING:
    from stress_strength.io.dataset import Dataset
    from stress_strength.io.layouts import Expected

_censoring_option = partial(Option, metavar="COL", rich_help_panel="Censoring and counts")
_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", r"\t": "\t", "space": " ", "bar": "|"}
_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


@dataclass(frozen=True)
class PairColumns:
    """Where the strengths and the stresses are."""

    strength: Annotated[
        str | None, data_option(metavar="COL", help="The strength's column: a name or a number.")
    ] = None
    stress: Annotated[str | None, data_option(metavar="COL", help="The stress's column.")] = None
    column: Annotated[
        str | None, data_option(metavar="COL", help="The values, in long format or a binned table.")
    ] = None
    unpaired: Annotated[
        bool,
        data_option(
            "--unpaired", metavar=FLAG, help="The two are independent samples, of any sizes."
        ),
    ] = False
    stress_file: Annotated[
        Path | None, data_option(metavar="FILE", help="The stresses are a sample in this file.")
    ] = None
    stress_sheet: Annotated[
        str | None, data_option(metavar="NAME", help="The stresses are a sample in this sheet.")
    ] = None
    known_stress: Annotated[
        str | None,
        data_option(
            metavar="SPEC",
            help="The stress is known: a fixed load, or such as normal:mu=400,sigma=30.",
        ),
    ] = None

    def __post_init__(self) -> None:
        sampled = self.stress or self.stress_file or self.stress_sheet or self.unpaired
        if self.known_stress is not None and sampled:
            raise InputError(
                "--known-stress takes the place of a sample of stresses, so leave out --stress, "
                "--stress-file, --stress-sheet and --unpaired"
            )


@dataclass(frozen=True)
class MarginReading:
    """How to read a file of one variable."""

    status: Annotated[
        str | None,
        _censoring_option(help="Says which values (of a pair, strengths) are censored; or none."),
    ] = None
    censored_value: Annotated[
        str | None,
        _censoring_option(metavar="TEXT", help="The status that means right-censored, such as 0."),
    ] = None
    count: Annotated[
        str | None, _censoring_option(help="Says how many units each row stands for; or none.")
    ] = None
    removed: Annotated[
        str | None, _censoring_option(help="Says how many units were withdrawn there; or none.")
    ] = None
    group: Annotated[
        str | None,
        data_option(metavar="COL", help="Labels of rows that are not independent, such as a year."),
    ] = None
    drop_missing: Annotated[
        bool,
        data_option(
            "--drop-missing", metavar=FLAG, help="Leave out, and list, rows with missing values."
        ),
    ] = False
    sheet: Annotated[str | None, data_option(metavar="NAME", help="A workbook's sheet.")] = None
    header_row: Annotated[
        int | None, data_option(metavar="N", help="The header's row, or 0 for none.")
    ] = None
    separator: Annotated[
        str | None, data_option(metavar="NAME", help="comma, semicolon, tab, space or bar.")
    ] = None
    decimal: Annotated[
        str | None, data_option(metavar="NAME", help="The decimal mark: point or comma.")
    ] = None
    encoding: Annotated[str | None, data_option(metavar="NAME", help="Such as cp1254.")] = None

    def options(self, stress_sheet: str | None = None) -> ReadOptions:
        if self.header_row is not None and self.header_row < 0:
            raise InputError(f"--header-row must be at least 0; got {self.header_row}")
        separator = _spelt_out("--separator", self.separator, _SEPARATORS)
        decimal = _spelt_out("--decimal", self.decimal, _DECIMAL_MARKS)
        return ReadOptions(
            self.sheet,
            self.encoding,
            separator,
            decimal,
            self.header_row,
            self.drop_missing,
            stress_sheet,
        )


@dataclass(frozen=True)
class Reading(MarginReading):
    """How to read a file of strengths and stresses."""

    strength_status: Annotated[
        str | None, _censoring_option(help="Says which strengths are censored.")
    ] = None
    stress_status: Annotated[
        str | None, _censoring_option(help="Says which stresses are censored.")
    ] = None


def read(
    file: Path,
    expected: "Expected",
    reading: MarginReading,
    columns: PairColumns | None = None,
    positive: tuple[bool, bool] = (False, False),
) -> "Dataset":
    """The file's data. `positive` says whether the strengths and the stresses must be so."""
    from stress_strength.cli.progress import working
    from stress_strength.io.files import read_file

    columns = columns or PairColumns()
    given = asdict(reading) | asdict(columns)
    choices = Choices(**{f.name: given[f.name] for f in fields(Choices) if f.name in given})
    if columns.known_stress is not None and choices.stress_status is not None:
        raise InputError("a --known-stress has no status, so leave out --stress-status")
    with working("Reading the file"):
        return read_file(
            file,
            expected if columns.known_stress is None else "known-stress",
            choices=choices,
            options=reading.options(columns.stress_sheet),
            positive=positive,
            stress_file=columns.stress_file,
        )


def _spelt_out(option: str, given: str | None, marks: dict[str, str]) -> str | None:
    if given is None or given in marks.values():
        return given
    if given.lower() not in marks:
        names = ", ".join(filter(str.isalpha, marks))
        raise InputError(f"{option} must be one of {names}; got {given!r}")
    return marks[given.lower()]
