"""Find a variable's field by its name: one column, or two that give an interval's ends."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from stress_strength.errors import InputError
from stress_strength.io.cells.contents import (
    is_numeric,
    is_spelt,
)
from stress_strength.io.cells.headings import (
    SYNONYMS,
    is_unit,
    matching,
    name_key,
    name_words,
    role_in,
    without_unit,
)
from stress_strength.io.columns.roles import auxiliary_roles, named_role
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted
from stress_strength.text.sentences import first_of


def find_column(table: InputTable, name: str) -> int | None:
    """The position of the one column that has this name, if any has."""
    return only_one(matching(name, table.names), name)


def only_one(positions: Sequence[int], name: str) -> int | None:
    """The one column that goes by `name`, if any does."""
    if len(positions) > 1:
        numbers = " and ".join(str(position + 1) for position in positions)
        raise InputError(
            f"columns {numbers} all go by {quoted(name)}. "
            "Rename one, or choose a column by its number"
        )
    return positions[0] if positions else None


def has_column(table: InputTable, name: str) -> bool:
    """Whether a column has this name, or this number from 1."""
    numbered = name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(table.names)
    return numbered or bool(matching(name, table.names))


def require_column(table: InputTable, name: str) -> int:
    """The column that a user chose, by its name or its number from 1."""
    if not has_column(table, name):
        raise InputError(f"there is no column {quoted(name)}; {describe_columns(table)}")
    position = find_column(table, name)
    return int(name) - 1 if position is None else position


def describe_columns(table: InputTable) -> str:
    if not any(table.names) and not table.in_memory:
        return f"the file has no header, so its columns go by number, 1 to {len(table.names)}"
    return f"the columns are {first_of([quoted(name) for name in table.names if name], 20)}"


class Field(NamedTuple):
    """`stem` is the variable's name without a unit or the word for an end, and may be empty."""

    positions: tuple[int, ...]
    name: str
    stem: str

    @property
    def is_interval(self) -> bool:
        return len(self.positions) == 2


def column_field(table: InputTable, position: int) -> Field:
    return Field((position,), table.name(position), without_unit(table.names[position]))


def field_title(table: InputTable, field: Field) -> str:
    """A field, as a message names it."""
    if field.is_interval:
        return f"columns {' and '.join(quoted(table.name(p)) for p in field.positions)}"
    return table.title(field.positions[0])


def interval_fields(table: InputTable) -> list[Field]:
    """The pairs of columns such as lower and upper, or strength_lower and strength_upper."""
    ends: dict[tuple[str, str], list[int]] = {}
    for position in table.positions:
        if (role := named_role(table.names[position])) and role.kind in ("lower", "upper"):
            ends.setdefault((role.kind, role.owner), []).append(position)
    return [
        _interval(table, *lower, *upper)
        for (kind, owner), lower in ends.items()
        if kind == "lower" and len(lower) == len(upper := ends.get(("upper", owner), [])) == 1
        if any(is_measured(table, position) for position in lower + upper)
    ]


def _interval(table: InputTable, lower: int, upper: int) -> Field:
    ends = [name_words(without_unit(table.names[position])) for position in (lower, upper)]
    stem = " ".join(word for word in ends[0] if word in ends[1] and word not in ("bound", "end"))
    return Field((lower, upper), stem or f"{table.name(lower)}..{table.name(upper)}", stem)


def is_measured(table: InputTable, position: int) -> bool:
    """Whether a column holds values in any spelling, or formulas that should have given them."""
    if is_numeric(table, position) or is_spelt(table, position):
        return True
    return position in table.unsaved and not any(table.sample(position))


def chosen_field(table: InputTable, name: str) -> Field:
    """The field that a user chose: a column, an interval by its stem, or two ends as FROM..TO."""
    if not matching(name, table.names):
        for field in interval_fields(table):
            if field.stem and name_key(field.stem) == name_key(name):
                return field
        ends = name.split("..")
        if len(ends) == 2 and all(has_column(table, end) for end in ends):
            return _interval(table, *(require_column(table, end) for end in ends))
    return column_field(table, require_column(table, name))


def named_field(table: InputTable, name: str, taken: Collection[int] = ()) -> Field | None:
    """The field that has this name."""
    position = find_column(table, name)
    if position is not None:
        return None if position in taken else column_field(table, position)
    named = (field for field in interval_fields(table) if name_key(field.stem) == name)
    return next((field for field in named if not set(field.positions) & set(taken)), None)


def fields_with_word(table: InputTable, word: str) -> list[Field]:
    """The fields of values that have this word in their name, as "Yield strength" has."""
    intervals = interval_fields(table)
    aside = {*auxiliary_roles(table), *(p for field in intervals for p in field.positions)}
    found = [p for p in matching(word, table.names, loosely=True) if p not in aside]
    if plain := [position for position in found if is_numeric(table, position)]:
        return [column_field(table, position) for position in plain]
    return [field for field in intervals if word in name_words(field.stem)] or [
        column_field(table, position) for position in found if is_measured(table, position)
    ]


def loosely_named_field(table: InputTable, word: str, taken: Collection[int] = ()) -> Field | None:
    """The one field of values that has this word in its name."""
    other = {"strength": "stress", "stress": "strength"}.get(word)
    found = [f for f in fields_with_word(table, word) if not other or role_in(f.name) != other]
    only_one([field.positions[0] for field in found], word)
    return found[0] if found and not set(found[0].positions) & set(taken) else None


def positions_of(fields: Iterable[Field]) -> list[int]:
    return [position for field in fields for position in field.positions]


def fields_in_role(table: InputTable, part: str, taken: Collection[int]) -> list[Field]:
    """The fields of values whose headings speak of this part, as "Breaking load" of a strength."""
    intervals = interval_fields(table)
    aside = {*taken, *auxiliary_roles(table), *positions_of(intervals)}
    named = [p for p in table.positions if p not in aside and role_in(table.names[p]) == part]
    return [
        *(column_field(table, position) for position in named if is_measured(table, position)),
        *(f for f in intervals if role_in(f.stem) == part and not set(f.positions) & set(taken)),
    ]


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
    # A "maximum load" may be either, so such a stress counts only beside a strength.
    for part in (part for part in SYNONYMS if part in parts and part not in chosen):
        found = fields_in_role(table, part, [*positions_of(chosen.values()), *taken])
        if len(found) == 1 and (part == "strength" or set(parts) - {part} <= set(chosen)):
            chosen[part] = found[0]
    return chosen


def _synonym(table: InputTable, part: str, taken: Collection[int]) -> Field | None:
    """The one field whose name is another word for a part, with at most a unit: load_kN."""

    def is_bare(field: Field) -> bool:
        word, *rest = re.split(r"[\s_,/]+", field.stem, maxsplit=1)
        return name_key(word) in SYNONYMS.get(part, ()) and all(map(is_unit, rest))

    found = list(filter(is_bare, fields_in_role(table, part, taken)))
    return found[0] if len(found) == 1 else None
