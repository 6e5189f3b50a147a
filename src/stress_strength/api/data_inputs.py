"""Turn what a user passes to a fit into a data set: arrays, censored values or data frames."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypedDict, Unpack

import numpy as np

from stress_strength.api import inputs
from stress_strength.api.censored import Censored, is_scipys
from stress_strength.api.columns import choices_of, gather_columns, python_terms
from stress_strength.errors import InputError
from stress_strength.io.assembly import Request
from stress_strength.io.dataset import Dataset, Variable
from stress_strength.io.frames import in_python
from stress_strength.io.layouts import Expected, read_apart, read_layout
from stress_strength.io.options import ReadOptions
from stress_strength.io.table import as_cell


class DataOptions(TypedDict, total=False):
    """The counterparts of the command line's options. A column is an array, or a name."""

    group: Any
    status: Any
    strength_status: Any
    stress_status: Any
    censored_value: Any
    count: Any
    removed: Any
    drop_missing: bool


def margin_data(x: Any = None, *, data: Any = None, **options: Unpack[DataOptions]) -> Dataset:
    """One variable: values, the name of a column of `data`, or a table with one column of them."""
    if data is None and _is_whole(x):
        data, x = x, None
    if isinstance(data, Dataset):
        return _as_read(data, ["single"], options)
    if x is None and data is None:
        raise InputError("give the values x, or a table that holds them")
    return _read("single", data, {"x": x}, options)


def pair_data(
    strength: Any = None,
    stress: Any = None,
    *,
    data: Any = None,
    column: str | None = None,
    unpaired: bool = False,
    known_stress: bool = False,
    any_layout: bool = False,
    **options: Unpack[DataOptions],
) -> Dataset:
    """Strengths and stresses, paired or not, or the strengths alone if the stress is known.

    With `any_layout`, a table may also hold systems, or two columns of unequal length.
    """
    if data is None and stress is None and _is_whole(strength):
        data, strength = strength, None
    if isinstance(data, Dataset):
        layouts = ["known-stress"] if known_stress else ["paired", "unpaired"]
        return _as_read(data, layouts + ["system"] * any_layout, options | {"unpaired": unpaired})
    if known_stress:
        if stress is not None or unpaired or options.get("stress_status") is not None:
            raise InputError("known_stress takes the place of a sample of stresses; give only one")
        if strength is None and data is None:
            raise InputError("give the strengths, or a table that holds them")
        return _read("known-stress", data, {"strength": strength, "column": column}, options)
    samples = {"strength": strength, "stress": stress}
    if data is None and (strength is None or stress is None):
        raise InputError("give both strength and stress, or a table that holds them")
    in_one_table = all(sample is None or isinstance(sample, str) for sample in samples.values())
    in_one_table |= unpaired and _is_padded(strength, stress, options)
    if any(map(inputs.is_table, samples.values())) or (unpaired and not in_one_table):
        return _read_apart(samples, data, column, options)
    expected: Expected = "any" if any_layout else "pair"
    return _read(expected, data, samples | {"column": column}, options, unpaired)


def system_data(data: Any, given: Mapping[str, Any], **options: Unpack[DataOptions]) -> Dataset:
    """Systems. `given` holds x1, x2, z, stress and system: arrays, column names or None."""
    if isinstance(data, Dataset):
        return _as_read(data, ["system"], {**options, **given})
    given = {name: value for name, value in given.items() if value is not None}
    if isinstance(data, Mapping) and "system" not in given and "system" not in data:
        # Such a table may hold (n, k) arrays, which are no columns.
        parts = ["z"] if "z" in given or not {"x1", "x2"} <= {*data, *given} else ["x1", "x2"]
        implied = {part: part for part in (*parts, "stress") if part in data} | given
        found = {part: inputs.column(part, value, data) for part, value in implied.items()}
        if any(_dimensions(value) == 2 for value in found.values()):
            group = inputs.column("group", options.get("group"), data)
            return _from_matrices(found, {**options, "group": group})
    if any(_dimensions(value) == 2 for value in given.values()) or (
        data is None and "system" not in given
    ):
        return _from_matrices(given, options, data)
    return _read("system", data, given, options)


def _is_whole(value: Any) -> bool:
    return isinstance(value, Dataset) or inputs.is_table(value)


def _is_padded(strength: Any, stress: Any, options: Mapping[str, Any]) -> bool:
    """Whether two samples look like a table's columns, the shorter of which ends in empty cells."""
    if any(isinstance(option, Mapping) for option in options.values()):
        return False
    if any(isinstance(x, Censored) or is_scipys(x) for x in (strength, stress)):
        return False
    first, second = np.asarray(strength, object), np.asarray(stress, object)
    same_length = first.ndim == 1 and first.shape == second.shape
    return same_length and not all(map(as_cell, [*first[-1:], *second[-1:]]))


def _dimensions(value: Any) -> int:
    return value.lower.ndim if isinstance(value, Censored) else np.asarray(value, object).ndim


