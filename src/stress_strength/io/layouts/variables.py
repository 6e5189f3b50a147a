"""Read each variable from its columns, and refuse or leave out the rows with missing values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from stress_strength.data.dataset import Variable
from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.headings import unit_key
from stress_strength.io.cells.labels import Labels, holds_dates, read_years
from stress_strength.io.cells.numbers import Ends, decimal_marks, read_counts, read_values
from stress_strength.io.cells.values import is_error
from stress_strength.io.columns.auxiliary import Grouping, Source
from stress_strength.io.columns.fields import Field, field_title, interval_fields
from stress_strength.io.columns.status import MISSING, apply_status
from stress_strength.io.files.sheet import unsaved_formulas
from stress_strength.io.table import InputTable, listed_rows
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted
from stress_strength.text.options import option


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
    entries = {source.entry for source in sources.values() if source.entry is not None}
    used = {position for source in sources.values() for position in source.positions}
    if unsaved := {position: rows for position, rows in table.unsaved.items() if position in used}:
        raise InputError(unsaved_formulas(unsaved))
    table.used |= used
    marks = decimal_marks(table, [*values, *counts, *entries], decimal)
    numbers = {position: read_counts(table, position, marks[position]) for position in counts}
    for grouping in {source.group for source in sources.values() if source.group is not None}:
        numbers[grouping.position] = _read_groups(table, grouping, groups)
    drafts = {part: _draft(table, source, marks, numbers) for part, source in sources.items()}
    if table.lengths is not None:  # A longer column that is not in use adds no rows.
        filled = np.arange(max(table.lengths[position] for position in values))
        drafts = {part: draft.take(filled) for part, draft in drafts.items()}
    return drafts


def _read_groups(table: InputTable, grouping: Grouping, groups: Labels) -> Array:
    """A number for each row's group, or -1. Years keep their order, and labels that of the rows."""
    position, title = grouping.position, table.title(grouping.position)
    if grouping.by_year:
        table.notes.append(f"The rows are grouped by the year of the dates in {title}.")
        return read_years(table, position)
    numbers = groups.read(table, position)
    if len(np.unique(numbers)) == len(numbers) and holds_dates(table, position):
        by_year = option("group", f"year({table.names[position] or position + 1})")
        table.warnings.append(
            Caveat(
                "groups-of-dates",
                f"Each date in {title} makes a group of one row, which is the same as no groups. "
                f"To group the rows by year, give {by_year}.",
                table.name(position),
            )
        )
    return numbers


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
        source = replace(source, status=apply_status(table, source.status, lower, upper, field))
    variable = Variable.between(field.name, lower, upper)
    if source.count is not None:
        gaps[table.title(source.count)] = np.isnan(numbers[source.count])
        variable = replace(variable, count=np.nan_to_num(numbers[source.count], nan=1).astype(int))
    if source.removed is not None:  # An empty cell says that none was withdrawn.
        _refuse_errors(table, source.removed, "is not a number of units")
        variable = replace(variable, removed=np.nan_to_num(numbers[source.removed]).astype(int))
    if source.group is not None:
        group = numbers[source.group.position]
        gaps[table.title(source.group.position)] = group < 0
        variable = replace(variable, group=group)
    if source.entry is not None:
        variable = replace(variable, entry=_read_entries(table, source.entry, marks, unit))
    elif source.common_entry is not None:
        variable = replace(variable, entry=np.full(len(lower), source.common_entry))
    return Draft(table, source, variable, np.arange(len(lower)), gaps, unit)


def _read_entries(table: InputTable, position: int, marks: Mapping[int, str], unit: str) -> Array:
    """An empty cell says that the unit was watched from the start."""
    entries = read_values(table, position, marks[position], end="lower")
    fault = "cannot be an entry, which is one exact value"
    _refuse_first(table, position, entries.lower < entries.upper, fault)
    _refuse_errors(table, position, fault)
    if unit and entries.unit and unit_key(unit) != unit_key(entries.unit):
        raise InputError(
            f"{table.title(position)} is in {quoted(entries.unit)}, but the values are in "
            f"{quoted(unit)}. Nothing is converted, so write both in one unit"
        )
    return np.where(np.isnan(entries.lower), -np.inf, entries.lower)


