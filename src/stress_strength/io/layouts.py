"""Read tables, from files or from memory, as the layout that an analysis expects."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Any, Literal

from stress_strength.errors import InputError
from stress_strength.io.assembly import Request, assemble, check_positive
from stress_strength.io.columns import has_column
from stress_strength.io.dataset import Dataset
from stress_strength.io.options import Choices
from stress_strength.io.pairs import read_pair
from stress_strength.io.single import read_alone
from stress_strength.io.system_columns import holds_systems
from stress_strength.io.systems import read_systems
from stress_strength.io.table import InputTable

Expected = Literal["single", "pair", "known-stress", "system", "any"]


def read_layout(table: InputTable, expected: Expected, request: Request) -> Dataset:
    """A "pair" may turn out paired or unpaired, and "any" may also be systems."""
    choices = request.choices
    if expected == "single":
        return assemble("single", {"column": read_alone(table, "column", request)}, request)
    systems = expected != "system" and choices.strength is None and holds_systems(table)
    if expected == "system" or (systems and expected == "any"):
        return read_systems(table, request)
    if systems and not table.in_memory:
        raise InputError(
            "these are the columns of systems. Use the command system, or compare with --s; "
            "to take two of the columns as a pair, give --strength"
        )
    if expected == "known-stress":
        strength = read_alone(table, "strength", request)
        return assemble("known-stress", {"strength": strength}, request)
    return read_pair(table, request, any_layout=expected == "any")


def read_apart(
    tables: dict[str, InputTable],
    request: Request,
    naming: Callable[[str], AbstractContextManager[None]] = lambda part: nullcontext(),
) -> Dataset:
    """Unpaired samples from a table each. `naming` says in an error which table it is about."""
    drafts = {}
    for part, table in tables.items():
        other = tables["stress" if part == "strength" else "strength"]
        with naming(part):
            choices = _for_one_table(request.choices, part, table, other)
            drafts[part] = read_alone(table, part, replace(request, choices=choices))
            check_positive({part: drafts[part]}, request)
    return assemble("unpaired", drafts, request)


def _for_one_table(choices: Choices, part: str, table: InputTable, other: InputTable) -> Choices:
    """A column of counts, removals or groups need be in only one of the two tables."""
    names = {option: getattr(choices, option) for option in ("count", "removed", "group")}
    elsewhere: dict[str, Any] = {
        option: None
        for option, name in names.items()
        if name is not None and not has_column(table, name) and has_column(other, name)
    }
    status = choices.status or choices.strength_status
    if part == "stress":
        status = choices.stress_status or (
            status if str(choices.status).lower() == "none" else None
        )
    return replace(choices, status=status, strength_status=None, stress_status=None, **elsewhere)
