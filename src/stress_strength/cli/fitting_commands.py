"""The commands that fit a model to a file. Their docstrings are their help."""

from typing import Annotated, Literal

from stress_strength.cli.options import (
    COPULAS,
    MARGINS,
    CommonShape,
    CopulaName,
    FamilyFiles,
    File,
    Fix,
    MarginLists,
    Margins,
    Output,
    PairMethod,
    SystemShape,
    Uncertainty,
    data_option,
    listed,
    model_option,
)
from stress_strength.cli.reading import MarginReading, PairColumns, Reading
from stress_strength.errors import InputError


def pair(
    file: File,
    *,
    copula: CopulaName = None,
    margins: Margins,
    common_shape: CommonShape = False,
    method: PairMethod,
    fix: Fix = None,
    family_files: FamilyFiles = None,
    uncertainty: Uncertainty,
    output: Output,
    columns: PairColumns,
    reading: Reading,
) -> None:
    """Estimate R = P(strength > stress) from pairs, two samples, or a known stress.

    FILE has the columns strength and stress, or just two numeric columns in that
    order. Write a censored value as >500, <0.1 or 400..500. The margins are
    modified Weibull unless you choose others.

    \b
    Examples:
      stress-strength pair pair.csv
      stress-strength pair pair.csv --margin weibull --copula frank
      stress-strength pair pair.csv --group batch --report report
      stress-strength pair unpaired.csv --unpaired --margin normal
      stress-strength pair censored.csv --margin weibull
      stress-strength pair strengths.csv --known-stress 420 --margin normal
      stress-strength pair pair.csv --method all --bootstrap 1000 --seed 1
    """
    from stress_strength.cli.session import Session

    with Session(file, reading, uncertainty, output, family_files, fix) as session:
        task = session.pair(columns, margins, method, copula, common_shape)
        session.fit_methods(task, method.method)


def system(
    file: File,
    *,
    s: Annotated[int, model_option("--s", metavar="S", help="How many components must hold.")],
    shape: SystemShape,
    copula: CopulaName = None,
    margins: Margins,
    method: Annotated[
        Literal["mle", "all"],
        model_option(metavar="NAME", case_sensitive=False, help="mle is the only method here."),
    ] = "mle",
    fix: Fix = None,
    family_files: FamilyFiles = None,
    uncertainty: Uncertainty,
    output: Output,
    reading: Reading,
) -> None:
    """Estimate the reliability of an s-out-of-k system.

    FILE has a row for each component, with the columns system, x1, x2 and
    stress, or system, z and stress if only the weaker of its two elements is
    known. The margins are Weibull with one shape, and the copula joins the
    elements' survival functions.

    \b
    Examples:
      stress-strength system shasta.csv --s 2
      stress-strength system shasta.csv --s 2 --minima-only --json
      stress-strength system shasta.csv --s 3 --k 8 --separate-shape
    """
    from stress_strength.cli.session import Session

    with Session(file, reading, uncertainty, output, family_files, fix) as session:
        session.fit_methods(session.system(s, shape, margins, copula or "clayton"), "mle")


def margin(
    file: File,
    *,
    margin: Annotated[
        str | None,
        model_option(metavar="NAME", show_default="modified-weibull", help=f"{MARGINS}."),
    ] = None,
    method: Annotated[
        Literal["mle", "lse", "wlse", "mps", "all"],
        model_option(metavar="NAME", case_sensitive=False, help="mle, lse, wlse, mps or all."),
    ] = "mle",
    fix: Fix = None,
    family_files: FamilyFiles = None,
    uncertainty: Uncertainty,
    output: Output,
    column: Annotated[
        str | None, data_option(metavar="COL", help="A name or a number, if several are numeric.")
    ] = None,
    reading: MarginReading,
) -> None:
    """Fit a distribution to one variable, whose values may be censored or counted.

    \b
    Examples:
      stress-strength margin pair.csv --column strength --method all
      stress-strength margin pair.csv --column stress --test-fit 999
      stress-strength margin life-test.csv --margin weibull
      stress-strength margin life-test.csv --margin weibull --fix shape=2
    """
    from stress_strength.cli.session import Session

    with Session(file, reading, uncertainty, output, family_files, fix) as session:
        session.fit_methods(session.margin(column, margin), method)


def compare(
    file: File,
    *,
    copula: Annotated[
        list[str] | None,
        model_option(metavar="NAMES", help=f"Only these, with commas between them: {COPULAS}."),
    ] = None,
    by: Annotated[
        Literal["aic", "bic"], model_option(case_sensitive=False, help="What to rank by.")
    ] = "aic",
    margins: MarginLists,
    common_shape: CommonShape = False,
    method: PairMethod,
    s: Annotated[
        int | None,
        model_option("--s", metavar="S", help="For systems: how many components must hold."),
    ] = None,
    shape: SystemShape,
    fix: Fix = None,
    family_files: FamilyFiles = None,
    uncertainty: Uncertainty,
    output: Output,
    columns: PairColumns,
    reading: Reading,
) -> None:
    """Rank copulas and margins on one sample, and show R under each.

    FILE is as for pair or, with --s, as for system.

    \b
    Examples:
      stress-strength compare pair.csv
      stress-strength compare pair.csv --copula clayton,frank --test-fit 199
      stress-strength compare pair.csv --margin weibull,gamma --copula clayton,frank
      stress-strength compare shasta.csv --s 2 --by bic
    """
    if method.method == "all":
        raise InputError("compare ranks models under one --method, so it cannot be all")
    if s is None and shape != SystemShape():
        raise InputError("--k, --minima-only and --separate-shape are for systems, so need --s")
    if s is not None and (columns != PairColumns() or method != PairMethod()):
        raise InputError(
            "--s is for systems, so leave out --strength, --stress, --method and the other "
            "options for pairs"
        )
    if s is not None and common_shape:
        raise InputError("a system's Weibull margins share a shape, so leave out --common-shape")
    names = listed(copula)

    from stress_strength.cli.session import Session, check_no_copula

    with Session(file, reading, uncertainty, output, family_files, fix) as session:
        copulas = session.copulas(names)
        if s is None:
            task = session.pair(columns, margins, method, "independence", common_shape)
            if task.sample.layout != "paired":
                check_no_copula(task.sample, copulas if names else [])
                copulas = session.copulas(["independence"])
        else:
            task = session.system(s, shape, margins, "independence")
        session.rank(task, method.method, copulas, by)
