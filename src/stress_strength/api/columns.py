"""Gather arrays and a data frame's columns into one table, which is then read as a file is."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from stress_strength.api import inputs
from stress_strength.api.censored import Censored, from_scipy, is_scipys
from stress_strength.errors import InputError
from stress_strength.io.frames import in_python, table_in_memory
from stress_strength.io.options import Choices
from stress_strength.io.spellings import is_value
from stress_strength.io.table import InputTable, as_cell

_VARIABLES = frozenset(["strength", "stress", "x", "x1", "x2", "z"])
_MAY_BE_NONE = frozenset(["status", "strength_status", "stress_status", "count", "removed"])


def gather_columns(
    data: Any, given: Mapping[str, Any], with_gaps: bool
) -> tuple[InputTable, dict[str, Any]]:
    """A table of `data` and the arrays in `given`, and the name there of each argument's column."""
    if data is not None and not inputs.is_table(data):
        raise InputError("data must be a table, such as a data frame; pass arrays by their names")
    columns = [] if data is None else list(_columns_of(data))
    given = {argument: value for argument, value in given.items() if value is not None}
    names = {a: _name(a, value, data) for a, value in given.items() if isinstance(value, str)}
    arrays = {argument: value for argument, value in given.items() if argument not in names}
    named = {a: column for a, name in names.items() for title, column in columns if title == name}
    inputs.check_aligned(**arrays, **named)
    lengths = {argument: len(column) for argument, column in named.items()}
    for argument, value in arrays.items():
        if is_scipys(value):
            value = _in_any_order(argument, value, alone=len(arrays) + len(named) == 1)
        added = _checked(argument, value, with_gaps)
        titles = [_unused(title, [name for name, _ in columns]) for title in added]
        columns += zip(titles, added.values(), strict=True)
        names[argument], lengths[argument] = "..".join(titles), len(value)
    if arrays:
        _check_lengths({argument: lengths[argument] for argument in given if argument in lengths})
    return table_in_memory([name for name, _ in columns], [column for _, column in columns]), names


def choices_of(names: Mapping[str, Any], censored_value: Any, unpaired: bool = False) -> Choices:
    """The reader's form of the arguments that `gather_columns` has named."""
    value = None if censored_value is None else as_cell(censored_value)
    columns = {"column" if argument == "x" else argument: name for argument, name in names.items()}
    return Choices(**columns, censored_value=value, unpaired=unpaired)


@contextmanager
def python_terms(about: str = "") -> Iterator[None]:
    """Let the reader's errors speak of arguments, and not of a command's options."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{about}: " * bool(about) + in_python(str(error))) from None


def _columns_of(data: Any) -> Iterator[tuple[str, Any]]:
    """A mapping may hold censored values, which become the two columns of their ends."""
    names = inputs.column_names(data)
    for key, column in data.items() if hasattr(data, "items") else ((n, data[n]) for n in names):
        name = as_cell(key)
        if is_scipys(column):
            column = _in_any_order(name, column, alone=len(names) == 1)
        yield from _ends(name, column).items() if isinstance(column, Censored) else [(name, column)]


def _ends(name: str, values: Censored) -> dict[str, Any]:
    return {f"{name}_lower": values.lower, f"{name}_upper": values.upper}


def _name(argument: str, name: str, data: Any) -> str:
    if data is None and not (argument in _MAY_BE_NONE and name.lower() == "none"):
        raise InputError(f"{argument}={name!r} names a column, so pass the table as data=")
    return name


def _unused(title: str, titles: list[str]) -> str:
    while title in titles:
        title += "_"
    return title


def _in_any_order(argument: str, values: Any, *, alone: bool) -> Censored:
    if values.num_censored() and not alone:
        raise InputError(
            f"{argument} is a CensoredData, which does not keep the order of its rows, so they "
            "cannot be matched with others. Pass a stress_strength.Censored or, for two separate "
            "samples, unpaired=True"
        )
    return from_scipy(values)


def _checked(argument: str, value: Any, with_gaps: bool) -> dict[str, Any]:
    """An argument's column, or its two, by the names that they take in the table."""
    if isinstance(value, Censored) and argument in _VARIABLES and value.lower.ndim == 1:
        return _ends(argument, value)
    if argument in _VARIABLES and not isinstance(value, Censored) and not _is_spelt(value):
        return {argument: inputs.numbers(argument, value, finite=not with_gaps)}
    if isinstance(value, Censored) or np.ndim(value) != 1:
        raise InputError(f"{argument} must have one entry for each row, or name a column")
    return {argument: value}


def _is_spelt(values: Any) -> bool:
    """Whether a list holds text such as ">500", or the intervals of `pandas.cut`."""
    if getattr(values, "dtype", np.dtype(object)).kind in "fiu" or not np.iterable(values):
        return False
    spelt = (value for value in values if isinstance(value, str) or hasattr(value, "closed"))
    return any(is_value(as_cell(value)) for value in spelt)


def _check_lengths(lengths: Mapping[str, int]) -> None:
    (first, length), *others = lengths.items()
    for argument, found in others:
        if found != length:
            separate = (first, argument) == ("strength", "stress")
            raise InputError(
                f"{argument} has {found} rows, but {first} has {length}"
                + "; if they are separate samples, pass unpaired=True" * separate
            )
