"""Tables from memory, and messages in the terms of Python's arguments."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from stress_strength.io.table import InputTable, as_cell
from stress_strength.numerics.arrays import Array

# Quoted text is the user's own, and is matched only so that it is left alone.
_OPTION = re.compile(
    r"(?<!\w)'[^']*'|--(?P<name>[a-z][a-z-]*)(?: (?P<value>none\b|'[^']*'|(?:strength|stress)\b))?"
)
_FLAGS = frozenset(["unpaired", "drop_missing"])
_ARGUMENTS = {"stress_file": "stress"}


def table_in_memory(names: Sequence[Any], columns: Sequence[Any]) -> InputTable:
    """A table of these columns, padded to one length. What is not a column is left out."""
    found = [(name, _array(column)) for name, column in zip(names, columns, strict=True)]
    found = [(name, column) for name, column in found if column.ndim == 1]
    lengths = [len(column) for _, column in found]
    longest = max(lengths, default=0)
    return InputTable(
        [as_cell(name) for name, _ in found],
        [_padded(column, longest) for _, column in found],
        np.arange(longest),
        in_memory=True,
        lengths=lengths,
    )


def _array(column: Any) -> Array:
    if np.ma.isMaskedArray(column):
        column = column.tolist()
    try:
        array = np.asarray(column)
    except ValueError:  # Its rows differ in length.
        return np.empty(())
    if array.dtype.kind == "U" and not isinstance(column, np.ndarray):
        return np.array(column, object)  # NumPy would turn the numbers in a list into text.
    if array.dtype == object and array.ndim == 1:
        numbers = (int, float, np.integer, np.floating)
        cells = array.tolist()
        if not any(isinstance(c, numbers) for c in cells):
            return array
        if all(type(c) is not bool and (isinstance(c, numbers) or not as_cell(c)) for c in cells):
            return np.array([c if isinstance(c, numbers) else np.nan for c in cells], float)
    return array


def _padded(column: Array, length: int) -> Array:
    if len(column) == length:
        return column
    if column.dtype.kind in "fiu":
        return np.concatenate([column, np.full(length - len(column), np.nan)])
    return np.concatenate([column.astype(object), np.full(length - len(column), None)])


def in_python(message: str) -> str:
    """A message of the reader's with `--status none` as `status="none"`, and its like."""

    def argument(found: re.Match[str]) -> str:
        if found["name"] is None:
            return found[0]
        name, value = found["name"].replace("-", "_"), found["value"] or ""
        if name in _FLAGS:
            return f"{name}=True{' ' * bool(value)}{value}"
        return f"{_ARGUMENTS.get(name, name)}={value and repr(value.strip(chr(39)))}"

    text = _OPTION.sub(argument, message)
    return re.sub(r"\b([Rr]ows? \d+(?:(?:-|, | and )\d+)*)", r"\1 (counting from 0)", text, count=1)
