"""Decide which field plays which part, and say so where that is a guess."""

from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise

import numpy as np

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.contents import (
    counts_rows,
    holds_seasons,
    is_numeric,
    is_serial,
    is_spelt,
    present_cells,
    sampled_numbers,
)
from stress_strength.io.cells.headings import is_unit, name_key, name_words, role_in
from stress_strength.io.cells.values import spelling
from stress_strength.io.columns.fields import (
    Field,
    chosen_field,
    column_field,
    describe_columns,
    field_title,
    interval_fields,
    positions_of,
    with_namesakes,
)
from stress_strength.io.columns.roles import auxiliary_roles, is_likely_label, is_named_as_label
from stress_strength.io.columns.unused import looks_like_count, looks_like_status
from stress_strength.io.files.sheet import unsaved_formulas
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted
from stress_strength.text.options import either, option
from stress_strength.text.sentences import first_of

# Headings that papers use for the two, and that say no less than the order of the columns does.
_SYMBOLS = {"strength": ("x", "r"), "stress": ("y", "s")}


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
        spare = spare_fields(table, used, len(open_parts), alone=len(parts) == 1)
        spare = [f for f in spare if not any(_are_limits(table, f, c) for c in chosen.values())]
        if len(spare) != len(open_parts):
            raise InputError(_no_clear_choice(table, open_parts, spare, len(parts), used))
        guessed = dict(zip(open_parts, spare, strict=True))
        chosen |= guessed
        _refuse_two_stresses(table, chosen, parts)
        doubts = [*_doubts(table, guessed)] or [*_about_roles(table, chosen, guessed, parts)]
        table.warnings += [*doubts, *_passed_over(table, guessed, used)]
        if len(guessed) == 2:
            table.notes.append("The strength and the stress were told by the order of the columns.")
    return {part: chosen[part] for part in parts}


def _refuse_two_stresses(
    table: InputTable, fields: Mapping[str, Field], given: Mapping[str, str | None]
) -> None:
    """Beside a plain "Load", a "Maximum stress" is as likely to be the strength."""
    if len(fields) < 2 or any(given.values()):
        return
    strength, stress = (name_words(fields[part].stem) for part in ("strength", "stress"))
    if "stress" in stress and len(stress) > 1 and strength in (("load",), ("demand",)):
        titles = " and ".join(field_title(table, field) for field in sorted(fields.values()))
        raise InputError(
            f"{titles} are both named as a stress. Say which is which, with {option('strength')} "
            f"and {option('stress')}"
        )


def choosing(part: str, name: str | None = None) -> str:
    """The option that chooses a part's column. A margin's values are `x` in Python."""
    if part == "column":
        return either(command=option("column", name), python=option("x", name))
    return option(part, name)


def spare_fields(
    table: InputTable, taken: Collection[int], needed: int, *, alone: bool = False
) -> list[Field]:
    """The fields of values that are left, narrowed down to the number needed where that is plain.

    Columns of plain numbers come first: other spellings, such as 20-29, may be labels. Numbers that
    run on from row to row are taken only for a variable that stands `alone`, and that has no other.
    """
    free = [position for position in table.positions if position not in taken]
    numeric = [position for position in free if is_numeric(table, position)]
    unnamed = [p for p in numeric if len(table.names) == 1 or not is_named_as_label(table, p)]
    serial = [position for position in unnamed if is_serial(table, position)]
    plain = [position for position in unnamed if position not in serial]
    roles = auxiliary_roles(table)
    intervals = [f for f in interval_fields(table) if not set(f.positions) & set(taken)]
    aside = {*roles, *positions_of(intervals)}
    sure = [p for p in plain if p not in aside and not is_likely_label(table, p)]
    if len(plain) == len(sure) == needed:
        return [column_field(table, position) for position in plain]
    found = [column_field(table, position) for position in sure] + intervals
    is_pair = len(plain) == needed and sorted(positions_of(intervals)) == plain
    if len(found) < needed and not is_pair:
        spelt = [p for p in free if p not in numeric and p not in aside and is_spelt(table, p)]
        spelt = [p for p in spelt if not is_likely_label(table, p) and not holds_seasons(table, p)]
        found += [column_field(table, position) for position in spelt]
    if alone and not found and len(serial) == 1:
        return [column_field(table, serial[0])]
    # A count, or an interval's end, is taken for a variable if nothing else can be one.
    plain = [p for p in plain if p not in roles or _may_be_measured(table, p, roles[p].kind)]
    if len(found) != needed and len(plain) == needed:
        return [column_field(table, position) for position in plain]
    return sorted(found)


