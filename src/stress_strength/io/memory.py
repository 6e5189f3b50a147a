"""Read what a program passes to a fit: arrays, censored values or data frames."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from numbers import Real
from typing import Any, TypedDict, Unpack

import numpy as np

from stress_strength.data import arguments
from stress_strength.data.censored import Censored, from_scipy, is_scipys
from stress_strength.data.dataset import Dataset, Variable
from stress_strength.errors import InputError
from stress_strength.io.cells.values import is_value
from stress_strength.io.files.summary_rows import without_summaries
from stress_strength.io.layouts.assemble import Request
from stress_strength.io.layouts.outcomes import passed
from stress_strength.io.layouts.systems import LAYOUTS
from stress_strength.io.options import Choices, ReadOptions, is_none
from stress_strength.io.read import KNOWN, Expected, read_apart, read_layout
from stress_strength.io.table import InputTable, as_cell
from stress_strength.numerics.arrays import Array


class DataOptions(TypedDict, total=False):
    """The counterparts of the command line's options. A column is an array, or a name.

    `entry` may also be one number for all rows. For unpaired samples `entry`, `count`, `removed`
    and `group` may be mappings, with the keys "strength" and "stress".
    """

    group: Any
    status: Any
    strength_status: Any
    stress_status: Any
    censored_value: Any
    censored_side: str | None
    count: Any
    removed: Any
    entry: Any
    stress_entry: Any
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
    known_strength: bool = False,
    any_layout: bool = False,
    **options: Unpack[DataOptions],
) -> Dataset:
    """Strengths and stresses, paired or not; or one of the two, if the other is known.

    With `any_layout`, a table may also hold systems, or two columns of unequal length.
    """
    if known_stress and known_strength:
        raise InputError("give known_stress or known_strength, but not both: one must be a sample")
    if data is None and stress is None and _is_whole(strength):
        data, strength = strength, None
    elif data is None and known_strength and _is_whole(stress):
        data, stress = stress, None
    samples = {"strength": strength, "stress": stress}
    if known_stress or known_strength:
        expected: Expected = "known-stress" if known_stress else "known-strength"
        return _read_beside_known(expected, samples, data, column, unpaired, options)
    if isinstance(data, Dataset):
        layouts = ["paired", "unpaired", "system"] if any_layout else ["paired", "unpaired"]
        if any_layout and data.test_load is not None:
            layouts.append("known-stress")
        return _as_read(data, layouts, options | {"unpaired": unpaired})
    if isinstance(entry := options.get("entry"), Mapping):
        options["entry"] = _share("entry", entry, "strength")
        options["stress_entry"] = entry.get("stress", options.get("stress_entry"))
        if isinstance(options["entry"], str) and options["stress_entry"] is None:
            options["stress_entry"] = "none"  # A name would otherwise serve both of two tables.
    if data is None and (strength is None or stress is None):
        raise InputError("give both strength and stress, or a table that holds them")
    in_one_table = all(sample is None or isinstance(sample, str) for sample in samples.values())
    in_one_table |= unpaired and _is_padded(strength, stress, options)
    if any(map(arguments.is_table, samples.values())) or (unpaired and not in_one_table):
        return _read_apart(samples, data, column, options)
    expected = "any" if any_layout else "pair"
    return _read(expected, data, samples | {"column": column}, options, unpaired)


def _read_beside_known(
    expected: Expected,
    samples: Mapping[str, Any],
    data: Any,
    column: str | None,
    unpaired: bool,
    options: Mapping[str, Any],
) -> Dataset:
    if isinstance(data, Dataset):
        return _as_read(data, [expected], {**options, "unpaired": unpaired})
    known, measured = expected.removeprefix("known-"), KNOWN[expected][1]
    plurals = {"strength": "strengths", "stress": "stresses"}
    if samples[known] is not None or unpaired or options.get(f"{known}_status") is not None:
        raise InputError(
            f"known_{known} takes the place of a sample of {plurals[known]}; give only one, and "
            f"pass the {plurals[measured]} as {measured}="
        )
    if samples[measured] is None and data is None:
        raise InputError(f"give the {plurals[measured]}, or a table that holds them")
    return _read(expected, data, {measured: samples[measured], "column": column}, options)


def system_data(data: Any, given: Mapping[str, Any], **options: Unpack[DataOptions]) -> Dataset:
    """Systems. `given` has x1, x2, z, strength, stress and system: arrays, names or None."""
    if isinstance(data, Dataset):
        return _as_read(data, ["system"], {**options, **given})
    given = {name: value for name, value in given.items() if value is not None}
    if isinstance(data, Mapping) and "system" not in given and "system" not in data:
        # Such a table may hold (n, k) arrays, which are no columns.
        layouts = [parts for parts in LAYOUTS if set(parts) & set(given)] or LAYOUTS
        parts = next((p for p in layouts if set(p) <= {*data, *given}), layouts[0])
        implied = {part: part for part in (*parts, "stress") if part in data} | given
        found = {part: arguments.column(part, value, data) for part, value in implied.items()}
        if any(_dimensions(value) == 2 for value in found.values()):
            group = arguments.column("group", options.get("group"), data)
            return _from_matrices(found, {**options, "group": group})
    if any(_dimensions(value) == 2 for value in given.values()) or (
        data is None and "system" not in given
    ):
        return _from_matrices(given, options, data)
    return _read("system", data, given, options)


def _is_whole(value: Any) -> bool:
    return isinstance(value, Dataset) or arguments.is_table(value)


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


def _split(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any], ReadOptions]:
    """The options that give columns, those that say what the cells mean, and the rest."""
    if unknown := options.keys() - DataOptions.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    columns = {name: value for name, value in options.items() if value is not None}
    reading = ReadOptions(drop_missing=columns.pop("drop_missing", False))
    meanings = [name for name in columns if name.startswith("censored_")]
    settings = {name: as_cell(columns.pop(name)) for name in meanings}
    for name in "entry", "stress_entry":
        if isinstance(columns.get(name), Real):
            # With its decimal point, the number cannot be taken for that of a column.
            settings[name] = repr(float(arguments.numbers(name, [columns.pop(name)])[0]))
    return columns, settings, reading


def _choices(names: Mapping[str, Any], settings: Mapping[str, Any], unpaired: bool) -> Choices:
    columns = {"column" if argument == "x" else argument: name for argument, name in names.items()}
    return Choices(**columns, **settings, unpaired=unpaired)


def _read(
    expected: Expected,
    data: Any,
    variables: Mapping[str, Any],
    options: Mapping[str, Any],
    unpaired: bool = False,
) -> Dataset:
    columns, settings, reading = _split(options)
    table, names = _gather(data, {**variables, **columns}, reading.drop_missing or unpaired)
    _in_one_tick([table])
    return read_layout(table, expected, Request(_choices(names, settings, unpaired), reading))


def _read_apart(
    samples: Mapping[str, Any], data: Any, column: str | None, options: Mapping[str, Any]
) -> Dataset:
    columns, settings, reading = _split(options)
    tables = {}
    names: dict[str, Any] = {}
    for part, sample in samples.items():
        own = {name: _share(name, given, part) for name, given in columns.items()}
        if arguments.is_table(sample):
            source, own["column"] = sample, column
        else:
            named = sample is None or any(map(_is_name, (sample, *own.values())))
            source, own = data if named else None, {part: sample} | own
        tables[part], found = _gather(source, own, reading.drop_missing)
        names |= found
    _in_one_tick(list(tables.values()))
    return read_apart(tables, Request(_choices(names, settings, False), reading))


def _is_name(value: Any) -> bool:
    return isinstance(value, str) and not is_none(value)


def _share(name: str, given: Any, part: str) -> Any:
    """What an option says about one of two samples. A mapping gives each its own."""
    if isinstance(given, Mapping):
        for key in given:
            arguments.choice(f"each key of {name}", key, ("strength", "stress"))
        return given.get(part)
    owner = "stress" if name.startswith("stress_") else "strength"
    is_shared = name in ("count", "group") or (name == "removed" and isinstance(given, str))
    return given if is_shared or part == owner else None


def _in_one_tick(tables: Sequence[InputTable]) -> None:
    """Count all durations in the finest of their units, since only the counts are compared."""
    found = [(t, p) for t in tables for p in t.positions if t.columns[p].dtype.kind == "m"]
    if found:
        finest = np.result_type(*(table.columns[position] for table, position in found))
        for table, position in found:
            table.columns[position] = table.columns[position].astype(finest)


def _from_matrices(
    given: Mapping[str, Any], options: Mapping[str, Any], data: Any = None
) -> Dataset:
    """Systems as (n, k) arrays of strengths, with n stresses."""
    names = tuple(name for parts in LAYOUTS for name in parts if name in given)
    if names not in LAYOUTS or "stress" not in given:
        got = ", ".join(given) or "none of them"
        raise InputError(
            "give stress, and either x1 and x2 or their minima z, or strength for plain "
            f"components; got {got}"
        )
    options = {name: value for name, value in options.items() if value is not None}
    for name in "entry", "stress_entry":
        if name in options and not (isinstance(options[name], str) and is_none(options[name])):
            raise InputError(f"{name}= means left truncation, which is not supported for systems")
    options["entry"] = "none"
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
        kept = arguments.floats("count", arguments.column("count", count, data)) != 0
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
    components = np.full(kept.sum(), shape[1])
    return Dataset("system", strengths | {"stress": stress}, components, warnings=stresses.warnings)


def _ends(name: str, values: Any) -> tuple[np.ndarray, np.ndarray]:
    if isinstance(values, Censored):
        return values.lower, values.upper
    numbers = arguments.numbers(name, values, (1, 2))
    return numbers, numbers


_VARIABLES = frozenset(["strength", "stress", "x", "x1", "x2", "z"])
_MAY_BE_NONE = frozenset(["status", "strength_status", "stress_status", "count", "removed"])
_MAY_BE_NONE |= {"entry", "stress_entry"}


def _gather(
    data: Any, given: Mapping[str, Any], with_gaps: bool
) -> tuple[InputTable, dict[str, Any]]:
    """A table of `data` and the arrays in `given`, and the name there of each argument's column."""
    if data is not None and not arguments.is_table(data):
        raise InputError("data must be a table, such as a data frame; pass arrays by their names")
    columns = [] if data is None else list(_columns_of(data))
    given = {argument: value for argument, value in given.items() if value is not None}
    names = {a: _name(a, value, data) for a, value in given.items() if isinstance(value, str)}
    arrays = {argument: value for argument, value in given.items() if argument not in names}
    named = {a: column for a, name in names.items() for title, column in columns if title == name}
    arguments.check_aligned(**arrays, **named)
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
    table = _table([name for name, _ in columns], [column for _, column in columns])
    if data is not None and len(set(table.lengths or [])) == 1:
        table = without_summaries(table, _row_labels(data, len(table.rows)))
    return table, names


