"""Read a variable from its source, keeping track of its rows and of what is missing in them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from stress_strength.data.dataset import Variable
from stress_strength.errors import InputError
from stress_strength.io.fields import Field, field_title
from stress_strength.io.labels import Labels
from stress_strength.io.notation import decimal_marks
from stress_strength.io.numbers import Ends, read_counts, read_values
from stress_strength.io.sheets import unsaved_formulas
from stress_strength.io.sources import Source
from stress_strength.io.statuses import MISSING, apply_status
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted


@dataclass(frozen=True)
class Draft:
    """A variable that may still have missing values.

    `index` gives each of its rows' place in the table. `gaps` marks, by the title of each column
    that it draws on, the rows that are missing there. `unit` is the one that the cells state.
    """

    table: InputTable
    source: Source
    variable: Variable
    index: Array
    gaps: dict[str, Array]
    unit: str

    def take(self, rows: Array) -> Self:
        gaps = {title: gap[rows] for title, gap in self.gaps.items()}
        return replace(self, variable=self.variable.take(rows), index=self.index[rows], gaps=gaps)

    @property
    def title(self) -> str:
        return field_title(self.table, self.source.field)

    @property
    def rows(self) -> Array:
        """The rows' numbers, as a message gives them."""
        return self.table.rows[self.index]

    @property
    def absent(self) -> Array:
        """Marks the rows that have no value."""
        return self.gaps[self.title]


def read_drafts(
    table: InputTable, sources: Mapping[str, Source], decimal: str | None, groups: Labels
) -> dict[str, Draft]:
    """Every row of each source."""
    values = [position for source in sources.values() for position in source.field.positions]
    counts = {p for s in sources.values() for p in (s.count, s.removed) if p is not None}
    others = {p for s in sources.values() for p in (s.group, s.status and s.status.position)}
    if unsaved := {
        p: rows for p, rows in table.unsaved.items() if p in {*values, *counts, *others}
    }:
        raise InputError(unsaved_formulas(unsaved))
    marks = decimal_marks(table, [*values, *counts], decimal)
    numbers = {position: read_counts(table, position, marks[position]) for position in counts}
    for position in {source.group for source in sources.values() if source.group is not None}:
        numbers[position] = groups.read(table, position)
    drafts = {part: _draft(table, source, marks, numbers) for part, source in sources.items()}
    if table.lengths is not None:  # A longer column that is not in use adds no rows.
        filled = np.arange(max(table.lengths[position] for position in values))
        drafts = {part: draft.take(filled) for part, draft in drafts.items()}
    return drafts


def _draft(
    table: InputTable, source: Source, marks: Mapping[int, str], numbers: Mapping[int, Array]
) -> Draft:
    field = source.field
    if field.is_interval:
        lower, upper, unit = _read_ends(table, field, marks)
    else:
        lower, upper, unit = read_values(table, field.positions[0], marks[field.positions[0]])
    gaps = {field_title(table, field): np.isnan(lower)}
    if source.status:
        needed = lower == upper  # A cell such as >500 says its own status.
        gaps[table.title(source.status.position)] = (source.status.kinds == MISSING) & needed
        apply_status(table, source.status, lower, upper, field.name)
    variable = Variable.between(field.name, lower, upper)
    if source.count is not None:
        gaps[table.title(source.count)] = np.isnan(numbers[source.count])
        variable = replace(variable, count=np.nan_to_num(numbers[source.count], nan=1).astype(int))
    if source.removed is not None:  # An empty cell says that none was withdrawn.
        variable = replace(variable, removed=np.nan_to_num(numbers[source.removed]).astype(int))
    if source.group is not None:
        gaps[table.title(source.group)] = numbers[source.group] < 0
        variable = replace(variable, group=numbers[source.group])
    return Draft(table, source, variable, np.arange(len(lower)), gaps, unit)


def _read_ends(table: InputTable, field: Field, marks: Mapping[int, str]) -> Ends:
    """An empty end is open, and a row with two is missing."""
    first, second = (read_values(table, p, marks[p], open_ends=True) for p in field.positions)
    for position, end in zip(field.positions, (first, second), strict=True):
        faulty = end.lower < end.upper
        if not table.holds_numbers(position):
            cells = table.text(position)
            faulty |= np.strings.startswith(cells, "#") & (cells != "#N/A")
        _refuse_first(table, position, faulty, "cannot be the end of an interval")
    _refuse_first(table, field.positions[0], first.lower > second.lower, "is above its upper end")
    if first.unit and second.unit and first.unit != second.unit:
        raise InputError(f"{field_title(table, field)} are in different units; write both in one")
    absent = np.isnan(first.lower) & np.isnan(second.lower)
    lower = np.where(np.isnan(first.lower) & ~absent, -np.inf, first.lower)
    upper = np.where(np.isnan(second.lower) & ~absent, np.inf, second.lower)
    return Ends(lower, upper, first.unit or second.unit)


def _refuse_first(table: InputTable, position: int, faulty: Array, fault: str) -> None:
    if faulty.any():
        index = int(np.argmax(faulty))
        cell = quoted(table.cell(index, position))
        raise InputError(f"{table.place(index, position)}: {cell} {fault}. Correct it")


def stand_for_units(drafts: Sequence[Draft]) -> Array:
    """Marks the rows that stand for any unit: an empty bin of a histogram does not."""
    return np.any([draft.variable.count + draft.variable.removed > 0 for draft in drafts], axis=0)