def _errors(table: InputTable, position: int) -> Array:
    """Marks the cells that hold a spreadsheet's error, other than the #N/A that stands for none."""
    if table.holds_numbers(position):
        return np.zeros(len(table.rows), bool)
    cells = table.text(position)
    found = np.strings.startswith(cells, "#") | np.strings.startswith(cells, "Err:")
    found[found] = [is_error(cell) and cell != "#N/A" for cell in cells[found].tolist()]
    return found


def _refuse_errors(table: InputTable, position: int, fault: str) -> None:
    """Where an empty cell has a meaning, an error must not pass for one."""
    _refuse_first(table, position, _errors(table, position), fault)


def _read_ends(table: InputTable, field: Field, marks: Mapping[int, str]) -> Ends:
    """An empty end is open, and a row with two is missing."""
    ends = zip(field.positions, ("lower", "upper"), strict=True)
    first, second = (read_values(table, p, marks[p], end=end) for p, end in ends)
    for position, end in zip(field.positions, (first, second), strict=True):
        faulty = (end.lower < end.upper) | _errors(table, position)
        _refuse_first(table, position, faulty, "cannot be the end of an interval")
    _refuse_first(table, field.positions[0], first.lower > second.lower, "is above its upper end")
    if first.unit and second.unit and unit_key(first.unit) != unit_key(second.unit):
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


def with_entries_checked(draft: Draft) -> Draft:
    """Each value must exceed its entry, so one that is only bounded above starts there."""
    variable, entry = draft.variable, draft.variable.entry
    if entry is None or not np.isfinite(entry).any():
        return replace(draft, variable=replace(variable, entry=None))
    # A unit may leave the test as soon as it has entered, but it cannot have failed by then.
    too_low = np.where(np.isposinf(variable.upper), variable.lower < entry, variable.upper <= entry)
    if (faulty := np.flatnonzero(too_low)).size:
        table, position = draft.table, draft.source.field.positions[-1]
        if np.isposinf(variable.upper[faulty[0]]):
            position = draft.source.field.positions[0]
        index, others = draft.index[faulty[0]], np.sort(draft.rows[faulty[1:]])
        more = f"; the same goes for {listed_rows(others)}" if others.size else ""
        raise InputError(
            f"{table.place(index, position)}: {quoted(table.cell(index, position))} does not "
            f"exceed its entry of {entry[faulty[0]]:g}{more}. A unit is recorded only if it "
            "outlasts its entry, and both count from the same zero. Correct it, or give "
            f"{option('entry', 'none')} if the units were not screened"
        )
    return replace(draft, variable=replace(variable, lower=np.maximum(variable.lower, entry)))


def stand_for_units(drafts: Sequence[Draft]) -> Array:
    """Marks the rows that stand for any unit: an empty bin of a histogram does not."""
    return np.any([draft.variable.count + draft.variable.removed > 0 for draft in drafts], axis=0)


def _if_unpaired() -> str:
    return f"If the two columns are separate samples, add {option('unpaired', True)}"


def complete_rows(drafts: Mapping[str, Draft], drop_missing: bool) -> dict[str, Draft]:
    """The rows in which all of these variables, which share their rows, are complete."""
    counted = stand_for_units(list(drafts.values()))
    if not counted.all():
        drafts = {part: draft.take(counted) for part, draft in drafts.items()}
    together = list(drafts.values())
    table = together[0].table
    if not counted.any() and counted.size:
        raise InputError("every count is 0, so there are no data")
    complete = ~np.any([gap for draft in together for gap in draft.gaps.values()], axis=0)
    if complete.all():
        return dict(drafts)
    where = _where(together)
    if _may_have_outlasted(drafts) and (not drop_missing or not complete.any()):
        raise InputError(
            f"values are missing in {where}. Fill them in. An element that is known only to have "
            "outlasted the other is written with the other's value, as in >0.5"
        )
    if not complete.any() and not length_difference(drafts):
        raise InputError(f"every row has a missing value: {where}")
    if not drop_missing or not complete.any():
        raise InputError(f"values are missing in {where}. {_advice(drafts, ~complete)}")
    said = f"Left out {np.sum(~complete):,} of {complete.size:,} rows for missing values: {where}."
    if length_difference(drafts) > 1:
        said += f" {_if_unpaired()} to use every value."
    table.warnings.append(Caveat("rows-dropped", said))
    return {part: draft.take(complete) for part, draft in drafts.items()}