def _row_labels(data: Any, length: int) -> list[str] | None:
    """A data frame's index, if it is text, as after `frame.loc["Mean"] = frame.mean()`."""
    index: Any = getattr(data, "index", None)
    if getattr(getattr(index, "dtype", None), "kind", "") != "O" or len(index) != length:
        return None
    return list(map(as_cell, index))


def _columns_of(data: Any) -> Iterator[tuple[str, Any]]:
    """A mapping may hold censored values, which become the two columns of their ends."""
    names = arguments.column_names(data)
    for key, column in data.items() if hasattr(data, "items") else ((n, data[n]) for n in names):
        name = as_cell(key)
        if is_scipys(column):
            column = _in_any_order(name, column, alone=len(names) == 1)
        yield from (
            _end_columns(name, column).items() if isinstance(column, Censored) else [(name, column)]
        )


def _end_columns(name: str, values: Censored) -> dict[str, Any]:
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
        return _end_columns(argument, value)
    if argument in _VARIABLES and not isinstance(value, Censored) and not _is_spelt(value):
        return {argument: arguments.numbers(argument, value, finite=not with_gaps)}
    if isinstance(value, Censored) or np.ndim(value) != 1:
        raise InputError(f"{argument} must have one entry for each row, or name a column")
    return {argument: value}


