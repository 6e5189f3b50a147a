"""The commands. Their docstrings are their help."""

import json
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from stress_strength.cli.options import (
    COPULAS,
    MARGINS,
    CommonShape,
    CopulaName,
    Elements,
    FamilyFiles,
    File,
    Fix,
    Json,
    Level,
    MarginLists,
    MarginReading,
    Margins,
    MinimaOnly,
    Output,
    PairColumns,
    PairMethod,
    Reading,
    Require,
    Share,
    SystemShape,
    SystemSize,
    Uncertainty,
    data_option,
    listed,
    model_option,
)
from stress_strength.errors import InputError
from stress_strength.examples import example_path


def analyse(
    file: File,
    *,
    s: Annotated[
        int | None,
        model_option("--s", metavar="S", help="For systems: how many components must hold."),
    ] = None,
    k: SystemSize = None,
    minima_only: MinimaOnly = False,
    elements: Elements = None,
    margins: MarginLists,
    copula: Annotated[
        list[str] | None,
        model_option(metavar="NAMES", help=f"Only these, with commas between them: {COPULAS}."),
    ] = None,
    family_files: FamilyFiles = None,
    require: Require = None,
    level: Level = 0.95,
    output: Output,
    columns: PairColumns,
    reading: Reading,
) -> None:
    """Estimate R without naming a model. Start here.

    It gives two answers: one from the data alone, and one averaged over
    candidate margins and copulas. The headline is the data's if they show
    enough failures. FILE may hold pairs, two samples, strengths under a
    --known-stress, passes and fails, or systems. It is also spelt analyze.

    \b
    Examples:
      stress-strength analyse pair.csv --report report
      stress-strength analyse unpaired.csv --unpaired
      stress-strength analyse strengths.csv --known-stress 420 --require 0.95
      stress-strength analyse censored.csv --margin weibull,lognormal
      stress-strength analyse shasta.csv --s 2
    """
    if s is None and (k is not None or minima_only or elements is not None):
        raise InputError("--elements, --k and --minima-only are for systems, so need --s")
    if s is not None and columns != PairColumns():
        raise InputError(
            "--s is for systems, so leave out --strength, --stress and the other options for pairs"
        )
    from stress_strength.cli.run import Run

    with Run(file, reading, Uncertainty(level), output, family_files, require=require) as run:
        run.analyse(
            columns, margins, listed(copula), s=s, k=k, minima_only=minima_only, elements=elements
        )


