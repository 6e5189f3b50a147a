"""The options that several commands share."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from stress_strength.errors import InputError

data_option = partial(Option, rich_help_panel="The file")
model_option = partial(Option, rich_help_panel="The model")
_uncertainty_option = partial(Option, rich_help_panel="Intervals and tests")
_output_option = partial(Option, rich_help_panel="Output")

FLAG = " "  # Otherwise the help shows <bool>, as if a flag took a value.
MARGINS = (
    "weibull, weibull3, modified-weibull, exponential, gamma, lognormal, log-logistic, normal, "
    "largest-extreme-value, or scipy:NAME for a distribution of scipy.stats"
)
COPULAS = (
    "clayton, gumbel, frank, joe, gaussian, student, bb1 or independence; "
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
    seed: Annotated[
        int | None, _uncertainty_option(metavar="N", help="Makes resampling repeatable.")
    ] = None
    cores: Annotated[
        int | None,
        _uncertainty_option(metavar="N", help="Cores for the bootstrap; by default, all."),
    ] = None

    def __post_init__(self) -> None:
        if not 0.5 <= self.level < 1:
            raise InputError(f"--level must be in [0.5, 1), such as 0.95; got {self.level:g}")
        if self.bootstrap < 0 or self.bootstrap == 1:
            raise InputError(f"--bootstrap must be at least 2, such as 1000; got {self.bootstrap}")
        if self.bootstrap_interval and not self.bootstrap:
            raise InputError("--bootstrap-interval needs --bootstrap, such as --bootstrap 1000")
        counts = ("test-fit", self.test_fit, 0), ("seed", self.seed, 0), ("cores", self.cores, 1)
        for option, value, least in counts:
            if value is not None and value < least:
                raise InputError(f"--{option} must be at least {least}; got {value}")


@dataclass(frozen=True)
class Output:
    as_json: Json = False
    report: Annotated[
        Path | None,
        _output_option(metavar="DIR", help="Also write a page of plots, and the tables as CSV."),
    ] = None
