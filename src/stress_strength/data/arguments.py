"""Check the arguments of a fit: choices, arrays, columns and bounds."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array
from stress_strength.text.sentences import first_of

FEWEST_ROWS = 3


def choice(argument: str, value: Any, valid: Collection[str]) -> str:
    if not isinstance(value, str) or value not in valid:
        raise InputError(f"{argument} must be one of {', '.join(valid)}; got {value!r}")
    return value


def check_one_step(one_step: bool, method: str) -> None:
    if one_step and method not in ("lse", "wlse"):
        raise InputError(f"one_step applies to the methods lse and wlse; got {method!r}")


def is_table(value: Any) -> bool:
    return isinstance(value, Mapping) or hasattr(value, "columns")


def column_names(table: Any) -> list[Any]:
    return list(table if isinstance(table, Mapping) else table.columns)


def column(argument: str, value: Any, data: Any) -> Any:
    """`value` itself, or the column of `data` that it names."""
    if not isinstance(value, str):
        return value
    if data is None:
        raise InputError(f"{argument}={value!r} names a column, so pass the table as data=")
    if value not in column_names(data):
        known = ", ".join(map(repr, column_names(data)))
        raise InputError(f"{argument}: there is no column {value!r}; the columns are {known}")
    return data[value]


def check_aligned(**columns: Any) -> None:
    """Rows are matched by position, which would quietly mispair Series with different indexes."""
    indexed = [(name, c.index) for name, c in columns.items() if hasattr(c, "iloc")]
    for name, index in indexed[1:]:
        if len(index) == len(indexed[0][1]) and not index.equals(indexed[0][1]):
            raise InputError(
                f"{indexed[0][0]} and {name} have different indexes; align them, or pass arrays to "
                "match their rows by position"
            )


def floats(argument: str, values: Any) -> Array:
    """An array of any shape, with NaN for what is missing or masked."""
    try:
        if np.asarray(values).dtype.kind in "bcmM":
            raise TypeError(f"its type is {np.asarray(values).dtype}")
        return np.ma.filled(np.ma.asarray(values).astype(float), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"{argument} must hold real numbers only: {error}") from None


def numbers(
    argument: str, values: Any, dimensions: Sequence[int] = (1,), *, finite: bool = True
) -> Array:
    """Floats, which must be `finite` unless that is false. Positions in messages count from 0."""
    array = floats(argument, values)
    if array.ndim not in dimensions:
        wanted = " or ".join(map(str, dimensions))
        raise InputError(f"{argument} must have {wanted} dimension(s); got the shape {array.shape}")
    if finite:
        remedy = "fill those rows in, with a Censored where only a bound is known"
        refuse(argument, ~np.isfinite(array), "is missing or infinite", remedy)
    return array


def refuse(argument: str, faulty: Array, fault: str, remedy: str) -> None:
    if faulty.any():
        rows = np.unique(np.nonzero(faulty)[0])
        listed = first_of(rows.tolist(), 8)
        raise InputError(f"{argument} {fault} at position {listed} (counting from 0); {remedy}")


def check_varies(argument: str, values: Array, fewest: int = FEWEST_ROWS) -> None:
    if values.size < fewest:
        raise InputError(f"{argument} has {values.size} value(s); a fit needs at least {fewest}")
    if np.ptp(values) <= 1e-12 * np.abs(values).max():
        raise InputError(
            f"{argument} is constant ({values.flat[0]:g}), so it has no distribution to fit; "
            "check the column, or record it with more digits"
        )


def check_length(argument: str, values: Any, other: str, length: int) -> None:
    if len(values) != length:
        raise InputError(f"{argument} has {len(values)} rows, but {other} has {length}")


def limits(
    bounds: Mapping[str, Any] | None, names: Collection[str]
) -> dict[str, tuple[float, float]]:
    """A user's bounds by parameter, with None as an open end."""
    checked = {}
    for name, ends in (bounds or {}).items():
        choice("each key of bounds", name, names)
        try:
            lower, upper = ends
            checked[name] = (
                -np.inf if lower is None else float(lower),
                np.inf if upper is None else float(upper),
            )
        except (TypeError, ValueError):
            raise InputError(f"bounds[{name!r}] must be (lower, upper); got {ends!r}") from None
    return checked
