"""A field is where a variable's values stand: one column, or two that give an interval's ends."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from stress_strength.io.columns import (
    find_column,
    has_column,
    is_numeric,
    is_spelt,
    only_one,
    require_column,
)
from stress_strength.io.names import SYNONYMS, matching, name_key, name_words, without_unit
from stress_strength.io.roles import auxiliary_roles, named_role
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted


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
    found = fields_with_word(table, word)
    only_one([field.positions[0] for field in found], word)
    return found[0] if found and not set(found[0].positions) & set(taken) else None


def positions_of(fields: Iterable[Field]) -> list[int]:
    return [position for field in fields for position in field.positions]


def fields_with_synonyms(table: InputTable, part: str, taken: Collection[int]) -> list[Field]:
    found = (field for word in SYNONYMS.get(part, ()) for field in fields_with_word(table, word))
    return [field for field in dict.fromkeys(found) if not set(field.positions) & set(taken)]