def _may_be_measured(table: InputTable, position: int, kind: str) -> bool:
    return kind == "count" or (kind == "removed" and 0 not in sampled_numbers(table, position))


def _are_limits(table: InputTable, field: Field, other: Field) -> bool:
    """Whether a bare lower and upper enclose another column, and so are no variable."""
    if not field.is_interval or field.stem:
        return False
    lower, upper, value = (sampled_numbers(table, p) for p in positions_of([field, other])[:3])
    return bool(np.all((lower <= value) & (value <= upper)))


def _doubts(table: InputTable, guessed: Mapping[str, Field]) -> Iterator[Caveat]:
    """What speaks against fields that were chosen only because they were left."""
    for part, field in guessed.items():
        position, title = field.positions[0], field_title(table, field)
        taken = f"The numbers in {title} were taken for measurements."
        if (counts_rows(table, position) or is_serial(table, position)) and not field.is_interval:
            yield Caveat(
                "row-numbers",
                f"The numbers in {title} count the rows. "
                f"If they are not measurements, choose another column with {choosing(part)}.",
                field.name,
            )
        elif looks_like_count(table, position):
            yield Caveat(
                "count-as-values",
                f"{taken} If they say how many units each row stands for, give "
                f"{option('count', field.name)}.",
                field.name,
            )
        elif is_numeric(table, position) and looks_like_status(table, position):
            yield Caveat(
                "status-as-values",
                f"{taken} If they say which values are censored, give "
                f"{option('status', field.name)}.",
                field.name,
            )
    for field in interval_fields(table):
        if sorted(field.positions) == positions_of(guessed.values()) and len(guessed) == 2:
            advice = either(
                command="use the command margin, or give --known-stress or --stress-file",
                python="use MarginModel, or give known_stress= or a second table",
            )
            yield Caveat(
                "ends-as-pair",
                f"The strength and the stress are {field_title(table, field)}, in the table's "
                f"order. If they are the ends of one variable's intervals, {advice}.",
                field.name,
            )


def _about_roles(
    table: InputTable,
    fields: Mapping[str, Field],
    guessed: Mapping[str, Field],
    given: Mapping[str, str | None],
) -> Iterator[Caveat]:
    """Warn of a guess that a heading speaks against, or that stands beside a named column."""
    both = f"{option('strength')} and {option('stress')}"
    for part, field in guessed.items():
        title, role = field_title(table, field), role_in(field.name)
        other = "stress" if part == "strength" else "strength"
        if part == "column" or role == part:
            continue
        if len(guessed) == 1 and other in fields:
            if given[other] is not None and name_key(field.name) in _SYMBOLS[part]:
                continue
            how = "as you chose" if given[other] else "by its name"
            yield Caveat(
                "role-guessed",
                f"The {other} is {field_title(table, fields[other])}, {how}. The {title} was taken "
                f"for the {part} only because no other is left. If that is right, confirm it with "
                f"{option(part, field.name)}; if not, choose with {both}.",
                field.name,
            )
        elif role == other and len(guessed) == 2:
            yield Caveat(
                "role-guessed",
                f"The {part} is {title}, by the order of the columns. If that is the {other}, "
                f"choose with {both}.",
                field.name,
            )
        elif role == other:
            yield Caveat(
                "role-guessed",
                f"The {title} was taken for the {part}, though its name speaks of a {other}. If "
                f"that is right, confirm it with {option(part, field.name)}.",
                field.name,
            )


