"""Check the variables that were read, and put them together with an account of the reading."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from stress_strength.data.dataset import Dataset, Layout, Variable
from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.labels import Labels
from stress_strength.io.cells.status_words import LEFT
from stress_strength.io.columns.status import RIGHT
from stress_strength.io.columns.unused import unused_names
from stress_strength.io.layouts.units import (
    check_units,
    common_unit,
    is_duration,
    unit_warnings,
    with_unit,
)
from stress_strength.io.layouts.variables import Draft, with_entries_checked
from stress_strength.io.options import Choices, ReadOptions
from stress_strength.io.table import listed_rows
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted
from stress_strength.text.options import either, option
from stress_strength.text.sentences import first_of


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
                "Correct it, or choose a margin that allows it, such as "
                + either(command="--margin normal", python='"normal"')
            )


def assemble(
    layout: Layout,
    drafts: Mapping[str, Draft],
    request: Request,
    variables: Mapping[str, Variable] | None = None,
    components: Array | None = None,
) -> Dataset:
    """The data set of these drafts, or of `variables` that were rearranged from them."""
    if layout in ("paired", "system"):
        _refuse_entries(layout, drafts)
    drafts = {part: with_entries_checked(with_unit(draft)) for part, draft in drafts.items()}
    check_positive(drafts, request)
    every = list(drafts.values())
    check_units(every)
    tables = list(dict.fromkeys(draft.table for draft in every))
    warnings = [text for table in tables for text in table.warnings]
    warnings += _about_censoring(every, request.choices)
    with np.errstate(over="ignore", invalid="ignore"):  # Values may be near the largest float.
        warnings += [*unit_warnings(every), *_total_row(every)]
    if layout.startswith("known") and is_duration(every[0]):
        warnings.append(
            Caveat(
                "durations",
                f"The durations in {every[0].title} were counted in {every[0].unit}s, so the "
                f"{layout.replace('-', ' ')} must be in that unit too.",
                every[0].variable.name,
            )
        )
    notes = [text for table in tables for text in table.notes]
    notes += [note for draft in every for note in _notes(draft)]
    unused = list(dict.fromkeys(name for table in tables for name in unused_names(table)))
    if unused:
        lead = "This column was" if len(unused) == 1 else "These columns were"
        notes.append(f"{lead} not used: {first_of(list(map(quoted, unused)), 30)}.")
    if variables is None:
        variables = {part: draft.variable for part, draft in drafts.items()}
    return Dataset(
        layout,
        _with_groups_renumbered(variables),
        components,
        _auxiliary(drafts),
        list(dict.fromkeys(notes)),
        list(dict.fromkeys(warnings)),
        unused,
        common_unit(every),
    )


def _refuse_entries(layout: Layout, drafts: Mapping[str, Draft]) -> None:
    for draft in drafts.values():
        if draft.variable.entry is not None and np.isfinite(draft.variable.entry).any():
            position = draft.source.entry
            given = (
                "an entry" if position is None else f"the entry in {draft.table.title(position)}"
            )
            data, advice = "systems", "If"
            if layout == "paired":
                data = "pairs"
                advice = f"If the two are separate samples, add {option('unpaired', True)}. If"
            raise InputError(
                f"{given} means left truncation, which is not supported for {data}. {advice} the "
                f"units were not screened, give {option('entry', 'none')}"
            )


def _about_censoring(drafts: Sequence[Draft], choices: Choices) -> Iterator[Caveat]:
    """An option that marks nothing is most likely a slip, unless nothing was censored."""
    statuses = [draft.source.status for draft in drafts if draft.source.status]
    if (value := choices.censored_value) is not None:
        if not statuses:
            raise InputError(
                f"{option('censored_value')} is {quoted(value)}, but no status column holds that. "
                f"Name the column with {option('status')}, or check the value"
            )
        if not any(status.marked.any() for status in statuses):
            yield Caveat(
                "censored-value-absent",
                f"No status is {quoted(value)}, so every value was taken as it stands.",
            )
    if choices.censored_side == "left":
        are_left = any(np.isneginf(draft.variable.lower).any() for draft in drafts)
        kinds = {kind for status in statuses for kind in status.meanings.values()}
        if LEFT not in kinds and (RIGHT in kinds or not (statuses or are_left)):
            raise InputError(
                f"{option('censored_side', 'left')} is about a status that names no side, such as "
                f"a flag, and there is none. Name its column with {option('status')}"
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


def _total_row(drafts: Sequence[Draft]) -> Iterator[Caveat]:
    columns = [draft.variable.typical for draft in drafts]
    if all(len(c) > 4 and np.isclose(c[-1], c[:-1].sum(), 1e-4, 0) for c in columns):
        row = drafts[0].table.in_rows(drafts[0].rows[-1:]).capitalize()
        yield Caveat(
            "doubtful-rows", f"{row} is the sum of the rows above it. If it is a total, delete it."
        )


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
    if draft.variable.entry is not None:
        entry = f"its entry in {table.title(source.entry)}" if source.entry is not None else ""
        yield (
            f"Each value of {quoted(draft.variable.name)} was recorded only because it exceeded "
            f"{entry or format(source.common_entry, 'g')} (left truncation)."
        )


def _auxiliary(drafts: Mapping[str, Draft]) -> dict[str, str]:
    """Keys such as "count", or "stress_count" where the variables have different ones."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for part, draft in drafts.items():
        for kind, position in draft.source.auxiliary.items():
            found[kind][part] = draft.table.name(position)
    return {
        kind
        if len(set(names.values())) == 1 and (set(names) != {"stress"} or len(drafts) == 1)
        else f"{part}_{kind}": name
        for kind, names in found.items()
        for part, name in names.items()
    }
