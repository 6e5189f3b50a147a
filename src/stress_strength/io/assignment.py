"""Decide which field plays which part."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.columns import (
    counts_rows,
    holds_seasons,
    is_numeric,
    is_spelt,
    sampled_numbers,
)
from stress_strength.io.doubts import about_order, doubts, no_clear_choice
from stress_strength.io.fields import (
    Field,
    chosen_field,
    column_field,
    fields_with_synonyms,
    interval_fields,
    loosely_named_field,
    named_field,
    positions_of,
)
from stress_strength.io.names import SYNONYMS, is_unit, name_key
from stress_strength.io.roles import auxiliary_roles
from stress_strength.io.table import InputTable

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


def with_namesakes(
    table: InputTable,
    parts: Collection[str],
    chosen: Mapping[str, Field],
    taken: Collection[int] = (),
) -> dict[str, Field]:
    """Add the fields that are named for their parts, or by another word for them."""
    chosen = dict(chosen)
    for find in named_field, loosely_named_field, _synonym:
        for part in (part for part in parts if part not in chosen):
            if field := find(table, part, [*positions_of(chosen.values()), *taken]):
                chosen[part] = field
    # "Breaking load" is a strength, so a word within a name counts only if both parts have one.
    if not chosen and set(parts) == set(SYNONYMS):
        strengths, stresses = (fields_with_synonyms(table, part, taken) for part in SYNONYMS)
        stresses = [field for field in stresses if field not in strengths]
        if len(strengths) == len(stresses) == 1:
            chosen = {"strength": strengths[0], "stress": stresses[0]}
    return chosen


def _synonym(table: InputTable, part: str, taken: Collection[int]) -> Field | None:
    """The one field whose name is another word for a part, with at most a unit: load_kN."""

    def is_bare(field: Field) -> bool:
        word, *rest = re.split(r"[\s_,/]+", field.stem, maxsplit=1)
        return name_key(word) in SYNONYMS[part] and all(map(is_unit, rest))

    found = list(filter(is_bare, fields_with_synonyms(table, part, taken)))
    return found[0] if len(found) == 1 else None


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