def _is_spelt(values: Any) -> bool:
    """Whether a list holds text such as ">500" or "pass", or the intervals of `pandas.cut`."""
    if getattr(values, "dtype", np.dtype(object)).kind in "fiu" or not np.iterable(values):
        return False
    spelt = (value for value in values if isinstance(value, str) or hasattr(value, "closed"))
    return any(is_value(cell) or passed(cell) is not None for cell in map(as_cell, spelt))


def _check_lengths(lengths: Mapping[str, int]) -> None:
    (first, length), *others = lengths.items()
    for argument, found in others:
        if found != length:
            said = f"{argument} has {found} rows, but {first} has {length}"
            if (first, argument) == ("strength", "stress"):
                said += "; if they are separate samples, pass unpaired=True"
            raise InputError(said)


def _table(names: Sequence[Any], columns: Sequence[Any]) -> InputTable:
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
        if any(isinstance(cell, timedelta) for cell in cells):
            spans = [cell if isinstance(cell, timedelta) else None for cell in cells]
            if all(
                span is not None or not as_cell(c) for span, c in zip(spans, cells, strict=True)
            ):
                return np.array(spans, "timedelta64[us]")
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
    if column.dtype.kind in "mM":
        return np.concatenate([column, np.full(length - len(column), "NaT", column.dtype)])
    return np.concatenate([column.astype(object), np.full(length - len(column), None)])