def _passed_over(
    table: InputTable, guessed: Mapping[str, Field], taken: Collection[int]
) -> Iterator[Caveat]:
    """Warn of columns that may hold values, though a guess went to others."""
    used = {*positions_of(guessed.values()), *taken, *auxiliary_roles(table)}
    for position in (position for position in table.positions if position not in used):
        title, name = table.title(position), table.name(position)
        if position in table.unsaved:
            cells = unsaved_formulas({position: table.unsaved[position]})
            yield Caveat("unsaved-formulas", f"The {title} was passed over: {cells}.", name)
        elif is_numeric(table, position) or is_serial(table, position):
            continue
        elif is_spelt(table, position):
            yield Caveat(
                "values-as-labels",
                f"The cells of {title}, such as {quoted(present_cells(table, position)[0])}, were "
                "taken for labels. If they are values, choose that column with "
                f"{' or '.join(map(choosing, guessed))}.",
                name,
            )


def _no_clear_choice(
    table: InputTable, parts: list[str], spare: list[Field], wanted: int, taken: Collection[int]
) -> str:
    if table.unsaved:
        return unsaved_formulas(table.unsaved)
    if len(spare) < len(parts) and (mixed := next(_in_several_units(table), None)):
        return mixed
    advice = f"Choose with {' and '.join(map(choosing, parts))}"
    other = "other " if wanted > len(parts) else ""
    if len(spare) > len(parts):
        if table.separator == "," and not any(table.names) and len(spare) == 2:
            advice += ", or give --decimal comma if each line is one number"
        advice += "".join(_other_uses(table, parts[0], spare))
        names = [quoted(f.name) if any(table.names) else str(f.positions[0] + 1) for f in spare]
        return f"{len(spare)} {other}columns hold numbers: {first_of(names, 20)}. {advice}"
    found = f"no {other}column holds measurements"
    if spare:
        verb = "hold" if spare[0].is_interval else "holds"
        found = f"only {field_title(table, spare[0])} {verb} measurements"
    labels = [
        position
        for position in table.positions
        if position not in taken and is_numeric(table, position)
        if is_named_as_label(table, position) or is_serial(table, position)
    ]
    if labels:
        found += f", since the numbers in {table.title(labels[0])} only name the rows"
    if wanted == 2:
        advice += either(
            command=", or give the stress with --stress-file or --known-stress",
            python=", or give the stress as a second table or as known_stress=",
        )
    if "strength" in parts and wanted == 2 and len(parts) == 1:
        advice += f", or the strength with {option('known_strength')}"
    if table.in_memory or labels:
        return f"{found}; {describe_columns(table)}. {advice}"
    example = ", ".join(quoted(table.cell(0, position)) for position in table.positions[:6])
    return (
        f"{found}; {describe_columns(table)}, and row {table.rows[0]} reads "
        f"{example}. {advice}. If the cells are split wrongly, give --separator"
    )


def _other_uses(table: InputTable, part: str, spare: list[Field]) -> Iterator[str]:
    """Advice on the columns that may be no variables, since choosing one would drop the others."""
    if counts := [f.name for f in spare if looks_like_count(table, f.positions[0])]:
        said = f"{quoted(counts[0])} says how many units a row has"
        yield f". If {said}, name it with {option('count')}"
    if statuses := [f.name for f in spare if looks_like_status(table, f.positions[0])]:
        said = f"{quoted(statuses[0])} says which values are censored"
        yield f". If {said}, name it with {option('status')}"
    for first, second in pairwise(spare):
        lower, upper = (sampled_numbers(table, f.positions[0]) for f in (first, second))
        if len(lower) > 2 and np.array_equal(lower[1:], upper[:-1]):
            ends = choosing(part, f"{first.name}..{second.name}")
            yield f". If two are the ends of intervals, give {ends}"


def _in_several_units(table: InputTable) -> Iterator[str]:
    for position in table.positions:
        found = [spelling(cell) for cell in present_cells(table, position)]
        units = sorted({each.unit for each in found if each} - {""})
        if all(found) and len(units) > 1 and all(map(is_unit, units)):
            listed = first_of(list(map(quoted, units)), 20)
            yield (
                f"{table.title(position)} is in several units: {listed}. "
                "Nothing is converted, so write the whole column in one"
            )
