"""The options that several commands share."""

from collections.abc import Sequence
from contextvars import ContextVar
from dataclasses import asdict, dataclass, fields
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from stress_strength.errors import InputError
from stress_strength.io.options import Choices, ReadOptions

if TYPE_CHECKING:
    from stress_strength.data.dataset import Dataset
    from stress_strength.io.read import Expected


data_option = partial(Option, rich_help_panel="The file")
model_option = partial(Option, rich_help_panel="The model")
_uncertainty_option = partial(Option, rich_help_panel="Intervals and tests")
_output_option = partial(Option, rich_help_panel="Output")

# The command as it was typed, which a report records.
ARGUMENTS: ContextVar[Sequence[str]] = ContextVar("arguments", default=())

FLAG = " "  # Otherwise the help shows <bool>, as if a flag took a value.
MARGINS = (
    "weibull, weibull3, modified-weibull, exponential, gamma, lognormal, log-logistic, normal, "
    "largest-extreme-value, kumaraswamy, or scipy:NAME for a distribution of scipy.stats"
)
COPULAS = (
    "clayton, gumbel, frank, joe, gaussian, student, bb1, plackett, fgm or independence; "
    "add -90, -180 or -270 to rotate"
)

File = Annotated[
    Path, Argument(metavar="FILE", help="A text file or a workbook, or - for standard input.")
]
CopulaName = Annotated[
    str | None, model_option(metavar="NAME", help=f"{COPULAS}. The default is clayton.")
]
FamilyFiles = Annotated[
    list[Path] | None,
    model_option(
        "--family-file",
        metavar="FILE.py",
        help="Run this Python file, and offer the copulas and margins that it defines.",
    ),
]
Fix = Annotated[
    list[str] | None,
    model_option(
        metavar="NAME=VALUE",
        help="Hold a parameter, as in shape=3 or strength.sigma=20. May be repeated.",
    ),
]
CommonShape = Annotated[
    bool,
    model_option("--common-shape", metavar=FLAG, help="Two Weibull margins share their shape."),
]
Share = Annotated[
    list[str] | None,
    model_option(
        metavar="NAME", help="The margins have this parameter in common. May be repeated."
    ),
]
Elements = Annotated[
    int | None,
    model_option(
        metavar="N", help="1 for components with one strength each, or 2 for two elements."
    ),
]
SystemSize = Annotated[
    int | None,
    model_option(
        "--k",
        metavar="K",
        help="The number of components that R is for, if not the systems' common size.",
    ),
]
MinimaOnly = Annotated[
    bool,
    model_option("--minima-only", metavar=FLAG, help="Use only each component's weaker element."),
]
Level = Annotated[float, _uncertainty_option(metavar="P", help="The confidence level.")]
Require = Annotated[
    float | None,
    _uncertainty_option(
        metavar="R",
        help="Say whether R is shown to be at least this, at what load it would be, and from how "
        "many units. If it is not shown, the exit status is 3.",
    ),
]
Json = Annotated[bool, _output_option("--json", metavar=FLAG, help="Print JSON.")]


@dataclass(frozen=True)
class Margins:
    margin: Annotated[
        str | None, model_option(metavar="NAME", help=f"Both margins: {MARGINS}.")
    ] = None
    strength_margin: Annotated[
        str | None, model_option(metavar="NAME", help="The strength's margin alone.")
    ] = None
    stress_margin: Annotated[
        str | None, model_option(metavar="NAME", help="The stress's margin alone.")
    ] = None

    def names(self, default: str) -> tuple[list[str], list[str]]:
        both = self.margin or default
        return [self.strength_margin or both], [self.stress_margin or both]


@dataclass(frozen=True)
class MarginLists:
    margin: Annotated[
        list[str] | None,
        model_option(
            metavar="NAMES",
            help=f"The margins that each variable may take, with commas between them: {MARGINS}.",
        ),
    ] = None
    strength_margin: Annotated[
        list[str] | None, model_option(metavar="NAMES", help="Those of the strength alone.")
    ] = None
    stress_margin: Annotated[
        list[str] | None, model_option(metavar="NAMES", help="Those of the stress alone.")
    ] = None

    def names(self, default: str) -> tuple[list[str], list[str]]:
        both = listed(self.margin) or [default]
        return listed(self.strength_margin) or both, listed(self.stress_margin) or both


def listed(given: list[str] | None) -> list[str]:
    """The names in an option that may be repeated, and may have commas."""
    return [name for names in given or [] for name in names.split(",")]


@dataclass(frozen=True)
class PairMethod:
    method: Annotated[
        Literal["mle", "lse", "wlse", "mps", "joint", "all"],
        model_option(
            metavar="NAME",
            case_sensitive=False,
            help="mle, lse, wlse or mps fit the margins and then the copula; all runs those four; "
            "joint maximises the whole likelihood.",
        ),
    ] = "mle"
    one_step: Annotated[
        bool,
        model_option(
            "--one-step", metavar=FLAG, help="For lse and wlse: one step from Kendall's theta."
        ),
    ] = False

    def __post_init__(self) -> None:
        if self.one_step and self.method not in ("lse", "wlse", "all"):
            raise InputError("--one-step needs --method lse, wlse or all")


