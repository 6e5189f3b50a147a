"""The command `stress-strength`. The library loads only once a command runs, so help is quick."""

import io
import sys
import traceback
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from stress_strength.cli import analyse_command, fitting_commands, invocation, other_commands
from stress_strength.cli.grouping import with_option_groups
from stress_strength.cli.help import Command, Program
from stress_strength.cli.options import FLAG
from stress_strength.errors import FitError, FitWarning, InputError
from stress_strength.io.escaping import terminal_text

app = typer.Typer(
    cls=Program,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)
app.command(cls=Command)(with_option_groups(analyse_command.analyse))
app.command("analyze", cls=Command, hidden=True)(with_option_groups(analyse_command.analyse))
app.command(cls=Command)(with_option_groups(fitting_commands.pair))
app.command(cls=Command)(with_option_groups(fitting_commands.system))
app.command(cls=Command)(with_option_groups(fitting_commands.margin))
app.command(cls=Command)(with_option_groups(fitting_commands.compare))
app.command(cls=Command)(other_commands.reliability)
app.command(cls=Command)(other_commands.example)
# All that follows DIR is Snakemake's, word for word.
app.command(cls=Command, context_settings={"allow_interspersed_args": False})(
    other_commands.replicate
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print("stress-strength", version("stress-strength"))
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            metavar=FLAG,
            callback=_show_version,
            is_eager=True,
            help="Show the version.",
        ),
    ] = False,
) -> None:
    """Estimate R, the probability that a strength withstands a stress, allowing for dependence.

    \b
    Examples:
      stress-strength example pair > pair.csv
      stress-strength analyse pair.csv --report report
      stress-strength analyse --help
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command, and exit with 0, with 2 for bad input, or with 1 for any other failure."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A terminal may have no θ.
    invocation.ARGUMENTS.set(sys.argv[1:] if arguments is None else arguments)
    try:
        # The commands print each fit's warnings themselves.
        with warnings.catch_warnings(action="ignore", category=FitWarning):
            app(arguments, prog_name="stress-strength")
    except InputError as error:
        _stop(str(error), 2)
    except (FitError, OSError) as error:
        _stop(str(error), 1)
    except MemoryError:
        _stop("there is not enough memory; try fewer rows, resamples or --cores", 1)
    except Exception as error:
        # The place tells a fault in a user's family file from one in this package.
        last = traceback.extract_tb(error.__traceback__)[-1]
        _stop(f"unexpected {error!r} in {Path(last.filename).name}, line {last.lineno}", 1)


def _stop(message: str, status: int) -> NoReturn:
    print(f"Error: {terminal_text(message)}", file=sys.stderr)
    sys.exit(status)