def own_rows(draft: Draft, drop_missing: bool) -> Draft:
    """A sample that shares a table with another, where an empty cell may be only padding."""
    present = np.flatnonzero(~draft.absent)
    if not present.size:
        raise InputError(f"there are no values in {draft.title}")
    within = _errors(draft.table, draft.source.field.positions[0])[draft.index]
    within[present[0] : present[-1]] = True
    if (holes := draft.rows[within & draft.absent]).size:
        said = f"There is no value in {draft.title}, {draft.table.in_rows(holes)}."
        draft.table.warnings.append(Caveat("rows-dropped", said, draft.variable.name))
    return complete_rows({"": draft.take(present)}, drop_missing)[""]


def length_difference(drafts: Mapping[str, Draft]) -> int:
    """By how many rows a strength and a stress differ, if each is one unbroken run of values."""
    if set(drafts) != {"strength", "stress"}:
        return 0
    strength, stress = drafts.values()
    if strength.source.field == stress.source.field:
        return 0
    for draft in strength, stress:
        present = np.flatnonzero(~draft.absent)
        if not present.size or np.ptp(present) >= present.size:
            return 0
    # One column stops early, or the one sample stands below the other.
    level, stacked = strength.absent[0] == stress.absent[0], (strength.absent | stress.absent).all()
    return int(np.sum(strength.absent != stress.absent)) if level or stacked else 0


def _where(drafts: Sequence[Draft]) -> str:
    rows: dict[str, Array] = {}
    for draft in drafts:
        for title, gap in draft.gaps.items():
            rows[title] = np.union1d(rows.get(title, draft.rows[:0]), draft.rows[gap])
    return "; ".join(
        f"{title}, {drafts[0].table.in_rows(found)}" for title, found in rows.items() if found.size
    )


def _advice(drafts: Mapping[str, Draft], incomplete: Array) -> str:
    """Leaving out values that are censored or unpaired would bias the fit, so is never advised."""
    missing = length_difference(drafts)
    if missing > 1:
        sizes = " and ".join(f"{np.sum(~draft.absent):,}" for draft in drafts.values())
        return f"The columns have {sizes} values. {_if_unpaired()}; if they are pairs, fill them in"
    valueless = any(draft.absent.any() for draft in drafts.values())
    advice = "Fill them in, as >500 where only a bound is known" if valueless else "Fill them in"
    if not any(_may_be_censored(draft, incomplete) for draft in drafts.values()):
        advice += (
            f", or add {option('drop_missing', True)} to leave out rows whose values were lost"
        )
    if valueless and set(drafts) == {"strength", "stress"}:
        advice += f". {_if_unpaired()}"
    return advice


def _may_have_outlasted(drafts: Mapping[str, Draft]) -> bool:
    """Whether several components have a value for only one of their two elements."""
    firsts = (part for part in drafts if part.startswith("x1"))
    return sum(int(np.sum(drafts[p].absent ^ drafts[f"x2{p[2:]}"].absent)) for p in firsts) > 1


def _may_be_censored(draft: Draft, rows: Array) -> bool:
    variable, status, field = draft.variable, draft.source.status, draft.source.field
    ends = {position for each in interval_fields(draft.table) for position in each.positions}
    if not field.is_interval and field.positions[0] in ends:
        return True
    if status and status.censors(draft.index[rows]):
        return True
    return bool(((variable.lower < variable.upper) | (variable.removed > 0))[rows].any())
