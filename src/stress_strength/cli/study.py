"""The command `study`. Its docstring is its help."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from stress_strength.text.escaping import terminal_text


def study(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A study file, in YAML.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the results, tables, figures and a page there."),
    ] = None,
    cores: Annotated[
        int | None, typer.Option(metavar="N", help="How many cores to use; by default, all.")
    ] = None,
) -> None:
    """Run the Monte Carlo studies that a file describes.

    It prints the bias, the error and the coverage of R in each design.
    The results are the same on any number of cores.

    \b
    Examples:
      stress-strength example study > study.yaml
      stress-strength study study.yaml --out study
    """
    from stress_strength.api.study import run_file
    from stress_strength.io.study.file import read
    from stress_strength.report.study import check_folder

    studies = read(file)
    if out is not None:
        check_folder(out, studies)
    # A terminal has its own display of progress.
    result = run_file(studies, cores, progress=not sys.stderr.isatty())
    print(*map(terminal_text, repr(result).split("\n")), sep="\n")
    if out is not None:
        print(f"\nThe tables and figures are in {terminal_text(str(result.write(out)))}")
