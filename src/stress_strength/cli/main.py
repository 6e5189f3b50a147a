"""Let commands share sets of options, which Typer wants spelt out in each signature."""

import dataclasses
import functools
import inspect
import io
import sys
import traceback
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

from stress_strength.cli.commands import (
    analyse,
    compare,
    example,
    margin,
    pair,
    reliability,
    replicate,
    system,
)
from stress_strength.cli.options import ARGUMENTS, FLAG
from stress_strength.cli.progress import TerminalDisplay
from stress_strength.cli.study import study
from stress_strength.errors import FitError, FitWarning, InputError
from stress_strength.text.escaping import terminal_text
from stress_strength.text.options import command_line_terms
from stress_strength.text.progress import shown_on


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show each parameter that is a dataclass to Typer as its fields, and gather them again."""
    parameters = inspect.signature(command).parameters
    groups = {
        name: parameter.annotation
        for name, parameter in parameters.items()
        if isinstance(parameter.annotation, type) and dataclasses.is_dataclass(parameter.annotation)
    }
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}
    flat = [
        member.replace(kind=member.KEYWORD_ONLY)
        for name, parameter in parameters.items()
        for member in members.get(name, {name: parameter}).values()
    ]

    @functools.wraps(command)
    def gathering(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{field: given.pop(field) for field in members[name]})
        command(**given)

    gathering.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    gathering.__annotations__ = {member.name: member.annotation for member in flat}
    return gathering


def _as_flag(option: Any) -> Any:
    if option is not None:
        option.metavar = FLAG
    return option


class Command(TyperCommand):
    """A command whose usage reads as it is typed."""

    def get_params(self, ctx: Any) -> list[Any]:
        params: list[Any] = super().get_params(ctx)
        for param in params:
            if isinstance(param, TyperArgument):
                param.display_type_rich = lambda ctx: None  # type: ignore[method-assign]
        return params

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        pieces = super().collect_usage_pieces(ctx)
        return [piece.strip("{}").replace("[[", "[").replace("]]", "]") for piece in pieces]

    def get_help_option(self, ctx: Any) -> Any:
        return _as_flag(super().get_help_option(ctx))


class Program(TyperGroup):
    """The list of commands."""

    def get_help_option(self, ctx: Any) -> Any:
        return _as_flag(super().get_help_option(ctx))


app = typer.Typer(
    cls=Program,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)
app.command(cls=Command)(with_option_groups(analyse))
app.command("analyze", cls=Command, hidden=True)(with_option_groups(analyse))
app.command(cls=Command)(with_option_groups(pair))
app.command(cls=Command)(with_option_groups(system))
app.command(cls=Command)(with_option_groups(margin))
app.command(cls=Command)(with_option_groups(compare))
app.command(cls=Command)(reliability)
app.command(cls=Command)(study)
app.command(cls=Command)(example)
# All that follows DIR is Snakemake's, word for word.
app.command(cls=Command, context_settings={"allow_interspersed_args": False})(replicate)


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
    """Exit with 0, with 3 for a requirement not shown, 2 for bad input, or 1 for other failures."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A terminal may have no θ.
    ARGUMENTS.set(sys.argv[1:] if arguments is None else arguments)
    try:
        # The commands print each fit's warnings themselves.
        with (
            warnings.catch_warnings(action="ignore", category=FitWarning),
            command_line_terms(),
            shown_on(TerminalDisplay()),
        ):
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