@dataclass(frozen=True)
class SystemShape:
    k: SystemSize = None
    minima_only: MinimaOnly = False
    elements: Elements = None
    separate_shape: Annotated[
        bool,
        model_option(
            "--separate-shape",
            metavar=FLAG,
            help="Give the stress its own Weibull shape, and test the need.",
        ),
    ] = False


@dataclass(frozen=True)
class Uncertainty:
    level: Level = 0.95
    bootstrap: Annotated[
        int, _uncertainty_option(metavar="B", help="Also give intervals from B resamples.")
    ] = 0
    bootstrap_interval: Annotated[
        Literal["percentile", "bias-corrected", "bca"] | None,
        _uncertainty_option(
            metavar="KIND",
            case_sensitive=False,
            help="percentile, bias-corrected (the default for systems) or bca.",
        ),
    ] = None
    test_fit: Annotated[
        int, _uncertainty_option(metavar="B", help="Test the model's fit, with B resamples.")
    ] = 0
    bayes: Annotated[
        bool, _uncertainty_option("--bayes", metavar=FLAG, help="Also give the posterior.")
    ] = False
    prior: Annotated[
        list[str] | None,
        _uncertainty_option(
            metavar="NAME=SPEC",
            help="A parameter's prior, as in shape=gamma:shape=4,scale=1. May be repeated.",
        ),
    ] = None
    draws: Annotated[
        int | None, _uncertainty_option(metavar="N", help="The posterior's draws; by default 4000.")
    ] = None
    seed: Annotated[
        int | None, _uncertainty_option(metavar="N", help="Makes random draws repeatable.")
    ] = None
    cores: Annotated[
        int | None,
        _uncertainty_option(metavar="N", help="Cores for the bootstrap; by default, all."),
    ] = None


@dataclass(frozen=True)
class Output:
    as_json: Json = False
    report: Annotated[
        Path | None,
        _output_option(
            metavar="DIR", help="Also write a page of plots, and its tables and figures."
        ),
    ] = None
    title: Annotated[str | None, _output_option(metavar="TEXT", help="The report's title.")] = None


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
    known_strength: Annotated[
        str | None,
        data_option(metavar="SPEC", help="The strength is known, and the file holds the stresses."),
    ] = None

    def __post_init__(self) -> None:
        apart = self.stress_file or self.stress_sheet or self.unpaired
        if self.known_strength is not None and (self.strength or self.known_stress or apart):
            raise InputError(
                "--known-strength takes the place of a sample of strengths, so leave out "
                "--strength, --known-stress, --stress-file, --stress-sheet and --unpaired"
            )
        sampled = self.stress or apart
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
        _censoring_option(metavar="TEXT", help="The status that means censored, such as 0."),
    ] = None
    censored_side: Annotated[
        Literal["left", "right"] | None,
        _censoring_option(
            metavar="SIDE",
            case_sensitive=False,
            help="left if a censored value lies below the one recorded; by default, right.",
        ),
    ] = None
    entry: Annotated[
        str | None,
        _censoring_option(
            help="Each unit was recorded only because it exceeded this, as after a proof load. "
            "A column, one number for all rows, or none."
        ),
    ] = None
    count: Annotated[
        str | None, _censoring_option(help="Says how many units each row stands for; or none.")
    ] = None
    removed: Annotated[
        str | None, _censoring_option(help="Says how many units were withdrawn there; or none.")
    ] = None
    group: Annotated[
        str | None,
        data_option(
            metavar="COL",
            help="Labels of rows that are not independent; year(COL) takes a date's year.",
        ),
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
    stress_entry: Annotated[
        str | None, _censoring_option(help="As --entry, for an unpaired sample of stresses.")
    ] = None


def read(
    file: Path,
    expected: "Expected",
    reading: MarginReading,
    columns: PairColumns | None = None,
    positive: tuple[bool, bool] = (False, False),
) -> "Dataset":
    """The file's data. `positive` says whether the strengths and the stresses must be so."""
    from stress_strength.io.read import read_file
    from stress_strength.text.progress import working

    columns = columns or PairColumns()
    given = asdict(reading) | asdict(columns)
    choices = Choices(**{f.name: given[f.name] for f in fields(Choices) if f.name in given})
    if columns.known_stress is not None and choices.stress_status is not None:
        raise InputError("a --known-stress has no status, so leave out --stress-status")
    if columns.known_stress is not None:
        expected = "known-stress"
    elif columns.known_strength is not None:
        expected = "known-strength"
    with working("Reading the file"):
        return read_file(
            file,
            expected,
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
