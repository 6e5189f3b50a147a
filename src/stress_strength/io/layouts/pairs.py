"""Read a strength and a stress from one table: side by side, in long format or as histograms."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from stress_strength.data.dataset import Dataset
from stress_strength.errors import InputError
from stress_strength.io.cells.contents import (
    holds_seasons,
    holds_whole_numbers,
    is_numeric,
    is_spelt,
)
from stress_strength.io.columns.assign import assign_fields
from stress_strength.io.columns.auxiliary import Source, chosen_columns, find_sources
from stress_strength.io.columns.fields import (
    Field,
    chosen_field,
    column_field,
    field_title,
    interval_fields,
)
from stress_strength.io.columns.roles import auxiliary_roles
from stress_strength.io.columns.status import Contest
from stress_strength.io.layouts.assemble import Request, assemble
from stress_strength.io.layouts.long_format import (
    Kinds,
    Matching,
    find_kinds,
    long_values,
)
from stress_strength.io.layouts.variables import (
    Draft,
    complete_rows,
    length_difference,
    own_rows,
    read_drafts,
)
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted

# Two columns of this many different values fall in one order by chance once in 60 samples.
_FEWEST_SORTED = 5


def read_pair(table: InputTable, request: Request, *, any_layout: bool = False) -> Dataset:
    """With `any_layout`, columns of unequal length are taken for unpaired samples."""
    choices = request.choices
    kinds = find_kinds(table) if choices.strength is None and choices.stress is None else None
    if kinds and (long := long_values(table, kinds, request, choices.column)):
        return _read_long(table, kinds, *long, request)
    if choices.column is not None:
        return read_histograms(table, choices.column, request)
    parts = {"strength": choices.strength, "stress": choices.stress}
    fields = assign_fields(table, parts, chosen_columns(table, choices))
    _refuse_counts_as_values(table, fields, request, any_layout)
    table.warnings.extend(about_classes(table, fields))
    contest = Contest(fields["strength"].positions[:1], fields["stress"].positions[0])
    sources = find_sources(
        table, fields, choices, ["strength"], None if choices.unpaired else contest
    )
    drafts = read_drafts(table, sources, request.options.decimal, request.groups)
    drop_missing = request.options.drop_missing
    if any_layout and not choices.unpaired and not drop_missing and length_difference(drafts) > 1:
        table.warnings.append(
            "The two columns differ in length, so they were taken for separate samples, as with "
            "--unpaired. If they are pairs, fill in the missing values."
        )
    elif not choices.unpaired:
        return _paired(drafts, request)
    drafts = {part: own_rows(draft, drop_missing) for part, draft in drafts.items()}
    return assemble("unpaired", drafts, request)


def _refuse_counts_as_values(
    table: InputTable, fields: Mapping[str, Field], request: Request, any_layout: bool
) -> None:
    """A column named count is a variable only if pairs were asked for, and are plain numbers."""
    roles, choices = auxiliary_roles(table), request.choices
    plain = all(is_numeric(table, field.positions[0]) for field in fields.values())
    for part, field in fields.items():
        unasked = getattr(choices, part) is None
        if field.positions[0] in roles and unasked and (any_layout or not plain):
            raise InputError(
                f"{field_title(table, field)} holds numbers of units, which leaves one variable. "
                f"Give the stress with --stress-file or --known-stress, or choose with --{part}"
            )


def _read_long(
    table: InputTable, kinds: Kinds, field: Field, matchings: list[Matching], request: Request
) -> Dataset:
    choices, rows = request.choices, kinds.checked(table)
    status = choices.status or choices.strength_status or choices.stress_status
    choices = replace(choices, status=status, strength_status=None, stress_status=None)
    labels = (kinds.position, *(p for matching in matchings for p in matching.positions))
    sources = find_sources(table, {"column": field}, choices, ["column"], None, labels)
    [draft] = read_drafts(table, sources, request.options.decimal, request.groups).values()
    table.notes.append(
        f"The table is in long format: {table.title(kinds.position)} says which values in "
        f"{field_title(table, field)} are strengths and which are stresses."
    )
    paired = False
    if matchings and not choices.unpaired:
        by = " and ".join(quoted(table.name(position)) for position in matchings[0].positions)
        if paired := matchings[0].complete:
            table.notes.append(
                f"The labels in {by} pair them; if they are not pairs, add --unpaired."
            )
            rows = rows | {"stress": matchings[0].stresses}
        else:
            table.warnings.append(
                f"The labels in {by} match only some strengths with a stress, so the samples were "
                "taken as unpaired. If they are pairs, give each label both values."
            )
    drafts = {part: draft.take(index) for part, index in rows.items()}
    drafts = {p: replace(d, variable=replace(d.variable, name=p)) for p, d in drafts.items()}
    if paired:
        return _paired(drafts, request)
    drop_missing = request.options.drop_missing
    drafts = {part: complete_rows({part: d}, drop_missing)[part] for part, d in drafts.items()}
    return assemble("unpaired", drafts, request)


def _paired(drafts: Mapping[str, Draft], request: Request) -> Dataset:
    drafts = complete_rows(drafts, request.options.drop_missing)
    strength, stress = drafts["strength"], drafts["stress"]
    if stress.variable.removed.any():
        raise InputError("units withdrawn from the stresses have no strengths; add --unpaired")
    shared = {"counts": "count", "groups": "group"}
    for plural, attribute in shared.items():
        first, second = (getattr(draft.variable, attribute) for draft in (strength, stress))
        if first is not None and (odd := np.flatnonzero(first != second)).size:
            raise InputError(
                f"the strength in row {strength.rows[odd[0]]} and the stress in row "
                f"{stress.rows[odd[0]]} are a pair, but have different {plural}. Correct that or, "
                "if the two are separate samples, add --unpaired"
            )
    strength.table.warnings.extend(_sorted_apart(strength, stress))
    return assemble("paired", drafts, request)


def _sorted_apart(*drafts: Draft) -> Iterator[str]:
    for draft in drafts:
        steps = np.diff(draft.variable.typical)
        if np.count_nonzero(steps) < _FEWEST_SORTED - 1 or (steps.min() < 0 < steps.max()):
            return
    names = " and ".join(quoted(draft.variable.name) for draft in drafts)
    yield (
        f"Both {names} are in sorted order. If each was sorted by itself, the rows are not pairs "
        "and this result is wrong: add --unpaired."
    )


def read_histograms(table: InputTable, name: str, request: Request) -> Dataset:
    """The values are in the column `name`, and the strength's and the stress's columns count."""
    choices, classes = request.choices, chosen_field(table, name)
    try:
        parts = {"strength": choices.strength, "stress": choices.stress}
        counts = assign_fields(table, parts, classes.positions)
    except InputError:
        counts = {}
    if not _are_counts(table, counts):
        raise InputError(
            "--column names the values where another column says strength or stress on each row, "
            "or two others count the strengths and the stresses. Otherwise choose two columns "
            "with --strength and --stress"
        )
    for option in "status", "strength_status", "stress_status", "count", "removed", "group":
        if (getattr(choices, option) or "none").lower() != "none":
            raise InputError(f"--{option.replace('_', '-')} does not apply to a table of counts")
    sources = {part: Source(classes, count=field.positions[0]) for part, field in counts.items()}
    drafts = read_drafts(table, sources, request.options.decimal, request.groups)
    for part, draft in drafts.items():
        named = replace(draft, variable=replace(draft.variable, name=counts[part].name))
        drafts |= complete_rows({part: named}, request.options.drop_missing)
    return assemble("unpaired", drafts, request)


def about_classes(table: InputTable, fields: Mapping[str, Field]) -> Iterator[str]:
    """Warn of whole numbers that were taken for values, though they stand beside classes."""
    if not _are_counts(table, fields):
        return
    used = {position for field in fields.values() for position in field.positions}
    spelt = (p for p in table.positions if not is_numeric(table, p) and is_spelt(table, p))
    columns = [column_field(table, p) for p in spelt if not holds_seasons(table, p)]
    for field in (*columns, *interval_fields(table)):
        labels = table.sample(field.positions[0])
        if not used & set(field.positions) and len(set(labels)) == len(labels):
            yield (
                "The strengths and the stresses were taken for measurements. If they are counts of "
                f"the classes in {field_title(table, field)}, give --column {quoted(field.name)}."
            )


def _are_counts(table: InputTable, fields: Mapping[str, Field]) -> bool:
    return bool(fields) and all(
        not field.is_interval and holds_whole_numbers(table, field.positions[0])
        for field in fields.values()
    )
