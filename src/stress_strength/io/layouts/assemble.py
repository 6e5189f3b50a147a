"""Check the variables that were read, and put them together with an account of the reading."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from stress_strength.data.dataset import Dataset, Layout, Variable
from stress_strength.errors import InputError
from stress_strength.io.cells.labels import Labels
from stress_strength.io.columns.auxiliary import check_censored_value
from stress_strength.io.columns.status import RIGHT
from stress_strength.io.layouts.units import unit_warnings
from stress_strength.io.layouts.variables import Draft
from stress_strength.io.options import Choices, ReadOptions
from stress_strength.io.table import listed_rows
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted


@dataclass(frozen=True)
class Request:
    """All that is asked of a reading. `positive` speaks of the strengths and of the stress."""

    choices: Choices = field(default_factory=Choices)
    options: ReadOptions = field(default_factory=ReadOptions)
    positive: tuple[bool, bool] = (False, False)
    groups: Labels = field(default_factory=Labels)


def check_positive(drafts: Mapping[str, Draft], request: Request) -> None:
    """An interval may start at zero or below, but must hold something positive."""
    for part, draft in drafts.items():
        faulty = np.flatnonzero(draft.variable.upper <= 0)
        if faulty.size and request.positive[part == "stress"]:
            table, position = draft.table, draft.source.field.positions[-1]
            index, others = draft.index[faulty[0]], np.sort(draft.rows[faulty[1:]])
            more = f" (nor in {listed_rows(others)})" if others.size else ""
            raise InputError(
                f"{table.place(index, position)}: {quoted(table.cell(index, position))} is "
                f"not positive{more}, and the margin takes only values above zero. "
                "Correct it, or choose a margin that allows it, such as --margin normal"
            )


def assemble(
    layout: Layout,
    drafts: Mapping[str, Draft],
    request: Request,
    variables: Mapping[str, Variable] | None = None,
    components: Array | None = None,
) -> Dataset:
    """The data set of these drafts, or of `variables` that were rearranged from them."""
    check_positive(drafts, request)
    every = list(drafts.values())
    statuses = [draft.source.status for draft in every if draft.source.status]
    check_censored_value(
        request.choices.censored_value, any((status.kinds == RIGHT).any() for status in statuses)
    )
    tables = list({id(draft.table): draft.table for draft in every}.values())
    warnings = [text for table in tables for text in table.warnings]
    if not any(table.in_memory for table in tables):
        with np.errstate(over="ignore", invalid="ignore"):  # Values may be near the largest float.
            warnings += [*unit_warnings(every), *_total_row(every)]
    notes = [text for table in tables for text in table.notes]
    notes += [note for draft in every for note in _notes(draft)]
    if variables is None:
        variables = {part: draft.variable for part, draft in drafts.items()}
    return Dataset(
        layout,
        _with_groups_renumbered(variables),
        components,
        _auxiliary(drafts),
        list(dict.fromkeys(notes)),
        list(dict.fromkeys(warnings)),
    )


def _with_groups_renumbered(variables: Mapping[str, Variable]) -> dict[str, Variable]:
    """A group whose rows were all left out leaves no gap in the numbers."""
    found = [variable.group for variable in variables.values() if variable.group is not None]
    if not found:
        return dict(variables)
    kept = np.unique(np.concatenate(found))
    return {
        part: v if v.group is None else replace(v, group=np.searchsorted(kept, v.group))
        for part, v in variables.items()
    }


def _total_row(drafts: Sequence[Draft]) -> Iterator[str]:
    columns = [draft.variable.typical for draft in drafts]
    if all(len(c) > 4 and np.isclose(c[-1], c[:-1].sum(), 1e-4, 0) for c in columns):
        row = drafts[0].rows[-1]
        yield f"Row {row} is the sum of the rows above it. If it is a total, delete it."


def _notes(draft: Draft) -> Iterator[str]:
    table, source = draft.table, draft.source
    if source.field.is_interval and not (table.in_memory and source.field.stem):
        yield f"The {draft.title} are the ends of intervals, and an empty end is open."
    if draft.unit:
        yield f"The values in {draft.title} are in {quoted(draft.unit)}."
    if status := source.status:
        name = quoted(source.field.name)
        yield f"The status of {name} is in {table.title(status.position)}: {status.meaning}."
    if source.count is not None:
        yield f"Each row stands for the number of units in {table.title(source.count)}."
    if source.removed is not None:
        yield f"The numbers of units withdrawn at each row are in {table.title(source.removed)}."


def _auxiliary(drafts: Mapping[str, Draft]) -> dict[str, str]:
    """Keys such as "count", or "stress_count" where the variables have different ones."""
    found: dict[str, dict[str, str]] = {"status": {}, "count": {}, "removed": {}}
    for part, draft in drafts.items():
        source = draft.source
        positions = source.status.position if source.status else None, source.count, source.removed
        for names, position in zip(found.values(), positions, strict=True):
            if position is not None:
                names[part] = draft.table.name(position)
    return {
        kind
        if len(set(names.values())) == 1 and set(names) != {"stress"}
        else f"{part}_{kind}": name
        for kind, names in found.items()
        for part, name in names.items()
    }