def _as_read(dataset: Dataset, layouts: list[str], options: Mapping[str, Any]) -> Dataset:
    if dataset.layout not in layouts:
        raise InputError(f"the data are {dataset.layout}, and not {' or '.join(layouts)}")
    if given := [
        name for name, value in options.items() if value is not None and value is not False
    ]:
        raise InputError(f"{given[0]} does not apply to data that have been read already")
    return dataset


def _split(options: Mapping[str, Any]) -> tuple[dict[str, Any], Any, ReadOptions]:
    """The options that give columns, the censored value, and the rest."""
    if unknown := options.keys() - DataOptions.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    columns = dict(options)
    value, drop_missing = columns.pop("censored_value", None), columns.pop("drop_missing", False)
    return columns, value, ReadOptions(drop_missing=drop_missing)


def _read(
    expected: Expected,
    data: Any,
    variables: Mapping[str, Any],
    options: Mapping[str, Any],
    unpaired: bool = False,
) -> Dataset:
    columns, value, reading = _split(options)
    table, names = gather_columns(data, {**variables, **columns}, reading.drop_missing or unpaired)
    with python_terms():
        request = Request(choices_of(names, value, unpaired), reading)
        return _for_python(read_layout(table, expected, request))


def _read_apart(
    samples: Mapping[str, Any], data: Any, column: str | None, options: Mapping[str, Any]
) -> Dataset:
    columns, value, reading = _split(options)
    tables = {}
    names: dict[str, Any] = {}
    for part, sample in samples.items():
        own = {name: _share(name, option, part) for name, option in columns.items()}
        if inputs.is_table(sample):
            source, own["column"] = sample, column
        else:
            named = sample is None or any(isinstance(v, str) for v in (sample, *own.values()))
            source, own = data if named else None, {part: sample} | own
        tables[part], found = gather_columns(source, own, reading.drop_missing)
        names |= found
    with python_terms():
        request = Request(choices_of(names, value), reading)
        return _for_python(read_apart(tables, request))


def _share(name: str, option: Any, part: str) -> Any:
    """What an option says about one of two samples. A mapping gives each its own."""
    if isinstance(option, Mapping):
        for key in option:
            inputs.choice(f"each key of {name}", key, ("strength", "stress"))
        return option.get(part)
    owner = "stress" if name == "stress_status" else "strength"
    is_shared = name in ("count", "group") or (name == "removed" and isinstance(option, str))
    return option if is_shared or part == owner else None


def _from_matrices(
    given: Mapping[str, Any], options: Mapping[str, Any], data: Any = None
) -> Dataset:
    """Systems as (n, k) arrays of strengths, with n stresses."""
    names = [name for name in ("x1", "x2", "z") if name in given]
    if names not in (["x1", "x2"], ["z"]) or "stress" not in given:
        got = ", ".join(given) or "none of them"
        raise InputError(f"give stress, and either x1 and x2 or their minima z; got {got}")
    options = {name: value for name, value in options.items() if value is not None}
    by_component = {"status", "strength_status", "removed", "drop_missing"}
    if refused := [name for name in options if name in by_component and options[name] is not False]:
        raise InputError(
            f"{refused[0]} needs a row for each component, with system=. "
            "An (n, k) array may be a Censored"
        )
    options["status"] = options.pop("stress_status", None)
    stresses = _read("single", data, {"x": given["stress"]}, options)
    stress = replace(stresses.variables["column"], name="stress")
    ends = {name: _ends(name, given[name]) for name in names}
    kept = np.ones(len(stress.lower), bool)  # The reader has left out the systems of count 0.
    if (count := options.get("count")) is not None and stresses.auxiliary.get("count"):
        kept = inputs.floats("count", inputs.column("count", count, data)) != 0
    shapes = {lower.shape for lower, _ in ends.values()}
    shape = min(shapes)
    if len(shapes) > 1 or len(shape) != 2 or shape[0] != len(kept) or "system" in given:
        raise InputError(
            f"{' and '.join(names)} must have the shape ({len(kept)}, k), a row for each "
            f"stress; got {' and '.join(map(str, shapes))}. With a row for each component, "
            "also give system="
        )
    strengths = {
        n: Variable.between(n, low[kept].ravel(), high[kept].ravel())
        for n, (low, high) in ends.items()
    }
    return Dataset("system", strengths | {"stress": stress}, np.full(kept.sum(), shape[1]))


def _ends(name: str, values: Any) -> tuple[np.ndarray, np.ndarray]:
    if isinstance(values, Censored):
        return values.lower, values.upper
    numbers = inputs.numbers(name, values, (1, 2))
    return numbers, numbers


def _for_python(dataset: Dataset) -> Dataset:
    notes, warnings = (list(map(in_python, texts)) for texts in (dataset.notes, dataset.warnings))
    return replace(dataset, notes=notes, warnings=warnings)
