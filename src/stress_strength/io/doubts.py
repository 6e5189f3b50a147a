"""What to say when the columns of values are a guess, or cannot be told at all."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise

import numpy as np

from stress_strength.io.columns import (
    counts_rows,
    describe_columns,
    is_numeric,
    is_spelt,
    listed,
    present_cells,
    sampled_numbers,
)
from stress_strength.io.fields import (
    Field,
    field_title,
    fields_with_synonyms,
    interval_fields,
    positions_of,
)
from stress_strength.io.names import is_unit, name_key
from stress_strength.io.overlooked import looks_like_count, looks_like_status
from stress_strength.io.sheets import unsaved_formulas
from stress_strength.io.spellings import spelling
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted


def doubts(
    table: InputTable, guessed: Mapping[str, Field], taken: Collection[int]
) -> Iterable[str]:
    """What speaks against fields that were chosen only because they were left."""
    used = positions_of(guessed.values())
    for part, field in guessed.items():
        position, other = field.positions[0], "stress" if part == "strength" else "strength"
        title = field_title(table, field)
        if counts_rows(table, position) and not field.is_interval:
            yield (
                f"The numbers in {title} count the rows. "
                f"If they are not measurements, choose another column with --{part}."
            )
        elif looks_like_count(table, position):
            yield (
                f"The numbers in {title} were taken for measurements. If they say how many units "
                f"each row stands for, give --count {quoted(field.name)}."
            )
        elif is_numeric(table, position) and looks_like_status(table, position):
            yield (
                f"The numbers in {title} were taken for measurements. If they say which values "
                f"are censored, give --status {quoted(field.name)}."
            )
        elif len(guessed) == 2 and field in fields_with_synonyms(table, other, ()):
            yield (
                f"The {part} is {title}, by the order of the columns. If that is the {other}, "
                "choose with --strength and --stress."
            )
    for field in interval_fields(table):
        if sorted(field.positions) == used and len(guessed) == 2:
            yield (
                f"The strength and the stress are {field_title(table, field)}, in the file's "
                "order. If they are the ends of one variable's intervals, use the command margin, "
                "or give --known-stress or --stress-file."
            )
    option = f"--{' or --'.join(guessed)}"
    for position in (p for p in table.positions if p not in used and p not in taken):
        if position in table.unsaved:
            cells = unsaved_formulas({position: table.unsaved[position]})
            yield f"The {table.title(position)} was passed over: {cells}."
        elif not is_numeric(table, position) and is_spelt(table, position):
            yield (
                f"The cells of {table.title(position)}, such as "
                f"{quoted(present_cells(table, position)[0])}, were taken for labels. "
                f"If they are values, choose that column with {option}."
            )


def about_order(
    table: InputTable, fields: Mapping[str, Field], guessed: Collection[str]
) -> Iterator[str]:
    """A lone name such as "load" can overturn the columns' order, yet may be a breaking load."""
    [part] = set(fields) - set(guessed)
    by_synonym = part not in name_key(fields[part].name)
    if by_synonym and fields["stress"].positions < fields["strength"].positions:
        yield (
            f"The {part} is {field_title(table, fields[part])}, by its name. If the two are the "
            "other way round, choose them with --strength and --stress."
        )


def _other_uses(table: InputTable, part: str, spare: list[Field]) -> Iterable[str]:
    """Advice on the columns that may be no variables, since choosing one would drop the others."""
    if counts := [f.name for f in spare if looks_like_count(table, f.positions[0])]:
        yield f". If {quoted(counts[0])} says how many units a row has, name it with --count"
    if statuses := [f.name for f in spare if looks_like_status(table, f.positions[0])]:
        yield f". If {quoted(statuses[0])} says which values are censored, name it with --status"
    for first, second in pairwise(spare):
        lower, upper = (sampled_numbers(table, f.positions[0]) for f in (first, second))
        if len(lower) > 2 and np.array_equal(lower[1:], upper[:-1]):
            ends = quoted(f"{first.name}..{second.name}")
            yield f". If two are the ends of intervals, give --{part} {ends}"


def no_clear_choice(
    table: InputTable, parts: list[str], spare: list[Field], some_found: bool
) -> str:
    if table.unsaved:
        return unsaved_formulas(table.unsaved)
    if len(spare) < len(parts) and (mixed := next(_in_several_units(table), None)):
        return mixed
    options = " and ".join(f"--{part}" for part in parts)
    other = "other " if some_found else ""
    if len(spare) > len(parts):
        advice = f"Choose with {options}"
        if table.separator == "," and not any(table.names) and len(spare) == 2:
            advice += ", or give --decimal comma if each line is one number"
        advice += "".join(_other_uses(table, parts[0], spare))
        names = [quoted(f.name) if any(table.names) else str(f.positions[0] + 1) for f in spare]
        return f"{len(spare)} {other}columns hold numbers: {listed(names)}. {advice}"
    found = f"no {other}column holds"
    if spare:
        found = f"only {field_title(table, spare[0])} hold{'' if spare[0].is_interval else 's'}"
    advice = f"Choose with {options}"
    if "stress" in parts:
        advice += ", or give the stress with --stress-file or --known-stress"
    if table.in_memory:
        return f"{found} measurements; {describe_columns(table)}. {advice}"
    example = ", ".join(quoted(table.cell(0, position)) for position in table.positions[:6])
    return (
        f"{found} measurements; {describe_columns(table)}, and row {table.rows[0]} reads "
        f"{example}. {advice}. If the cells are split wrongly, give --separator"
    )


def _in_several_units(table: InputTable) -> Iterator[str]:
    for position in table.positions:
        found = [spelling(cell) for cell in present_cells(table, position)]
        units = sorted({each.unit for each in found if each} - {""})
        if all(found) and len(units) > 1 and all(map(is_unit, units)):
            yield (
                f"{table.title(position)} is in several units: {listed(list(map(quoted, units)))}. "
                "Nothing is converted, so write the whole column in one"
            )
