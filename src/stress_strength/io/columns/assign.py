"""Decide which field plays which part, and say so where that is a guess."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.cells.contents import (
    counts_rows,
    holds_seasons,
    is_numeric,
    is_spelt,
    present_cells,
    sampled_numbers,
)
from stress_strength.io.cells.headings import is_unit, name_key
from stress_strength.io.cells.values import spelling
from stress_strength.io.columns.fields import (
    Field,
    chosen_field,
    column_field,
    describe_columns,
    field_title,
    fields_with_synonyms,
    interval_fields,
    positions_of,
    with_namesakes,
)
from stress_strength.io.columns.roles import auxiliary_roles
from stress_strength.io.columns.unused import looks_like_count, looks_like_status
from stress_strength.io.files.sheet import unsaved_formulas
from stress_strength.io.table import InputTable, listed
from stress_strength.text.escaping import quoted

# Columns of numbers that are never measurements. R and pandas write row labels with no name.
_LABELS = frozenset(["id", "index", "no", "row", "date", "unnamed0", "rowname", "rownames"])
# Columns that are labels if the values can be found without them.
_LIKELY_LABELS = _LABELS | {"specimen", "serial", "rowid", "batch", "lot", "year", "season"}


def assign_fields(
    table: InputTable, parts: Mapping[str, str | None], taken: Collection[int] = ()
) -> dict[str, Field]:
    """A field for each part: the user's choice, else its namesake, else the next one of values.

    `parts` maps the name of an option, such as "strength", to its value.
    """
    chosen = {part: chosen_field(table, name) for part, name in parts.items() if name is not None}
    chosen = with_namesakes(table, [part for part in parts if part != "column"], chosen, taken)
    used = [*positions_of(chosen.values()), *taken]
    if len(set(used)) < len(used):
        raise InputError("one column is given two parts; choose a different column for each")
    if open_parts := [part for part in parts if part not in chosen]:
        spare = spare_fields(table, used, len(open_parts))
        spare = [f for f in spare if not any(_are_limits(table, f, c) for c in chosen.values())]
        if len(spare) != len(open_parts):
            raise InputError(no_clear_choice(table, open_parts, spare, bool(chosen)))
        guessed = dict(zip(open_parts, spare, strict=True))
        table.warnings.extend(doubts(table, guessed, used))
        chosen |= guessed
        if len(guessed) == 1 < len(parts) and not any(parts.values()):
            table.warnings.extend(about_order(table, chosen, guessed))
    return {part: chosen[part] for part in parts}


def spare_fields(table: InputTable, taken: Collection[int], needed: int) -> list[Field]:
    """The fields of values that are left, narrowed down to the number needed where that is plain.

    Columns of plain numbers come first: other spellings, such as 20-29, may be labels.
    """
    free = [position for position in table.positions if position not in taken]
    numeric = [position for position in free if is_numeric(table, position)]
    plain = [position for position in numeric if not _is_label(table, position)]
    if len(plain) > needed or (table.in_memory and len(numeric) == needed):
        plain = numeric
    roles = auxiliary_roles(table)
    intervals = [f for f in interval_fields(table) if not set(f.positions) & set(taken)]
    aside = {*roles, *positions_of(intervals)}
    sure = [p for p in plain if p not in aside and not _is_likely_label(table, p)]
    if len(plain) == len(sure) == needed:
        return [column_field(table, position) for position in plain]
    found = [column_field(table, position) for position in sure] + intervals
    is_pair = len(plain) == needed and sorted(positions_of(intervals)) == plain
    if len(found) < needed and not is_pair:
        spelt = [p for p in free if p not in numeric and p not in aside and is_spelt(table, p)]
        spelt = [p for p in spelt if not _is_likely_label(table, p) and not holds_seasons(table, p)]
        found += [column_field(table, position) for position in spelt]
    # A count, or an interval's end, is taken for a variable if nothing else can be one.
    plain = [p for p in plain if p not in roles or _may_be_measured(table, p, roles[p].kind)]
    if len(found) != needed and len(plain) == needed:
        return [column_field(table, position) for position in plain]
    return sorted(found)


def _may_be_measured(table: InputTable, position: int, kind: str) -> bool:
    return kind == "count" or (kind == "removed" and 0 not in sampled_numbers(table, position))


def _is_label(table: InputTable, position: int) -> bool:
    name = table.names[position]
    unnamed = any(table.names) and not name
    return name_key(name) in _LABELS or (unnamed and counts_rows(table, position))


def _is_likely_label(table: InputTable, position: int) -> bool:
    return name_key(table.names[position]) in _LIKELY_LABELS or counts_rows(table, position)


def _are_limits(table: InputTable, field: Field, other: Field) -> bool:
    """Whether a bare lower and upper enclose another column, and so are no variable."""
    if not field.is_interval or field.stem:
        return False
    lower, upper, value = (sampled_numbers(table, p) for p in positions_of([field, other])[:3])
    return bool(np.all((lower <= value) & (value <= upper)))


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