def pair(
    file: File,
    *,
    copula: CopulaName = None,
    margins: Margins,
    common_shape: CommonShape = False,
    share: Share = None,
    method: PairMethod,
    fix: Fix = None,
    family_files: FamilyFiles = None,
    require: Require = None,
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
      stress-strength pair pair.csv --bayes --prior theta=gamma:shape=2,scale=1
    """
    from stress_strength.cli.run import Run

    with Run(file, reading, uncertainty, output, family_files, fix, require) as run:
        task = run.pair(columns, margins, method, copula, common_shape, listed(share))
        run.fit_methods(task, method.method)


def system(
    file: File,
    *,
    s: Annotated[int, model_option("--s", metavar="S", help="How many components must hold.")],
    shape: SystemShape,
    share: Share = None,
    copula: CopulaName = None,
    margins: Margins,
    method: Annotated[
        Literal["mle", "all"],
        model_option(metavar="NAME", case_sensitive=False, help="mle is the only method here."),
    ] = "mle",
    fix: Fix = None,
    family_files: FamilyFiles = None,
    require: Require = None,
    uncertainty: Uncertainty,
    output: Output,
    reading: Reading,
) -> None:
    """Estimate the reliability of an s-out-of-k system.

    FILE has a row for each component, with the columns system, strength and
    stress. Components of two elements have x1 and x2 in place of strength, or z
    if only the weaker is known. The margins are Weibull with one shape, and the
    copula joins the elements' survival functions.

    \b
    Examples:
      stress-strength system shasta.csv --s 2
      stress-strength system shasta.csv --s 2 --minima-only --json
      stress-strength system shasta.csv --s 3 --k 8 --separate-shape
    """
    from stress_strength.cli.run import Run

    with Run(file, reading, uncertainty, output, family_files, fix, require) as run:
        run.fit_methods(run.system(s, shape, margins, copula, listed(share)), "mle")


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
    from stress_strength.cli.run import Run

    with Run(file, reading, uncertainty, output, family_files, fix) as run:
        run.fit_methods(run.margin(column, margin), method)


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
    share: Share = None,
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
        raise InputError(
            "--elements, --k, --minima-only and --separate-shape are for systems, so need --s"
        )
    if s is not None and (columns != PairColumns() or method != PairMethod()):
        raise InputError(
            "--s is for systems, so leave out --strength, --stress, --method and the other "
            "options for pairs"
        )
    if s is not None and common_shape:
        raise InputError("a system's Weibull margins share a shape, so leave out --common-shape")

    from stress_strength.cli.run import Run

    with Run(file, reading, uncertainty, output, family_files, fix) as run:
        if s is None:
            task = run.pair(columns, margins, method, None, common_shape, listed(share))
        else:
            task = run.system(s, shape, margins, None, listed(share))
        run.rank(task, method.method, listed(copula), by)


def reliability(
    strength: Annotated[str, model_option(metavar="SPEC", help="The strength's distribution.")],
    stress: Annotated[str, model_option(metavar="SPEC", help="The stress's distribution.")],
    copula: Annotated[
        str, model_option(metavar="SPEC", help="Joins the two distribution functions.")
    ] = "independence",
    family_files: FamilyFiles = None,
    as_json: Json = False,
) -> None:
    """Compute R = P(strength > stress) from known parameters.

    \b
    A SPEC is name:key=value,... with these keys:
      weibull a, b            F = 1 - exp(-a x^b)
      modified-weibull a, b, lambda
      lognormal mu, sigma     normal mu, sigma     gamma shape, scale
      student theta, df       bb1 theta, delta
      clayton, gumbel, frank, joe, gaussian, plackett and fgm take theta;
      independence takes nothing. A copula's name may end in -90, -180 or -270.

    \b
    Examples:
      stress-strength reliability --strength normal:mu=50,sigma=4 \\
          --stress normal:mu=30,sigma=3
      stress-strength reliability --strength weibull:a=1,b=2 \\
          --stress weibull:a=3,b=2 --copula clayton:theta=2 --json
    """
    from stress_strength.api import Pair
    from stress_strength.copulas import find_copula
    from stress_strength.io.specs import read_spec
    from stress_strength.margins import find_margin
    from stress_strength.text.numbers import failure_text, probability_text

    files = family_files or []
    found = Pair(
        read_spec("--strength", strength, lambda name: find_margin(name, files)),
        read_spec("--stress", stress, lambda name: find_margin(name, files)),
        read_spec("--copula", copula, lambda name: find_copula(name, files)),
    ).reliability()
    if as_json:
        numbers = {"reliability": found.value, "failure_probability": found.failure_probability}
        print(json.dumps(numbers, allow_nan=False))
        return
    print(f"R = {probability_text(found.value, 6)}")
    print("R is the probability that the strength exceeds the stress.")
    print(f"The probability of failure, 1 - R, is {failure_text(found.failure_probability, 4)}.")


def example(
    name: Annotated[str, typer.Argument(metavar="NAME", help="One of the names above.")],
) -> None:
    """Print a small CSV file to try the commands on.

    All are simulated but shasta, which is from Cai, Yang and Zhang (2023).

    \b
      pair             100 pairs, whose true R is 0.921
      unpaired         25 strengths and 40 stresses, side by side
      long             20 pairs in long format
      strengths        30 strengths, for use with --known-stress
      censored         60 pairs from a rig that stops at 520
      life-test        50 lives, with a column that says which are censored
      binned           200 values, as counts in intervals
      progressive      12 failures, at which 18 more units were withdrawn
      proof-loaded     strengths that are known only above a proof load
      plain-components 30 systems, whose components each have one strength
      shasta           6 systems of 5 components
      censored-minima  30 systems, with each component's weaker element
      outlasted        30 systems, whose stronger elements never failed
      study            a file in YAML for the command study

    \b
    Examples:
      stress-strength example pair > pair.csv
      stress-strength example life-test > life-test.csv
    """
    sys.stdout.write(example_path(name).read_text(encoding="utf-8"))


def replicate(
    context: typer.Context,
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to work in.")],
    snakemake_options: Annotated[
        list[str] | None, typer.Argument(metavar="[SNAKEMAKE OPTIONS]", help="Passed on as given.")
    ] = None,
) -> None:
    """Rebuild the tables and figures of the two replicated works in DIR.

    Files that you put there or edited are never replaced.

    \b
    Examples:
      stress-strength replicate study
      stress-strength replicate study --configfile config/quick.yaml --cores 2
    """
    if {"--help", "-h"}.intersection(snakemake_options or []):
        print(context.get_help())
        return
    from stress_strength.replication import scaffold

    raise typer.Exit(scaffold.replicate(directory, list(snakemake_options or [])))
