"""Typer's help, without its braces round FILE or a Python type beside FILE and --help."""

from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup

from stress_strength.cli.options import FLAG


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
