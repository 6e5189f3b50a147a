"""The commands that fit nothing. Their docstrings are their help."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from stress_strength.cli.options import FamilyFiles, Json, model_option
from stress_strength.examples import example_path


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
      clayton, gumbel, frank, joe and gaussian take theta; independence
      takes nothing. A copula's name may end in -90, -180 or -270.

    \b
    Examples:
      stress-strength reliability --strength normal:mu=50,sigma=4 \\
          --stress normal:mu=30,sigma=3
      stress-strength reliability --strength weibull:a=1,b=2 \\
          --stress weibull:a=3,b=2 --copula clayton:theta=2 --json
    """
    from stress_strength.api import Pair
    from stress_strength.api.summary import failure_text, probability_text
    from stress_strength.cli.specs import read_spec
    from stress_strength.copulas import find_copula
    from stress_strength.margins import find_margin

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
      shasta           6 systems of 5 components
      censored-minima  30 systems, with each component's weaker element
      outlasted        30 systems, whose stronger elements never failed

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
